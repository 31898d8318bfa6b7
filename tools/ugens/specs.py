"""sclang/Specs.sc: a slider for each argument, and the names of its choices."""

from collections import defaultdict

from tools import tables
from tools.paths import ROOT
from tools.tables import Table
from tools.ugens.classes import number

FILE = ROOT / "sclang" / "Specs.sc"

Slider = tuple[float, float, str, float]  # least, most, warp, step

# Where the table's range is too wide to play, or is not linear. By the argument's name, or its class and name.
SLIDERS: dict[str, Slider] = {name: slider for names, slider in {
    "active bandLimited gate keyLock loop motor removeDC reverse run slipMode touch": (0, 1, "lin", 1),
    "advance": (-4, 4, "lin", 0),
    "amp dry rainForce SynthTriggered.level WavesetSynthContinuous.level": (0, 1, "lin", 0),
    "aging force MeshFM.speed WaterMeshRun.speed": (0, 4, "lin", 0),
    "beats": (0, 8, "lin", 0),
    "bpm": (40, 240, "lin", 0),
    "brakeTime slip startTime": (0, 4, "4", 0),
    "carrier": (100, 10000, "exp", 0),
    "centroid": (-1, 10000, "5", 0),
    "count cue cuts drop repeats": (0, 16, "lin", 1),
    "cutChannel": (-1, 7, "lin", 1),
    "damping linkDamping maxWSLen restPull shortest longest tension": (0, 1, "5", 0),
    "decay ring": (0.05, 30, "exp", 0),
    "density": (100, 20000, "exp", 0),
    "distance": (0, 20, "3", 0),
    "durWeight rmsWeight peaksWeight peakWeight centroidWeight pitchWeight friction torque": (0, 10, "3", 0),
    "elevation": (-90, 90, "lin", 0),
    "freq low high": (20, 20000, "exp", 0),
    "gravity": (0, 30, "lin", 0),
    "groupSize numBest repeat": (1, 64, "exp", 1),
    "handRate rate SynthTriggered.glide": (-4, 4, "lin", 0),
    "highPass": (0, 2000, "5", 0),
    "length pan press": (-1, 1, "lin", 0),
    "lookBackLimit": (-1, 10000, "5", 1),
    "loopStart loopEnd startPos": (0, 30, "3", 0),
    "lowPass MeshKey.freq SynthTriggered.freq": (0, 10000, "5", 0),
    "lowest": (0, 127, "lin", 1),
    "mass metres WaterMeshRun.depth": (0.01, 100, "exp", 0),
    "maxDur": (0, 60, "3", 0),
    "minWSLen noiseGate": (0, 0.1, "5", 0),
    "rain": (0, 200, "5", 0),
    "ratio": (0, 8, "lin", 0),
    "release": (0.001, 10, "exp", 0),
    "returnSpeed ScratchPattern.speed": (0.125, 8, "exp", 0),
    "size width height": (0, 128, "lin", 1),
    "sourceX sourceY sourceZ DirectivityRoom.x DirectivityRoom.y DirectivityRoom.z": (-10, 10, "lin", 0),
    "stiffness": (0, 0.5, "lin", 0),
    "tempo": (0, 240, "lin", 0),
    "volume": (-60, 12, "lin", 0),
    "MeshFilter.depth": (-20, 20, "lin", 0),
    "WaterMeshRun.pitch": (20, 4000, "exp", 0),
}.items() for name in names.split()}
# Without an entry above, a wider range than this makes no slider.
WIDEST = 360
# Spec.specs is everybody's, so of the names that are one plain word it gets only these.
OWN_WORDS = {"technique", "transform", "weighting", "feature", "rim", "rain", "cuts", "stiffness", "torque", "aging"}


def slider(owner: str, param: Table) -> Slider | None:
    if param["choices"]:
        return 0, len(param["choices"]) - 1, "lin", 1
    if param["kind"] in ("audio", "storage", "trigger", "fixed") or param["name"] == "doneAction":
        return None
    if chosen := SLIDERS.get(f"{owner}.{param['name']}") or SLIDERS.get(param["name"]):
        least, most, warp, step = chosen
        return max(min(least, param["default"]), param["min"]), min(max(most, param["default"]), param["max"]), warp, step
    return (param["min"], param["max"], "lin", 0) if param["max"] - param["min"] <= WIDEST else None


def arguments(param: Table, chosen: Slider) -> str:
    """Those of ControlSpec."""
    least, most, warp, step = chosen
    warp = "5" if warp == "exp" and least <= 0 else warp
    unit = param["unit"] if param["unit"] in ("Hz", "dB", "s", "m") else ""
    return ", ".join([number(least), number(most), warp if warp.isdigit() else "\\" + warp, number(step),
                      number(param["default"]), f'"{unit}"'])


def text() -> str:
    rows = [(owner, param, arguments(param, chosen)) for owner, table in tables.processors().items()
            for param in table["params"] if (chosen := slider(owner, param))]
    meanings = defaultdict(set)
    for _, param, spec in rows:
        meanings[param["name"]].add(spec)
    lines = []
    for owner, param, spec in rows:
        name = param["name"]
        is_shared = len(meanings[name]) == 1 and (not name.islower() or name in OWN_WORDS)
        choices = ", ".join("\\" + choice for choice in param["choices"])
        lines.append(f"\t\t[\\{owner}, \\{name}, {str(is_shared).lower()}, [{spec}], [{choices}]],\n")
    return ("// Written by scripts/patches, from the processors' tables and tools/ugens/specs.py.\n"
            "+ WellenwerkSpecs {\n\t// The class, the argument, whether Spec.specs gets it, its ControlSpec, its choices.\n"
            "\t*prRows { ^#[\n" + "".join(lines) + "\t] }\n}\n")
