"""[turntable_mixer]: a crossfader for two decks, which learns a MIDI fader and two jog wheels."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.panel import INK, Panel, Wiring, settings

SIZE = (190, 330)
LEARNERS = ("fader", "jog-a", "jog-b", "touch-a", "touch-b")
KEPT = {"curve": "0", "reverse": "0", "volume": "-6", "ticks": "128", **{f"midi-{name}": "-1" for name in LEARNERS}}


def face() -> Panel:
    panel = Panel(*SIZE)
    panel.caption(16, 18, "MIXER", colour=INK, size=12)
    panel.fader("volume", 18, 40, (154, 14), (-60, 6), "volume")
    panel.fader("curve", 18, 82, (104, 14), (0, 1), "blend ... cut")
    panel.switch("reverse", 144, 73, "reverse")
    panel.fader("fader", 18, 128, (154, 36), (0, 1), "A      crossfader       B")
    panel.caption(16, 200, "MIDI LEARN", colour=INK, size=12)
    panel.caption(16, 216, "click and then move it")
    for name, x, y, label in [("jog-a", 24, 232, "jog A"), ("fader", 83, 232, "fader"), ("jog-b", 142, 232, "jog B"),
                              ("touch-a", 24, 280, "touch A"), ("touch-b", 142, 280, "touch B")]:
        panel.switch(f"learn-{name}", x, y, label, "#4db8ff")
    return panel


def midi() -> Wiring:
    patch = Wiring(1300)
    patch.heading("Each controller and each key gets one number: 128 times its channel, plus its own.")
    for source, kind, formula in [("ctlin", "control", "$f2 + 128 * $f3; $f1"),
                                  ("notein", "note", "$f1 + 128 * $f3; $f2")]:
        port, number, pair, _ = patch.column(source, f"expr {formula}", "pack", f"s $0-{kind}")
        for outlet in (1, 2):
            patch.connect((port, outlet), (number, outlet))
        patch.connect((number, 1), (pair, 1))
    for name in LEARNERS:
        patch.heading(f"{name}: while it learns, it takes the first number that comes.")
        kind, _, side = name.partition("-")
        _, order, match, *_ = patch.column(f"r $0-{'note' if kind == 'touch' else 'control'}", "t l l", "route -1",
                                           f"s $0-moved-{name}")
        gate = patch.column("spigot", f"!midi-{name} $1, learn-{name} 0", "s $0-in")[0]
        patch.connect((order, 1), gate)
        patch.connect(patch.column(f"r $0-learn-{name}")[0], (gate, 1))
        patch.connect(patch.column(f"r $0-midi-{name}")[0], (match, 1))
        if kind == "fader":
            patch.column(f"r $0-moved-{name}", "/ 127", "s $0-set-fader")
        elif kind == "touch":
            patch.column(f"r $0-moved-{name}", "> 0", "!touch $1", f"s $0-to-{side}")
        else:
            # Wheels count from 0 (1 and 127) or from 64 (65 and 63). A turn is 1.8 seconds of the record.
            steps = "expr ($f1 - 64 * int(($f1 + 32) / 64.)) * 1.8 / max($f2, 1)"
            seconds = patch.column(f"r $0-moved-{name}", steps, "!jog $1", f"s $0-to-{side}")[1]
            patch.connect(patch.column("r $0-ticks")[0], (seconds, 1))
    return patch


def mixer() -> Panel:
    panel = face()
    panel.heading("Deck A's left and right, deck B's left and right, and messages.")
    inlets = [panel.column("inlet~")[0] for _ in range(4)]
    panel.column("inlet", "s $0-in")
    panel.heading("The mix, and messages for decks A and B.")
    for channel in range(2):
        fader = panel.column("r $0-to-faders", "scratch_fader~", "outlet~")[1]
        panel.connect(inlets[channel], fader)
        panel.connect(inlets[channel + 2], (fader, 1))
    for side in "ab":
        panel.column(f"r $0-to-{side}", "outlet")
    faders = Wiring()
    faders.column("loadbang", "!fader 0.5", "s $0-in")
    for name, parameter in [("fader", "position"), ("curve", "curve"), ("reverse", "reverse")]:
        faders.column(f"r $0-{name}", f"!{parameter} $1", "s $0-to-faders")
    faders.column("r $0-volume", "expr if($f1 > -60, $f1, -120)", "!volume $1", "s $0-to-faders")
    panel.heading("The parts.")
    others = ["ticks", *(f"midi-{name}" for name in LEARNERS)]
    for name, inner in [("faders", faders), ("midi", midi()), ("messages", panel.messages(others, "s $0-to-faders")),
                        ("settings", settings("mixer-$1", KEPT))]:
        panel.part(name, inner)
    return panel


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "turntable_mixer.pd", mixer()
