"""The help patches of the two objects that listen for passages."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button

PASSAGE = "$0-passage"
TUNE = "60 64 67 69 65 62 71 72"
OTHER_TUNE = "67 65 64 62 60 69 72 64"
NOTE_NAMES = "C C# D D# E F F# G G# A A# B".split()


def player() -> Canvas:
    """Plays a list of eight notes. Its right inlet takes the tempo."""
    patch = Canvas(520, 420)
    order = patch.chain(patch.obj(12, 12, "inlet"), patch.obj(12, 42, "t b l"))
    clock = patch.obj(12, 132, "metro 300")
    patch.connect(patch.chain(patch.obj(300, 12, "inlet"), patch.obj(300, 42, "expr 300 / $f1")), (clock, 1))
    counter, notes = patch.obj(12, 162, "f"), patch.obj(12, 252, "list store")
    rewind = patch.chain(order, patch.obj(12, 72, "t b b"))
    patch.connect((order, 1), (notes, 1))
    zero = patch.msg(110, 102, "0")
    patch.connect((rewind, 1), zero)
    patch.connect(zero, (counter, 1))
    patch.connect(patch.chain(counter, patch.obj(60, 162, "+ 1")), (counter, 1))
    within, note = patch.obj(12, 192, "moses 8"), patch.obj(12, 282, "mtof")
    stop = patch.msg(140, 192, "stop")
    patch.connect((within, 1), stop)
    patch.connect(stop, clock)
    voice = patch.obj(12, 342, "*~")
    patch.chain(rewind, clock, counter, within, patch.msg(12, 222, "get $1 1"), notes, note,
                patch.obj(12, 312, "osc~"), voice, patch.obj(12, 372, "outlet~"))
    shape = patch.chain(note, patch.msg(140, 282, "0.5 10, 0 390 10"), patch.obj(140, 312, "vline~"))
    patch.connect(shape, (voice, 1))
    return patch


def passage_spotter_help() -> tuple[str, Canvas]:
    patch = begin_help("PassageSpotter")
    start = start_button(patch, 12, 95)
    patch.text(250, 97, "The first click plays a tune and records it. When 'learned' is back at 1, play either "
                        "tune at any tempo. For a room, connect [adc~] in the player's place.", 72)
    record = patch.obj(12, 175, "t b b")
    voice = patch.subpatch(250, 265, "player", player())
    tune = patch.msg(250, 195, TUNE)
    patch.text(250, 170, "the passage")
    patch.text(450, 170, "another tune")
    patch.text(660, 170, "tempo: 0.5 to 2")
    patch.chain(start, record, tune, voice)
    patch.connect(patch.msg(450, 195, OTHER_TUNE), voice)
    patch.connect(patch.chain(patch.slider(660, 195, 0.5, 2, 1, 121, log=True), patch.number(660, 225)), (voice, 1))
    writer = patch.obj(36, 300, f"tabwrite~ {PASSAGE}")
    patch.connect((record, 1), writer)
    patch.connect(voice, writer)
    patch.obj(12, 490, f"array define {PASSAGE} 120000")
    speakers(patch, 200, 400, voice)

    spotter = patch.chain(voice, patch.obj(250, 330, f"passage_spotter~ {PASSAGE}", 66))
    clock = patch.chain(patch.obj(700, 262, "loadbang"), patch.obj(700, 290, "metro 50"))
    for outlet, label in enumerate(["score", "tempo", "duration", "likeness", "learned"], 1):
        x = 210 + 84 * outlet
        snapshot = patch.obj(x, 420, "snapshot~")
        patch.connect((spotter, outlet), snapshot)
        patch.connect(clock if outlet > 3 else (spotter, 6), snapshot)
        patch.connect(snapshot, patch.number(x, 448))
        patch.text(x, 472, label)
    patch.connect((spotter, 6), patch.bang(720, 420, 44))
    patch.text(720, 472, "found")
    return finish_help(patch, "PassageSpotter")


def sampler() -> Canvas:
    """Turns a signal into a number at each bang to $0-look."""
    patch = Canvas(240, 120)
    snapshot = patch.chain(patch.obj(12, 12, "inlet~"), patch.obj(12, 50, "snapshot~"))
    patch.chain(patch.obj(100, 12, "r $0-look"), snapshot, patch.obj(12, 80, "outlet"))
    return patch


def passage_chroma_help() -> tuple[str, Canvas]:
    patch = begin_help("PassageChroma")
    voice = patch.chain(start_button(patch, 12, 95), patch.msg(12, 175, TUNE),
                        patch.subpatch(12, 201, "player", player()))
    patch.text(300, 97, "Octaves count alike. It looks at the last quarter of a second, and follows a tuning up to "
                        "40 cents away from A = 440 Hz.", 64)
    speakers(patch, 200, 232, voice)
    chroma = patch.chain(voice, patch.obj(12, 295, "passage_chroma~", 103))
    patch.chain(patch.obj(700, 160, "loadbang"), patch.obj(700, 188, "metro 50"), patch.obj(700, 216, "s $0-look"))
    for outlet, name in enumerate(NOTE_NAMES):
        x = 12 + 65 * outlet
        look = patch.subpatch(x, 330, name, sampler())
        patch.connect((chroma, outlet), look)
        patch.connect(look, patch.number(x, 360, 5))
    return finish_help(patch, "PassageChroma")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield passage_spotter_help()
    yield passage_chroma_help()
