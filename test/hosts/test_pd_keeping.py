"""However Pd ends, the settings, takes and marks from its last moment are on the disk."""

import signal
from contextlib import ExitStack

import numpy as np
import pytest
import soundfile

from rig.dialogue import converse
from rig.measure import RATE, sine
from tools import puredata
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.process import child

ENDINGS = ["pd quit", "pd-inner clear; pd quit", signal.SIGTERM, signal.SIGINT]


def write_patch(path, boxes, steps):
    """`boxes` listen to their keys. Each step is a time in samples, and messages."""
    inner, patch = Wiring(), Wiring()
    inner.column("r on", "switch~")
    for receiver, box in boxes.items():
        subject = inner.column(f"r {receiver}", box)[1]
        if box == "passage_take~":
            inner.connect(inner.obj(0, 0, "sig~ 0.5"), subject)
    patch.column(DECLARE)
    patch.column("r ready", "print ready")
    patch.subpatch(0, 0, "inner", inner)
    for frame, messages in steps:
        patch.column("loadbang", f"delay {frame + 0.5} 1 samp", f"!; {messages}")
    path.write_text(str(patch))
    return path


def start(patch):
    return child([*puredata.COMMAND, "-nogui", "-noaudio", "-r", RATE, "-open", patch],
                 {"XDG_CONFIG_HOME": str(patch.parent)})


def wait_until_ready(process):
    assert any(line.startswith("ready") for line in process.stdout)


def kept(folder):
    heading, *lines = (folder / "wellenwerk/pd/x.txt").read_text().splitlines()
    assert heading == "wellenwerk-settings 1"
    return dict(line.split() for line in lines)


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_last_moment_is_kept(tmp_path, ending):
    soundfile.write(tmp_path / "tune.wav", sine(1, 440, 0.5), RATE)
    is_signal = not isinstance(ending, str)
    boxes = {"kept": "wellenwerk_settings x", "take": "passage_take~", "file": "passage_take~"}
    patch = write_patch(tmp_path / "test.pd", boxes, [
        (0, "on 1; pd dsp 1; kept level 1, pan 3, bang; take record . take"),
        (6400, "on 0; kept level 2; take mark last 0.1 2; file play . tune.wav, mark first 0 2; "
               + ("ready 1" if is_signal else ending))])
    with start(patch) as process:
        if is_signal:
            wait_until_ready(process)
            process.send_signal(ending)
        assert puredata.errors(process.stdout.read()) == []
        assert process.wait() == {signal.SIGTERM: -signal.SIGTERM, signal.SIGINT: 1}.get(ending, 0)
    assert kept(tmp_path) == {"level": "2", "pan": "3"}
    assert np.array_equal(soundfile.read(tmp_path / "take.wav")[0], [[0.5, 0]] * 6400)
    assert (tmp_path / "take.txt").read_text() == "0.033\t0.133\tlast\n"
    assert (tmp_path / "tune.txt").read_text() == "0.000\t2.000\tfirst\n"


def test_wavesets_that_are_being_written_are_complete(tmp_path):
    soundfile.write(tmp_path / "tune.wav", sine(10, 440, 0.5), RATE)
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("loadbang", "!read tune.wav", "waveset_data w", "route read", "!; store write saved.wav; pd quit")
    patch.connect(patch.obj(0, 0, "r store"), patch.boxes[3])
    (tmp_path / "test.pd").write_text(str(patch))
    assert puredata.errors(puredata.run_patch(tmp_path / "test.pd").log) == []
    assert soundfile.info(tmp_path / "saved.wav").duration == pytest.approx(10, abs=0.01)


def test_two_objects_of_one_name_keep_each_others_values(tmp_path):
    patch = write_patch(tmp_path / "test.pd", {"a": "wellenwerk_settings x", "b": "wellenwerk_settings x"}, [
        (0, "a left 0, right 0, both 0, bang; b left 0, right 0, both 0, bang"),
        (64, "a left 1, both 1; b right 2, both 2; a both 1; pd quit")])
    puredata.run_patch(patch, env={"XDG_CONFIG_HOME": str(tmp_path)})
    assert kept(tmp_path) == {"left": "1", "right": "2", "both": "1"}


def test_several_processes_keep_each_others_values(tmp_path):
    defaults = ", ".join(f"key{number} 0" for number in range(4))
    with ExitStack() as stack:
        processes = [stack.enter_context(start(write_patch(
            tmp_path / f"{number}.pd", {"a": "wellenwerk_settings x"},
            [(0, f"a {defaults}, bang, key{number} 1; ready 1")]))) for number in range(4)]
        for process in processes:
            wait_until_ready(process)
        for process in processes:
            process.terminate()
        for process in processes:
            process.wait()
    assert kept(tmp_path) == {f"key{number}": "1" for number in range(4)}


def test_a_take_may_stop_before_it_has_begun_and_the_next_may_follow_at_once(tmp_path):
    soundfile.write(tmp_path / "tune.wav", sine(1, 440, 0.5), RATE)
    answers, errors = converse(tmp_path, "passage_take~", [
        "record . one", "stop", "play . tune.wav", "mark early 0 1", "stop", "record . two", "stop"], 3, 2)
    assert errors == []
    assert [(answer.split()[0], answer.split("/")[-1]) for answer in answers] == [
        ("stopped", "one.txt 0"), ("stopped", "tune.txt 1"), ("stopped", "two.txt 0")]
    assert (tmp_path / "tune.txt").read_text() == "0.000\t1.000\tearly\n"
