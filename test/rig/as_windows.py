"""This machine's sclang, whose classes take the system for Windows. Its primitives remain those of Linux."""

import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from tools import supercollider

DISGUISE = r"""
+ LinuxPlatform {
	name { ^if("DISGUISE".getenv.isNil) { \linux } { \windows } }
	pathSeparator { ^if(this.name == \windows) { $\\ } { $/ } }
	isPathSeparator { |char| ^char == $/ or: { char == this.pathSeparator } }
}
+ Main { *versionAtMost { |major, minor| ^%d <= minor } }
"""


@contextmanager
def sclang_as_windows(minor=13):
    """Yields a function that gives the list of texts which some code evaluates to, in SuperCollider 3.`minor`."""
    with tempfile.TemporaryDirectory() as name, pytest.MonkeyPatch.context() as patch:
        shutil.copytree(supercollider.STAGE_SC, Path(name) / "classes", ignore=shutil.ignore_patterns("bin", "*.so", "HelpSource"))
        (Path(name) / "classes/disguise.sc").write_text(DISGUISE % minor)
        patch.setattr(supercollider, "STAGE_SC", Path(name) / "classes")
        with supercollider.sclang() as language:
            def ask(code):
                log = language.evaluate('"DISGUISE".setenv("1"); { %s }.value.do { |text| ("=> " ++ text).postln }' % code)
                return [line.split("=> ", 1)[1] for line in log.splitlines() if "=> " in line]
            yield ask
