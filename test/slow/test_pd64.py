"""Every processor gives the same samples in double-precision Pd. scripts/systems/linux pd64 runs this."""

import os
from functools import partial

import numpy as np
import pytest

from rig.measure import peak
from rig.scene import render_cases, stage
from tools import puredata, tables

CASES = {name: partial(stage, table=table) for name, table in tables.processors().items()}


def render():
    """Without fused multiply-adds, which depend on how far each build is optimised."""
    return render_cases("pd", CASES, lambda rig: rig.env.update(WELLENWERK_ISA="sse2"))


@pytest.fixture(scope="module")
def single():
    return render()


@pytest.fixture(scope="module")
def double():
    with pytest.MonkeyPatch.context() as patch:
        options = puredata.COMMAND[1:puredata.COMMAND.index("-path")]
        patch.setattr(puredata, "COMMAND", (os.environ["PD64"], *options, "-path", os.environ["PD64_PATH"]))
        return render()


@pytest.mark.parametrize("name", CASES)
def test_both_precisions_agree(single, double, name):
    assert double[name].sounds()
    assert not double[name].messages
    gaps = [peak(x - y) / max(1, peak(x)) for x, y in zip(single[name].signals, double[name].signals)]
    assert np.max(gaps) <= 1e-5
