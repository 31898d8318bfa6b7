"""Every job from its table, in the program, and --json for every command."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.drums import RATE, TIMES
from rig.jobs import JOBS, answers, faults, in_program, inputs, needs_store
from rig.patterns import GAINS, errors_in, pink
from tools.paths import PROGRAM, ROOT

ALONE = [job for job in JOBS if not needs_store(job)]

pytestmark = pytest.mark.usefixtures("among_samples")


def text(*words):
    return subprocess.run([PROGRAM, *words], capture_output=True, check=True, text=True).stdout


def check_shape(fields, values):
    assert set(values) == {field["name"] for field in fields}
    for field in fields:
        value = values[field["name"]]
        if field["type"] in ("sound", "store"):
            assert set(value) == {"sampleRate", "channels", "frames"} and min(value.values()) > 0
        elif field["type"] == "rows":
            assert value
            for row in value:
                check_shape(field["columns"], row)
        else:
            kind = (int, float) if field["type"] in ("number", "flag", "choice") else str
            assert all(isinstance(item, kind) for item in (value if field["list"] else [value])), field["name"]


@pytest.mark.parametrize("job", JOBS)
def test_the_table_is_whole(job):
    names = [param["name"].lower() for param in JOBS[job]["params"]]
    assert len(set(names)) == len(names) and not set(names) & {"raw", "samples", "rate", "piped", "json", "help"}
    usage = text("job", job.upper(), "--help")
    for field in JOBS[job]["params"] + JOBS[job]["results"]:
        assert field["help"] and field["help"] in usage
        assert field["default"] is None or field["min"] <= field["default"] <= field["max"]
    if JOBS[job]["place"] != "host":
        assert sum(field["type"] in ("sound", "store") for field in JOBS[job]["results"]) <= 1 and job in ALONE


@pytest.mark.parametrize("job", ALONE)
def test_it_gives_its_results_and_its_defaults_are_the_tables(job):
    results = in_program(job, inputs(job))
    check_shape(JOBS[job]["results"], results)
    assert any(results.values())
    shutil.rmtree("out", ignore_errors=True)
    defaults = {param["name"].upper(): param["default"] for param in JOBS[job]["params"]
                if param["default"] is not None and param["name"] not in inputs(job)}
    assert in_program(job.lower(), {**inputs(job), **defaults}) == results


@pytest.mark.parametrize("job", ALONE)
def test_a_wrong_input_gets_one_message_and_leaves_no_file(job):
    before = set(os.listdir())
    for given, words in faults(job):
        assert words in in_program(job, given, "--samples=made.wav", status=1 if words.endswith(".wav") else 2)
    assert "--nonsense" in in_program(job, {**inputs(job), "nonsense": 1}, status=2)
    assert set(os.listdir()) == before


@pytest.mark.parametrize("job", [job for job in JOBS if needs_store(job)])
def test_a_job_on_a_store_names_the_hosts(job):
    assert "only in SuperCollider and Pd" in in_program(job, {}, status=2)


@pytest.mark.parametrize("job", [job for job in ALONE if any(p["type"] == "sound" for p in JOBS[job]["params"])])
def test_raw_floats_do_what_their_file_does(job):
    name = next(param["name"] for param in JOBS[job]["params"] if param["type"] == "sound")
    wanted = in_program(job, inputs(job))
    shutil.rmtree("out", ignore_errors=True)
    floats = soundfile.read("drums.wav", dtype="float32")[0].tobytes()
    found = in_program(job, {**inputs(job), name: "-"}, f"--raw={RATE},1", input=floats)
    assert str(found) == str(wanted).replace("drums-", "slice-")
    assert "need --raw" in in_program(job, {**inputs(job), name: "-"}, status=2, input=floats)


def test_samples_go_to_any_file_and_never_over_a_longer_input():
    sound = soundfile.read("noise.wav", dtype="float32")[0]
    stretch = {"path": "noise.wav", "start": 0.5, "end": 1}
    for name in ("part.raw", "part.caf"):
        assert in_program("readSound", stretch, f"--samples={name}") == {
            "sound": {"sampleRate": RATE, "channels": 6, "frames": RATE // 2}}
    assert Path("part.raw").read_bytes() == sound[RATE // 2:RATE].tobytes()
    assert np.array_equal(soundfile.read("part.caf", dtype="float32")[0], sound[RATE // 2:RATE])
    assert "is also read" in in_program("readSound", stretch, "--samples=noise.wav", status=1)
    assert np.array_equal(soundfile.read("noise.wav", dtype="float32")[0], sound)


def test_slices_take_times_in_any_order():
    given = ["--sound=drums.wav", "--folder=out", *(f"--times={time}" for time in (2, 99, 0.5, 2))]
    results, warnings = answers("job", "writeSlices", *given)
    sound = soundfile.read("drums.wav")[0]
    assert [soundfile.read(file)[0].tolist() for file in results["files"]] == [
        sound[RATE // 2:2 * RATE].tolist(), sound[2 * RATE:].tolist()]
    assert warnings == ["the sound ends before 1 of the times"]


def test_a_float_acts_as_the_decimal_that_was_typed():
    """As a float, 4.00001 is 4.0000100136, which at this rate lies in the next frame."""
    soundfile.write("fast.wav", np.zeros(5 * 49950), 49950)
    assert round(4.00001 * 49950) + 1 == round(float(np.float32(4.00001)) * 49950)
    for end in (4.00001, float(np.float32(4.00001))):
        assert in_program("readSound", {"path": "fast.wav", "end": end})["sound"]["frames"] == round(4.00001 * 49950)


def test_released_commands_give_their_jobs_results():
    onsets = answers("onsets", "drums.wav", "--slices", "out")[0]
    assert len(onsets.pop("files")) == 16 and onsets == in_program("findOnsets", inputs("findOnsets"))
    assert onsets["times"] == pytest.approx(TIMES[:16], abs=0.005)
    assert answers("decode", "drums.wav")[0] == in_program("readSound", inputs("readSound"))
    assert answers("directivity", "calibrate", "noise.wav")[0]["gains"] == pytest.approx(GAINS, rel=0.003)
    found = answers("passages", "find", "--source=source.wav", "--mark=99:100:late", "--mark=2:5:theme", "target.wav")[0]
    assert [(row["mark"], row["number"], row["file"]) for row in found["passages"]] == [
        (0, 2, "source.wav"), (0, 2, "target.wav")]
    assert found["passages"][1]["start"] == pytest.approx(0.5 + 1.5 / 1.2, abs=0.1) and "'late'" in found["problems"][0]


def test_the_other_commands_answer_in_json_too():
    soundfile.write("silent.wav", np.zeros(100), RATE)
    soundfile.write("twelve.wav", pink(np.arange(12.0)), RATE, "FLOAT")
    assert answers("wavesets", "silent.wav", "out.wav", "--transform=reverse") == (
        {}, ["silent.wav has no wavesets, so it is copied as it is"])
    assert answers("describe")[0]["jobs"] == list(JOBS.values())
    fit = ("directivity", "fit", "twelve.wav", "fit.csv")
    bands = [[band[key] for key in ("band", "least", "most", "counted", "rmsError", "worstError")]
             for band in answers(*fit)[0]["bands"]]
    assert np.array(bands, float) == pytest.approx(errors_in(text(*fit)), abs=0.051, nan_ok=True)
    assert "cannot import 'junk.wav'" in answers("directivity", "import", "junk.wav", "out.csv", status=1)[0]


@pytest.mark.parametrize("words, message", [
    ((), "subcommand"), (("job",), "subcommand"), (("job", "nothing"), "use one of readSound"), (("onsets",), "FILE"),
    (("onsets", "drums.wav", "--threshold=0"), "from 0.05"), (("wavesets", "a", "b"), "--transform")])
def test_wrong_usage_is_a_failure_in_json(words, message):
    assert message in answers(*words, status=2)[0]


def test_a_name_that_is_not_utf_8_survives():
    name = b"Bl\xe4ser.wav"
    os.rename("target.wav", name)
    found = in_program("findPassages", {**inputs("findPassages"), "targets": os.fsdecode(name)})
    assert found["passages"][1]["file"] == {"bytes": list(name)}
    assert "'no Bl\ufffdser.wav'" in answers("onsets", b"no " + name, status=1)[0]


def test_the_manuals_commands_run():
    commands = re.findall(r"(?m)^wellenwerk (.*)", (ROOT / "docs/program.md").read_text())
    assert len(commands) == 4 and all(text(*command.split()) for command in commands)
    assert soundfile.info("second.flac").duration == 1 and len(os.listdir("slices")) == 2
