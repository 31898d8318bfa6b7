"""The help for [water_view], [water_touch] and [water_heights]."""

from collections.abc import Iterator

from tools.patches.canvas import Box, Canvas
from tools.patches.help import add_rows, link_rows, speakers, start_button, titled
from tools.patches.panel import PROPERTIES, place

VIEW_ROWS = [
    ("set NAME", "the water_mesh~ to show (also the creation argument)"),
    ("above 0/1", "in 3-D, or shaded from above, where x = y = 0 is the top left"),
    ("camera AZIMUTH ELEVATION", "where the camera stands, in degrees (default -72 40)"),
    ("zoom FACTOR", "0.4 to 1.6, default 1"),
    ("gain FACTOR", "makes the waves look higher (default 1)"),
    ("resolution N", "the most points along a side: a larger basin is thinned (4 to 64, default 32)"),
    ("mark N X Y", "shows a measuring point, with N from 0 to 255"),
    ("unmark N", "removes it"),
    ("movable 0/1", "numbers the marks, and lets the pointer drag them"),
    ("width, height", "of the box, in pixels. In edit mode, drag its corner"),
    PROPERTIES,
    ("window, fullscreen 0/1", "a window of its own. There, the arrows turn, + and - zoom, and A looks from above"),
    ("out: drop X Y FORCE", "for a click on the water, and along a drag"),
    ("out: moved N X Y", "a mark was dragged"),
    ("out: window 0", "its window was closed"),
]


def pond(patch: Canvas, x: int, y: int) -> Box:
    """A basin, and a voice that drops a stone into it after one click. Takes 290 by 230 pixels."""
    voice = patch.obj(x, y + 120, "mesh_fm~ $0-pond")
    patch.chain(start_button(patch, x, y), patch.msg(x, y + 88, "drop 0.4 0.4 1"), voice)
    speakers(patch, x, y + 150, voice)
    patch.obj(x, y + 212, "water_mesh~ $0-pond -speed 0.4")
    return voice


def view_help() -> Canvas:
    patch = titled("water_view", "a basin in 3-D or from above, to watch and to drop stones into")
    view = place(patch, 12, 140, "water_view $0-pond -width 450 -height 450", (450, 450))
    left = 12
    for text in ["above 1", "above 0", "mark 1 0.7 0.3", "movable 1", "window 1"]:
        patch.connect(box := patch.msg(left, 100, text), view)
        left = box.right + 10
    patch.chain(view, patch.obj(12, 598, "route drop"), patch.msg(12, 624, "drop $1 $2 $3"),
                patch.obj(12, 650, "s $0-stone"))
    patch.connect(patch.obj(660, 188, "r $0-stone"), pond(patch, 520, 100))
    patch.text(520, 360, "A click on the water drops a stone. Drag beside the water to turn it, and with Shift to "
                         "zoom. When the screen falls behind, the view drops frames, and the sound goes on. "
                         "water.pd and wind-chime.pd are built on it.", 40)
    link_rows(patch, 520, 650, "messages - those with one value are also flags (-name VALUE)", VIEW_ROWS)
    return patch


def touch_help() -> Canvas:
    patch = titled("water_touch", "turns multitouch by OSC or TUIO into stones and fingers")
    receiver = patch.obj(340, 135, "netreceive -u -b -f")
    for x, text in [(340, "listen 3333"), (440, "listen 0")]:
        patch.connect(patch.msg(x, 100, text), receiver)
    touch = patch.chain(receiver, patch.obj(340, 165, "oscparse"), patch.obj(340, 200, "water_touch"))
    patch.connect((receiver, 1), sender := patch.msg(430, 165, "from $1"))
    patch.connect(sender, touch)
    patch.connect(patch.msg(520, 165, "list water touch 1 0.2 0.7 1, list water release 1", 30), touch)
    patch.connect(touch, pond(patch, 12, 100))
    add_rows(patch, 340, "messages", [
        ("/water/touch", "ID X Y FORCE, with X and Y from 0 to 1: a new finger drops a stone, and a moving one "
                         "drops another after each sixteenth of the basin"),
        ("/water/release", "ID: that finger has left"),
        ("/tuio/2Dcur", "TUIO 1.1 cursors, with a force of one. Each source has its own IDs. A frame that is late by its "
                        "fseq is ignored, and a tracker may restart"),
        ("hold 1", "a touch or a cursor goes on pressing until it leaves. Ten press at once, and others wait"),
        ("press DEPTH", "how deep a force of one presses (default 0.3)"),
        ("objects 1", "TUIO objects (/tuio/2Dobj) play too, and press while they lie there"),
        ("objectsize SIZE", "their diameter, as a share of the basin's width, since TUIO sends none (default 0.1)"),
        ("blobs 1", "so do blobs (/tuio/2Dblb), each as a circle with its ellipse's area. One with the ID of an "
                    "object, or of a held cursor, gives that its size"),
        ("from ADDRESS", "who sends what follows: each sender has its own IDs"),
        ("timeout SECONDS", "a finger that is not heard of for so long has left (default 5)"),
        ("out: drop X Y FORCE", "for water_mesh~ or mesh_fm~"),
        ("out: finger", "ID X Y PRESS SIZE, for water_mesh~")])
    return patch


def heights_help() -> Canvas:
    patch = titled("water_heights", "a basin's surface as a list, for OSC, for lights, or to draw elsewhere")
    pond(patch, 12, 100)
    heights = patch.obj(340, 165, "water_heights $0-pond")
    patch.connect(patch.chain(patch.toggle(340, 100), patch.obj(340, 130, "metro 40")), heights)
    patch.chain(heights, patch.obj(340, 200, "oscformat -f ii water heights"), sender := patch.obj(340, 270, "netsend -u -b"))
    patch.connect(patch.msg(360, 235, "connect localhost 9000"), sender)
    patch.chain(patch.msg(600, 130, "4 4"), patch.obj(600, 165, "water_heights $0-pond"), patch.obj(600, 200, "print"))
    add_rows(patch, 340, "messages", [
        ("set NAME", "the water_mesh~ to read (also the creation argument)"),
        ("bang", "gives every mass, thinned to at most 32 along a side"),
        ("WIDTH HEIGHT", "gives a grid of this size, up to 64 by 64"),
        ("out", "width, height, and the heights row by row. Nothing if there is no such basin")])
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "water_view-help.pd", view_help()
    yield "water_touch-help.pd", touch_help()
    yield "water_heights-help.pd", heights_help()
