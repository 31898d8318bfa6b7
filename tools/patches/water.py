"""The patches for water."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button


def rain() -> Canvas:
    """While its inlet is 1, it gives `drop` messages at random times and places."""
    patch = Canvas(460, 260)
    clock = patch.chain(patch.obj(12, 12, "inlet"), patch.obj(12, 42, "metro 300"))
    patch.connect(patch.chain(clock, patch.obj(260, 70, "random 700"), patch.obj(260, 100, "+ 60")), (clock, 1))
    stone = patch.obj(12, 95, "expr random(0, 100) * 0.01; random(0, 100) * 0.01; random(20, 100) * 0.01", 30)
    values = patch.obj(12, 160, "pack f f f", 30)
    patch.chain(clock, stone, values, patch.msg(12, 190, "drop $1 $2 $3"), patch.obj(12, 220, "outlet"))
    for port in (1, 2):
        patch.connect((stone, port), (values, port))
    patch.text(240, 162, "x, y and force")
    return patch


def mesh_fm_help() -> tuple[str, Canvas]:
    patch = begin_help("MeshFM")
    mesh = patch.obj(12, 400, "mesh_fm~", 94)
    patch.connect(start_button(patch, 12, 95), mesh)
    patch.text(280, 97, "A stone falls on a square of masses and springs. The heights of the struck mass and of the "
                        "next four are the levels of five partials, which shimmer as the waves pass and return from "
                        "the rim.", 72)

    patch.text(62, 187, "rain")
    patch.chain(patch.toggle(36, 185), patch.subpatch(36, 212, "rain", rain()), mesh)
    patch.chain(patch.msg(130, 212, "drop 0.05 0.1 2"), mesh)
    patch.text(130, 192, "in a corner")
    for x, name, low, high, value in [(280, "decay", 0.1, 30, 8), (420, "speed", 0.1, 10, 1)]:
        patch.text(x, 165, name)
        patch.chain(patch.slider(x, 185, low, high, value, log=True), patch.msg(x, 212, f"{name} $1"),
                    patch.obj(x, 240, "s $0-mesh"))
    patch.text(560, 165, "a smaller pool echoes sooner")
    sizes = patch.obj(560, 240, "s $0-mesh")
    for x, size in [(560, 8), (620, 32), (690, 128)]:
        patch.chain(patch.msg(x, 200, f"size {size}"), sizes)
    patch.chain(patch.obj(50, 362, "r $0-mesh"), mesh)

    controls = [("x", 0, 1, 0.5), ("y", 0, 1, 0.5), ("force", 0, 2, 1), ("freq", 55, 880, 220), ("ratio", 0, 2, 1)]
    for inlet, (name, least, most, first) in enumerate(controls, 1):
        x = 12 + 131 * inlet
        patch.text(x, 305, name)
        slider = patch.slider(x, 325, least, most, first, 101, log=name == "freq")
        patch.connect(patch.chain(slider, patch.number(x, 355)), (mesh, inlet))
    speakers(patch, 12, 440, mesh, level=0.7)
    patch.connect((mesh, 1), patch.bang(655, 440))
    patch.text(680, 442, "done")
    for x, label, messages in [(160, "more partials", ["partials 5", "partials 16"]),
                               (280, "ratio follows z0/z1", ["follow 0", "follow 1"]),
                               (440, "its own mesh, or a shared one", ["set", "set mesh-fm-pond"])]:
        patch.text(x, 465, label)
        send = patch.obj(x, 545, "s $0-mesh")
        for row, message in enumerate(messages):
            patch.chain(patch.msg(x + 12 * row, 487 + 28 * row, message), send)
    patch.obj(600, 515, "water_mesh~ mesh-fm-pond")
    return finish_help(patch, "MeshFM")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield mesh_fm_help()
