"""`cmake --install`, and the core in another project."""

import shutil
from pathlib import Path

from tools.paths import BUILD, ROOT

CONSUMER = Path(__file__).with_name("consumer")


def consume(user, folder, *options):
    user.run("cmake", "-S", CONSUMER, "-B", folder, *options)
    user.run("cmake", "--build", folder)
    for program in ("uses_core", "uses_fft"):
        user.run(folder / program)


def test_the_hosts_find_it_under_the_users_prefix(user):
    user.run("cmake", "--install", BUILD, "--prefix", user.home / ".local")
    assert "0.1" in user.run(user.home / ".local/bin/wellenwerk", "--version")
    user.check_supercollider()
    user.check_pd()


def test_the_components_divide_the_whole_under_destdir(user):
    def installed(*options):
        user.run("cmake", "--install", BUILD, "--prefix", "/opt/sound", *options, env={"DESTDIR": user.home / "root"})
        files = user.files()
        shutil.rmtree(user.home / "root")
        return files

    whole = installed()
    parts = [installed("--component", name) for name in ("plugins", "classes", "pd", "program", "headers")]
    assert all(name.startswith("root/opt/sound/") for name in whole)
    assert all(parts) and sorted(name for part in parts for name in part) == sorted(whole)


def test_find_package_gives_both_targets_after_a_move(user, tmp_path):
    user.run("cmake", "--install", BUILD, "--prefix", tmp_path / "first", "--component", "headers")
    prefix = (tmp_path / "first").rename(tmp_path / "second")
    assert not any(str(ROOT) in path.read_text() for path in prefix.rglob("*.cmake"))
    consume(user, tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    log = user.run("cmake", tmp_path / "build", "-DWELLENWERK_FFTW=OFF", status=1)
    assert "libfftw3-dev" in log


def test_fetch_content_gives_both_targets_and_installs_nothing(user, tmp_path):
    consume(user, tmp_path / "build", f"-DFROM={ROOT}")
    user.run("cmake", "--install", tmp_path / "build", "--prefix", tmp_path / "prefix")
    assert not (tmp_path / "prefix").exists()
