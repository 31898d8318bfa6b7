"""sclang/UGens.sc. What no table can say is in the dictionaries here, and in each class's extension."""

import re
import textwrap

from tools import tables
from tools.paths import ROOT
from tools.tables import Table

FILE = ROOT / "sclang" / "UGens.sc"

# What an argument becomes on its way to the server, where its kind does not tell. By its name, or its class and name.
INPUTS = {
    "layout": "DirectivityLayout.prLayoutInput(layout)",
    "gains": "DirectivityLayout.prGainsInput(this, gains)",
    "DirectivityFilter.pattern": "this.prPattern(pattern)",
    "LoopBufferScratch.cues": "this.prTimes(cues)",
    "LoopBufferScratch.onsets": "this.prTimes(onsets)",
    "MeshFM.basin": "basin ? -1",  # it expands
    "ScratchFader.volume": "volume.asUGenInput.max(-120)",  # the server would ignore -inf dB
    "ScratchPattern.repeats": "if(repeats == inf) { 0 } { repeats }",
    "SynthTriggered.maxVoices": r"this.prCount(maxVoices, \maxVoices, {max})",
    "WaterMeshRun.in": "in ? 0",
    "WavesetFX.in2": "(in2 ? 0).asUGenInput.asArray.flat.mean",
}
# Choices that a class method lists.
LISTS = {"LoopBufferScratch.preset": "presets", "ScratchHand.mode": "modes", "ScratchPattern.technique": "techniques",
         "SynthTriggered.envelope": "envelopes", "WavesetFX.transform": "transforms",
         "WavesetGetFeature.feature": "features", "ScratchMix.rule": "rules"}
# Methods that give the outputs in another shape.
SHAPES = {"DirectivityRoom.ar": "this.prByOutput(%s)", "DirectivityRoom.kr": "this.prByOutput(%s)",
          "LoopBufferScratch.ar": "this.prSplit(%s)[0]", "LoopBufferScratch.arWithMotion": "this.prSplit(%s)"}


def number(value: float) -> str:
    return f"{value:.10f}".rstrip("0").rstrip(".")


def has_default(param: Table) -> bool:
    return not param["required"] and param["kind"] not in ("storage", "audio")


def default(param: Table) -> str:
    return "\\" + str(param["choices"][int(param["default"])]) if param["choices"] else number(param["default"])


def symbols(param: Table) -> str:
    return "#[" + ", ".join("\\" + choice for choice in param["choices"]) + "]"


def input_of(owner: str, param: Table) -> str:
    name = str(param["name"])
    key = f"{owner}.{name}"
    if special := INPUTS.get(key) or INPUTS.get(name):
        return special.replace("{max}", number(param["max"]))
    if param["choices"]:
        return f"this.prChoice({name}, {'this.' + LISTS[key] if key in LISTS else symbols(param)}, \\{name})"
    if param["kind"] == "storage" and not param["required"]:
        return f"this.prOptional({name}, \\{name})"
    return f"this.prChannels({name})" if param["list"] else name


def wrapped(line: str) -> list[str]:
    """A line of a class, broken after commas."""
    glued = re.sub(r"(?<!,) ", "\0", line)
    parts = textwrap.wrap(glued, 116, break_long_words=False, break_on_hyphens=False)
    return [("\t\t" if i else "\t") + part.replace("\0", " ") for i, part in enumerate(parts)]


def method(table: Table, name: str) -> list[str]:
    params = tables.params(table)
    inputs = {key: input_of(table["name"], param) for key, param in params.items()}
    plain = sum(not output["perChannel"] for output in table["outputs"])
    outputs, first = str(plain), ""
    if plain < len(table["outputs"]):
        # The outputs follow `numChannels`, or else the list of channels.
        key = "numChannels" if "numChannels" in params else next(key for key in params if params[key]["list"])
        first = f"{key} = " + (inputs[key] if params[key]["list"] else f"this.prCount({key}, \\{key})") + "; "
        inputs[key] = key
        outputs = key + ".value.size" * params[key]["list"] + f" + {plain}" * (plain > 0)
    for switch in (output["askedBy"] for output in table["optionalOutputs"]):
        first += f"{switch} = this.prSwitch({switch}, \\{switch}); "
        outputs += f" + {switch}.clip(0, 1)"
    arguments = ", ".join(f"{key} = {default(param)}" if has_default(param) else key for key, param in params.items())
    rate = "control" if name == "kr" else "audio"
    made = SHAPES.get(f"{table['name']}.{name}", "%s") % f"this.prMake(\\{rate}, {outputs}, {', '.join(inputs.values())})"
    head, body = f"*{name} {{ |{arguments}|", f"{first}^{made} }}"
    if len(head + body) < 116:
        return wrapped(f"{head} {body}")
    return wrapped(head) + ["\t\t" + line.lstrip("\t") for line in wrapped(body)]


def class_of(table: Table) -> str:
    owner = table["name"]
    lines = [f"{owner} : WellenwerkUGen {{"]
    for param in table["params"]:
        if listing := LISTS.get(f"{owner}.{param['name']}"):
            lines += wrapped(f"*{listing} {{ ^{symbols(param)} }}")
    if demanded := [param["name"] for param in table["params"] if param["demand"]]:
        lines += wrapped(f"*prDemanded {{ ^{symbols({'choices': demanded})} }}")
    shaped = [key.removeprefix(owner + ".") for key in SHAPES if key.startswith(owner + ".")]
    for name in dict.fromkeys(["ar", *["kr"] * (table["controlRate"] or table["analyser"]), *shaped]):
        lines += method(table, name)
    return "\n".join([*lines, "}", *[f"{table['alias']} : {owner} {{ }}"] * bool(table["alias"]), ""])


def text() -> str:
    """A class that is defined in a file of its own is left to that file."""
    others = "".join(path.read_text() for path in FILE.parent.rglob("*.sc") if path != FILE)
    by_hand = re.findall(r"(?m)^(\w+) : ", others)
    made = [class_of(table) for name, table in tables.processors().items() if name not in by_hand]
    return "// Written by scripts/patches, from the processors' tables and tools/ugens/classes.py.\n" + "".join(made)
