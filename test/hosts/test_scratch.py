"""The hand, the patterns, the timecode reader and the fader, on the real deck."""

import numpy as np
import pytest

from rig import Rig, Steps, language
from rig.measure import RATE, impulses, largest_step, noise, peak, sine, span
from tools import tables

TECHNIQUES = tables.params(tables.processors()["ScratchPattern"])["technique"]["choices"]
MARK = 0.5


def deck(rig, hand):
    """A deck at rest on its mark. Its outputs are sound, position and speed."""
    return rig.unit("LoopBufferScratch", "arWithMotion", numChannels=1, bufnum=rig.buffer(sine(2, 440), RATE), run=0,
                    startPos=MARK, touch=hand[0], handRate=hand[1])


def reported(path, updates, jitter=0.0, rate=RATE):
    """A device's view of a path: steps that come up to `jitter` seconds late."""
    sent = np.arange(0, len(path), rate / updates).astype(int)
    arrived = np.sort(sent + np.random.default_rng(1).uniform(0, jitter * rate, len(sent)))
    return path[sent[np.maximum(np.searchsorted(arrived, np.arange(len(path)), "right") - 1, 0)]]


def test_a_thousand_strokes_end_within_a_sample(host):
    rig = Rig(20.2, rate=12000)
    ends = np.concatenate([[0], np.random.default_rng(2).uniform(0.1, 0.2, 1000)])
    ends[::2] = 0
    path = np.interp(np.arange(rig.frames), 240 * np.arange(1001), ends)
    hands = [rig.unit("ScratchHand", position=reported(path + 3, updates, 0.002, rig.rate)) for updates in (200, 1000)]
    pattern = rig.unit("ScratchPattern", trig=impulses(10), length=0.0731, tempo=1501, repeats=500, returnSpeed=0.7)
    for position in rig.render(host, *(deck(rig, hand)[1] for hand in [*hands, pattern])).signals:
        assert np.count_nonzero(np.diff(np.sign(np.diff(position[::24])))) >= 999
        assert abs(position[-1] - MARK) * RATE < 0.1


def test_a_slow_wheel_never_turns_back_and_is_silent_at_rest(host):
    rig = Rig(1.5)
    ticks = np.floor(0.02 * np.minimum(np.arange(rig.frames) / RATE, 1.01) / 0.001)
    hand = rig.unit("ScratchHand", position=reported(ticks, 1000, 0.008), scale=0.001)
    sound, position, speed = rig.render(host, *deck(rig, hand)).signals
    assert speed.min() == 0 and np.diff(position).min() == 0
    assert span(speed, 0.3, 1).min() > 0.01
    assert abs(position[-1] - MARK - 0.02) * RATE < 0.1
    assert peak(span(sound, 1.1, 1.5)) == 0


@pytest.mark.parametrize("block", [16, 64, 1024])
def test_a_nudge_reaches_its_speed_at_once(host, block):
    rig = Rig(0.512, block=block)
    hand = rig.unit("ScratchHand", position=reported(np.maximum(np.arange(rig.frames) / RATE - 0.2, 0), 250))
    speed = rig.render(host, deck(rig, hand)[2])[0]
    assert 0.2 < np.argmax(speed > 0.9) / RATE < 0.23
    assert peak(span(speed, 0.26, 0.5) - 1) < 0.02


def test_positions_may_come_as_messages(host):
    rig = Rig(0.6)
    hand = rig.unit("ScratchHand", position=Steps(0, {step * 0.016: step * 0.016 for step in range(1, 26)}))
    _, position, speed = rig.render(host, *deck(rig, hand)).signals
    assert peak(span(speed, 0.2, 0.4) - 1) < 0.1
    assert abs(position[-1] - MARK - 0.4) * RATE < 0.1


def test_every_technique_comes_back_to_its_mark(host):
    rig = Rig(0.8)
    patterns = [rig.unit("ScratchPattern", trig=impulses(100, 5000), technique=name, length=0.12, tempo=200, repeats=2)
                for name in TECHNIQUES]
    positions = rig.render(host, *(deck(rig, pattern)[1] for pattern in patterns)).signals
    for name, position in zip(TECHNIQUES, positions):
        assert span(position, 0.4, 0.8).max() - MARK == pytest.approx(0.02 if name == "scribble" else 0.12, abs=1e-5)
        assert abs(position[-1] - MARK) * RATE < 0.1


def test_timecode_drives_the_deck_until_the_needle_lifts(host):
    rig = Rig(1)
    down = np.arange(rig.frames) < 0.8 * RATE
    left = down * sine(1, 2160, 0.4, np.pi / 2) + sine(1, 60, 0.02) + noise(1, 1, 0.01)
    right = down * sine(1, 2160, 0.25) + sine(1, 60, 0.02) + noise(1, 2, 0.01)
    readers = [rig.unit("TimecodeRate", left=left, right=right, carrier=2000, reverse=flag) for flag in (0, 1)]
    take = rig.render(host, *(deck(rig, reader)[2] for reader in readers), readers[0][0])
    assert peak(span(take[0], 0.5, 0.8) / 1.08 - 1) < 0.001
    assert np.array_equal(take[1], -take[0])
    assert span(take[2], 0.02, 0.8).min() == 1 and peak(span(take[2], 0.95, 1)) == 0


def test_the_faders_curves_and_volume(host):
    rig = Rig(0.01)
    one = np.ones(rig.frames)
    cases = [({"position": 0}, 1, 0), ({"position": 1}, 0, 1), ({}, np.sqrt(0.5), np.sqrt(0.5)),
             ({"position": 1 / 3}, np.sqrt(0.75), 0.5), ({"position": 0.02, "curve": 1}, 1, 1),
             ({"position": 0, "curve": 1, "reverse": 1}, 0, 1), ({"position": 0, "volume": -20}, 0.1, 0),
             ({"volume": -120}, 0, 0)]
    take = rig.render(host, *(rig.unit("ScratchFader", a=one, b=-0.3 * one, **given)[0] for given, _, _ in cases))
    for mix, (given, a, b) in zip(take.signals, cases):
        assert peak(mix - (a - 0.3 * b)) < 3e-7, given


def test_a_cut_is_quick_and_does_not_click(host):
    rig = Rig(0.2)
    flick = Steps(0, {0.04: 1, 0.12: 0})
    moves = [{"position": flick}, {"position": 0, "reverse": flick},
             {"position": 1, "volume": Steps(-120, {0.04: 0, 0.12: -120})}]
    take = rig.render(host, *(rig.unit("ScratchFader", a=np.zeros(rig.frames), b=np.ones(rig.frames), curve=1,
                                       **move)[0] for move in moves))
    for gain in take.signals:
        assert largest_step(gain) < 0.013
        assert span(gain, 0.11, 0.118).min() == 1 and gain[-1] == 0
    assert span(take[0], 0.043, 0.1).min() > 0.9


def test_infinite_arguments_mean_what_they_say():
    text = language().evaluate("""SynthDef(\\x, {
        [ScratchFader.ar(DC.ar(0), DC.ar(0), volume: 0.ampdb).source.inputs[5],
            ScratchPattern.ar(repeats: inf)[0].source.inputs[5]].asInteger.postln })""")
    assert text.replace(" ", "").strip() == "[-120,0]"
