import numpy as np
import pytest

from rig import Rig, Steps, language
from rig.measure import RATE, decibels, impulses, largest_step, noise, peak, rms, sine, span

# 50 Hz from crest to crest, where a cut is loudest. Its own steps and a fade of 4 ms stay below SMOOTH.
HUM = sine(1, 50, phase=np.pi / 2)
SMOOTH = 0.025


def deck(rig, record, **arguments):
    return rig.unit("LoopBufferScratch", "arWithMotion", numChannels=record.channels, bufnum=record, **arguments)


def tone_at(hertz, rates):
    """What a sine becomes on a record that moves at `rates`."""
    seconds = np.concatenate([[0], np.cumsum(rates[:-1], dtype=np.float64)]) / RATE
    return np.sin(2 * np.pi * hertz * seconds)


def test_rate_one_is_the_buffer_in_every_channel(host):
    rig = Rig(0.25)
    sound = np.stack([noise(0.1, seed) for seed in range(3)], axis=1)
    unit = deck(rig, rig.buffer(sound), startPos=0.03)
    take = rig.render(host, *(unit[i] for i in range(5)))
    frames = (1440 + np.arange(rig.frames)) % 4800
    assert np.array_equal(take.signals[:3], sound[frames].T)
    assert peak(take[3] - frames / RATE) < 1e-7
    assert np.all(take[4] == 1)
    assert not take.messages


@pytest.mark.parametrize("sound_rate", [48000, 44100])
def test_tones_are_clean_at_steady_and_moving_rates(host, sound_rate):
    rig = Rig(0.25)
    swing = sine(0.25, 12)
    cases = [(20000, 0.37, 1), (15000, -1.07, 1), (4000, 4, 1), (15000, 1.9, 0), (10000, -3.7, 0),
             (9000, 1.25 + 0.75 * swing, 1), (19000, 2.75 + 1.25 * swing, 0)]
    units = [deck(rig, rig.buffer(sine(0.1, hertz, rate=sound_rate), sound_rate), rate=rate)
             for hertz, rate, _ in cases]
    take = rig.render(host, *(unit[0] for unit in units))
    for sound, (hertz, rate, level) in zip(take.signals, cases):
        ideal = level * tone_at(hertz, np.broadcast_to(np.float32(rate), rig.frames))
        assert decibels(rms(sound - ideal) * np.sqrt(2)) < -96


def test_start_brake_and_hand(host):
    rig = Rig(0.8)
    unit = deck(rig, rig.buffer(HUM), startTime=0.1, brakeTime=0.05, run=Steps(1, {0.2: 0}),
                touch=Steps(0, {0.4: 1, 0.6: 0}), handRate=-2)
    sound, _, speed = rig.render(host, *unit).signals
    expected = np.interp(np.arange(1, rig.frames + 1), [0, 4800, 9600, 12000, 19200, 19201, 28800, 31200],
                         [0, 1, 1, 0, 0, -2, -2, 0])
    assert peak(speed - expected) < 1e-5
    assert peak(span(sound, 0.26, 0.4)) == 0
    assert rms(span(sound, 0.42, 0.6)) == pytest.approx(np.sqrt(0.5), rel=0.01)
    assert largest_step(sound) < SMOOTH


def test_a_trigger_replays_a_sound_that_has_ended(host):
    rig = Rig(0.2)
    unit = deck(rig, rig.buffer(HUM[:2400]), loop=0, startPos=0.01, trig=impulses(5003))
    sound = rig.render(host, unit[0])[0]
    assert np.array_equal(sound[:1920], HUM[480:2400])
    assert peak(sound[2112:5004]) == 0
    assert np.array_equal(sound[5195:6923], HUM[672:2400])
    assert largest_step(sound) < SMOOTH


def test_the_buffer_may_go_return_and_change(host):
    rig = Rig(0.5)
    record = rig.buffer(HUM)
    record.free(0.1)
    record.load(0.2, HUM[:9600])
    record.load(0.3, -HUM[:1920])
    take = rig.render(host, deck(rig, record)[0])
    assert len(take.messages) == 1
    assert peak(span(take[0], 0.11, 0.19)) == 0
    assert peak(span(take[0], 0.21, 0.29)) == peak(span(take[0], 0.31, 0.5)) == 1
    assert largest_step(take[0]) < SMOOTH


def test_a_wrong_channel_count_is_told_once(server):
    rig = Rig(0.1)
    take = rig.render(server, rig.unit("LoopBufferScratch", numChannels=2, bufnum=rig.buffer(HUM))[0])
    assert peak(take[0]) == 0
    assert len(take.messages) == 1 and "channel count of 1, but the deck was made for 2" in take.messages[0]


@pytest.mark.parametrize("call, shape", [
    ("ar(1, 0)", "nil"),
    ("ar(2, 0)", "[2]"),
    ("ar(1, 0, [1, 2, 3])", "[3]"),
    ("ar(2, 0, [1, 2, 3])", "[3,2]"),
    ("arWithMotion(1, 0)", "[3]"),
    ("arWithMotion(2, 0, [1, 2, 3, 4])[0]", "[4,2]"),
    ("arWithMotion(2, 0, [1, 2, 3, 4])[2]", "[4]"),
])
def test_outputs_nest_as_those_of_playbuf_do(call, shape):
    answer = language().evaluate(f"var shape; SynthDef(\\x, {{ shape = LoopBufferScratch.{call}.shape }}); shape.postln")
    assert "".join(answer.split()) == shape
