"""The help patches of what plays the deck: the hand, the patterns, the timecode reader and the mixing."""

from collections.abc import Iterator

from tools import tables
from tools.patches.canvas import Box, Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button
from tools.patches.turntable import RECORD, record


def deck_under(patch: Canvas, hand: Box, flags: str) -> Box:
    """A deck whose touch and hand rate come from the first two outlets of `hand`."""
    deck = patch.obj(12, hand.y + 60, f"loop_buffer_scratch~ {RECORD} {flags}", 56)
    patch.connect(hand, (deck, 2))
    patch.connect((hand, 1), (deck, 3))
    patch.connect(patch.subpatch(12, hand.y + 20, "record", record()), deck)
    return deck


def choices(name: str, param: str) -> list[str]:
    return list(tables.params(tables.processors()[name])[param]["choices"])


def control(patch: Canvas, x: int, y: int, label: str, name: str, span: tuple[float, float, float]) -> Box:
    """A labelled slider (low, high, value) and the message that it sends."""
    patch.text(x, y, label)
    return patch.chain(patch.slider(x, y + 20, *span, 91), patch.msg(x, y + 46, f"{name} $1"))


def switch(patch: Canvas, x: int, y: int, name: str) -> Box:
    patch.text(x + 24, y + 2, name)
    return patch.chain(patch.toggle(x, y), patch.msg(x, y + 26, f"{name} $1"))


def one_stroke() -> Canvas:
    """On a bang it plays a hand. Its outlets are position and touch."""
    patch = Canvas(420, 300)
    patch.text(80, 12, "forth and back, in 40 steps a second")
    order = patch.chain(patch.obj(12, 12, "inlet"), patch.obj(12, 44, "t b b b"))
    line, push = patch.obj(12, 200, "line 0 25"), patch.msg(12, 160, "0, 0.2 250")
    patch.connect((order, 1), push)
    patch.chain(push, line, patch.obj(12, 250, "outlet"))
    patch.chain(order, patch.obj(110, 120, "delay 250"), patch.msg(110, 160, "0 350"), line)
    touch, down = patch.obj(250, 250, "outlet"), patch.msg(340, 160, "1")
    patch.chain(order, patch.obj(250, 120, "delay 700"), patch.msg(250, 160, "0"), touch)
    patch.connect((order, 2), down)
    patch.connect(down, touch)
    return patch


def hand_help() -> tuple[str, Canvas]:
    patch = begin_help("ScratchHand")
    hand = patch.obj(274, 310, "scratch_hand~ -scale 1.8 -touch 0")
    deck = deck_under(patch, hand, "-starttime 0.2")
    start = start_button(patch, 12, 95)
    patch.text(274, 95, "Switch touch on and drag the slider: it is one turn of the record. Send positions as they "
                        "come, with no [line~]. For a jog wheel, add up its ticks, and set scale and wrap.", 72)

    patch.text(274, 170, "position")
    position = patch.slider(274, 192, 0, 1, 0, 300)
    patch.connect(position, hand)
    patch.text(524, 232, "touch")
    touch = patch.toggle(500, 230)
    patch.connect(touch, (hand, 1))
    patch.text(640, 170, "a resting hand")
    patch.chain(patch.radio(640, 192, choices("ScratchHand", "mode")), patch.msg(640, 266, "mode $1"), hand)

    demo = patch.chain(start, patch.subpatch(12, 180, "one-stroke", one_stroke()))
    patch.connect(demo, position)
    patch.connect((demo, 1), touch)
    speakers(patch, 12, 405, deck)
    return finish_help(patch, "ScratchHand")


def pattern_help() -> tuple[str, Canvas]:
    patch = begin_help("ScratchPattern")
    pattern = patch.obj(274, 330, "scratch_pattern~ -repeats 4", 38)
    deck = deck_under(patch, pattern, "-starttime 0.1")
    patch.chain(start_button(patch, 12, 95), patch.msg(12, 300, "bang"), pattern)
    patch.text(30, 190, "Each click scratches, and brings the record back to where it was.", 16)
    patch.chain(patch.radio(160, 95, choices("ScratchPattern", "technique")), patch.msg(160, 280, "technique $1"),
                pattern)
    for place, (label, name, span) in enumerate([("stroke length", "length", (0.05, 0.55, 0.2)),
                                                 ("speed", "speed", (0.5, 3, 1.5)),
                                                 ("return speed", "returnspeed", (0.25, 1.25, 1)),
                                                 ("tempo, or 0", "tempo", (0, 200, 0)),
                                                 ("cuts, or 0", "cuts", (0, 8, 0))]):
        patch.connect(control(patch, 274 + 108 * place, 95, label, name, span), pattern)
    patch.connect(patch.msg(560, 255, "repeats 0, bang"), pattern)
    patch.connect(patch.msg(560, 290, "stop"), pattern)
    fader = patch.chain(deck, patch.obj(12, 430, "*~", 76))
    patch.connect((pattern, 2), (fader, 1))
    patch.text(560, 432, "the fader")
    speakers(patch, 12, 465, fader)
    return finish_help(patch, "ScratchPattern")


def timecode_help() -> tuple[str, Canvas]:
    patch = begin_help("TimecodeRate")
    reader = patch.obj(274, 300, "timecode_rate~ -carrier 1000")
    deck = deck_under(patch, reader, "-run 0")
    patch.text(274, 95, "Two tones stand in for the record. For a real one, connect [adc~] instead. A record at rest "
                        "gives no tone, like a lifted needle, so the deck's own motor is off.", 72)
    patch.text(274, 150, "speed: -2 to 2")
    speed = patch.slider(274, 172, -2, 2, 0, 121)
    phase = patch.chain(patch.chain(start_button(patch, 12, 95), patch.msg(12, 180, "1"), speed),
                        patch.obj(274, 198, "* 1000"), patch.obj(274, 226, "phasor~"))
    patch.chain(phase, patch.obj(274, 268, "cos~"), reader)
    patch.connect(patch.chain(phase, patch.obj(440, 240, "-~ 0.25"), patch.obj(440, 268, "cos~")), (reader, 1))
    patch.connect(switch(patch, 130, 225, "reverse"), reader)
    clock = patch.chain(patch.obj(640, 270, "loadbang"), patch.obj(640, 296, "metro 50"))
    for outlet, x, label in [(0, 520, "needle down"), (1, 680, "speed")]:
        snapshot = patch.obj(x, 360, "snapshot~")
        patch.connect((reader, outlet), snapshot)
        patch.chain(clock, snapshot, patch.number(x, 388))
        patch.text(x + 52, 390, label)
    speakers(patch, 12, 395, deck)
    return finish_help(patch, "TimecodeRate")


def fader_help() -> tuple[str, Canvas]:
    patch = begin_help("ScratchFader")
    fader = patch.obj(12, 320, "scratch_fader~", 60)
    start_button(patch, 12, 95)
    patch.text(274, 95, "Every control may jump without a click. For stereo, use one object for each channel and send "
                        "both the same messages.", 72)
    sound = patch.subpatch(12, 185, "record", record())
    for inlet, x, flags in [(0, 12, ""), (1, 222, " -rate -0.5")]:
        deck = patch.obj(x, 225, f"loop_buffer_scratch~ {RECORD}{flags}", 22)
        patch.connect(patch.chain(sound, deck), (fader, inlet))
    patch.text(430, 150, "position: a to b")
    patch.connect(patch.slider(430, 172, 0, 1, 0.5, 121), (fader, 2))
    controls = patch.obj(580, 320, "s $0-fader")
    patch.connect(control(patch, 580, 150, "blend to cut", "curve", (0, 1, 0)), controls)
    patch.connect(control(patch, 700, 150, "decibels", "volume", (-45, 0, 0)), controls)
    patch.connect(switch(patch, 700, 250, "reverse"), controls)
    patch.connect(patch.obj(40, 280, "r $0-fader"), fader)
    speakers(patch, 12, 355, fader)
    return finish_help(patch, "ScratchFader")


def mix_help() -> tuple[str, Canvas]:
    patch = begin_help("ScratchMix")
    mix = patch.obj(274, 310, "scratch_mix~", 68)
    deck = deck_under(patch, mix, "")
    patch.text(274, 95, "Each hand has two inlets. Here a slow hand strokes the record, and a quick one joins it. The "
                        "speed glides from hand to hand.", 72)
    patch.chain(start_button(patch, 12, 95), patch.obj(12, 185, "s $0-go"))
    for place, (label, x, flags) in enumerate([("slow", 274, "-length 0.8 -speed 0.6"),
                                               ("quick", 520, "-length 0.1 -repeats 4")]):
        patch.text(x + 26, 207, label)
        hand = patch.chain(patch.obj(x, 170, "r $0-go"), patch.bang(x, 205),
                           patch.obj(x, 245, f"scratch_pattern~ {flags}", 24))
        for outlet in range(2):
            patch.connect((hand, outlet), (mix, 2 * place + outlet))
    patch.chain(patch.radio(170, 150, choices("ScratchMix", "rule")), patch.msg(170, 210, "rule $1"), mix)
    level = patch.chain(deck, patch.obj(12, 410, "*~", 76))
    patch.connect((mix, 2), (level, 1))
    speakers(patch, 12, 445, level)
    return finish_help(patch, "ScratchMix")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield from (hand_help(), pattern_help(), timecode_help(), fader_help(), mix_help())
