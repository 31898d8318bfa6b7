"""PMPD's own examples, with only the boxes renamed, beside the real thing."""

import pytest

from rig.pmpd import DOUBLE, OURS, SINGLE, TOLERANCE, gaps, needs_pmpd
from rig.pmpd_examples import play, with_networks

pytestmark = [needs_pmpd, pytest.mark.slow]
EXAMPLES = with_networks()
ONLY_SHOWS_THE_BOXES = "01_basics.pd"


def test_all_are_found():
    assert len(EXAMPLES) >= 28


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_masses_move_alike(path, tmp_path):
    singles, their_errors = play(SINGLE, path, tmp_path / "single")
    doubles, _ = play(DOUBLE, path, tmp_path / "double")
    ours, our_errors = play(OURS, path, tmp_path / "ours")
    assert len(our_errors) <= len(their_errors), sorted(set(our_errors))
    for (single, turns), (double, _), (own, _) in zip(singles, doubles, ours, strict=True):
        found = gaps(single, double, own, turns)
        print(f"{path.stem}: {found.max():.1e} of its size, over {len(found)} of {len(single)} rows")
        assert (single != single[0]).any() or path.name == ONLY_SHOWS_THE_BOXES
        assert len(found) >= 10
        assert found.max() <= TOLERANCE
