"""Collects the patches: each module here with a `patches()` yields file names and canvases."""

import importlib
import pkgutil
from pathlib import Path

from tools.patches.canvas import Canvas


def all_patches() -> dict[str, Canvas]:
    found: dict[str, Canvas] = {}
    for entry in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if not entry.name.startswith("_"):
            module = importlib.import_module(f"tools.patches.{entry.name}")
            found.update(getattr(module, "patches", list)())
    return found
