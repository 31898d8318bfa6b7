"""Choices in controls and patterns, and the sliders that the tables give."""

import json
import re

import pytest

from rig import language
from tools import tables
from tools.ugens import specs

CHOICES = [(name, param) for table in tables.processors().values() for name in filter(None, [table["name"], table["alias"]])
           for param in table["params"] if param["choices"]]


def value(code):
    return json.loads(language().evaluate(f"{{ {code} }}.value.asCompileString.postln").strip().splitlines()[-1])


def test_the_rows_are_what_the_writer_writes():
    assert specs.FILE.read_text() == specs.text(), "run scripts/patches"


def test_each_choice_gives_its_number():
    calls = [f"{name}.choice({json.dumps(param['choices'])}, '{param['name']}')" for name, param in CHOICES]
    assert value(f"[{', '.join(calls)}]") == [list(range(len(param["choices"]))) for _, param in CHOICES]


def test_a_pattern_sends_numbers_and_keeps_its_rests():
    assert value(r"""
        SynthDef(\choices, { |technique| Out.ar(0, ScratchPattern.ar(1, technique)) }).add;
        Pbind(\instrument, \choices, \technique, ScratchPattern.choice(Pseq([\flare, Rest(), \crab, 2]))).asScore(4).score
            .collect(_[1]).select { |message| message.includes(\technique) }
            .collect { |message| message[message.indexOf(\technique) + 1] }""") == [5, 6, 2]


@pytest.mark.parametrize("call, words", [
    (r"ScratchPattern.choice(\crap)", ["'crap'", "baby, forward, chirp, tear, transform, flare, crab, scribble"]),
    (r"ScratchPattern.choice(Pseq([\crap])).asStream.next", ["'crap'", "crab"]),
    (r"WaterMeshRun.choice(\wet)", ["rim is one of fixed", "mode is one of springs"]),
    (r"WaterMeshRun.choice(\free, \edge)", ["'edge'", "rim, mode"]),
    (r"WavesetFX.choice(\strongest)", ["transform and of keep"]),
    (r"MeshProbe.choice(\any)", ["no argument is a choice"])])
def test_a_wrong_name_gets_one_message(call, words):
    lines = language().evaluate(f"try {{ {call} }} {{ |error| error.what.postln }}").strip().splitlines()
    assert len(lines) == 1 and lines[0].startswith(call.split(".")[0] + ": ") and all(word in lines[0] for word in words)


def test_each_slider_is_within_its_range_and_reaches_the_default():
    log = language().evaluate(r"""
        WellenwerkSpecs.prRows.do { |row| var spec = WellenwerkSpecs.at(row[0].asClass, row[1]);
            [row[0], row[1], spec.map(0), spec.map(0.5), spec.map(1), spec.map(spec.unmap(spec.default))].join(" ").postln }""")
    rows = re.findall(r"(?m)^(\w+) (\w+) (.*)", log)
    assert len(rows) > 150
    for owner, name, numbers in rows:
        param = tables.params(tables.processors()[owner])[name]
        least, middle, most, default = map(float, numbers.split())
        assert param["min"] - 1e-6 <= least <= middle <= most <= param["max"] + 1e-6 and least < most <= 20001, (owner, name)
        assert default == pytest.approx(param["default"], abs=1e-6), (owner, name)


def test_a_proxy_gets_the_sliders_of_its_arguments_and_nobody_loses_one():
    assert value(r"""
        var proxy, ranges;
        Spec.add(\mine, [3, 4]);
        proxy = NodeProxy.audio(s, 1).source_({ |how, mine = 3, rate = 1|
            WavesetFX.ar(Saw.ar, how, \size.kr(2, 0.1), \own.kr(1, spec: [0.2, 0.3]), mix: mine, ratio: rate)
        });
        ranges = [\how, \size, \own, \mine, \rate, \technique].collect { |key| proxy.findFirstSpecFor(key) ?? { key.asSpec } };
        Spec.specs.removeAt(\mine);
        ranges.collect { |spec| [spec.minval, spec.maxval] } ++ [\x.asSpec.isNil]
    """) == [[0, len(tables.params(tables.processors()["WavesetFX"])["transform"]["choices"]) - 1], [1, 64], [0.2, 0.3], [3, 4],
             [0.125, 8], [0, 7], True]
