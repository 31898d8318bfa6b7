"""Layouts and patterns in other people's conventions, and their symmetry, in each host and in the program."""

import json
import re
import subprocess

import numpy as np
import pytest
import soundfile

from rig import Rig
from rig.patterns import RATE, pink, read_pattern
from test_directivity_filter import band_file, pattern
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE
from tools.paths import PROGRAM, ROOT
from tools.puredata import run_patch
from tools.supercollider import quote

IEM = ROOT / "test/formats/layout-iem.json"
ROWS = np.array([(0, 0, 1.5, 1), (120.5, 30, 2, 0.5), (-120, -15, 1.25, 2)])
COLATITUDES = "azimuth,colatitude,distance_cm,gain\n0,90,150,1\n120.5,60,200,0.5\n-120,105,125,2\n"
THETA, UNUSED = "azimuth,theta,radius\n0,90,1\n120,60,1\n-120,105,1\n", "'theta' are not used"
FACTORS = "azimuth,500,1k\ndeg,dB,dB\n0,1,1\n180,0.5,0.1\n"
GAP = "'Channel' skips 3"
SIDES = [(15, 15), (-15, 15), (165, 10), (-165, 10), (140, -50), (-140, -50)]


def written(path, text):
    path.write_text(text)
    return path


def cardioid_table(path):
    grid = np.array([(a, e) for e in range(-90, 91, 30) for a in range(0, 360, 30)])
    factors = 0.5 + 0.5 * np.cos(np.radians(grid)).prod(axis=1)
    return band_file(path, grid, np.outer(20 * np.log10(np.maximum(factors, 0.01)), np.ones(31)))


def assert_alike_on_both_sides(factors):
    levels = 20 * np.log10(factors)
    assert levels[::2] == pytest.approx(levels[1::2], abs=0.001)
    # The middle of a cell has the mean of its corners.
    corners = 0.5 + 0.5 * np.outer(*[np.cos(np.radians([0, 30]))] * 2)
    assert levels[0] == pytest.approx(np.mean(20 * np.log10(corners)), abs=0.02)


def test_a_listener_before_a_cube_hears_four_microphones_alike(host):
    rig = Rig(0.01)
    cube = rig.buffer(np.ravel([(a, e, 1) for e in (35.264, -35.264) for a in (45, 135, -135, -45)]))
    units = [rig.unit("DirectivityWeights", numChannels=8, layout=cube, weighting=weighting) for weighting in range(3)]
    take = rig.render(host, *(unit[i] for unit in units for i in range(8)))
    assert take.signals[:, -1] == pytest.approx([0.25, 0, 0, 0.25] * 6, abs=1e-5)


@pytest.mark.parametrize("host", ["scsynth", "supernova"])
def test_a_score_reads_them_and_warns_once(host, tmp_path):
    rig = Rig(0.3)
    ports = []
    for path in (IEM, written(tmp_path / "a.csv", COLATITUDES), written(tmp_path / "b.csv", THETA)):
        layout = rig.buffer(np.ones(9))
        rig.server_commands.append(f"[\\b_gen, {layout.number}, \\DirectivityLayoutRead, -1, {quote(path)}]")
        ports.append(rig.unit("DirectivityWeights", numChannels=3, azimuth=120.5, elevation=30, distance=4,
                              layout=layout)[1])
    table = pattern(rig, (0, written(tmp_path / "c.csv", FACTORS)), (0, cardioid_table(tmp_path / "d.csv")))
    sound = np.ones(rig.frames)
    ports += [rig.unit("DirectivityFilter", in_=sound, azimuth=a, elevation=e, pattern=table)[0] for a, e in SIDES]
    take = rig.render(host, *ports)
    assert take.signals[:2, -1] == pytest.approx(0.25, abs=1e-5)
    assert_alike_on_both_sides(take.signals[3:, -1])
    assert [take.log.count(text) for text in ("WARNING", GAP, UNUSED, "like factors")] == [3, 1, 1, 1], take.log


def test_pd_reads_them_and_warns_once(tmp_path):
    for name, text in {"iem.json": IEM.read_text(), "a.csv": COLATITUDES, "b.csv": THETA, "c.csv": FACTORS}.items():
        written(tmp_path / name, text)
    cardioid_table(tmp_path / "d.csv")
    patch = Canvas()
    patch.obj(0, 0, DECLARE)
    layout, table = patch.obj(0, 0, "directivity_layout rig iem.json"), patch.obj(0, 0, "directivity_pattern p")
    patch.chain(patch.obj(0, 0, "loadbang"), patch.msg(0, 0, "bang, read a.csv, bang, read b.csv"), layout,
                patch.obj(0, 0, "route microphone"), patch.obj(0, 0, "print row"))
    patch.chain(layout, patch.obj(0, 0, "route microphones"), patch.obj(0, 0, "b"), count := patch.obj(0, 0, "f"),
                more := patch.obj(0, 0, "+ 1"), patch.obj(0, 0, "sel 4"),
                patch.msg(0, 0, "read c.csv, read d.csv, read absent.csv; pd dsp 1"), table)
    patch.connect(more, (count, 1))
    order = patch.chain(table, patch.obj(0, 0, "route failed"), patch.obj(0, 0, "b"), patch.obj(0, 0, "delay 300"),
                        patch.obj(0, 0, "t b b"))
    patch.connect(order, patch.msg(0, 0, "; pd quit"))
    for i, (a, e) in enumerate(SIDES):
        heard = patch.chain(patch.obj(0, 0, "sig~ 1"), patch.obj(0, 0, f"directivity_filter~ p -azimuth {a} -elevation {e}"),
                            patch.obj(0, 0, "snapshot~"))
        patch.chain((order, 1), heard, patch.obj(0, 0, f"print side{i}"))
    log = run_patch(written(tmp_path / "test.pd", str(patch))).log
    rows = np.array([row.split()[1:] for row in re.findall(r"row: (.*)", log)], float)
    assert rows == pytest.approx(np.r_[ROWS, ROWS], abs=1e-4), log
    assert_alike_on_both_sides([float(value) for _, value in sorted(re.findall(r"side(\d): (.*)", log))])
    assert [log.count(text) for text in ("warning", GAP, UNUSED, "like factors")] == [3, 1, 1, 1], log


@pytest.fixture
def fit(tmp_path):
    soundfile.write(tmp_path / "take.wav", pink([0, -3, -6]), RATE, "FLOAT")
    return lambda text: subprocess.run([PROGRAM, "directivity", "fit", tmp_path / "take.wav", tmp_path / "out.csv", "--layout",
                                        written(tmp_path / "layout", text)], capture_output=True, text=True)


def test_the_program_reads_them_and_warns_once(fit, tmp_path):
    generic = {"GenericLayout": {"Elements": [dict(zip(("Azimuth", "Elevation", "Radius", "Gain"), row)) for row in ROWS]}}
    for text, warnings in ((IEM.read_text(), [GAP]), (COLATITUDES, []), ("\ufeff// Hall\n" + json.dumps(generic), [])):
        done = fit(text)
        assert done.returncode == 0 and len(done.stderr.splitlines()) == len(warnings)
        assert all(warning in done.stderr for warning in warnings)
        radius, directions, _ = read_pattern(tmp_path / "out.csv")
        assert radius == pytest.approx(ROWS[:, 2].mean(), abs=1e-3) and directions == pytest.approx(ROWS[:, :2])
    done = fit(THETA)
    assert done.returncode == 0 and re.fullmatch(f"wellenwerk: warning: .*{UNUSED}.*\n", done.stderr)


@pytest.mark.parametrize("old, new, cause", [
    ('"Channel": 4', '"Channel": 2', "entry 4: 'Channel' 2 stands twice"),
    ("30.0", "130", "entry 4: 'Elevation' must be a number from -90 to 90"),
    ("0.5}", "-6}", "entry 4: 'Gain' must be a number from 0 to 16"),
    ("120.5,", "120.5", "broken JSON: parse error at line 9"),
    ("LoudspeakerLayout", "Decoder", "no list LoudspeakerLayout.Loudspeakers")])
def test_a_broken_iem_layout_is_refused_with_its_cause(fit, old, new, cause):
    done = fit(IEM.read_text().replace(old, new))
    assert done.returncode == 1 and cause in done.stderr and done.stderr.count("\n") == 1
