from bench.meter import RATE, Row
from rig.measure import noise

WORK = "Deck, mono, rate moving between 0.5 and 2, per sample"


def rows(meter):
    costs = meter.core("^deck")
    yield Row(WORK, costs["deckOurs"], "libsamplerate, fastest sinc", costs["deckLibsamplerate"], 6)

    # PlayBuf reads its rate once per block, so both get it at control rate.
    seconds = meter.seconds(20)
    graph = "var rate = SinOsc.kr(1, 0, 0.75, 1.25); Out.ar(0, {})"
    players = ["DC.ar(0) * rate", "LoopBufferScratch.ar(1, 0, rate)", "PlayBuf.ar(1, 0, rate, loop: 1)"]
    ours, theirs = meter.scsynth(seconds, *map(graph.format, players), sounds=[noise(10, 1)], copies=20)
    yield Row(f"{WORK}, in scsynth", ours / (seconds * RATE), "PlayBuf", theirs / (seconds * RATE), 1 / 6)
