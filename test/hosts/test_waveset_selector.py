import numpy as np

from rig import Rig, Steps
from rig.measure import RATE, noise, sine
from tools import puredata
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE

SOUND = (noise(0.4, 1) * (0.5 + sine(0.4, 7, 0.45))).astype(np.float32).astype(float)


def features(sound, size):
    """For each index, the rms, peaks and peak of its group, from the samples."""
    starts = np.flatnonzero((sound[1:] > 0) & (sound[:-1] <= 0)) + 1
    is_peak = np.r_[False, (sound[1:-1] > sound[:-2]) & (sound[1:-1] > sound[2:]), False]
    count = len(starts) - 1
    groups = [slice(starts[i], starts[i + size]) for i in np.clip(np.arange(count) - size // 2, 0, count - size)]
    return np.array([(np.sqrt(np.mean(sound[g] ** 2)), is_peak[g].sum(), np.abs(sound[g]).max()) for g in groups]).T


def scan(sound, rms=-1, peaks=-1, peak=-1, groupSize=1, lookBackLimit=0, rmsWeight=1):
    levels, counts, crests = features(sound, groupSize)
    scores = np.zeros(len(levels))
    if rms >= 0:
        scores += rmsWeight * (20 * np.log10(levels / rms) / 6) ** 2
    if peaks >= 0:
        scores += np.log2((1 + counts) / (1 + peaks)) ** 2
    if peak >= 0:
        scores += (20 * np.log10(crests / peak) / 6) ** 2
    return len(scores) - 1 - np.argmin(scores[-lookBackLimit:][::-1])


def test_it_answers_as_a_scan_of_the_samples_does(host):
    rig = Rig(0.4)
    store = rig.store()
    _, last = rig.unit("WavesetAnalysis", wsData=store, in_=SOUND, minWSLen=0, active=Steps(1, {0.32: 0}))
    cases = [dict(rms=0.2), dict(peaks=3), dict(rms=0.05, peaks=4, peak=0.3), dict(rms=0.3, peak=0.9, rmsWeight=20),
             dict(rms=0.1, peak=0.2, lookBackLimit=100), dict(rms=0.3, peaks=9, groupSize=5),
             dict(peak=0.01, rms=0.01, groupSize=40, lookBackLimit=900)]
    units = [rig.unit("WavesetSelector", wsData=store, **case) for case in cases]
    take = rig.render(host, last, rig.unit("WavesetSelector", wsData=store)[0], *(unit[0] for unit in units))
    assert np.array_equal(take[1], take[0])
    assert np.all(take[2:, 0] == -1) and np.all(take[2:] <= take[0])
    assert list(take[2:, -1]) == [scan(SOUND[:round(0.32 * RATE)], **case) for case in cases]
    assert not take.messages


def test_one_store_drives_the_selector_of_another(host):
    rig = Rig(0.4)
    pitches = np.geomspace(100, 1600, 2 * rig.frames // 3)
    sweep = np.sin(2 * np.pi * np.cumsum(np.r_[pitches, np.zeros(rig.frames // 3)]) / RATE)
    corpus, voice = rig.store(), rig.store()
    rig.unit("WavesetAnalysis", wsData=corpus, in_=sweep)
    _, newest = rig.unit("WavesetAnalysis", wsData=voice, in_=np.r_[sine(0.3, 1000), sine(0.1, 500)])
    [target] = rig.unit("WavesetGetFeature", wsData=voice, feature="dur", idx=newest)
    [index] = rig.unit("WavesetSelector", wsData=corpus, dur=target)
    [found] = rig.unit("WavesetGetFeature", wsData=corpus, feature="pitch", idx=index)
    pitch = rig.render(host, found)[0]
    assert abs(pitch[round(0.29 * RATE)] - 1000) < 6 and abs(pitch[-1] - 500) < 6


def test_control_rate_gives_what_audio_rate_has_at_the_start_of_a_block(server):
    rig = Rig(0.2)
    store = rig.store(wsBufSize=1200)
    rig.unit("WavesetAnalysis", wsData=store, in_=SOUND, minWSLen=0)
    targets = Steps(0.1, {0.05: 0.3, 0.1: -1, 0.15: 0.02})
    take = rig.render(server, *(rig.unit("WavesetSelector", rate, wsData=store, rms=targets)[0] for rate in ("ar", "kr")))
    assert np.array_equal(take[0][::64], take[1][::64]) and len(set(take[0])) > 10


def test_without_the_tilde_each_message_gets_its_own_answer(tmp_path):
    patch = Canvas()
    for text in (DECLARE, "waveset_data w"):
        patch.obj(0, 0, text)
    tone = patch.obj(0, 0, "osc~ 200")
    patch.chain(tone, patch.obj(0, 0, "waveset_analysis~ w"))
    load, selector = patch.obj(0, 0, "loadbang"), patch.obj(0, 0, "waveset_selector w")
    patch.chain(selector, patch.obj(0, 0, "waveset_get_feature w pitch"), patch.obj(0, 0, "print found"))
    patch.chain(load, patch.msg(0, 0, "; pd dsp 1"))
    patch.chain(load, patch.obj(0, 0, "delay 100"), patch.msg(0, 0, "500"), tone)
    patch.chain(load, patch.obj(0, 0, "delay 200"), patch.msg(0, 0, "0.005, 0.002, dur -1, pitch 190, bang; pd quit"), selector)
    (tmp_path / "ask.pd").write_text(str(patch))
    lines = puredata.run_patch(tmp_path / "ask.pd", RATE).log.splitlines()
    assert [round(float(line.split()[1])) for line in lines if line.startswith("found:")] == [200, 500, 200]
