"""Every Pd object takes short lists as Pd's own do, and names the values that it has no use for."""

import re

import pytest

from tools import puredata, tables
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import ROOT, STAGE_PD

HELPED = {path.name.removesuffix("-help.pd") for path in (ROOT / "pd-patches").glob("*-help.pd")}
BOXES = [*(f"{name} x" for name in sorted(HELPED)),
         *(table["pdName"].rstrip("~") for table in tables.processors().values() if table["controlRate"])]
SHORT_LISTS = {"list": "bang", "list 0.5": "float 0.5", "list word": "symbol word"}
SURPLUS = {
    "turntable_view": ["position 1", "centre 0.5 0.5", "zoom 1", "arrayrate 48000", "onsets a", "width 99",
                       "window 0"],
    "turntable_bar": ["loop 1", "cues a"],
    "directivity_view": ["layout a", "pattern a", "weighting 0"],
    "directivity_player~": ["rate 1"],
    "directivity_calibration": ["set a", "cancel"],
    "onset_data": ["set a", "cancel", "print", "threshold 1", "method 0"],
    "waveset_data w": ["clear", "print", "seconds 1"],
    "water_mesh m": ["maxwidth 8"],
    "water_mesh~ m": ["maxwidth 8", "damping 0.1", "drop 0.5 0.5 1"],
    "loop_buffer_scratch~": ["print", "arrayrate 48000"],
    "passage_search": ["cancel", "dump", "print", "source a", "output a", "threshold 0.5", "repeats 1"],
    "water_view": ["set a"],
    "water_heights": ["set a"],
    "directivity_layout a": ["print"],
    "directivity_pattern a": ["cardioid 1"],
    "passage_take~": ["stop"],
    "passage_player~": ["stop"],
    "passage_desk": ["stop", "live 1", "loop 1", "press 1", "listen 0", "key 49"],
}
CROWDED = ["passage_take~ 500", "passage_player~ 500", "directivity_calibration a 500", "wellenwerk_settings a 500",
           "onset_data a b500", "passage_search -threshold 0.5 500", "water_mesh~ m -damping 0.1 500"]


def answers(folder, cases):
    """For each box and message, what a new box prints on getting it, or for no message, when it is made."""
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("r case", "print case")
    patch.subpatch(0, 0, "place", Wiring())
    steps = []
    for box, message in cases:
        made = ["pd-place obj 0 0 r in", f"pd-place obj 0 0 {box}", "pd-place connect 0 0 1 0"]
        steps += [*made, "case 1", f"in {message}"] if message else ["case 1", made[1]]
        steps += ["case 0", "pd-place clear"]
    patch.column("loadbang", "!; " + "; ".join([*steps, "pd quit"]))
    (folder / "test.pd").write_text(str(patch))
    log = puredata.run_patch(folder / "test.pd", options=["-path", STAGE_PD]).log
    return dict(zip(cases, re.findall(r"(?s)case: 1\n(.*?)case: 0\n", log), strict=True))


def test_a_short_list_is_a_bang_a_number_or_a_symbol(tmp_path):
    said = answers(tmp_path, [(box, text) for box in BOXES for pair in SHORT_LISTS.items() for text in pair])
    for box in BOXES:
        for short, plain in SHORT_LISTS.items():
            assert said[box, short] == said[box, plain], box
    assert said["turntable_view x", "list 0.5"] == said["turntable_bar x", "list 0.5"] == ""
    assert said["water_touch x", "list word"] == ""  # an OSC address that is someone else's


def test_a_value_too_many_gets_one_message(tmp_path):
    cases = [(box, message) for box, messages in SURPLUS.items() for message in messages]
    for table in tables.processors().values():
        cases += [(table["pdName"], f"{param['pdName']} {param['default']:g}") for param in table["params"]
                  if param["kind"] not in ("audio", "storage", "fixed") and param["name"] != "doneAction"]
    said = answers(tmp_path, [(box, message + more) for box, message in cases for more in ("", " 500")])
    for box, message in cases:
        assert puredata.errors(said[box, message]) == [], (box, message)
        (error,) = puredata.errors(said[box, message + " 500"])
        assert error.endswith("leaves out '500'"), (box, message)


@pytest.mark.parametrize("message", ["damping 0.125 500", "damping 0.125 word 3"])
def test_the_first_value_counts(tmp_path, message):
    (text,) = answers(tmp_path, [("water_mesh~ m", f"{message}, print")]).values()
    assert re.search(r"(?m)^ +damping 0.125\b", text) and len(puredata.errors(text)) == 1


def test_an_argument_too_many_gets_one_message(tmp_path):
    for (box, _), text in answers(tmp_path, [(box, "") for box in CROWDED]).items():
        assert ["500" in error for error in puredata.errors(text)] == [True], box
