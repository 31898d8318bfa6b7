"""The views of a mass network, on a virtual screen and with a real pointer."""

import os
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest

from rig.desk import desk
from rig.pd_desk import pd_desk
from tools import screen
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring, place

# Two fixed corners of a square, and a free mass. The square fills 0.88 of the view's height.
CORNERS = [(-1, -1), (1, 1)]
FREE, GOAL = (0, 0), (0.5, -0.75)
WIDTH, HEIGHT, MENU = 400, 300, 32


def pixel(x, y):
    return WIDTH / 2 + 0.44 * HEIGHT * x, HEIGHT / 2 - 0.44 * HEIGHT * y


def red(picture):
    return (picture[..., 0] > picture[..., 1] + 80) & (picture[..., 1] < 120)


def cyan(picture):
    return picture[..., 2] > picture[..., 0] + 40


@pytest.fixture
def pictures(tmp_path):
    return Path(os.environ.get("WELLENWERK_PICTURES", tmp_path))


def test_the_pointer_leads_a_mass_in_pd(tmp_path, pictures):
    patch = Wiring(top=HEIGHT + 60)
    view = place(patch, 0, 0, "mass_net_view web", (WIDTH, HEIGHT))
    patch.chain(view, patch.column("print view")[0])
    patch.column(DECLARE)
    net = patch.column("r net", "mass_net2d -name web", "print net")[1]
    patch.connect(patch.column("loadbang", "metro 10")[-1], net)
    patch.connect(patch.column("r view")[0], view)
    patch.column("r space", "mass_net3d -name space")
    (tmp_path / "web.pd").write_text(str(patch))
    with pd_desk(tmp_path / "web.pd", tmp_path) as d:
        window = screen.find_window(d.display, "web.pd")
        d.send(*(f"net mass corner 0 1 {x} {y}" for x, y in CORNERS), "net mass free 1 1 0 0", "net setDEnv free 0.5")
        d.until(lambda: red(d.pixels(window)).sum() > 100)
        rows, columns = np.nonzero(red(d.pixels(window)))
        assert [columns.mean(), rows.mean()] == pytest.approx(np.add(pixel(0, 0), (0, MENU)), abs=3)
        assert np.ptp(rows) == pytest.approx(0.88 * HEIGHT + 12, abs=3)

        def on_screen(point):
            return np.add(pixel(*point), (0, MENU))

        def position():
            d.send("net massPosL free")
            return [float(word) for word in d.wait("net: massPosL").split()]

        d.move(window, [on_screen(FREE)])
        d.do("mousedown", 1)
        assert d.wait("view: held") == "2"
        d.move(window, [on_screen(GOAL)])
        d.until(lambda: position()[0] > 0.47)
        d.do("mouseup", 1)
        assert d.wait("view: letgo") == "2"
        d.send("net force free 0.5 0")  # with half of its speed lost in each step, it goes 1 further
        d.until(lambda: position()[0] > 0.9)

        d.send("space cloth c 0.1 30 0 40 40", "view set space")
        d.until(lambda: cyan(d.pixels(window)).sum() > 3000)
        screen.photograph(d.display, window, pictures / "mass-net-pd.png")
        assert not d.errors()


def test_the_pointer_leads_a_mass_in_sclang(pictures):
    with desk(width=800, height=600) as d:
        d.run(f"""n = MassNet(2, stepRate: 100);
            {[list(corner) for corner in CORNERS]}.do {{ |at| n.send(\\mass, 0, at) }};
            n.send(\\mass, 1, 0, 0, 0.5); n.sync;
            x = {{ MassNetRun.ar(n) }}.play;
            v = n.gui(bounds: Rect(50, 50, {WIDTH}, {HEIGHT}));
            ~at = {{ var done = Condition.new, found; n.positions {{ |all| found = all.last; done.unhang }}; done.hang; found }}""")
        d.until("v.slotAt(\\masses).size == 3")
        shown = matplotlib.image.imread(d.photograph("Mass network", pictures / "mass-net-flat.png")) * 255
        assert np.ptp(np.nonzero(red(shown))[0]) == pytest.approx(0.88 * HEIGHT + 12, abs=3)
        left, top, *_ = d.box("v")
        d.press(np.add((left, top), pixel(*FREE)))
        d.until("v.held == 2")
        d.move([np.add((left, top), pixel(*GOAL))])
        d.until(f"(~at.() - {list(GOAL)}).abs.maxItem < 0.01")
        d.cmd_period()
        d.run("v.close; x = { MassNetRun.ar(n) }.play; n.send(\\forceX, 2, 0.5)")
        d.release()
        d.until("~at.()[0] > 0.9")

        d.run("""x.free; n.free; n = MassNet(1, 2000, 8000); n.send(\\sheet, \\skin, 110, 4, 0.2, 12, 12); n.sync;
            x = { MassNetRun.ar(n) }.play; n.send(\\strike, \\skin, 0.3, 0.5); v = n.gui""")
        d.until("v.slotAt(\\masses).size > 100")
        shown = matplotlib.image.imread(d.photograph("Mass network", pictures / "mass-net-sclang.png")) * 255
        assert cyan(shown).sum() > 3000
        d.run("x.free; n.free")
        d.until("v.slotAt(\\masses).isNil")
