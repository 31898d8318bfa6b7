"""The patches for directivity."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button

# For each microphone of the default layout, in hertz: bright in front, and dull behind.
CUTOFFS = (1500, 1500, 9000, 300, 300, 1500, 1800, 350, 200, 1800, 300, 350)
SQUARE = "$0-square"


def reed() -> Canvas:
    """Plays a tune, as twelve microphones around it would hear it."""
    patch = Canvas(880, 380)
    patch.text(200, 12, "A stand-in for a recording. For a real one, use readsf~ 12.")
    beat = patch.chain(patch.obj(12, 12, "inlet"), patch.obj(12, 42, "metro 240"), patch.obj(12, 72, "f"))
    patch.connect(patch.chain(beat, patch.obj(60, 72, "+ 1"), patch.obj(110, 72, "mod 8")), (beat, 1))
    tone = patch.chain(beat, patch.obj(12, 102, "expr 50 + int(($f1 * 3 % 8) * 2.45)"), patch.obj(12, 132, "mtof"),
                       patch.obj(12, 162, "phasor~"),
                       patch.obj(12, 192, "expr~ sin(6.2832 * $v1 + 5 * sin(6.2832 * $v1))"), patch.obj(12, 232, "*~"))
    breath = patch.chain(beat, patch.msg(400, 90, "0.6 20, 0 190 40"), patch.obj(400, 210, "vline~"))
    patch.connect(breath, (tone, 1))
    for index, cutoff in enumerate(CUTOFFS):
        x = 12 + 72 * index
        patch.chain(tone, patch.obj(x, 310, f"lop~ {cutoff}"), patch.obj(x, 340, "outlet~"))
    return patch


def own_layout() -> Canvas:
    patch = Canvas(640, 400)
    patch.text(12, 12, "A layout is an array with azimuth, elevation and radius for each microphone in turn. "
                       "Here four stand in a square, and each hears one note of a chord.", 84)
    patch.obj(330, 60, f"array define {SQUARE} 12")
    patch.chain(patch.obj(330, 90, "loadbang"), patch.msg(330, 120, "0 0 1 90 0 1 180 0 1 -90 0 1"),
                patch.obj(330, 150, f"array set {SQUARE}"))
    mix = patch.obj(12, 260, f"directivity_interp~ -channels 4 -layout {SQUARE}", 76)
    for index, hertz in enumerate((220, 277, 330, 415)):
        patch.connect(patch.obj(12 + 88 * index, 220, f"osc~ {hertz}"), (mix, index))
    patch.connect(patch.chain(patch.obj(364, 190, "phasor~ 0.2"), patch.obj(364, 220, "*~ 360")), (mix, 4))
    gate = patch.chain(mix, patch.obj(12, 300, "*~"))
    switch = patch.toggle(130, 290)
    patch.text(154, 292, "listen")
    patch.connect(patch.chain(switch, patch.msg(130, 318, "$1 50; pd dsp 1"), patch.obj(130, 364, "line~")), (gate, 1))
    speakers(patch, 12, 332, gate, level=0.2)
    return patch


def directivity_interp_help() -> tuple[str, Canvas]:
    patch = begin_help("DirectivityInterp")
    mix = patch.obj(12, 350, "directivity_interp~", 100)
    source = patch.subpatch(12, 290, "twelve microphones around a reed", reed(), columns=78)
    patch.chain(start_button(patch, 12, 95), patch.msg(12, 200, "1"), patch.toggle(12, 235), source)
    patch.text(36, 237, "play")
    for microphone in range(len(CUTOFFS)):
        patch.connect((source, microphone), (mix, microphone))

    patch.text(130, 232, "The default layout is an icosahedron, 1.4 m in radius. Microphone 1 is above, 3 in "
                         "front, 9 behind and 11 below.", 58)
    patch.text(290, 95, "walk around")
    walking = patch.toggle(265, 93, on=True)
    angle = patch.chain(walking, patch.obj(265, 120, "metro 40"), patch.obj(265, 150, "f"))
    patch.connect(patch.chain(angle, patch.obj(290, 184, "expr ($f1 + 182) % 360 - 180")), (angle, 1))

    controls = [("azimuth", 570, 125, -180, 180, 0), ("elevation", 630, 200, -90, 90, 18),
                ("distance", 690, 275, 0, 10, 1)]
    for inlet, (label, x, y, low, high, value) in enumerate(controls, len(CUTOFFS)):
        patch.text(x + 16, y - 19, label)
        slider = patch.slider(x, y, low, high, value, 101)
        patch.connect(patch.chain(slider, patch.number(x, y + 26, 5)), (mix, inlet))
        if label == "azimuth":
            patch.connect(angle, slider)

    speakers(patch, 12, 390, mix)
    link = patch.subpatch(300, 410, "a layout of your own", own_layout())
    patch.text(link.right + 8, 412, "<- click: 2 to 64 microphones, anywhere")
    return finish_help(patch, "DirectivityInterp")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield directivity_interp_help()
