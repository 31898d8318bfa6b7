"""The wiring from MIDI clock to [beat_clock~], and that object's help."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button
from tools.patches.panel import Wiring
from tools.patches.turntable import RECORD, record


def midi_clock() -> Wiring:
    """Inlet: MIDI bytes, beside those of Pd's own ports. Outlets: messages for [beat_clock~], the song's beat
    where it starts, and whether it runs."""
    patch = Wiring(900)
    patch.heading("Clock, start, continue, stop, and any other byte.")
    kind = patch.column("inlet", "sel 248 250 251 252")[-1]
    patch.connect(patch.column("midirealtimein")[0], kind)
    patch.branches(kind, ["s $0-tick"], ["f 0", "s $0-song-tick"], ["s $0-continue"], ["s $0-stop"], ["s $0-byte"])
    patch.connect((kind, 1), patch.column("s $0-continue")[0])
    patch.column("midiin", "s $0-byte")

    patch.heading("The song position is 242, then a count of sixteenth notes in two bytes, the low one first.")
    is_data = patch.column("r $0-byte", "moses 248", "moses 128")[-1]
    gate, add, is_whole, *_ = patch.column("spigot", "list prepend", "list split 2", "expr 6 * ($f1 + 128 * $f2)",
                                           "s $0-song-tick")
    status = patch.column("t b f")[0]
    is_position = patch.column("== 242")[0]
    patch.connect(is_data, gate)
    patch.connect((is_data, 1), status)
    patch.connect(status, (add, 1))
    patch.connect((status, 1), is_position)
    patch.connect(is_position, (gate, 1))
    patch.connect((is_whole, 2), (add, 1))

    patch.heading("The song goes on at the first clock after a start or continue. Its ticks count only while it runs.")
    order = patch.column("r $0-tick", "t b b b")[-1]
    armed, _, begin = patch.column("f", "sel 1", "t b b b b")
    patch.connect((order, 2), armed)
    patch.connect(patch.column("r $0-continue", "f 1")[-1], (armed, 1))
    halted = patch.column("r $0-stop", "f 0")[-1]
    for source in (halted, disarm := patch.column("f 0")[0]):
        patch.connect(source, (armed, 1))
    patch.connect((begin, 3), disarm)
    running = patch.column("spigot", "v $0-song", "+ 1", "v $0-song")[0]
    patch.connect((order, 1), running)
    patch.column("r $0-song-tick", "v $0-song")

    patch.heading("There are 24 ticks in a beat. They keep the tempo known while the song is stopped.")
    count, _, tick = patch.column("f", "/ 24", "!tick $1")
    patch.connect(order, count)
    patch.connect(count, (following := patch.column("+ 1", "mod 24"))[0])
    patch.connect(following[1], (count, 1))
    here, within, _, locate = patch.column("v $0-song", "mod 24", "/ 24", "!beat $1, locate")
    patch.connect((begin, 2), here)
    patch.connect(within, (count, 1))
    patch.heading("For the clock, the song's beat, and whether it runs.")
    to_clock = patch.column("outlet")[0]
    patch.connect(tick, to_clock)
    patch.connect(locate, to_clock)
    patch.connect((begin, 1), patch.column("v $0-song", "/ 24", "outlet")[0])
    started, runs, _ = patch.column("f 1", "t f", "outlet")
    patch.connect(begin, started)
    patch.connect(halted, runs)
    patch.connect(runs, (running, 1))
    return patch


def sequencer() -> Wiring:
    """On a bang it sends MIDI start and clock. The right inlet is the tempo."""
    patch = Wiring(600)
    order = patch.column("inlet", "t b b")[-1]
    metro, _, outlet = patch.column("metro 1 2880 permin", "f 248", "outlet")
    start = patch.column("f 250")[0]
    patch.connect(order, metro)
    patch.connect((order, 1), start)
    patch.connect(start, outlet)
    patch.connect(patch.column("inlet", "* 24", "!tempo $1 permin")[-1], metro)
    return patch


def beat_clock_help() -> tuple[str, Canvas]:
    patch = begin_help("BeatClock")
    source = patch.chain(start_button(patch, 12, 95), patch.subpatch(12, 200, "sequencer", sequencer(), 34))
    patch.text(230, 128, "tempo: 80 to 160")
    patch.connect(patch.slider(230, 150, 80, 160, 132, 81), (source, 1))
    midi = patch.chain(source, patch.subpatch(12, 240, "midi-clock", midi_clock(), 34))
    clock = patch.chain(midi, patch.obj(12, 330, "beat_clock~"))
    deck = patch.obj(12, 410, f"loop_buffer_scratch~ {RECORD} -sync 1 -bpm 120 -run 0", 60)
    patch.connect(clock, (deck, 4))
    for outlet, boxes in [(1, [patch.obj(130, 280, "* 0.5"), patch.msg(130, 310, "seek $1")]),
                          (2, [patch.msg(230, 310, "run $1")])]:
        patch.connect((midi, outlet), boxes[0])
        patch.chain(*boxes, deck)
    patch.connect(patch.subpatch(300, 310, "record", record()), deck)
    patch.text(420, 95, "A deck on MIDI clock, with start, stop, continue and song position. [pd midi-clock] also "
                        "listens to Pd's MIDI inputs, so a real sequencer can take the place of this one. "
                        "turntable_deck has all this wired up: send it 'sync 2'.", 50)
    patch.text(420, 215, "A clock inside Pd needs none of it: connect a [phasor~] that runs once a beat to the "
                         "deck's last inlet.", 50)
    speakers(patch, 12, 445, deck)
    return finish_help(patch, "BeatClock")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield beat_clock_help()
