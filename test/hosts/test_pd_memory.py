"""Pd lives on when memory runs out, and a store is ready as soon as its size is sent."""

import os
import re
import resource

import numpy as np
import pytest
import soundfile

from rig.measure import RATE
from tools import puredata
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.process import child

unsanitized = pytest.mark.skipif("WELLENWERK_PRELOAD" in os.environ, reason="a sanitizer ends the process itself")
CROWD = "a " * 2_000_000  # Pd's own copy of it fits under the limit, and no second one


def short_of_memory(folder, patch, megabytes=40):
    """Sends `go` once Pd may grow by only so much, and returns what it prints."""
    patch.column(DECLARE)
    start = patch.column("loadbang", "delay 0", "t b b")[2]
    patch.branches(start, ["print ready"],
                   ["metro 10", f"symbol {folder}/limited", "file isfile", "!; go bang; alive 1; pd quit"])
    patch.column("r alive", "print alive")
    (folder / "test.pd").write_text(str(patch))
    with child([*puredata.COMMAND, "-nogui", "-noaudio", "-open", folder / "test.pd"]) as process:
        assert any(line.startswith("ready") for line in process.stdout)
        with open(f"/proc/{process.pid}/statm") as sizes:
            limit = int(sizes.read().split()[0]) * resource.getpagesize() + megabytes * 2 ** 20
        resource.prlimit(process.pid, resource.RLIMIT_AS, (limit, limit))
        (folder / "limited").touch()
        log = process.stdout.read()
        assert process.wait() == 0 and "alive" in log, log
    return log


def crowded(folder, words, *receivers):
    """A patch that answers `go` with one message: the words, and then two million more."""
    (folder / "crowd.txt").write_text(f"{words} {CROWD};")
    patch = Wiring()
    patch.column("loadbang", "!read crowd.txt", "text define crowd")
    patch.column("r go", "f 0", "text get crowd", "list trim", *receivers)
    return patch


@unsanitized
@pytest.mark.parametrize("box, message", [("wellenwerk_settings x", "key"), ("turntable_loader a", "set"),
                                          ("loop_buffer_scratch~ a", "set"), ("turntable_view a", "set")])
def test_a_message_that_finds_no_memory_gets_one_answer(tmp_path, box, message):
    log = short_of_memory(tmp_path, crowded(tmp_path, message, box))
    assert puredata.errors(log) == [f"{box.split()[0]}: out of memory"]


@unsanitized
def test_a_box_that_finds_no_memory_is_not_made(tmp_path):
    log = short_of_memory(tmp_path, crowded(tmp_path, "obj 0 0 loop_buffer_scratch~", "s pd-test.pd"), 110)
    assert "loop_buffer_scratch~: out of memory" in puredata.errors(log) and "couldn't create" in log


@unsanitized
def test_a_store_that_finds_no_memory_keeps_its_size(tmp_path):
    patch = Wiring()
    patch.column("r go", "!seconds 600, print", "waveset_data w -seconds 1")
    log = short_of_memory(tmp_path, patch)
    (fault,) = puredata.errors(log)
    assert fault.startswith("waveset_data: out of memory (it needs") and re.search(r"wsbufsize \d{3,4} ", log)


def test_a_large_store_records_from_the_block_after_its_size(tmp_path):
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("osc~ 100", "waveset_analysis~ w")
    patch.column("r store", "waveset_data w", "route write", "!; pd quit")
    patch.column("loadbang", "!; store seconds 600; pd dsp 1")
    patch.column("loadbang", "delay 1000", "!; pd dsp 0; store write saved.wav")
    (tmp_path / "test.pd").write_text(str(patch))
    assert puredata.errors(puredata.run_patch(tmp_path / "test.pd").log) == []
    saved = soundfile.read(tmp_path / "saved.wav")[0]
    assert len(saved) / RATE == pytest.approx(1, abs=0.021)
    assert np.abs(saved).max() == pytest.approx(1, abs=1e-3)
