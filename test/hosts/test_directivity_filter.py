"""DirectivityFilter and its patterns, against the Audio EQ Cookbook, the formulas and the files' own numbers."""

import numpy as np
import pytest
from scipy.signal import butter, lfilter, sosfilt
from scipy.special import j1

from rig.graph import HOSTS, Rig
from rig.measure import RATE, decibels, largest_step, peak, sine
from rig.parts import Store
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE
from tools.paths import PROGRAM, ROOT
from tools.process import run
from tools.puredata import run_patch
from tools.supercollider import quote

CENTRES = 1000 * 10 ** (np.arange(-17, 14) / 10)
SAXOPHONE = ROOT.parent / "shared/data/directivity/saxophone_eq.csv"
FIRST = [(600, 12, 3), (1600, 20, -5), (5000, 15, -12), (9000, 6, -10)]
SEVENTH = [(560, 10, 2), (1600, 24, -8), (4000, 16, -12), (9000, 18, -6)]
THIRD = [(560, 24, 0), (1600, 24, 0), (4000, 24, 0), (9000, 24, 0)]
TENTH = [(560, 16, 3), (1600, 24, -10), (4000, 16, -14), (9000, 10, -11)]


def cookbook(signal, peaks, rate=RATE):
    for centre, semitones, gain in peaks:
        a, w = 10 ** (gain / 40), 2 * np.pi * centre / rate
        alpha = np.sin(w) * np.sinh(np.log(2) / 24 * semitones * w / np.sin(w))
        signal = lfilter([1 + alpha * a, -2 * np.cos(w), 1 - alpha * a],
                         [1 + alpha / a, -2 * np.cos(w), 1 - alpha / a], signal)
    return signal


def click(rig, at=0.1):
    signal = np.zeros(rig.frames, np.float32)
    signal[round(at * rig.rate)] = 1
    return signal


def band_file(path, directions, gains):
    rows = [["azimuth", "elevation", *CENTRES.round(1)], *np.c_[directions, gains].round(4)]
    path.write_text("\n".join(",".join(map(str, row)) for row in rows))
    return path


def tone_and_band_levels(response, rate):
    power = np.abs(np.fft.rfft(response, 1 << 19)) ** 2
    at = lambda hertz: np.interp(hertz, np.fft.rfftfreq(1 << 19, 1 / rate), power)
    return 10 * np.log10([at(CENTRES), at(np.outer(CENTRES, 10 ** np.linspace(-0.049, 0.049, 50))).mean(1)])


def pattern(rig, *loads):
    """Each load is (seconds, a path or the words of a built-in pattern)."""
    rig.storages.append(Store(len(rig.storages), {"name": "DirectivityPattern", "pdName": "directivity_pattern",
                                                  "params": []}, {}, False))
    store = rig.storages[-1]
    for seconds, source in loads:
        if isinstance(source, str):
            name, *value = source.split()
            command = f"DirectivityPatternBuild', -1, '{name}', 1.4" + "".join(f", {v}" for v in value)
        else:
            command = f"DirectivityPatternRead', -1, {quote(source)}"
        rig.timed_commands.append((seconds, f"[\\b_gen, {store.number}, '{command}]"))
    return store


@pytest.mark.parametrize("host", HOSTS)
def test_the_saxophone_follows_the_cookbook(host):
    rig = Rig(0.2, rate=44100)
    places = [(0, 90, 1), (36, -26.565, 2.8), (0, 26.565, 1), (0, 0, 1)]
    take = rig.render(host, *(rig.unit("DirectivityFilter", in_=click(rig), azimuth=a, elevation=e, distance=d)[0]
                              for a, e, d in places))
    rows = np.array([THIRD, SEVENTH, TENTH], float)
    rows[..., 0] = np.log2(rows[..., 0])
    between = np.tensordot([0.5296, 0.2352, 0.2352], rows, 1)
    between[:, 0] = 2 ** between[:, 0]
    for heard, peaks, level in zip(take.signals, (FIRST, SEVENTH, THIRD, between), (1, 0.5, 1, 1)):
        assert peak(heard - level * cookbook(click(rig), peaks, 44100)) < 2e-4


@pytest.mark.parametrize("host", ["scsynth", "pd"])
def test_a_tracker_makes_no_zipper_noise_and_wild_movement_is_stable(host):
    rig = Rig(2)
    steps = np.floor(np.arange(rig.frames) / RATE * 25) / 25
    wild = np.random.default_rng(1).uniform(-180, 180, (2, rig.frames))
    paths = [((100 + 180 * steps + 180) % 360 - 180, 10), (np.where(steps < 1, 0, 180), 90 - 90 * abs(steps - 1)), wild]
    tone = sine(2, 1600, 0.5)
    take = rig.render(host, *(rig.unit("DirectivityFilter", in_=tone, azimuth=a, elevation=e)[0] for a, e in paths))
    for heard in take.signals[:2]:
        power = np.abs(np.fft.rfft(heard * np.blackman(len(heard)))) ** 2
        is_far = abs(np.fft.rfftfreq(len(heard), 1 / RATE) - 1600) > 100
        assert 10 * np.log10(power[is_far].sum() / power.sum()) < -65
    assert 0.05 < peak(take[2]) < 0.55


@pytest.mark.parametrize("rate", [44100, 48000, 96000])
def test_rough_spectra_are_met_in_every_band(tmp_path, rate):
    random = np.random.default_rng(rate)
    directions = [(0, 0), (90, 0), (180, 10), (-90, 0), (20, 80), (45, -30)]
    gains = [random.uniform(-depth, 0, 31) for depth in (12, 30, 30, 45)]
    gains += [-30.0 * (random.random(31) < 0.3), -1.2 * np.arange(31)]
    rig = Rig(3, rate=rate)
    store, sound = pattern(rig, (0, band_file(tmp_path / "p.csv", directions, gains))), click(rig)
    take = rig.render("scsynth", *(rig.unit("DirectivityFilter", in_=sound, azimuth=a, elevation=e, pattern=store)[0]
                                   for a, e in directions))
    for heard, wanted in zip(take.signals, gains):
        counts = (CENTRES > 99) & (CENTRES < 16001)
        counts &= wanted >= wanted[counts].max() - 30
        assert peak((tone_and_band_levels(heard, rate) - wanted)[:, counts]) < 1


@pytest.mark.parametrize("elevations", [range(-90, 91, 5), range(0, 91, 10), [0]], ids=["sphere", "half", "ring"])
def test_grids_are_smooth_and_nowhere_silent(tmp_path, elevations):
    level = lambda a, e: 10 * np.cos(np.radians(e)) * np.cos(np.radians(a - 30)) - 10
    grid = np.array([(a, e) for e in elevations for a in range(0, 360, 5)])
    rig = Rig(8)
    store = pattern(rig, (0, band_file(tmp_path / "p.csv", grid, np.outer(level(*grid.T), np.ones(31)))))
    time = np.arange(rig.frames) / RATE
    azimuth, elevation = time * 135, time * 22.5 - 90
    heard = rig.render("scsynth", rig.unit("DirectivityFilter", in_=np.ones(rig.frames), azimuth=azimuth,
                                           elevation=elevation, pattern=store)[0])[0]
    assert 0.099 < heard.min() and heard.max() < 1.001 and largest_step(heard) < 3e-4
    is_measured = (elevation >= min(elevations) - 1) & (elevation <= max(elevations) + 1) & (time > 0.1)
    assert peak((20 * np.log10(heard) - level(azimuth - 135 * 0.0215, elevation - 0.5))[is_measured]) < 0.2


@pytest.mark.parametrize("host", ["scsynth", "supernova"])
def test_the_formulas(host):
    rig = Rig(0.5)
    shapes = {"omni": 0, "cardioid": 0.5, "figure8": 1, "firstorder 0.8": 0.8}
    sound = click(rig)
    take = rig.render(host, *(rig.unit("DirectivityFilter", in_=sound, azimuth=a, pattern=pattern(rig, (0, name)))[0]
                              for name, a in [*((name, 130) for name in shapes), ("piston 0.3", 25)]))
    for heard, shape in zip(take.signals, shapes.values()):
        assert peak(heard - sound * (1 - shape + shape * np.cos(np.radians(130)))) < 1e-5
    x = np.pi * 0.3 * CENTRES[7:21] / 343 * np.sin(np.radians(25))
    assert peak(tone_and_band_levels(take[4], RATE)[:, 7:21] - 20 * np.log10(2 * j1(x) / x)) < 0.5


def test_patterns_change_without_a_click_and_a_broken_one_changes_nothing(tmp_path):
    (tmp_path / "bad.csv").write_text("azimuth,elevation,1000\n0,0,0\n\n90,0,loud\n")
    rig = Rig(1.5)
    store = pattern(rig, (0, "saxophone"), (0.3, "piston"), (0.6, "omni"), (0.61, "figure8"), (1, tmp_path / "bad.csv"))
    tone = sine(1.5, 300, 0.5)
    take = rig.render("scsynth", rig.unit("DirectivityFilter", in_=tone, azimuth=180, pattern=store)[0])
    assert decibels(peak(sosfilt(butter(6, 3000, "high", fs=RATE, output="sos"), take[0])[4800:])) < -80
    assert peak((take[0] + tone)[40000:]) < 1e-5
    assert take.log.count("line 4: the gain at 1000 'loud' is not a number") == 1


@pytest.mark.skipif(not SAXOPHONE.exists(), reason="the saxophone's table is absent")
def test_the_saxophones_table_loads_however_it_was_saved(tmp_path):
    text = "Tenor sax\n\nRadius;2,8\n" + SAXOPHONE.read_text().upper().replace(",", ";").replace(";-5\n", ";-5,0\n")
    (tmp_path / "sheet.csv").write_text(text, "utf-8-sig", newline="\r\n")
    rig = Rig(0.2)
    stores = [None, pattern(rig, (0, SAXOPHONE)), pattern(rig, (0, tmp_path / "sheet.csv"))]
    take = rig.render("scsynth", *(rig.unit("DirectivityFilter", in_=click(rig), azimuth=100, elevation=40, distance=2.8,
                                            pattern=store or -1)[0] for store in stores))
    assert peak(take[0]) > 0.1 and peak(take[0] - take[1]) < 1e-6 and peak(2 * take[0] - take[2]) < 1e-6


def test_pd_loads_with_one_message_and_keeps_the_old_pattern(tmp_path):
    band_file(tmp_path / "p.csv", [(0, 0), (180, 0)], [np.zeros(31), np.full(31, -20)])
    (tmp_path / "bad.csv").write_text("wellenwerk_directivity_pattern,2\nazimuth,elevation,1000\n0,0,0\n")
    patch = Canvas()
    patch.obj(0, 0, DECLARE)
    store = patch.obj(0, 0, "directivity_pattern p")
    patch.chain(patch.obj(0, 0, "loadbang"), patch.msg(0, 0, "cardioid, read p.csv, read bad.csv; pd dsp 1"), store)
    heard = patch.chain(patch.obj(0, 0, "sig~ 1"), patch.obj(0, 0, "directivity_filter~ p -azimuth 180"),
                        patch.obj(0, 0, "snapshot~"))
    order = patch.chain(store, patch.obj(0, 0, "route failed"), patch.obj(0, 0, "b"), patch.obj(0, 0, "delay 300"),
                        patch.obj(0, 0, "t b b"))
    patch.connect((order, 1), heard)
    patch.connect(order, patch.msg(0, 0, "; pd quit"))
    patch.connect(heard, patch.obj(0, 0, "print level"))
    (tmp_path / "test.pd").write_text(str(patch))
    log = run_patch(tmp_path / "test.pd").log
    assert float(log.split("level:")[1].split()[0]) == pytest.approx(0.1, abs=1e-3)
    assert log.count("line 1: it has format version 2") == 1


@pytest.mark.parametrize("name", ["ITA_Dodecahedron", pytest.param("QSC_K8_5deg", marks=pytest.mark.slow)])
def test_an_imported_pattern_is_heard_within_1_db(name, outside_data, tmp_path):
    run([PROGRAM, "directivity", "import", outside_data / "directivity" / f"{name}.sofa", tmp_path / "pattern.csv"])
    rows = np.random.default_rng(1).permutation(np.loadtxt(tmp_path / "pattern.csv", delimiter=",", skiprows=3))[:12]
    rig = Rig(0.5)
    store = pattern(rig, (0, tmp_path / "pattern.csv"))
    take = rig.render("scsynth", *(rig.unit("DirectivityFilter", in_=click(rig), azimuth=row[0], elevation=row[1],
                                            distance=0, pattern=store)[0] for row in rows))
    for heard, gains in zip(take.signals, rows[:, 2:]):
        counted = (CENTRES > 99) & (CENTRES < 16001) & (gains > gains.max() - 30)
        assert peak((tone_and_band_levels(heard, RATE) - gains)[:, counted]) < 1
