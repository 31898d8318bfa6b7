from bench.meter import RATE, Row
from rig.measure import noise

LISTENERS = 10  # in each synth, so that reading the microphones is a small part of the time
SOURCE = "SynthDef(\\source, { Out.ar(16, PlayBuf.ar(1, 0, 1, 1, (0..11) * 1000, 1)) }).asBytes"
GRAPH = """
    var in = In.ar(16, 12);
    {listeners}.do {{
        var azimuth = LFSaw.kr(0.2, Rand(0, 2), 180), elevation = LFTri.kr(0.13, Rand(0, 4), 80);
        var distance = LFTri.kr(0.1, Rand(0, 4), 1, 2);
        Out.kr(0, [azimuth, elevation, distance]);
        Out.ar(0, {{ {mix} }}.value)
    }}"""
BASELINE = "in[0]"
OURS = "DirectivityInterp.ar(in, azimuth, elevation, distance)"
# The same weights, at control rate.
STOCK = """
    var vector = { |around, up| var level = cos(up); [level * cos(around), level * sin(around), sin(up)] };
    var listener = vector.(azimuth * 1.degrad, elevation * 1.degrad), ring = 26.565;
    var azimuths = [0, 72, 0, 144, -144, -72, 36, 108, 180, -36, 0, -108];
    var elevations = [90] ++ (ring ! 5) ++ (ring.neg ! 4) ++ [-90, ring.neg];
    var weights = [azimuths, elevations].flop.collect { |place|
        max(0, 1 - (vector.(*place.degrad) * listener).sum.min(1).acos)
    };
    Mix(in * weights) * (min(1, 1.4 / distance) / weights.sum)"""


def rows(meter):
    seconds = meter.seconds(40)
    graphs = [GRAPH.format(listeners=LISTENERS, mix=mix) for mix in (BASELINE, OURS, STOCK)]
    costs = meter.scsynth(seconds, *graphs, sounds=[noise(1, 1)], copies=10,
                          messages=[f"[\\d_recv, {SOURCE}]", "[\\s_new, \\source, -1, 0, 0]"])
    ours, theirs = (cost / (seconds * RATE * LISTENERS) for cost in costs)
    yield Row("Mix of 12 microphones, listener moving, per sample, in scsynth", ours, "the same from stock UGens",
              theirs, 3)
