"""The help patch of the waveset selector."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button
from tools.patches.wavesets import STORE, control, live_store, readout, ticker


def patches() -> Iterator[tuple[str, Canvas]]:
    patch = begin_help("WavesetSelector")
    clock = patch.chain(start_button(patch, 12, 95), patch.obj(12, 200, "metro 40"))
    patch.chain(patch.msg(50, 172, "stop"), clock)
    patch.text(280, 97, "Only the targets that are set count. With none, it follows the newest waveset. For mosaicing, "
                        "feed it the features of another store, from waveset_get_feature~.", 72)
    live_store(patch, 110, 185)
    selector = patch.obj(130, 390, f"waveset_selector~ {STORE} -numbest 4", 60)
    for inlet, (name, low, high, value) in enumerate([("dur", 0.0005, 0.01, 0.004), ("rms", 0.05, 0.5, 0.25)]):
        patch.connect(control(patch, 130 + 120 * inlet, 280, name, low, high, value, log=True), (selector, inlet))
    sends = [patch.obj(x, 290, "s $0-selector") for x in (440, 610)]
    for row, texts in enumerate([("dur -1, rms -1", "lookbacklimit 50"), ("centroid 1500", "lookbacklimit -1"),
                                 ("centroid -1", "rmsweight 10"), ("numbest 1", "numbest 32")]):
        for column, text in enumerate(texts):
            patch.chain(patch.msg(440 + 170 * column, 165 + 30 * row, text), sends[column])
    patch.chain(patch.obj(24, 355, "r $0-selector"), selector)
    synth = patch.obj(12, 445, f"synth_triggered~ {STORE} -removedc 1 -repeat 10", 28)
    patch.connect(clock, synth)
    patch.connect(selector, (synth, 1))
    speakers(patch, 12, 488, synth)
    patch.connect(selector, readout(patch, 330, 482, ticker(patch, 440, 420), "idx"))

    patch.text(590, 372, "Without the tilde, it answers each number or bang.", 30)
    patch.chain(patch.msg(590, 415, "0.002"), patch.obj(590, 450, f"waveset_selector {STORE}"), patch.number(590, 485, 8))
    yield finish_help(patch, "WavesetSelector")
