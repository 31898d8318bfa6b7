"""The program and Pd's jobs under Wine, with names that are not ASCII. scripts/systems/windows runs this, with the
variables of test_other_system.py. The home folder of Wine's user has such a name too."""

import json
import os
import shutil
import struct
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.as_windows import sclang_as_windows
from rig.dialogue import converse
from rig.drums import RATE, TIMES, drums
from rig.jobs import JOBS, inputs, needs_store, options, write_samples
from rig.jobs import in_program as on_linux
from slow.test_other_system import other_system
from test_jobs_pd import in_pd, lines, plain, running, with_stores
from tools import puredata
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import PROGRAM
from tools.supercollider import quote

WINE = Path(os.environ["OTHER_HOSTS"])
HOME = WINE / "prefix/drive_c/users/Jürgen 音"
EXE = HOME / "AppData/Local/SuperCollider/Extensions/Wellenwerk/bin/wellenwerk.exe"
CACHE = HOME / "AppData/Local/wellenwerk/cache"
NAME = "Übung-練習-🎹"
FOLDER = "Übung-練習"  # Pd itself opens no patch under a name with the piano in it


def wine(*words):
    return subprocess.run([WINE / "launchers/emulate", *words], stdin=subprocess.DEVNULL, capture_output=True, timeout=120)


def program(*words):
    done = wine(EXE, *words)
    assert (done.returncode, done.stderr) == (0, b""), done
    return done.stdout


def on_drive(path):
    return "Z:" + str(path).replace("/", "\\")


def samples(printed):
    return np.frombuffer(printed.split(b"\n", 1)[1], np.float32)


def cached():
    return [path for path in CACHE.rglob("*") if path.is_file()]


def drafts():
    return list(Path().rglob(".wellenwerk-*"))


@pytest.fixture(scope="module")
def sounds(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sounds")
    write_samples(folder)
    return folder


@pytest.fixture(autouse=True)
def folder(sounds, tmp_path, monkeypatch):
    shutil.copytree(sounds, tmp_path / FOLDER)
    shutil.rmtree(CACHE, ignore_errors=True)
    monkeypatch.chdir(tmp_path / FOLDER)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / FOLDER


def test_the_self_test_passes():
    assert b"Windows" in program("check")


@pytest.mark.parametrize("ending", ["wav", "flac", "ogg", "mp3"])
def test_the_program_decodes_as_this_machines(folder, ending):
    path = folder / f"{NAME}.{ending}"
    soundfile.write(path, drums(), RATE)
    theirs = samples(program("decode", on_drive(path), "--start=1"))
    ours = samples(subprocess.check_output([PROGRAM, "decode", path, "--start=1"]))
    assert len(theirs) == len(ours) and abs(ours).max() > 0.1 and abs(theirs - ours).max() < 1e-4


def test_the_program_lists_a_folder_and_names_what_it_writes(folder):
    os.mkdir("Bücher")
    os.rename("target.wav", f"Bücher/{NAME}.wav")
    printed = program("passages", "find", "--source=source.wav", "--mark=2:5:Thème", "--clips=抜粋", "--labels=抜粋", "Bücher")
    assert f"{NAME}.wav" in printed.decode()
    assert {path.suffix for path in Path("抜粋").glob("Übung*")} == {".wav", ".txt"}
    assert "Thème" in next(Path("抜粋").glob("*.txt")).read_text()


def test_the_cache_is_in_the_home_folder():
    first = program("onsets", "drums.wav")
    assert [float(line.split()[0]) for line in first.decode().splitlines() if line[0].isdigit()] == pytest.approx(TIMES[:16], abs=0.005)
    entry, = cached()
    number = entry.stat().st_ino
    assert program("onsets", "drums.wav") == first and entry.stat().st_ino == number


def test_a_file_is_replaced_whole_or_not_at_all():
    old = Path(f"{NAME}.wav")
    old.write_bytes(b"what was here before")
    os.link(old, "other name")
    assert wine(EXE, "decode", "junk.wav", "-o", old).returncode == 1 and old.read_bytes() == b"what was here before"
    program("decode", "drums.wav", "-o", old)
    assert np.allclose(soundfile.read(old)[0], soundfile.read("drums.wav")[0], atol=1e-4)
    assert Path("other name").read_bytes() == b"what was here before" and not drafts()


def test_sclangs_settings_are_kept(folder):
    path = on_drive(folder / "Größen" / f"{NAME}.txt")
    program("settings", path, "--set=volume 1")
    program("settings", path, "--set=tempo 2")
    assert program("settings", path).decode().splitlines() == ["tempo 2.0", "volume 1.0"]
    assert os.listdir("Größen") == [f"{NAME}.txt"]


@pytest.mark.parametrize("job", JOBS)
def test_pd_runs_each_job(folder, job):
    """Pd gives each path in full, so all have the folder's name in them."""
    with other_system("pd"):
        ((answers, errors),) = with_stores(job, [running(job, inputs(job))])
    assert errors == [] and answers.pop() == ["done"] and not drafts()
    assert {words[0] for words in answers} == {field["name"].lower() for field in JOBS[job]["results"]}
    if not needs_store(job):
        shutil.rmtree("out", ignore_errors=True)
        wanted = lines(JOBS[job]["results"], on_linux(job, inputs(job), f"--rate={RATE}"))
        for found, words in zip(answers, wanted, strict=True):
            assert plain(word.replace("\\", "/") for word in found) == pytest.approx(plain(words), rel=1e-3, abs=1e-4)


def test_the_external_writes_replaces_and_reads_a_file():
    steps = ["store read drums.wav", f"store write {NAME}.wav", "store read source.wav", f"store write {NAME}.wav",
             f"store read {NAME}.wav"]
    with other_system("pd"):
        said = in_pd({"store": "waveset_data w"}, steps, "read write failed")
    assert [errors for _, errors in said] == [[]] * 5 and said[4][0] == said[2][0] != said[0][0]
    in_pd({"store": "waveset_data w"}, ["store read source.wav", "store write linux.wav"], "read write failed")
    assert np.allclose(soundfile.read(f"{NAME}.wav")[0], soundfile.read("linux.wav")[0], atol=1e-4) and not drafts()


def test_pds_settings_are_in_the_home_folder(folder):
    shutil.rmtree(HOME / ".config", ignore_errors=True)
    with other_system("pd"):
        for value in (1, 2):
            assert converse(folder, "wellenwerk_settings mine", ["bang", f"volume {value}"])[1] == []
        assert converse(folder, "wellenwerk_settings mine", ["bang"], 1) == (["volume 2"], [])
    assert os.listdir(HOME / ".config/wellenwerk/pd") == ["mine.txt"]


def write_hour(path):
    """A sparse file of a silent hour."""
    size = 3600 * 48000 * 2
    with open(path, "wb") as file:
        file.write(struct.pack("<4sI4s4sIHHIIHH4sI", b"RIFF", 36 + size, b"WAVE", b"fmt ", 16, 1, 1, 48000, 96000, 2, 16, b"data", size))
        file.truncate(44 + size)


def test_pd_cancels_a_program_at_work(folder):
    write_hour("hour.wav")
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("loadbang", "!; job bang")
    route = patch.column("r job", "wellenwerk_job findOnsets -sound hour.wav", "route progress times done failed")[2]
    gate = patch.column("spigot 1", "!; open 0; job cancel, sound drums.wav, bang")[0]
    patch.connect(route, gate)
    patch.connect(patch.obj(0, 0, "r open"), (gate, 1))
    patch.connect((route, 1), patch.column("list length", "print onsets")[0])
    for outlet in (2, 3):
        patch.connect((route, outlet), patch.column("!; pd quit")[0])
    Path("test.pd").write_text(str(patch))
    with other_system("pd"):
        log = puredata.run_patch(folder / "test.pd").log
    assert puredata.errors(log) == [] and [line for line in log.splitlines() if line.startswith("onsets")] == ["onsets: 16"]
    assert len(cached()) == 1  # a program that went on would have left its own


def test_pd_outlives_many_cancels_in_a_row(folder):
    """Each ends one thread while others begin."""
    write_hour("hour.wav")
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("loadbang", "!; job bang")
    boxes = patch.column("r job", "wellenwerk_job findOnsets -sound hour.wav", "route progress", "b", "f", "+ 1", "sel 40",
                         "!; pd quit")
    patch.connect(boxes[5], (boxes[4], 1))
    patch.connect(boxes[5], patch.column("print cancels")[0])
    patch.connect((boxes[6], 1), patch.column("!; job cancel, bang")[0])
    Path("test.pd").write_text(str(patch))
    with other_system("pd"):
        log = puredata.run_patch(folder / "test.pd").log
    assert puredata.errors(log) == [] and "cancels: 39" in log


@pytest.fixture
def exchange(folder):
    (folder / "a & b %OS% 5%").mkdir()
    return folder / "a & b %OS% 5%"


def as_sclang_starts(version, exchange):
    """What SuperCollider's sc_popen_argv makes of our words. 3.14 quotes each that has a space."""
    exe = shutil.copy(EXE, exchange)
    with sclang_as_windows(version) as ask:
        words = ask(f"WellenwerkProgram.path = {quote(on_drive(exe))};"
                    f"WellenwerkProgram.new.slotPut(\\folder, {quote(on_drive(exchange))}).prCommand")
    line = "cmd /c " + " ".join(words) if version == 13 else subprocess.list2cmdline(words)
    Path("line").write_bytes(line.encode("utf-16-le"))
    return [WINE / "launchers/emulate", WINE / "start.exe", "line"]


@pytest.mark.parametrize("version", [13, 14])
def test_sclangs_command_line_runs_and_cancels_a_job(folder, exchange, version):
    command = as_sclang_starts(version, exchange)

    def start(sound):
        words = ["job", "findOnsets", *options({"sound": on_drive(folder / sound)}), "--json"]
        (exchange / "arguments").write_text("".join(f"{word}\0" for word in words))
        return subprocess.Popen(command, stdin=subprocess.DEVNULL)

    def last_reply():
        return json.loads((exchange / "replies").read_text().splitlines()[-1])

    assert start("drums.wav").wait(60) == 0 and last_reply()["results"]["times"] == pytest.approx(TIMES[:16], abs=0.005)
    assert start("absent.wav").wait(60) == 1 and f"{FOLDER}\\absent.wav" in last_reply()["failure"]
    write_hour("hour.wav")
    run = start("hour.wav")
    while run.poll() is None and '"progress"' not in (exchange / "replies").read_text():
        time.sleep(0.02)
    (exchange / "arguments").unlink()
    assert run.wait(30) == 1 and "progress" in last_reply()
