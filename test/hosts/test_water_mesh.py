"""A shared basin of springs, heard at its runner's output."""

import re
from functools import lru_cache
from pathlib import Path

import numpy as np
import pytest
from scipy.signal import lfilter

from rig import Rig, Steps
from rig.measure import RATE, impulses, peak
from tools import puredata
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import ROOT

REFERENCE = Path(ROOT).parent / "shared/data/water/pmpd_reference.csv"
STEP = 64  # frames, at speed 6.25
PMPD = dict(mass=2, stiffness=1 / 4, restPull=1 / 32, stoneSize=0, x=1.5 / 7, y=2.5 / 7, pickX=0.5, pickY=0.5)
MASKS = {"wall": np.tile([1.0, 1, 1, 1, 0, 1, 1, 1], 8), "string": np.pad(np.ones(8), 1)}
CASES = {
    "a": dict(PMPD, damping=1 / 64),
    "b": dict(PMPD, damping=1 / 64 + 1 / 128, linkDamping=1 / 64),
    "plain": {},
    "two runners": {},
    "fixed": dict(damping=0, restPull=0),
    "absorbing": dict(damping=0, restPull=0, rim="absorbing"),
    "free": dict(damping=0.2, restPull=0, rim="free", stoneSize=0),
    "string": dict(PMPD, restPull=0, damping=1 / 64, rim="free", maskWidth=10, x=2.5 / 10, pickX=5.5 / 10),
    "wall": dict(x=0.25, pickX=0.8),
    "finger": dict(force=0, press=0.5, fingerX=8.5 / 16, fingerY=8.5 / 16, pickX=8.5 / 16, pickY=8.5 / 16),
    "rain": dict(force=0, rain=50),
    "resized": dict(width=Steps(16, {0.1: 11, 0.2: 16}), speed=1),
    "too stiff": dict(stiffness=1e6, linkDamping=1e5, restPull=1e4),
    "rests": dict(damping=0.3, restPull=0.3),
}


@lru_cache(maxsize=None)
def takes(host):
    rig, ports = Rig(0.6), []
    for label, given in CASES.items():
        width, height = {"a": (7, 7), "b": (7, 7), "string": (10, 1)}.get(label, (16, 16))
        arguments = dict(basin=rig.store("WaterMesh", maxWidth=width, maxHeight=height), trig=impulses(650), speed=6.25)
        if label in MASKS:
            arguments["mask"] = rig.buffer(MASKS[label])
        for _ in range(1 + (label == "two runners")):
            unit = rig.unit("WaterMeshRun", **{**arguments, **given})
        ports.append(unit[0])
    take = rig.render(host, *ports)
    assert not take.messages
    return dict(zip(CASES, take.signals))


def late(signal):
    return signal[-RATE // 10:]


@pytest.mark.skipif(not REFERENCE.exists(), reason="needs the recording of PMPD")
@pytest.mark.parametrize("case", "ab")
def test_it_equals_pmpd(host, case):
    """Half way through a step, the output weighs three steps by 1/8, 6/8 and 1/8."""
    steps = np.genfromtxt(REFERENCE, delimiter=",", names=True)[f"{case}_r4c4"]
    expected = np.convolve(steps, [1 / 8, 6 / 8, 1 / 8])[:400]
    assert peak(takes(host)[case][11 * STEP + STEP // 2 - 1::STEP][:400] - expected) < 1e-6


def test_a_second_runner_changes_nothing(host):
    assert peak(takes(host)["plain"]) > 0.1
    assert peak(takes(host)["two runners"] - takes(host)["plain"]) < 1e-6


def test_an_absorbing_rim_takes_the_waves_and_a_free_one_lets_the_level_sink_slowly(host):
    assert peak(late(takes(host)["absorbing"])) < 0.3 * peak(late(takes(host)["fixed"]))
    level = lfilter([1 / 256], [1, -2 + 0.2 + 0.001, 1 - 0.2], np.eye(1, 438)[0])  # pulled by 0.001
    assert takes(host)["free"][-1] == pytest.approx(level[-1], rel=0.02)


def test_the_guides_string_is_pmpds(host):
    """The law of eight masses between two fixed ones, with a force of 1 on the second."""
    z, before, steps = np.eye(10)[2] / 2, np.zeros(10), []
    for _ in range(400):
        steps.append(z[5])
        force = np.diff(z, 2) / 4 - (z - before)[1:-1] / 64
        z, before = 2 * z - before + np.pad(force, 1) / 2, z
    expected = np.convolve(steps, [1 / 8, 6 / 8, 1 / 8])[:400]
    assert peak(expected) > 0.3
    assert peak(takes(host)["string"][11 * STEP + STEP // 2 - 1::STEP][:400] - expected) < 1e-5


def test_what_cannot_be_done_gets_one_message_and_the_sound_goes_on(host):
    rig = Rig(0.1)
    cases = {"has at most 32 by 32 masses": dict(width=64, height=36), "always fixed": dict(mode="membrane", rim="free"),
             "has 10 values, which are read in rows of 3": dict(mask=rig.buffer(np.ones(10))),
             "has 3 values, which are read in rows of 4": dict(forces=rig.buffer(np.zeros(3)), forcesWidth=4),
             "has 5 values, which are read in rows of 6": dict(mask=rig.buffer(np.ones(5)), maskWidth=6),
             "has 64 values, which are read in rows of 8": dict(width=16, height=4, mask=rig.buffer(np.ones(64)))}
    basins = [rig.store("WaterMesh") for _ in cases]
    units = [rig.unit("WaterMeshRun", basin=basin, trig=impulses(0), **given) for basin, given in zip(basins, cases.values())]
    units.append(rig.unit("MeshFM", basin=basins[0], trig=impulses(0), size=64))
    take = rig.render(host, *(unit[0] for unit in units))
    assert all(peak(sound) > 0.01 for sound in take.signals)
    assert len(take.messages) == 7
    assert all(any(words in line for line in take.messages) for words in [*cases, "size 64 holds only without a basin"])


def test_pds_owner_makes_room_for_its_width_and_height(tmp_path):
    patch = Wiring()
    patch.column(DECLARE)
    for name, flags in [("a", "-width 64 -height 36"), ("b", "-width 64 -maxwidth 40"), ("c", "-height 600")]:
        patch.column("loadbang", "!print", f"water_mesh~ {name} {flags}")
    patch.column("water_mesh d -width 600")
    patch.column("loadbang", "!; pd dsp 1")
    patch.column("loadbang", "delay 100", "!; pd quit")
    (tmp_path / "room.pd").write_text(str(patch))
    log = puredata.run_patch(tmp_path / "room.pd").log
    assert re.findall(r"water_mesh (\w):\s+maxwidth (\d+) masses\s+maxheight (\d+)", log) == [
        ("a", "64", "36"), ("b", "40", "32"), ("c", "32", "512")]
    assert log.count("has at most") == log.count("has at most 40 by 32") == log.count("from 1 to 512 masses, not 600") == 1
    assert "water_mesh~: -height: maxheight must be from 1 to 512" in log
    assert "water_mesh: has no parameter 'width'; its size is maxwidth" in log


def test_no_wave_crosses_land(host):
    assert peak(takes(host)["wall"]) == 0


def test_the_finger_holds_its_depth_and_rain_makes_waves(host):
    assert late(takes(host)["finger"]) == pytest.approx(-0.5, abs=1e-5)
    assert peak(takes(host)["rain"]) > 0.02


def test_a_change_of_size_keeps_the_waves_without_a_click(host):
    signal = takes(host)["resized"]
    assert peak(signal[RATE // 4:]) > 0.03
    assert peak(np.diff(signal)) < 0.002


def test_it_stays_stable_and_comes_to_rest(host):
    assert 0 < peak(takes(host)["too stiff"]) < 3
    assert peak(takes(host)["rests"]) > 0.01 and peak(late(takes(host)["rests"])) == 0
