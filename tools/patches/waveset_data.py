"""The help patch of the waveset store."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button
from tools.patches.wavesets import STORE, live_source

MESSAGES = [
    ("seconds N", "sets both sizes: so many seconds of audio, and 2000 wavesets for each (also a flag)"),
    ("clear", "empties the store"),
    ("read FILE", "replaces the contents with the wavesets of a sound file or a saved store. It grows if need be. "
                  "A sound is mixed to the store's channels, but a saved store brings its own. Flags as for "
                  "waveset_analysis~: -minwslen, -noisegate, -lowpass, -highpass, -maxwslen, -cutchannel"),
    ("fill ARRAY ...", "the same from arrays, one for each channel, whose sample rate is -arrayrate HZ or Pd's own. "
                       "Up to 131072 samples in all are copied when its turn comes. Longer arrays are free again "
                       "when it answers, and resizing one sooner can fail it"),
    ("write FILE", "saves a float WAV file, also while it records. SuperCollider's WavesetData reads it too"),
    ("plot CUTS WAVE ...", "draws the boundaries into the array CUTS, and a channel into each WAVE. -count N shows "
                           "only the newest N, or those from -first INDEX"),
    ("(the outlet)", "These four work in the background, in turn. Each ends with its name and the number of "
                     "wavesets ('plot' adds the first index and the seconds), or with 'failed' and its name"),
]


def graph(patch: Canvas, x: int, y: int, width: int, height: int) -> None:
    """Two arrays in one frame."""
    arrays = "".join(f"#X array \\$0-{name} {width} float 8;\n" for name in ("cuts", "wave"))
    patch.add(f"#N canvas 0 50 450 250 (subpatch) 0;\n{arrays}#X coords 0 1 {width - 1} -1 {width} {height} 2 0 0;\n"
              f"#X restore {x} {y} graph;", x, y, width, height)


def patches() -> Iterator[tuple[str, Canvas]]:
    patch = begin_help("WavesetData")
    start = start_button(patch, 12, 95)
    patch.text(280, 97, "Give it a name, and use that name in an analysis and in any number of players. Changing a "
                        "size empties it. Switch 'record' off to keep what you read.", 72)
    store = patch.obj(420, 330, f"waveset_data {STORE} -seconds 2")
    for row, text in enumerate(["clear", "seconds 10", "print"]):
        patch.chain(patch.msg(420, 165 + 27 * row, text), store)
    for x, panel, message in [(540, "openpanel", "read"), (670, "savepanel", "write")]:
        patch.text(x + 24, 166, f"{message} a file")
        patch.chain(patch.bang(x, 165), patch.obj(x, 192, panel), patch.msg(x, 219, f"{message} $1"), store)
    names = patch.chain(patch.obj(715, 246, "r $0-draw"), patch.obj(715, 272, "f $0"))
    patch.chain(names, patch.msg(590, 304, "plot $1-cuts $1-wave -count 8"), store)
    route = patch.chain(store, patch.obj(420, 360, "route plot"))
    patch.connect((route, 1), patch.obj(520, 385, "print waveset_data"))

    analysis = patch.chain(live_source(patch, 150, 180), patch.obj(150, 240, f"waveset_analysis~ {STORE} -noisegate 0.001", 27))
    patch.connect(patch.toggle(320, 208, on=True), (analysis, 1))
    patch.text(344, 209, "record")
    synth = patch.obj(12, 290, f"synth_triggered~ {STORE} -removedc 1 -groupsize 3 -repeat 8", 40)
    clock = patch.chain(start, patch.obj(12, 200, "metro 120"))
    patch.connect(clock, synth)
    patch.connect(clock, patch.obj(40, 240, "s $0-draw"))
    patch.connect(analysis, (synth, 1))
    speakers(patch, 12, 335, synth)
    patch.text(250, 418, "It plays the oldest wavesets that are left, and shows the newest.", 70)
    graph(patch, 250, 440, 540, 130)
    yield finish_help(patch, "WavesetData", MESSAGES)
