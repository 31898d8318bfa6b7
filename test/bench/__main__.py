"""Prints each row beside its peer, and then each processor's time per block, as Markdown tables."""

import argparse
import importlib
import subprocess
from pathlib import Path

from bench.meter import Meter
from tools.paths import BUILD, PROGRAM


def ratio(faster):
    return f"{faster:.1f}× faster" if faster >= 1 else f"{1 / faster:.1f}× its cost"


def main():
    groups = [*sorted(path.stem.removeprefix("rows_") for path in Path(__file__).parent.glob("rows_*.py")), "blocks"]
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one short round, only to see that it runs")
    parser.add_argument("group", nargs="*", help="any of: " + ", ".join(groups))
    arguments = parser.parse_args()
    for unknown in set(arguments.group) - set(groups):
        parser.error(f"no group '{unknown}'; there are {', '.join(groups)}")

    print(subprocess.run([PROGRAM, "--version"], check=True, capture_output=True, text=True).stdout)
    print("| Work | Ours, ns | Peer | Peer, ns | Result | Target |\n|---|---|---|---|---|---|")
    chosen = arguments.group or groups
    for group in [name for name in chosen if name != "blocks"]:
        for row in importlib.import_module(f"bench.rows_{group}").rows(Meter(arguments.quick)):
            verdict = "" if arguments.quick or row.theirs / row.ours >= row.target else " (missed)"
            print(f"| {row.work} | {row.ours:.3g} | {row.peer} | {row.theirs:.4g} | {ratio(row.theirs / row.ours)} "
                  f"| {ratio(row.target)}{verdict} |", flush=True)
    if "blocks" in chosen:
        print(flush=True)
        subprocess.run([BUILD / "test" / "bench" / "block_bench", *["--quick"] * arguments.quick], check=True)


main()
