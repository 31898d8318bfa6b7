"""The turntable's patches."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button

RECORD = "$0-record"


def record() -> Canvas:
    """Fills the array with a riff at load, so that the patch needs no file. Its outlet tells the deck the rate."""
    patch = Canvas(720, 400)
    patch.obj(12, 12, f"array define {RECORD} 96000")
    patch.text(12, 44, "eight plucked notes, made at load")
    fill = patch.obj(12, 100, "t b b")
    counter = patch.obj(12, 190, "f")
    split = patch.obj(12, 220, "t f f")
    writer = patch.obj(12, 360, f"tabwrite {RECORD}")
    phase_and_age = "expr $f1 % 12000 / 12000. * (int($f1 / 12000) * 3 % 5 + 3) * 86.4; $f1 % 12000 / 12000."
    riff = patch.obj(12, 260, phase_and_age, 44)
    pluck = patch.obj(12, 315, "expr sin($f1 + 5 * exp(-4 * $f2) * sin($f1)) * min($f2 * 100, 1) * (1 - $f2)", 44)
    patch.chain(patch.obj(12, 70, "loadbang"), fill, patch.msg(12, 130, "96000"), patch.obj(12, 160, "until"),
                counter, split, riff, pluck, writer)
    patch.connect((riff, 1), (pluck, 1))
    patch.connect(patch.chain(counter, patch.obj(60, 190, "+ 1")), (counter, 1))
    patch.connect((split, 1), (writer, 1))

    patch.text(380, 44, "a file of your own, and its sample rate")
    name = patch.obj(380, 130, f"list append {RECORD}")
    reader = patch.obj(380, 190, "soundfiler")
    patch.chain(patch.obj(380, 70, "inlet"), patch.obj(380, 100, "openpanel"), name,
                patch.msg(380, 160, "read -resize $1 $2"), reader)
    rate = patch.msg(450, 220, "arrayrate $1")
    patch.connect((reader, 1), rate)
    outlet = patch.chain(rate, patch.obj(450, 290, "outlet"))
    own_rate = patch.msg(560, 250, "arrayrate 48000")
    patch.connect((fill, 1), own_rate)
    patch.connect(own_rate, outlet)
    return patch


def controls() -> Canvas:
    """The messages for machine, transport and marks, a row to each. Its outlet leads to the deck."""
    rows = [
        ("a Technics SL-1200, where times of 0 leave the choice to it",
         ["preset sl1200_33, starttime 0, braketime 0", "preset sl1200_45", "preset none"]),
        ("motor strength and bearing friction, as factors", ["torque 0.3", "torque 1", "friction 5", "friction 1"]),
        ("the slipmat: touch the record, and let it go", ["slip 1", "slip 0.15", "slip 0"]),
        ("key lock: move the rate between 0.5 and 2", ["keylock 1", "keylock 0"]),
        ("fast backward and forward, and a jump", ["wind -1", "wind 0", "wind 1", "seek 0.5"]),
        ("loop points, or play once and bang the last outlet",
         ["loopstart 0.5, loopend 1", "loopstart 0, loopend 0", "loop 0, seek 0", "loop 1"]),
        ("cue points, from the array below", ["cue 0, tocue", "cue 1, tocue"]),
        ("onsets, likewise", ["prevonset", "nextonset"]),
        ("a loop of beats, from the onset that is playing", ["bpm 120, beats 2", "beats 1", "beats 0.5", "beats 0"]),
        ("slip mode: after a touch, a loop or a negative rate, it goes on where it would have been",
         ["slipmode 1", "slipmode 0"]),
        ("keep the beats on those of the last inlet (for MIDI clock, see beat_clock~)",
         ["bpm 120, firstbeat 0, sync 1", "sync 0"]),
    ]
    patch = Canvas(1130, 600)
    for row, (label, messages) in enumerate(rows):
        x, y = 12 + 600 * (row // 6), 4 + 92 * (row % 6)
        y = patch.text(x, y, label, 70).bottom - 16
        for message in messages:
            box = patch.msg(x, y + 19, message)
            patch.connect(box, patch.obj(x, y + 46, "s $0-control"))
            x = max(box.right, x + 89) + 8
    patch.chain(patch.obj(1030, 480, "r $0-control"), patch.obj(1030, 510, "outlet"))
    load = patch.obj(612, 470, "loadbang")
    for x, name, times in [(612, "cues", [0.5, 1.25]), (800, "onsets", [note / 4 for note in range(8)])]:
        patch.chain(load, patch.msg(x, 506, " ".join(f"{time:g}" for time in times)),
                    patch.obj(x, 532, f"array set $0-{name}"))
        patch.obj(x, 558, f"array define $0-{name} {len(times)}")
    return patch


def loop_buffer_scratch_help() -> tuple[str, Canvas]:
    patch = begin_help("LoopBufferScratch")
    deck = patch.obj(12, 380, f"loop_buffer_scratch~ {RECORD} -run 0 -starttime 0.4 -braketime 0.6 -cues $0-cues "
                              "-onsets $0-onsets", 110)
    patch.connect(patch.subpatch(290, 330, "more", controls()), deck)
    patch.text(290, 285, "SL-1200, loops, cues, slip and sync:", 22)
    patch.connect((deck, 3), patch.bang(776, 466))
    patch.text(772, 496, "done")
    start = start_button(patch, 12, 95)

    run = patch.toggle(12, 215)
    patch.chain(start, patch.msg(12, 185, "1"), run, patch.msg(12, 245, "run $1"), deck)
    patch.text(36, 215, "play")
    patch.chain(patch.toggle(85, 215, on=True), patch.msg(85, 245, "motor $1"), deck)
    patch.text(109, 215, "power")
    patch.chain(patch.msg(110, 280, "startpos 1, bang"), deck)
    patch.text(200, 260, "jump")
    patch.chain(patch.msg(120, 315, "bang"), patch.subpatch(120, 342, "record", record()), deck)
    patch.text(162, 317, "open a file")

    patch.text(290, 190, "rate: -2 to 2")
    rate = patch.chain(patch.slider(290, 215, -2, 2, 1, 121), patch.number(290, 245))
    patch.connect(rate, (deck, 1))

    patch.text(440, 190, "touch")
    patch.connect(patch.toggle(440, 215), (deck, 2))
    patch.text(560, 97, "While it is touched, the record follows the hand: here, to and fro.", 30)
    patch.text(250, 97, "Name one array per channel. The loop point is not faded, so cut a loop where its ends "
                        "match.", 36)
    patch.text(560, 190, "strokes per second")
    hand = patch.chain(patch.slider(560, 215, 1, 10, 4), patch.obj(560, 245, "osc~"), patch.obj(560, 275, "*~ 2.5"))
    patch.connect(hand, (deck, 3))

    patch.text(670, 325, "150 bpm, for sync")
    patch.connect(patch.obj(690, 347, "phasor~ 2.5"), (deck, 4))

    speakers(patch, 12, 420, deck)
    clock = patch.chain(patch.obj(380, 410, "loadbang"), patch.obj(380, 436, "metro 50"))
    for outlet, x, label in [(1, 268, "position"), (2, 524, "speed")]:
        snapshot = patch.obj(x, 466, "snapshot~")
        patch.connect((deck, outlet), snapshot)
        patch.chain(clock, snapshot, patch.number(x, 494))
        patch.text(x + 52, 496, label)
    return finish_help(patch, "LoopBufferScratch")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield loop_buffer_scratch_help()
