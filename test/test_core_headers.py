"""The rules for the core's headers, which docs/core.md states."""

import re

from tools.paths import ROOT

CORE = ROOT / "core" / "wellenwerk"
HEADERS = {str(path.relative_to(CORE)): path.read_text() for path in CORE.rglob("*.hpp")}
MAP = (ROOT / "docs" / "core.md").read_text()


def test_a_header_is_either_listed_as_public_or_marked():
    rows = re.findall(r"(?m)^\| `(\w+/)` \| (.*)", MAP.split("\n## ")[1])
    public = {f"{folder}{name}.hpp" for folder, names in rows for name in re.findall(r"`(.*?)`", names)}
    assert public == {name for name, text in HEADERS.items() if "\n// IWYU pragma: private\n" not in "\n" + text}


def test_the_places_in_a_table_are_named_by_the_checked_enum():
    assert [name for name, text in HEADERS.items() if re.search(r"(?m)^ *enum (Id|Result|Out)\b", text)] == []
