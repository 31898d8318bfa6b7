"""The help patches for layouts, their weights, and the blend without combs."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import add_rows, begin_help, finish_help, speakers, start_button, titled


def spectral_help() -> tuple[str, Canvas]:
    patch = begin_help("DirectivitySpectral")
    setup = start_button(patch, 12, 95)
    patch.chain(patch.obj(590, 95, "loadbang"), patch.msg(590, 123, "positions -30 0 1 30 0 1"),
                patch.obj(590, 151, "directivity_layout $0-pair"))
    hiss = patch.chain(patch.obj(110, 180, "noise~"), patch.obj(110, 208, "*~ 0"))
    patch.connect(patch.chain(setup, patch.msg(12, 180, "0.3")), (hiss, 1))
    patch.connect(patch.msg(60, 180, "0"), (hiss, 1))
    patch.connect(hiss, patch.obj(250, 220, "delwrite~ $0-far 10"))
    far = patch.obj(420, 220, "delread~ $0-far 2")
    patch.text(230, 97, "Two microphones hear one noise 2 ms apart. Between them the plain mix sounds hollow.", 44)
    patch.text(606, 202, "azimuth")
    azimuth = patch.slider(590, 222, -30, 30, 0, 101)
    blend = patch.obj(12, 320, "directivity_spectral~ -channels 2 -layout $0-pair")
    plain = patch.obj(420, 320, "directivity_interp~ -channels 2 -layout $0-pair")
    for mix in (blend, plain):
        for inlet, source in enumerate((hiss, far, azimuth)):
            patch.connect(source, (mix, inlet))
    choice = patch.chain(blend, patch.obj(12, 432, "expr~ $v1 + ($v2 - $v1) * $v3"))
    patch.connect(plain, (choice, 1))
    patch.text(614, 350, "hear the plain mix")
    patch.connect(patch.chain(patch.toggle(590, 348), patch.msg(590, 372, "$1 50"), patch.obj(590, 397, "line~")),
                  (choice, 2))
    latency = patch.obj(355, 465, "snapshot~")
    patch.connect((blend, 1), latency)
    patch.chain(patch.bang(375, 436), latency, patch.number(355, 492, 9))
    patch.text(432, 494, "latency in seconds")
    speakers(patch, 12, 462, choice)
    return finish_help(patch, "DirectivitySpectral")


def weights_help() -> tuple[str, Canvas]:
    patch = begin_help("DirectivityWeights")
    patch.chain(patch.obj(440, 95, "loadbang"), patch.msg(440, 125, "positions 0 0 1 120 0 1 -120 0 1"),
                patch.obj(440, 155, "directivity_layout $0-ring"))
    weights = patch.obj(12, 250, "directivity_weights~ -channels 3 -layout $0-ring")
    patch.chain(start_button(patch, 12, 95), patch.msg(12, 165, "0.2"), patch.obj(12, 192, "phasor~"),
                patch.obj(12, 220, "*~ 360"), weights)
    patch.text(440, 200, "A listener circles three microphones, and each weight plays a note. The weights are not "
                         "smoothed. Without the ~ the object takes and gives numbers.", 48)
    total = patch.obj(12, 365, "+~")
    for index, hertz in enumerate((220, 277, 330)):
        gain = patch.obj(12 + 150 * index, 325, "*~")
        patch.connect((weights, index), gain)
        patch.connect(patch.obj(50 + 150 * index, 295, f"osc~ {hertz}"), (gain, 1))
        patch.connect(gain, total)
    speakers(patch, 12, 395, total, level=0.2)
    return finish_help(patch, "DirectivityWeights")


def layout_help() -> tuple[str, Canvas]:
    patch = titled("directivity_layout", "where the microphones stand, from a list or a file")
    layout = patch.obj(400, 215, "directivity_layout $0-rig")
    patch.connect(layout, patch.obj(400, 245, "print layout"))
    patch.chain(patch.bang(400, 95), patch.obj(400, 120, "openpanel"), patch.msg(400, 150, "read $1"), layout)
    patch.text(424, 95, "choose a file")
    square = patch.msg(490, 150, "positions 0 0 1 90 0 1 180 0 1 -90 0 1")
    patch.chain(patch.obj(560, 120, "loadbang"), square, layout)
    patch.connect(patch.msg(500, 180, "positions 0 0 1 20 0 1 40 0 1 180 0 1"), layout)
    mix = patch.obj(12, 280, "directivity_interp~ -channels 4 -layout $0-rig", 72)
    for index, hertz in enumerate((220, 277, 330, 415)):
        patch.connect(patch.obj(12 + 72 * index, 245, f"osc~ {hertz}"), (mix, index))
    patch.connect(patch.chain(start_button(patch, 12, 95), patch.msg(12, 175, "0.2"), patch.obj(310, 205, "phasor~"),
                              patch.obj(310, 245, "*~ 360")), (mix, 4))
    speakers(patch, 12, 315, mix, level=0.2)
    add_rows(patch, 375, "messages", [
        ("NAME FILE", "creation arguments: the name that others take as their layout, and optionally a file. "
                      "Without one it starts as the icosahedron."),
        ("read FILE", "reads a file in the background, then sends 'microphones COUNT'. A broken file is refused "
                      "with its line and cause, 'failed read' is sent, and the old layout plays on."),
        ("the file", "has a header and a row for each of 2 to 64 microphones. Columns: azimuth in degrees, and "
                     "optionally mic, elevation or colatitude, radius in metres, and gain or gain_db. Or x, y and z. "
                     "A name may end in a unit, as in distance_cm. Any spreadsheet's CSV will do. A doubtful column "
                     "gets a warning."),
        ("IEM layouts", "The JSON files of the IEM plug-ins are read too, in the order of their channels and without "
                        "imaginary loudspeakers. Skipped channels close up, with a warning."),
        ("positions ...", "azimuth, elevation and radius of each microphone in turn"),
        ("bang", "sends the count, then 'microphone NUMBER AZIMUTH ELEVATION RADIUS GAIN' for each"),
        ("print", "posts its name and the count")])
    return "directivity_layout-help.pd", patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield spectral_help()
    yield weights_help()
    yield layout_help()
