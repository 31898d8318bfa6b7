"""Water beside FFTW alone, and the membrane beside MembraneCircle of sc3-plugins."""

from bench.meter import RATE, Row

JUNCTIONS, CIRCLE_JUNCTIONS = 32 * 32, 31
NOISE = "var in = WhiteNoise.ar(0.1), wobble = SinOsc.kr(0.3); "
OURS = "WaterMeshRun.ar(0, mode: 2, pitch: 200 + (20 * wobble), in: in)"
# By name, so that it needs the plugin alone, without its sclang class.
CIRCLE = "WellenwerkPeer"


def rows(meter):
    costs = meter.core("^(waterStep|bareFftPair)")
    yield Row("Water mode, 128², per step", costs["waterStep"], "a bare FFTW pair, 128²", costs["bareFftPair"], 1 / 1.5)
