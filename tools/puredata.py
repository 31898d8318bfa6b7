"""Pd on the staged build, with no screen and no sound card."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from tools.paths import ROOT, STAGE_PD
from tools.process import HostError, Run, run

COMMAND = ("pd", "-noprefs", "-nostdpath", "-nomidi", "-nrt", "-stderr", "-path", STAGE_PD.parent)
OBJECTS = (ROOT / "pd" / "objects.txt").read_text().split()


def run_patch(patch: Path, rate: int = 48000, options: Sequence[object] = (), env: Mapping[str, str] = {}) -> Run:
    """Runs a patch as fast as it goes, until it sends `pd quit`."""
    result = run([*COMMAND, "-nogui", "-batch", "-noaudio", "-r", rate, "-open", patch, *options], env, 300)
    if re.search(r"couldn't create|can't load library|connection failed|can't open|DSP loop", result.log):
        raise HostError(f"pd failed:\n{result.log}")
    return result


def errors(log: str) -> list[str]:
    """Pd's error lines, without their prefix."""
    return [line.removeprefix("error: ") for line in log.splitlines() if line.startswith("error: ")]
