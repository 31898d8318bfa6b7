"""How many inlets and outlets a box has, and so where its cords end."""

import re
from collections.abc import Mapping

from tools import tables
from tools.patches.canvas import Box, Canvas

# Other boxes are taken to have as many as their cords show. The test of the cords asks Pd itself.
KNOWN = {name: counts for counts, names in {
    (3, 1): "clip clip~ line line~ vline~", (3, 2): "makenote poly vcf~", (1, 3): "notein ctlin", (3, 0): "noteout ctlout",
    (2, 2): "moses swap stripnote", (1, 2): "soundfiler midiin bendin",
    (1, 14): "directivity_player~"}.items() for name in names.split()}


def doors(canvas: Canvas, kind: str) -> list[Box]:
    """Its inlet or outlet boxes, in the order in which its own box shows them."""
    return sorted((box for box in canvas.boxes if re.match(rf"#X obj \S+ \S+ {kind}~?[ ,;]", box.record)),
                  key=lambda box: box.x)


def counts(box: Box, abstractions: Mapping[str, Canvas]) -> tuple[int, int]:
    """The least numbers of inlets and outlets."""
    text = re.sub(r"(, f \d+)?;$", "", box.record)
    name, *words = text.split()[4:] or [""]
    if inner := box.inner or abstractions.get(f"{name}.pd"):
        return len(doors(inner, "inlet")), len(doors(inner, "outlet"))
    if not text.startswith("#X obj"):
        return 1, 1
    if name in ("t", "trigger", "unpack"):
        return 1, len(words) or 2
    if name == "pack":
        return len(words) or 2, 1
    if name in ("route", "sel", "select"):
        return 1 + (len(words) < 2), max(len(words), 1) + 1
    if name in ("expr", "expr~", "fexpr~"):
        return max(map(int, re.findall(r"\$[fisvx](\d+)", text)), default=1), text.count("\\;") + 1
    if name == "dac~":
        return len(words) or 2, 0
    if name in ("list", "text", "array") and words:
        return {"list split": (2, 3), "text get": (4, 2), "text set": (4, 0), "array get": (3, 1),
                "array set": (3, 0)}.get(f"{name} {words[0]}", (1, 1))
    for table in tables.processors().values():
        if table["pdName"] == name and "inlets" in table:
            lists = [param for param in table["params"] if param["list"]]
            asked = re.search(r"-channels (\d+)", text)
            more = sum((int(asked[1]) if asked else int(param["default"])) - 1 for param in lists)
            return len(table["inlets"]) + more, len(table["outputs"]) + len(table.get("events", []))
    return KNOWN.get(name, (1, 1))


def offset(box: Box, port: int, count: int) -> int:
    """From the box's left edge to the middle of that port."""
    return (box.width - 8) * port // max(count - 1, 1) + 3
