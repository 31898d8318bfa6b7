"""Every kind of file that the program and Pd write, through a full disk and a sudden end."""

import os
import resource
import signal
import struct
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig import patterns
from rig.dialogue import converse
from rig.full_disk import contents, cramped, need_nameless_files
from rig.performances import write_library
from tools.paths import PROGRAM, ROOT
from tools.process import HostError

SEARCH = "passages find --source=source.wav --marks=marks.txt --no-cache library"
# The words, and the size at which the disk is full.
COMMANDS = {
    "wav": ("wavesets source.wav out/old.wav --transform reverse", 9000),
    "flac": ("decode source.wav -o out/old.flac", 9000),
    "header": ("decode source.wav -o out/old.wav", 20),
    "slices": ("onsets source.wav --no-cache --slices out", 9000),
    "clips": (f"{SEARCH} --clips=out", 9000),
    "labels": (f"{SEARCH} --labels=out", 10),
    "pattern": ("directivity fit noise.wav out/old.csv", 500),
    "plot": ("directivity fit noise.wav out/old.csv --plot out/old.svg", 6000),
}
OLD = {f"old.{ending}": b"what was here before" for ending in ("wav", "flac", "csv", "svg")}


@pytest.fixture(scope="module")
def sounds(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sounds")
    write_library(folder)
    soundfile.write(folder / "noise.wav", patterns.pink(np.zeros(12))[:24000], patterns.RATE, "FLOAT")
    return folder


@pytest.fixture
def out(sounds, tmp_path, monkeypatch):
    for path in sounds.iterdir():
        (tmp_path / path.name).symlink_to(path)
    (tmp_path / "out").mkdir()
    for name, content in OLD.items():
        (tmp_path / "out" / name).write_bytes(content)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "out"


def run(words, size=resource.RLIM_INFINITY, stdout=subprocess.PIPE):
    return subprocess.run([PROGRAM, *words.split()], stdout=stdout, stderr=subprocess.PIPE, text=True,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))


@pytest.mark.parametrize("kind", COMMANDS)
def test_the_program_names_a_full_disk_once_and_changes_nothing(out, kind):
    done = run(*COMMANDS[kind])
    message, = done.stderr.splitlines()
    assert done.returncode == 1 and "cannot write 'out/" in message and "File too large" in message
    assert kind != "plot" or "old.svg" in message
    assert contents(out) == OLD


def test_results_that_do_not_fit_their_file_are_a_failure(out):
    with open("onsets.txt", "w") as results:
        done = run("onsets source.wav --no-cache", 20, results)
    assert done.returncode == 1 and done.stderr.count("cannot write to standard output") == 1


def test_a_cache_without_room_costs_nothing_and_old_drafts_go(out):
    cache = Path("cache/wellenwerk/onsets")
    done = run("onsets source.wav", 20)
    assert (done.returncode, done.stderr, contents(cache)) == (0, "", {})
    for name, hours in (".wellenwerk-1", 25), (".wellenwerk-2", 1):
        (cache / name).touch()
        os.utime(cache / name, (time.time() - 3600 * hours,) * 2)
    assert run("onsets source.wav").stdout == done.stdout != ""
    assert sorted(path.suffix or path.name for path in cache.iterdir()) == [".cache", ".wellenwerk-2"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_in_mid_write_changes_nothing(out, number):
    if number == signal.SIGKILL:
        need_nameless_files(out)
    with subprocess.Popen([PROGRAM, "decode", "/dev/stdin", "-o", "out/old.wav"], stdin=subprocess.PIPE,
                          stdout=subprocess.DEVNULL,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        # Far more than a pipe holds, so most of it has been written when this returns.
        process.stdin.write(struct.pack(">4s5I", b".snd", 24, 1 << 30, 6, 48000, 1) + bytes(1 << 21))
        process.stdin.flush()
        process.send_signal(number)
        assert process.wait() == -number
    assert contents(out) == OLD


def save_wavesets(out, **limit):
    return converse(out.parent, "waveset_data w", ["read source.wav", "write out/old.wav"], 2,
                    env=cramped(out.parent, "pd", 9000, **limit))


def save_settings(out, **limit):
    env = {"XDG_CONFIG_HOME": str(out), **cramped(out.parent, "pd", 30, **limit)}
    return converse(out.parent, "wellenwerk_settings deck", ["bang", "title longer-than-there-is-room"], env=env)


@pytest.fixture
def settings(out):
    (out / "wellenwerk/pd").mkdir(parents=True)
    (out / "wellenwerk/pd/deck.txt").write_bytes((ROOT / "test/formats/pd-settings-1.txt").read_bytes())
    return out / "wellenwerk/pd"


def test_pd_keeps_the_old_wavesets_on_a_full_disk(out):
    answers, (message,) = save_wavesets(out)
    assert answers[1] == "failed write" and "old.wav': File too large" in message and contents(out) == OLD


def test_pd_keeps_the_old_settings_on_a_full_disk(out, settings):
    before = contents(settings)
    _, (message,) = save_settings(out)
    assert "deck.txt': File too large" in message and contents(settings) == before


def test_pd_killed_in_mid_write_changes_nothing(out, settings):
    need_nameless_files(out)
    before = contents(settings)
    for save in save_wavesets, save_settings:
        with pytest.raises(HostError, match=f"status {-signal.SIGXFSZ}"):
            save(out, kills=True)
    assert contents(settings) == before
    assert {path.name: path.read_bytes() for path in out.iterdir() if path.is_file()} == OLD


def test_pd_leaves_no_copy_of_an_array_that_it_could_not_slice(out):
    answers, (message,) = converse(
        out.parent, "onset_data", ["fill sound", "slices out"], 3,
        env={"TMPDIR": str(out), **cramped(out.parent, "pd", 9000)},
        before=["pd-inner obj 0 0 array define sound 48000", "sound 12000 1 -1 1 -1"])
    assert answers[2] == "failed slices" and "File too large" in message and contents(out) == OLD


def test_a_take_in_pd_keeps_its_whole_marks(out):
    marks = [f"mark {letter * 50} 0 2" for letter in "abc"]
    (answer,), (message,) = converse(out.parent, "passage_take~", ["record out take", *marks], 1, 2,
                                     cramped(out.parent, "pd", 150))
    assert answer.startswith("failed record ") and "take.txt': File too large" in message
    assert (out / "take.txt").read_text() == "".join(f"0.000\t2.000\t{letter * 50}\n" for letter in "ab")


def test_a_take_in_pd_stays_a_whole_sound_file(out):
    (answer,), messages = converse(out.parent, "passage_take~", ["record out take"], 1, 2,
                                   cramped(out.parent, "pd", 100001), ["pd dsp 1"])
    assert answer.startswith("failed record ") and sum("take.wav': File too large" in line for line in messages) == 1
    sound = (out / "take.wav").read_bytes()
    assert struct.unpack_from("<I", sound, 4)[0] == len(sound) - 8
    assert 8 * soundfile.info(out / "take.wav").frames == len(sound) - sound.index(b"data") - 8


def test_a_recording_outlives_its_hosts_signals_and_is_whole_at_every_moment(out):
    sound = np.random.default_rng(1).uniform(-2, 2, (3000, 3)).astype("f")
    with subprocess.Popen([PROGRAM, "record", "out/new.wav", "--rate=44100", "--channels=3", "--json"], bufsize=0,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert b"progress" in process.stdout.readline()
        process.stdin.write(sound.tobytes()[:12005])
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            process.send_signal(number)
        deadline = time.time() + 20
        while struct.pack("<4sI", b"data", 12000) not in (out / "new.wav").read_bytes()[:200]:
            assert time.time() < deadline
            time.sleep(0.01)
        process.stdin.write(sound.tobytes()[12005:])
        process.stdin.close()
        assert process.wait() == 0
    samples, rate = soundfile.read(out / "new.wav", dtype="float32")
    assert rate == 44100 and np.array_equal(samples, sound) and (out / "new.wav").read_bytes()[:4] == b"RIFF"


@pytest.mark.parametrize("name, cause", [("old", "File exists"), ("new", "File too large")])
def test_a_recording_that_cannot_begin_changes_nothing(out, name, cause):
    done = run(f"record out/{name}.wav", 20)
    assert done.returncode == 1 and cause in done.stderr and contents(out) == OLD
