"""Pd: each object's inlets and outlets, and the messages and flags that it knows. Pd itself is asked."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from tools import puredata, tables
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import STAGE_PD
from tools.process import run
from tools.surface.record import Facts

NONSENSE = "zzzz"
MOST_PORTS = 80
VALUES = ["", " 1", " a", " a a", " 1 1 1"]


def answers(cases: Sequence[Sequence[str]]) -> list[str]:
    """What Pd prints for each case: messages to an empty subpatch, which is cleared afterwards."""
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("r case", "print case")
    patch.subpatch(0, 0, "place", Wiring())
    steps = [step for case in cases for step in [*case, "case 0", "pd-place clear"]]
    patch.column("loadbang", "!; " + "; ".join([*steps, "pd quit"]))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "asking.pd"
        path.write_text(str(patch))
        log = run([*puredata.COMMAND, "-nogui", "-batch", "-noaudio", "-path", STAGE_PD, "-open", path], {}, 900).log
    said = re.findall(r"(?s)case: 1\n(.*?)case: 0\n", log)
    assert len(said) == len(cases), log[-2000:]
    return said


def ports(boxes: Sequence[str]) -> Facts:
    """How many inlets and outlets each box has: the connections that Pd does not refuse."""
    def trying(box: str, connection: str) -> list[str]:
        return ["case 1", "pd-place obj 0 0 *~", f"pd-place obj 0 0 {box}", "pd-place obj 0 0 f",
                *("pd-place connect " + connection % port for port in range(MOST_PORTS))]

    sides = {"inlets": "2 0 1 %d", "outlets": "1 %d 0 0"}
    keys = [(box, side) for box in boxes for side in sides]
    said = answers([trying(box, sides[side]) for box, side in keys])
    return {key: -1 if "couldn't create" in text else MOST_PORTS - text.count("connection failed")
            for key, text in zip(map(" ".join, keys), said)}


def known(questions: Sequence[tuple[str, str]]) -> set[tuple[str, str]]:
    """Those pairs of a box and a message, or a `-flag`, that get another answer than nonsense does."""
    def asking(box: str, text: str) -> list[str]:
        if text.startswith("-"):
            return ["case 1", f"pd-place obj 0 0 {box} {text}"]
        return ["pd-place obj 0 0 r in", f"pd-place obj 0 0 {box}", "pd-place connect 0 0 1 0", "case 1", f"in {text}"]

    def garbled(text: str) -> str:
        return re.sub(r"\w+", NONSENSE, text, count=1)

    asked = sorted({(box, form) for box, text in questions for form in (text, garbled(text))})
    said = dict(zip(asked, answers([asking(*question) for question in asked])))
    return {(box, text) for box, text in questions
            if said[box, text] != said[box, garbled(text)].replace(NONSENSE, text.lstrip("-").split()[0])}


def released(checkout: Path) -> Facts:
    """Every word in Pd's sources and the tables is tried on each object that could know it."""
    sources = "".join(path.read_text() for path in (checkout / "pd").rglob("*.?pp"))
    words = {word.lower() for word in re.findall(r'"-?([a-z]\w*)"', sources)} | {"bang"}
    described = {table["pdName"]: table for table in [*tables.processors().values(), *tables.stores().values()]}
    own = {name: {param["pdName"] for param in table["params"]} | {move["name"] for move in table.get("gestures", [])}
           for name, table in described.items()}
    words = words.union(*own.values()) - {"float", "list", "symbol", "pointer", "dsp"}
    patches = checkout / "pd-patches"
    candidates = {path.name.removesuffix("-help.pd"): words for path in patches.glob("*-help.pd")}
    for name in candidates:
        if (patches / f"{name}.pd").exists():
            routes = " ".join(re.findall(r"#X obj \d+ \d+ route ([^;,]*)", (patches / f"{name}.pd").read_text()))
            candidates[name] = words | set(re.findall(r"[a-z]\w*", routes))
    for table in tables.processors().values():
        names = [table["pdName"]] + [table["pdName"].rstrip("~")] * table["controlRate"]
        if table["alias"]:
            names.append(re.sub(r"(?<=[a-z])(?=[A-Z])", "_", table["alias"]).lower() + "~")
        candidates |= dict.fromkeys(names, own[table["pdName"]] | {"bang", "set", "print", "arrayrate"})

    counts = ports([f"{name} x" for name in candidates])
    facts: Facts = {}
    for name, tried in candidates.items():
        box = f"{name} x"
        found: Facts = {}
        for value in VALUES:
            questions = [(box, word + value) for word in tried if word not in found]
            found |= {text.split()[0]: text for _, text in known(questions)}
        flags = known([(box, f"-{word} 1") for word in tried - {"bang"}])
        facts[box] = {"inlets": counts[f"{box} inlets"], "outlets": counts[f"{box} outlets"],
                      "knows": sorted(found.values()) + sorted(text for _, text in flags)}
    return facts
