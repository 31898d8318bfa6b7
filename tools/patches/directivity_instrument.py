"""directivity.pd, and the help of its view and its player."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas, Port
from tools.patches.help import DECLARE, START_COLOUR, add_rows, link_rows, speakers, start_button, titled
from tools.patches.panel import INK, PROPERTIES, Panel, Wiring, place

VIEW = (6, 29, 640)
FACE = (300, 640)
PORT = 9000
METHODS = {"interp": "mix of the microphones", "spectral": "spectral: no combs", "filter": "filter on one channel"}
PATTERNS = {"saxophone": "saxophone", "omni": "omni", "cardioid": "cardioid", "figure8": "figure of eight",
            "piston": "piston"}
MICROPHONES = [(0, 90), *((azimuth, 26.565) for azimuth in (72, 0, 144, -144, -72)),
               *((azimuth, -26.565) for azimuth in (36, 108, 180, -36)), (0, -90), (-108, -26.565)]
FRONT = 2

VIEW_ROWS = [
    ("direction [N] AZ EL M", "places or adds listener N, or else the chosen one: degrees left, degrees up, metres"),
    ("position [N] X Y Z", "the same in metres from the source: to its front, to its left, and up"),
    ("listeners COUNT", "1 to 16 (default 1)"),
    ("listener N", "chooses one, from 1"),
    ("bang", "reports every listener"),
    ("layout NAME", "the microphones, as for directivity_interp~ (default: an icosahedron)"),
    ("weighting NAME", "how they are weighted, as for directivity_interp~"),
    ("pattern NAME", "the balloon, as for directivity_filter~ (default: a saxophone)"),
    ("band HZ", "the balloon's frequency (default 4000). It spans 30 dB, and the floor shows its level cut"),
    ("walk 0|1", "the camera is the chosen listener"),
    ("camera AZ EL", "where the camera stands otherwise"),
    ("zoom FACTOR", "0.5 to 1.5"),
    ("width, height PIXELS", "the size of the box. In edit mode, drag its corner"),
    PROPERTIES,
    ("window, fullscreen 0|1", "a window of its own. There, the arrows turn, + and - zoom, w walks, Tab takes the next "
                               "listener, f switches full screen, and Escape closes it"),
    ("it sends", "'direction AZ EL M' for the chosen listener, 'moved N AZ EL M' for any, 'listener N', and after a "
                 "click 'walk 0|1' or 'band HZ'"),
]


def reed() -> Wiring:
    """Sends a tune or noise to $0-dry, while $0-play is on."""
    patch = Wiring(900)
    _, _, beat, *_, tone, blend, gate, _ = patch.column(
        "r $0-play", "metro 240", "f", "expr 50 + int(($f1 * 3 % 8) * 2.45)", "mtof", "phasor~",
        "expr~ sin(6.2832 * $v1 + 9 * sin(6.2832 * $v1))", "*~", "expr~ $v1 * (1 - $v3) + 0.4 * $v2 * $v3", "*~",
        "s~ $0-dry")
    step = patch.column("+ 1", "mod 8")
    breath = patch.column("!0.6 20, 0 190 40", "vline~")
    patch.chain(beat, step[0])
    patch.chain(beat, breath[0])
    patch.connect(step[1], (beat, 1))
    patch.connect(breath[1], (tone, 1))
    patch.connect(patch.column("noise~")[0], (blend, 1))
    patch.connect(patch.column("r $0-noise", "!$1 50", "line~")[-1], (blend, 2))
    patch.connect(patch.column("r $0-play", "!$1 50", "line~")[-1], (gate, 1))
    return patch


def face() -> Panel:
    panel = Panel(*FACE)
    panel.caption(18, 26, "DIRECTIVITY", colour=INK, size=16)
    start = panel.bang(18, 52, 28, START_COLOUR)
    panel.caption(54, 66, "click to play", colour=INK, size=12)
    for name, x, label in [("play", 168, "play"), ("noise", 212, "noise"), ("circle", 256, "circle")]:
        panel.switch(name, x, 52, label)
    panel.fader("volume", 18, 106, (262, 14), (-60, 0), "volume")
    for name, top, labels in [("method", 158, METHODS), ("pattern", 246, PATTERNS)]:
        panel.caption(18, top, name.upper(), colour=INK, size=12)
        panel.choice(name, 18, top + 14, len(labels), "", is_upright=True)
        for row, label in enumerate(labels.values()):
            panel.caption(44, top + 22 + 16 * row, label, size=11)
    panel.button("open-pattern", 244, 260, "file")
    panel.caption(18, 366, "YOUR RECORDING: 12 TRACKS", colour=INK, size=12)
    panel.button("open-file", 22, 382, "file")
    panel.button("open-folder", 76, 382, "folder")
    panel.switch("own", 130, 382, "use")
    panel.caption(18, 446, "OSC", colour=INK, size=12)
    panel.switch("osc", 22, 462, "listen")
    panel.band(76, 464, 46, 21, "", colour=INK)
    port = panel.number(76, 464)
    panel.caption(130, 474, "UDP port")
    panel.caption(18, 516, "/listener/direction [N] AZ EL M")
    panel.caption(18, 532, "/listener/position [N] X Y Z")
    panel.caption(18, 618, "Drag the scene or a listener.", colour=INK, size=11)
    panel.connect(start, panel.column("!; pd dsp 1")[0])
    panel.connect(start, panel.column("!1", "s $0-set-play")[0])
    panel.connect(port, panel.column("s $0-port")[0])
    panel.connect(panel.column("r $0-set-port")[0], port)
    for name, value in [("volume", -6), ("port", PORT), ("method", 1), ("pattern", 0)]:
        panel.column("loadbang", f"!{value}", f"s $0-set-{name}")
    return panel


def microphones() -> Wiring:
    patch = Wiring(1300)
    patch.heading("Twelve microphones hear the pattern, each a little late, as around a real instrument. A recording "
                  "takes their place while 'use' is on.")
    patch.column("r~ $0-dry", "delwrite~ $0-air 10")
    patch.column("r $0-own", "!$1 50", "line~", "s~ $0-owned")
    player = patch.column("r $0-player", "directivity_player~ -run 0")[-1]
    patch.connect((player, 12), patch.column("route read", "!1", "s $0-set-own")[0])
    patch.column("r $0-play", "!run $1", "s $0-player")
    for kind, panel in [("file", "openpanel"), ("folder", "openpanel 1")]:
        patch.column(f"r $0-open-{kind}", panel, "!read $1", "s $0-player")
    feeds = [(f"mic{index + 1}", index, [f"delread~ $0-air {2 + (index * 7 % 12) / 12:.2f}",
                                         f"directivity_filter~ -azimuth {azimuth} -elevation {elevation} "
                                         "$0-shape"])
             for index, (azimuth, elevation) in enumerate(MICROPHONES)]
    for name, track, source in [*feeds, ("mono", FRONT, ["r~ $0-dry"])]:
        feed = Wiring(700)
        blend = feed.column(*source, "expr~ $v1 + ($v2 - $v1) * $v3", f"s~ $0-{name}")[-2]
        feed.connect(feed.column("inlet~")[0], (blend, 1))
        feed.connect(feed.column("r~ $0-owned")[0], (blend, 2))
        patch.connect((player, track), patch.part(name, feed))
    return patch


def methods() -> Wiring:
    patch = Wiring(1300)
    for index, name in enumerate(METHODS):
        patch.heading(METHODS[name])
        feeds = ["mono"] if name == "filter" else [f"mic{number + 1}" for number in range(len(MICROPHONES))]
        sources: list[Port] = [patch.column(f"r~ $0-{feed}")[0] for feed in feeds]
        direction = patch.column("r $0-direction", "unpack f f f")[-1]
        method, gate, _ = patch.column(f"directivity_{name}~" + " $0-shape" * (name == "filter"), "*~",
                                       "throw~ $0-mix")
        sources += [(direction, outlet) for outlet in range(3)]
        for inlet, source in enumerate(sources):
            patch.connect(source, (method, inlet))
        patch.connect(patch.column("r $0-method", f"== {index}", "!$1 60", "line~")[-1], (gate, 1))
    patch.heading("The output.")
    _, level, out = patch.column("catch~ $0-mix", "*~", "dac~")
    patch.connect(level, (out, 1))
    patch.connect(patch.column("r $0-volume", "expr if($f1 > -60, pow(10, $f1 / 20), 0)", "!$1 50", "line~")[-1],
                  (level, 1))
    return patch


def patterns() -> Wiring:
    patch = Wiring(900)
    patch.column("r $0-to-shape", "directivity_pattern $0-shape")
    patch.column("r $0-open-pattern", "openpanel", "!read $1", "s $0-to-shape")
    choice = patch.column("r $0-pattern", "select " + " ".join(map(str, range(len(PATTERNS)))))[-1]
    patch.branches(choice, *([f"!{name}", "s $0-to-shape"] for name in PATTERNS))
    return patch


def movement() -> Wiring:
    patch = Wiring(900)
    patch.heading("The view knows where the listeners are, and reports the chosen one.")
    patch.column("loadbang", "!direction 2 -120 10 2, direction 1 -15 12 2", "s $0-view")
    held = patch.column("r $0-circle", "metro 40", "list", "!direction $1 $2 $3", "s $0-view")[2]
    _, parts, _, ahead = patch.column("r $0-direction", "unpack f f f", "+ 2", "pack f f f")
    for outlet in (1, 2):
        patch.connect((parts, outlet), (ahead, outlet))
    patch.connect(ahead, (held, 1))
    patch.heading("OSC. No port is open until 'listen' is on.")
    _, wanted, *_, route = patch.column("r $0-osc", "expr $f1 * $f2", "!listen $1", "netreceive -u -b",
                                        "oscparse", "list trim", "route listener",
                                        "route direction position")
    order = patch.column("r $0-port", "t b f")[-1]
    patch.connect((order, 1), (wanted, 1))
    patch.connect(order, wanted)
    patch.branches(route, *([f"list prepend {name}", "list trim", "s $0-view"] for name in ("direction", "position")))
    patch.heading("The view tells where the listener is.")
    patch.column("r $0-from-view", "route direction", "s $0-direction")
    return patch


def instrument() -> Canvas:
    x, y, size = VIEW
    foot = y + size + 5
    patch = Canvas(x + size + FACE[0] + 16, foot + 30)
    view = place(patch, x, y, f"directivity_view -width {size} -height {size} -listeners 2 -pattern $0-shape",
                 (size, size))
    patch.subpatch(x + size + 4, y, "controls", face())
    patch.connect(patch.obj(x, 3, "r $0-view"), view)
    patch.connect(view, patch.obj(x, foot, "s $0-from-view"))
    left = 260
    for name, inner in [("reed", reed()), ("microphones", microphones()), ("methods", methods()),
                        ("patterns", patterns()), ("movement", movement())]:
        left = patch.subpatch(left, foot, name, inner).right + 12
    patch.obj(660, 3, DECLARE)
    return patch


def view_help() -> Canvas:
    patch = titled("directivity_view", "a source in 3-D, with its microphones, its pattern and listeners to drag")
    view = place(patch, 12, 136, "directivity_view -listeners 2", (480, 480))
    left = 12
    for text in ["direction 1 0 20 2", "position 2 0 3 0", "band 500", "window 1"]:
        patch.connect(box := patch.msg(left, 94, text), view)
        left = box.right + 10
    start = start_button(patch, 560, 105)
    sound = patch.obj(520, 330, "directivity_filter~", 36)
    gate = patch.chain(patch.obj(520, 265, "noise~"), patch.obj(520, 295, "*~"))
    patch.connect(patch.chain(start, patch.msg(560, 185, "1"), patch.toggle(600, 185), patch.msg(630, 185, "$1 50"),
                              patch.obj(630, 215, "line~")), (gate, 1))
    patch.connect(gate, sound)
    patch.chain(view, patch.obj(12, 624, "route direction"), patch.obj(12, 650, "s $0-direction"))
    parts = patch.chain(patch.obj(600, 265, "r $0-direction"), patch.obj(600, 295, "unpack f f f"))
    for outlet in range(3):
        patch.connect((parts, outlet), (sound, outlet + 1))
    speakers(patch, 520, 362, sound, level=0.2)
    patch.text(520, 435, "Drag the scene to turn it, and with Shift to zoom. Drag a green listener around the source, "
                         "and with Shift to change its distance. Pulled over its sphere's rim, it changes sides. The "
                         "numbers at the top choose a listener, and the strip below chooses the band. In walk mode "
                         "you are the listener: turning sets your direction, and zoom your distance.", 40)
    link_rows(patch, 520, 650, "messages - those with one value are also flags (-name VALUE)", VIEW_ROWS)
    return patch


def player_help() -> Canvas:
    patch = titled("directivity_player~", "loops the tracks of a recording in sample sync, from a file or a folder")
    player = patch.obj(12, 215, "directivity_player~", 80)
    for x, label, panel in [(12, "a file", "openpanel"), (130, "a folder", "openpanel 1")]:
        patch.text(x + 26, 97, label)
        patch.chain(patch.bang(x, 95), patch.obj(x, 125, panel), patch.msg(x, 155, "read $1; pd dsp 1"), player)
    patch.chain(patch.toggle(260, 125, on=True), patch.msg(260, 155, "run $1"), player)
    patch.chain(patch.msg(330, 155, "bang"), player)
    mix = patch.obj(12, 285, "directivity_interp~", 86)
    for track in range(len(MICROPHONES)):
        patch.connect((player, track), (mix, track))
    patch.text(680, 237, "azimuth")
    patch.connect(patch.slider(680, 257, -180, 180, 0, 121), (mix, len(MICROPHONES)))
    patch.connect((player, len(MICROPHONES)), patch.obj(540, 246, "print player"))
    speakers(patch, 12, 317, mix)
    add_rows(patch, 380, "messages and outlets", [
        ("-channels COUNT", "how many tracks and signal outlets it has (1 to 64, default 12)"),
        ("-mc", "one cord for all tracks (from Pd 0.54)"),
        ("read FILE", "reads a multichannel file while the old one plays on. The outlet after the signals then sends "
                      "'read SECONDS', or else 'failed read'"),
        ("read FOLDER", "its sound files are the tracks, in the natural order of their names: mic2 before Mic10. Short "
                        "tracks end in silence, and files with different sample rates are refused"),
        ("run 0|1", "pauses and plays"),
        ("bang", "jumps to 'startpos SECONDS' (default 0)"),
        ("rate, loop, ...", "all parameters of loop_buffer_scratch~, as messages and flags. After 'loop 0' the last "
                            "outlet bangs at the end")])
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "directivity.pd", instrument()
    yield "directivity_view-help.pd", view_help()
    yield "directivity_player~-help.pd", player_help()
