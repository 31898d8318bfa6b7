"""scripts/install: upgrades, failures, warnings and uninstalling."""

import os
import shutil

import pytest

from rig.user import User
from tools.paths import ROOT, STAGE_SC

INSTALL = ROOT / "scripts" / "install"
STALE = "Stale : ClassThatIsGone { }\n"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def with_command(folder, name, script):
    """An environment in which a command is this script, where `real` is the true one."""
    write(folder / name, f'#!/bin/sh\nreal() {{ {shutil.which(name)} "$@"; }}\n{script}\n').chmod(0o755)
    return {"PATH": f"{folder}:{os.environ['PATH']}"}


def contents(user):
    return {name: (user.home / name).read_bytes() for name in user.files()}


def test_an_upgrade_drops_stale_classes_and_uninstalling_keeps_what_is_the_users(user):
    assert "Warning" not in user.run(INSTALL)
    sc, pd = user.extensions / "Wellenwerk", user.externals / "wellenwerk"
    assert "0.1" in user.run(user.home / ".local/bin/wellenwerk", "--version")
    # One class is from a past version, which listed it, and the other is of unknown origin.
    write(sc / "Classes/gone/Past.sc", STALE)
    with open(sc / ".wellenwerk-files", "a") as listed:
        listed.write(user.run("cksum", "./Classes/gone/Past.sc", cwd=sc))
    write(sc / "Classes/Unknown.sc", STALE)
    write(pd / "water.pd", "changed")
    own = [write(path, "mine") for path in (pd / "takes/one [2].wav", sc / "notes.txt", user.extensions / "other.txt",
                                            user.home / ".config/SuperCollider/Wellenwerk/deck.txt")]
    own += [sc / "Classes/Unknown.sc.old", pd / "water.pd.old"]

    log = user.run(INSTALL)
    assert "Unknown.sc.old" in log and "water.pd.old" in log and "Warning" not in log
    assert not (sc / "Classes/gone").exists()
    assert (pd / "water.pd").read_text() == (ROOT / "pd-patches/water.pd").read_text()
    user.check_supercollider()
    user.check_pd()

    write(pd / "water.pd", "changed again")
    own.append(pd / "water.pd.old.old")
    user.run(INSTALL, "--uninstall")
    left = {name for name in user.files() if not name.startswith(".cache/")}
    assert left == {str(path.relative_to(user.home)) for path in own}
    assert [path.read_text() for path in own] == ["mine"] * 4 + [STALE, "changed", "changed again"]


def test_it_upgrades_an_unpacked_archive_but_does_not_uninstall_one(user):
    sc = shutil.copytree(STAGE_SC, user.extensions / "Wellenwerk")
    write(sc / "Classes/Stale.sc", STALE)
    before = user.files()
    assert "Leaving" in user.run(INSTALL, "--uninstall") and user.files() == before
    user.run(INSTALL, "--sc")
    assert [path.name for path in sc.rglob("*") if path.suffix == ".old" or path.stem == "Stale"] == ["Stale.sc.old"]


def test_it_replaces_a_link_and_not_its_target(user, tmp_path):
    target = write(tmp_path / "elsewhere/Classes/Stale.sc", STALE)
    user.extensions.mkdir(parents=True)
    (user.extensions / "Wellenwerk").symlink_to(tmp_path / "elsewhere")
    user.run(INSTALL, "--sc")
    assert target.read_text() == STALE and not list(user.extensions.rglob("Stale*"))


@pytest.mark.parametrize("name, script", [
    ("cmake", '[ "$1" != --build ] && real "$@"'),
    ("cmake", 'real "$@" && [ "$6" != pd ]'),
    ("mv", 'case $1 in */ignore/new) exit 1 ;; esac; real "$@"'),
], ids=["building", "copying", "swapping"])
def test_a_failure_leaves_the_old_install(user, tmp_path, name, script):
    user.run(INSTALL)
    write(user.extensions / "Wellenwerk/Classes/support/WellenwerkUGen.sc", "// the old version")
    before = contents(user)
    user.run(INSTALL, env=with_command(tmp_path, name, script), status=1)
    assert contents(user) == before


def test_each_host_comes_and_goes_alone(tmp_path):
    user = User(tmp_path / "home", data=tmp_path / "home/data")
    command = user.home / ".local/bin/wellenwerk"
    user.run(INSTALL, "--sc")
    assert not user.externals.exists() and not (user.home / ".local/share").exists()
    user.check_supercollider()
    user.run(INSTALL, "--pd")
    user.run(INSTALL, "--pd", "--uninstall")
    assert os.listdir(user.externals) == [] and command.resolve() == user.extensions / "Wellenwerk/bin/wellenwerk"
    command.unlink()
    write(command, "another program")
    user.run(INSTALL, "--sc")
    user.run(INSTALL, "--uninstall")
    assert os.listdir(user.extensions) == [] and command.read_text() == "another program"


def test_it_installs_for_the_one_host_that_is_there(user, tmp_path):
    (tmp_path / "bin").mkdir()
    for name in set(os.listdir("/usr/bin")) - {"sclang", "scsynth"}:
        (tmp_path / "bin" / name).symlink_to(f"/usr/bin/{name}")
    user.run(INSTALL, env={"PATH": tmp_path / "bin"})
    assert (user.externals / "wellenwerk/overview.pd").exists() and not user.extensions.exists()


def test_on_macos_it_uses_the_library_folder(user, tmp_path):
    env = with_command(tmp_path, "uname", '[ $# = 0 ] && echo Darwin || real "$@"')
    user.run(INSTALL, env=env)
    assert (user.home / "Library/Application Support/SuperCollider/Extensions/Wellenwerk/Classes").is_dir()
    assert (user.home / "Library/Pd/wellenwerk/overview.pd").exists()
    user.run(INSTALL, "--uninstall", env=env)
    assert user.files() == set()


def test_it_warns_of_each_clash_that_sclang_would_meet(user):
    for place in ("RTWaveSets/classes", "Off/ignore", "Excluded"):
        write(user.extensions / place / "WavesetData.sc", "WavesetData {\n}\n")
    write(user.extensions / "Harmless/Other.sc", "WavesetDataViewer : Object {\n}\n")
    shutil.copytree(STAGE_SC / "Classes", user.home / "second")
    write(user.home / ".config/SuperCollider/sclang_conf.yaml",
          f"includePaths:\n    -   ~/second\nexcludePaths:\n    -   {user.extensions}/Excluded\n")
    (user.home / "Documents/Pd/externals/wellenwerk").mkdir(parents=True)
    warnings = [line for line in user.run(INSTALL).splitlines() if line.startswith("Warning")]
    assert len(warnings) == 3, warnings
    for warning, words in zip(warnings, ("RTWaveSets has classes", "second is a second copy", "externals/wellenwerk")):
        assert words in warning


def test_it_refuses_an_unknown_option_and_a_checkout_in_its_place(user):
    assert "--everything" in user.run(INSTALL, "--everything", status=2)
    write(user.extensions / "Wellenwerk/.git/HEAD", "mine")
    assert "git checkout" in user.run(INSTALL, status=1)
    assert len(user.files()) == 1


def test_a_first_build_for_one_host_needs_nothing_of_the_other(user, tmp_path):
    stop_at_building = with_command(tmp_path, "cmake", '[ "$1" != --build ] && real "$@"')
    log = user.run(INSTALL, "--pd", env={**stop_at_building, "WELLENWERK_BUILD": tmp_path / "build"}, status=1)
    assert "the build failed" in log and os.listdir(tmp_path / "build") == ["without-SC"]
    cache = (tmp_path / "build/without-SC/CMakeCache.txt").read_text()
    assert "WELLENWERK_PD_INCLUDE" in cache and "WELLENWERK_SC_INCLUDE" not in cache
