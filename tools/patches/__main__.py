"""Writes pd-patches/ anew."""

import sys

from tools.patches.catalogue import all_patches
from tools.paths import ROOT


def main() -> int:
    faults = []
    for name, patch in all_patches().items():
        (ROOT / "pd-patches" / name).write_text(str(patch))
        faults += [f"{name}: {fault}" for fault in patch.layout_faults()]
    print("\n".join(faults), end="\n" * bool(faults), file=sys.stderr)
    return int(bool(faults))


sys.exit(main())
