"""The program's commands and flags, and the tables that it describes."""

import re
import subprocess

from tools import tables
from tools.paths import PROGRAM
from tools.surface.record import Facts


def options(*command: str) -> Facts:
    """For each command its positional arguments in order, and for each flag the choices that it lists."""
    text = subprocess.run([PROGRAM, *command, "--help"], check=True, capture_output=True, text=True).stdout
    sections = dict(re.findall(r"(?m)^(\w[\w ]*):\n((?: .*\n)*)", text))
    rows = {title.lower(): re.findall(r"(?m)^  (\S+)(.*)", body) for title, body in sections.items()}
    name = " ".join(["wellenwerk", *command])
    facts: Facts = {name: [word for word, _ in rows.get("positionals", [])]}
    for word, rest in (row for section in rows.values() for row in section if row[0].startswith("-")):
        choices = re.match(r" \S*?\{([^}]*)\}", rest)
        for flag in re.findall(r"-[-\w]+", word):
            facts[f"{name} {flag}"] = choices[1].split(",") if choices else []
    for word, _ in rows.get("subcommands", []):
        facts |= options(*command, word.rstrip(","))
    return facts


def table_facts() -> Facts:
    facts: Facts = {}
    for name, table in {**tables.processors(), **tables.stores()}.items():
        facts[name] = [table["pdName"], *filter(None, [table.get("alias")])]
        if table.get("controlRate"):
            facts[f"{name} controlRate"] = True
        facts[f"{name} params"] = [param["name"] for param in table["params"]]
        facts[f"{name} inlets"] = table.get("inlets", [])
        facts[f"{name} outlets"] = [outlet["name"] for outlet in table.get("outputs", []) + table.get("events", [])]
        for gesture in table.get("gestures", []):
            facts[f"{name} gesture {gesture['name']}"] = gesture["params"]
        for param in table["params"]:
            key = f"{name}.{param['name']}"
            facts[key] = [param["pdName"], param["kind"], param["holds"], param["list"], param["default"],
                          *param["choices"]]
            facts[f"{key} range"] = [param["min"], param["max"]]
            if not param["required"]:
                facts[f"{key} is optional"] = True
    return facts
