"""Every Pd object answers dump, get and reset, takes numbers as names, and is made with no [declare]."""

import re

import numpy as np
import pytest
import soundfile

from tools import puredata, tables
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import ROOT, STAGE_PD
from tools.puredata import OBJECTS

PROCESSORS = {}
for described in tables.processors().values():
    PROCESSORS[described["pdName"]] = described
    if described["controlRate"]:
        PROCESSORS[described["pdName"].rstrip("~")] = described
    if described["alias"]:
        PROCESSORS[re.sub(r"(?<=[a-z])(?=[A-Z])", "_", described["alias"]).lower() + "~"] = described

NETS = [name for name in OBJECTS if re.fullmatch(r"mass_net(\dd)?~?", name)]
VIEW = ["width 99", "height 77"]
# Messages that change what is no processor, each in the form that `dump` gives it.
CHANGES = {
    **{name: ["rate 1000"] + ["speed 0.5"] * name.endswith("~") for name in NETS},
    "directivity_calibration": ["set b"],
    "directivity_layout": ["positions 0 0 1 90 10 2", "gains 0.5 2"],
    "directivity_pattern": ["pattern cardioid"],
    "directivity_player~": ["rate 0.5"],
    "directivity_view": [*VIEW, "layout b", "listeners 3", "band 250", "camera 10 20"],
    "mass_net_view": [*VIEW, "set b", "camera 10 20", "zoom 2"],
    "onset_data": ["set b", "threshold 0.75", "arrayrate 8000"],
    "passage_desk": [*VIEW, "piece b"],
    "passage_player~": [],
    "passage_search": ["threshold 0.25", "repeats 1", "mark 1 2 theme"],
    "passage_take~": [],
    "turntable_bar": VIEW,
    "turntable_loader": ["set b c"],
    "turntable_view": [*VIEW, "title b", "centre 0.25 0.75", "position 2"],
    "water_heights": ["set b"],
    "water_mesh": ["maxwidth 8"],
    "water_mesh~": ["maxwidth 40", "damping 0.125"],
    "water_show": ["set b", "view light", "watercolor 0.25 0.5 1", "padlabels a b"],
    "water_touch": ["timeout 2"],
    "water_view": [*VIEW, "set b", "above 1", "mark 1 0.25 0.5"],
    "waveset_data": ["audiobufsize 4096"],
    "wellenwerk_check_report": [],
    "wellenwerk_job": ["threshold 0.75", "sound b", "arrayrate 8000"],
    "wellenwerk_settings": ["level 3"],
}
NAMED = ["directivity_layout", "directivity_pattern", "water_mesh", "water_mesh~", "waveset_data"]
ARGUMENTS = {**{name: name.replace("~", "_") for name in NAMED}, "wellenwerk_job": "findOnsets", "wellenwerk_settings": "a"}


def box_of(name):
    return f"{name} {ARGUMENTS.get(name, '')}"


def changes(name):
    if name not in PROCESSORS:
        return CHANGES[name]
    messages, has_main = [], False
    for param in PROCESSORS[name]["params"]:
        if param["kind"] == "storage":
            is_main = not has_main and param["holds"] != "table"
            has_main |= is_main
            messages.append(f"{'set' if is_main else param['pdName']} b")
        elif param["kind"] not in ("audio", "fixed") and param["name"] != "doneAction":
            value = next(value for value in (1, 0, 2, param["max"], param["min"])
                         if value != param["default"] and param["min"] <= value <= param["max"])
            messages.append(f"{param['pdName']} {param['choices'][value] if param['choices'] else f'{value:g}'}")
    return messages


def listening():
    patch = Wiring()
    patch.column("r out", "print out")
    patch.column("r case", "print case")
    return patch


def play(folder, patch, steps, options=("-path", STAGE_PD, "-lib", "wellenwerk")):
    """What Pd prints after each `case`."""
    patch.column("loadbang", "!; " + "; ".join([*steps, "case end", "pd quit"]))
    (folder / "test.pd").write_text(str(patch))
    parts = re.split(r"(?m)^case: (.*)\n", puredata.run_patch(folder / "test.pd", options=options).log)
    return dict(zip(["", *parts[1::2]], parts[::2]))


def sent(text):
    assert puredata.errors(text) == []
    return re.findall(r"(?m)^out: (.*)", text)


def in_place(folder, cases, **more):
    """Each case is a box and steps."""
    patch = listening()
    patch.subpatch(0, 0, "place", Wiring())
    return play(folder, patch, [step for box, steps in cases for step in [
        f"case make {box}", "pd-place obj 0 90 r in", f"pd-place obj 0 0 {box}", "pd-place connect 0 0 1 0", *steps,
        "pd-place clear"]], **more)


def test_the_list_has_every_object():
    patches = ROOT / "pd-patches"
    helped = {path.name.removesuffix("-help.pd") for path in patches.glob("*-help.pd")}
    assert {name for name in helped if not (patches / f"{name}.pd").exists()} <= set(OBJECTS)
    assert sorted({*PROCESSORS, *CHANGES}) == OBJECTS


@pytest.fixture(scope="module")
def walked(tmp_path_factory):
    return in_place(tmp_path_factory.mktemp("state"), [(box_of(name), [
        f"case first {name}", "in dump out",
        f"case changed {name}", *(f"in {change}" for change in changes(name)), "in dump out",
        f"case got {name}", *(f"in get {change.split()[0]} out" for change in changes(name)),
        f"case reset {name}", "in reset", "in dump out",
        f"case wrong {name}", "in dump nobody", "in get nothing out"]) for name in OBJECTS])


@pytest.mark.parametrize("name", OBJECTS)
def test_it_answers_dump_get_and_reset(walked, name):
    first, changed = sent(walked[f"first {name}"]), sent(walked[f"changed {name}"])
    assert set(changes(name)) <= set(changed) - set(first)
    assert sent(walked[f"got {name}"]) == changes(name)
    if name not in NETS:  # theirs is PMPD's
        assert sent(walked[f"reset {name}"]) == first
    if name not in ("passage_search", "wellenwerk_settings"):  # there, these have older meanings
        receiver, parameter = puredata.errors(walked[f"wrong {name}"])
        assert "there is no receiver 'nobody'" in receiver and "has no parameter 'nothing'" in parameter


def keeper(box):
    """An abstraction as users write it."""
    patch = Wiring()
    save, _, made = patch.column("savestate", "list trim", box)
    asking = patch.column("symbol $0-state", "!dump $1")
    patch.connect((save, 1), asking[0])
    patch.connect(asking[1], made)
    patch.connect(patch.column("r $0-state", "list")[-1], save)
    patch.connect(patch.column("r $1")[0], made)
    return str(patch)


def test_savestate_brings_every_object_back(tmp_path):
    boxes = {name: box_of(name) for name in OBJECTS if name != "wellenwerk_settings"} | {"own": "mesh_fm~ $0-pond"}
    saved = Wiring()
    for name, box in boxes.items():
        (tmp_path / f"keep-{name}.pd").write_text(keeper(box))
        saved.column(f"keep-{name} to-{name}")
    (tmp_path / "saved.pd").write_text(str(saved))
    opening = f"pd open saved.pd {tmp_path}"
    asking = [step for name in boxes for step in (f"case {name}", f"to-{name} dump out")]
    changing = [f"to-{name} {change}" for name in boxes if name != "own" for change in changes(name)]
    changing += ["to-mass_net2d mass a 1 2 3 4", "to-mass_net2d mass b 0 1 5 6", "to-mass_net2d link c 0 1 0.5 0.25"]
    before = play(tmp_path, listening(), [opening, *changing, "pd-saved.pd menusave", *asking])

    shifted = listening()
    shifted.subpatch(0, 0, "place", Wiring())
    after = play(tmp_path, shifted, ["pd-place obj 0 0 keep-own other", opening, *asking, "case names",
                                     "to-own get set out", "other get set out"])
    assert puredata.errors(after[""]) == []
    for name in boxes:
        assert sent(after[name]) == sent(before[name]), name
        assert name == "own" or set(changes(name)) <= set(sent(after[name]))
    assert sum(line.startswith(("restore mass", "restore link")) for line in sent(after["mass_net2d"])) == 3
    # A name with $0 in it is this opening's, and not the one that was saved.
    assert "-pond" not in (tmp_path / "saved.pd").read_text()
    assert len({line for line in sent(after["names"]) if line.endswith("-pond")}) == 2


def test_reset_returns_to_the_creation_arguments(tmp_path):
    said = in_place(tmp_path, [("mesh_fm~ pond -freq 330", [
        "in freq 1", "in set b", "case one", "in reset freq", "in get freq out", "in get set out",
        "in freq 1", "case all", "in reset", "in get freq out", "in get set out"])])
    assert (sent(said["one"]), sent(said["all"])) == (["freq 330", "set b"], ["freq 330", "set pond"])


def test_settings_return_to_what_the_patch_opened_with_and_keep_such_keys(tmp_path):
    said = in_place(tmp_path, [("wellenwerk_settings a", [
        "in level 1", "in bang", "in level 2", "in reset 7", "in dump all", "case changed", "in dump out",
        "case reset", "in reset", "in dump out"])])
    assert (sorted(sent(said["changed"])), sent(said["reset"])) == (["dump all", "level 2", "reset 7"], ["level 1"])


def recorded(folder, boxes, start, later):
    """It plays for 100 ms, gets `later`, and plays for 100 ms more."""
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("table sound 9600")
    made = patch.column("r in", *boxes, "tabwrite~ sound")
    patch.connect(patch.column("r record")[0], made[-1])
    patch.connect(patch.column("r last")[0], made[-2])
    patch.column("loadbang", f"!; pd dsp 1; record bang; {start}")
    patch.column("loadbang", "delay 101", f"!; {later}")
    patch.column("loadbang", "delay 210", f"!write -bytes 4 {folder}/sound.wav sound; pd quit", "soundfiler")
    (folder / "test.pd").write_text(str(patch))
    assert puredata.errors(puredata.run_patch(folder / "test.pd").log) == []
    return soundfile.read(folder / "sound.wav")[0]


@pytest.mark.parametrize(("boxes", "start", "later"), [
    (["mesh_fm~ -freq 50"], "in bang", "in reset"),
    (["mesh_fm~ -freq 50"], "in bang", "in bang; in reset; in reset"),
    (["water_mesh~ pond"], "in drop 0.4 0.4 1", "in reset"),
])
def test_reset_slides_to_silence(tmp_path, boxes, start, later):
    sound = recorded(tmp_path, boxes, start, later)
    at = 4800  # the block in which the message falls
    assert sound[at - 1] != 0 and not sound[at + 96:].any()
    assert np.abs(np.diff(sound[at - 1:])).max() <= abs(sound[at - 1]) / 96 * 1.001


def test_reset_makes_no_step_in_sound_that_passes_through(tmp_path):
    sound = recorded(tmp_path, ["sig~ 0.5", "scratch_fader~ -position 0"], "in 0.5", "last reset")
    assert np.abs(sound[2400:] - 0.5).max() < 1e-4


def test_names_may_be_numbers(tmp_path):
    users = [name for name in OBJECTS if "set b" in changes(name)]
    said = in_place(tmp_path, [
        *((f"{name} 1234", [f"case {name}", "in get set out", "in set 77", "in get set out"]) for name in users),
        *((f"{name} 1234", [f"pd-place obj 0 0 {name} 1234"]) for name in NAMED),
        ("waveset_get_feature 12 rms", ["case choice", "in get set out", "in get feature out"]),
        ("mesh_fm~ 440 pond", ["case word", "in get set out"]),
        ("scratch_fader~ 1", [])])
    for name in users:
        assert (sent(said[f"make {name} 1234"]), sent(said[name])) == ([], ["set 1234", "set 77"]), name
    for name in NAMED:
        assert ["the name '1234' is taken" in error for error in puredata.errors(said[f"make {name} 1234"])] == [True]
    assert (sent(said["choice"]), sent(said["word"])) == (["set 12", "feature rms"], ["set pond"])
    assert "440 needs a flag" in said["make mesh_fm~ 440 pond"] and "1 needs a flag" in said["make scratch_fader~ 1"]


def test_each_object_has_a_module_that_pd_finds():
    modules = {name: (STAGE_PD / f"{name}.pd_linux").read_bytes() for name in OBJECTS}
    assert all(f"{name.replace('~', '_tilde')}_setup\0".encode() in module for name, module in modules.items())
    assert max(map(len, modules.values())) < 100_000


@pytest.mark.parametrize("first", ["mesh_fm~", "water_view", "mass_net2d"])
def test_the_folders_name_takes_the_place_of_declare(tmp_path, first):
    said = in_place(tmp_path, [
        *((f"wellenwerk/{box_of(name)}", []) for name in [first, *OBJECTS]),
        ("wellenwerk/waveset_data one", ["pd-place obj 0 0 declare -lib wellenwerk", "pd-place obj 0 0 waveset_data one"]),
    ], options=())
    log = "".join(said.values())
    assert len(re.findall(r"(?m)^wellenwerk \d", log)) <= 1
    assert ["the name 'one' is taken" in error for error in puredata.errors(log)] == [True]


def test_such_an_object_finds_its_help(tmp_path):
    steps = ["case help", "pd-place vis 1", "pd-place map 1", "pd-place done-popup 2 5 5", "pd-mesh_fm~-help.pd dirty 0"]
    assert puredata.errors(in_place(tmp_path, [("wellenwerk/mesh_fm~", steps)], options=())["help"]) == []
