"""The sclang classes say what the tables say."""

import json

import pytest

from rig import language
from tools import tables
from tools.ugens import classes

METHODS = [(name, table["name"], method) for table in tables.processors().values()
           for name in filter(None, [table["name"], table["alias"]])
           for method in (["ar", "kr"] if table["controlRate"] or table["analyser"] else ["ar"])]
each_method = pytest.mark.parametrize("name, processor, method", METHODS)


def signature(name, method):
    """Pairs of argument and default; a Symbol comes as its name."""
    text = language().evaluate(f"""
        var method = {name}.class.findRespondingMethodFor('{method}');
        method.argNames.do {{ |key, i|
            if(i > 0) {{ "% %".format(key, method.prototypeFrame[i]).postln }} }}""")
    return [tuple(line.split()) for line in text.splitlines() if line]


def check_defaults(found, params):
    assert [key for key, _ in found] == [param["name"] for param in params]
    for (key, default), param in zip(found, params):
        if param["required"] or param["kind"] == "storage":
            assert default == "nil", key
        elif default in param["choices"]:
            assert param["choices"].index(default) == param["default"], key
        else:
            assert default != "nil" and float(default) == pytest.approx(param["default"], rel=1e-6), key


def inputs(name, method, table, given):
    """The UGen's inputs, with 0 for a signal. Arguments that are not given take the table's defaults."""
    def value(param):
        if param["kind"] == "audio":
            return f"DC.ar(0).dup({param['default']:.0f})" if param["list"] else "DC.ar(0)"
        return given.get(param["name"], f"{max(param['default'], 0) if param['holds'] else param['default']:f}")

    return json.loads(language().evaluate(f"""
        var ugen;
        SynthDef(\\x, {{ ugen = {name}.{method}({', '.join(map(value, table['params']))}).asArray.flat[0].source }});
        ("[" ++ ugen.inputs.collect {{ |x| if(x.isNumber) {{ x }} {{ 0 }} }}.join(",") ++ "]").postln"""))


def expected_inputs(table, numbers):
    result = []
    for param in table["params"]:
        if param["kind"] == "audio":
            result += [param["default"]] * param["list"] + [0] * int(param["default"])
        else:
            result.append(numbers.get(param["name"], max(param["default"], 0) if param["holds"] else param["default"]))
    return pytest.approx(result, abs=1e-6)


def test_the_classes_are_what_the_writer_writes():
    assert classes.FILE.read_text() == classes.text(), "run scripts/patches"


@each_method
def test_names_order_and_defaults(name, processor, method):
    check_defaults(signature(name, method), tables.processors()[processor]["params"])


@each_method
def test_each_argument_reaches_its_own_input(name, processor, method):
    table = tables.processors()[processor]
    numbers = {param["name"]: param["max"] if param["choices"] else place + 2
               for place, param in enumerate(table["params"])}
    assert inputs(name, method, table, {key: f"{n:g}" for key, n in numbers.items()}) == expected_inputs(table, numbers)


@each_method
def test_a_symbol_gives_its_number(name, processor, method):
    table = tables.processors()[processor]
    assert inputs(name, method, table, {}) == expected_inputs(table, {})
    for param in table["params"]:
        for number, choice in enumerate(param["choices"]):
            key = param["name"]
            assert inputs(name, method, table, {key: f"'{choice}'"}) == expected_inputs(table, {key: number})


def test_no_argument_is_a_key_of_event():
    names = {param["name"] for table in tables.processors().values() for param in table["params"]}
    assert not names & {"play", "type", "server", "group", "finish", "mul", "add"}


def test_the_stores_take_their_sizes():
    for name, table in tables.stores().items():
        check_defaults([pair for pair in signature(name, "new") if pair[0] != "server"], table["params"])
