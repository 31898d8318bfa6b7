"""Every size that is read at creation, at and past its limits, and docs/limits.md against the tables."""

import re
import struct
from functools import partial

import numpy as np
import pytest

from rig import Rig, language
from rig.dialogue import converse
from rig.scene import render_cases, stage
from tools import tables
from tools.paths import ROOT
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE
from tools.puredata import errors, run_patch

PAGE = ROOT / "docs" / "limits.md"
PROCESSORS, STORES = tables.processors(), tables.stores()
SIZES = [(table, param) for table in [*PROCESSORS.values(), *STORES.values()] for param in table["params"]
         if param["kind"] == "fixed" or param["list"]]
CHECKED_BY_SCLANG = ("numChannels", "maxVoices")


def beyond(param):
    return 2 * param["max"], param["min"] - 1


def refusal(param, name, value):
    unit = f" {param['unit']}".rstrip()
    digits = 10 if value % 1 == 0 else 6
    return f"{name} must be from {param['min']:.6g} to {param['max']:.10g}{unit}, not {value:.{digits}g}"


def test_the_page_has_every_size_and_its_links_lead_somewhere():
    stated = {name: most for most, names in re.findall(r"(?m)^\|[^|]+\| ([^|]+) \| (`.*`) \|$", PAGE.read_text())
              for name in re.findall(r"`(.*?)`", names)}
    used = {"WavesetData.audioBufSize"}
    assert stated["WavesetData.audioBufSize"] == "2 GB"  # less than its range, and tested below
    for table, param in SIZES:
        name = param["name"] if param["name"] in stated else f"{table['name']}.{param['name']}"
        if name != "WavesetData.audioBufSize":
            assert float(stated[name].split()[0].replace(",", "")) == param["max"], name
        used.add(name)
    assert used == set(stated)
    for link in re.findall(r"\]\(([^)#]+)", PAGE.read_text()):
        assert (PAGE.parent / link).is_file(), link


def test_pd_refuses_each_size_past_its_range_and_takes_the_limit(tmp_path):
    patch, expected = Canvas(), []
    patch.obj(0, 0, DECLARE)
    for number, (table, param) in enumerate(SIZES):
        box, flag = table["pdName"], param["pdName"]
        name = f"store{number}" if table["name"] in STORES else ""
        if table["name"] in PROCESSORS:
            patch.obj(0, 0, f"{box} -{flag} {param['max']:.10g} -{flag} {param['min']:.6g}")
        for value in beyond(param):
            made = patch.obj(0, 0, f"{box} {name and name + str(len(expected))} -{flag} {value:.10g}")
            patch.chain(patch.obj(0, 0, "r again"), patch.msg(0, 0, f"{flag} {value:.10g}"), made)
            expected += [f"{box}: {refusal(param, flag, value)}"] * 2
    patch.chain(patch.obj(0, 0, "loadbang"), patch.msg(0, 0, "; again bang; pd quit"))
    (tmp_path / "test.pd").write_text(str(patch))
    assert sorted(errors(run_patch(tmp_path / "test.pd").log)) == sorted(expected)


def test_a_server_refuses_each_size_past_its_range(server):
    sizes = {(table["name"], param["name"], value): (table, param) for table, param in SIZES for value in beyond(param)
             if table["name"] in PROCESSORS and not param["list"] and param["name"] not in CHECKED_BY_SCLANG}
    cases = {key: partial(stage, table=table, given={key[1]: key[2]}) for key, (table, _) in sizes.items()}
    for (owner, name, value), result in render_cases(server, cases).items():
        assert result.messages.count(f"{owner}: {refusal(sizes[owner, name, value][1], name, value)}") == 1
        if value > sizes[owner, name, value][1]["max"]:
            assert not result.sounds(), (owner, name)
        elif owner == "MeshFM":
            assert result.sounds(), (owner, name)


def test_a_server_refuses_each_size_of_a_store_past_its_range(server):
    rig, expected = Rig(0.01), []
    for table, param in SIZES:
        for value in beyond(param) if table["name"] in STORES else ():
            rig.store(table["name"], **{param["name"]: float(value)})
            expected.append(f"{table['name']}: {refusal(param, param['name'], value)}")
    assert rig.render(server, rig.unit("DirectivityWeights")[0]).messages == expected


def test_a_store_ends_at_two_gigabytes(host):
    rig = Rig(0.01)
    rig.store(audioBufSize=2**23, numChannels=64)
    message, = rig.render(host, rig.unit("DirectivityWeights")[0]).messages
    assert "more than the 2 GB" in message


def test_sclang_throws_for_the_sizes_that_it_knows():
    calls = {"WaterPad(maxVoices: 257)": 256, "WaterHeightsOSC(maxSize: 65)": 64}
    for table, param in SIZES:
        if table["name"] in STORES and param["name"] != "audioBufSize":
            calls[f"{table['name']}.unallocated({param['name']}: {param['max'] + 1:.0f})"] = param["max"]
        elif param["name"] in CHECKED_BY_SCLANG:
            calls[f"{{ {table['name']}.ar({param['name']}: {param['max'] + 1:.0f}) }}.asSynthDef"] = param["max"]
    for call, most in calls.items():
        log = language().evaluate(f"try {{ {call} }} {{ |error| error.what.postln }}")
        assert f"to {most:.0f}, not {most + 1:.0f}" in log, call


def test_a_sound_too_long_for_pds_arrays_is_refused_unread(tmp_path):
    with open(tmp_path / "long.au", "wb") as sound:
        sound.write(struct.pack(">4s5I", b".snd", 24, 2**28, 2, 48000, 1))
        sound.truncate(24 + 2**28)  # it takes no room on the disk
    answers, (message,) = converse(tmp_path, "turntable_loader left", ["read long.au"], 1)
    assert answers == ["failed read"] and "268435454 frames, which is 93 minutes" in message
    assert "268,435,454 frames" in PAGE.read_text()


@pytest.mark.parametrize("values, fits", [(23, False), (24, True)])
def test_heights_need_room_for_every_mass(host, values, fits):
    rig = Rig(0.1)
    run = rig.unit("WaterMeshRun", basin=rig.store("WaterMesh"), width=6, height=4, rain=500,
                   heights=rig.buffer(np.zeros(values)))
    take = rig.render(host, run[0])
    assert take[0].any() == fits
    assert ["has 23 values, but the basin has 24 masses" in line for line in take.messages] == [True] * (not fits)
