"""The annotator, and the help for its three objects."""

from collections.abc import Iterator

from tools.patches.canvas import Box, Canvas
from tools.patches.help import DECLARE, add_rows, link_rows, speakers, titled
from tools.patches.panel import Wiring, place

SIZE = (1040, 640)


def wiring(settings: str, has_outlets: bool = False) -> Wiring:
    """Takes the desk's orders from $0-orders, and answers to $0-desk."""
    patch = Wiring(1000)
    patch.heading("The desk gives orders to a take, a search and a player, and each answers under its name.")
    route = patch.column("r $0-orders", "route take search player keep choose dsp")[-1]
    answer = ["list trim", "s $0-desk"]
    take, _, player, keep, choose, _ = patch.branches(
        route, ["passage_take~"], ["passage_search", "list prepend search", *answer], ["passage_player~"],
        [f"wellenwerk_settings {settings}", "s $0-desk"], ["route library output file reopen"], ["!; pd dsp $1"])
    patch.heading("The sound: two inputs, and the speakers. Live input is recorded, and not played.")
    source = patch.column("adc~ 1 2")[0]
    out = [patch.column(text)[0] for text in (["outlet~"] * 2 if has_outlets else ["dac~"])]
    for side in range(2):
        patch.connect((source, side), (take[0], side))
    for name, box in [("take", take[0]), ("player", player[0])]:
        patch.connect((box, 2), patch.column(f"list prepend {name}", *answer)[0])
        for side in range(2):
            patch.connect((box, side), out[side] if has_outlets else (out[0], side))
    patch.connect(patch.column("loadbang")[0], keep[0])
    patch.heading("Dialogs for the folders and files.")
    patch.branches(choose[0], *([f"openpanel {int(name in ('library', 'output'))}", f"list prepend {name}", *answer]
                                for name in ("library", "output", "file", "reopen")))
    patch.heading("The keys 1 to 9 press the buttons. A pedal can send 'press 1' to the receiver below.")
    patch.column("key", "!key $1", "s $0-desk")
    patch.column(f"r {settings}", "s $0-desk")
    return patch


def desk(patch: Canvas, x: int, y: int, text: str, size: tuple[int, int]) -> Box:
    """With its receiver above it, and its sender below."""
    view = place(patch, x, y, text, size)
    patch.chain(patch.obj(x, y - 27, "r $0-desk"), view, patch.obj(x, view.bottom + 10, "s $0-orders"))
    return view


def annotator() -> Canvas:
    face = Canvas(SIZE[0] + 20, SIZE[1] + 60)
    view = place(face, 0, 0, "passage_desk", SIZE)
    face.chain(face.obj(110, SIZE[1] + 14, "r $0-desk"), view, face.obj(4, SIZE[1] + 14, "s $0-orders"))
    patch = Canvas(SIZE[0] + 8, SIZE[1] + 48)
    face.face = SIZE
    patch.subpatch(4, 4, "desk", face)
    y = SIZE[1] + 12
    patch.subpatch(4, y, "wiring", wiring("annotator"))
    patch.obj(84, y, DECLARE)
    touch = Wiring(300)
    touch.column("inlet", "!fullscreen 1", "s $0-desk")
    patch.chain(patch.bang(400, y - 6, 14), patch.subpatch(400, y + 10, "touch", touch))
    patch.text(470, y, "<- full screen, for touch. Escape leaves it.")
    return patch


def desk_help() -> Canvas:
    patch = titled("passage_desk", "the annotator's face: fields, buttons, and passages side by side")
    desk(patch, 12, 96, "passage_desk -width 780 -height 470", (780, 470))
    sound = patch.subpatch(680, 576, "wiring", wiring("annotator-help", has_outlets=True), 17)
    speakers(patch, 680, 610, sound, (sound, 1), 1)
    patch.text(12, 606, "It is the desk of annotator.pd. Click a field and type: the first letter replaces its text, "
                        "and Tab goes on. Stop searches the library and the take itself, and writes the clips into "
                        "NAME-clips in the output folder. 'Search a take' does so for an earlier take, as after a "
                        "crash.", 92)
    link_rows(patch, 320, 576, "messages", [
        ("piece, performer TEXT", "a live take is named PIECE-PERFORMER.wav"),
        ("preroll, postroll S", "how far a mark reaches back from the press, and forward (default 5 and 2)"),
        ("library, output FOLDER", "the other performances, and where takes, marks and clips go"),
        ("live 0/1, file FILE", "listens to the input, or plays this file"),
        ("buttons NAME COLOUR ...", "any number of them. A colour, such as #f0a63c, may be left out"),
        ("start, stop", "as the large key. Stop also cancels a search, or ends an audition"),
        ("press N", "presses a button, counting from 1"),
        ("key CODE", "from [key]: the keys 1 to 9 press the buttons, unless a field has the keyboard"),
        ("reopen FILE", "searches for the marks of an earlier take"),
        ("listen N, loop 0/1", "plays or stops a passage, by passage_search's number, and repeats it"),
        ("width, height", "of the box, in pixels. Drag its corner in edit mode, or use Properties. The patch saves them"),
        ("window, fullscreen 0/1", "a window of its own, for the pointer and the keys 1 to 9"),
        ("take, search, player", "out: orders for passage_take~, passage_search and passage_player~. In: their answers"),
        ("out: keep KEY VALUE", "a setting has changed, for wellenwerk_settings"),
        ("out: choose KEY", "asks for a dialog, whose answer is that message"),
        ("out: dsp 1", "sound is needed")])
    return patch


def commands(patch: Canvas, box: Box, rows: list[tuple[str, str]]) -> None:
    for row, (message, remark) in enumerate(rows):
        patch.connect(command := patch.msg(12 + 12 * row, 96 + 28 * row, message), box)
        patch.text(command.right + 14, 98 + 28 * row, remark)


def chooser(patch: Canvas, y: int, message: str, box: Box) -> None:
    patch.chain(patch.bang(420, y), patch.obj(420, y + 28, "openpanel"), patch.msg(420, y + 56, message), box)


def take_help() -> Canvas:
    patch = titled("passage_take~", "records its input or plays a file, and writes marks as they are made")
    take = patch.obj(12, 270, "passage_take~")
    commands(patch, take, [("record ~/Music/Wellenwerk trial", "turn DSP on, and record"),
                           ("mark lovely 5 2", "from 5 s ago until 2 s from now")])
    patch.connect(patch.msg(36, 152, "stop"), take)
    chooser(patch, 170, "play ~/Music/Wellenwerk $1", take)
    patch.text(448, 172, "or play a file")
    source = patch.obj(70, 225, "adc~")
    for side in range(2):
        patch.connect((source, side), (take, side))
    speakers(patch, 12, 310, take, (take, 1), 1)
    news = patch.obj(200, 310, "route level")
    patch.connect((take, 2), news)
    patch.connect(news, patch.number(200, 342))
    patch.connect((news, 1), patch.obj(270, 342, "print take"))
    add_rows(patch, 372, "messages - files are written off Pd's own thread", [
        ("record FOLDER NAME", "writes both inlets to NAME.wav, and the marks to NAME.txt as Audacity labels. Both are "
                               "complete every 10 ms, so they survive a crash. A name in use gets a number"),
        ("play FOLDER FILE", "plays any sound file from the outlets, and writes only the marks"),
        ("mark LABEL PRE POST", "marks from PRE seconds ago until POST seconds from now (default 5 and 2)"),
        ("stop", "ends the take, as the end of a file does"),
        ("recall FOLDER FILE", "finds the marks of an earlier take, and answers with 'stopped'"),
        ("-mc", "one cord for left and right, in and out (from Pd 0.54)"),
        ("out: started", "SOUND MARKS: the two files"),
        ("out: marked", "LABEL START END"),
        ("out: level", "PEAK SECONDS, 20 times a second"),
        ("out: stopped", "SOUND MARKS COUNT, once the files are closed: ready for passage_search"),
        ("out: failed MESSAGE CAUSE", "record, play or recall has failed, and what was written is kept")])
    return patch


def player_help() -> Canvas:
    patch = titled("passage_player~", "plays clips, and fades from one into a chosen place in the next")
    player = patch.obj(12, 220, "passage_player~")
    commands(patch, player, [("play 0", "plays the cued file from its start"), ("stop", "fades out")])
    chooser(patch, 96, "cue $1", player)
    patch.text(448, 88, "turn DSP on, and choose a file. The next one takes over at the same time.", 48)
    speakers(patch, 12, 260, player, (player, 1), 1)
    news = patch.obj(200, 260, "route cued position")
    patch.connect((player, 2), news)
    patch.chain(news, patch.msg(200, 292, "play $1"), patch.obj(200, 322, "s $0-player"))
    patch.connect(patch.obj(50, 165, "r $0-player"), player)
    patch.connect((news, 1), patch.number(290, 292))
    add_rows(patch, 354, "messages", [
        ("cue FILE", "reads any sound file into memory, while the last one plays on"),
        ("play SECONDS", "plays the cued clip from there, with a crossfade of 15 ms. It waits for a cue that is "
                         "loading, and fails with it"),
        ("stop", "fades out"),
        ("-mc", "one cord for left and right (from Pd 0.54)"),
        ("out: cued SECONDS", "the clip is ready, and the last one has got so far (-1 if none plays). passage_search's "
                              "'place' turns that into the same place in the music"),
        ("out: position SECONDS", "while it plays"),
        ("out: ended, failed cue", "the clip is over, or cannot be read")])
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "annotator.pd", annotator()
    yield "passage_desk-help.pd", desk_help()
    yield "passage_take~-help.pd", take_help()
    yield "passage_player~-help.pd", player_help()
