"""What our classes make of paths as Windows writes them."""

import os

from rig.as_windows import sclang_as_windows
from tools.paths import ROOT
from tools.supercollider import quote


def test_only_a_relative_path_gets_the_working_folder():
    whole = ["C:\\Übung\\a.wav", "c:/Übung/a.wav", "\\\\server\\share\\a.wav", "//server/share/a.wav"]
    with sclang_as_windows() as ask:
        found = ask(f"[{', '.join(map(quote, [*whole, 'a.wav']))}].collect {{ |path| WellenwerkJob.prPath(path) }}")
    assert found == [*whole, os.getcwd() + "\\a.wav"]


def test_no_class_goes_round_that():
    users = [path.name for path in (ROOT / "sclang").rglob("*.sc") if ".absolutePath" in path.read_text()]
    assert users == ["WellenwerkJob.sc"]
