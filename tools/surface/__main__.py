"""usage: WELLENWERK_BUILD=CHECKOUT/build python3 -m tools.surface CHECKOUT

Writes test/released/ from a release's checkout and its staged build. It needs Universal Ctags."""

import json
import sys
from pathlib import Path

from tools import supercollider
from tools.surface import classes, headers, objects, program
from tools.surface.record import FOLDER


def main(checkout: Path) -> None:
    with supercollider.sclang() as language:
        methods = classes.released(language, checkout / "HelpSource")
    parts = {"classes": methods, "tables": program.table_facts(), "program": program.options(),
             "objects": objects.released(checkout), "headers": headers.released(checkout / "core")}
    for name, facts in parts.items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in sorted(facts.items()))
        (FOLDER / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


main(Path(sys.argv[1]).resolve())
