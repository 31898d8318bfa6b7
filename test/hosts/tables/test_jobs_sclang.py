"""Every job from its table, through WellenwerkJob and the program."""

import json
import os
import shutil
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.desk import Desk
from rig.jobs import JOBS, faults, in_program, inputs, needs_store
from rig.jobs_in_sclang import PRELUDE, in_sclang, placed
from tools.paths import ROOT
from tools.supercollider import quote, sclang

ALONE = [job for job in JOBS if not needs_store(job)]
AWKWARD = "it's \"a\" $HOME `x` %PATH% & ü\n\t\\"


@pytest.fixture(scope="module")
def language(tmp_path_factory):
    with sclang({"XDG_CACHE_HOME": str(tmp_path_factory.mktemp("cache"))}, 300) as running:
        made = Desk(running, {})
        made.run(PRELUDE)
        yield made


@pytest.fixture
def d(language, samples, tmp_path, monkeypatch):
    shutil.copytree(samples, tmp_path / "work")
    (tmp_path / "temp").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    language.run(f"PathName.tmp = {quote(tmp_path / 'temp')}")
    yield language
    assert not os.listdir(tmp_path / "temp")


@pytest.mark.parametrize("job", ALONE)
def test_it_gives_the_programs_results(d, job):
    given = placed(job, inputs(job))
    wanted = in_program(job, given)
    shutil.rmtree("out", ignore_errors=True)
    assert in_sclang(d, job, given) == wanted


@pytest.mark.parametrize("job", ALONE)
def test_a_wrong_input_gets_one_message(d, job):
    for given, words in faults(job):
        assert words in in_sclang(d, job, placed(job, given))
    assert "no parameter 'nonsense'" in in_sclang(d, job, {**placed(job, inputs(job)), "nonsense": 1})


def test_sclangs_own_mistakes_get_one_message(d):
    sound = os.path.abspath("drums.wav")
    assert "use one of buildPattern" in in_sclang(d, "nothing", {})
    assert "path must be a path, not 3" in in_sclang(d, "readSound", {"path": 3})
    assert "start takes one value" in in_sclang(d, "readSound", {"path": sound, "start": [1, 2]})
    assert "takes must not hold nil" in in_sclang(d, "calibrate", {"takes": [sound, None]})
    for unnamed in ('"a.wav"', "Buffer()"):
        d.run(f"~run.(\\findOnsets, {unnamed}, {quote(os.path.abspath('unnamed.json'))})")
        (message,), _ = json.loads(Path("unnamed.json").read_text())
        assert b"need their names, as in (sound: " in bytes(message["bytes"])
    assert d.value("WellenwerkJob.names.collect(_.asString)") == sorted(JOBS)


def test_any_text_and_any_number_of_items_arrive(d):
    os.rename("target.wav", AWKWARD + ".wav")
    os.mkdir("more")
    shutil.copy(AWKWARD + ".wav", b"more/Bl\xe4ser.wav")
    labels = ["null", "120", "[a, b]", "~", "a: #b \\ \"c\" 🎷"]
    given = {"source": "source.wav", "targets": [AWKWARD + ".wav", "more"], "mark": [f"2:5:{label}" for label in labels]}
    rows = in_sclang(d, "findPassages", {**placed("findPassages", given), "repeats": False, "noCache": True})["passages"]
    assert [row["label"] for row in rows[::3]] == labels
    assert {os.path.basename(row["file"]) for row in rows} == {"source.wav", AWKWARD + ".wav", os.fsdecode(b"Bl\xe4ser.wav")}
    given = placed("writeSlices", {"sound": "drums.wav", "folder": "out", "name": "", "times": [1.5, 0.5] * 2000})
    assert [os.path.basename(file) for file in in_sclang(d, "writeSlices", given)["files"]] == ["drums-001.wav", "drums-002.wav"]


def test_a_resulting_sound_goes_into_a_file(d):
    in_sclang(d, "readSound", placed("readSound", {"path": "drums.wav", "samples": "copy.caf"}))
    assert np.array_equal(soundfile.read("copy.caf")[0], soundfile.read("drums.wav")[0])


@pytest.mark.parametrize("how", ["cancel", "cmd_period"])
def test_it_ends_the_program_and_calls_nothing(d, how):
    os.mkfifo("stuck.wav")
    d.run(f"""~calls = 0; ~job = WellenwerkJob.run(\\findOnsets, (sound: {quote(os.path.abspath("stuck.wav"))}),
        {{ ~calls = ~calls + 1 }}, {{ ~calls = ~calls + 1 }})""")
    with open("stuck.wav", "wb", buffering=0) as pipe, pytest.raises(BrokenPipeError):
        d.run("~job.cancel") if how == "cancel" else d.cmd_period()
        for _ in range(400):
            pipe.write(b"R")
            time.sleep(0.05)
    d.run("0.2.wait")
    assert d.value("[~calls, ~job.isRunning]") == [0, False]


def test_a_job_that_is_cancelled_at_once_leaves_nothing(d):
    d.run(f"""20.do {{ |i| WellenwerkJob.run(\\readSound, (path: {quote(os.path.abspath("drums.wav"))}),
        {{ "late".error }}, {{ "late".error }}).cancel }}; 0.5.wait""")


def test_no_class_needs_a_shell():
    starters = [path.name for path in (ROOT / "sclang").rglob("*.sc")
                if any(word in path.read_text() for word in ("unixCmd", "systemCmd", "Pipe", "/bin/"))]
    assert starters == ["WellenwerkProgram.sc"]
