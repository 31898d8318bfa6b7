"""The help patches of the shared basin: one to play it, one on owning it, and one on moving it."""

from collections.abc import Iterator

from tools import tables
from tools.patches.canvas import Box, Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button, titled
from tools.patches.manual import add_pages, page
from tools.patches.panel import Wiring, place
from tools.patches.water_sensors import MESSAGES, sensors

GUIDE = "Guides/Wellenwerk_Water"
SIZES = [("maxwidth, maxheight", "water_mesh~ only: the most masses (1 to 512, default 32) - a change empties it. "
                                 "Without these flags, -width and -height make the room that they need")]
SHORES = {"open water": "1", "a round basin": "$f1 * $f1 + $f2 * $f2 < 225", "an island": "pow($f1 - 4, 2) + $f2 * $f2 > 25",
          "a wall with a slit": "abs($f1 - 2) > 2 || abs($f2) < 2"}


def add_view(patch: Canvas, flags: str = "") -> None:
    """At the right, from y = 90 to 510. A click on it goes to $0-controls."""
    view = place(patch, 478, 90, f"water_view $0-pond -width 330 -height 330{flags}", (330, 330))
    patch.chain(view, patch.obj(478, 428, "route drop"), patch.msg(478, 456, "drop $1 $2 $3"),
                patch.obj(478, 484, "s $0-controls"))
    patch.text(600, 430, "Click the water to drop a stone.", 28)


def add_tone(patch: Canvas, y: int, height: Box) -> None:
    """The height is the level of a tone."""
    tone = patch.chain(height, patch.obj(12, y, "clip~ -1 1"), patch.obj(12, y + 30, "*~"))
    patch.connect(patch.obj(100, y, "osc~ 330"), (tone, 1))
    speakers(patch, 12, y + 60, tone)


def add_choices(patch: Canvas, x: int, y: int, messages: list[str]) -> None:
    send = patch.obj(x, y + 26 * len(messages) + 6, "s $0-controls")
    for row, message in enumerate(messages):
        patch.chain(patch.msg(x + 10 * row, y + 26 * row, message), send)


def add_reading(patch: Canvas, y: int) -> None:
    add_pages(patch, 12, y, {"masks-and-maps": page("Reference/Wellenwerk_Water_Masks", "Masks and maps"),
                             "modes": page("Classes/WaterMeshRun", "Water", "Membrane", first_column=12),
                             "from-PMPD": page(GUIDE, "From a PMPD patch", first_column=48),
                             "sensors": sensors()})


def whole_help() -> Canvas:
    patch = titled("water_mesh~", "own a basin, and " + tables.processors()["WaterMeshRun"]["summary"]
                   .replace("a basin", "it"))
    mesh = patch.obj(12, 395, "water_mesh~ $0-pond -maxwidth 32 -maxheight 32")
    patch.connect(start_button(patch, 12, 95), mesh)
    patch.text(200, 92, "A stone falls into a basin of masses and springs. The outlet is the height at one point, and "
                        "here the level of a tone. Views and listeners find the basin by its name.", 38)
    controls = [("damping", 0.002, 0.5, 0.02), ("stiffness", 0.01, 0.45, 0.125), ("speed", 0.1, 10, 0.5),
                ("width", 4, 32, 32), ("rain", 0, 20, 0), ("press", 0, 1, 0)]
    for index, (name, low, high, value) in enumerate(controls):
        x, y = 130 + 114 * (index % 3), 186 + 100 * (index // 3)
        patch.text(x, y, name)
        patch.chain(patch.slider(x, y + 18, low, high, value, 96, log=low > 0), patch.msg(x, y + 43, f"{name} $1"),
                    patch.obj(x, y + 70, "s $0-controls"))
    patch.chain(patch.obj(26, 330, "r $0-controls"), mesh)
    add_tone(patch, 428, mesh)
    patch.text(200, 440, "It is water_mesh and water_mesh_run~ in one box. The runner's help has modes, rims and "
                         "masks to try.", 38)
    add_view(patch)
    add_reading(patch, 545)
    return patch


def owner_help() -> Canvas:
    patch = begin_help("WaterMesh")
    patch.obj(12, 92, "water_mesh $0-pond -maxwidth 48 -maxheight 24")
    patch.text(12, 120, "This box holds the heights under a name, and sets the room for them. It moves nothing: one "
                        "water_mesh_run~ does that, from any patch. Pause the runner, and the waves stand still "
                        "until it goes on.", 64)
    runner = Wiring(560)
    runner.heading("With its DSP switched off, the basin keeps its heights.")
    run = runner.column("inlet", "water_mesh_run~ $0-pond -width 48 -height 24 -speed 0.3")[-1]
    runner.connect(runner.column("r $0-controls")[0], run)
    switch = runner.column("inlet", "== 0", "switch~")[-1]
    runner.connect(runner.column("loadbang", "!1")[-1], switch)
    box = patch.subpatch(12, 290, "runner", runner, 30)
    patch.connect(start_button(patch, 12, 200), box)
    patch.connect(patch.toggle(216, 240), (box, 1))
    patch.text(242, 242, "pause")
    patch.text(12, 325, "Any number of listeners take the same name. These two are at either end, and a wave reaches "
                        "one after the other.", 64)
    tones = []
    for x, where, pitch in [(12, 0.1, 330), (240, 0.9, 495)]:
        tones.append(patch.chain(patch.obj(x, 370, f"mesh_probe~ $0-pond -x {where}"), patch.obj(x, 400, "clip~ -1 1"),
                                 patch.obj(x, 430, "*~")))
        patch.connect(patch.obj(x + 88, 400, f"osc~ {pitch}"), (tones[-1], 1))
    speakers(patch, 12, 475, tones[0], tones[1])
    add_view(patch)
    return patch


def shores() -> Canvas:
    """Fills the mask with the shore whose number arrives."""
    patch = Wiring(900)
    patch.heading("The mask has 32 rows of 32 values: 1 is water, and 0 is land. Each formula gets x and y from the middle.")
    patch.column("array define $0-mask 1024")
    _, order, _, _, count, each, where, point, tagged, route = patch.column(
        "inlet", "t b f", "!1024", "until", "f", "t f f f", "expr $i1 % 32 - 15.5; $i1 / 32 - 15.5", "pack f f",
        "list prepend", "route " + " ".join(map(str, range(len(SHORES)))))
    patch.connect((where, 1), (point, 1))
    patch.connect((order, 1), (tagged, 1))
    following = patch.column("expr ($i1 + 1) % 1024")[0]
    patch.connect((each, 2), following)
    patch.connect(following, (count, 1))
    write = patch.column("tabwrite $0-mask")[0]
    patch.connect((each, 1), (write, 1))
    for (formula,) in patch.branches(route, *([f"expr {text}" if "$" in text else f"!{text}"] for text in SHORES.values())):
        patch.connect(formula, write)
    return patch


def runner_help() -> Canvas:
    patch = begin_help("WaterMeshRun")
    run = patch.obj(12, 395, "water_mesh_run~ $0-pond -mask $0-mask -speed 0.5 -x 0.25")
    patch.connect(start_button(patch, 12, 95), run)
    patch.text(200, 92, "It moves the basin that a water_mesh owns. Choose how the waves travel, what the rim does to "
                        "them, and where there is land. Then drop another stone.", 38)
    add_choices(patch, 40, 195, ["mode springs", "mode water", "mode membrane"])
    add_choices(patch, 170, 195, ["rim fixed", "rim free", "rim absorbing"])
    patch.chain(patch.radio(305, 195, list(SHORES)), patch.subpatch(305, 295, "mask", shores()))
    patch.text(140, 330, "A membrane's rim is always fixed. Its outlet is a drum, which can go straight to the "
                         "speakers.", 46)
    patch.chain(patch.obj(26, 345, "r $0-controls"), run)
    add_tone(patch, 428, run)
    patch.obj(240, 458, "water_mesh $0-pond")
    add_view(patch, " -above 1")
    add_reading(patch, 545)
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "water_mesh~-help.pd", finish_help(whole_help(), "WaterMeshRun", SIZES + MESSAGES)[1]
    yield finish_help(owner_help(), "WaterMesh")
    yield finish_help(runner_help(), "WaterMeshRun")
