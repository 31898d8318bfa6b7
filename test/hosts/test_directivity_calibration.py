"""Calibration and `wellenwerk directivity fit`, on noise whose levels and colours are known."""

import re

import numpy as np
import pytest
import soundfile
from scipy import signal

from rig.patterns import CENTRES, GAINS, HERTZ, RATE, SENSITIVITIES, directivity, errors_in, pink, read_pattern
from tools.puredata import errors, run_patch


@pytest.fixture
def save(tmp_path):
    def write(name, sound, rate=RATE):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        soundfile.write(tmp_path / name, sound, rate, "FLOAT")
        return tmp_path / name
    return write


def calibrate(*words):
    return np.array(directivity("calibrate", *words).split(), float)


def test_only_200_to_500_hz_counts(save):
    outside = np.outer([9, -9, 0, 12, 5, -20], (HERTZ < 185) | (HERTZ > 515))
    sound = pink(SENSITIVITIES[:, None] + outside) * signal.get_window(("tukey", 0.5), 2 * RATE)[:, None]
    assert calibrate(save("a.wav", sound)) == pytest.approx(GAINS, rel=0.003)


def test_the_table_has_true_levels(save):
    tones = np.outer(np.sin(2 * np.pi * 333 * np.arange(RATE) / RATE), [1, 0.25])
    rows = np.loadtxt(directivity("calibrate", "--csv", save("a.wav", tones)).splitlines()[1:], delimiter=",")
    assert rows == pytest.approx(np.array([(1, 0.5, -6.02, -3.01), (2, 2, 6.02, -15.05)]), abs=0.02)


def test_takes_may_each_cover_some_microphones(save):
    upper, lower = save("a.wav", pink(SENSITIVITIES[:3])), save("b.wav", pink(SENSITIVITIES[:2:-1], 1))
    assert calibrate(upper, lower, "-m", "1-3", "-m", "6,5,4") == pytest.approx(GAINS, rel=0.01)
    louder = save("c.wav", pink(SENSITIVITIES + [-20, 15, 9, 9, 9, 9], 2)[:RATE])
    assert calibrate(upper, louder, "-m", "all", "-m", "3-6") == pytest.approx(GAINS, rel=1e-4)
    assert calibrate(upper, save("d.wav", pink(SENSITIVITIES + [-80, -80, 5, 5, 5, 5]))) == pytest.approx(GAINS, rel=1e-4)


def test_bad_takes_are_refused(save):
    dead = save("dead.wav", pink([0, -300, 0]))
    for words, status, cause in [([dead], 1, "no take covers microphone 2"), ([dead, "-m", "1-3"], 1, "2 is silent"),
                                 ([dead, "-m", "1,5"], 1, "none for microphone 5"), ([dead, "-m", "1,1"], 1, "twice"),
                                 ([save("empty.wav", np.zeros((0, 2)))], 1, "empty.wav': it is silent"),
                                 ([dead, "-m", "0-2"], 2, "from 1 to 64"), ([dead, dead, "-m", "1"], 2, "each take")]:
        assert cause in directivity("calibrate", *words, status=status)


def test_pd_fills_an_array(save, tmp_path):
    save("a.wav", pink(SENSITIVITIES[:3]))
    save("b.wav", pink(SENSITIVITIES[3:]))
    boxes = ["obj 0 0 loadbang", "msg 0 0 read a.wav 1-3 b.wav 4 5 6 \\, read none.wav",
             "obj 0 0 directivity_calibration g", "obj 0 0 route failed gains", "obj 0 0 t b b", "obj 0 0 print gains",
             "msg 0 0 \\; pd dsp 1", "obj 0 0 delay 200", "obj 0 0 snapshot~", "obj 0 0 print mix", "msg 0 0 \\; pd quit",
             "obj 0 0 sig~ 1", "obj 0 0 directivity_interp~ -channels 6 -layout ring -gains g -azimuth 60",
             "msg 0 0 \\; ring 0 " + " ".join(f"{60 * i} 0 1" for i in range(6)), "obj 0 0 array define g",
             "obj 0 0 array define ring 18"]
    wires = ["0 0 1 0", "1 0 2 0", "2 0 3 0", "3 0 4 0", "3 1 5 0", "4 1 6 0", "4 0 7 0", "7 0 8 0", "8 0 9 0",
             "7 0 10 0", "11 0 12 1", "12 0 8 0", "0 0 13 0"]
    patch = tmp_path / "test.pd"
    patch.write_text("#N canvas 0 0 99 99 12;\n#X declare -path wellenwerk -lib wellenwerk;\n"
                     + "".join(f"#X {box};\n" for box in boxes) + "".join(f"#X connect {wire};\n" for wire in wires))
    log = run_patch(patch).log
    assert np.array(re.search(r"(?m)^gains: (.*)", log)[1].split(), float) == pytest.approx(GAINS, rel=1e-4)
    assert float(re.search(r"mix: (.*)", log)[1]) == pytest.approx(GAINS[1], rel=1e-4)
    assert len(errors(log)) == 1 and "none.wav" in errors(log)[0], log


def slopes(hertz, count):
    """Decibels: each microphone is duller than the last."""
    return -np.outer(np.arange(count), np.log10(np.maximum(hertz, 10) / 20)) / 2


def test_fit_finds_each_microphones_colour_against_the_front(save, tmp_path):
    sound = pink(slopes(HERTZ, 12))
    report = directivity("fit", save("all.wav", sound), tmp_path / "a.csv")
    radius, directions, gains = read_pattern(tmp_path / "a.csv")
    assert radius == pytest.approx(1.4) and directions[[0, 1]] == pytest.approx(np.array([(0, 90), (72, 26.565)]))
    assert gains == pytest.approx(slopes(CENTRES, 12) - slopes(CENTRES, 12)[2], abs=0.15)
    assert errors_in(report)[7:30, 5].max() < 1
    for index, track in enumerate(sound.T):
        save(f"tracks/Mic {index + 1}.wav", track)
    directivity("fit", tmp_path / "tracks", tmp_path / "b.csv")
    assert (tmp_path / "a.csv").read_text() == (tmp_path / "b.csv").read_text()


def test_fit_makes_up_for_distances_and_sensitivities(save, tmp_path):
    radii = np.array([1, 2, 1, 4, 2, 2])
    layout = tmp_path / "ring.csv"
    layout.write_text("Azimuth;Elevation;Radius\n" + "".join(f"{60 * i};0,0;{r}\n" for i, r in enumerate(radii)))
    even = -20 * np.log10(radii)
    for levels, options in [(even, []), (even + SENSITIVITIES, ["--calibration", save("n.wav", pink(even + SENSITIVITIES, 1))])]:
        take = save("a.wav", signal.resample_poly(pink(slopes(HERTZ, 6) + levels[:, None]), 1, 3), RATE // 3)
        directivity("fit", take, tmp_path / "a.csv", "--layout", layout, *options)
        radius, _, gains = read_pattern(tmp_path / "a.csv")
        assert radius == 2 and gains == pytest.approx(slopes(np.minimum(CENTRES, 7500), 6), abs=0.15)
    assert "has 6 channels, but the default layout has 12" in directivity("fit", take, tmp_path / "a.csv", status=1)
    assert "written over" in directivity("fit", take, layout, "--layout", layout, status=2)
    assert "is silent" in directivity("fit", save("b.wav", pink([0, 0, -200] * 4)), tmp_path / "a.csv", status=1)


@pytest.mark.parametrize("victim", ["take.au", "tracks/3.au", "takes/3.au"])
def test_a_pattern_replaces_no_take_and_no_track(victim, save, tmp_path):
    sound = pink([0] * 12)
    save("take.au", sound)
    for name in ("tracks", "takes"):
        for channel in range(12):
            save(f"{name}/{channel}.au", sound[:, channel])
    before = (tmp_path / victim).read_bytes()
    takes = ("--calibration", tmp_path / "take.au", "--calibration", tmp_path / "takes")
    assert "do not name it" in directivity("fit", tmp_path / "tracks", tmp_path / victim, *takes, status=2)
    assert (tmp_path / victim).read_bytes() == before
