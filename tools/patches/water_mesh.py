"""The help patches of the shared basin."""

from collections.abc import Iterator

from tools import tables
from tools.patches.canvas import Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button, titled

SIZES = [("maxwidth, maxheight", "water_mesh~ only: the most masses (1 to 512, default 32) - a change empties it. "
                                 "Without these flags, -width and -height make the room that they need")]


def example(patch: Canvas, runner: str) -> None:
    """The height at one point is the level of a tone."""
    mesh = patch.obj(12, 340, runner)
    patch.connect(start_button(patch, 12, 95), mesh)
    patch.text(280, 97, "A stone falls into a basin of masses and springs. The outlet is the height at one point, "
                        "and here the level of a tone. Any number of objects can listen to the basin by its name. "
                        "PMPD's M, K, K0 and D are mass, stiffness, restpull and linkdamping. Its D0 + De is damping.",
               72)
    controls = [("damping", 0.002, 0.5, 0.02), ("stiffness", 0.01, 0.45, 0.125), ("speed", 0.1, 10, 1),
                ("width", 4, 32, 32), ("rain", 0, 20, 0), ("press", 0, 1, 0)]
    for place, (name, low, high, value) in enumerate(controls):
        x = 36 + 128 * place
        patch.text(x, 185, name)
        patch.chain(patch.slider(x, 205, low, high, value, 101, log=low > 0), patch.msg(x, 232, f"{name} $1"),
                    patch.obj(x, 260, "s $0-controls"))
    patch.chain(patch.obj(36, 305, "r $0-controls"), mesh)
    send = patch.obj(420, 345, "s $0-controls")
    for x, rim in [(420, "fixed"), (520, "free"), (620, "absorbing")]:
        patch.chain(patch.msg(x, 305, f"rim {rim}"), send)
    modes = patch.obj(280, 555, "s $0-controls")
    for x, mode in [(280, "springs"), (400, "water"), (510, "membrane")]:
        patch.chain(patch.msg(x, 520, f"mode {mode}"), modes)
    patch.text(280, 465, "Water takes every rim and mask. A membrane takes masks, but its rim is always fixed. "
                         "Its outlet is a drum, which can go straight to the speakers.", 72)
    tone = patch.chain(mesh, patch.obj(12, 375, "clip~ -1 1"), patch.obj(12, 435, "*~"))
    patch.connect(patch.obj(60, 405, "osc~ 330"), (tone, 1))
    speakers(patch, 12, 465, tone)


def patches() -> Iterator[tuple[str, Canvas]]:
    owner = titled("water_mesh~", "own a basin, and " + tables.processors()["WaterMeshRun"]["summary"]
                   .replace("a basin", "it"))
    example(owner, "water_mesh~ $0-pond -maxwidth 32 -maxheight 32")
    yield "water_mesh~-help.pd", finish_help(owner, "WaterMeshRun", SIZES)[1]
    for name in ("WaterMesh", "WaterMeshRun"):
        patch = begin_help(name)
        example(patch, "water_mesh_run~ $0-pond")
        patch.obj(280, 400, "water_mesh $0-pond")
        patch.text(280, 430, "One object owns the basin and another moves it. water_mesh~ does both.", 72)
        yield finish_help(patch, name)
