"""Pd's deck on a beat signal and on MIDI clock, and its slip mode."""

import numpy as np
import pytest
import soundfile

from rig.listener import listen
from rig.measure import RATE
from tools.patches import turntable_deck
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring, place

BPM, SECONDS = 100, 4.8  # of the record: 8 beats


def play(folder, seconds, messages):
    """The beat of the record that is heard at each sample. The record is a ramp, so its sound tells the place."""
    soundfile.write(folder / "ramp.wav", np.arange(round(SECONDS * RATE)) / RATE / SECONDS, RATE, "FLOAT")
    patch = Wiring(top=600)
    patch.declarations.append(f"#X {DECLARE};")
    deck = place(patch, 0, 0, "turntable_deck test", turntable_deck.SIZE)
    patch.connect(patch.column("r deck")[0], deck)
    patch.connect(patch.column("phasor~ 2.25")[0], (deck, 3))
    patch.connect(deck, patch.column("dac~")[0])
    patch.column("array define ramp")
    patch.column("loadbang", f"!read -resize {folder}/ramp.wav ramp", "soundfiler")
    (folder / "bench.pd").write_text(str(patch))
    setup = [(0, "pd dsp 1"), (0.01, f"deck set ramp, bpm {BPM}")]
    take = listen(folder / "bench.pd", seconds, setup + [(time, f"deck {text}") for time, text in messages])
    assert not take.messages
    return take.signals[0] * SECONDS * BPM / 60


def frames(start, end):
    return np.arange(round(start * RATE), round(end * RATE))


def test_it_follows_a_beat_signal(tmp_path):
    heard = play(tmp_path, 3, [(0.1, "sync 1, seek 0.6, play 1")])
    at = frames(0.2, 2.9)
    assert np.abs((heard[at] - at / RATE * 2.25 + 0.5) % 1 - 0.5).max() / 2.25 < 1e-4


def test_it_follows_midi_clock_with_start_stop_and_song_position(tmp_path):
    """125 beats a minute, with ticks that are up to 1.5 ms early or late."""
    jitter = np.random.default_rng(1).uniform(-0.0015, 0.0015, 400)
    ticks = [(0.1 + 0.02 * i + late, "midi 248") for i, late in enumerate(jitter)]
    heard = play(tmp_path, 8, [(0.05, "sync 2"), *ticks, (2.09, "midi 250"), (4.09, "midi 252"), (4.99, "midi 251"),
                               (5.99, "midi 252"), (6.5, "midi 242, midi 6, midi 1, midi 144, midi 60, midi 9"),
                               (6.89, "midi 251")])
    assert not heard[frames(0, 2.09)].any() and not heard[frames(6.88, 6.89)].any()
    # The song position is 134 sixteenth notes: four times round the record, and a beat and a half.
    for start, beat, end in [(2.1, 0, 4.08), (5, 100 / 24, 5.98), (6.9, 1.5, 7.9)]:
        at = frames(start + 0.05, end)
        miss = np.abs(heard[at] - beat - (at / RATE - start) / 0.48) * 0.48
        assert miss.max() < 0.002 and miss[RATE // 2:].max() < 0.001, start


@pytest.mark.parametrize("slips", [0, 1])
def test_slip_mode_makes_up_for_a_held_record(tmp_path, slips):
    heard = play(tmp_path, 2.5, [(0.1, f"slipmode {slips}, play 1"), (1.2, "touch 1"), (1.7, "touch 0")])
    gone = (heard[round(2.4 * RATE)] - heard[round(1.1 * RATE)]) * 60 / BPM
    assert gone == pytest.approx(1.3, abs=1e-4) if slips else 0.6 < gone < 0.8
