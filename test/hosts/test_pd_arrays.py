"""An array goes or changes under a playing object in each way that Pd has."""

import re

import pytest

from tools import puredata
from tools.patches.canvas import atom
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring

GRAPH = "#N canvas 0 0 99 99 shelf 0;\n#X array song 100000 float 2;\n#X coords 0 1 100000 -1 99 99 1;\n#X restore 0 0 graph;\n"
HOMES = {"graph": GRAPH, "define": "#X obj 0 0 array define song 100000;\n", "table": "#X obj 0 0 table song 100000;\n"}
GOINGS = [("graph", "pd-shelf clear"), *((home, going) for home in HOMES for going in (
    "pd-home.pd clear", "pd-home.pd menuclose 1", "song rename other"))]
# The C library then spoils all memory as it is freed.
SPOILING = {"MALLOC_PERTURB_": "165"}
WAYS = {"running": ([], []), "without DSP": (["pd dsp 0"], ["pd dsp 1"]), "switched off": (["on 0"], ["on 1"])}


def play(folder, home, steps):
    """The deck's output and its messages, 100 ms after each step. The array starts as 0.5 throughout."""
    for name in ("home.pd", "again.pd"):
        (folder / name).write_text("#N canvas 0 0 99 99 12;\n" + HOMES[home])
    inner, patch = Wiring(), Wiring()
    inner.column("r on", "switch~")
    probe = inner.column("loop_buffer_scratch~ song -loop 1", "snapshot~", "print level")[1]
    inner.connect(inner.obj(0, 0, "r probe"), probe)
    patch.column(DECLARE)
    patch.subpatch(0, 0, "deck", inner)
    steps = [["open home.pd", "song const 0.5", "on 1", "pd dsp 1"], *steps, ["pd quit"]]
    for number, step in enumerate(steps):
        text = "; ".join(["probe bang"] * (number > 0) + step)
        patch.column("loadbang", f"delay {100 * number}",
                     "!; " + re.sub(r"open (\S+\.pd)", lambda name: f"pd open {name[1]} {atom(folder)}", text))
    (folder / "test.pd").write_text(str(patch))
    parts = re.findall(r"(?s)(.*?)level: (\S+)", puredata.run_patch(folder / "test.pd", env=SPOILING).log)
    return [(round(float(level), 3), re.findall(r"(?m)^(?:error|warning): (.*)", log)) for log, level in parts]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("home, going", GOINGS)
def test_it_gives_one_message_and_silence_until_the_array_is_back(tmp_path, home, going, way):
    before, after = WAYS[way]
    assert play(tmp_path, home, [[*before, going, *after], [], ["open again.pd", "song const 0.25"]]) == [
        (0.5, []), (0, ["loop_buffer_scratch~: array 'song' is missing or empty"]), (0, []), (0.25, [])]


@pytest.mark.parametrize("way", WAYS)
def test_it_follows_an_array_that_is_resized_or_replaced(tmp_path, way):
    before, after = WAYS[way]
    changes = [["song resize 900000", "song const 0.25"], ["song resize 1000", "song const 0.125"],
               ["pd-shelf clear", "pd-shelf array song 5000 float 2", "song const 0.75"]]
    assert play(tmp_path, "graph", [[*before, *change, *after] for change in changes]) == [
        (0.5, []), (0.25, []), (0.125, []), (0.75, [])]


def test_a_name_that_two_arrays_have_is_not_reported_in_every_block(tmp_path):
    _, (level, warnings), later = play(tmp_path, "graph", [["open again.pd", "song const 0.25"], []])
    assert level == 0.25 and len(warnings) <= 1 and later == (0.25, [])
