"""Every processor at other sample rates and block sizes, and in Pd's subpatches that resample or switch off."""

from functools import lru_cache, partial

import numpy as np
import pytest

from rig import in_pd, scene
from rig.measure import RATE, impulses
from rig.scene import distance, render_cases, stage
from tools import tables

PROCESSORS = tables.processors()
PAUSE = (6400 / RATE, 12800 / RATE)  # whole blocks


def on_signals(rig, table):
    """Without the triggers that Pd only takes as messages, whose timing goes by the block."""
    return stage(rig, table, {param["name"]: None for param in table["params"]
                              if param["kind"] == "trigger" and param["name"] not in table["inlets"]})


CASES = {name: partial(on_signals, table=table) for name, table in PROCESSORS.items()}


@lru_cache(maxsize=None)
def results(host, rate=RATE, block=64, **settings):
    return render_cases(host, CASES, lambda rig: vars(rig).update(settings), rate, block)


def faults(found, expected={}, tolerance=0):
    """What is wrong, by processor."""
    def fault(name, result):
        if result.messages or not np.isfinite(result.signals).all() or not result.sounds(0.3):
            return result.messages or "silent, or not finite"
        gap = distance(expected[name], result) if name in expected else 0
        return None if gap <= tolerance else f"differs by {gap}"

    return {name: text for name, result in found.items() if (text := fault(name, result))}


@pytest.mark.slow
@pytest.mark.parametrize("rate", [8000, 44100, 192000])
def test_the_hosts_sound_and_agree_at_any_rate(server, rate):
    assert faults(results("pd", rate)) == {}
    assert faults(results(server, rate), results("pd", rate), 1e-5) == {}


@pytest.mark.slow
@pytest.mark.parametrize("block", [1, 256, 4096])
def test_the_block_size_changes_nothing(host, block):
    assert faults(results(host, block=block), results("pd"), 1e-5) == {}


@pytest.mark.slow
@pytest.mark.parametrize("rate, factor", [(44100, 2), (8000, 0.25)])
def test_a_subpatch_that_resamples_sounds_as_pd_does_at_that_rate(rate, factor):
    assert faults(results("pd", rate, oversampling=factor), results("pd", rate)) == {}


@pytest.mark.slow
@pytest.mark.parametrize("first, rate", [(8000, 44100), (96000, 8000)])
def test_pd_changes_its_rate_while_the_patch_is_loaded(first, rate):
    """All start afresh, except that a basin carries its own time over."""
    fresh = {name: result for name, result in results("pd", rate).items() if "basin" not in result.unit.arguments}
    assert faults(results("pd", rate, first_rate=first), fresh) == {}


def test_outlets_may_share_the_memory_of_inlets():
    assert faults(results("pd", shares_memory=True), results("pd")) == {}


@pytest.mark.parametrize("switch", [in_pd.SWITCH, in_pd.DSP])
def test_after_a_pause_it_goes_on_where_it_stood(switch):
    assert faults(results("pd", pauses=((*PAUSE, switch),)), results("pd")) == {}


@pytest.mark.parametrize("switch, block", [(in_pd.SWITCH, 8), (in_pd.SWITCH, 64), (in_pd.DSP, 64)])
def test_bangs_in_a_pause_are_dropped_and_those_around_it_keep_their_time(switch, block):
    start, end = (round(seconds * RATE) for seconds in PAUSE)
    before, after = 1501, 77

    def triggered(rig, table, by_bangs):
        name = next(param["name"] for param in table["params"] if param["kind"] == "trigger")
        given = {param["name"]: None for param in table["params"] if param["kind"] == "trigger"}
        unit = stage(rig, table, {**given, name: None if by_bangs else signal}, moving=False)
        for frame in (before, start + 1, start + 3000, end - 200, end + after) if by_bangs else ():
            unit.send(frame / RATE, "bang")
        return unit

    def render(by_bangs):
        cases = {name: partial(triggered, table=table, by_bangs=by_bangs) for name, table in PROCESSORS.items()
                 if any(param["kind"] == "trigger" for param in table["params"])}
        return render_cases("pd", cases, lambda rig: rig.pauses.append((*PAUSE, switch)), block=block)

    signal = impulses(before, start + after)
    expected = render(by_bangs=False)
    assert all(result.sounds() for result in expected.values())
    assert {name: gap for name, result in render(by_bangs=True).items()
            if (gap := distance(expected[name], result)) != 0} == {}


@pytest.mark.parametrize("reblock", ["1", "2048", "64 1 4", "64 1 0.5"])
def test_a_store_is_heard_in_a_subpatch_with_another_block_or_rate(reblock):
    def apart(rig, table, param):
        wide = {other["name"]: np.convolve(scene.triggers(), [1, 1]) for other in table["params"]
                if other["kind"] == "trigger"}  # downsampling leaves out every other sample
        unit = stage(rig, table, {**wide, param["name"]: scene.storage_for(rig, table, param)})
        unit.reblock = reblock
        return unit

    cases = {name: partial(apart, table=table, param=param) for name, table in PROCESSORS.items()
             for param in table["params"] if param["holds"] in scene.STORES}
    assert faults(render_cases("pd", cases)) == {}
