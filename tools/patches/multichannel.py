"""The help for multichannel cords. It has no box that an older Pd cannot make: those are built on a click."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import add_rows, speakers, start_button, titled

RULES = [
    ("voices", "a cord of several channels into a signal inlet makes that many voices (256 at most), and each outlet "
               "then has them all. Shorter cords start over. Messages and bangs reach every voice, and any voice "
               "bangs an outlet such as 'done'. Voices play on when a cord's width changes or DSP restarts"),
    ("-mc", "makes each list of channels one cord, in and out: microphones, tracks, loudspeakers, chroma, left and "
            "right. It takes no value. A list of inputs is as long as its cord, unless -channels is given, and a new "
            "length starts the object afresh. With voices, an outlet has all of the first, then all of the second"),
    ("one voice only", "waveset_analysis~, water_mesh~ and water_mesh_run~ write a store, and passage_take~ and the "
                       "mass networks are one of a kind. They say so if a cord has channels that they cannot use"),
    ("versions", "these cords came with Pd 0.54. In an older Pd, -mc gives one message, and only the first channel")]
EXAMPLE = [(20, 20, "directivity_weights~ -mc -azimuth 45"), (20, 60, "snake~ out 12"),
           (20, 120, "snake~ in 2"), (20, 160, "mesh_probe~ multichannel-pond"), (20, 200, "snake~ out 2"),
           (260, 200, "water_mesh~ multichannel-pond")]


def builder() -> Canvas:
    """Fills the subpatch 'example', and opens it."""
    patch = Canvas(720, 320)
    steps = ["clear", *(f"obj {x} {y} {text}" for x, y, text in EXAMPLE),
             "connect 0 0 1 0", "connect 2 0 3 0", "connect 3 0 4 0", "vis 1"]
    patch.chain(patch.obj(12, 12, "r $0-build"), patch.msg(12, 50, ", ".join(steps), 90), patch.obj(12, 270, "s pd-$0-example"))
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    patch = titled("multichannel", "one cord can carry many channels, and one box can be many voices")
    voices = patch.obj(12, 240, "mesh_fm~", 44)
    patch.chain(start_button(patch, 12, 100), voices)
    patch.connect(patch.obj(253, 200, "sig~ 220 330"), (voices, 4))
    patch.text(390, 190, "Two pitches on one cord make two voices, and a bang plays them both. If your Pd's sig~ "
                         "has only one channel, there is one voice: join signals with snake~ in.", 58)
    speakers(patch, 12, 290, voices, level=0.3)
    patch.chain(patch.bang(390, 280), patch.obj(390, 315, "s $0-build"))
    patch.text(420, 282, "Pd 0.54 or later: build an example of -mc and snake~", 54)
    patch.subpatch(520, 315, "builder", builder())
    patch.subpatch(630, 315, "$0-example", Canvas(520, 260))
    add_rows(patch, max(box.bottom for box in patch.boxes) + 8, "for every signal object", RULES)
    yield "multichannel.pd", patch
