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
MIX = "DirectivityInterp.ar(in, azimuth, elevation, distance)"
# The same weights, at control rate.
STOCK_MIX = """
    var vector = { |around, up| var level = cos(up); [level * cos(around), level * sin(around), sin(up)] };
    var listener = vector.(azimuth * 1.degrad, elevation * 1.degrad), ring = 26.565;
    var azimuths = [0, 72, 0, 144, -144, -72, 36, 108, 180, -36, 0, -108];
    var elevations = [90] ++ (ring ! 5) ++ (ring.neg ! 4) ++ [-90, ring.neg];
    var weights = [azimuths, elevations].flop.collect { |place|
        max(0, 1 - (vector.(*place.degrad) * listener).sum.min(1).acos)
    };
    Mix(in * weights) * (min(1, 1.4 / distance) / weights.sum)"""
FILTER = "DirectivityFilter.ar(in[0], azimuth, elevation, distance)"
# Centre, width and gain all move, but no weights are computed: the least that the stock filters could cost.
STOCK_FILTER = """
    var centre = azimuth + 600, width = distance, gain = elevation * 0.1;
    (1..4).inject(in[0]) { |sound, i| BPeakEQ.ar(sound, centre * i, width, gain) }"""


def costs(meter, *sounds):
    """The nanoseconds per sample that each expression takes for one moving listener."""
    seconds = meter.seconds(40)
    graphs = [GRAPH.format(listeners=LISTENERS, mix=mix) for mix in (BASELINE, *sounds)]
    totals = meter.scsynth(seconds, *graphs, sounds=[noise(1, 1)], copies=10,
                           messages=[f"[\\d_recv, {SOURCE}]", "[\\s_new, \\source, -1, 0, 0]"])
    return [total / (seconds * RATE * LISTENERS) for total in totals]


def rows(meter):
    mix, stock_mix, tone, stock_tone = costs(meter, MIX, STOCK_MIX, FILTER, STOCK_FILTER)
    yield Row("Mix of 12 microphones, listener moving, per sample, in scsynth", mix, "the same from stock UGens",
              stock_mix, 3)
    yield Row("Saxophone filter, listener moving, per sample, in scsynth", tone, "four BPeakEQ", stock_tone, 2)
