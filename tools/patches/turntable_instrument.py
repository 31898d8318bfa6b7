"""turntable.pd, and the help of the views, the deck and the mixer."""

from collections.abc import Iterator

from tools.patches import turntable_deck, turntable_mixer
from tools.patches.canvas import Box, Canvas
from tools.patches.help import DECLARE, MARGIN, add_rows, link_rows, speakers, start_button, titled
from tools.patches.panel import PROPERTIES, Wiring, place

# Sound as a function of the time $f1, in seconds. $f2 is the time since the last eighth note, and $f3 counts those.
NOISE = "sin(pow($f2 * 48000, 2) * 1.37)"
BEAT = ("($f3 % 8 == 0 || $f3 % 8 == 3 || $f3 == 13) * 0.75 * sin(300 * $f2 - 14 * exp(-35 * $f2)) * (1 - 4 * $f2)"
        f" + ($f3 % 4 == 2) * (0.3 * {NOISE} + 0.45 * sin(2100 * $f2)) * exp(-12 * $f2) * (1 - 4 * $f2)"
        f" + 0.24 * {NOISE} * exp(-35 * $f2)")
RIFF = ("0.75 * sin(691 * pow(2, ($f3 * 3 % 5 * 2.4 + 12 * ($f3 % 3)) / 12.) * $f2"
        " + 4 * exp(-14 * $f2) * sin(691 * pow(2, $f3 * 3 % 5 / 5.) * $f2)) * min($f2 * 400, 1) * (1 - 4 * $f2)")

TRACK_ROWS = [
    ("set ARRAY ...", "the sound, one array per channel (also the creation arguments)"),
    ("arrayrate HZ", "its sample rate (default: Pd's own)"),
    ("position SECONDS", "the needle's place; a bare number does the same"),
    ("cues ARRAY", "cue points in seconds; a negative one is not set"),
    ("loop 0|1", "whether the sound repeats (default 1), from 'loopstart SECONDS' to 'loopend SECONDS'"),
    ("width, height PIXELS", "the size of the box. In edit mode, drag its corner"),
    PROPERTIES,
    ("window, fullscreen 0|1", "a window of its own. There, f switches full screen, and Escape closes it and sends "
                               "'window 0'"),
]
RECORD_ROWS = [
    *TRACK_ROWS,
    ("onsets ARRAY", "rising times in seconds, drawn in red"),
    ("zoom 0|1|2", "one turn of the picture shows 1, 2 or 4 turns of the record"),
    ("rpm NUMBER", "the speed that the record was cut for (default 33.33)"),
    ("sideways 0|1", "drag round the record, or left and right"),
    ("title TEXT", "what the label says"),
    ("centre X Y", "the record's place in its window, from 0 to 1. Arrow keys or a drag with Shift move it, "
                   "and send this"),
    ("size NUMBER", "its diameter there; 1 fills the window. + and - change it, and send this"),
]
DECK_ROWS = [
    ("read FILE, load", "reads a sound file, or asks for one, while the sound goes on"),
    ("set LEFT RIGHT", "plays your own arrays; one name is mono. Send 'arrayrate HZ' first, "
                       "and 'title TEXT' if you like. Resize them only after the report 'onsets'"),
    ("play, motor 0|1", "play 0 brakes; motor 0 lets the record coast"),
    ("reset", "back to the start, at pitch 0"),
    ("forward, backward 0|1", "winds at twice the speed"),
    ("pitch -1..1", "the pitch fader; 'range 0..3' gives it 8, 16, 50 or 100 percent, and 'rpm45 1' adds 35"),
    ("volume DB", "-60 is silence"),
    ("hands sum|last", "several hands add up, or else the mouse wins over a pattern, a jog wheel and a vinyl"),
    ("scrub 0|1", "silences it, as a drag on the bar does"),
    ("friction, torque", "the bearing's friction and the motor's strength; 1 is a Technics SL-1200"),
    ("loop, keylock 0|1", "repeat the record; keep its pitch at any tempo"),
    ("slipmode 0|1", "(slip) after a scratch, a loop of 'beats' or 'rate -1', it goes on where it would have been"),
    ("sync 0|1|2", "keeps the record's beats on those of the last inlet (1), such as a [phasor~] that runs once a "
                   "beat, or on MIDI clock (2), with its start, stop, continue and song position"),
    ("bpm, firstbeat", "the record's tempo, and the seconds at which a beat lies. A new record's onsets set both"),
    ("midi BYTE", "MIDI clock from elsewhere than Pd's MIDI inputs"),
    ("cue1 ... cue4", "sets an empty cue, and jumps to a set one; 'clearcues' empties all"),
    ("prevonset, nextonset", "jumps to a red mark"),
    ("scratch", "plays the pattern that 'technique 0..7' chose; 'pattern ...' goes to scratch_pattern~"),
    ("jog SECONDS", "moves the record by so much; 'touch 1' holds it"),
    ("timecode 0|1", "(vinyl) a control vinyl at the signal inlets drives the record; 'carrier HZ' is its tone"),
    ("fullscreen, window 0|1", "(screen) the record alone on black. Arrow keys or a drag with Shift move it, + and - "
                               "size it, f switches full screen, Escape leaves"),
    ("zoom, sideways, centre, size", "as for turntable_view"),
    ("where", "answers 'position SECONDS' at the right outlet, which also reports done, failed, tempo and onsets"),
    ("anything else", "goes to loop_buffer_scratch~, such as 'seek 10' or 'beats 4'"),
]
MIXER_ROWS = [
    ("fader 0..1", "the crossfader, from A to B"),
    ("curve, reverse 0..1", "from a blend to a sharp cut; A and B change places"),
    ("volume DB", "-60 is silence"),
    ("hands sum|last", "several hands add up, or else the mouse wins over a pattern, a jog wheel and a vinyl"),
    ("scrub 0|1", "silences it, as a drag on the bar does"),
    ("learn-fader 1", "takes the next controller that moves; also learn-jog-a and learn-jog-b. A wheel must send "
                      "steps: 1 and 127, or 65 and 63"),
    ("learn-touch-a 1", "takes the next note as the wheel's touch sensor; also learn-touch-b"),
    ("ticks NUMBER", "a wheel's steps per turn (default 128)"),
]


def made_record(name: str, formula: str, bars: int = 2) -> Canvas:
    """Fills $0-NAME at load, so that the patch needs no file. Its outlet tells a deck or a view."""
    patch = Wiring(900)
    patch.column(f"array define $0-{name} {bars * 96000}")
    order = patch.column("loadbang", "t b b")[-1]
    told = patch.column(f"list append $0-{name}", "!arrayrate 48000, set $1", "outlet")[0]
    patch.heading("120 beats a minute.")
    start, _, count, split, clock, sample, write = patch.column(
        f"!{bars * 96000}", "until", "f", "t f f", "expr $f1 / 48000.; $f1 % 12000 / 48000.; int($f1 / 12000)",
        f"expr {formula}", f"tabwrite $0-{name}")
    patch.connect(order, told)
    patch.connect((order, 1), start)
    step = patch.column("+ 1")[0]
    patch.connect(count, step)
    patch.connect(step, (count, 1))
    patch.connect((split, 1), (write, 1))
    for port in (1, 2):
        patch.connect((clock, port), (sample, port))
    return patch


def player(patch: Canvas, x: int, y: int) -> Box:
    """A deck that plays the beat after one click, and tells $0-view. Takes about 400 by 280 pixels."""
    start = start_button(patch, x, y)
    deck = patch.obj(x, y + 130, "loop_buffer_scratch~ $0-beat -run 0 -starttime 0.3")
    patch.chain(start, patch.msg(x, y + 92, "run 1"), deck)
    patch.connect(patch.obj(x + 60, y + 92, "r $0-deck"), deck)
    record = patch.subpatch(x + 200, y, "record", made_record("beat", BEAT, 1))
    patch.connect(record, patch.obj(x + 200, y + 38, "s $0-deck"))
    patch.connect(record, patch.obj(x + 280, y + 38, "s $0-view"))
    speakers(patch, x, y + 170, deck)
    position = patch.obj(x + 116, y + 226, "snapshot~")
    patch.connect((deck, 1), position)
    patch.chain(patch.obj(x + 140, y + 166, "loadbang"), patch.obj(x + 140, y + 194, "metro 8"), position,
                patch.obj(x + 116, y + 254, "s $0-view"))
    return deck


def view_help() -> Canvas:
    patch = titled("turntable_view", "a record to see and to grab. Bass is blue, treble white, and what is coming "
                                     "runs clockwise to the needle")
    view = place(patch, 12, 170, "turntable_view $0-beat", (320, 320))
    for x, control, text in [(12, patch.toggle(12, 100), "zoom $1"), (100, patch.toggle(100, 100), "sideways $1"),
                             (210, patch.toggle(210, 100), "fullscreen $1")]:
        patch.chain(control, patch.msg(x, 130, text), view)
    patch.connect(patch.obj(315, 130, "r $0-view"), view)
    deck = player(patch, 400, 100)
    route = patch.chain(view, patch.obj(12, 505, "route hand touch"))
    hand = patch.chain(route, patch.obj(12, 540, "scratch_hand~ -touch 0"))
    patch.connect((route, 1), (hand, 1))
    for outlet, name in enumerate(["touch", "rate"]):
        patch.connect((hand, outlet), patch.obj(12 + 130 * outlet, 575, f"s~ $0-{name}"))
        patch.connect(patch.obj(610 + 100 * outlet, 192, f"r~ $0-{name}"), (deck, 2 + outlet))
    patch.text(400, 400, "Drag the record. It sends 'touch 1', then 'hand SECONDS' (the hand's place; only changes "
                         "count), then 'touch 0'. It makes no sound itself. turntable_deck has all this wired up.", 54)
    link_rows(patch, 400, 505, "each is a message (name VALUE) and a flag (-name VALUE)", RECORD_ROWS)
    return patch


def bar_help() -> Canvas:
    patch = titled("turntable_bar", "a whole track with its cues, to move about in")
    bar = place(patch, 440, 160, "turntable_bar $0-beat", (320, 44))
    player(patch, 12, 90)
    patch.connect(patch.obj(440, 125, "r $0-view"), bar)
    route = patch.chain(bar, patch.obj(440, 220, "route scrub"))
    patch.connect((route, 1), patch.obj(515, 250, "s $0-deck"))
    patch.chain(route, patch.number(440, 250))
    patch.text(440, 285, "A drag sends 'scrub 1', then 'seek SECONDS', then 'scrub 0'. turntable_deck is silent "
                         "between the two.", 50)
    add_rows(patch, 370, "each is a message (name VALUE) and a flag (-name VALUE)", TRACK_ROWS)
    return patch


def deck_help() -> Canvas:
    patch = titled("turntable_deck", "a complete deck, whose settings are kept under its name")
    _, summary, declaration = patch.boxes
    summary.move(110, 48)  # the deck needs the window's whole height
    declaration.move(440, 74)
    deck = place(patch, 12, 76, "turntable_deck help", turntable_deck.SIZE)
    to_deck = patch.obj(440, 330, "s $0-deck")
    patch.connect(patch.obj(12, 46, "r $0-deck"), deck)
    patch.chain(start_button(patch, 440, 110), patch.msg(440, 200, "play 1"), to_deck)
    patch.connect(patch.msg(470, 235, "technique 5, scratch"), to_deck)
    patch.connect(patch.subpatch(500, 280, "record", made_record("beat", BEAT, 1)), to_deck)
    patch.text(440, 380, "Drag the record to scratch, and the bar to move about in silence. Inlets: messages, the "
                         "two channels of a control vinyl, and a beat signal. Outlets: left, right, and reports. "
                         "'sync 2' follows MIDI clock.", 50)
    for side, name in enumerate(["left", "right"]):
        patch.connect((deck, side), patch.obj(12 + 190 * side, 648, f"s~ $0-{name}"))
    speakers(patch, 440, 570, patch.obj(440, 535, "r~ $0-left"), patch.obj(540, 535, "r~ $0-right"))
    link_rows(patch, 440, 480, "messages", DECK_ROWS)
    return patch


def mixer_help() -> Canvas:
    patch = titled("turntable_mixer", "a crossfader for two decks, with MIDI learn. Its settings are kept under the "
                                      "name that you give it")
    mixer = place(patch, 12, 165, "turntable_mixer help", turntable_mixer.SIZE)
    patch.chain(start_button(patch, 400, 110), patch.msg(400, 200, "0.3 50"), patch.obj(400, 230, "line~"),
                patch.obj(400, 260, "s~ $0-level"))
    level = patch.obj(210, 92, "r~ $0-level")
    for side, pitch in enumerate([220, 330]):
        gain = patch.chain(patch.obj(12 + 92 * side, 92, f"osc~ {pitch}"), patch.obj(12 + 92 * side, 128, "*~"))
        patch.connect(level, (gain, 1))
        for channel in range(2):
            patch.connect(gain, (mixer, 2 * side + channel))
    patch.text(400, 310, "Inlets: deck A's left and right, deck B's left and right, and messages. Outlets: left, "
                         "right, and the jog wheels' messages for deck A and for deck B. turntable.pd shows it all.",
               54)
    speakers(patch, 12, 510, mixer, (mixer, 1))
    link_rows(patch, 400, 400, "messages", MIXER_ROWS)
    return patch


def loader_help() -> Canvas:
    patch = titled("turntable_loader", "reads a sound file into arrays, without holding up the audio")
    loader = patch.chain(patch.bang(12, 95), patch.obj(12, 125, "openpanel"), patch.msg(12, 155, "read $1"),
                         patch.obj(12, 185, "turntable_loader $0-left $0-right"))
    patch.chain(loader, patch.obj(12, 215, "route read"), patch.msg(12, 245, "arrayrate $1"),
                place(patch, 12, 275, "turntable_bar $0-left $0-right", (320, 44)))
    patch.obj(400, 155, "array define $0-left")
    patch.obj(400, 185, "array define $0-right")
    add_rows(patch, 330, "messages", [
        ("read FILE", "resizes and fills the arrays, then sends 'read RATE SECONDS NAME', or else 'failed read'. "
                      "A mono file goes into each array"),
        ("set ARRAY ...", "one array per channel (also the creation arguments)")])
    return patch


def settings_help() -> Canvas:
    patch = titled("wellenwerk_settings", "keeps numbers and symbols for next time, under the name that you give it")
    store = patch.obj(12, 200, "wellenwerk_settings help")
    number = patch.number(250, 125)
    patch.text(310, 127, "<- change it, then close and open this patch")
    patch.chain(patch.obj(12, 95, "loadbang"), patch.msg(12, 125, "level 5, bang"), store)
    patch.chain(number, patch.msg(250, 155, "level $1"), store, patch.obj(12, 230, "route level"),
                patch.msg(12, 260, "set $1"), patch.obj(12, 290, "s $0-level"))
    patch.connect(patch.obj(250, 95, "r $0-level"), number)
    add_rows(patch, 320, "messages", [
        ("WORD VALUE ...", "before the first bang, a default; after it, a change, which is saved within a second, and "
                           "before Pd quits"),
        ("bang", "sends every setting"),
        ("one name twice", "objects may share a name, also in several Pds. For each WORD, the last change is kept"),
        ("the file", "wellenwerk/pd/NAME.txt, in XDG_CONFIG_HOME or else in ~/.config. A power cut leaves it as it was "
                     "last saved"),
        ("./show.txt", "a NAME that is absolute, or begins with ./ ../ or ~/ is the file itself: this one lies beside "
                       "your patch. While it is missing, settings in ~/.config under that NAME are read")])
    return patch


def instrument() -> Canvas:
    patch = Canvas(1030, 700)
    patch.band(MARGIN, MARGIN, 710, 37, "turntable", 20, "#1d3b53", "#ffffff")
    mixer = place(patch, 420, 324, "turntable_mixer main", turntable_mixer.SIZE)
    start = start_button(patch, 420, 92)
    patch.chain(start, patch.msg(420, 178, "play 1"), patch.obj(420, 204, "s $0-decks"))
    patch.text(420, 234, "Drag a record to scratch. 'load' opens a file of yours. Right-click a deck for its help.", 27)
    for side, (x, name, formula) in enumerate([(10, "beat", BEAT), (620, "riff", RIFF)]):
        deck = place(patch, x, 92, f"turntable_deck {'ab'[side]}", turntable_deck.SIZE)
        feed = Wiring(700)
        record = feed.subpatch(400, 12, "made", made_record(name, formula))
        outlet = feed.column("r $0-decks", "outlet")[-1]
        feed.connect(record, outlet)
        feed.connect(feed.column(f"r $0-deck-{'ab'[side]}")[0], outlet)
        feed.connect(feed.column("loadbang", f"!title {name}")[-1], outlet)
        patch.connect(patch.subpatch(x, 52, name, feed), deck)
        vinyl = patch.obj(x + 196, 52, f"adc~ {2 * side + 1} {2 * side + 2}", 28)
        for channel in range(2):
            patch.connect((vinyl, channel), (deck, channel + 1))
            patch.connect((deck, channel), patch.obj(x + 150 * channel, 668, f"s~ $0-{'ab'[side]}{channel}"))
    patch.obj(726, 11, DECLARE)
    inputs, outputs = Wiring(), Wiring()
    wires = [inputs.column(f"r~ $0-{side}{channel}", "outlet~") for side in "ab" for channel in range(2)]
    wires.append(inputs.column("r $0-mixer", "outlet"))
    source = patch.subpatch(420, 300, "decks", inputs, 26)
    for port in range(len(wires)):
        patch.connect((source, port), (mixer, port))
    dac = patch.obj(420, 668, "dac~")
    for side in range(2):
        outputs.column("inlet", f"s $0-deck-{'ab'[side]}")
    jogs = patch.subpatch(540, 668, "jogs", outputs, 9)
    for side in range(2):
        patch.connect((mixer, side), (dac, side))
        patch.connect((mixer, side + 2), (jogs, side))
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "turntable.pd", instrument()
    yield "turntable_view-help.pd", view_help()
    yield "turntable_bar-help.pd", bar_help()
    yield "turntable_deck-help.pd", deck_help()
    yield "turntable_mixer-help.pd", mixer_help()
    yield "turntable_loader-help.pd", loader_help()
    yield "wellenwerk_settings-help.pd", settings_help()
