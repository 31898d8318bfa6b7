"""The packages and the program for a Raspberry Pi. scripts/systems/raspberry runs this, with the variables of
test_other_system.py, and with OTHER_BUILD, the build folder, and OTHER_TOOLS, the prefix of its binutils."""

import os
import re
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.drums import RATE, TIMES, drums
from tools.paths import PROGRAM
from tools.puredata import OBJECTS

HOSTS, STAGE, BUILD = (Path(os.environ[f"OTHER_{name}"]) for name in ("HOSTS", "STAGE", "BUILD"))
TOOLS = os.environ["OTHER_TOOLS"]
IS_WIDE = TOOLS.startswith("aarch64")
DEKEN, DEBIAN, MACHINE = ("arm64", "arm64", "AArch64") if IS_WIDE else ("armv7", "armhf", "ARM")
RUNTIMES = r"(libc|libm|libgcc_s|libstdc\+\+|ld-linux[\w-]*)\.so\.\d+"


def output(*command):
    return subprocess.run([*map(str, command)], check=True, stdout=subprocess.PIPE).stdout


def text(*command):
    return output(*command).decode()


def program(*arguments):
    return output(HOSTS / "launchers/emulate", STAGE / "Pd/wellenwerk/bin/wellenwerk", *arguments)


def samples(printed):
    return np.frombuffer(printed.split(b"\n", 1)[1], np.float32)


def binaries(folder):
    return [path for path in folder.rglob("*")
            if path.is_file() and not path.is_symlink() and path.read_bytes().startswith(b"\x7fELF")]


def needed(binary):
    return re.findall(r"\(NEEDED\).*\[(.*)\]", text("readelf", "-d", binary))


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deb") / "root"
    output("dpkg-deb", "--raw-extract", *BUILD.glob("packages/*.deb"), folder)
    return folder


def test_the_names_tell_the_processor(deb):
    version = re.search(r"\d+\.\d+\.\d+", text(PROGRAM, "--version"))[0]
    release = re.search(r"\d+\.\d+", text(HOSTS / "launchers/scsynth", "-v"))[0]
    deken = f"wellenwerk[v{version}](Linux-{DEKEN}-32)(Sources).dek"
    assert {path.name for path in BUILD.glob("packages/[Ww]ellenwerk*")} == {
        f"Wellenwerk-{version}-Linux-{DEKEN}-SuperCollider-{release}.zip", deken, f"{deken}.sha256",
        f"wellenwerk_{version}_{DEBIAN}.deb"}
    assert f"Architecture: {DEBIAN}\n" in (deb / "DEBIAN/control").read_text()


def test_each_package_has_its_binaries_and_the_program(deb):
    plugins = {"Wellenwerk_scsynth.so", "Wellenwerk_supernova.so"}
    external = {f"{name}.pd_linux" for name in ["wellenwerk", *OBJECTS]}
    for folder, modules in [(STAGE / "SuperCollider", plugins), (STAGE / "Pd", external), (deb, plugins | external)]:
        assert {path.name for path in binaries(folder)} == modules | {"wellenwerk"}
        for path in binaries(folder):
            table = text("readelf", "-hd", path)
            assert re.search(r"Machine: +(.*)", table)[1] == MACHINE and "PATH)" not in table, table
            assert path.name == "wellenwerk" or all(re.fullmatch(RUNTIMES, name) for name in needed(path)), table


def test_the_deb_depends_on_what_it_links(deb):
    owners = {f"{name}.so.{number}": package for name, number, package in
              re.findall(r"(?m)^(\S+) (\d+) (\S+)", (HOSTS / "DEBIAN/shlibs").read_text())}
    owners["libgcc_s.so.1"] = "libgcc-s1"  # it has only a list of symbols
    wanted = {owners[library] for path in binaries(deb) for library in needed(path)}
    depends = re.search(r"(?m)^Depends: (.*)", (deb / "DEBIAN/control").read_text())[1]
    assert {entry.split()[0] for entry in depends.split(", ")} == wanted >= {"libsndfile1", "libmpg123-0"}


@pytest.mark.parametrize("member", ["wavesets", "turntable", "directivity", "water"])
def test_the_instruments_multiply_four_floats_at_once(member):
    """In the object file, since FFTW brings NEON of its own into the plugins."""
    code = text(f"{TOOLS}-objdump", "-d", BUILD / f"catalogue/CMakeFiles/catalogue.dir/{member}.cpp.o")
    assert re.search(r"\tfm(ul|la)\tv\d+\.4s" if IS_WIDE else r"\tvm(ul|la)\.f32\tq\d+", code)


def test_the_program_finds_onsets(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    soundfile.write(tmp_path / "Übung.flac", drums(), RATE)
    lines = program("onsets", tmp_path / "Übung.flac").decode().splitlines()
    assert [float(line.split()[0]) for line in lines if line[0].isdigit()] == pytest.approx(TIMES, abs=0.005)


@pytest.mark.parametrize("ending", ["wav", "flac", "ogg", "mp3"])
def test_the_program_decodes_as_this_machines(tmp_path, ending):
    path = tmp_path / f"drums.{ending}"
    soundfile.write(path, drums(), RATE)
    theirs, ours = samples(program("decode", path, "--start=1")), samples(output(PROGRAM, "decode", path, "--start=1"))
    assert len(theirs) == len(ours) and abs(ours).max() > 0.1 and abs(theirs - ours).max() < 1e-4


@pytest.mark.parametrize("seconds", [12_000, 24_000], ids=["past 2 GB", "past 4 GB"])
def test_the_program_reads_the_end_of_a_long_file(tmp_path, seconds):
    """A sparse RF64 file of floats, silent but for its last second."""
    end = np.random.default_rng(1).uniform(-1, 1, 48000).astype("<f4")
    size = (seconds + 1) * end.nbytes
    with open(tmp_path / "long.wav", "wb") as file:
        file.write(struct.pack("<4si4s4sIQQQI", b"RF64", -1, b"WAVE", b"ds64", 28, 72 + size, size, size // 4, 0))
        file.write(struct.pack("<4sIHHIIHH4si", b"fmt ", 16, 3, 1, 48000, 4 * 48000, 4, 32, b"data", -1))
        file.seek(size - end.nbytes, os.SEEK_CUR)
        file.write(end.tobytes())
    assert np.array_equal(samples(program("decode", tmp_path / "long.wav", f"--start={seconds}")), end)


if not IS_WIDE:
    def test_no_binary_asks_for_short_offsets_or_locked_atomics(deb):
        """qemu opens a large file even for a program that a 32-bit kernel would refuse."""
        short = {"open", "openat", "fopen", "lseek", "fseeko", "ftello", "stat", "fstat", "lstat", "ftruncate", "pread",
                 "pwrite", "readdir", "mkstemp", "statvfs", "mpg123_open", "mpg123_seek"}
        for path in binaries(deb):
            imports = set(re.findall(r" U (\w+)", text(f"{TOOLS}-nm", "-D", path)))
            assert ("fopen64" in imports or path.stem in OBJECTS) and not imports & short, path
            assert not [name for name in imports if name.startswith(("__atomic_", "__sync_"))], path

    @pytest.mark.parametrize("machine, status", [("armv6l", 1), ("armv7l", 0), ("aarch64", 0)])
    def test_the_deb_refuses_only_the_oldest_models(deb, tmp_path, machine, status):
        (tmp_path / "uname").write_text(f"#!/bin/sh\necho {machine}\n")
        (tmp_path / "uname").chmod(0o755)
        done = subprocess.run([deb / "DEBIAN/preinst", "install"], env={"PATH": tmp_path}, capture_output=True, text=True)
        assert (done.returncode, "Pi 1 or Zero" in done.stderr) == (status, bool(status))
