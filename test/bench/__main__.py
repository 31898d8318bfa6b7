"""Prints each row beside its peer, and then the tables on every processor, in Markdown."""

import argparse
import importlib
import subprocess
from pathlib import Path

from bench.meter import Meter, verdict
from tools.paths import BUILD, PROGRAM

PEER_HEADER = ("Work", "Ours, ns", "Peer", "Peer, ns", "Result", "Target")


def modules(prefix):
    return sorted(path.stem.removeprefix(prefix) for path in Path(__file__).parent.glob(f"{prefix}*.py"))


def ratio(faster):
    return f"{faster:.1f}× faster" if faster >= 1 else f"{1 / faster:.2f}× its cost"


def figure(nanoseconds):
    return f"{nanoseconds:.3g}" if nanoseconds < 999 else f"{float(f'{nanoseconds:.3g}'):,.0f}"


def peer_lines(meter, groups):
    for group in groups:
        for row in importlib.import_module(f"bench.rows_{group}").rows(meter):
            faster = row.theirs / row.ours
            yield (row.work, figure(row.ours), row.peer, figure(row.theirs), ratio(faster),
                   ratio(row.target) + verdict(meter, faster >= row.target))


def print_table(header, lines):
    print(f"| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for line in lines:
        print(f"| {' | '.join(line)} |", flush=True)
    print(flush=True)


def main():
    peers, tables = modules("rows_"), modules("table_")
    groups = [*peers, "blocks", *tables]
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one short round, only to see that it runs")
    parser.add_argument("group", nargs="*", help="any of: " + ", ".join(groups))
    arguments = parser.parse_args()
    for unknown in set(arguments.group) - set(groups):
        parser.error(f"no group '{unknown}'; there are {', '.join(groups)}")
    chosen, meter = arguments.group or groups, Meter(arguments.quick)

    print(subprocess.run([PROGRAM, "--version"], check=True, capture_output=True, text=True).stdout, flush=True)
    if rows := [group for group in chosen if group in peers]:
        print_table(PEER_HEADER, peer_lines(meter, rows))
    if "blocks" in chosen:
        subprocess.run([BUILD / "test" / "bench" / "block_bench", *["--quick"] * arguments.quick], check=True)
        print(flush=True)
    for name in [group for group in chosen if group in tables]:
        table = importlib.import_module(f"bench.table_{name}")
        print_table(table.HEADER, table.lines(meter))


main()
