"""The help patches for the directivity filter and its patterns."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import BAND_WIDTH, MARGIN, begin_help, finish_help, speakers, start_button, titled

PATTERN = "$0-pattern"
MESSAGES = [
    ("read FILE", "a pattern file, from 'wellenwerk directivity fit' or 'import', or from a spreadsheet. A broken "
                  "one is refused with its line, and the old pattern plays on."),
    ("saxophone", "four peaking filters for each of twelve directions. A new object holds this one."),
    ("omni", "and likewise subcardioid, cardioid, supercardioid, hypercardioid and figure8"),
    ("firstorder SHAPE", "anything from 0 (omni) through 0.5 (cardioid) to 1 (figure of eight)"),
    ("piston DIAMETER", "a loudspeaker of 0.01 to 2 m (default 0.2), which beams as the frequency rises"),
    ("... RADIUS", "a further number gives a built-in pattern its radius in metres (default 1.4)"),
    ("outlet", "'loaded' or 'failed', then the name of the message. The work is done on another thread."),
]


def example(patch: Canvas) -> None:
    filtered = patch.obj(12, 340, f"directivity_filter~ {PATTERN}", 70)
    pitch = patch.chain(start_button(patch, 12, 95), patch.msg(12, 185, "1"), patch.toggle(12, 215))
    patch.text(36, 217, "play")
    gate = patch.obj(12, 305, "*~")
    patch.chain(pitch, patch.msg(12, 245, "$1 50"), patch.obj(12, 275, "line~"), gate, filtered)
    patch.connect(patch.chain(patch.obj(80, 245, "phasor~ 147"), patch.obj(80, 275, "-~ 0.5")), (gate, 1))

    patch.text(245, 95, "walk around")
    angle = patch.chain(patch.toggle(220, 93, on=True), patch.obj(220, 120, "metro 40"), patch.obj(220, 150, "f"))
    patch.connect(patch.chain(angle, patch.obj(255, 150, "expr ($f1 + 182) % 360 - 180")), (angle, 1))
    controls = [("azimuth", -180, 180, 0), ("elevation", -90, 90, 18), ("distance", 0, 10, 1)]
    for inlet, (label, low, high, value) in enumerate(controls, 1):
        x = 80 + 120 * inlet
        patch.text(x + 30, 221, label)
        slider = patch.slider(x, 240, low, high, value, 101)
        patch.chain(slider, number := patch.number(x, 266, 5))
        patch.connect(number, (filtered, inlet))
        if label == "azimuth":
            patch.connect(angle, slider)
    speakers(patch, 12, 375, filtered)

    patch.text(590, 90, "choose a pattern")
    store = patch.obj(590, 340, f"directivity_pattern {PATTERN}")
    for row, message in enumerate(["saxophone", "cardioid", "figure8", "firstorder 0.3", "piston 0.25"]):
        patch.connect(patch.msg(590 + 14 * row, 115 + 27 * row, message), store)
    patch.chain(patch.bang(670, 252), patch.obj(670, 277, "openpanel"), patch.msg(670, 305, "read $1"), store)
    patch.text(694, 253, "a file")
    patch.chain(store, patch.obj(590, 375, "print pattern"))


def filter_help() -> tuple[str, Canvas]:
    patch = begin_help("DirectivityFilter")
    example(patch)
    return finish_help(patch, "DirectivityFilter")


def pattern_help() -> tuple[str, Canvas]:
    patch = titled("directivity_pattern", "how a source radiates, under a name that any number of filters can use")
    example(patch)
    y = patch.band(MARGIN, 440, BAND_WIDTH, 20, "messages: playing filters fade over to the new pattern").bottom + 4
    for name, text in MESSAGES:
        y = max(patch.text(12, y, name, 22).bottom, patch.text(180, y, text, 88).bottom) + 2
    patch.height = y + 12
    return "directivity_pattern-help.pd", patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield filter_help()
    yield pattern_help()
