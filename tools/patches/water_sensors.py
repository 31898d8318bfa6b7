"""The page on sensors in the basin's help: forces, fingers and raindrops."""

from tools.patches.canvas import Canvas
from tools.patches.panel import Wiring

MESSAGES = [("finger ID X Y PRESS", "to water_mesh~ or water_mesh: one of ten fingers (ID 0 to 9) presses until its PRESS is 0. "
                                    "A fifth number is its diameter, as a share of the basin's width, and 64 masses at most"),
            ("-drops 1", "water_mesh~ only: a further outlet gives X Y FORCE for each raindrop, exactly two blocks after it "
                         "falls. mesh_rain~ gives them as signals, with no delay")]


def sensors() -> Canvas:
    """Its messages go to $0-controls."""
    patch = Wiring(820)
    patch.heading("Forces: an array of any size is a picture, by rows, that pushes the whole surface. A camera's motion or "
                  "a depth picture goes there. Its mean is left out, so the level stays. A steady wave of 1 that is as long "
                  "as the basin holds the surface at a height of 1. A membrane is struck by each change, and so it is by a "
                  "moving mask, which makes waves in every mode.")
    patch.column("array define $0-picture 16")
    patch.column("symbol $0-picture", "!forceswidth 4, forces $1", "s $0-controls")
    name = patch.boxes[-3]
    for values in ("0 0 0 0 0 1", "0 0 0 0 0 0"):
        order = patch.column(f"!{values}", "t b l")[-1]
        patch.connect((order, 1), patch.column("array set $0-picture")[0])
        patch.connect(order, name)
    patch.heading("Ten fingers press at once. water_touch sends them for a touch table.")
    patch.column("!finger 0 0.3 0.3 0.5, finger 1 0.7 0.6 0.5 0.3", "s $0-controls")
    patch.column("!finger 0 0 0 0, finger 1 0 0 0", "s $0-controls")
    patch.heading("A seed starts its rain anew. With -drops 1, each drop comes as x, y and force.")
    patch.column("!rainseed 0, rain 0", "s $0-rainy")
    patch.column("!rainseed 7, rain 2", "s $0-rainy")
    mesh = patch.column("r $0-rainy", "water_mesh~ -drops 1")[-1]
    patch.connect((mesh, 1), patch.column("print drop")[0])
    return patch
