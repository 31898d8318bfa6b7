"""Sums up JUnit reports in one line: python3 -m tools.tally REPORT.xml..."""

import re
import sys
from collections import Counter
from xml.etree import ElementTree

OUTCOMES = ("passed", "failed", "skipped")
BOOST_SUMMARY = re.compile(r"(?m)^ +(\d+) test cases? out of \d+ (passed|failed|skipped)")
PYTEST_SUMMARY = re.compile(r"(?m)^\d+ \w+(?:, \d+ \w+)* in [\d.]+s")


def count(case: ElementTree.Element) -> Counter[str]:
    """To CTest a whole program is one case. It counts as the tests that its own summary names."""
    output = case.findtext("system-out", "")
    figures = BOOST_SUMMARY.findall(output) + re.findall(r"(\d+) (\w+)", " ".join(PYTEST_SUMMARY.findall(output)))
    counts: Counter[str] = Counter()
    for number, outcome in figures:
        counts["failed" if outcome.startswith("error") else outcome] += int(number)
    # CTest lists a program that it could not start as skipped, with the status "notrun".
    if case.find("failure") is not None or case.find("error") is not None or case.get("status") == "notrun":
        return counts | Counter(failed=1)
    return counts or Counter(["passed" if case.find("skipped") is None else "skipped"])


def main(reports: list[str]) -> None:
    total: Counter[str] = Counter()
    for report in reports:
        for case in ElementTree.parse(report).iter("testcase"):
            total += count(case)
    print(", ".join(f"{total[outcome]} {outcome}" for outcome in OUTCOMES))


if __name__ == "__main__":
    main(sys.argv[1:])
