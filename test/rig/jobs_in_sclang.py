"""Runs a job through WellenwerkJob, in an sclang that has been given PRELUDE, and on `~server` if that is set."""

import json
import os
from pathlib import Path

from rig.jobs import JOBS
from tools.supercollider import quote

# Writes results as JSON that keeps their types. A text is its bytes.
PRELUDE = """
~json = { |x| case
    { x.isString } { "{\\"bytes\\":" ++ x.as(Array).collect { |char| char.ascii & 255 }.join(",").addFirst($[) ++ "]}" }
    { x.isKindOf(Event) } { "{" ++ x.keys.asArray.collect { |key| key.asString.quote ++ ":" ++ ~json.(x[key]) }.join(",") ++ "}" }
    { x.isArray } { "[" ++ x.collect(~json).join(",") ++ "]" }
    { x.isFloat } { x.asStringPrec(17) }
    { x.isNil } { "null" }
    { x.asString } };
~run = { |name, args, path|
    var calls = [], parts = [], job;
    job = WellenwerkJob.run(name, args, { |found| calls = calls.add(found) }, { |text| calls = calls.add(text) },
        { |part| parts = parts.add(part) }, ~server);
    if(calls.notEmpty) { Error("it answered before it had returned").throw };
    while { job.isRunning } { 0.005.wait };
    0.01.wait;
    File.use(path, "w", _.write(~json.([calls, parts]))) };
"""


def placed(job, given):
    """With absolute paths."""
    paths = {param["name"] for param in JOBS[job]["params"] if param["type"] in ("sound", "inPath", "outPath")}

    def place(value):
        if getattr(value, "is_code", False):
            return value
        return [place(item) for item in value] if isinstance(value, list) else os.path.abspath(value)
    return {name: place(value) if name in paths | {"samples"} else value for name, value in given.items()}


def literal(value):
    if getattr(value, "is_code", False):
        return value
    if isinstance(value, list):
        return "[" + ", ".join(map(literal, value)) + "]"
    return quote(value) if isinstance(value, str) else "nil" if value is None else json.dumps(value)


def in_sclang(d, job, given):
    """The results, or the one message."""
    answer = Path("../answer.json").resolve()
    d.run(f"~run.('{job}', {literal([item for pair in given.items() for item in pair])}, {quote(answer)})")
    calls, parts = json.loads(answer.read_text(), object_hook=lambda x: os.fsdecode(bytes(x["bytes"])) if "bytes" in x else x)
    assert len(calls) == 1 and all(0 <= part <= 1 for part in parts)
    return calls[0]
