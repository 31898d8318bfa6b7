"""The help for [mass_net_view]."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import add_rows, link_rows, titled
from tools.patches.panel import PROPERTIES, place

ROWS = [
    ("set NAME", "the -name of the network to show (also the creation argument)"),
    ("fit", "fits the picture to the masses as they are now. By itself it only grows, to hold all motion and any walls"),
    ("camera AZIMUTH ELEVATION", "where the camera stands for three dimensions, in degrees (default -72 25)"),
    ("zoom FACTOR", "0.2 to 5, default 1"),
    ("width, height", "of the box, in pixels. In edit mode, drag its corner"),
    PROPERTIES,
    ("window, fullscreen 0/1", "a window of its own. There, the arrows turn, + and - zoom, and space fits"),
    ("out: held N, letgo N", "the pointer has taken this mass, or has let it go"),
]
NETWORK_ROWS = [
    ("columns N", "the masses form rows of N. In one dimension they stand side by side, and a position is a height"),
    ("hold N X [Y Z], letgo", "leads mass N to a position, as the pointer does"),
]


def view_help() -> Canvas:
    patch = titled("mass_net_view", "a network's masses and links, to watch and to pull at")
    view = place(patch, 12, 130, "mass_net_view $0-cloth", (400, 300))
    left = 12
    for text in ["fit", "camera -72 25", "camera -90 90", "window 1"]:
        patch.connect(box := patch.msg(left, 94, text), view)
        left = box.right + 10
    net = patch.obj(450, 230, "mass_net3d -name $0-cloth")
    patch.chain(patch.toggle(450, 94, on=True), patch.obj(450, 130, "metro 20"), net)
    patch.chain(patch.obj(560, 94, "loadbang"), patch.msg(560, 130, "reset, cloth c 0.6 8 0.3 14 14", 18), net)
    patch.connect(patch.msg(720, 180, "strike c 0.5 1", 8), net)
    patch.text(450, 275, "Drag a mass, and it follows until you let go. Drag beside the masses to turn the picture, and "
                         "with Shift to zoom. Fixed masses are red. At most 600 masses and 1200 links are drawn: of "
                         "more you see an even choice, and of rows a coarser net.", 48)
    link_rows(patch, 450, 408, "messages - those with one value are also flags (-name VALUE)", ROWS)
    add_rows(patch, 434, "messages to the network", NETWORK_ROWS)
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "mass_net_view-help.pd", view_help()
