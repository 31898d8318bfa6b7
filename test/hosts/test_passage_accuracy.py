"""The passage search on human performances: one piece of the development set, graded by the set's own script."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tools.paths import PROGRAM, ROOT

DATA = ROOT.parent / "shared" / "data" / "passages"
FONTS = [Path("/usr/share/sounds/sf2") / name for name in ("FluidR3_GM.sf2", "TimGM6mb.sf2")]
PIECE = "liszt_145_2"


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@pytest.mark.slow
@pytest.mark.skipif(not (DATA / "dev").is_dir(), reason="the development set is absent")
@pytest.mark.skipif(not (shutil.which("fluidsynth") and shutil.which("sox") and all(map(Path.exists, FONTS))),
                    reason="rendering needs fluidsynth, sox and two soundfonts")
def test_a_fast_piece_with_returns_is_found_and_another_piece_is_not(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (tmp_path / "midi").symlink_to(DATA / "dev" / "midi")
    for name in "manifest.csv", "queries.csv", "truth.csv":
        header, *rows = (DATA / "dev" / name).read_text().splitlines(keepends=True)
        (tmp_path / name).write_text(header + "".join(row for row in rows if row.startswith(PIECE)))
    audio, script = tmp_path / "audio", [sys.executable, "-B", DATA / "passages.py"]
    output(*script, "prepare", tmp_path, audio)

    report = output(*script, "score", tmp_path, audio, "--command", PROGRAM)
    long, short, error = re.search(r"F long ([\d.]+), F short ([\d.]+).* error (\d+) ms", report).groups()
    # The whole set must reach 0.96 on short marks. This piece has the most repeats, and may miss three of 36.
    assert float(long) >= 0.98 and float(short) >= 0.95 and int(error) <= 30, report

    _, *wrong = output(PROGRAM, "passages", "find", "--source", audio / f"{PIECE}_p1.wav", "--marks",
                       audio / f"{PIECE}_p1.txt", "--csv", audio / f"{PIECE}_other.wav").splitlines()
    assert len(wrong) <= 1
