"""The page on dump, get and reset, on numbers as names, and on objects without [declare]."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import add_rows, titled

PAGE = "saving-state.pd"
ROWS = [
    ("dump NAME", "sends each parameter to that receiver, as the message that would set it"),
    ("get PARAMETER NAME", "sends one of them"),
    ("reset", "returns to the creation arguments, and to silence. It empties a store, and cancels jobs"),
    ("reset PARAMETER", "returns one parameter. A dump has this for a name in the box that may hold dollar-zero"),
    ("mass networks", "dump sends the whole model. reset, and get for masses and links, are PMPD's"),
    ("names", "may be whole numbers, so dollar-zero alone is one"),
    ("wellenwerk/NAME", "makes any object in a patch that has no [declare]"),
]


def page() -> Canvas:
    patch = titled("saving state", "every object answers dump, get and reset")
    patch.text(12, 80, "Change it, and ask. Pd's window has the answers.", 50)
    voice = patch.obj(12, 290, "wellenwerk/mesh_fm~ -freq 330")
    patch.chain(patch.obj(12, 260, "r $0-voice"), voice)
    for column, text in enumerate(["freq 440", "dump state-page", "get freq state-page", "reset"]):
        x, y = 12 + 170 * (column % 2), 115 + 70 * (column // 2)
        patch.chain(patch.msg(x, y, text), patch.obj(x, y + 28, "s $0-voice"))
    patch.chain(patch.obj(270, 260, "r state-page"), patch.obj(270, 290, "print state"))

    patch.text(430, 80, "In an abstraction, this saves it with the parent.", 50)
    keeper = patch.obj(430, 175, "savestate")
    patch.chain(patch.obj(430, 115, "r $0-state"), patch.obj(430, 145, "list"), keeper)
    patch.chain(keeper, patch.obj(430, 215, "list trim"), patch.obj(430, 290, "s $0-voice"))
    own = patch.obj(560, 215, "symbol $0-state")
    patch.connect((keeper, 1), own)
    patch.chain(own, patch.msg(560, 250, "dump $1"), patch.obj(560, 290, "s $0-voice"))
    add_rows(patch, 325, "for every object", ROWS)
    patch.height += 20
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield PAGE, page()
