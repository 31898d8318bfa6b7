"""A network that blows up in Pd is held with one message, and comes back with its constants."""

import numpy as np
import pytest

from rig.pmpd import OURS, converse

BOXES = {"pmpd": "", "pmpd2d": " 0", "pmpd3d": " 0 0"}


@pytest.mark.parametrize("box, other_axes", BOXES.items())
def test_a_spring_that_is_too_stiff_is_held_until_it_is_softened(box, other_axes, tmp_path):
    swing = ["force bob 0.01" + other_axes, *["bang", "massPosL"] * 60]
    broken = [f"mass pin 0 1 0{other_axes}", f"mass bob 1 1 1{other_axes}", "link spring 0 1 9 0", *swing]
    replies = converse(OURS, tmp_path, box, [*broken, "setK spring 0.1", "bang", *swing])
    errors = [error for reply in replies for error in reply.errors]
    assert len(errors) == 1 and "held at rest until a constant changes" in errors[0]

    places = np.array([reply.answers[0][2 + other_axes.count("0")] for reply in replies if reply.answers])
    assert np.isfinite(places).all() and (places[20:60] == 1).all()
    angle = np.arccos(1 - 0.1 / 2)
    assert places[60:] == pytest.approx(1 + 0.01 * np.sin(angle * np.arange(1, 61)) / np.sin(angle), abs=2e-5)
