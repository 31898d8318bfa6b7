"""What was written against the release keeps working. tools/surface made the record in released/ from 229e35e."""

import re

from rig import language
from tools.paths import ROOT
from tools.surface import classes, headers, objects, program
from tools.surface.record import changes, recorded


def test_sclang_keeps_its_classes_methods_arguments_and_defaults():
    assert changes(recorded("classes"), classes.present(language())) == []


def test_the_tables_keep_their_entries_and_ranges():
    old, new = recorded("tables"), program.table_facts()
    ranges = {key: old.pop(key) for key in list(old) if key.endswith(" range")}
    assert changes(old, new) == []
    assert [key for key, (least, most) in ranges.items() if new[key][0] > least or new[key][1] < most] == []


def test_the_program_keeps_its_commands_and_flags():
    assert changes(recorded("program"), program.options()) == []


def test_pd_keeps_its_objects_with_their_inlets_and_outlets():
    old = recorded("objects")
    counts = objects.ports(list(old))
    assert [(box, side) for box in old for side in ("inlets", "outlets") if counts[f"{box} {side}"] < old[box][side]] == []


def test_pd_keeps_its_messages_and_flags():
    questions = [(box, text) for box, facts in recorded("objects").items() for text in facts["knows"]]
    invented = [("mesh_fm~ x", "loudness 1"), ("water_view x", "loudness"), ("waveset_data x", "-loudness 1")]
    assert set(questions + invented) - objects.known(questions + invented) == set(invented)


def test_the_headers_compile_and_declare_their_names():
    old, core = recorded("headers"), ROOT / "core"
    assert [header for header in old if not (core / "wellenwerk" / header).exists()] == []
    assert [(header, name) for header, names in old.items() for name in names
            if re.split(r"[.:]", name)[-1] not in headers.words_within_reach(core, header)] == []
    invented = ["water::Lake", "Setup.colour", "Kind:Smell"]
    errors = headers.refused({**old, "support/param.hpp": old["support/param.hpp"] + invented}, core)
    assert set(errors) == set(invented), errors


def test_only_growth_at_the_end_is_no_change():
    old = {"a": ["x", "y=1"], "b": True}
    assert changes(old, {"a": ["x", "y=1", "z"], "b": True, "c": []}) == []
    for new in (["x", "y=2"], ["x"], ["z", "x", "y=1"]):
        assert len(changes(old, {"a": new, "b": True})) == 1
    assert changes(old, {"a": old["a"]}) == ["b is gone"]
