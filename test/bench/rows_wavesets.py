from bench.meter import RATE, Row
from rig.measure import noise, sine

VOICES = 200
GRAIN = 0.1  # seconds
PERIOD = 100.3  # frames


def rows(meter):
    # The analysis runs in every graph, and pauses when it has a second of sound.
    seconds = meter.seconds(30)
    graph = ("var last = WavesetAnalysis.ar(1, PlayBuf.ar(1, 0, loop: 1), Line.kr(1, 0, 1))[1];"
             f"var trig = Impulse.ar({VOICES / GRAIN}), rate = TRand.ar(0.5, 2, trig), place = TRand.ar(0, 1, trig);"
             "Out.ar(0, {})")
    players = ["rate * place * last",
               f"SynthTriggered.ar(1, trig, place * last, rate, 1, rate * {GRAIN * RATE / PERIOD} + 0.5)",
               f"GrainBuf.ar(1, trig, {GRAIN}, 0, rate, place, 4) + (last * 1e-9)"]
    ours, theirs = meter.scsynth(seconds, *map(graph.format, players), messages=["[\\b_gen, 1, \\WavesetData]"],
                                 sounds=[sine(1, RATE / PERIOD) + noise(1, 1, 0.01)])
    samples = seconds * RATE * VOICES
    yield Row(f"{VOICES} waveset voices, rates 0.5 to 2, per voice and sample, in scsynth", ours / samples,
              "GrainBuf, cubic", theirs / samples, 2.5)
