"""The patches that describe the library as a whole."""

import subprocess
from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.paths import PROGRAM


def meta() -> Canvas:
    version = subprocess.run([PROGRAM, "--version"], check=True, capture_output=True, text=True).stdout.split()[1]
    facts = Canvas(560, 130)
    for row, line in enumerate(["NAME wellenwerk", f"VERSION {version}", "LICENSE GPL-3.0-or-later",
                                "DESCRIPTION live wavesets, a turntable, source directivity and water"]):
        facts.text(10, 10 + 24 * row, line, 76)
    patch = Canvas(200, 60)
    patch.subpatch(10, 10, "META", facts)
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "wellenwerk-meta.pd", meta()
