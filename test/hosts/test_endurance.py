"""The hosts after hours, and far into long sounds."""

from functools import lru_cache

import numpy as np
import pytest
import soundfile

from rig import Rig, language, scene
from rig.measure import RATE, decibels, peak, rms, sine, span
from rig.parts import write_wav
from tools import tables
from tools.supercollider import quote, render_score


def first_slip():
    """Pd reckons a block's duration in single precision. At this frame its logical time is half a frame off."""
    units = 32 * 441 * 1000  # Pd's, in a second
    logical = np.cumsum(np.full(10 ** 6, float(np.float32(64 / RATE)) * units)) * RATE / units
    return 64 * np.flatnonzero(abs(logical - 64 * np.arange(1, 10 ** 6 + 1)) > 0.5)[0]


@lru_cache(maxsize=None)
def in_pd_after(frames):
    def by_signals(table):
        unplayed = {p["name"]: None for p in table["params"] if p["kind"] == "trigger" and p["name"] not in table["inlets"]}
        return lambda rig: scene.stage(rig, table, unplayed)

    return scene.render_cases("pd", {name: by_signals(table) for name, table in tables.processors().items()},
                              lambda rig: setattr(rig, "idle_frames", frames))


@pytest.mark.parametrize("frames", [first_slip(), 2 ** 32], ids=["a slip", "2^32 frames"])
def test_pd_sounds_as_when_fresh_while_its_clock_passes(frames):
    for name, old in in_pd_after(round(frames - scene.SECONDS * RATE / 2)).items():
        assert old.sounds() and not old.messages, name
        assert peak(old.signals - in_pd_after(0)[name].signals) == 0, name


PLACES = (0.5, 349.5, 599)  # seconds; frame 2^24 comes 25 ms after the second
RATE_OF_DECK = np.float32(0.3)


@lru_cache(maxsize=None)
def ten_minutes():
    """Silence, and 10 kHz around each of the places."""
    sound = np.zeros(600 * RATE, dtype=np.float32)
    for place in PLACES:
        span(sound, place - 0.25, place + 0.25)[:] = sine(0.5, 10000)
    return sound


def distortion(sound, start=0.0):
    """In dB, of a fifth of a second from a deck that began at one of the places."""
    ideal = np.sin(2 * np.pi * 10000 * float(RATE_OF_DECK) * np.arange(RATE // 5) / RATE)
    return decibels(rms(span(sound, start, start + 0.2) - ideal) * np.sqrt(2))


def test_a_slow_deck_is_as_clean_past_2_to_the_24_frames(host):
    rig = Rig(0.2)
    record = rig.buffer(ten_minutes())
    decks = [rig.unit("LoopBufferScratch", numChannels=1, bufnum=record, rate=RATE_OF_DECK, startPos=place)
             for place in PLACES]
    near, *far = map(distortion, rig.render(host, *(deck[0] for deck in decks)).signals)
    assert near < -96 and peak(np.array(far) - near) < 1


def test_a_pattern_plays_as_cleanly_ten_minutes_into_a_file(tmp_path):
    language().evaluate(f"""
        var def = SynthDef(\\deck, {{ |startPos|
            OffsetOut.ar(0, LoopBufferScratch.ar(1, 0, 0.3, startPos: startPos));
            Line.kr(0, 0, 0.22, doneAction: Done.freeSelf)
        }});
        var score = Pbind(\\instrument, \\deck, \\startPos, Pseq({list(PLACES)}), \\dur, 0.25, \\sendGate, false,
            \\msgFunc, {{ |startPos| [\\startPos, startPos] }}).asScore(1, 0.25);
        score.score = [[0, [\\b_allocRead, 0, {quote(write_wav(tmp_path, ten_minutes(), RATE))}], [\\d_recv, def.asBytes]]]
            ++ score.score;
        score.write({quote(tmp_path / "score.osc")})""")
    render_score("scsynth", tmp_path / "score.osc", tmp_path / "out.wav", 1)
    for big in tmp_path.glob("sound*.wav"):
        big.unlink()
    sound = soundfile.read(tmp_path / "out.wav")[0]
    # The tone starts at zero, one frame before the first that sounds.
    starts = [(first + np.flatnonzero(abs(sound[first:]) > 0.01)[0] - 1) / RATE for first in (11900, 23900, 35900)]
    near, *far = (distortion(sound, start) for start in starts)
    assert near < -96 and peak(np.array(far) - near) < 1
