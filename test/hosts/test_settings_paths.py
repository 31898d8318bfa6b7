"""Settings whose name is a path."""

import shutil

import pytest

from rig import language
from rig.dialogue import converse
from tools.paths import ROOT
from tools.supercollider import quote

FORMATS = ROOT / "test" / "formats"


def in_pd(tmp_path, name, messages, answers=0):
    (tmp_path / "show").mkdir(exist_ok=True)
    return converse(tmp_path / "show", f"wellenwerk_settings {name}", messages, answers,
                    env={"XDG_CONFIG_HOME": str(tmp_path / "config")})


@pytest.mark.parametrize("name, file", [("./a.txt", "show/a.txt"), ("../new/a", "new/a"), ("{}/a.txt", "a.txt")])
def test_pd_keeps_them_in_that_file(tmp_path, name, file):
    assert in_pd(tmp_path, name.format(tmp_path), ["bang", "pitch 2"]) == ([], [])
    assert (tmp_path / file).read_text() == "wellenwerk-settings 1\npitch 2\n" and not (tmp_path / "config").exists()
    assert in_pd(tmp_path, name.format(tmp_path), ["bang"], 1) == (["pitch 2"], [])


def test_pd_carries_over_what_the_users_folder_holds_under_that_name(tmp_path):
    (tmp_path / "config/wellenwerk/pd").mkdir(parents=True)
    shutil.copy(FORMATS / "%2e%2fshow%2etxt.txt", tmp_path / "config/wellenwerk/pd")
    assert in_pd(tmp_path, "./show.txt", ["bang", "pitch 2"], 2) == (["pitch 0.75", "room Halle\\ 2"], [])
    assert (tmp_path / "show/show.txt").read_text() == "wellenwerk-settings 1\npitch 2\nroom 'Halle%202\n"
    assert in_pd(tmp_path, "./show.txt", ["bang"], 2)[0][0] == "pitch 2"


def test_they_stay_in_the_users_folder_if_the_path_leads_nowhere(tmp_path):
    old = tmp_path / "config/wellenwerk/pd/%2e%2fnone%2fa.txt"
    old.parent.mkdir(parents=True)
    old.write_text("wellenwerk-settings 1\npitch 1\n")
    assert in_pd(tmp_path, "./none/a", ["bang", "pitch 2"], 1) == (["pitch 1"], [])
    assert old.read_text() == "wellenwerk-settings 1\npitch 2\n"


def test_pd_spares_a_file_that_holds_something_else(tmp_path):
    (tmp_path / "notes.txt").write_text("my notes")
    _, (fault,) = in_pd(tmp_path, "../notes.txt", ["bang", "pitch 2"])
    assert "no settings file" in fault and (tmp_path / "notes.txt").read_text() == "my notes"


def in_sclang(tmp_path, name):
    (tmp_path / "show.scd").write_text(f"WellenwerkSettings((preRoll: [0, 10])).keep({quote(name)})")
    return language().evaluate(f"""
        WellenwerkSettings.folder = {quote(tmp_path / "config")};
        a = {quote(tmp_path / "show.scd")}.load;
        WellenwerkSettings.folder = nil;
        ("was" + a[\\preRoll]).postln;
        a.put(\\preRoll, 2).save""")


def test_sclang_keeps_them_beside_the_code_and_carries_them_over(tmp_path):
    (tmp_path / "config").mkdir()
    shutil.copy(FORMATS / "sclang-settings-1.txt", tmp_path / "config/_2E_2Fa_2Etxt.txt")
    assert "was 7.5" in in_sclang(tmp_path, "./a.txt")
    assert {"preRoll 2.0", 'piece "Fl_C3_B6te_2C_201"'} <= set((tmp_path / "a.txt").read_text().splitlines())
    assert "was 2.0" in in_sclang(tmp_path, tmp_path / "a.txt")


def test_sclang_spares_a_file_that_holds_something_else(tmp_path):
    (tmp_path / "notes.txt").write_text("my notes")
    assert "no settings file" in in_sclang(tmp_path, "./notes.txt")
    assert (tmp_path / "notes.txt").read_text() == "my notes"
