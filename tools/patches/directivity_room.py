"""The help patches for places in a room."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.directivity import CUTOFFS, reed
from tools.patches.help import begin_help, finish_help, speakers, start_button

CONTROLS = [("x", -4, 4, 1), ("y", -4, 4, 0), ("z", -2, 2, 0.5), ("yaw", -180, 180, 0), ("pitch", -90, 90, 0),
            ("roll", -180, 180, 0)]


def example(patch: Canvas, name: str) -> None:
    room = patch.obj(540, 262, name, 36)
    for index, (label, low, high, value) in enumerate(CONTROLS):
        x, y = 236 + 96 * index, 125
        patch.text(x, y - 19, ("listener " if index < 3 else "source ") + label)
        patch.chain(patch.slider(x, y, low, high, value, 81), patch.msg(x, y + 26, f"{label} $1"), room)
    source = patch.subpatch(12, 290, "twelve microphones around a reed", reed(), columns=70)
    patch.chain(start_button(patch, 12, 95), patch.msg(12, 200, "1"), patch.toggle(12, 235), source)
    patch.text(36, 237, "play")
    mix = patch.obj(12, 350, "directivity_interp~", 91)
    for microphone in range(len(CUTOFFS)):
        patch.connect((source, microphone), (mix, microphone))
    for outlet in range(3):
        patch.connect((room, outlet), (mix, len(CUTOFFS) + outlet))
    speakers(patch, 12, 390, mix)
    patch.text(200, 392, "Metres: x is forward, y to the left and z upward. Unturned, the source faces along x. "
                         "For several listeners, use one object each. Without its tilde, the object answers a bang "
                         "or a list X Y Z with three numbers.", 80)


def signal_help() -> tuple[str, Canvas]:
    patch = begin_help("DirectivityRoom")
    example(patch, "directivity_room~")
    return finish_help(patch, "DirectivityRoom")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield signal_help()
