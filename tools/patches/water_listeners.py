"""The help patches of the objects that listen to a shared basin, or to a mass network."""

from collections.abc import Iterator, Sequence

from tools.patches.canvas import Box, Canvas
from tools.patches.help import WIDTH, add_rows, begin_help, finish_help, speakers, start_button

BASIN = "$0-pond"
NETWORK = "$0-wire"
ON_A_NETWORK = [
    ("height", "how far a mass is from where it was made, along the last axis: x in 1-D, y in 2-D, z in 3-D"),
    ("string, bar, cloud", "one row: x runs from the first mass (0) to the last (1)"),
    ("ring", "one row: x runs once round"),
    ("sheet, cloth", "x runs along a row, and y from the first row to the last"),
    ("several bodies", "their rows follow each other: with two strings, y fades from one to the other"),
    ("no built body", "all masses are one row, by their numbers. The network's message 'columns 8' cuts it into rows of 8"),
    ("speed", "the steps are smoothed, so motion is followed up to about 40 Hz. Hear a faster one at the network's outlets"),
]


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


def add_network(patch: Canvas, x: int, y: int, listener: str, before: Sequence[str] = (), carrier: str = "") -> None:
    """A subpatch in which the listener is on a slow string. It follows the boxes `before`, or is the level of `carrier`."""
    inner = Canvas(WIDTH, 0)
    inner.text(330, 12, "Give any mass_net object a -name, with or without the tilde, and use it in place of a basin's. "
                        "This string swings once a second.", 64)
    net = inner.obj(12, 215, f"mass_net~ -name {NETWORK}")
    inner.chain(start_button(inner, 12, 12),
                inner.msg(12, 115, "rate 500, string wire 1 12 0.02 64, strike wire 0.2 1", 36), net)
    inner.chain(inner.msg(50, 175, "pluck wire 0.1 1"), net)
    column = [inner.obj(330, 85 + 30 * place, text) for place, text in enumerate([*before, listener])]
    if carrier:
        column.append(inner.obj(330, column[-1].y + 60, "*~"))
        inner.connect(inner.obj(380, column[-1].y - 30, carrier), (column[-1], 1))
    speakers(inner, 330, column[-1].y + 30, inner.chain(*column))
    add_rows(inner, max(box.bottom for box in inner.boxes) + 8, "places and heights on a network", ON_A_NETWORK)
    patch.text(patch.subpatch(x, y, "on a mass network", inner).right + 8, y + 2, "<- click: a slow string")


def probe_help() -> tuple[str, Canvas]:
    patch = begin("MeshProbe", "A cork on the water: here it bends a tone as the waves pass. Without the tilde, the "
                               "object answers each bang with a number.")
    probe = patch.obj(12, 340, f"mesh_probe~ {BASIN}")
    add_sliders(patch, probe, [("x", 0, 1, 0.6), ("y", 0, 1, 0.5)])
    tone = patch.chain(probe, patch.obj(12, 370, "*~ 300"), patch.obj(12, 400, "+~ 330"), patch.obj(12, 430, "osc~"))
    speakers(patch, 12, 460, tone, level=0.1)
    patch.chain(patch.obj(440, 340, "loadbang"), patch.obj(440, 370, "metro 40"),
                patch.obj(440, 400, f"mesh_probe {BASIN} -x 0.6"), patch.number(440, 430, 10))
    add_network(patch, 440, 485, f"mesh_probe~ {NETWORK} -x 0.3", carrier="osc~ 330")
    return finish_help(patch, "MeshProbe")


def scan_help() -> tuple[str, Canvas]:
    patch = begin("MeshScan", "Scanned synthesis: the heights along a path are one cycle of the sound. You set the "
                              "pitch, and the waves set the timbre. It has up to 63 harmonics, none above Nyquist, "
                              "and no DC. Still water is silent.")
    scan = patch.obj(12, 380, f"mesh_scan~ {BASIN}", 40)
    add_sliders(patch, scan, [("freq", 27.5, 1760, 110), ("x1", 0, 1, 0.2), ("x2", 0, 1, 0.8), ("y2", 0, 1, 0.5)])
    for x, y, path in [(12, 312, "line"), (60, 342, "circle"), (130, 312, "forward")]:
        patch.chain(patch.msg(x, y, f"path {path}"), scan)
    speakers(patch, 12, 415, scan, level=0.7)
    add_network(patch, 440, 440, f"mesh_scan~ {NETWORK} -path forward -x1 0 -x2 1")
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
    add_network(patch, 440, 530, f"mesh_filter~ {NETWORK}", before=["noise~", "*~ 0.3"])
    return finish_help(patch, "MeshFilter")


def chime_help() -> tuple[str, Canvas]:
    patch = begin("MeshChime", "One point of wind-chime.pd. It is as loud as the crests that reach it, and then rings "
                               "out. A bar is at least 16 dB louder than a tube.")
    chime = patch.obj(12, 380, f"mesh_chime~ {BASIN}", 40)
    add_sliders(patch, chime, [("x", 0, 1, 0.4), ("y", 0, 1, 0.5), ("freq", 110, 3520, 880), ("ring", 0.1, 10, 2.5)])
    for x, y, preset in [(12, 312, "tube"), (60, 342, "bar")]:
        patch.chain(patch.msg(x, y, f"preset {preset}"), chime)
    speakers(patch, 12, 415, chime, level=0.7)
    return finish_help(patch, "MeshChime")


def rain_help() -> tuple[str, Canvas]:
    patch = begin_help("MeshRain")
    patch.text(280, 97, "Each drop rings on its own sample, and higher towards the right. The same rainseed gives the "
                        "same rain. For the drops as messages, give water_mesh~ the flag -drops 1.", 72)
    patch.chain(start_button(patch, 12, 95), patch.msg(12, 205, "rainseed 7, rain 6"),
                patch.obj(12, 265, f"water_mesh~ {BASIN}"))
    rain = patch.obj(12, 310, f"mesh_rain~ {BASIN}", 40)
    level = patch.chain(rain, patch.obj(12, 380, "rpole~ 0.999"), patch.obj(12, 410, "lop~ 300"), patch.obj(12, 475, "*~"))
    pitch = patch.obj(120, 380, "*~ 1500")
    patch.connect((rain, 1), pitch)
    patch.connect(patch.chain(pitch, patch.obj(120, 410, "+~ 500"), patch.obj(120, 440, "osc~")), (level, 1))
    speakers(patch, 12, 505, level, level=0.2)
    return finish_help(patch, "MeshRain")


def key_help() -> tuple[str, Canvas]:
    patch = begin_help("MeshKey")
    patch.text(280, 97, "The keys of water.pd: the lowest note * 2^(column/12) * (row + 1). Without the tilde, the object "
                        "answers a list of x, y and freq, or a bang, with numbers.", 72)
    key = patch.obj(12, 265, "mesh_key -size 32", 28)
    patch.chain(start_button(patch, 12, 95), patch.msg(12, 200, "0.3 0.2 0"), key)
    for x, text in [(110, "0.6 0.4 0"), (210, "rule middle, 0 0 440"), (390, "rule octave, 0 0 440")]:
        patch.connect(patch.msg(x, 200, text), key)
    packed = patch.chain(key, patch.obj(12, 300, "pack f f f", 28))
    for outlet in (1, 2):
        patch.connect((key, outlet), (packed, outlet))
    voice = patch.chain(packed, patch.msg(12, 335, "freq $3, drop $1 $2 1"), patch.obj(12, 370, "mesh_fm~"))
    speakers(patch, 12, 405, voice)
    patch.text(390, 300, "as signals: x of the key for 440 Hz")
    signals = patch.chain(patch.obj(390, 325, "mesh_key~ -freq 440"), patch.obj(390, 390, "snapshot~"))
    patch.chain(patch.obj(550, 325, "loadbang"), patch.obj(550, 355, "metro 100"), signals, patch.number(390, 420, 10))
    return finish_help(patch, "MeshKey")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield probe_help()
    yield scan_help()
    yield filter_help()
    yield chime_help()
    yield rain_help()
    yield key_help()
