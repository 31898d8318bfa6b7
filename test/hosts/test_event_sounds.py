"""What \\slice, \\scratch and \\stone sound like, rendered from patterns."""

import numpy as np
import pytest

from rig import language
from rig.events import render_pattern
from rig.measure import RATE, cents, largest_step, noise, peak, rms, sine, span, strongest_frequency
from tools.supercollider import quote

# Three slices, which begin and end far from zero.
TONES = np.concatenate([sine(0.1, hertz, 0.5, phase=np.pi / 2) for hertz in (200, 300, 500)])
SLICE = "\\type, \\slice, \\bufnum, sound, \\onsets, [0, 0.1, 0.2], \\amp, 1"
SCRATCH = "\\type, \\scratch, \\bufnum, sound, \\amp, 1, \\pan, -1"
STONE = "\\type, \\stone, \\amp, 1, \\pan, -1"


def end_of(signal):
    return np.flatnonzero(np.abs(signal) > 1e-6)[-1] / RATE


def test_slices_run_from_onset_to_onset_in_both_directions_without_a_click(tmp_path):
    keys = "\\slice, Pseq([1, -1, 3, 1]), \\rate, Pseq([1, 1, 2, -1]), \\dur, 0.2003, \\pan, -1"
    left, right = render_pattern(tmp_path, f"Pbind({SLICE}, {keys})", 1, TONES)
    for n, (hertz, seconds) in enumerate([(300, 0.1), (500, 0.1), (400, 0.05), (300, 0.1)]):
        note = span(left, n * 0.2003, n * 0.2003 + 0.19)
        assert abs(cents(strongest_frequency(span(note, 0, seconds)), hertz)) < 5
        assert end_of(note) == pytest.approx(seconds, abs=0.0002)
        assert peak(span(note, 0.01, seconds)) == pytest.approx(0.5, rel=0.01)
        assert largest_step(note) < 1.1 * 0.5 * 2 * np.pi * hertz / RATE
    assert peak(right) == 0


def test_a_slice_at_rate_0_does_not_stay(tmp_path):
    """If it stayed, the decks would use up the memory."""
    keys = "\\rate, Pseq([Pn(0, 40), 1]), \\dur, 0.005"
    assert peak(render_pattern(tmp_path, f"Pbind({SLICE}, {keys})", 0.3, TONES, options=["-m", 1024])) > 0.3


def test_a_stereo_slice_is_the_recording_from_its_first_millisecond(tmp_path):
    sound = np.c_[noise(0.3, 1), noise(0.3, 2)]
    played = render_pattern(tmp_path, f"Pbind({SLICE}, \\slice, Pseq([1]))", 0.2, sound)
    assert peak(span(played, 0.0011, 0.094) * np.sqrt(2) - span(sound.T, 0.1011, 0.194)) < 1e-3


def test_a_slice_keeps_its_pitch_and_length_at_another_sample_rate(tmp_path):
    left, _ = render_pattern(tmp_path, f"Pbind({SLICE}, \\slice, Pseq([2]))", 0.3, sine(0.3, 440, rate=22050), rate=22050)
    assert abs(cents(strongest_frequency(span(left, 0, 0.1)), 440)) < 5
    assert end_of(left) == pytest.approx(0.1, abs=0.0002)


def test_each_technique_is_played_by_name_and_fills_its_event(tmp_path):
    cuts = {"baby": 0, "forward": 0, "flare": 2, "transform": 6, "crab": 6}
    names = ", ".join(f"\\{name}, \\rest" for name in cuts)
    left, _ = render_pattern(tmp_path, f"Pbind({SCRATCH}, \\technique, Pseq([{names}]), \\startPos, 0.1, \\dur, 0.5)",
                             5, sine(1, 3000, 0.5))
    for n, (name, count) in enumerate(cuts.items()):
        heard = np.flatnonzero(np.abs(span(left, n, n + 1)) > 0.1)
        before = np.flatnonzero(np.diff(heard) > 0.004 * RATE)
        gaps, ends = heard[before] / RATE, heard[before + 1] / RATE
        # Four openings in a stroke have three cuts between them. The gap where the record turns is not counted.
        assert np.sum(np.abs((gaps + ends) / 2 - 0.25) > 0.03) == count, (name, gaps)
        assert heard[-1] / RATE <= 0.5
    assert end_of(span(left, 0, 1)) == pytest.approx(0.5, abs=0.005)
    assert end_of(span(left, 1, 2)) == pytest.approx(0.25, abs=0.005)


@pytest.mark.parametrize("keys, seconds", [("\\dur, 0.4", 0.4), ("\\dur, 0.4, \\rate, 2, \\repeats, 2", 0.8),
                                           ("\\dur, 0.4, \\length, 0.1, \\returnSpeed, 2", 0.2)])
def test_a_scratch_covers_as_much_of_the_record_as_asked_without_a_click(tmp_path, keys, seconds):
    left, _ = render_pattern(tmp_path, f"Pfin(1, Pbind({SCRATCH}, \\startPos, 0.1, {keys}))", 0.5, sine(1, 200, 0.5, 1))
    signs = np.sign(left[np.abs(left) > 0.05])
    assert np.count_nonzero(np.diff(signs)) == pytest.approx(400 * seconds, abs=4)
    assert largest_step(left) < 0.5 * 2 * np.pi * 200 * 4 / RATE


def test_a_stone_is_tuned_and_has_its_own_decay(tmp_path):
    def play(keys):
        return render_pattern(tmp_path, f"Pbind({STONE}, \\partials, 1, \\dur, 0.1, {keys})", 1.5, TONES)[0]
    long = play("\\midinote, Pseq([69]), \\decay, 1.2")
    short = play("\\midinote, Pseq([\\rest, 57]), \\decay, 0.3")
    assert strongest_frequency(long) == pytest.approx(440, abs=20)
    assert 0.8 < end_of(long) <= 1.21 and 0.3 < end_of(short) <= 0.41
    assert 0.5 < peak(long) < 1.5 and largest_step(long) < 1.2 * peak(long) * 2 * np.pi * 440 / RATE
    assert rms(play("\\midinote, Pseq([69, 57]), \\decay, Pseq([1.2, 0.3])") - long - short) < 1e-6


@pytest.mark.parametrize("event, message", [
    ("type: \\slice, onsets: [0]", "SliceEventType: the event needs a Buffer"),
    ("type: \\slice, bufnum: 7", "SliceEventType: the event needs an OnsetData"),
    ("type: \\slice, bufnum: Buffer(s, nil, nil, 8).uncache", "SliceEventType: the event needs an OnsetData"),
    ("type: \\slice, bufnum: 7, onsets: [0], slice: \\c1", "SliceEventType: \\slice must be a number"),
    ("type: \\scratch, bufnum: 7, technique: \\crabs", "no choice 'crabs'"),
    ("type: \\scratch, bufnum: 7, bufChannels: 4", "first call ScratchEventType.synthDef(4).add")])
def test_a_wrong_event_says_why(event, message):
    assert message in language().evaluate(f"try {{ ({event}).play }} {{ |e| e.what.postln }}")


def test_slices_without_onsets_say_so_once(tmp_path):
    log = language().evaluate(f"""
        var done = Condition.new, lost = OnsetData.read({quote(tmp_path / "lost.wav")}, nil, {{ done.test_(true).signal }});
        done.wait;
        Pbind(\\type, \\slice, \\bufnum, 7, \\onsets, Pseq([lost, []], 4), \\dur, 0.1).asScore(1)""")
    assert log.count("SliceEventType: there are no onsets, so it is silent: cannot read") == 1
    assert log.count("SliceEventType: there are no onsets, so the whole sound is one slice") == 1
