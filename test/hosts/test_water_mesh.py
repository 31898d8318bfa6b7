"""A shared basin of springs, heard at its runner's output."""

from functools import lru_cache
from pathlib import Path

import numpy as np
import pytest

from rig import Rig, Steps
from rig.measure import RATE, impulses, peak
from tools.paths import ROOT

REFERENCE = Path(ROOT).parent / "shared/data/water/pmpd_reference.csv"
STEP = 64  # frames, at speed 6.25
PMPD = dict(mass=2, stiffness=1 / 4, restPull=1 / 32, stoneSize=0, x=1.5 / 7, y=2.5 / 7, pickX=0.5, pickY=0.5)
WALL = np.tile([1.0, 1, 1, 1, 0, 1, 1, 1], 8)
CASES = {
    "a": dict(PMPD, damping=1 / 64),
    "b": dict(PMPD, damping=1 / 64 + 1 / 128, linkDamping=1 / 64),
    "plain": {},
    "two runners": {},
    "fixed": dict(damping=0, restPull=0),
    "absorbing": dict(damping=0, restPull=0, rim="absorbing"),
    "free": dict(damping=0.2, restPull=0, rim="free", stoneSize=0),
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
        side = 7 if label in ("a", "b") else 16
        arguments = dict(basin=rig.store("WaterMesh", maxWidth=side, maxHeight=side), trig=impulses(650), speed=6.25)
        if label == "wall":
            arguments["mask"] = rig.buffer(WALL)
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


def test_an_absorbing_rim_takes_the_waves_and_a_free_one_keeps_the_volume(host):
    assert peak(late(takes(host)["absorbing"])) < 0.3 * peak(late(takes(host)["fixed"]))
    assert takes(host)["free"][-1] == pytest.approx(1 / 0.2 / 256, rel=0.02)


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
