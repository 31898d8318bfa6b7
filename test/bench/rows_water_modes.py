"""Water beside FFTW alone, and the membrane beside MembraneCircle of sc3-plugins."""

from bench.meter import RATE, Row

JUNCTIONS, CIRCLE_JUNCTIONS = 32 * 32, 31
GRAPH = "var in = WhiteNoise.ar(0.1), wobble = SinOsc.kr(0.3); Out.ar(0, {})"
OURS = "WaterMeshRun.ar(0, mode: \\membrane, pitch: 200 + (20 * wobble), in: in)"
CIRCLE = "NumOutputBuses.multiNew(\\audio, in, 0.05 + (0.005 * wobble), 0.99999)"


def rows(meter):
    costs = meter.core("^(waterStep|bareFftPair)")
    yield Row("Water mode, 128², per step", costs["waterStep"], "a bare FFTW pair, 128²", costs["bareFftPair"], 1 / 1.5)
    seconds = meter.seconds(20)
    ours, theirs = meter.scsynth(seconds, *(GRAPH.format(drum) for drum in ("in", OURS, CIRCLE)),
                                 messages=["[\\b_gen, 0, \\WaterMesh, 32, 32]"],
                                 renamed=[("NumOutputBuses", "MembraneCircle")])
    yield Row("Membrane, per junction and sample, in scsynth", ours / (seconds * RATE * JUNCTIONS),
              "MembraneCircle", theirs / (seconds * RATE * CIRCLE_JUNCTIONS), 20)
