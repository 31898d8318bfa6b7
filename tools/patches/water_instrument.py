"""water.pd, a polyphonic pad, and wind-chime.pd, with their voices."""

import math
from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.patches.water_inputs import BASIN, Face, feed, gather, window, wire

VOICES = 16
# Each point's place and MIDI note.
POINTS = [(0.25, 0.25, 72), (0.55, 0.18, 74), (0.8, 0.35, 77), (0.75, 0.7, 79), (0.45, 0.8, 81), (0.18, 0.62, 84),
          (0.5, 0.5, 60), (0.88, 0.88, 67)]
KNOBS, MOST_POINTS = len(POINTS), 64
# The others lie as a sunflower's seeds do, and have the same scale.
POINTS += [(round(0.5 + 0.06 * math.sqrt(n + 1) * math.cos(2.4 * n), 3), round(0.5 + 0.06 * math.sqrt(n + 1) * math.sin(2.4 * n), 3),
            60 + (0, 2, 5, 7, 9)[2 * n % 5] + 12 * (n % 3)) for n in range(MOST_POINTS - KNOBS)]


def basin(patch: Wiring, text: str, *names: str) -> None:
    patch.heading("The basin, and the controls that are its own messages.")
    patch.column("r $0-mesh", f"water_mesh~ {BASIN} {text}")
    for name in names:
        patch.column(f"r $0-{name}", f"!{name} $1", "s $0-mesh")


def output(patch: Wiring, voices: str) -> None:
    """`voices` is a [clone], which listens to $0-voices."""
    patch.heading("The sum of the voices stays within 1 and -1.")
    _, _, level, limited, dac = patch.column("r $0-voices", voices, "*~", "expr~ tanh($v1)", "dac~")
    patch.connect(limited, (dac, 1))
    patch.connect(patch.column("r $0-volume", "expr $f1 * $f1", "!$1 30", "line~")[-1], (level, 1))


def voice() -> Canvas:
    patch = Wiring(820)
    patch.heading("A voice of water.pd. Its arguments are its number and a prefix for names. It takes 'play X Y FORCE HZ', and "
                  "the messages of mesh_fm~.")
    route = patch.column("inlet", "route play")[-1]
    (order, busy, _, _, stone, parts, rise), (_, mesh, level, _) = patch.branches(
        route, ["t b l b", "f", "* 7", "delay", "list", "t b l", "!1 3"], ["t a", "mesh_fm~ $2basin", "*~", "outlet~"])
    envelope = patch.column("vline~")[0]
    patch.heading("A voice that still sounds fades out before it takes the new stone. One whose waves have ended "
                  "costs nothing.")
    fade, wake = patch.column("!0 4")[0], patch.column("!1")[0]
    strike, power = patch.column("!freq $4, drop $1 $2 $3")[0], patch.column("switch~")[0]
    _, rest = patch.column("loadbang", "!0")
    wire(patch, ((order, 2), fade), (fade, envelope), ((order, 1), (stone, 1)), (rise, envelope),
         (envelope, (level, 1)), ((parts, 1), strike), (strike, mesh), (parts, wake), (wake, power),
         (wake, (busy, 1)), ((mesh, 1), rest), (rest, power), (rest, envelope), (rest, (busy, 1)))
    patch.connect((mesh, 1), patch.column("f $1", "s $2ended")[0])
    patch.column(DECLARE)
    return patch


def pad() -> Canvas:
    patch = Wiring(1000)
    patch.heading("Each mass is a key. A MIDI note sounds at its own pitch, and falls on the row of its octave, or "
                  "else near the middle.")
    key, packed, _, _ = patch.column("mesh_key -rule octave", "pack f f f f", "!$1 $2 $4 $3", "s $0-play")
    gather(patch, key, packed, 3)
    stone, note = (patch.column("r $0-stone", "!$1 $2 0 $3")[-1],
                   patch.column("r $0-note", "expr mtof($f1); $f2", "pack f f", "!0 0 $1 $2"))
    gather(patch, note[1], note[2], 2)
    split = patch.column("list split 3")[0]
    wire(patch, (stone, split), (note[-1], split), (split, key), ((split, 1), (packed, 3)))
    for name in ("lowest", "size", "rule"):
        patch.connect(patch.column(f"r $0-{name}", f"!{name} $1")[-1], key)
    patch.heading(f"The oldest of {VOICES} voices takes each stone, and its place is marked.")
    _, force, packed, order, numbered, play = patch.column("r $0-play", "expr $f1; $f2; $f3 * $f5; $f4", "pack f f f f", "t l b",
                                                 "list prepend", "!$1 play $2 $3 $4 $5")
    gather(patch, force, packed, 4)
    patch.connect(play, patch.column("s $0-voices")[0])
    count, _, following = patch.column("f", "+ 1", f"mod {VOICES}")
    wire(patch, ((order, 1), count), (following, (count, 1)), (count, (numbered, 1)))
    patch.connect(numbered, patch.column("!mark $1 $2 $3", "s $0-view")[0])
    feed(patch, "force", (force, 4))
    for name in ("ratio", "follow"):
        patch.column(f"r $0-{name}", f"!all {name} $1", "s $0-voices")
    patch.column("r $0-ended", "!unmark $1", "s $0-view")
    basin(patch, "-maxwidth 48 -maxheight 48 -stonesize 3", "damping", "stiffness", "speed")
    patch.column("r $0-size", "int", "!width $1, height $1", "s $0-mesh")
    patch.heading("The keys on the show's page.")
    patch.column("r $0-size", "int", "!padcolumns $1, padrows $1", "s $0-to-show")
    patch.column("r $0-lowest", "int", "!padlowest $1", "s $0-to-show")
    output(patch, f"clone water-voice {VOICES} $0-")
    return patch


def water() -> Canvas:
    face = Face("water", "Touch it. Drag beside it to turn it.")
    face.knob("lowest", 16, 84, 258, (12, 60), 28, "lowest note: MIDI %d", whole=True)
    face.switch("rule", 300, 84, "octaves")
    face.defaults["rule"] = "1"
    face.knob("ratio", 16, 132, 258, (0, 4), 1, "ratio %.2f")
    face.switch("follow", 300, 132, "z0/z1")
    face.knob("damping", 16, 180, 318, (0.002, 0.3), 0.015, "damping %.3f", log=True)
    face.knob("stiffness", 16, 228, 318, (0.01, 0.45), 0.125, "stiffness %.3f", log=True)
    face.knob("force", 16, 276, 318, (0.1, 4), 1, "force %.2f", log=True)
    face.knob("speed", 16, 324, 318, (0.1, 8), 0.5, "speed %.2f", log=True)
    face.knob("size", 16, 372, 318, (8, 48), 32, "size %d", whole=True)
    face.knob("volume", 16, 420, 318, (0, 1), 0.7, "volume %.2f")
    face.connections(480)
    return window(face, "", {"pad": pad()})


def chime_voice() -> Canvas:
    patch = Wiring(820)
    patch.heading("A point of wind-chime.pd. Its arguments are its number and a prefix for names. It takes "
                  "'place X Y', 'pitch NOTE', 'points COUNT', and the messages of mesh_chime~.")
    route = patch.column("inlet", "route place pitch points")[-1]
    (_, chime, gate, _), (_, pitch), on, (other,) = patch.branches(
        route, ["!x $1, y $2", "mesh_chime~ $2basin -preset bar -ring 3", "*~", "outlet~"], ["mtof", "!freq $1"],
        [">= $1", "pack f 30", "line~"], ["t a"])
    wire(patch, (pitch, chime), (other, chime), (on[-1], (gate, 1)))
    patch.heading("A point beyond the count fades out, and then costs nothing.")
    choice = patch.column("select 0")[0]
    (wait, sleep), (wake, awake) = patch.branches(choice, ["delay 40", "!0"], ["t b b", "!1"])
    power, stop = patch.column("switch~")[0], patch.column("!stop")[0]
    wire(patch, (on[0], choice), (sleep, power), (awake, power), ((wake, 1), stop), (stop, wait))
    patch.column(DECLARE)
    return patch


def tuning() -> Canvas:
    patch = Wiring(1000)
    patch.heading("Each point's note goes to $0-tuned as N NOTE.")
    order = patch.column("r $0-tuned", "t b l l")[-1]
    (show,), _, _ = patch.branches(order, ["f 1"], ["!$1 pitch $2", "s $0-voices"], ["!$2 $1", "tabwrite $0-notes"])
    patch.heading("The chosen point is the one that was dragged last. Its slider shows its note, and changes it.")
    patch.column("r $0-from-view", "route moved", "list split 1", "s $0-set-point")
    chosen = patch.column("r $0-point", "int", "t f f")[-1]
    old, known = patch.column("tabread $0-notes", "t f f")
    wire(patch, (chosen, show), (show, old), (known, patch.column("s $0-set-tune")[0]))
    _, _, same = patch.column("r $0-tune", "int", "select 0")
    packed, _, route = patch.column("pack f 1", "!$2 $1", "route " + " ".join(map(str, range(1, KNOBS + 1))))
    wire(patch, ((known, 1), (same, 1)), ((same, 1), packed), ((chosen, 1), (packed, 1)))
    patch.branches(route, *([f"s $0-set-pitch{n}"] for n in range(1, KNOBS + 1)), ["s $0-tuned"])
    patch.heading("Where the points lie at first, and the notes of those that have no slider of their own.")
    patch.column("loadbang", "!" + ", ".join(f"{n} {x} {y}" for n, (x, y, _) in enumerate(POINTS, 1)), "s $0-moved")
    patch.column("loadbang", "!" + ", ".join(f"{n} {note}" for n, (_, _, note) in enumerate(POINTS, 1) if n > KNOBS),
                 "s $0-tuned")
    return patch


def kept_points() -> Canvas:
    patch = Wiring(820)
    patch.heading("Each point's place is kept as placeN N X Y, and its note as noteN N NOTE.")
    for key, source in [("place", "moved"), ("note", "tuned")]:
        _, order, joined, _, _ = patch.column(f"r $0-{source}", "t l l", "list prepend", "list trim", "s $0-keep")
        first, name = patch.column("list split 1", f"makefilename {key}%d")
        wire(patch, ((order, 1), first), (name, (joined, 1)))
    patch.heading("They return by their length.")
    _, _, split = patch.column("r $0-kept", "list", "list split 1")
    length = patch.column("list split 3")[0]
    wire(patch, ((split, 1), length), (length, patch.column("s $0-moved")[0]), ((length, 2), patch.column("s $0-tuned")[0]))
    return patch


def chimes() -> Canvas:
    patch = Wiring(1000)
    patch.heading("The points, as N X Y, and their pitches. A point beyond the count is silent and hidden.")
    patch.column("text define $0-places")
    patch.column("array define $0-notes " + str(MOST_POINTS + 1))
    _, order, _, _ = patch.column("r $0-moved", "t l l l", "!$1 place $2 $3", "s $0-voices")
    (first, line), store = patch.column("list split 1", "- 1"), patch.column("text set $0-places")[0]
    wire(patch, ((order, 2), first), (line, (store, 1)), ((order, 1), store))
    _, _, change, _, _, _, choice = patch.column(
        "r $0-points", "int", "t b f", "delay 0", "!" + ", ".join(map(str, range(len(POINTS)))), "text get $0-places",
        "t l l")
    is_on = patch.column("list split 1", "<=")
    tagged, route = patch.column("list prepend", "route 1 0")
    wire(patch, ((choice, 1), is_on[0]), (is_on[1], (tagged, 1)), (choice, tagged), ((change, 1), (is_on[1], 1)))
    patch.branches(route, ["!mark $1 $2 $3", "s $0-view"], ["!unmark $1", "s $0-view"])
    for name in ("points", "ring", "preset"):
        patch.column(f"r $0-{name}", f"!all {name} $1", "s $0-voices")
    for number in range(1, KNOBS + 1):
        patch.column(f"r $0-pitch{number}", "int", f"!{number} $1", "s $0-tuned")
    basin(patch, "-stonesize 3 -rainforce 0.7", "damping", "speed", "rain")
    patch.column("r $0-stone", "!drop $1 $2 $3", "s $0-mesh")
    _, note, stone, _ = patch.column("r $0-note", "expr ($i1 % 12 + 0.5) / 12; ($i1 / 12 + 0.5) / 11; $f2", "pack f f f", "s $0-stone")
    gather(patch, note, stone, 3)
    output(patch, f"clone -s 1 wind-chime-voice {len(POINTS)} $0-")
    return patch


def wind_chime() -> Canvas:
    face = Face("wind chime", "Drag the points. Touch the water.")
    for index, (_, _, note) in enumerate(POINTS[:KNOBS]):
        face.knob(f"pitch{index + 1}", 16 + 166 * (index % 2), 84 + 43 * (index // 2), 152, (48, 96), note,
                  f"point {index + 1}: MIDI %d", whole=True)
    face.knob("point", 16, 256, 152, (1, MOST_POINTS), 1, "any point: %d", whole=True)
    face.knob("tune", 182, 256, 152, (48, 96), 72, "its note: MIDI %d", whole=True)
    del face.defaults["tune"]
    face.knob("points", 16, 300, 104, (1, len(POINTS)), 6, "points %d", whole=True)
    face.switch("preset", 142, 300, "bars")
    face.defaults["preset"] = "1"
    face.knob("ring", 182, 300, 152, (0.1, 12), 3, "ring %.1f s", log=True)
    face.knob("rain", 16, 356, 152, (0, 4), 0.4, "rain %.1f a second")
    face.knob("damping", 182, 356, 152, (0.002, 0.3), 0.02, "damping %.3f", log=True)
    face.knob("speed", 16, 412, 152, (0.1, 4), 0.35, "speed %.2f", log=True)
    face.knob("volume", 182, 412, 152, (0, 1), 0.7, "volume %.2f")
    face.connections(480)
    return window(face, "-movable 1", {"chimes": chimes(), "tuning": tuning(), "points": kept_points()})


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "water.pd", water()
    yield "water-voice.pd", voice()
    yield "wind-chime.pd", wind_chime()
    yield "wind-chime-voice.pd", chime_voice()
