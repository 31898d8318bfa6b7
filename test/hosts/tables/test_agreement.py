"""Every processor sounds, and gives the same samples in every host and with every instruction set."""

import platform
import re
from functools import lru_cache, partial
from pathlib import Path

import numpy as np
import pytest

from rig import Rig
from rig.scene import distance, render_cases, stage
from tools import tables

NARROW = {"WELLENWERK_ISA": "sse2"}


def variants(table):
    yield "still", partial(stage, table=table, moving=False)
    yield "moving", partial(stage, table=table)
    for param in table["params"]:
        for choice in param["choices"]:
            yield f"{param['name']} {choice}", partial(stage, table=table, given={param["name"]: choice})


CASES = {(name, label): case for name, table in tables.processors().items() for label, case in variants(table)}


@lru_cache(maxsize=None)
def results(host, narrow=False):
    return render_cases(host, CASES, lambda rig: rig.env.update(NARROW if narrow else {}))


def keys(name):
    return [key for key in CASES if key[0] == name]


@pytest.mark.both_servers
@pytest.mark.parametrize("name", tables.processors())
def test_it_sounds_without_a_message(host, name):
    for key in keys(name):
        assert key[1] == "still" or results(host)[key].sounds(), f"{key} is silent"
        assert not results(host)[key].messages


def test_no_case_is_left_to_chance():
    """Each instance has its own random numbers, and the spacer gives every case another instance's."""
    twins = render_cases("pd", {"spacer": next(iter(CASES.values())), **CASES})
    assert [key for key in CASES if not np.array_equal(twins[key].signals, results("pd")[key].signals)] == []


@pytest.mark.both_servers
@pytest.mark.parametrize("name", tables.processors())
def test_the_hosts_agree(server, name):
    assert keys(name)
    for key in keys(name):
        assert distance(results("pd")[key], results(server)[key]) <= 1e-5, key


def widest_isa():
    if platform.machine() != "x86_64" or not Path("/proc/cpuinfo").exists():
        pytest.skip("this test knows the instruction sets of x86-64 under Linux")
    return "avx2" if {"avx2", "fma"} <= set(Path("/proc/cpuinfo").read_text().split()) else "sse2"


def test_the_host_names_the_widest_instruction_set(host):
    for env, expected in [({"WELLENWERK_ISA": ""}, widest_isa()), (NARROW, "sse2")]:
        rig = Rig(0.01)
        rig.env = env
        rig.server_commands = ["[\\cmd, \\wellenwerkVersion]"]
        log = rig.render(host, np.zeros(1)).log
        assert re.findall(r"(?i)wellenwerk [\d.]+ \((\w+)\)", log) == [expected]


def test_the_wide_kernels_really_run(host):
    """Fused multiply-adds round differently, so the two sets agree closely, but not in every bit."""
    if widest_isa() != "avx2":
        pytest.skip("this machine has one instruction set")
    gaps = {key: distance(results(host)[key], results(host, narrow=True)[key]) for key in CASES}
    assert {key: gap for key, gap in gaps.items() if not gap < 1e-4} == {}
    vectorised = {"SynthTriggered", "LoopBufferScratch", "DirectivityInterp", "MeshFM"} & set(tables.processors())
    assert vectorised <= {name for (name, _), gap in gaps.items() if gap > 0}
