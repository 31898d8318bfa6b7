"""wavesets.pd: six ways to play one live store."""

from collections.abc import Iterator

from tools.patches.canvas import Box, Canvas
from tools.patches.help import speakers, start_button, titled
from tools.patches.panel import keeping
from tools.patches.wavesets import STORE, control, live_source


class Way:
    """A subpatch that sounds while it is chosen."""

    def __init__(self, number: int, explanation: str) -> None:
        self.patch = patch = Canvas(760, 520)
        patch.text(12, 12, explanation, 100)
        self.is_chosen = patch.chain(patch.obj(12, 60, "r $0-way"), patch.obj(12, 86, f"== {number}"))
        self.gate = patch.chain(self.is_chosen, patch.msg(12, 125, "gate $1"))

    def newest(self, x: int, y: int) -> Box:
        return self.patch.obj(x, y, "r~ $0-newest")

    def player(self, y: int, text: str) -> Box:
        return self.patch.chain(self.gate, self.patch.obj(12, y, text, 100))

    def knob(self, x: int, y: int, name: str, player: Box, inlet: int) -> None:
        self.patch.connect(self.patch.obj(x, y, f"r $0-{name}"), (player, inlet))

    def clock(self, is_random: bool) -> Box:
        """Bangs at the density: evenly, or with the gaps of a Poisson process."""
        patch = self.patch
        metro = patch.chain(self.is_chosen, patch.obj(85, 125, "metro 20"))
        gap = patch.obj(170, 150, "expr -1000 * ln(random(1, 1001) * 0.001) / $f2" if is_random else "expr 1000 / $f2")
        patch.connect(patch.obj(gap.right - 10, 115, "r $0-density"), (gap, 1))
        patch.connect(patch.chain(metro, gap), (metro, 1))
        return metro

    def finish(self, sound: Box) -> Canvas:
        self.patch.connect(sound, self.patch.obj(12, 485, "throw~ $0-mix"))
        return self.patch


def transposition(number: int) -> Canvas:
    way = Way(number, "Always the newest waveset. At rate 0.5 every other one is skipped, so the time stays.")
    player = way.player(300, f"waveset_synth_continuous~ {STORE} -removedc 1 -bandlimited 1")
    way.patch.connect(way.newest(40, 260), player)
    way.knob(150, 260, "rate", player, 1)
    return way.finish(player)


def granulation(number: int, is_random: bool) -> Canvas:
    way = Way(number, "Random triggers play groups from the last few hundred wavesets: a cloud." if is_random else
              "Regular triggers set the pitch, and the rate moves the formants.")
    patch = way.patch
    player = way.player(400, f"synth_triggered~ {STORE} -removedc 1 " + ("-amp 0.25" if is_random else "-amp 0.6 -groupsize 2"))
    patch.connect(way.clock(is_random), player)
    way.knob(240, 360, "rate", player, 2)
    if not is_random:
        patch.connect(way.newest(128, 360), (player, 1))
        return way.finish(player)
    scatter = patch.obj(130, 300, "expr~ $v1 - 400 * abs($v2)")
    patch.connect(patch.chain(way.newest(130, 260), scatter), (player, 1))
    patch.connect(patch.obj(280, 260, "noise~"), (scatter, 1))
    way.knob(340, 360, "groupsize", player, 3)
    way.knob(470, 360, "repeat", player, 4)
    return way.finish(player)


def selection(number: int) -> Canvas:
    way = Way(number, "Ask for a length and a level, and hear the nearest waveset that the store has.")
    selector = way.patch.obj(100, 240, f"waveset_selector~ {STORE}", 88)
    way.knob(100, 200, "dur", selector, 0)
    way.knob(190, 200, "rms", selector, 1)
    return way.finish(way.patch.chain(selector, way.player(300, f"waveset_synth_continuous~ {STORE} -removedc 1")))


def mosaicing(number: int) -> Canvas:
    way = Way(number, "The features of the source drive the selector of a second store, which holds a wandering saw.")
    patch = way.patch
    patch.obj(560, 60, "waveset_data $0-tiles")
    saw = patch.obj(440, 145, "expr~ ($v1 - 0.5) * (0.8 + 0.79 * $v2)")
    patch.chain(patch.obj(440, 60, "osc~ 0.9"), patch.obj(440, 86, "expr~ 300 * pow(4, $v1)"),
                patch.obj(440, 112, "phasor~"), saw, patch.obj(440, 175, "waveset_analysis~ $0-tiles -noisegate 0.001"))
    patch.connect(patch.obj(690, 112, "osc~ 7.3"), (saw, 1))
    selector = patch.obj(100, 340, "waveset_selector~ $0-tiles", 88)
    for inlet, feature in enumerate(["dur", "rms"]):
        x, y = 100 + 88 * inlet, 200 + 70 * inlet
        reader = patch.obj(x, y + 30, f"waveset_get_feature~ {STORE} {feature}")
        patch.connect(patch.chain(way.newest(x, y), reader), (selector, inlet))
    return way.finish(patch.chain(selector, way.player(400, "waveset_synth_continuous~ $0-tiles -removedc 1")))


def feedback(number: int) -> Canvas:
    way = Way(number, "The output goes back into the analysis through a DC blocker, and tanh keeps it within bounds. "
                      "With feed at 0 it lives on its own sound.")
    patch = way.patch
    patch.obj(560, 290, "waveset_data $0-loop")
    feed = patch.chain(patch.obj(110, 230, "r~ $0-source"), patch.obj(110, 262, "*~"))
    patch.connect(patch.chain(patch.obj(220, 182, "r $0-feed"), patch.msg(220, 206, "$1 20"), patch.obj(220, 230, "line~")),
                  (feed, 1))
    analysis = patch.chain(feed, patch.obj(110, 295, "waveset_analysis~ $0-loop -noisegate 0.001", 25))
    patch.chain(patch.obj(320, 230, "r~ $0-back"), patch.obj(320, 256, "hip~ 20"), analysis)
    player = way.player(400, "synth_triggered~ $0-loop -removedc 1")
    patch.connect(way.clock(False), player)
    patch.connect((analysis, 1), (player, 1))
    for inlet, (x, name) in enumerate([(240, "rate"), (340, "groupsize"), (470, "repeat")], 2):
        way.knob(x, 360, name, player, inlet)
    limited = patch.chain(player, patch.obj(12, 440, "expr~ tanh($v1)"))
    patch.connect(limited, patch.obj(160, 485, "s~ $0-back"))
    return way.finish(limited)


def listen(box: Box, name: str) -> None:
    """Lets a slider or a radio be set through $0-set-NAME."""
    box.record = box.record.replace("empty empty empty", f"empty \\$0-set-{name} empty")


def instrument() -> Canvas:
    patch = titled("wavesets", "six ways to play a live sound, cut at its zero crossings")
    patch.height = 600
    start_button(patch, 12, 95)
    ways = {"transposition": transposition(0), "cloud": granulation(1, True), "pulses": granulation(2, False),
            "selection": selection(3), "mosaic": mosaicing(4), "feedback": feedback(5)}
    choice = patch.radio(12, 190, ["live transposition", "asynchronous granulation", "synchronous granulation",
                                   "selection by feature", "mosaicing", "feedback"])
    patch.connect(choice, patch.obj(12, 330, "s $0-way"))
    listen(choice, "way")
    knobs = [("rate", 0.125, 2, 0.5), ("density", 0.5, 100, 50), ("groupsize", 1, 40, 5.1), ("repeat", 1, 10, 10),
             ("dur", 0.0005, 0.02, 0.004), ("rms", 0.01, 1, 0.25), ("feed", 0, 1, 1)]
    for place, (name, low, high, value) in enumerate(knobs):
        x, y = 270 + 135 * (place % 4), 100 + 125 * (place // 4)
        number = control(patch, x, y, name, low, high, value, log=low > 0)
        listen(patch.boxes[-2], name)
        patch.connect(number, patch.obj(x, y + 74, f"s $0-{name}"))
    patch.text(675, 235, "Try waveset_fx~ too: it has 23 more.", 18)

    source = live_source(patch, 270, 350)
    analysis = patch.chain(source, patch.obj(270, 440, f"waveset_analysis~ {STORE} -noisegate 0.003 -highpass 10"))
    patch.connect(source, patch.obj(300, 410, "s~ $0-source"))
    patch.connect((analysis, 1), patch.obj(660, 475, "s~ $0-newest"))
    patch.obj(520, 410, f"waveset_data {STORE}")
    patch.text(12, 375, "Click to see how each is made:")
    for place, (name, inner) in enumerate(ways.items()):
        patch.subpatch(12 + 130 * (place // 3), 400 + 27 * (place % 3), name, inner)
    speakers(patch, 12, 530, patch.obj(12, 500, "catch~ $0-mix"))
    patch.chain(patch.obj(270, 515, "loadbang"),
                patch.subpatch(270, 545, "settings", keeping("wavesets", ["way", *(knob[0] for knob in knobs)])))
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "wavesets.pd", instrument()
