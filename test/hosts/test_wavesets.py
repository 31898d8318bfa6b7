import numpy as np
import pytest

from rig import Rig, Steps, language
from rig.listener import listen
from rig.measure import RATE, cents, impulses, largest_step, noise, peak, rms, sine, span, strongest_frequency

TONE = sine(1, 441.3, phase=4)


def crossings(sound):
    return np.flatnonzero((sound[1:] > 0) & (sound[:-1] <= 0)) + 1


def analysed(rig, sound, store=None, **arguments):
    store = store or rig.store()
    return store, rig.unit("WavesetAnalysis", wsData=store, in_=sound, **arguments)


def test_outputs_and_features_change_on_the_sample_that_completes_a_waveset(host):
    rig = Rig(0.05)
    sound = noise(0.05, 1)
    store, (first, last) = analysed(rig, sound, rig.store(wsBufSize=20), minWSLen=0)
    features = [rig.unit("WavesetGetFeature", wsData=store, feature=name, idx=last)[0] for name in ("rms", "peaks", "dur")]
    take = rig.render(host, first, last, *features)
    starts = crossings(sound)
    newest = np.maximum(np.searchsorted(starts, np.arange(rig.frames), "right") - 2, -1)
    assert np.array_equal(take[1], newest)
    assert np.array_equal(take[0], np.where(newest < 0, -1, np.maximum(newest - 19, 0)))
    is_peak = np.r_[False, (sound[1:-1] > sound[:-2]) & (sound[1:-1] > sound[2:]), False]
    wavesets = [slice(a, b) for a, b in zip(starts, starts[1:])]
    assert peak(take[2] - np.array([rms(sound[w]) for w in wavesets] + [0])[newest]) < 1e-6
    assert np.array_equal(take[3], np.array([is_peak[w].sum() for w in wavesets] + [0])[newest])
    assert peak(take[4] * RATE - np.r_[np.diff(starts), 0][newest]) < 1
    assert not take.messages


def test_a_paused_store_plays_exactly_and_in_tune(host):
    rig = Rig(0.6)
    store, (_, last) = analysed(rig, TONE, active=Steps(1, {0.1: 0}))
    trig = impulses(7201)
    group = rig.unit("SynthTriggered", wsData=store, trig=trig, idx=7, groupSize=5)
    repeated = [rig.unit("SynthTriggered", wsData=store, trig=trig, idx=7, rate=rate, repeat=999) for rate in (1, -0.5, 3)]
    take = rig.render(host, last, group[0], *(unit[0] for unit in repeated))
    starts = crossings(TONE)
    assert np.all(span(take[0], 0.1, 0.6) == np.sum(starts < 4800) - 2)
    expected = np.zeros(rig.frames)
    expected[7201:7201 + starts[10] - starts[5]] = TONE[starts[5]:starts[10]]
    assert np.array_equal(take[1], expected)
    for sound, rate in zip(take[2:], (1, 0.5, 3)):
        assert abs(cents(strongest_frequency(span(sound, 0.2, 0.6)), 441.3 * rate)) < 0.01


def test_a_chord_of_bangs_sounds_whole():
    rig = Rig(0.1)
    store, _ = analysed(rig, TONE)
    synth = rig.unit("SynthTriggered", wsData=store)
    for index in (2, 5, 9):
        synth.send(2411 / RATE, f"idx {index}")
        synth.send(2411 / RATE, "bang")
    starts = crossings(TONE)
    expected = np.zeros(rig.frames)
    for index in (2, 5, 9):
        expected[2411:2411 + starts[index + 1] - starts[index]] += TONE[starts[index]:starts[index + 1]]
    assert peak(rig.render("pd", synth[0])[0] - expected) < 1e-6


def test_the_store_may_go_and_return(host):
    rig = Rig(0.5)
    store, (_, last) = analysed(rig, TONE)
    synth = rig.unit("SynthTriggered", wsData=store, trig=impulses(2400, 16800), idx=last, repeat=1e6)
    store.free(0.2)
    store.create(0.3)
    take = rig.render(host, last, synth[0])
    assert len(take.messages) == 2
    assert np.all(span(take[0], 0.21, 0.3) == -1) and peak(span(take[1], 0.21, 0.35)) == 0
    assert peak(span(take[1], 0.1, 0.2)) > 0.99 and peak(span(take[1], 0.4, 0.5)) > 0.99
    assert largest_step(take[1]) < 1.01 * largest_step(TONE)


def test_a_buffer_of_zeros_serves_and_other_audio_is_refused(server):
    rig = Rig(0.2)
    _, (first, last) = analysed(rig, TONE, rig.buffer(np.zeros(5000)), minWSLen=0)
    recording = rig.buffer(np.r_[np.zeros(500), noise(0.1, 1)])
    _, refused = analysed(rig, TONE, recording)
    _, stereo = analysed(rig, TONE, rig.buffer(np.zeros((5000, 2))))
    player = rig.unit("LoopBufferScratch", numChannels=1, bufnum=recording)
    take = rig.render(server, first, last, refused[1], stereo[1], player[0])
    assert take[1][-1] == len(crossings(span(TONE, 0, 0.2))) - 2 and 25 < take[1][-1] - take[0][-1] < 50
    assert np.all(take[2:4] == -1)
    assert np.array_equal(take[4][:5300], recording.samples)
    assert ["holds other audio" in take.messages[0], "has 2 channels" in take.messages[1]] == [True, True]
    assert len(take.messages) == 2


@pytest.mark.parametrize("levels, stored, heard", [([1], 2, [1, 1]), ([1, 0.5], 1, [0.75])])
def test_a_source_is_mixed_to_the_channels_of_the_store_and_that_is_told_once(host, levels, stored, heard):
    rig = Rig(0.1)
    store, (_, last) = analysed(rig, [TONE * level for level in levels], rig.store(numChannels=stored))
    synth = rig.unit("SynthTriggered", wsData=store, trig=impulses(960), idx=0, repeat=100, numChannels=stored)
    take = rig.render(host, last, *(synth[channel] for channel in range(stored)))
    assert take[0][-1] == len(crossings(span(TONE, 0, 0.1))) - 2
    assert [peak(sound) for sound in take[1:]] == pytest.approx([peak(TONE) * level for level in heard], rel=0.01)
    assert len(take.messages) == 1
    assert f"channel count of {stored}, but the input has {len(levels)}; it is mixed" in take.messages[0]


@pytest.mark.parametrize("player, start", [("SynthTriggered", {"trig": impulses(960)}), ("WavesetSynthContinuous", {})])
def test_one_output_plays_the_mean_of_a_stereo_store_and_that_is_told_once(host, player, start):
    rig = Rig(0.1)
    store, _ = analysed(rig, [TONE, TONE * 0.5], rig.store(numChannels=2))
    mono, stereo = (rig.unit(player, wsData=store, idx=0, repeat=100, numChannels=count, **start) for count in (1, 2))
    take = rig.render(host, mono[0], stereo[0], stereo[1])
    assert peak(take[0]) == pytest.approx(0.75 * peak(TONE), rel=0.01)
    assert peak(take[0] - (take[1] + take[2]) / 2) < 1e-6
    assert len(take.messages) == 1 and "has 2 channels, but this player was made for 1; they are mixed" in take.messages[0]


def test_a_wrong_channel_count_is_told_once(host):
    rig = Rig(0.1)
    store, _ = analysed(rig, [TONE] * 3, rig.store(numChannels=3))
    take = rig.render(host, rig.unit("SynthTriggered", wsData=store, trig=impulses(960), idx=0, numChannels=2)[0])
    assert peak(take[0]) == 0
    assert len(take.messages) == 1 and "has 3 channels, but this player was made for 2" in take.messages[0]


@pytest.mark.parametrize("rest", [np.zeros(RATE), np.full(RATE, -0.2), 0.2 + noise(1, 1) * 0.0005, noise(1, 1) * 0.0005],
                         ids=["zeros", "held", "offset", "hiss"])
def test_the_gate_of_the_examples_keeps_a_store_through_silence(host, rest):
    rig = Rig(1.2)
    sound = np.r_[span(TONE, 0, 0.2), rest]
    _, kept = analysed(rig, sound, rig.store(audioBufSize=24000, wsBufSize=200), noiseGate=0.001)
    _, lost = analysed(rig, sound, rig.store(audioBufSize=24000, wsBufSize=200))
    take = rig.render(host, *kept, lost[0])
    assert take[0][-1] == 0 and take[1][-1] == pytest.approx(len(crossings(span(TONE, 0, 0.2))) - 2, abs=1)
    assert take[2][-1] != 0


def test_the_control_rate_reader_follows_block_by_block(server):
    rig = Rig(0.1)
    store, _ = analysed(rig, TONE)
    take = rig.render(server, rig.unit("WavesetGetFeature", "kr", wsData=store, feature="dur", idx=0)[0])
    assert take[0][0] == 0 and span(take[0], 0.01, 0.1) == pytest.approx(1 / 441.3, rel=1e-5)


@pytest.mark.parametrize("code, cause", [
    ("WavesetData(-5)", "audioBufSize must be a number from 64"),
    ("WavesetData(1000, 100, 2)", "server must be a Server"),
    ("WavesetData.unallocated.free.asUGenInput", "has been freed"),
    ("SynthDef(\\x, { WavesetGetFeature.kr(0, \\size, 0) })", "no choice 'size'; use one of dur, rms"),
])
def test_mistakes_in_the_language_name_their_cause(code, cause):
    assert cause in language().evaluate(f"try {{ {code} }} {{ |error| error.errorString.postln }}")


def test_the_newest_index_at_half_speed_is_an_octave_down(host):
    rig = Rig(0.5)
    store, (_, last) = analysed(rig, TONE)
    sound = rig.render(host, rig.unit("WavesetSynthContinuous", wsData=store, idx=last, rate=0.5)[0])[0]
    start = crossings(TONE)[1]
    assert peak(sound[:start]) == 0
    assert peak(sound[start:] - sine(1, 441.3 / 2, phase=np.arcsin(sound[start]))[:rig.frames - start]) < 1e-3


def test_stereo_voices_keep_the_image_and_the_gate_ends_them(host):
    rig = Rig(0.3)
    store, (_, last) = analysed(rig, [TONE, -0.5 * TONE], rig.store(numChannels=2))
    arguments = dict(wsData=store, idx=last, rate=3, repeat=1e6, numChannels=2, bandLimited=1, gate=Steps(1, {0.2: 0}))
    players = rig.unit("SynthTriggered", trig=impulses(1000), **arguments), rig.unit("WavesetSynthContinuous", **arguments)
    take = rig.render(host, *(player[channel] for player in players for channel in (0, 1)))
    for left, right in (take[:2], take[2:]):
        assert peak(left + 2 * right) < 1e-6
        assert abs(cents(strongest_frequency(span(left, 0.05, 0.2)), 3 * 441.3)) < 0.1
        assert peak(span(left, 0.21, 0.211)) == pytest.approx(0.5, abs=0.05) and peak(span(left, 0.22, 0.3)) == 0


def test_of_two_writers_the_newer_active_one_records(host):
    rig = Rig(0.3)
    store, older = analysed(rig, TONE)
    _, newer = analysed(rig, sine(1, 1000), store, active=Steps(0, {0.1: 1, 0.2: 0}))
    pitch = rig.unit("WavesetGetFeature", wsData=store, feature="pitch", idx=newer[1])
    take = rig.render(host, pitch[0], older[1], newer[1])
    for start, hertz in [(0, 441.3), (0.1, 1000), (0.2, 441.3)]:
        assert span(take[0], start + 0.01, start + 0.1) == pytest.approx(hertz, rel=1e-4)
    assert np.all(np.diff(take[2]) >= 0) and peak(take[1] - take[2]) <= 2


def test_every_way_of_the_playable_patch_sounds_and_its_feedback_stays_bounded():
    extremes = [(6, "own-density 100; own-groupsize 40; own-repeat 10; own-rate 0.125"), (8, "own-feed 0; own-rate 2")]
    take = listen("wavesets.pd", 12, [(way, f"own-way {way}") for way in range(1, 6)] + extremes)
    assert not take.messages
    assert all(rms(span(take[0], second + 0.3, second + 1)) > 0.01 for second in range(12))
    assert peak(take[0]) <= 1 and peak(span(take[0], 5.1, 12)) <= 0.5 + 1e-6  # the slider rounds its 0.5
