"""Every job from its table in [wellenwerk_job], and what the adapter does with arrays, deletion and Pd's end."""

import os
import re
import shutil

import numpy as np
import pytest
import soundfile

from rig.drums import RATE, TIMES
from rig.jobs import JOBS, MAKERS, faults, in_program, inputs, needs_store
from rig.measure import sine
from tools import puredata
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring

STORES = {"wavesets": "waveset_data", "pattern": "directivity_pattern"}
LONG = 1 << 18  # twice what is copied at once

pytestmark = pytest.mark.usefixtures("among_samples")


def in_pd(boxes, steps, ends="done failed"):
    """`boxes` listen to their keys. A step's messages are sent when the step before has got one of the `ends`.
    Returns each step's answers, as lists of words, and its errors."""
    inner, patch = Wiring(), Wiring()
    for receiver, box in boxes.items():
        subject = inner.column(f"r {receiver}", box)[1]
        if box.startswith(("wellenwerk_job", "waveset_data", "onset_data")):
            inner.connect(subject, inner.obj(0, 0, "s out"))
        if box.startswith("wellenwerk/turntable_deck"):
            inner.connect((subject, 2), inner.obj(0, 0, "s out"))
    patch.column(DECLARE)
    patch.subpatch(0, 0, "inner", inner)
    route = patch.column("r out", f"route {ends}")[1]
    patch.connect((route, len(ends.split())), patch.obj(0, 0, "print answer"))
    for outlet, end in enumerate(ends.split()):
        tell = patch.column(f"list prepend {end}", "list trim", "t b a", "delay 0", "s next")
        patch.connect((route, outlet), tell[0])
        patch.connect((tell[2], 1), patch.obj(0, 0, "print answer"))
    patch.column("loadbang", "s next")
    count = patch.column("r next", "f", "t f f", "s step")
    patch.connect((count[2], 1), patch.obj(0, 0, "print step"))
    more = patch.obj(0, 0, "+ 1")
    patch.connect((count[2], 1), more)
    patch.connect(more, (count[1], 1))
    for number, step in enumerate([*steps, "pd quit"]):
        patch.column("r step", f"sel {number}", f"!; {step}")
    with open("test.pd", "w") as file:
        file.write(str(patch))
    before, *logs = re.split(r"(?m)^step: \d+\n", puredata.run_patch(os.path.abspath("test.pd"), RATE).log)
    assert puredata.errors(before) == []
    return [([line.split() for line in re.findall(r"(?m)^answer: (?!progress)(.*)", log)], puredata.errors(log))
            for log in logs[:len(steps)]]


def running(job, given, receiver="job"):
    """Each parameter that is not given is reset."""
    values = {param["name"]: given.get(param["name"], 0 if param["type"] == "flag" else []) for param in JOBS[job]["params"]}
    return f"{receiver} " + ", ".join([*(" ".join(map(str, [name, *np.atleast_1d(value)])) for name, value in values.items()), "bang"])


def with_stores(job, steps):
    """Each store that the job needs is made first, by its own job."""
    boxes, making = {"job": f"wellenwerk_job {job}"}, []
    for holds in {param["holds"] for param in JOBS[job]["params"] if param["type"] == "store"}:
        result = next(field["name"] for field in JOBS[MAKERS[holds]]["results"] if field["type"] == "store")
        boxes[f"{holds}-store"] = f"{STORES[holds]} {holds}"
        boxes[f"{holds}-maker"] = f"wellenwerk_job {MAKERS[holds]} -into {result} {holds}"
        making.append(running(MAKERS[holds], inputs(MAKERS[holds]), f"{holds}-maker"))
    said = in_pd(boxes, making + steps)
    assert all(answers[-1] == ["done"] for answers, _ in said[:len(making)])
    return said[len(making):]


def lines(fields, results, start=()):
    """The answers that the program's results stand for."""
    for field in fields:
        head, value = [*start, field["name"].lower()], results[field["name"]]
        if field["type"] == "rows":
            for number, row in enumerate(value):
                yield from lines(field["columns"], row, [*head, number])
        elif field["type"] in ("sound", "store"):
            yield [*head, value["sampleRate"], value["channels"], value["frames"]]
        else:
            yield [word for word in head + (value if field["list"] else [value]) if word != ""]


def plain(words):
    return [float(word) if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", str(word)) else os.path.basename(word) for word in words]


@pytest.mark.parametrize("job", JOBS)
def test_it_gives_the_programs_results(job):
    names = {field["name"].lower() for field in JOBS[job]["params"] + JOBS[job]["results"]}
    assert not names & {"bang", "cancel", "print", "into", "arrayrate", "done", "failed", "progress", "list", "float", "symbol"}
    ((answers, errors),) = with_stores(job, [running(job, inputs(job))])
    assert errors == [] and answers.pop() == ["done"]
    assert {words[0] for words in answers} == {field["name"].lower() for field in JOBS[job]["results"]}
    if needs_store(job):
        assert all(any(plain(words[1:])) for words in answers if words[0] != "firstindex")
        return
    shutil.rmtree("out", ignore_errors=True)
    wanted = lines(JOBS[job]["results"], in_program(job, inputs(job), f"--rate={RATE}"))
    for found, words in zip(answers, wanted, strict=True):
        assert plain(found) == pytest.approx(plain(words), rel=1e-5, abs=1e-9)


@pytest.mark.parametrize("job", JOBS)
def test_a_wrong_input_gets_one_message(job):
    cases = list(faults(job)) + [({**inputs(job), param["name"]: "absent"}, "'absent'")
                                 for param in JOBS[job]["params"] if param["type"] == "store"]
    # A word in place of a number is refused when it is sent, and not when the job runs.
    words = [name for given, _ in cases for name, value in given.items() if value == "junk"]
    cases = [case for case in cases if "junk" not in case[0].values()]
    said = with_stores(job, [*(running(job, given) for given, _ in cases),
                             *(f"job {name} junk; out done" for name in [*words, "nonsense"])])
    for (_, cause), (answers, (error,)) in zip(cases, said):
        assert answers == [["failed", job]] and cause in error
    for name, (_, (error,)) in zip([*words, "nonsense"], said[len(cases):], strict=True):
        assert name.lower() in error


def test_an_unknown_job_names_the_others():
    ((_, errors),) = in_pd({}, ["pd-inner obj 0 0 wellenwerk_job nothing; out done"])
    assert len(errors) == 1 and all(job in errors[0] for job in JOBS)


def printed(box):
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("loadbang", "!print", box)
    patch.column("loadbang", "delay 0", "!; pd quit")
    with open("test.pd", "w") as file:
        file.write(str(patch))
    log = puredata.run_patch(os.path.abspath("test.pd"), RATE).log
    assert puredata.errors(log) == []
    return log


def test_a_box_with_no_name_lists_the_jobs():
    log = printed("wellenwerk_job")
    assert all(log.count(f"  {name}: {job['summary']}\n") == 2 for name, job in JOBS.items())


def test_print_says_what_the_parameters_mean():
    log = printed("wellenwerk_job findOnsets")
    assert "  sound: what to listen to; required\n" in log
    assert "  method bands: how onsets are told (bands, flux, hfc, phase, complex)\n" in log


def test_a_mistyped_array_is_not_taken_for_a_file():
    assert in_pd({"job": "wellenwerk_job findOnsets -sound lfet"}, ["job bang"]) == [
        ([["failed", "findOnsets"]], ["wellenwerk_job: there is no array or file 'lfet'"])]


def test_a_deck_finds_a_file_beside_the_users_patch():
    (found, errors), (_, (error,)) = in_pd({"deck": "wellenwerk/turntable_deck beside"},
                                           ["deck read drums.wav", "deck read absent.wav"], "onsets failed")
    assert errors == [] and found[-1] == ["onsets", "16"]
    assert os.path.abspath("absent.wav") in error


def test_long_arrays_go_in_and_out_whole():
    sound = np.random.default_rng(1).uniform(-1, 1, (LONG + 77, 2)).astype("float32")
    soundfile.write("long.wav", sound, 32000, "FLOAT")
    said = in_pd({"l": "array define left", "r": "array define right",
                  "in": "wellenwerk_job readSound -path long.wav -into sound left right",
                  "job": "wellenwerk_job writeSlices -sound right left -arrayrate 32000 -times 0 -folder out"},
                 ["in bang", "job bang"])
    assert said[0] == ([["sound", "32000", "2", str(len(sound))], ["done"]], [])
    copy, rate = soundfile.read(said[1][0][0][1], dtype="float32")
    assert rate == 32000 and np.array_equal(copy, sound[:, ::-1])


def test_numbers_go_into_an_array():
    said = in_pd({"a": "array define onsets", "job": "wellenwerk_job findOnsets -sound drums.wav -into times onsets"},
                 ["job bang", "a write times.txt; job into times absent, bang"])
    assert said[0][0][0] == ["times", "16"] and np.loadtxt("times.txt") == pytest.approx(TIMES[:16], abs=0.005)
    assert said[1] == ([["failed", "findOnsets"]], ["wellenwerk_job: there is no array 'absent'"])


def tone(frames):
    """Loads `frames` of 441 Hz into the array `tone`."""
    soundfile.write("tone.wav", sine(frames / RATE, 441, 0.5), RATE, "FLOAT")
    return "files read -resize tone.wav tone"


TONE = {"a": "array define tone", "files": "soundfiler", "store": "waveset_data w", "onsets": "onset_data"}


@pytest.mark.parametrize("change", ["a const 0", "a resize 10", "tone rename other"])
def test_a_short_array_is_free_at_once(change):
    assert in_pd(TONE, [f"{tone(RATE)}; store fill tone; {change}"], "fill failed") == [([["fill", "440"]], [])]


@pytest.mark.parametrize("box", ["store", "onsets"])
@pytest.mark.parametrize("change", ["a resize 10", f"a resize {2 * LONG}", "tone rename other"])
def test_a_long_array_that_changes_fails_once_and_later_messages_go_on(box, change):
    ((answers, errors), (later, _)) = in_pd(
        TONE, [f"{tone(LONG)}; {box} fill tone, read drums.wav; {change}", "pd dsp 0"], "failed read onsets")
    assert answers == [["failed", "fill"]] and len(errors) == 1 and "'tone' was resized or deleted" in errors[0]
    assert later[-1][0] in ("read", "onsets")


def test_a_plot_into_an_array_that_is_resized_fails():
    said = in_pd({**TONE, "c": "array define cuts"}, ["store read drums.wav", "store plot cuts tone; a resize 7"], "read plot failed")
    assert said[1][0] == [["failed", "plot"]] and "'tone' was resized" in said[1][1][0]


@pytest.mark.parametrize("filling", ["read tone.wav", "fill tone"])
def test_writes_that_wait_their_turn_outlast_pd(filling):
    ((answers, errors),) = in_pd(TONE, [f"{tone(LONG)}; store {filling}, write one.wav, write two.wav; "
                                        "onsets read drums.wav, slices out; pd quit"])
    assert (answers, errors) == ([], []) and len(os.listdir("out")) == 16
    for name in ("one.wav", "two.wav"):
        assert soundfile.info(name).frames == pytest.approx(LONG, abs=2 * RATE / 441)


def test_a_write_that_has_begun_outlasts_its_object():
    in_pd(TONE, [f"{tone(LONG)}; store fill tone", "store write one.wav; pd-inner clear; pd quit"], "fill")
    assert soundfile.info("one.wav").frames == pytest.approx(LONG, abs=2 * RATE / 441)


def test_a_write_that_is_lost_with_its_object_says_so():
    ((_, (error,)),) = in_pd(TONE, [f"{tone(LONG)}; store fill tone, write one.wav; pd-inner clear; out done"])
    assert "waveset_data: deleted before its turn to write" in error and not os.path.exists("one.wav")


def test_cancel_drops_all_work_and_says_nothing():
    boxes = {**TONE, "job": "wellenwerk_job findOnsets -sound tone"}
    ((answers, errors),) = in_pd(boxes, [f"{tone(LONG)}; job bang, bang, cancel, sound drums.wav, bang"])
    assert errors == [] and [len(words) for words in answers if words[0] == "times"] == [17]


def test_a_write_that_fails_at_pds_end_says_so():
    ((answers, (error,)),) = in_pd(TONE, ["store read drums.wav, write none/x.wav; pd quit"])
    assert answers == [] and "folder does not exist" in error
