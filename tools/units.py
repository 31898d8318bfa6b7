"""Reads the names of source files, and prints the translation units that hold them, for clang-tidy.

usage: python3 -m tools.units BUILD < NAMES

It also writes BUILD/tidy/compile_commands.json, where a file that is built twice stands once."""

import json
import re
import sys
from pathlib import Path


def main(build: Path) -> None:
    commands = {Path(entry["file"]): entry for entry in json.loads((build / "compile_commands.json").read_text())}
    (build / "tidy").mkdir(exist_ok=True)
    (build / "tidy/compile_commands.json").write_text(json.dumps(list(commands.values())))
    holders = {Path(name).resolve(): unit for unit in commands if build in unit.parents and unit.exists()
               for name in re.findall(r'#include "(.*\.cpp)"', unit.read_text())}
    sources = [Path(name).resolve() for name in sys.stdin.read().splitlines()]
    units = {holders.get(source, source) for source in sources}
    # The joined ones take longest, so they start first.
    for unit in sorted(units, key=lambda unit: (build not in unit.parents, unit)):
        print(unit)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
