"""The guide's translations of PMPD's single boxes, beside those boxes."""

import re

import numpy as np
import pytest

from rig.pmpd import OURS, SINGLE, needs_pmpd
from tools.patches.canvas import Canvas

pytestmark = needs_pmpd
STEPS = 200

# A mass, what acts on it, and in our terms the model and the messages of each step. A link's other end is the origin.
CASES = {
    "link": ("mass m 2 1.5", "link l 1 0.1 0.05 0.02",
             "mass m 1 2 1.5, mass o 0 1 0, link l 0 1 0.1 0.05, setL l 1, setDEnv m 0.02", ""),
    "link2D": ("mass2D m 2 1.5 0.5", "link2D l 1 0.1 0.05 0.02",
               "mass m 1 2 1.5 0.5, mass o 0 1 0 0, link l 0 1 0.1 0.05, setL l 1, setDEnv m 0.02", ""),
    "iAmbient2D": ("mass2D m 2 0 1 -1 1 -2 2", "iAmbient2D m 0.001 -0.002 0 0 0.03",
                   "mass m 1 2 0 1, min -1 -2, max 1 2, setDEnv m 0.03", "force m 0.001 -0.002"),
    "iCircle2D": ("mass2D m 2 0.5 0.2", "iCircle2D m 0.1 0 0 1 0 0 0.01", "mass m 1 2 0.5 0.2",
                  "iCircle m 0.1 0 1 0.01 1 0 1 -1 0"),
    "iLine2D": ("mass2D m 2 0 -0.5", "iLine2D m -1 0 1 0.2 2 0 0 0.01", "mass m 1 2 0 -0.5", "iLine m -1 0 1 0.2 0.01 1 0 2"),
    "iSphere3D": ("mass3D m 2 0.5 0.2 0.1", "iSphere3D m 0.1 0 0 0 1 0 0.01", "mass m 1 2 0.5 0.2 0.1",
                  "iSphere m 0.1 0 0 1 0.01 1 0 1"),
    "iPlane3D": ("mass3D m 2 0 0 -0.5", "iPlane3D m 0 0.6 0.8 0 0 0.1 0 0.01 0 2", "mass m 1 2 0 0 -0.5",
                 "iPlane m 0 0.6 0.8 0 0 0.1 0.01 1 -2 0"),
}


def path(player, folder, patch, step, first):
    order = patch.chain(patch.obj(0, 0, "loadbang"), patch.obj(0, 0, "t b b b"))
    patch.connect((order, 2), patch.msg(0, 0, first))
    patch.connect((order, 1), count := patch.msg(0, 0, str(STEPS)))
    patch.chain(count, patch.obj(0, 0, "until"), patch.msg(0, 0, step))
    patch.connect(order, patch.msg(0, 0, "; pd quit"))
    (folder / "test.pd").write_text(str(patch))
    log = player.run(folder / "test.pd")
    return np.array([line.split() for line in re.findall(r"(?m)^at: (?:[a-z]\w* )?(.*)", log)[-STEPS:]], float)


@pytest.mark.parametrize("name", CASES)
def test_the_translation_moves_as_the_boxes_do(tmp_path, name):
    mass_box, other_box, model, each_step = CASES[name]
    boxes = Canvas()
    mass, other = boxes.obj(0, 0, mass_box), boxes.obj(0, 0, other_box)
    boxes.chain(boxes.obj(0, 0, "r move"), mass, boxes.obj(0, 0, "print at"))
    boxes.connect(boxes.obj(0, 0, "r act"), other)
    if name.startswith("link"):
        boxes.chain(mass, other, mass)
    # A link's first bang damps a jump from the origin.
    theirs = path(SINGLE, tmp_path, boxes, "; move bang; act bang", "; move bang; act bang; move resetF")

    net = Canvas()
    net.chain(net.obj(0, 0, "r net"), net.obj(0, 0, "mass_net" + name[-2:].lower() * name.endswith("D")), net.obj(0, 0, "print at"))
    ours = path(OURS, tmp_path, net, "; net bang, massPosL m" + f", {each_step}" * bool(each_step), f"; net {model}")
    assert theirs.shape[0] == STEPS and np.ptp(theirs, axis=0).max() > 0.1
    assert ours == pytest.approx(theirs, abs=1e-4)
