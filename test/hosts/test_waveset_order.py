"""The waveset players in order: advancing, demand-rate inputs, their trigger and their end."""

import numpy as np
import pytest
import soundfile

from rig import Rig, Steps, language
from rig.drums import drums
from rig.listener import listen
from rig.measure import RATE, cents, impulses, largest_step, peak, rms, sine, span, strongest_frequency
from rig.parts import Code

PLAYER = "WavesetSynthContinuous"
START = 9600  # a frame, at which the recording stops and the players begin
SECONDS = START / RATE
GLIDE = (0.5 * np.sin(2 * np.pi * np.cumsum(np.linspace(200, 900, START)) / RATE + 4)).astype(np.float32)


def crossings(sound):
    return np.flatnonzero((sound[1:] > 0) & (sound[:-1] <= 0)) + 1


def record(rig, *channels, **sizes):
    """A store of the whole sound, whose writer then pauses."""
    store = rig.store(numChannels=len(channels), **sizes)
    rig.unit("WavesetAnalysis", wsData=store, in_=list(channels), minWSLen=0,
             active=Steps(1, {len(channels[0]) / RATE: 0}))
    return store


def opening(frame=START):
    return np.r_[np.zeros(frame), 1]


def placed(rig, *parts, at=START):
    return np.pad(np.concatenate([np.zeros(at), *parts]), (0, rig.frames))[:rig.frames]


def wavesets(first, count=1):
    starts = crossings(GLIDE)
    return GLIDE[starts[first]:starts[first + count]]


def material(name, request):
    """Two channels of 0.8 seconds."""
    if name == "synthesis":
        sound = drums()[RATE // 5:]
    else:
        sound = soundfile.read(request.getfixturevalue("outside_data") / name, 20 * RATE)[0]
        sound = sound[np.flatnonzero(abs(sound) > 0.05)[0]:]
    return sound[:4 * START].astype(np.float32), sound[1000:4 * START + 1000].astype(np.float32)


@pytest.mark.parametrize("name", ["synthesis", "onsets/Rock.flac", "speech/jackson.flac"])
def test_one_repeat_is_the_recording_and_more_stretch_it(host, name, request):
    left, right = material(name, request)
    rig, starts, gate = Rig(3.3), crossings(left), opening(len(left))
    mono, stereo = record(rig, left, wsBufSize=20000), record(rig, left, right, wsBufSize=20000)
    common = dict(idx=0, advance=1, gate=Steps(0, {len(left) / RATE: 1}) if host == "pd" else gate)
    sizes = (1, 2, 7, 100)
    ports = [rig.unit(PLAYER, wsData=store, numChannels=count, groupSize=size, **common)[channel]
             for size in sizes for store, count, channel in [(mono, 1, 0), (stereo, 2, 0), (stereo, 2, 1)]]
    stretch = rig.unit(PLAYER, wsData=mono, groupSize=7, repeat=3, withTrig=1, **common)
    take = rig.render(host, *ports, stretch[0], stretch[1])
    assert not take.messages
    expected = [placed(rig, side[starts[0]:starts[-1]], at=len(left)) for side in (left, right)]
    # The channel that was not cut glides from and to silence, within 15 ms.
    inner = slice(len(left) + 720, len(left) + starts[-1] - starts[0])
    for alone, first, second in take.signals[:-2].reshape(len(sizes), 3, -1):
        assert np.array_equal(alone, expected[0]) and np.array_equal(first, expected[0])
        assert np.array_equal(second[inner], expected[1][inner])
    groups = np.flatnonzero(take[-1]) - len(left)
    assert len(groups) == len(starts[:-1:7]) and peak(groups - 3 * (starts[:-1:7] - starts[0])) <= 3
    assert abs(np.flatnonzero(take[-2])[-1] - len(left) - 3 * (starts[-1] - starts[0])) <= 4
    assert np.sum(take[-2] ** 2) == pytest.approx(3 * np.sum(expected[0] ** 2), rel=0.1)


@pytest.mark.parametrize("name", ["synthesis", "onsets/Rock.flac", "speech/jackson.flac"])
def test_a_live_ring_plays_exactly_while_it_wraps(host, name, request):
    left, right = (np.tile(side, 3) for side in material(name, request))
    rig = Rig(len(left) / RATE)
    store = record(rig, left, right, audioBufSize=2 * START)
    units = [rig.unit(PLAYER, wsData=store, idx=0, advance=1, numChannels=2, groupSize=size, gate=Steps(0, {SECONDS: 1}))
             for size in (1, 5, 1000)]
    take = rig.render(host, *(unit[i] for unit in units for i in range(2)))
    # A group that is cut short by the writer follows on all the same.
    for heard, side in zip(take.signals, [left, right] * 3):
        assert np.array_equal(heard[START + 720:], placed(rig, side[crossings(left)[0]:])[START + 720:])


def test_a_store_that_was_filled_plays_once_and_ends(server):
    rig = Rig(0.3)
    store, sound = rig.store(), rig.buffer(GLIDE)
    rig.server_commands = [f"[\\b_gen, {store.number}, 'WavesetDataFill', -1, {sound.number}, \"\", 100000, 1000, 1]"]
    player = rig.unit(PLAYER, wsData=store, idx=0, groupSize=5, advance=1, doneAction=2)
    take = rig.render(server, player[0], np.ones(1))
    assert np.array_equal(take[0], placed(rig, wavesets(0, len(crossings(GLIDE)) - 1), at=0))
    assert take[1][START] == 1 and take[1][-1] == 0


def test_a_stretch_keeps_the_pitch(host):
    rig = Rig(1)
    store = record(rig, sine(SECONDS, 441.3, phase=4))
    units = [rig.unit(PLAYER, wsData=store, idx=0, gate=Steps(0, {SECONDS: 1}), groupSize=4, repeat=repeat, advance=advance)
             for repeat, advance in [(3, 1), (1, 0.5), (1, 2), (3, 2)]]
    for sound, stretch in zip(rig.render(host, *(unit[0] for unit in units)).signals, (3, 2, 0.5, 1.5)):
        sound = np.trim_zeros(sound)
        assert len(sound) / START == pytest.approx(stretch, rel=0.05)
        assert abs(cents(strongest_frequency(sound), 441.3)) < 0.1 and largest_step(sound) < 0.06


def test_it_loops_jumps_and_goes_backwards(host):
    rig = Rig(0.7)
    common = dict(wsData=record(rig, GLIDE), gate=Steps(0, {SECONDS: 1}), groupSize=8)
    looped = rig.unit(PLAYER, idx=50, advance=1, loop=1, withTrig=1, **common)
    backwards = rig.unit(PLAYER, idx=1e5, advance=-1, rate=-1, **common)
    again = rig.unit(PLAYER, idx=Steps(100, {0.4: 3}), advance=1, **common)
    stepped = rig.unit("SynthTriggered", trig=impulses(10000, 12000, 14000, 16000), idx=90, advance=1, withTrig=1, **common)
    take = rig.render(host, looped[0], looped[1], backwards[0], again[0], stepped[0], stepped[1])
    starts = crossings(GLIDE)
    count = len(starts) - 1
    assert 106 < count < 114
    first_lap = np.r_[starts[50:-1:8], starts[-1]] - starts[50]
    expected = START + np.r_[first_lap, first_lap[-1] + starts[8:-1:8] - starts[0]]
    assert peak(np.flatnonzero(take[1])[:len(expected)] - expected) <= 1 and largest_step(take[0]) < 0.06
    assert peak(take[2] - placed(rig, wavesets(0, count)[::-1])) < 1e-6
    assert np.array_equal(take[3], placed(rig, wavesets(100, count - 100)) + placed(rig, wavesets(3, count - 3), at=19200))
    voices = [(10000, 90, 8), (12000, 98, 8), (14000, 106, count - 106)]
    assert np.array_equal(take[4], sum(placed(rig, wavesets(first, size), at=frame) for frame, first, size in voices))
    assert list(np.flatnonzero(take[5])) == [10000, 12000, 14000]


def test_it_waits_for_a_writer_and_skips_what_that_has_dropped(host):
    rig = Rig(2)
    level = np.linspace(0.1, 1, rig.frames)  # tells the time of recording
    sound = (level * np.sin(2 * np.pi * np.cumsum(np.linspace(500, 100, rig.frames)) / RATE + 4)).astype(np.float32)
    store = record(rig, sound, audioBufSize=START)
    eager = rig.unit(PLAYER, wsData=store, idx=0, advance=1, groupSize=4, loop=1)
    slow = rig.unit(PLAYER, wsData=store, idx=0, advance=1, groupSize=2, repeat=4)
    take = rig.render(host, eager[0], slow[0])
    heard = take[0][take[0] != 0]
    assert len(heard) > rig.frames - 1000 and peak(heard - sound[crossings(sound)[0]:][:len(heard)]) < 1e-6
    assert peak(take[1][-2400:]) == pytest.approx(level[-START - 1200], abs=0.03)
    assert largest_step(take[1]) < 1.1 * largest_step(sound)


@pytest.mark.parametrize("kept", [1000, 20])
def test_groups_are_found_by_age_time_and_place_also_while_the_ring_wraps(host, kept):
    """The writer records on, and a waveset is known one sample after its end."""
    rig, starts = Rig(0.25), crossings(GLIDE)
    store = rig.store(wsBufSize=kept)
    rig.unit("WavesetAnalysis", wsData=store, in_=[GLIDE], minWSLen=0)
    ports, expected = [], []
    for frame in (3840, 7680):
        end = np.count_nonzero(starts < frame) - 1
        oldest = max(0, end - kept)
        assert frame - starts[end] > 4
        before = (starts[oldest + 6] - 20 - starts[oldest]) / RATE
        for by, idx, first in [("age", 0, end - 3), ("age", 7, end - 10), ("age", 1e6, oldest),
                               ("time", before, oldest + 6), ("time", 99, end - 3),
                               ("time", (starts[end - 5] - 20 - starts[end]) / RATE, end - 5),
                               ("place", 0, oldest), ("place", 1, end - 3),
                               ("place", before * RATE / (starts[end] - starts[oldest]), oldest + 6)]:
            common = dict(wsData=store, by=by, idx=idx, groupSize=3)
            ports += [rig.unit("SynthTriggered", trig=impulses(frame), **common)[0],
                      rig.unit(PLAYER, gate=Steps(0, {frame / RATE: 1}), **common)[0]]
            expected += [(by, idx, frame, wavesets(first, 3))] * 2
    take = rig.render(host, *ports)
    assert not take.messages
    for heard, (by, idx, frame, group) in zip(take.signals, expected):
        assert peak(heard[frame:frame + len(group)] - group) < 1e-6, (by, idx, frame)


def test_it_advances_from_a_place_and_jumps_when_idx_gets_another_meaning(host):
    rig, starts = Rig(0.5), crossings(GLIDE)
    common = dict(wsData=record(rig, GLIDE), gate=Steps(0, {SECONDS: 1}), groupSize=8, advance=1)
    middle = rig.unit(PLAYER, by="place", idx=(starts[70] - 20 - starts[0]) / np.ptp(starts), **common)
    again = rig.unit(PLAYER, by=Steps(0, {0.4: 1}), idx=30, **common)
    take = rig.render(host, middle[0], again[0])
    count = len(starts) - 1
    assert np.array_equal(take[0], placed(rig, wavesets(70, count - 70)))
    assert np.array_equal(take[1], placed(rig, wavesets(30, count - 30)) + placed(rig, wavesets(count - 31, 31), at=19200))


@pytest.mark.parametrize("name", ["synthesis", "onsets/Rock.flac", "speech/jackson.flac"])
def test_a_voice_is_tuned_levelled_and_free_of_dc_as_an_event_is(host, name, request):
    """The level is that of the group's samples. Interpolation takes up to 3 dB from a hi-hat."""
    sound, _ = material(name, request)
    rig = Rig(1.1)
    common = dict(wsData=record(rig, sound, wsBufSize=20000), trig=impulses(len(sound) + 64), by="place", groupSize=5, level=0.1)
    take = rig.render(host, *(rig.unit("SynthTriggered", idx=place, **common, **more)[0] for place in (0.02, 0.35, 0.68)
                              for more in ({}, dict(repeat=1000, freq=240, removeDC=1))))
    for once, tuned in take.signals.reshape(3, 2, -1):
        assert rms(np.trim_zeros(once)) == pytest.approx(0.1, rel=0.05)
        note, later = (span(tuned, start, start + 0.2) for start in (0.85, 0.85 + 1 / 240))
        assert np.corrcoef(note, later)[0, 1] > 0.99
        assert 0.07 < rms(note) < 0.11 and abs(note.mean()) < 0.002


@pytest.mark.both_servers
@pytest.mark.parametrize("block", [64, 256])
def test_demand_rate_inputs_are_asked_once_for_each_group_at_its_sample(server, block):
    rig = Rig(0.4, block=block)
    store = record(rig, GLIDE)
    frames = [10001, 10003, 10200, 13000, 15000]
    clock = "Dseq([Phasor.ar(0, 1, 0, 1e6) / 32768], inf)"
    inputs = {name: Code(f"Dseq({values}, inf)") for name, values in
              dict(rate=[1, 1, 2], groupSize=[1, 3], repeat=[2, 1, 1, 3], pan=[-1, 1]).items()}
    common = dict(wsData=store, numChannels=2, gate=opening(), withTrig=1)
    trig = impulses(50, 5000, *frames)  # the first two meet a closed gate
    cloud = rig.unit("SynthTriggered", trig=trig, idx=Code("Dseries(10, 7, 4)"), amp=Code(clock), **inputs, **common)
    plain = [rig.unit("SynthTriggered", trig=impulses(frame), idx=10 + 7 * i, amp=frame / 32768, rate=[1, 1, 2][i % 3],
                      groupSize=[1, 3][i % 2], repeat=[2, 1, 1, 3][i], pan=[-1, 1][i % 2], **common)
             for i, frame in enumerate(frames[:4])]
    row = rig.unit(PLAYER, wsData=store, gate=opening(), idx=Code("Dseries(1, 3, 20)"), groupSize=Code("Dseq([3], inf)"),
                   amp=Code(clock), withTrig=1)
    held = rig.unit(PLAYER, idx=Code("Dseries(10, 7, 4)"), **inputs, **common)
    take = rig.render(server, row[0], row[1], held[2], cloud[2], *(unit[i] for unit in [cloud, *plain] for i in range(2)))
    starts = crossings(GLIDE)
    begins = START + starts[:60:3] - starts[0]
    assert np.array_equal(np.flatnonzero(take[1]), begins)
    assert peak(take[0] - placed(rig, *(wavesets(3 * i, 3) * frame / 32768 for i, frame in enumerate(begins)))) < 1e-6
    lengths = [2 * len(wavesets(10)), len(wavesets(16, 3)), len(wavesets(24)) / 2]
    assert peak(np.diff(np.flatnonzero(take[2])) - lengths) <= 2
    assert list(np.flatnonzero(take[3])) == frames[:4]
    assert peak(take.signals[4:6]) > 0.1 and peak(take.signals[4:6] - take.signals[6:].reshape(4, 2, -1).sum(0)) < 1e-6


def test_other_inputs_refuse_demand_rate_and_outputs_keep_their_shape():
    log = language().evaluate("""
        try { { SynthTriggered.ar(0, 1, Dseries(), gate: Dseq([1])) }.asSynthDef };
        { [0, 1, true].collect { |x| WavesetSynthContinuous.ar(0, 0, withTrig: x).size }.postln;
            SynthTriggered.ar(0, 1, 0, numChannels: 2, withTrig: [0, 1]).collect(_.size).postln; 0 }.asSynthDef""")
    assert "'gate' is demand rate" in log and "[0,2,2][2,3]" in "".join(log.split())


@pytest.mark.parametrize("name, arguments, end", [
    ("SynthTriggered", dict(trig=impulses(START), idx=40, repeat=20), START + 20 * len(wavesets(40))),
    ("SynthTriggered", dict(trig=impulses(1), idx=0), 0),
    ("SynthTriggered", dict(trig=impulses(START), idx=40, repeat=1e6, gate=Steps(1, {0.3: 0})), 0.32 * RATE),
    ("SynthTriggered", dict(trig=0, idx=0, gate=Steps(1, {0.3: 0})), 0.3 * RATE),
    ("SynthTriggered", dict(trig=0, idx=0), None),
    (PLAYER, dict(idx=0, advance=1, gate=opening()), START + np.ptp(crossings(GLIDE))),
    (PLAYER, dict(idx=Code("Dseries(0, 1, 30)"), gate=opening()), START + len(wavesets(0, 30))),
    (PLAYER, dict(idx=0, gate=Steps(1, {0.3: 0})), 0.32 * RATE),
    (PLAYER, dict(idx=0, advance=1, loop=1), None),
])
def test_the_done_action_follows_the_last_sound(server, name, arguments, end):
    rig = Rig(0.5)
    rig.unit(name, wsData=record(rig, GLIDE), doneAction=2, **arguments)
    lived = np.count_nonzero(rig.render(server, np.ones(1))[0])
    assert lived == rig.frames if end is None else abs(lived - end - 0.01 * RATE) <= 130


def test_pds_help_stretches_its_tone():
    take = listen("waveset_synth_continuous~-help.pd", 1)
    assert not take.messages and np.mean(take[0][RATE // 10:] == 0) < 0.01
