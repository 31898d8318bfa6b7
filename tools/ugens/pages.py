"""In the help of a processor or a store, a line of facts leads the text of each argument."""

import re
from pathlib import Path

from tools import tables
from tools.paths import ROOT
from tools.tables import Table
from tools.ugens.classes import default, has_default, number

FACTS = r"emphasis::(?:From|Default) .*\.::\n"
UNBOUNDED = 1e9


def facts(param: Table) -> str:
    parts = []
    if param["kind"] in ("audio", "storage", "trigger") and not param["list"]:
        return ""
    if not param["choices"] and param["kind"] != "angle" and param["min"] > -UNBOUNDED:
        most = f" to {number(param['max'])}" * (param["max"] < UNBOUNDED)
        parts.append(f"from {number(param['min'])}{most} {'channels' if param['list'] else param['unit']}".strip())
    if has_default(param):
        parts.append("default " + default(param).lstrip("\\"))
    text = ", ".join(parts)
    return f"emphasis::{text[0].upper()}{text[1:]}.::\n" if text else ""


def renewed(page: str, table: Table, method: str) -> str:
    section = re.search(rf"(?ims)^method::[^\n]*\b{method}\b.*?(?=^(?:method|instancemethods|examples)::|\Z)", page)
    if not section:
        return page
    text = section[0]
    for param in table["params"]:
        text = re.sub(rf"(?m)^(argument:: *{param['name']}\n)(?:{FACTS})?", rf"\g<1>{facts(param)}", text)
    return page[:section.start()] + text + page[section.end():]


def all_pages() -> dict[Path, str]:
    pages = {}
    for kind, method in ((tables.processors(), "ar"), (tables.stores(), "new")):
        for name, table in kind.items():
            path = ROOT / "HelpSource" / "Classes" / f"{name}.schelp"
            if path.exists():
                pages[path] = renewed(path.read_text(), table, method)
    return pages
