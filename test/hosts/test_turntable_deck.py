"""The deck's physics, transport and key lock."""

import re

import numpy as np
import pytest
from scipy.ndimage import maximum_filter1d
from scipy.signal import find_peaks

from rig import Rig, Steps, language
from rig.measure import RATE, cents, largest_step, noise, peak, rms, sine, span, strongest_frequency
from tools import puredata
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE

HUM = sine(1, 50, phase=np.pi / 2)
NOISE = noise(1, 4)


def deck(rig, record, **arguments):
    return rig.unit("LoopBufferScratch", "arWithMotion", numChannels=1, bufnum=record, **arguments)


def press(*times):
    return Steps(0, {time + late: level for time in times for late, level in [(0, 1), (0.004, 0)]})


def coasting(seconds, friction=1, dry=0.1):
    """The solution of dv/dt = -friction (dry + 0.2 v), from v = 1."""
    return np.maximum(0, (1 + 5 * dry) * np.exp(-0.2 * friction * np.maximum(seconds, 0)) - 5 * dry)


def test_motion_follows_the_closed_forms(host):
    rig = Rig(3)
    t = np.arange(1, rig.frames + 1) / RATE

    def line(*corners):
        return np.interp(t, *zip(*corners))

    def step(at, before, after):
        return np.where(t <= at, before, after)

    lp, single = {"preset": "sl1200_33"}, {"preset": "sl1200_45"}
    stop, hold = Steps(1, {1: 0}), Steps(0, {1: 1, 1.5: 0})
    # Held for half a second, a platter with a tenth of the torque loses speed to slipmat and motor together.
    sag = 1 / 0.15 / 16 - 0.1 / 0.7
    low = 1 - 0.5 * sag
    meet = low / (1 / 0.15 + sag)
    cases = [
        ({**lp, "run": stop}, line((0, 0), (0.7, 1), (1, 1), (1.7, 0))),
        ({**single, "run": stop}, line((0, 0), (0.945, 1), (1, 1), (1.945, 0))),
        ({**lp, "rate": 2}, line((0, 0), (1.4, 2))),
        ({**lp, "rate": 2, "startTime": 0.2, "brakeTime": 0.3, "run": stop}, line((0, 0), (0.2, 2), (1, 2), (1.3, 0))),
        ({**lp, "torque": Steps(0.5, {0.7: 2}), "friction": 0.5}, line((0, 0), (0.7, 0.5), (0.875, 1))),
        ({**lp, "motor": stop}, np.minimum(t / 0.7, coasting(t - 1))),
        ({**single, "motor": stop, "friction": Steps(1, {1: 4})}, np.minimum(t / 0.945, coasting(t - 1, 4, 0.1 / 1.35))),
        ({"motor": stop, "friction": 0}, np.ones_like(t)),
        ({**lp, "touch": hold}, step(1, line((0, 0), (0.7, 1)), line((1.5, 0), (1.65, 1)))),
        ({**lp, "touch": hold, "handRate": -5}, step(1, line((0, 0), (0.7, 1)), line((1.5, -5), (2.4, 1)))),
        ({"slip": Steps(1, {1.2: 0.5}), "touch": hold, "handRate": 1.2}, step(1, 1, line((1.5, 1.2), (1.6, 1)))),
        ({**lp, "touch": hold, "torque": Steps(1, {1: 0.1}), "friction": 0},
         step(1, line((0, 0), (0.7, 1)),
              line((1.5, 0), (1.5 + meet, meet / 0.15), (1.5 + meet + 7 * (1 - meet / 0.15), 1)))),
        ({"rate": 1.1, "run": stop, "wind": Steps(0, {0.5: 1, 1.5: -1, 2: 0})},
         step(0.5, 1.1, step(1.5, 2.2, step(2, -2.2, 0)))),
    ]
    record = rig.buffer(HUM)
    take = rig.render(host, *(deck(rig, record, **arguments)[2] for arguments, _ in cases))
    for speed, (arguments, expected) in zip(take.signals, cases):
        assert peak(speed - expected) < 3e-4, arguments


def test_loop_points_repeat_their_frames_without_a_click(host):
    rig = Rig(0.6)
    hum = rig.buffer(HUM)
    exact = deck(rig, rig.buffer(NOISE), startPos=0.05, loopStart=0.1, loopEnd=0.2)
    smooth = [deck(rig, hum, startPos=0.12, rate=rate, loopStart=Steps(0.1, {0.3: 0.035, 0.5: 0}),
                   loopEnd=Steps(0.15, {0.3: 0.06, 0.5: 0}), keyLock=lock)
              for rate, lock in [(1, 0), (-1.3, 0), (0.7, 1)]]
    take = rig.render(host, exact[0], exact[1], *(unit[0] for unit in smooth))
    frames = 2400 + np.arange(rig.frames)
    frames = np.where(frames < 4800, frames, 4800 + frames % 4800)
    assert peak(take[1] - frames / RATE) < 1e-7
    before_seam = frames < 9600 - 192
    assert np.array_equal(take[0][before_seam], NOISE[frames][before_seam])
    assert largest_step(take.signals[2:]) < 0.03


def test_loops_between_frames_do_not_drift(host):
    rig = Rig(1)
    record = rig.buffer(NOISE)
    cases = [(60 / 133 / 32, 1, {"bpm": 133, "beats": 1 / 32}), (60 / 133 / 32, -1.5, {"bpm": 133, "beats": 1 / 32}),
             (1 / 1024, 1, {"loopStart": 0.25, "loopEnd": 0.25 + 1 / 1024, "keyLock": 1})]
    take = rig.render(host, *(deck(rig, record, startPos=0.25, rate=rate, **more)[1] for _, rate, more in cases))
    for position, (length, rate, _) in zip(take.signals, cases):
        off = position - 0.25 - rate * np.arange(rig.frames) / RATE
        assert peak((off + length / 2) % length - length / 2) < 1e-7


def test_cues_onsets_and_beats(host):
    rig = Rig(1)
    record, marks = rig.buffer(NOISE), rig.buffer([0.1, 0.3, 0.5, 0.9])
    cases = [  # each with the needle's jumps, as time: position
        ({"cues": marks, "cue": Steps(2, {0.3: 0, 0.5: 4}), "toCue": press(0.2, 0.4, 0.6)}, {0.2: 0.5, 0.4: 0.1}),
        ({"onsets": marks, "nextOnset": press(0.2, 0.24, 0.28, 0.32)}, {0.2: 0.3, 0.24: 0.5, 0.28: 0.9, 0.32: 0.1}),
        ({"onsets": marks, "prevOnset": press(0.8, 0.84, 0.88)}, {0.8: 0.5, 0.84: 0.3, 0.88: 0.1}),
        ({"onsets": marks, "bpm": 600, "beats": Steps(0, {0.36: 2, 0.72: 1, 0.84: 0})}, {0.5: 0.3, 0.7: 0.3, 0.8: 0.3}),
        ({"bpm": 300, "beats": Steps(0, {0.44: 1}), "loop": 0}, {0.64: 0.44, 0.84: 0.44}),
        ({"nextOnset": press(0.2), "toCue": press(0.4)}, {}),
    ]
    take = rig.render(host, *(deck(rig, record, **arguments)[1] for arguments, _ in cases))
    for position, (arguments, jumps) in zip(take.signals, cases):
        expected = np.arange(rig.frames) / RATE
        for time, place in jumps.items():
            start = round(time * RATE)
            expected[start:] = place + np.arange(rig.frames - start) / RATE
        assert peak(position - expected) < 1e-6, arguments
    assert not take.messages


def test_a_loop_of_beats_slides_to_fit_and_a_scratch_may_enter_a_loop(host):
    rig = Rig(1)
    record = rig.buffer(NOISE[:RATE])
    late = deck(rig, record, startPos=0.9, bpm=120, beats=0.5)
    scratched = deck(rig, record, startPos=0.1, loopStart=0.2, loopEnd=0.4, touch=Steps(1, {0.4: 0}),
                     handRate=Steps(2, {0.2: -2}))
    take = rig.render(host, late[1], scratched[1])
    frames = np.arange(rig.frames)
    assert peak(take[0] - 0.75 - (frames + 7200) % 12000 / RATE) < 1e-6
    assert take[1][[9600, 19200, 36000]] == pytest.approx([0.5, 0.1, 0.25], abs=1e-6)


def test_the_done_action_waits_for_the_last_sample_and_ignores_a_backspin(server):
    rig = Rig(0.5)
    record = rig.buffer(HUM[:4800])
    deck(rig, record, loop=0, doneAction=2, touch=Steps(1, {0.1: 0}), handRate=-1, slip=0.05)
    witness = rig.render(server, deck(rig, record)[2])[0]
    # Pulled back for 0.1 s, it waits 0.05 s for the record to turn round, and gains 0.025 s while the slipmat
    # needs another 0.05 s. That leaves 0.075 s of the way back, 0.1 s of sound and 0.004 s of fade.
    assert np.count_nonzero(witness) / RATE == pytest.approx(0.379, abs=0.002)


def test_pd_seeks_and_bangs_once_at_each_end(tmp_path):
    patch = Canvas()
    patch.obj(0, 0, DECLARE)
    patch.obj(0, 0, "array define record 4800")
    box = patch.obj(0, 0, "loop_buffer_scratch~ record -loop 0")
    start, timer = patch.obj(0, 0, "loadbang"), patch.obj(0, 0, "timer")
    patch.connect((box, 3), (timer, 1))
    patch.chain(start, timer, patch.obj(0, 0, "print ended"))
    patch.chain(start, patch.msg(0, 0, "; pd dsp 1"))
    for milliseconds, message in [(200, "seek 0.05"), (400, "wind -1"), (600, "; pd quit")]:
        patch.chain(start, patch.obj(0, 0, f"delay {milliseconds}"), patch.msg(0, 0, message), box)
    (tmp_path / "ends.pd").write_text(str(patch))
    times = re.findall(r"ended: (\S+)", puredata.run_patch(tmp_path / "ends.pd").log)
    # The needle waits 16.7 ms past the end, and winds back from there through sound and fade.
    assert list(map(float, times)) == pytest.approx([104, 254, 400 + (16.7 + 104) / 2], abs=2)


def test_an_array_of_times_serves_as_a_table():
    answer = language().evaluate("""
        SynthDef(\\x, { LoopBufferScratch.ar(1, 0, cues: [1, 2.5], onsets: []) }).children.do { |ugen|
            if(ugen.isKindOf(SetBuf)) { ugen.inputs.keep(-2).postln };
            if(ugen.isKindOf(LoopBufferScratch)) { [ugen.inputs[21].class.name, ugen.inputs[24]].postln } }""")
    assert "".join(answer.split()) == "[1,2.5][LocalBuf,-1]"


TEMPOS = [0.5, 0.7, 0.92, 1.08, 1.5, 2]


@pytest.mark.parametrize("hertz, sound_rate", [(41.2, 48000), (440, 44100), (5274, 48000)])
def test_key_lock_keeps_pitch_and_level(host, hertz, sound_rate):
    rig = Rig(1.2)
    record = rig.buffer(sine(3, hertz, rate=sound_rate), sound_rate)
    units = [deck(rig, record, rate=rate, keyLock=1) for rate in TEMPOS]
    take = rig.render(host, *(unit[port] for unit in units for port in (0, 1)))
    for rate, sound, position in zip(TEMPOS, take.signals[0::2], take.signals[1::2]):
        assert abs(cents(strongest_frequency(span(sound, 0.2, 1.2)), hertz)) < 1, rate
        assert rms(span(sound, 0.2, 1.2)) == pytest.approx(np.sqrt(0.5), rel=0.02)
        assert largest_step(sound) < 1.05 * 2 * np.pi * hertz / RATE
        assert position[RATE] == pytest.approx(rate, abs=1e-5)


@pytest.mark.parametrize("decay, bed", [(0.002, 0), (0.02, 0), (0.03, 0.05)])
def test_key_lock_plays_each_hit_once_and_on_time(host, decay, bed):
    rig = Rig(3.2)
    hits = np.array([0.1, 0.35, 0.475, 0.6, 0.91, 1.04, 1.4])
    sound = sine(1.6, 220, bed)
    for hit in hits:
        burst = np.sign(noise(0.2, 1)) * np.exp(-np.arange(9600) / RATE / decay)
        sound[round(hit * RATE):][:9600] += 0.8 * burst
    record = rig.buffer(sound)
    take = rig.render(host, *(deck(rig, record, rate=rate, keyLock=1, loop=0)[0] for rate in TEMPOS))
    for rate, heard in zip(TEMPOS, take.signals):
        envelope = maximum_filter1d(np.abs(heard), 240)
        found, _ = find_peaks(envelope, prominence=0.15)
        assert len(found) == len(hits), rate
        assert peak(found / RATE - hits / rate) < 0.012, rate
        assert envelope[found].min() > 0.74


def test_a_touch_bypasses_key_lock_and_rate_one_is_exact(host):
    rig = Rig(0.9)
    touched = deck(rig, rig.buffer(sine(2, 1000)), rate=1.5, keyLock=1, touch=Steps(0, {0.3: 1, 0.6: 0}), handRate=0.8)
    back = deck(rig, rig.buffer(NOISE), rate=Steps(0.5, {0.2: 1}), keyLock=1)
    take = rig.render(host, touched[0], back[0])
    for start, hertz in [(0, 1000), (0.31, 800), (0.61, 1000)]:
        assert abs(cents(strongest_frequency(span(take[0], start, start + 0.28)), hertz)) < 1
    assert largest_step(take[0]) < 0.14
    assert np.array_equal(span(take[1], 0.3, 0.9), span(NOISE, 0.2, 0.8))
