"""Every processor gives this machine's samples in another system's scsynth and Pd. scripts/systems/* run this, with:

OTHER_HOSTS   a folder with launchers/scsynth and launchers/pd, which get this machine's paths as arguments,
              and with that scsynth's stock plugins in usr/lib/SuperCollider/plugins
OTHER_STAGE   the folder `stage` of the build for that system
OTHER_ISA     the instruction set that it must name
"""

import os
import re
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

import numpy as np
import pytest

from rig import Rig, language
from rig.scene import distance, render_cases
from test_agreement import CASES, keys, results
from tools import process, puredata, supercollider, tables

pytestmark = pytest.mark.parametrize("host", ["scsynth", "pd"])


@contextmanager
def other_system(host):
    hosts, stage = (Path(os.environ[name]).resolve() for name in ("OTHER_HOSTS", "OTHER_STAGE"))
    assert os.access(hosts / "launchers" / host, os.X_OK), "this machine's host would stand in for it"
    language()  # this machine's sclang writes the scores
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(process, "SEARCH_PATH", os.pathsep.join([str(hosts / "launchers"), *os.get_exec_path()]))
        patch.setattr(supercollider, "SC_PLUGINS", hosts / "usr/lib/SuperCollider/plugins")
        patch.setattr(supercollider, "STAGE_SC", stage / "SuperCollider/Wellenwerk")
        patch.setattr(puredata, "COMMAND", (*puredata.COMMAND[:puredata.COMMAND.index("-path")], "-path", stage / "Pd"))
        yield


@lru_cache(maxsize=None)
def other_results(host):
    with other_system(host):
        return render_cases(host, CASES)


def test_it_names_its_instruction_set(host):
    rig = Rig(0.01)
    rig.server_commands = ["[\\cmd, \\wellenwerkVersion]"]
    with other_system(host):
        log = rig.render(host, np.zeros(1)).log
    assert re.findall(r"(?i)wellenwerk [\d.]+ \((\w+)\)", log) == [os.environ["OTHER_ISA"]]


@pytest.mark.parametrize("name", tables.processors())
def test_it_agrees_with_this_machine(host, name):
    """As closely as two instruction sets do on one machine."""
    assert keys(name)
    for key in keys(name):
        other = other_results(host)[key]
        assert key[1] == "still" or other.sounds(), f"{key} is silent"
        assert not other.messages
        assert distance(results(host)[key], other) < 1e-4, key
