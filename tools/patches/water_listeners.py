"""The help patches of the objects that listen to a shared basin."""

from collections.abc import Iterator

from tools.patches.canvas import Box, Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button

BASIN = "$0-pond"


def begin(name: str, text: str) -> Canvas:
    """A help patch with a basin, on which a stone falls every two seconds. The area below y = 300 is free."""
    patch = begin_help(name)
    patch.text(280, 97, text, 72)
    clock = patch.chain(start_button(patch, 12, 95), patch.obj(12, 205, "metro 2000"))
    patch.chain(patch.msg(50, 177, "stop"), clock)
    patch.chain(clock, patch.msg(12, 235, "drop 0.3 0.45 1"), patch.obj(12, 265, f"water_mesh~ {BASIN}"))
    return patch


def add_sliders(patch: Canvas, listener: Box, controls: list[tuple[str, float, float, float]]) -> None:
    """Each sends the message of its name. One whose range starts above 0 is logarithmic."""
    for place, (name, least, most, first) in enumerate(controls):
        x = 280 + 135 * place
        patch.text(x, 185, name)
        patch.chain(patch.slider(x, 205, least, most, first, 101, log=least > 0), patch.msg(x, 235, f"{name} $1"),
                    patch.obj(x, 265, "s $0-set"))
    patch.chain(patch.obj(listener.x + 180, listener.y - 32, "r $0-set"), listener)


def probe_help() -> tuple[str, Canvas]:
    patch = begin("MeshProbe", "A cork on the water: here it bends a tone as the waves pass. Without the tilde, the "
                               "object answers each bang with a number.")
    probe = patch.obj(12, 340, f"mesh_probe~ {BASIN}")
    add_sliders(patch, probe, [("x", 0, 1, 0.6), ("y", 0, 1, 0.5)])
    tone = patch.chain(probe, patch.obj(12, 370, "*~ 300"), patch.obj(12, 400, "+~ 330"), patch.obj(12, 430, "osc~"))
    speakers(patch, 12, 460, tone, level=0.1)
    patch.chain(patch.obj(440, 340, "loadbang"), patch.obj(440, 370, "metro 40"),
                patch.obj(440, 400, f"mesh_probe {BASIN} -x 0.6"), patch.number(440, 430, 10))
    return finish_help(patch, "MeshProbe")


def scan_help() -> tuple[str, Canvas]:
    patch = begin("MeshScan", "Scanned synthesis: the heights along a path are one cycle of the sound. You set the "
                              "pitch, and the waves set the timbre. It has up to 63 harmonics, none above Nyquist, "
                              "and no DC. Still water is silent.")
    scan = patch.obj(12, 380, f"mesh_scan~ {BASIN}", 40)
    add_sliders(patch, scan, [("freq", 27.5, 1760, 110), ("x1", 0, 1, 0.2), ("x2", 0, 1, 0.8), ("y2", 0, 1, 0.5)])
    for x, y, path in [(12, 312, "line"), (60, 342, "circle")]:
        patch.chain(patch.msg(x, y, f"path {path}"), scan)
    speakers(patch, 12, 415, scan, level=0.7)
    return finish_help(patch, "MeshScan")


def filter_help() -> tuple[str, Canvas]:
    patch = begin("MeshFilter", "A line on the water stands for the pitches from low to high. Each passes with the "
                                "gain dry + depth * |height|, which stays under two. So a stone opens a band that "
                                "spreads with its waves.")
    mesh = patch.obj(12, 470, f"mesh_filter~ {BASIN}", 40)
    add_sliders(patch, mesh, [("low", 20, 2000, 100), ("high", 500, 20000, 10000), ("depth", -10, 10, 4),
                              ("dry", 0, 1, 0)])
    noise, saw = patch.obj(12, 425, "*~"), patch.obj(110, 425, "*~")
    patch.chain(patch.obj(12, 365, "noise~"), patch.obj(12, 395, "*~ 0.5"), noise, mesh)
    patch.chain(patch.obj(110, 365, "phasor~ 55"), patch.obj(110, 395, "-~ 0.5"), saw, mesh)
    choice = patch.radio(280, 305, ["on noise", "on a saw"])
    for x, number, gain in [(280, 0, noise), (380, 1, saw)]:
        fade = patch.chain(choice, patch.obj(x, 357, f"== {number}"), patch.msg(x, 383, "$1 30"),
                           patch.obj(x, 409, "line~"))
        patch.connect(fade, (gain, 1))
    speakers(patch, 12, 505, mesh)
    return finish_help(patch, "MeshFilter")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield probe_help()
    yield scan_help()
    yield filter_help()
