"""Pages of Pd's help that are made from SuperCollider's, so that each explanation is written once."""

import re

from tools import tables
from tools.patches.canvas import Canvas
from tools.patches.help import BAND_WIDTH, FOOT, MARGIN, WIDTH
from tools.paths import ROOT

SIGNS = {"×": "x", "·": "*", "±": "+/-", "√": "sqrt", "λ": " L", "π": " pi ", "σ": "* tension",
         "ρ": "density * "}


def in_pds_words(text: str) -> str:
    """With no markup, and with the names that classes and arguments have in Pd."""
    described = {**tables.processors(), **tables.stores()}
    names = {name: table["pdName"] for name, table in described.items()} | {"WaterView": "water_view"}
    names |= {param["name"]: param["pdName"] for table in described.values() for param in table["params"]}
    text = re.sub(r"(?:strong|code|teletype|emphasis)::(.*?)::", r"\1", re.sub(r"link::\w+/(.*?)::", r"\1", text))
    text = re.sub(r"(\w): \\", r"\1 ", text).replace("\\", "").replace("A Buffer", "An array").replace("a Buffer", "an array")
    text = re.sub(r"\w+", lambda word: names.get(word[0], word[0]), text)
    return " ".join("".join(SIGNS.get(letter, letter) for letter in text).split())


def section(file: str, heading: str) -> str:
    """Without its examples in sclang, and the words that lead to them."""
    text = (ROOT / "HelpSource" / f"{file}.schelp").read_text().split(f"section:: {heading}\n")[1]
    text = re.split(r"(?m)^(?:(?:sub)?section|classmethods)::", text)[0]
    return re.sub(r"(?ms)( In SuperCollider:\s+)?^code::\n.*?^::$", "", text)


def page(file: str, *headings: str, first_column: int = 23, skip: int = 0) -> Canvas:
    """Of those sections. A table's first cell, after `skip` others, stands beside the rest of its row."""
    patch, y = Canvas(WIDTH, 0), 0
    left = 26 + 7 * first_column
    for heading in headings:
        y = patch.band(MARGIN, y + 4, BAND_WIDTH, 20, heading).bottom + 4
        for line in section(file, heading).splitlines():
            if "Classes/Ndef" in line:
                continue
            if line.startswith("## "):
                name, *rest = [in_pds_words(cell) for cell in line[3:].split("||")[skip:]]
                y = max(patch.text(12, y, name, first_column).bottom,
                        patch.text(left, y, ": ".join(filter(None, rest)), (WIDTH - 20 - left) // 7).bottom) + 2
            elif not re.fullmatch(r"(\w*::)?", line):
                y = patch.text(12, y + 2, in_pds_words(line), 112).bottom + 4
    patch.height = y + FOOT
    return patch


def add_pages(patch: Canvas, x: int, y: int, pages: dict[str, Canvas]) -> None:
    """A row of them, to click on."""
    x = patch.text(x, y + 2, "click to read:").right + 8
    for name, inner in pages.items():
        x = patch.subpatch(x, y, name, inner).right + 8
