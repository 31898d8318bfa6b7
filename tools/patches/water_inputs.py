"""What water.pd and wind-chime.pd share: the face, the view, OSC and MIDI. Stones go to $0-stone as X Y FORCE."""

from collections.abc import Mapping

from tools.patches.canvas import Box, Canvas, Port
from tools.patches.help import DECLARE, START_COLOUR
from tools.patches.panel import ACCENT, DIM, INK, WELL, Panel, Wiring, keeping, place

BASIN = "$0-basin"
VIEW, FACE = 640, 350
# Each grid's top left note, the step from row to row, and seven velocities from dark to bright.
GRIDS = {"Launchpad": "81 -10 0 47 46 45 41 37 3", "Launchpad S": "0 16 12 28 44 60 62 63 63",
         "Push": "92 -8 0 47 46 45 41 37 3", "APC mini": "56 -8 0 1 1 5 5 3 3"}


class Face(Panel):
    """Controls large enough for a finger. Each starts at its entry in `defaults`."""

    def __init__(self, title: str, hint: str) -> None:
        super().__init__(FACE, VIEW)
        self.defaults: dict[str, str] = {}
        self.readouts = Wiring()
        self.name = title.replace(" ", "-")
        self.caption(16, 22, title, colour=INK, size=20)
        self.caption(16, 48, hint)
        self.add(f"#X obj 296 10 bng 34 250 50 0 \\$0-start empty play 4 42 0 10 {START_COLOUR} #000000 {DIM};",
                 296, 10, 34, 34)

    def knob(self, name: str, x: int, y: int, width: int, span: tuple[float, float], value: float, label: str,
             log: bool = False, whole: bool = False) -> None:
        """Its label shows its value, by a format such as `ratio %.2f`."""
        self._control(name, x, y, (width, 24), f"hsl {width} 24 {span[0]:g} {span[1]:g} {int(log)} 0", "", (0, 0),
                      " 0 0", ACCENT)
        self.caption(x - 3, y - 10, " ", f"{name}-text")
        self.readouts.column(f"r $0-{name}", *["int"] * whole, "makefilename " + label.replace(" ", "\\ "),
                             "!label $1", f"s $0-{name}-text")
        self.defaults[name] = f"{value:g}"

    def entry(self, name: str, x: int, y: int, value: int, most: int, label: str) -> None:
        self._control(name, x, y, (60, 24), f"nbx 5 24 1 {most} 0 0", label, (0, 32), " 0 256", INK)
        self.defaults[name] = str(value)

    def connections(self, y: int) -> None:
        """The view's switches, OSC, the show and the grid. Takes 170 pixels."""
        for top in (y - 12, y + 42, y + 96):
            self.band(12, top, FACE - 24, 1, "", colour=WELL)
        self.switch("above", 22, y, "above")
        self.button("project", 96, y, "full screen")
        self.switch("listen", 184, y, "OSC in")
        self.entry("port", 240, y, 3333, 65535, "port")
        self.switch("hold", 310, y, "hold")
        self.switch("stream", 22, y + 54, "OSC out")
        self.band(80, y + 56, 130, 21, "", colour=DIM)
        self.add(f"#X symbolatom 80 {y + 56} 18 0 0 0 - \\$0-set-host \\$0-host 0;", 80, y + 56, 130, 21)
        self.caption(80, y + 86, "host for the heights")
        self.entry("outport", 240, y + 54, 9000, 65535, "port")
        self.switch("show", 310, y + 54, "show")
        self.switch("network", 310, y + 108, "LAN")
        self.defaults["host"] = "symbol localhost"
        self._control("grid", 16, y + 108, (120, 24), f"hradio 24 1 0 {len(GRIDS) + 1}", "", (0, 0), " 0", ACCENT)
        self.caption(16, y + 141, "MIDI grid: off", "grid-text")
        self.entry("channel", 240, y + 108, 1, 256, "its channel")

    def finish(self) -> Canvas:
        first = Wiring()
        first.column("loadbang", "!" + ", ".join(f"{name} {value}" for name, value in self.defaults.items()),
                     "route " + " ".join(self.defaults))
        first.branches(first.boxes[-1], *([f"s $0-set-{name}"] for name in self.defaults))
        self.part("defaults", first)
        self.part("readouts", self.readouts)
        return self


def osc_in() -> Canvas:
    patch = Wiring(760)
    patch.heading("/water/touch ID X Y FORCE, /water/release ID and TUIO cursors. No port is open until you switch on. "
                  "With 'hold', they go on pressing, and so do TUIO objects and blobs.")
    _, port, settled, _, number, _, _, receiver, _, touch, route, _ = patch.column(
        "r $0-listen", "expr if($f1, $i2, 0)", "t b f", "delay 0", "f", "change", "!listen $1", "netreceive -u -b -f", "oscparse", "water_touch",
        "route drop", "s $0-stone")
    sender = patch.column("!from $1")[0]
    wire(patch, ((receiver, 1), sender), (sender, touch), ((settled, 1), (number, 1)))
    patch.connect((route, 1), patch.column("s $0-mesh")[0])
    patch.connect(patch.column("r $0-hold", "!hold $1, objects $1, blobs $1")[-1], touch)
    order = patch.column("r $0-port", "t b f")[-1]
    patch.connect((order, 1), (port, 1))
    patch.connect(order, port)
    return patch


def feed(patch: Wiring, name: str, *ports: tuple[Box, int]) -> None:
    receiver = patch.column(f"r $0-{name}")[0]
    for port in ports:
        patch.connect(receiver, port)


def wire(patch: Canvas, *pairs: tuple[Port, Port]) -> None:
    for source, sink in pairs:
        patch.connect(source, sink)


def gather(patch: Wiring, source: Box, sink: Box, count: int) -> None:
    """Connects the further outlets of `source` to the inlets of the same number."""
    for port in range(1, count):
        patch.connect((source, port), (sink, port))


def osc_out() -> Canvas:
    patch = Wiring(860)
    patch.heading("/water/heights WIDTH HEIGHT and the rows, 25 times a second.")
    _, _, gate, _, _, sender, state, retry = patch.column(
        "r $0-stream", "metro 40", "spigot", f"water_heights {BASIN}", "oscformat -f ii water heights",
        "netsend -u -b", "select 0 1", "delay 2000")
    patch.connect(sender, (gate, 1))
    patch.connect((state, 1), stop := patch.column("!stop")[0])
    patch.connect(stop, retry)
    patch.heading("It connects anew after each change, and when it has lost its receiver.")
    dial, order, is_on, _, host, address, connect = patch.column("delay 0", "t b b", "f", "select 1", "symbol", "pack s f",
                                                              "!connect $1 $2")
    patch.connect((order, 1), cut := patch.column("!disconnect")[0])
    wire(patch, (retry, dial), (cut, sender), (connect, sender))
    for name, box, kind in [("stream", is_on, "f"), ("host", host, "s"), ("outport", address, "f")]:
        change = patch.column(f"r $0-{name}", f"t b {kind}")[-1]
        patch.connect((change, 1), (box, 1))
        patch.connect(change, dial)
    return patch


def midi_in() -> Canvas:
    patch = Wiring(900)
    patch.heading("Notes on the grid's channel are its buttons. All others go to $0-note. No note needs a note-off.")
    notes, packed, _, route = patch.column("notein", "pack f f f", "!$3 $1 $2", "route 0 1")
    is_grid = patch.column("expr $f2 && $f1 == $i3")[0]
    wire(patch, ((notes, 1), (packed, 1)), ((notes, 2), is_grid), (is_grid, (packed, 2)))
    feed(patch, "grid", (is_grid, 1))
    feed(patch, "channel", (is_grid, 2))
    keys, buttons = patch.branches(
        route, ["stripnote", "expr $f1; $f2 / 100", "pack f f", "s $0-note"],
        ["stripnote", "expr floor(($f1 - $f3) / abs($f4)) * abs($f4) / $f4; $f1 - $f3 - floor(($f1 - $f3) / abs($f4)) * "
         "abs($f4); $f2 / 100", "pack f f f", "expr $f1 >= 0 && $f1 < 8 && $f2 < 8; ($f2 + 0.5) / 8; ($f1 + 0.5) / 8; $f3",
         "pack f f f f", "route 1", "s $0-stone"])
    for boxes, index, count in [(keys, 0, 2), (keys, 1, 2), (buttons, 0, 2), (buttons, 1, 3), (buttons, 3, 4)]:
        gather(patch, boxes[index], boxes[index + 1], count)
    feed(patch, "corner", (buttons[1], 2))
    feed(patch, "step", (buttons[1], 3))
    return patch


def grid() -> Canvas:
    patch = Wiring(1000)
    patch.heading("A grid is its top left note, the step from row to row, and seven velocities from dark to bright.")
    order = patch.column("r $0-grid", "t f f b")[-1]
    (*_, split), (choice,), _ = patch.branches(
        order, ["metro 66", "!8 8", f"water_heights {BASIN}", "list split 2"],
        ["select " + " ".join(map(str, range(len(GRIDS) + 1)))],
        ["s $0-darken"])
    store = patch.column("t b l", "s $0-shine")[0]
    patch.connect((split, 1), store)
    patch.connect((store, 1), patch.column("array set $0-surface")[0])
    patch.branches(choice, ["!off", "s $0-layout"],
                             *(["!" + name.replace(" ", "\\ ") + f" {numbers}", "s $0-layout"] for name, numbers in GRIDS.items()))
    whole = patch.column("r $0-layout", "list", "list split 3")[-1]
    patch.connect((whole, 1), patch.column("array set $0-palette")[0])
    parts = patch.column("unpack s f f")[0]
    patch.connect(whole, parts)
    patch.connect((whole, 2), parts)
    patch.branches(parts, ["!label MIDI\\ grid:\\ $1", "s $0-grid-text"], ["s $0-corner"], ["s $0-step"])
    patch.heading("The lights: only changes are sent, 15 times a second. A grid that is left goes dark.")
    _, was_on, is_off = patch.column("r $0-darken", "f", "select 0")
    leave = patch.column("symbol $0-", "!; $1surface const 0; $1shine bang; $1lit const -1")[0]
    patch.connect((is_off, 1), again := patch.column("t b")[0])
    patch.connect(again, leave)
    patch.connect(order, (was_on, 1))
    _, start, _, _, count, each = patch.column("r $0-shine", "t b b", "f 64", "until", "f", "t f f f f")
    patch.connect((start, 1), zero := patch.column("f 0")[0])
    patch.connect(zero, (count, 1))
    level, old, where, step = patch.branches(
        each, ["tabread $0-surface", "expr min(6, int(7 * sqrt(4 * abs($f1))))", "tabread $0-palette",
               "expr if($f1 == $f2, -1, $f1)", "moses 0"],
        ["tabread $0-lit"], ["expr $f2 + floor($f1 / 8) * $f3 + fmod($f1, 8)"], ["+ 1"])
    keep = patch.column("tabwrite $0-lit")[0]
    light, _, _ = patch.column("pack f f", "!$2 $1", "s $0-light")
    wire(patch, (step[0], (count, 1)), (old[0], (level[3], 1)), ((each, 3), (keep, 1)), ((level[4], 1), keep),
         ((level[4], 1), light), (where[0], (light, 1)))
    feed(patch, "corner", (where[0], 1))
    feed(patch, "step", (where[0], 2))
    feed(patch, "channel", (patch.column("r $0-light", "noteout")[-1], 2))
    for name, size in [("surface", 64), ("lit", 64), ("palette", 7)]:
        patch.column(f"array define $0-{name} {size}")
    patch.column("loadbang", "symbol $0-", "!; $1lit const -1")
    return patch


def pointer() -> Canvas:
    patch = Wiring(760)
    patch.heading("The view's stones turn DSP on, too.")
    route = patch.column("r $0-from-view", "route drop moved")[-1]
    (order, _), _ = patch.branches(route, ["t l b", "s $0-stone"], ["s $0-moved"])
    on = patch.column("r $0-start", "!; pd dsp 1")[-1]
    patch.connect((order, 1), on)
    patch.column("r $0-start", "delay 20", "!0.3 0.2 1", "s $0-stone")
    patch.column("r $0-above", "!above $1", "s $0-view")
    patch.column("r $0-project", "!fullscreen 1", "s $0-view")
    return patch


def show(name: str) -> Canvas:
    patch = Wiring(760)
    patch.heading("'show' opens the water in a browser, and 'LAN' lets tablets in. A key that comes down there is a stone.")
    patch.column("r $0-to-show", f"water_show {BASIN} -name {name}", "route key", "!$6 $4 $5 1", "route 1", "s $0-stone")
    switch = patch.column("r $0-show", "t f f")[-1]
    patch.branches(switch, ["select 1", "!; pd dsp 1"], ["s $0-to-show"])
    patch.column("r $0-network", "!network $1", "s $0-to-show")
    return patch


def window(face: Face, flags: str, parts: Mapping[str, Canvas]) -> Canvas:
    """The view and the face side by side, within 1024 by 768 with Pd's menu and the window's frame."""
    top, foot = 29, VIEW + 34
    patch = Canvas(VIEW + FACE + 12, foot + 30)
    view = place(patch, 4, top, f"water_view {BASIN} -width {VIEW} -height {VIEW} {flags}", (VIEW, VIEW))
    patch.subpatch(VIEW + 6, top, "controls", face.finish())
    patch.connect(patch.obj(4, 3, "r $0-view"), view)
    patch.connect(view, patch.obj(4, foot, "s $0-from-view"))
    inputs = Wiring(500)
    for name, inner in {"pointer": pointer(), "osc-in": osc_in(), "osc-out": osc_out(), "midi-in": midi_in(),
                        "grid": grid(), "show": show(face.name)}.items():
        inputs.height = inputs.subpatch(12, inputs.height, name, inner).bottom + 12
    left = 220
    for name, inner in [*parts.items(), ("inputs", inputs)]:
        left = patch.subpatch(left, foot, name, inner).right + 12
    kept = keeping(face.name, [name for name in [*face.controls, "host"] if name not in ("project", "tune")], "loadbang")
    patch.subpatch(left, foot, "settings", kept)  # the last to get its loadbang
    patch.obj(700, 3, DECLARE)
    return patch
