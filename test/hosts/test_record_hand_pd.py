"""Pd's numbers grow coarse as they grow large, so the hand that [turntable_view] reports must stay small."""

import time

import pytest

from rig.pd_desk import pd_desk
from tools import screen
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring, place

TURN = [(200, 320), (80, 200), (200, 80), (320, 200)]  # clockwise; it moves 15 seconds of sound


def test_after_many_turns_the_hand_starts_from_zero_before_it_touches(tmp_path):
    patch = Wiring(500, 500)
    view = place(patch, 0, 0, "turntable_view -width 400 -height 400 -rpm 16 -zoom 2", (400, 400))
    patch.connect(view, patch.obj(420, 420, "print view"))
    patch.declarations.append(f"#X {DECLARE};")
    patch.height = 500
    (tmp_path / "hand.pd").write_text(str(patch))
    with pd_desk(tmp_path / "hand.pd", tmp_path) as desk:
        window = screen.find_window(desk.display, "hand.pd")
        desk.until(lambda: (desk.pixels(window) == (0x14, 0x17, 0x1C)).all(axis=2).any())

        def drag(turns):
            """What the view says until the hand lifts."""
            told = len(desk.log)
            desk.move(window, TURN[-1:])
            desk.do("mousedown", 1)
            desk.wait("view: touch 1")
            for point in TURN * turns:
                desk.move(window, [point])
                desk.wait("view: hand")
            desk.do("mouseup", 1)
            desk.wait("view: touch 0")
            time.sleep(1)
            return [line.removeprefix("view: ") for line in desk.log[told:] if line.startswith("view: ")]

        assert float(drag(4)[-2].split()[1]) == pytest.approx(60, abs=0.01)
        assert float(drag(1)[-2].split()[1]) == pytest.approx(75, abs=0.01)
        said = drag(1)
        assert said[:2] == ["hand 0", "touch 1"]
        assert float(said[-2].split()[1]) == pytest.approx(15, abs=0.01)
