from bench.meter import RATE, Row
from bench.rows_directivity import BASELINE, GRAPH, LISTENERS, SOURCE
from rig.measure import noise

OURS = "DirectivityFilter.ar(in[0], azimuth, elevation, distance)"
# Centre, width and gain all move, but no weights are computed: the least that the stock filters could cost.
STOCK = """
    var centre = azimuth + 600, width = distance, gain = elevation * 0.1;
    (1..4).inject(in[0]) { |sound, i| BPeakEQ.ar(sound, centre * i, width, gain) }"""


def rows(meter):
    seconds = meter.seconds(40)
    graphs = [GRAPH.format(listeners=LISTENERS, mix=mix) for mix in (BASELINE, OURS, STOCK)]
    costs = meter.scsynth(seconds, *graphs, sounds=[noise(1, 1)], copies=10,
                          messages=[f"[\\d_recv, {SOURCE}]", "[\\s_new, \\source, -1, 0, 0]"])
    ours, theirs = (cost / (seconds * RATE * LISTENERS) for cost in costs)
    yield Row("Saxophone filter, listener moving, per sample, in scsynth", ours, "four BPeakEQ", theirs, 2)
