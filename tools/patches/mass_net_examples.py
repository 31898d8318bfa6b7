"""The six models of the guide to mass networks. HelpSource/Guides/Wellenwerk_Networks.schelp has the same ones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tools.patches.canvas import Box, Canvas
from tools.patches.help import start_button, titled
from tools.patches.panel import Wiring, place

RATE, FRAME_MS = 500, 20
VIEW = (470, 400)
RIGHT = 500


@dataclass(frozen=True)
class Loop:
    """The message for each $f1 from 0 up to the count. Its $1, $2 ... are the formulas' values."""
    count: int
    formulas: Sequence[str]
    message: str


@dataclass(frozen=True)
class Example:
    summary: str
    box: str
    model: Sequence[tuple[str, str | Loop]]  # each with its comment
    tries: Sequence[tuple[str, str]]
    heard: str = ""  # the masses whose mean speed makes the sound
    pitch: str = ""  # of a tone, from that speed per second. Without one, the speed is the level of a noise
    band: int = 0
    each_frame: tuple[str, Loop] | None = None


EXAMPLES = {
    "string": Example(
        "a string in tune, to pluck, strike and bow. Pull at it, and let go", "mass_net~",
        [("110 Hz, ringing for 4 seconds. It is heard near one end.", "string s 110 4, pickup s 0 0.1 3")],
        [("pluck s 0.2 0.3", "pluck"), ("strike s 0.1 0.2 1", "strike"), ("bow s 0.13 0.3 0.5", "bow"),
         ("rattle s 0.7 0.03", "add a bead"), ("release s", "no bow, no bead"), ("tune s 147", "a fourth up")]),
    "flag": Example(
        "a flag of 96 masses in a gusty wind. Drag beside it to turn it", "mass_net3d",
        [("8 rows of 12 masses. The first of each row is fixed: the pole.",
          Loop(96, ["$f1%12>0", "$f1%12/10", "0.7-int($f1/12)/10"], "mass flag $1 1 $2 0 $3")),
         ("Threads along the rows,", Loop(88, ["$f1+int($f1/11)", "$f1+int($f1/11)+1"], "link thread $1 $2 0.3 0.05")),
         ("down the columns,", Loop(84, ["$f1", "$f1+12"], "link thread $1 $2 0.3 0.05")),
         ("and, weaker, across each square.",
          Loop(77, ["$f1+int($f1/11)", "$f1+int($f1/11)+13"], "link bias $1 $2 0.02 0.01")),
         ("The air brakes it.", "setDEnv flag 0.003")],
        [("setMobile 84", "a corner tears"), ("setK bias 0", "looser cloth"), ("setDEnv flag 0.03", "under water")],
        "flag", band=500,
        each_frame=("The wind is a pull along X that sways along Y. Z is up.",
                    Loop(0, ["7*sin($f1/5)+4*sin($f1/13)"], "gravity 12 $1 -2"))),
    "ball": Example(
        "a soft ball in a box. Pick it up, and throw it", "mass_net2d",
        [("12 masses on a circle.", Loop(12, ["0.2*cos($f1*0.5236)-0.6", "0.2*sin($f1*0.5236)+1.5"], "mass ball 1 1 $1 $2")),
         ("One name at both ends links each to all the others.", "link rubber ball ball 0.004 0.0005"),
         ("Walls, gravity, and a toss.", "min -1 0, max 1 2, gravity 0 -4, setSpeedX ball 0.001")],
        [("forceY ball 0.006", "kick it"), ("setK rubber 0.0006", "jelly"), ("setK rubber 0.02", "hard"),
         ("gravity 0 -0.7", "on the moon")],
        "ball", pitch="mtof(48+8*min($f1, 6))"),
    "sand": Example(
        "300 grains in an hourglass. They need no links: a contact finds the neighbours", "mass_net2d",
        [("The grains repel within 0.04, and lose most of their speed when they meet.",
          "cloud sand 40 4 0.9 300 0.04, place sand 0 0.95"),
         ("The glass is four rows of fixed masses, which leave a gap in the middle.",
          Loop(120, ["($f1%2*2-1)*(0.09+int($f1/4)*0.016)", "(int($f1/2)%2*2-1)*int($f1/4)*0.016"], "mass glass 0 1 $1 $2")),
         ("The grains meet it, and the walls.", "contact sand glass 0.04 50 0.9, min -0.55 -1, max 0.55 1.5, gravity 0 -2")],
        [("gravity 0 2", "upside down"), ("gravity 0 -2", "upright"), ("contact sand glass 0", "no glass")],
        "sand", band=4000),
    "smoke": Example(
        "smoke that rises around an obstacle, which you can drag", "mass_net2d",
        [("200 puffs that push each other away softly, and that the air brakes.",
          "cloud smoke 1 1 0.3 200 0.09, place smoke 0 0.8"),
         ("An obstacle is a fixed mass with a wide contact.", "mass lamp 0 1 0.03 0.7, contact smoke lamp 0.2 3"),
         ("Warm air rises, so gravity points up.", "min -0.9 0, max 0.9 1.8, gravity 0 3")],
        [("gravity 1 3", "a draught"), ("gravity 0 3", "still air"), ("tune smoke 3", "thicker")],
        "smoke", band=900,
        each_frame=("The oldest puff starts again from the source, which wavers.",
                    Loop(0, ["$f1%200", "0.03*sin($f1/9)+0.01*sin($f1*2)"], "pos $1 $2 0"))),
    "planets": Example(
        "three planets and a comet. You hear the comet's speed", "mass_net2d",
        [("A fixed sun.", "mass sun 0 1 0 0, mass planet 1 1 4 0, mass planet 1 1 6.25 0, mass planet 1 1 9 0, "
                          "mass comet 1 1 -12 0"),
         ("A link with the power -2 and no length is Newton's gravitation.",
          "link pull sun planet 0.0025 0 -2, link pull sun comet 0.0025 0 -2, setL pull 0"),
         ("On a circle of radius R the speed is sqrt(K / R). The comet is slower, and falls inwards.",
          "setSpeedY 1 0.025, setSpeedY 2 0.02, setSpeedY 3 0.016667, setSpeedY comet -0.007, min -13 -13, max 13 13")],
        [("setK pull 0.004", "a heavier sun"), ("setK pull 0.0025", "as it was"), ("setDEnv comet 0.0003", "dust brakes it")],
        "comet", pitch="mtof(48+min($f1, 48))"),
}


def counter(wrap: int = 0) -> Canvas:
    """Counts from 0 up to the number that arrives. With `wrap`, each bang gives the next number below that."""
    patch = Canvas(300, 230)
    inlet, held = patch.obj(12, 12, "inlet"), patch.obj(12, 140, "f")
    more = patch.obj(110, 140, f"expr ($f1+1)%{wrap}" if wrap else "+ 1")
    patch.connect(held, patch.obj(12, 190, "outlet"))
    patch.connect(held, more)
    if wrap:
        patch.chain(inlet, held)
    else:
        order = patch.chain(inlet, patch.obj(12, 45, "t f b"))
        patch.chain(order, patch.obj(12, 90, "until"), held)
        patch.connect((order, 1), zero := patch.msg(70, 90, "0"))
        patch.connect(zero, (held, 1))
    patch.connect(more, (held, 1))
    return patch


def send_each(patch: Canvas, source: Box, loop: Loop) -> Box:
    """Below `source`, which gives the numbers."""
    x = source.x
    last = formulas = patch.chain(source, patch.obj(x, source.bottom + 8, "expr " + "; ".join(loop.formulas)))
    if len(loop.formulas) > 1:
        last = patch.obj(x, formulas.bottom + 14, "pack" + " f" * len(loop.formulas), (formulas.width - 5) // 7)
        for i in range(len(loop.formulas)):
            patch.connect((formulas, i), (last, i))
    message = patch.chain(last, patch.msg(x, last.bottom + 8, loop.message))
    return patch.chain(message, patch.obj(x, message.bottom + 8, "s $0-net"))


def model_page(example: Example) -> Canvas:
    """The parts stand side by side, and are made from left to right."""
    patch = Canvas(1000, 0)
    start = "reset" + f", rate {RATE}" * bool(example.heard)
    order = patch.chain(patch.obj(12, 12, "r $0-build"), patch.obj(12, 41, "t b b"))
    patch.connect((order, 1), first := patch.msg(190, 70, start))
    patch.connect(first, patch.obj(190, 99, "s $0-net"))
    patch.chain(order, patch.msg(12, 70, ", ".join(str(n + 1) for n in range(len(example.model)))),
                patch.obj(12, 99, "s $0-part"))
    for n, (comment, part) in enumerate(example.model):
        if n % 3 == 0:
            top = max(box.bottom for box in patch.boxes) + 16
        x = 12 + 330 * (n % 3)
        y = patch.text(x, top, comment, 42).bottom + 6
        turn = patch.chain(patch.obj(x, y, "r $0-part"), patch.obj(x, y + 27, f"sel {n + 1}"))
        if isinstance(part, Loop):
            count = patch.chain(turn, patch.msg(x, y + 54, str(part.count)), patch.subpatch(x, y + 81, "count", counter()))
            send_each(patch, count, part)
        else:
            message = patch.chain(turn, patch.msg(x, y + 54, part, 42))
            patch.connect(message, patch.obj(x, message.bottom + 8, "s $0-net"))
    patch.height = max(box.bottom for box in patch.boxes) + 12
    return patch


def steps_page(example: Example) -> Canvas:
    patch, steps = Wiring(820), RATE * FRAME_MS // 1000
    patch.heading(f"Every {FRAME_MS} ms it makes {steps} steps, which is the rate of {RATE} a second. Then it is asked for its speed.")
    order = patch.column("r $0-run", f"metro {FRAME_MS}", "t b b" + " b" * bool(example.each_frame))[-1]
    patch.height += 20
    patch.branches(order, [f"!massSpeedMean {example.heard}", "s $0-net"], [f"!{steps}", "until", "s $0-net"])
    if example.each_frame:
        comment, loop = example.each_frame
        frame = patch.subpatch(patch.left + 20, patch.top, "frame-number", counter(100000))
        patch.connect((order, 2), frame)
        patch.text(frame.right + 12, frame.y - 12, comment, 44)
        patch.height = send_each(patch, frame, loop).bottom + 12
    return patch


def sound_page(example: Example) -> Canvas:
    patch = Wiring(520)
    patch.text(12, 12, "The mean speed, per second, is " + ("a pitch." if example.pitch else "the level of a noise."))
    patch.top = 40
    is_flat = example.box.endswith("2d")
    speed = ["r $0-answer", "route massSpeedsMean", "!$3"] if is_flat else ["r $0-answer", "route massSpeedMean", "!$4"]
    level = f"expr {example.pitch or 'min($f1, 1)'}"
    glide = patch.column(*speed, f"* {RATE}", level, f"!$1 {FRAME_MS}", "line~", *(["osc~", "*~ 0.4"] if example.pitch else ["*~"]),
                         "outlet~")
    if not example.pitch:
        patch.left, patch.top = patch.left - 40, glide[-3].y - 32
        patch.connect(patch.column("noise~", f"bp~ {example.band} 1")[-1], (glide[-2], 1))
    return patch


def example_patch(name: str, example: Example) -> Canvas:
    patch = titled(f"network: {name}", example.summary)
    place(patch, 12, 95, f"mass_net_view $0-model -width {VIEW[0]} -height {VIEW[1]}" + " -zoom 1.5" * (name == "flag"), VIEW)
    start = start_button(patch, RIGHT, 95)
    patch.chain(start, patch.obj(RIGHT, 180, "s $0-start"))
    patch.chain(patch.msg(700, 100, "0"), patch.obj(700, 133, "s $0-run"))
    patch.text(734, 102, "stop")
    y = patch.band(RIGHT, 212, 310, 20, "try").bottom + 6
    for n, (message, comment) in enumerate(example.tries):
        x, top = RIGHT + 160 * (n % 2), y + 84 * (n // 2)
        patch.text(x, top, comment)
        patch.chain(patch.msg(x, top + 20, message), patch.obj(x, top + 48, "s $0-net"))

    y = patch.band(3, 503, 814, 20, "how it works: click a pd box to open it").bottom + 8
    net = patch.chain(patch.obj(12, y, "r $0-net"), patch.obj(12, y + 29, f"{example.box} -name $0-model"))
    patch.subpatch(260, y, "model", model_page(example))
    patch.subpatch(260, y + 29, "start", start_page(example))
    if example.heard:
        patch.connect(net, patch.obj(12, y + 58, "s $0-answer"))
        patch.subpatch(260, y + 58, "steps", steps_page(example))
        source = patch.subpatch(RIGHT, y + 29, "sound", sound_page(example))
    else:
        patch.connect(net, patch.obj(12, y + 58, "s~ $0-sound"))
        source = patch.obj(RIGHT, y + 29, "r~ $0-sound")
    volume = patch.slider(610, y, 0, 1, 0.5)
    patch.text(742, y, "volume")
    out = patch.subpatch(RIGHT, y + 62, "output", output_page(), 16)
    patch.connect(source, out)
    patch.connect(volume, (out, 1))
    patch.height = out.bottom + 14
    return patch


def start_page(example: Example) -> Canvas:
    patch = Wiring(520)
    patch.top = patch.text(12, 12, "The model is made when the patch opens, and again for each start.", 68).bottom + 8
    pluck = [] if example.heard else [[f"!{example.tries[0][0]}", "s $0-net"]]
    order = patch.column("r $0-start", "t b b" + " b" * len(pluck))[-1]
    patch.left = 380
    patch.column("loadbang", "s $0-build")
    patch.height += 30
    patch.branches(order, *pluck, ["!1", "s $0-run"], ["s $0-build"])
    return patch


def output_page() -> Canvas:
    patch = Canvas(400, 260)
    source = patch.chain(patch.obj(12, 12, "inlet~"), patch.obj(12, 70, "hip~ 10"))
    for x, y, control in [(90, 130, "inlet"), (190, 170, "r $0-run")]:
        glide = patch.chain(patch.obj(x, y - 118, control), patch.msg(x, y - 88, "$1 50"), patch.obj(x, y - 58, "line~"))
        source = patch.chain(source, patch.obj(12, y, "*~"))
        patch.connect(glide, (source, 1))
    dac = patch.obj(12, 210, "dac~")
    patch.connect(source, dac)
    patch.connect(source, (dac, 1))
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    for name, example in EXAMPLES.items():
        yield f"network-{name}.pd", example_patch(name, example)
