"""[turntable_deck]: the record, its controls, and the hands that move it."""

from collections.abc import Iterator

from tools import tables
from tools.patches.beat_clock import midi_clock
from tools.patches.canvas import Canvas, atom
from tools.patches.panel import ACCENT, INK, Panel, Wiring, place, settings

SIZE = (400, 562)
RECORD = (6, 6, 330)  # left, top, diameter
BAR = (8, 342, 384, 44)
ARRAYS = "$0-left $0-right"
RANGES = (8, 16, 50, 100)
CUES = 4
CUE_COLOUR = "#d98cff"
KEPT = {"pitch": "0", "range": "0", "rpm45": "0", "volume": "0", "loop": "1", "keylock": "0", "friction": "1",
        "torque": "1", "technique": "0", "zoom": "0", "sideways": "0", "timecode": "0", "carrier": "1000",
        "centre": "0.5 0.5", "size": "0.94", "slipmode": "0"}
SYNCS = ("no sync", "signal", "MIDI")


def face() -> Panel:
    panel = Panel(*SIZE)
    marks = "-onsets $0-onsets -cues $0-cues"
    left, top, size = RECORD
    record = place(panel, left, top, f"turntable_view {ARRAYS} {marks} -width {size} -height {size}", (size, size))
    bar = place(panel, *BAR[:2], f"turntable_bar {ARRAYS} -cues $0-cues -width {BAR[2]} -height {BAR[3]}", BAR[2:])
    for column, view, name in [(420, record, "record"), (620, bar, "bar")]:
        panel.connect(panel.obj(column, 60, f"r $0-to-{name}"), view)
        panel.connect(panel.obj(column + 20, 90, "r $0-to-views"), view)
        panel.connect(view, panel.obj(column, 420, "s $0-from-views"))

    panel.caption(346, 16, "+0.0%", "pitch-shown", INK)
    panel.fader("pitch", 353, 30, (24, 201), (-1, 1), "")
    panel.caption(343, 130, ">", colour=ACCENT)
    panel.caption(350, 243, "pitch")
    panel.choice("range", 344, 262, len(RANGES), "", is_upright=True)
    for row, percent in enumerate(RANGES):
        panel.caption(364, 270 + 16 * row, f"{percent}%")

    x = [16 + 43 * column for column in range(9)]
    panel.button("load", x[0], 396, "load")
    panel.switch("play", x[1], 396, "play", "#66e080")
    panel.switch("motor", x[2], 396, "motor")
    panel.button("reset", x[3], 396, "reset")
    for column, (name, label) in enumerate([("backward", "<<"), ("forward", ">>"), ("loop", "loop"),
                                            ("keylock", "key"), ("rpm45", "45rpm")], 4):
        panel.switch(name, x[column], 396, label)
    for cue in range(CUES):
        panel.button(f"cue{cue + 1}", x[cue], 442, f"cue{cue + 1}", CUE_COLOUR)
    panel.button("clearcues", x[4], 442, "clear", CUE_COLOUR)
    panel.button("prevonset", x[5], 442, "|<", "#ff3b30")
    panel.button("nextonset", x[6], 442, ">|", "#ff3b30")
    panel.switch("timecode", x[7], 442, "vinyl")
    panel.switch("fullscreen", x[8], 442, "screen")
    panel.fader("volume", 18, 488, (110, 14), (-60, 6), "volume")
    panel.fader("friction", 145, 488, (110, 14), (0, 4), "friction")
    panel.fader("torque", 272, 488, (110, 14), (0.1, 4), "motor strength")
    panel.button("scratch", x[0] + 8, 520, "scratch", ACCENT)
    panel.choice("technique", 66, 527, len(techniques()), "baby")
    panel.switch("slipmode", 200, 520, "slip")
    panel.choice("sync", 231, 527, len(SYNCS), "no sync")
    panel.choice("zoom", 287, 527, 3, "zoom out")
    panel.switch("sideways", x[8] - 8, 520, "sideways")
    return panel


def techniques() -> list[str]:
    return list(tables.params(tables.processors()["ScratchPattern"])["technique"]["choices"])


def loading() -> Wiring:
    patch = Wiring()
    for array in ["left 64", "right 64", "onsets 1", f"cues {CUES}"]:
        patch.column(f"array define $0-{array}")
    patch.heading("A file is read and analysed off Pd's thread. Until then the old record plays on.")
    patch.column("r $0-load", "openpanel", "s $0-read")
    _, asked, _, _, done, facts = patch.column("r $0-read", "list", "!read $1", f"turntable_loader {ARRAYS}",
                                               "route read", "t b b l")
    analyse, *_ = patch.branches(facts, ["list", "!read $1", "s $0-to-onsets"],
                                        [f"list append {ARRAYS}", "s $0-use"],
                                        ["!arrayrate $1, title $3", "s $0-in"])
    patch.connect(asked, (analyse[0], 1))
    patch.connect((done, 1), patch.column("s $0-out")[0])
    patch.heading("Arrays of the user's own. One name stands for both channels.")
    twice, pair, _, order = patch.column("r $0-set", "list", "t l l", "list append", "list split 2", "t l l")[2:]
    patch.connect((twice, 1), (pair, 1))
    patch.branches(order, ["list prepend fill", "list trim", "s $0-to-onsets"], ["s $0-use"])
    patch.column("r $0-arrayrate", "!arrayrate $1", "s $0-to-all")
    patch.column("r $0-title", "list prepend title", "list trim", "s $0-to-record")
    for name in ["deck", "views"]:
        patch.column("r $0-to-all", f"s $0-to-{name}")
    patch.heading("A new record starts at its beginning, without marks.")
    patch.column("r $0-use", "list prepend set", "list trim", "s $0-to-all")
    patch.column("r $0-use", "!seek 0, clearcues", "s $0-in")
    no_onsets = patch.column("r $0-use", "!const -1", "s $0-onsets")[1]
    patch.connect(patch.column("loadbang")[0], no_onsets)
    _, finder, grid, _, tempo = patch.column("r $0-to-onsets", "onset_data $0-onsets", "route tempo", "!$1", "moses 1")
    patch.connect(grid, patch.column("!firstbeat $2", "s $0-in")[0])
    patch.connect((tempo, 1), patch.column("!bpm $1", "s $0-in")[0])
    patch.connect(patch.column("r $0-use", "!cancel")[-1], finder)
    patch.connect(patch.column("r $0-arrayrate", "!arrayrate $1")[-1], finder)
    patch.connect(finder, patch.column("s $0-out")[0])
    return patch


def transport() -> Wiring:
    patch = Wiring()
    patch.column("loadbang", "!motor 1, clearcues", "s $0-in")
    patch.column("r $0-play", "!run $1", "s $0-to-deck")
    for name, target in [*((name, "deck") for name in ["motor", "keylock", "friction", "torque", "slipmode"]),
                         ("loop", "all"), ("loopstart", "all"), ("loopend", "all")]:
        patch.column(f"r $0-{name}", f"!{name} $1", f"s $0-to-{target}")
    for name in ["prevonset", "nextonset"]:
        patch.column(f"r $0-{name}", f"!{name}", "s $0-to-deck")
    patch.column("r $0-reset", "!pitch 0, forward 0, backward 0, seek 0", "s $0-in")
    patch.heading("Winding one way ends winding the other.")
    for name, other, sign in [("forward", "backward", 1), ("backward", "forward", -1)]:
        order = patch.column(f"r $0-{name}", "t f f", f"* {sign}", "!wind $1", "s $0-to-deck")[1]
        patch.connect((order, 1), patch.column("!set 0", f"s $0-set-{other}")[0])
    patch.heading("The pitch fader, its range, and the 45 button.")
    percent = "".join(f"if($f2 == {i}, {span}, " for i, span in enumerate(RANGES[:-1])) + f"{RANGES[-1]})))"
    _, pitch, rate, *_ = patch.column("r $0-pitch", f"expr $f1 * {percent}", "expr (1 + $f1 / 100) * (1 + 0.35 * $f2)",
                                      "!rate $1", "s $0-to-deck")
    for name, formula in [("range", pitch), ("rpm45", rate)]:
        order = patch.column(f"r $0-{name}", "t b f")[-1]
        patch.connect(order, formula)
        patch.connect((order, 1), (formula, 1))
    patch.connect(pitch, patch.column("makefilename %+.1f%%", "!label $1", "s $0-pitch-shown")[0])
    patch.heading("An empty cue takes the needle's place, and a set one jumps there.")
    for cue in range(CUES):
        patch.column(f"r $0-cue{cue + 1}", f"f {cue}", "s $0-which-cue")
    patch.column("r $0-clearcues", "!const -1", "s $0-cues")
    _, order, _, is_set, _, _, write = patch.column("r $0-which-cue", "t f f", "tabread $0-cues", "moses 0", "t b",
                                                    "v $0-position", "tabwrite $0-cues")
    patch.connect((order, 1), (write, 1))
    patch.connect((is_set, 1), patch.column("!seek $1", "s $0-to-deck")[0])
    return patch


def viewing() -> Wiring:
    patch = Wiring()
    for name in ["zoom", "sideways", "fullscreen", "window", "size", "centre"]:
        patch.column(f"r $0-{name}", f"list prepend {name}", "list trim", "s $0-to-record")
    patch.heading("What the record and the bar report.")
    route = patch.column("r $0-from-views", "route touch hand scrub window")[-1]
    patch.branches(route, ["s $0-mouse-touch"], ["s $0-mouse"], ["s $0-scrub"], ["!set 0", "s $0-set-fullscreen"],
                   ["s $0-in"])
    patch.heading("The technique's name.")
    select = patch.column("r $0-technique", "sel " + " ".join(map(str, range(len(techniques())))))[-1]
    patch.branches(select, *([f"!label {name}", "s $0-set-technique"] for name in techniques()))
    return patch


def hands() -> Wiring:
    """Inlets: the timecode. Outlets: touch, hand rate, and the level."""
    patch = Wiring(1300)
    patch.heading("A control vinyl holds the record for as long as it is switched on, so a lifted needle stops it.")
    vinyl = patch.column("inlet~", "timecode_rate~")[-1]
    patch.connect(patch.column("inlet~")[0], (vinyl, 1))
    patch.connect(patch.column("r $0-carrier", "!carrier $1")[-1], vinyl)
    is_on = patch.column("r $0-timecode", "sig~")[-1]
    patch.heading("The mouse, a jog wheel with its touch sensor, and the patterns.")
    mouse = patch.column("r $0-mouse", "scratch_hand~ -touch 0")[-1]
    patch.connect(patch.column("r $0-mouse-touch")[0], (mouse, 1))
    _, total, wrapped, jog = patch.column("r $0-jog", "+", "expr fmod($f1, 64)",
                                          "scratch_hand~ -mode release -wrap 64")
    patch.connect(wrapped, (total, 1))
    sensor = patch.column("r $0-touch", "sig~")[-1]
    pattern = patch.column("r $0-pattern", "scratch_pattern~ -repeats 2")[-1]
    patch.connect(patch.column("r $0-scratch")[0], pattern)
    patch.connect(patch.column("r $0-technique", "!technique $1")[-1], pattern)
    patch.heading("They add up, unless 'hands last' lets the rightmost win. The level is off while the bar is scrubbed.")
    mix = patch.column("r $0-to-mix", "scratch_mix~ -channels 10 -rule sum")[-1]
    for inlet, source in enumerate([(is_on, 0), (vinyl, 1), (sensor, 0), None, (jog, 0), (jog, 1), (pattern, 0),
                                    (pattern, 1), (mouse, 0), (mouse, 1), (pattern, 2)]):
        if source:
            patch.connect(source, (mix, inlet))
    for name, parameter in [("hands", "rule"), ("volume", "volume"), ("scrub", "scrub")]:
        patch.column(f"r $0-{name}", f"list prepend {parameter}", "list trim", "s $0-to-mix")
    patch.branches(mix, *[["outlet~"]] * 3)
    return patch


def syncing() -> Wiring:
    """Inlet: a beat signal. Outlet: the one that the deck follows."""
    patch = Wiring()
    patch.heading("Sync is off, or follows the signal, or MIDI clock.")
    patch.column("r $0-sync", "> 0", "!sync $1", "s $0-to-deck")
    select = patch.column("r $0-sync", "sel 0 1 2")[-1]
    _, signal, outlet = patch.column("inlet~", "*~ 0", "outlet~")
    patch.connect(patch.column("r $0-sync", "== 1")[-1], (signal, 1))
    is_midi = patch.column("r $0-sync", "== 2")[-1]
    midi = patch.subpatch(patch.left, patch.top + 60, "midi-clock", midi_clock())
    patch.connect(patch.column("r $0-midi")[0], midi)
    patch.branches(select, *([f"!label {atom(name)}", "s $0-set-sync"] for name in SYNCS))
    patch.heading("The song starts the deck at the same beat of the record, and stops it.")
    clock, scaled = patch.column("beat_clock~", "*~ 0")
    starts, place, *_ = patch.column("spigot", "expr $f3 + $f1 * 60 / $f2", "!seek $1", "s $0-to-deck")
    runs = patch.column("spigot", "!play $1", "s $0-in")[0]
    for port, box in enumerate([clock, starts, runs]):
        patch.connect((midi, port), box)
    for box in (scaled, starts, runs):
        patch.connect(is_midi, (box, 1))
    patch.connect(scaled, outlet)
    for port, name in enumerate(["bpm", "firstbeat"], 1):
        patch.connect(patch.column(f"r $0-{name}", f"!{name} $1", "s $0-to-deck")[0], (place, port))
    patch.connect(patch.column("loadbang", "f 120")[-1], (place, 1))
    return patch


def sound() -> Wiring:
    patch = Wiring()
    touch, rate, level, beat = (patch.column("inlet~")[0] for _ in range(4))
    deck = patch.column("r $0-to-deck", f"loop_buffer_scratch~ {ARRAYS} -run 0 -preset sl1200_33 -onsets $0-onsets")[-1]
    patch.connect(touch, (deck, 2))
    patch.connect(rate, (deck, 3))
    patch.connect(beat, (deck, 4))
    for channel in range(2):
        scaled = patch.column("*~", "outlet~")[0]
        patch.connect((deck, channel), scaled)
        patch.connect(level, (scaled, 1))
    patch.heading("The needle's place, and the record's end.")
    position = patch.column("loadbang", "metro 1 120 persec", "snapshot~", "s $0-to-views")[2]
    patch.connect((deck, 2), position)
    patch.connect(position, patch.column("v $0-position")[0])
    patch.connect((deck, 4), patch.column("!done", "s $0-out")[0])
    patch.column("r $0-where", "v $0-position", "!position $1", "s $0-out")
    return patch


def deck() -> Panel:
    panel = face()
    panel.heading("Messages, the left and right channels of a control vinyl, and a beat signal.")
    panel.column("inlet", "s $0-in")
    left, right, beat = (panel.column("inlet~")[0] for _ in range(3))
    panel.heading("The parts.")
    moving, sounding = panel.part("hands", hands()), panel.part("sound", sound())
    clock = panel.part("sync", syncing())
    others = ["read", "set", "arrayrate", "title", "loopstart", "loopend", "jog", "touch", "pattern", "carrier",
              "window", "centre", "size", "where", "hands", "scrub", "midi", "bpm", "firstbeat"]
    for name, inner in [("loading", loading()), ("transport", transport()), ("viewing", viewing()),
                        ("messages", panel.messages(others, "s $0-to-deck")), ("settings", settings("deck-$1", KEPT))]:
        panel.part(name, inner)
    panel.connect(left, moving)
    panel.connect(right, (moving, 1))
    panel.connect(beat, clock)
    panel.connect(clock, (sounding, 3))
    for port in range(3):
        panel.connect((moving, port), (sounding, port))
    panel.heading("The sound, and reports.")
    for channel in range(2):
        panel.connect((sounding, channel), panel.column("outlet~")[0])
    panel.column("r $0-out", "outlet")
    return panel


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "turntable_deck.pd", deck()
