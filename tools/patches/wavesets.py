"""The help patches of the waveset store, its analysis and its players."""

from collections.abc import Iterator

from tools.patches.canvas import Box, Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button

STORE = "$0-store"


def source() -> Canvas:
    """A wandering tone that needs no file. A 1 at its inlet switches to the microphone."""
    patch = Canvas(560, 400)
    patch.text(12, 12, "a tone that wanders in pitch and colour")
    pitch = patch.chain(patch.obj(12, 40, "loadbang"), patch.obj(12, 68, "metro 350"), patch.obj(12, 96, "random 8"),
                        patch.obj(12, 124, "expr 110 * pow(2, floor($f1 * 2.4) / 12)"), patch.msg(12, 152, "$1 30"),
                        patch.obj(12, 180, "line~"))
    bend = patch.obj(12, 250, "expr~ 0.4 * sin(6.2832 * $v1 + (2 + 2 * $v2) * sin(12.5664 * $v1))")
    patch.chain(pitch, patch.obj(12, 215, "phasor~"), bend)
    patch.connect(patch.obj(250, 215, "osc~ 0.37"), (bend, 1))
    choice = patch.chain(patch.obj(450, 124, "inlet"), patch.msg(450, 152, "$1 20"), patch.obj(450, 180, "line~"))
    blend = patch.obj(12, 325, "expr~ $v1 + ($v2 - $v1) * $v3", 66)
    patch.chain(bend, blend, patch.obj(12, 360, "outlet~"))
    patch.connect(patch.obj(240, 296, "adc~ 1"), (blend, 1))
    patch.connect(choice, (blend, 2))
    return patch


def live_source(patch: Canvas, x: int, y: int) -> Box:
    """The source with its switch. Takes about 110 by 50 pixels."""
    patch.text(x + 24, y + 1, "microphone")
    return patch.chain(patch.toggle(x, y), patch.subpatch(x, y + 28, "source", source()))


def live_store(patch: Canvas, x: int, y: int) -> Box:
    """A store that the source fills; returns the analysis. Takes about 300 by 85 pixels."""
    patch.obj(x + 120, y + 28, f"waveset_data {STORE}")
    return patch.chain(live_source(patch, x, y), patch.obj(x, y + 60, f"waveset_analysis~ {STORE} -noisegate 0.001"))


def control(patch: Canvas, x: int, y: int, name: str, low: float, high: float, value: float, log: bool = False) -> Box:
    """A labelled slider; returns its number box. Takes about 110 by 70 pixels."""
    patch.text(x, y, name)
    return patch.chain(patch.slider(x, y + 20, low, high, value, 101, log), patch.number(x, y + 46))


def readout(patch: Canvas, x: int, y: int, clock: Box, label: str) -> Box:
    """Shows a signal as a number; returns the box to connect it to."""
    snapshot = patch.obj(x, y, "snapshot~")
    patch.chain(clock, snapshot, patch.number(x, y + 28, 8))
    patch.text(x + 64, y + 30, label)
    return snapshot


def ticker(patch: Canvas, x: int, y: int) -> Box:
    return patch.chain(patch.obj(x, y, "loadbang"), patch.obj(x, y + 26, "metro 100"))


def waveset_analysis_help() -> tuple[str, Canvas]:
    patch = begin_help("WavesetAnalysis")
    start = start_button(patch, 12, 95)
    patch.text(280, 97, "A waveset runs from one upward zero crossing to the next. If two objects record into one "
                        "store, the newer active one writes. For a microphone, try -noisegate 0.005 -highpass 20 as flags.", 72)
    analysis = patch.obj(150, 290, f"waveset_analysis~ {STORE} -noisegate 0.001", 46)
    patch.connect(live_source(patch, 150, 190), analysis)
    patch.connect(patch.toggle(420, 255, on=True), (analysis, 1))
    patch.text(444, 256, "active")
    patch.text(290, 165, "shortest, in seconds")
    patch.chain(patch.slider(290, 187, 0.0005, 0.1, 0.0005, log=True), patch.msg(290, 215, "minwslen $1"), analysis)
    patch.obj(560, 290, f"waveset_data {STORE}")
    clock = ticker(patch, 660, 330)
    patch.connect(analysis, readout(patch, 380, 400, clock, "first"))
    patch.connect((analysis, 1), readout(patch, 520, 400, clock, "last"))
    synth = patch.obj(12, 352, f"synth_triggered~ {STORE} -removedc 1 -repeat 12", 28)
    patch.chain(start, patch.obj(12, 200, "metro 90"), synth)
    patch.connect((analysis, 1), (synth, 1))
    speakers(patch, 12, 395, synth)
    return finish_help(patch, "WavesetAnalysis")


def waveset_get_feature_help() -> tuple[str, Canvas]:
    patch = begin_help("WavesetGetFeature")
    start_button(patch, 12, 95)
    patch.text(280, 97, "Name the store, then the feature. A group is measured as one sound. Without the tilde, the "
                        "object answers each number or bang with a number.", 72)
    analysis = live_store(patch, 12, 185)
    pitch = patch.obj(12, 310, f"waveset_get_feature~ {STORE} pitch -groupsize 4")
    patch.connect((analysis, 1), pitch)
    patch.text(62, 347, "a sine follows the newest wavesets")
    speakers(patch, 12, 380, patch.chain(pitch, patch.obj(12, 345, "osc~")), level=0.1)

    reader = patch.obj(440, 345, f"waveset_get_feature {STORE}")
    newest = patch.obj(440, 310, "snapshot~")
    patch.connect((analysis, 1), newest)
    patch.chain(ticker(patch, 440, 185), newest, reader, patch.number(440, 380, 10))
    choice = patch.radio(620, 160, ["dur", "rms", "peaks", "peak", "centroid", "pitch"])
    patch.chain(choice, patch.msg(620, 305, "feature $1"), reader)
    return finish_help(patch, "WavesetGetFeature")


def settings_column(patch: Canvas, x: int, y: int, heading: str, messages: list[str]) -> None:
    """Messages for whatever receives $0-synth."""
    patch.text(x, y, heading)
    sender = patch.obj(x, y + 24 + 25 * len(messages), "s $0-synth")
    for row, text in enumerate(messages):
        patch.connect(patch.msg(x, y + 20 + 25 * row, text), sender)


def synth_triggered_help() -> tuple[str, Canvas]:
    patch = begin_help("SynthTriggered")
    synth = patch.obj(12, 490, f"synth_triggered~ {STORE} -by age -removedc 1 -channels 2", 103)
    clock = patch.chain(start_button(patch, 12, 95), patch.obj(12, 215, "metro 40"))
    patch.connect(clock, synth)
    patch.chain(patch.msg(40, 180, "stop"), clock)
    patch.text(250, 92, "Each bang or trigger starts a voice with the values of that moment. 'by' says what idx is: an "
                        "age, a time and a place keep their meaning while a live store wraps. The object is also called "
                        "waveset_synth_triggered~.", 76)
    live_store(patch, 250, 155)
    for x, name, is_on in [(600, "gate", True), (680, "bandlimited", False)]:
        patch.chain(patch.toggle(x, 155, on=is_on), patch.msg(x, 183, f"{name} $1"), patch.obj(x, 215, "s $0-synth"))
    for x, heading, messages in [
            (100, "which group", ["by age, idx 0", "by time, idx -0.5", "by place, idx 0.25"]),
            (290, "tuned, times rate", ["freq 220", "freq 330", "freq 0"]),
            (470, "at one level", ["level 0.1", "level 0.3", "level 0"]),
            (630, "its shape", ["envelope decay", "envelope swell", "envelope none"])]:
        settings_column(patch, x, 260, heading, messages)
    patch.chain(patch.obj(30, 452, "r $0-synth"), synth)
    controls = [("rate", -2, 2, 0.52), ("groupsize", 1, 21, 5), ("repeat", 1, 21, 4), ("amp", 0, 1, 0.5),
                ("pan", -1, 1, 0)]
    for inlet, (name, low, high, value) in enumerate(controls, 2):
        patch.connect(control(patch, 120 * inlet - 15, 400, name, low, high, value), (synth, inlet))
    speakers(patch, 12, 540, synth, (synth, 1))
    return finish_help(patch, "SynthTriggered")


def waveset_synth_continuous_help() -> tuple[str, Canvas]:
    patch = begin_help("WavesetSynthContinuous")
    start_button(patch, 12, 95)
    patch.text(250, 88, "Time stretch: with advance 1 it plays the store in order, from idx. One repeat is the recording "
                        "itself, and n repeats last n times as long. At the end it stops, or loops. If it overtakes a "
                        "writer it waits, and if it falls behind it goes on at the oldest waveset. At age 0, with advance "
                        "0, rate 0.5 and one repeat, it is an octave down, in time.", 78)
    synth = patch.obj(12, 480, f"waveset_synth_continuous~ {STORE} -removedc 1 -channels 2 -advance 1", 103)
    analysis = patch.chain(live_source(patch, 12, 185), patch.obj(12, 275, f"waveset_analysis~ {STORE} -noisegate 0.001"))
    record = patch.toggle(235, 245, on=True)
    patch.text(185, 246, "record")
    patch.connect(record, (analysis, 1))
    patch.text(364, 181, "read a file")
    chosen = patch.chain(patch.bang(340, 180), patch.obj(340, 206, "openpanel"))
    patch.chain(chosen, patch.msg(235, 218, "0"), record)
    patch.chain(chosen, patch.msg(340, 245, "read $1"), patch.obj(340, 275, f"waveset_data {STORE}"))

    settings_column(patch, 40, 315, "where it starts", ["by place, idx 0", "by time, idx -1", "by age, idx 0"])
    controls = [("rate", -2, 2, 1), ("groupsize", 1, 21, 5), ("repeat", 1, 21, 4), ("amp", 0, 1, 1), ("pan", -1, 1, 0)]
    for inlet, (name, low, high, value) in enumerate(controls, 1):
        patch.connect(control(patch, 125 * inlet + 75, 375, name, low, high, value), (synth, inlet))

    settings = patch.obj(520, 290, "s $0-synth")
    for x, name in [(520, "gate"), (595, "loop")]:
        patch.chain(patch.toggle(x, 225, on=True), patch.msg(x, 253, f"{name} $1"), settings)
    patch.chain(control(patch, 690, 180, "advance", -2, 2, 1), patch.msg(690, 253, "advance $1"), settings)
    patch.chain(patch.obj(12, 448, "r $0-synth"), synth)
    speakers(patch, 12, 530, synth, (synth, 1))
    for outlet, x, label in [(2, 490, "next group"), (3, 720, "done")]:
        patch.connect((synth, outlet), patch.bang(x, 530))
        patch.text(x + 24, 531, label)
    return finish_help(patch, "WavesetSynthContinuous")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield waveset_analysis_help()
    yield waveset_get_feature_help()
    yield synth_triggered_help()
    yield waveset_synth_continuous_help()
