"""The help patch of the microphones' calibration."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import add_sections, titled

REFERENCE = {
    "messages": [
        ("read FILE", "measures a multichannel file, or a folder of mono files, in the background"),
        ("read FILE 1-6 FILE 7 8", "several takes, each with the microphones that it covers: one number for each "
                                   "channel, or some channels of a recording of all. Takes that share no microphone "
                                   "must be equally loud."),
        ("set ARRAY", "names the array for the gains (also the creation argument)"),
        ("cancel", "drops all work"),
    ],
    "outlet": [
        ("gains G1 G2 ...", "the factors that bring each level from 200 to 500 Hz to the mean of all"),
        ("progress, failed MESSAGE", "how far the work is, from 0 to 1, or that it has failed and the array is as it was"),
    ],
}


def patches() -> Iterator[tuple[str, Canvas]]:
    patch = titled("directivity_calibration", "finds gains that make microphones equally sensitive")
    patch.text(40, 97, "Pick a recording of pink noise, played at the centre of your microphones.", 80)
    calibration = patch.obj(12, 200, "directivity_calibration $0-gains")
    patch.chain(patch.bang(12, 95), patch.obj(12, 130, "openpanel"), patch.msg(12, 160, "read $1"), calibration)
    patch.chain(patch.msg(120, 160, "read upper.wav 1-6 lower.wav 7-12"), calibration)
    patch.chain(calibration, patch.obj(12, 230, "route gains"), patch.obj(12, 260, "print gains"))
    gains = patch.obj(420, 200, "array define $0-gains 12")
    patch.chain(patch.obj(420, 130, "loadbang"), patch.msg(420, 160, "const 1"), gains)
    patch.obj(420, 260, "directivity_interp~ -gains $0-gains")
    patch.text(420, 234, "The mix takes the array:")
    add_sections(patch, 300, REFERENCE)
    yield "directivity_calibration-help.pd", patch
