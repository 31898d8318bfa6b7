"""The voices on a shared basin. Probes give the heights, and NumPy says what must be made of them."""

import re

import numpy as np
import pytest
from scipy.signal import cheby2, hilbert, sosfilt

from rig import Rig, Steps
from rig.measure import RATE, decibels, impulses, largest_step, noise, peak, rms, sine, span, spectrum
from tools import puredata
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE

SIDE = 32


def pond(rig, **settings):
    basin = rig.store("WaterMesh")
    return basin, rig.unit("WaterMeshRun", basin=basin, **settings)


def frozen_pond(rig):
    """One stone's waves, which stand still from 0.1 s on."""
    return pond(rig, trig=impulses(0), x=0.32, y=0.45, speed=Steps(1, {0.1: 0}))[0]


def place(mass):
    return (mass + 0.5) / SIDE


def probes(rig, basin, columns, row):
    return [rig.unit("MeshProbe", basin=basin, x=place(column), y=place(row))[0] for column in columns]


def partials(heights, freq, ratio=1):
    smoothed = sosfilt(cheby2(5, 80, 950, fs=RATE, output="sos"), 0.2 * heights)
    frequencies = freq * (1 + ratio * np.arange(len(heights))[:, None])
    return np.sum(smoothed * np.sin(2 * np.pi * frequencies * np.arange(heights.shape[1]) / RATE), axis=0)


def amplitudes_at(sound, frequencies):
    """Complex, for frequencies that fit the sound a whole number of times."""
    return np.fft.rfft(sound)[np.round(np.asarray(frequencies) * len(sound) / RATE).astype(int)] * 2 / len(sound)


def test_a_probe_interpolates_between_masses_and_steps(host):
    rig = Rig(0.4)
    basin, runner = pond(rig, trig=impulses(100), pickX=place(17), pickY=place(15))
    between = rig.unit("MeshProbe", basin=basin, x=place(17.25), y=place(15.5))
    jumping = rig.unit("MeshProbe", basin=basin, x=Steps(0.5, {0.05: 0.9}))
    take = rig.render(host, *probes(rig, basin, [17, 18], 15), *probes(rig, basin, [17, 18], 16), between[0],
                      runner[0], jumping[0])
    assert peak(take[0]) > 0.1
    assert peak(take[0] - take[5]) < 1e-6
    assert peak(take[4] - np.array([3, 1, 3, 1]) / 8 @ take.signals[:4]) < 1e-5
    assert peak(np.diff(take[0], 2)) < 1e-5
    assert largest_step(take[6]) < 0.02
    assert not take.messages


def test_a_probe_at_control_rate_gives_each_block_s_first_height(server):
    rig = Rig(0.2)
    basin, _ = pond(rig, trig=impulses(100))
    take = rig.render(server, rig.unit("MeshProbe", basin=basin)[0], rig.unit("MeshProbe", "kr", basin=basin)[0])
    assert peak(take[0]) > 0.1
    assert min(peak(take[0][:-64:64] - take[1][late::64][:149]) for late in (0, 64)) < 1e-6


def test_voices_share_a_basin_with_as_many_partials_as_they_ask_for(host):
    rig = Rig(0.5)
    basin, _ = pond(rig)

    def voice(column, **settings):
        return rig.unit("MeshFM", basin=basin, x=place(column), y=place(12), **settings)[0]

    voices = [voice(10, trig=impulses(1001)), voice(20, trig=impulses(0), force=0, freq=300, partials=12),
              voice(30, trig=impulses(0), force=0, ratio=0.5, partials=3),
              voice(14, trig=impulses(0), force=0, partials=32), voice(10, trig=np.zeros(1))]
    take = rig.render(host, *voices, *probes(rig, basin, range(SIDE), 12))
    z = take.signals[5:]
    expected = [partials(z[10:15], 220), partials(z[20:32], 300), partials(z[30:27:-1], 220, 0.5),
                partials(z[[*range(14, 32), *range(30, 16, -1)]], 220)]
    for number, (sound, wanted) in enumerate(zip(take.signals, expected)):
        assert peak(sound) > 0.005
        assert peak(sound - wanted) < 1e-4, number
    assert 0.1 < peak(take[0]) < 1
    assert peak(take[4]) == 0


def test_the_ratio_follows_the_first_two_heights_within_bounds(host):
    rig = Rig(1)
    basin = frozen_pond(rig)
    columns = range(4, 22)
    voices = [rig.unit("MeshFM", basin=basin, trig=impulses(0), force=0, x=place(column), y=place(14), freq=1000,
                       ratio=0.2, partials=2, follow=1)[0] for column in columns]
    take = rig.render(host, *voices, *probes(rig, basin, range(4, 23), 14))
    z = take.signals[len(voices):, -1]
    for sound, z0, z1 in zip(take.signals, z, z[1:]):
        second = span(sound - partials(np.full((1, rig.frames), z0), 1000), 0.4, 1)
        turns = np.unwrap(np.angle(hilbert(second)))[4800:-4800] / (2 * np.pi)
        assert (turns[-1] - turns[0]) / 0.4 == pytest.approx(1000 + 200 * z0 / z1 / (1 + (z0 / z1) ** 2 / 64), abs=1)
    assert np.ptp(z[:-1] / z[1:]) > 2


def test_a_downpour_stays_within_two(host):
    rig = Rig(0.5)
    basin, _ = pond(rig, rain=2000, rainForce=100, damping=0)
    voices = [rig.unit("MeshFM", basin=basin, trig=impulses(0), **case)[0]
              for case in [{}, {"partials": 32, "ratio": 0}, {"partials": 32, "follow": 1}]]
    take = rig.render(host, *voices, rig.unit("MeshScan", basin=basin)[0],
                      rig.unit("MeshFilter", basin=basin, in_=sine(0.5, 1000, 0.5))[0])
    for sound in take.signals:
        assert 0.5 < peak(sound) <= 2


@pytest.mark.parametrize("basin_settings, settings, end", [
    (None, {"decay": 0.3}, 0.53),  # 100 dB, and the smoother's tail
    (None, {"force": 0}, 0.03),
    (None, {"decay": 100, "maxDur": 0.4}, 0.43),
    ({"rain": 50}, {"maxDur": 0.4}, 0.43),
    ({"damping": 0.25}, {}, None)])
def test_a_voice_frees_itself_when_its_waves_have_ended(basin_settings, settings, end):
    rig = Rig(1.5)
    shared = {} if basin_settings is None else {"basin": pond(rig, **basin_settings)[0]}
    voice = rig.unit("MeshFM", trig=impulses(4800), doneAction=2, **shared, **settings)
    steady = rig.unit("MeshFM", trig=impulses(0), speed=0, decay=1e6)
    sound, witness = rig.render("scsynth", voice[0], steady[0]).signals
    freed = np.flatnonzero(witness)[-1] / RATE
    assert freed - 0.1 == pytest.approx(end, abs=0.003) if end else 0.3 < freed < 1.4
    assert peak(span(sound, freed - 0.02, freed)) < 1e-4


def test_a_voice_frees_itself_when_its_basin_goes():
    rig = Rig(0.5)
    basin = pond(rig)[0]
    basin.free(0.2)
    voice = rig.unit("MeshFM", trig=impulses(4800), doneAction=2, basin=basin)
    steady = rig.unit("MeshFM", trig=impulses(0), speed=0, decay=1e6)
    witness = rig.render("scsynth", voice[0], steady[0])[1]
    assert np.flatnonzero(witness)[-1] / RATE == pytest.approx(0.203, abs=0.002)


def test_pd_bangs_once_after_each_stone(tmp_path):
    patch = Canvas()
    patch.obj(0, 0, DECLARE)
    patch.obj(0, 0, "water_mesh~ pond")
    voice, start = patch.obj(0, 0, "mesh_fm~ pond -maxdur 0.2"), patch.obj(0, 0, "loadbang")
    timer = patch.obj(0, 0, "timer")
    patch.connect((voice, 1), (timer, 1))
    patch.chain(start, timer, patch.obj(0, 0, "print ended"))
    patch.chain(start, patch.msg(0, 0, "; pd dsp 1"))
    for time in (100, 500):
        patch.chain(start, patch.obj(0, 0, f"delay {time}"), voice)
    patch.chain(start, patch.obj(0, 0, "delay 1500"), patch.obj(0, 0, "mesh_probe pond"), patch.obj(0, 0, "print z"))
    patch.chain(start, patch.obj(0, 0, "delay 1600"), patch.msg(0, 0, "; pd quit"))
    (tmp_path / "ends.pd").write_text(str(patch))
    log = puredata.run_patch(tmp_path / "ends.pd").log
    assert [float(time) for time in re.findall(r"ended: (\S+)", log)] == pytest.approx([330, 730], abs=3)
    assert 0 < abs(float(re.findall(r"z: (\S+)", log)[0])) < 1


def test_a_scan_has_the_harmonics_of_its_path_and_nothing_else(host):
    rig = Rig(1.5)
    basin = frozen_pond(rig)
    ends = {"x1": place(4), "x2": place(20), "y1": place(14), "y2": place(14)}
    scans = [rig.unit("MeshScan", basin=basin, freq=freq, path=path, **ends)[0]
             for freq, path in [(110, "line"), (3502, "line"), (110, "circle"), (0, "line")]]
    turn = 2 * np.pi * np.arange(128) / 128
    masses = 12 - 8 * np.cos(turn), 14 - 8 * np.sin(turn)
    # One probe visits the circle's points in turn.
    visitor = rig.unit("MeshProbe", basin=basin, **{
        axis: np.r_[np.zeros(4800), np.repeat(place(along), 520)] for axis, along in zip("xy", masses)})
    take = rig.render(host, *scans, visitor[0], *probes(rig, basin, range(4, 21), 14))
    line = np.interp(16 - np.abs(np.arange(128) / 4 - 16), np.arange(17), take.signals[5:, -1])
    circle = take[4][4800 + 519::520][:128]
    for sound, freq, cycle in zip(take.signals, [110, 3502, 110], [line, line, circle]):
        sound = span(sound, 1, 1.5)
        numbers = np.arange(1, min(63, int(0.455 * RATE / freq)) + 1)
        assert abs(amplitudes_at(sound, freq * numbers)) == pytest.approx(
            abs(np.fft.rfft(cycle)[numbers]) / 128, abs=1e-4)
        assert rms(sound) > 0.005
        levels = abs(np.fft.rfft(sound))
        assert decibels(levels[np.arange(len(levels)) % (freq // 2) > 0].max() / levels.max()) < -90
        assert abs(sound.mean()) < 1e-6
    assert peak(span(take[3], 1.2, 1.5)) < 1e-6


def test_a_minute_of_rain_leaves_a_scan_without_dc_or_pulsing():
    rig = Rig(60, 16000)
    basin, _ = pond(rig, rain=3)
    sound = rig.render("scsynth", rig.unit("MeshScan", basin=basin, freq=1000)[0])[0]
    assert rms(sound) > 0.003
    assert peak(sound.reshape(60, -1).mean(axis=1)) < 1e-5
    frequencies, levels = spectrum(sound, 16000)
    for rate in (120, 240, 16000 / 42):  # the basin's steps, and the scan's readings
        assert decibels(levels[abs(abs(frequencies - 1000) - rate) < 5].max() / levels.max()) < -60


def test_the_filter_s_gains_are_the_heights_on_a_saw_and_on_noise(host):
    rig = Rig(1)
    basin = frozen_pond(rig)
    harmonics = 500 * np.arange(1, 30)
    saw, hiss = sum(sine(1, hertz, 100 / hertz) for hertz in harmonics), noise(1, 3)
    line = {"x1": place(4), "x2": place(20), "y1": place(14), "y2": place(14), "low": 1000, "high": 12000}
    cases = [(saw, {"depth": 2}), (saw, {"depth": -2, "dry": 1}), (hiss, {"depth": 2}), (hiss, {"depth": 0, "dry": 1})]
    filters = [rig.unit("MeshFilter", basin=basin, in_=sound, **line, **case)[0] for sound, case in cases]
    take = rig.render(host, *filters, *probes(rig, basin, range(4, 21), 14))

    def heights(hertz):
        return abs(np.interp(16 * np.log(hertz / 1000) / np.log(12), np.arange(17), take.signals[4:, -1]))

    def limited(gains):
        return np.where(gains > 1, 2 - 1 / gains, gains.clip(0))

    assert heights(harmonics).max() > 0.5
    for sound, gains in zip(take.signals, [2 * heights(harmonics), 1 - 2 * heights(harmonics)]):
        assert abs(amplitudes_at(sound[24000:], harmonics)) * harmonics / 100 == pytest.approx(limited(gains), abs=0.015)
    wanted = np.fft.irfft(np.fft.rfft(hiss) * limited(2 * heights(np.arange(24001.0).clip(1))))
    assert rms(take[2][24000:] - wanted[24000 - 2560:-2560]) < 0.03 * rms(wanted)
    assert peak(take[3][2560:] - hiss[:-2560]) < 1e-5


def test_still_water_is_silent_and_so_is_a_basin_without_a_runner(host):
    rig = Rig(0.3)
    units = [unit for basin in (pond(rig)[0], rig.store("WaterMesh")) for unit in (
        rig.unit("MeshProbe", basin=basin), rig.unit("MeshScan", basin=basin),
        rig.unit("MeshFilter", basin=basin, in_=noise(0.3, 1)),
        rig.unit("MeshFM", basin=basin, trig=impulses(9), force=0))]
    take = rig.render(host, *(unit[0] for unit in units))
    assert peak(take.signals) == 0
    assert not take.messages


def test_each_listener_says_once_that_its_basin_has_no_runner(host):
    rig = Rig(2.5)
    basin = rig.store("WaterMesh")
    units = [rig.unit("MeshProbe", basin=basin), rig.unit("MeshScan", basin=basin),
             rig.unit("MeshFM", basin=basin, trig=impulses(9, 60000)),
             rig.unit("MeshFilter", basin=basin, in_=noise(2.5, 1), dry=1)]
    take = rig.render(host, *(unit[0] for unit in units))
    assert ["no WaterMeshRun" in line for line in take.messages] == [True] * 4
    assert peak(take[3][2560:] - noise(2.5, 1)[:-2560]) < 1e-5


def test_voices_that_free_themselves_say_it_once_between_them():
    rig = Rig(0.2)
    basin = rig.store("WaterMesh")
    take = rig.render("scsynth", *(rig.unit("MeshFM", basin=basin, trig=impulses(9), doneAction=2)[0] for _ in range(3)))
    assert ["no WaterMeshRun" in line for line in take.messages] == [True]
