"""The event type, rendered from patterns."""

import numpy as np
import pytest
import soundfile

from rig import language
from rig.measure import RATE, cents, largest_step, peak, sine, span, strongest_frequency
from rig.parts import write_wav
from tools.supercollider import quote, render_score

# Waveset n has 100 + n frames, and the level 0.2 + n / 100.
WAVESETS = [(0.2 + n / 100) * np.sin(2 * np.pi * (np.arange(100 + n) + 0.5) / (100 + n)) for n in range(60)]
SOUND = np.concatenate([[0], *WAVESETS, sine(0.001, 480, phase=0.03)]).astype(np.float32)
START = 0.25


@pytest.fixture
def play(tmp_path):
    def render(keys, seconds=0.5):
        """Both channels, from the time of the first event."""
        language().evaluate(f"""
            var store = WavesetData.unallocated;
            var score = Pbind(\\type, \\waveset, \\wsData, store, \\amp, 1, {keys}).asScore({seconds}, {START});
            var fill = SynthDef(\\fill, {{ WavesetAnalysis.ar(store, PlayBuf.ar(1, 99)) }});
            score.score = [[0, store.allocMsg, [\\b_allocRead, 99, {quote(write_wav(tmp_path, SOUND, RATE))}],
                [\\d_recv, fill.asBytes], [\\d_recv, WavesetEventType.synthDef(2).asBytes], [\\s_new, \\fill, 900]]]
                ++ score.score ++ [[{START + seconds + 1}, [\\c_set, 0, 0]]];
            score.write({quote(tmp_path / "score.osc")});
            store.buffer.server.bufferAllocator.free(store.bufnum)""")
        log = render_score("scsynth", tmp_path / "score.osc", tmp_path / "out.wav", 2).log
        assert "Waveset" not in log and "SynthTriggered" not in log
        return span(soundfile.read(tmp_path / "out.wav")[0].T, START, START + seconds)
    return render


def test_the_keys_of_the_wavesets_quarks_play_their_groups_on_time(play):
    left, right = play("\\start, Pseq([3, 20]), \\num, 4, \\repeats, 1, \\pan, -1, \\dur, 0.1003")
    for time, first in [(0, 3), (0.1003, 20)]:
        group = np.concatenate(WAVESETS[first:first + 4])
        start = np.flatnonzero(left[max(0, round(time * RATE) - 9):])[0] + max(0, round(time * RATE) - 9)
        assert abs(start - time * RATE) <= 1
        assert peak(left[start:start + 2000] - np.pad(group, (0, 2000 - len(group)))) < 1e-6
    assert peak(right) == 0


def test_a_note_is_chosen_by_feature_tuned_and_as_long_as_its_legato(play):
    left, right = play("\\rms, 0.5 / 2.sqrt, \\midinote, Pseq([57]), \\dur, 0.4, \\legato, 0.5")
    assert peak(left) == peak(right) == pytest.approx(0.5 / np.sqrt(2), rel=1e-3)
    assert abs(cents(strongest_frequency(span(left, 0, 0.2)), 220)) < 0.1
    assert np.flatnonzero(left)[-1] / RATE == pytest.approx(0.2, abs=0.5 / 220)
    assert largest_step(left) < 1.05 * peak(left) * 2 * np.pi * 220 / RATE


def test_repeats_run_past_the_next_event_unless_legato_is_stated(play):
    keys = "\\wsDur, Pseq([120 / 48000]), \\repeat, 100, \\dur, 0.05"
    assert np.flatnonzero(play(keys)[0])[-1] == pytest.approx(12000, abs=2)
    assert np.flatnonzero(play(keys + ", \\legato, 2")[0])[-1] == pytest.approx(4800, abs=2)


def test_an_event_without_a_store_says_so():
    assert "needs a WavesetData" in language().evaluate("try { (type: \\waveset).play } { |e| e.errorString.postln }")


def test_an_event_with_a_name_for_a_store_says_what_to_write():
    log = language().evaluate("try { (type: \\waveset, wsData: \\amen).play } { |e| e.errorString.postln }")
    assert "write WavesetData.named('amen')" in log


def test_start_num_repeats_and_rate_mean_together_what_they_mean_in_the_quarks(play):
    left, _ = play("\\start, Pseq([10]), \\num, 2, \\repeats, 3, \\rate, 0.5, \\pan, -1")
    # Two wavesets of 110 and 111 frames, three times, at half speed.
    cycles = [(0.2 + n / 100) * np.sin(2 * np.pi * np.arange(200 + 2 * n) / (200 + 2 * n)) for n in (10, 11) * 3]
    wanted = np.concatenate([*cycles, np.zeros(500)])
    # Its start may lie between two frames, and half a frame moves the wave by 0.0044.
    assert min(peak(left[:len(wanted) - 2] - wanted[shift:len(wanted) - 2 + shift]) for shift in range(3)) < 0.005


def test_no_class_has_the_name_of_one_in_the_wavesets_quarks():
    theirs = {"Wavesets", "Wavesets2", "WavesetsEvent", "AbstractWavesetsEvent", "WavesetsMultiEvent",
              "WavesetsBuffer", "Pwavesets", "Pws"}
    ours = set(language().evaluate("Class.allClasses.do(_.postln)").split())
    assert "WavesetData" in ours and not ours & theirs
