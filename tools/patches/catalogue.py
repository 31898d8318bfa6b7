"""Collects the patches: each module here with a `patches()` yields file names and canvases."""

import importlib
import pkgutil
from pathlib import Path

from tools.patches.canvas import Canvas
from tools.patches.help import START_COLOUR, Output
from tools.patches.layout import tidy
from tools.patches.see_also import add_see_also


def all_patches() -> dict[str, Canvas]:
    found: dict[str, Canvas] = {}
    for entry in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if not entry.name.startswith("_"):
            module = importlib.import_module(f"tools.patches.{entry.name}")
            found.update(getattr(module, "patches", list)())
    for name, patch in found.items():
        is_help = name.endswith("-help.pd")
        waits = is_help and any(START_COLOUR in box.record for box in patch.boxes)
        for canvas in dict.fromkeys(patch.canvases()):
            if isinstance(canvas, Output) and not waits:
                canvas.open_at_load()
            tidy(canvas, found)
        if is_help:
            add_see_also(patch, name, found)
    return found
