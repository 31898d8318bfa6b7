"""Pd's patches are up to date, open cleanly, and cover the tables."""

import re

import pytest

from rig.listener import listen
from rig.measure import peak
from tools import puredata, tables
from tools.patches.catalogue import all_patches
from tools.patches.help import START_COLOUR, TALLEST_WINDOW
from tools.paths import ROOT, STAGE_PD

PATCHES = ROOT / "pd-patches"
OBJECTS = {table["pdName"]: table for table in [*tables.processors().values(), *tables.stores().values()]}


def complaints(patch, folder):
    """What Pd objects to, while the patch loads and runs for half a second with DSP on."""
    timer = folder / "timer.pd"
    timer.write_text("#N canvas 0 0 99 99 12;\n#X obj 0 0 loadbang;\n#X obj 0 0 delay 500;\n"
                     "#X msg 0 0 \\; pd quit;\n#X connect 0 0 1 0;\n#X connect 1 0 2 0;\n")
    log = puredata.run_patch(patch, options=["-open", timer, "-send", "pd dsp 1"]).log
    return re.findall(r"(?im)^(?:error|warning|consistency check).*|^.*(?:no method|no such|multiply defined).*", log)


def test_the_patches_are_what_the_writer_writes():
    written = all_patches()
    assert {path.name for path in PATCHES.glob("*.pd")} == set(written), "run scripts/patches"
    for name, patch in written.items():
        assert (PATCHES / name).read_text() == str(patch), f"{name} is out of date: run scripts/patches"
        assert patch.layout_faults() == [], name


@pytest.mark.parametrize("name", sorted(str(path.relative_to(PATCHES)) for path in PATCHES.rglob("*.pd")))
def test_it_opens_without_an_error(name, tmp_path):
    assert complaints(STAGE_PD / name, tmp_path) == []


@pytest.mark.parametrize("name", sorted(path.name for path in PATCHES.glob("*.pd") if START_COLOUR in path.read_text()))
def test_one_click_makes_a_sound(name):
    take = listen(name, 2)
    assert not take.messages
    assert 0.01 < peak(take.signals) <= 1


def test_the_overview_leads_to_every_object_and_only_to_what_exists():
    files = set(re.findall(r"symbol (\S+\.pd);", (PATCHES / "overview.pd").read_text()))
    helps = {f"{name}-help.pd" for name in OBJECTS} | {path.name for path in PATCHES.glob("*-help.pd")}
    assert helps <= files <= {path.name for path in PATCHES.iterdir()}


def test_the_overview_and_all_help_fit_a_laptops_screen():
    heights = {path.name: int(path.read_text().split()[5]) for path in [PATCHES / "overview.pd", *PATCHES.glob("*-help.pd")]}
    assert {name: height for name, height in heights.items() if height > TALLEST_WINDOW} == {}


def test_a_faulty_patch_is_noticed(tmp_path):
    patch = tmp_path / "faulty.pd"
    patch.write_text("#N canvas 0 0 99 99 12;\n#X declare -lib wellenwerk;\n#X obj 0 0 loop_buffer_scratch~ nowhere;\n")
    assert len(complaints(patch, tmp_path)) == 1


@pytest.mark.parametrize("name", OBJECTS)
def test_its_help_shows_the_object_and_names_every_parameter(name):
    text = (PATCHES / f"{name}-help.pd").read_text()
    assert re.search(rf"#X obj \d+ \d+ {name}[ ,;]", text)
    comments = " ".join(re.findall(r"#X text \d+ \d+ (.*)", text))
    words = set(re.findall(r"\w+", comments))
    for param in OBJECTS[name]["params"]:
        assert words & {param["pdName"], "set" if param["holds"] else param["name"].lower()}, param["name"]
        assert set(param["choices"]) <= words
    assert {output["name"] for output in OBJECTS[name].get("outputs", [])} <= words
