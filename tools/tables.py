"""The core's parameter tables, as `wellenwerk describe` prints them."""

import json
import subprocess
from functools import lru_cache
from typing import Any

from tools.paths import PROGRAM

Table = dict[str, Any]


@lru_cache(maxsize=None)
def description() -> Table:
    text = subprocess.run([PROGRAM, "describe"], check=True, capture_output=True, text=True).stdout
    result: Table = json.loads(text)
    return result


def processors() -> dict[str, Table]:
    return {entry["name"]: entry for entry in description()["processors"]}


def stores() -> dict[str, Table]:
    return {entry["name"]: entry for entry in description()["stores"]}


def jobs() -> dict[str, Table]:
    return {entry["name"]: entry for entry in description()["jobs"]}


def params(table: Table) -> dict[str, Table]:
    return {param["name"]: param for param in table["params"]}
