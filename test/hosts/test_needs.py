"""When something is missing, CMake names it all at once, in the words of the system that it builds for."""

import re
import subprocess

import pytest

from tools.paths import ROOT

COMMANDS = {"Linux": "sudo apt install libfftw3-dev libxxhash-dev nlohmann-json3-dev libboost-dev libcli11-dev",
            "Darwin": "brew install fftw xxhash nlohmann-json boost fast_float cli11 libsndfile",
            "Windows": "pacman -S mingw-w64-ucrt-x86_64-fftw mingw-w64-ucrt-x86_64-xxhash"}


@pytest.mark.parametrize("system", COMMANDS)
def test_a_bare_machine_is_told_its_own_packages(system, tmp_path):
    hidden = [f"-DCMAKE_FIND_ROOT_PATH_MODE_{kind}=ONLY" for kind in ("INCLUDE", "LIBRARY", "PACKAGE")]
    done = subprocess.run(["cmake", "-S", ROOT, "-B", tmp_path, f"-DCMAKE_SYSTEM_NAME={system}", *hidden,
                           f"-DCMAKE_FIND_ROOT_PATH={tmp_path}", "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY",
                           "-DCMAKE_INSTALL_NAME_TOOL=false"], capture_output=True, text=True, timeout=120)
    assert done.returncode == 1 and done.stderr.count("CMake Error") == 1
    assert COMMANDS[system] in done.stderr
    assert "-DWELLENWERK_SC_INCLUDE=" in done.stderr and "-DWELLENWERK_PD_INCLUDE=" in done.stderr
    assert bool(re.search(r"Debian|\bapt\b|-dev\b", done.stderr)) == (system == "Linux")
