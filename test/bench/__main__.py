"""Prints each row beside its peer, as a Markdown table."""

import argparse
import importlib
import subprocess
from pathlib import Path

from bench.meter import Meter
from tools.paths import PROGRAM


def ratio(faster):
    return f"{faster:.1f}× faster" if faster >= 1 else f"{1 / faster:.1f}× its cost"


def main():
    groups = sorted(path.stem.removeprefix("rows_") for path in Path(__file__).parent.glob("rows_*.py"))
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one short round, only to see that it runs")
    parser.add_argument("group", nargs="*", help="any of: " + ", ".join(groups))
    arguments = parser.parse_args()
    for unknown in set(arguments.group) - set(groups):
        parser.error(f"no group '{unknown}'; there are {', '.join(groups)}")

    print(subprocess.run([PROGRAM, "--version"], check=True, capture_output=True, text=True).stdout)
    print("| Work | Ours, ns | Peer | Peer, ns | Result | Target |\n|---|---|---|---|---|---|")
    for group in arguments.group or groups:
        for row in importlib.import_module(f"bench.rows_{group}").rows(Meter(arguments.quick)):
            verdict = "" if arguments.quick or row.theirs / row.ours >= row.target else " (missed)"
            print(f"| {row.work} | {row.ours:.3g} | {row.peer} | {row.theirs:.4g} | {ratio(row.theirs / row.ours)} "
                  f"| {ratio(row.target)}{verdict} |", flush=True)


main()
