"""A fresh clone: built and installed by the script, and then used as a Quark."""

import re
import subprocess

import pytest

from rig.user import User
from tools.paths import ROOT
from tools.supercollider import quote

UNOPTIMISED = {"WELLENWERK_BUILD": None, "CMAKE_BUILD_TYPE": "None", "CXXFLAGS": "-O0"}


@pytest.fixture(scope="module")
def first_user(tmp_path_factory):
    """Has cloned the commit that is checked out, on a branch or not, and run the script."""
    user = User(tmp_path_factory.mktemp("home"))
    subprocess.run(["git", "clone", "--quiet", "--no-local", "--depth=1", ROOT, user.home / "Wellenwerk"], check=True)
    user.run("Wellenwerk/scripts/install", env=UNOPTIMISED)
    return user


def test_it_plays_without_the_clone(first_user, tmp_path):
    clone = first_user.home / "Wellenwerk"
    assert first_user.run("git", "-C", clone, "status", "--porcelain") == ""
    away = clone.rename(tmp_path / "away")
    try:
        first_user.check_supercollider()
        first_user.check_pd()
    finally:
        away.rename(clone)


def test_a_built_checkout_is_a_quark_that_asks_for_its_plugins(first_user, user):
    clone = first_user.home / "Wellenwerk"
    with user.sclang() as language:
        log = language.evaluate(f'("schelp" + Quarks.install({quote(clone)}).data[\\schelp]).postln')
    assert (clone / "HelpSource" / (re.search(r"schelp (\S+)", log)[1] + ".schelp")).exists()

    with user.sclang() as language:
        log = language.startup_log + language.evaluate("{ ScratchFader.ar(DC.ar(0), DC.ar(0)) }.asSynthDef")
    assert re.findall(r"(?m)^(?:WARNING|ERROR).*", log) == [
        "WARNING: Wellenwerk: the server plugins are missing, so its UGens will not play, and the wellenwerk program "
        "is missing, so it cannot analyse files."], log
    advice = re.search(r"(?m)^ +(.* --plugins-only)$", log)[1]

    assert "--plugins-only" in user.run(clone / "scripts/install", "--sc", env=UNOPTIMISED)
    assert "Warning" not in user.run("bash", "-c", advice, env=UNOPTIMISED)
    user.check_supercollider()

    (user.extensions / "Wellenwerk/bin/wellenwerk").unlink()
    with user.sclang() as language:
        assert language.startup_log.count("WARNING: Wellenwerk: the wellenwerk program is missing") == 1
        log = language.evaluate('SCDoc.indexAllDocuments; ("at" + SCDoc.documents["Guides/Wellenwerk"].fullPath).postln')
        assert f"at {clone}/" in log and "WARNING" not in log, log
        assert "left 0" in language.evaluate('Quarks.uninstall("Wellenwerk"); ("left" + LanguageConfig.excludePaths.size).postln')
