"""Heavy independent synths on supernova with two threads, in a ParGroup and in a Group, by the clock."""

import tempfile
from pathlib import Path

from bench.meter import RATE, verdict
from rig.in_supercollider import write_score
from rig.measure import noise
from rig.parts import write_wav
from tools import supercollider

HEADER = ("Synths", "Group, s", "ParGroup, s", "Result")
SYNTHS = 8
# Together they take about half of one core. Each has a store of its own, and all read the sound in buffer 0.
WORK = {
    "48 decks on one Buffer": ("", "Mix.fill(48) { |i| LoopBufferScratch.ar(1, 0, SinOsc.ar(1 + i, 0, 0.75, 1.25)) }"),
    "an analysis and 500 waveset voices": ("\\WavesetData", """
        var last = WavesetAnalysis.ar(own, PlayBuf.ar(1, 0, loop: 1))[1], trig = Impulse.ar(1000);
        SynthTriggered.ar(own, trig, last, TRand.ar(0.5, 2, trig), 20, 1000, maxDur: 0.5)"""),
    "a membrane of 64²": ("\\WaterMesh, 64, 64",
                          "WaterMeshRun.ar(own, mode: \\membrane, pitch: 150, in: WhiteNoise.ar(0.1))"),
    "stock UGens, for comparison": ("", "(1..250).inject(WhiteNoise.ar) { |sound, i| OnePole.ar(sound, i / 1000) }"),
}


def write(path, seconds, group, sound, store, graph):
    start = [f"[\\b_allocRead, 0, {supercollider.quote(sound)}]", f"[\\{group}, 1, 0, 0]",
             f"[\\d_recv, SynthDef(\\bench, {{ |own| Out.ar(0, {{ {graph} }}.value) }}).asBytes]"]
    for own in range(1, SYNTHS + 1):
        start += [f"[\\b_gen, {own}, {store}]"] * bool(store) + [f"[\\s_new, \\bench, -1, 1, 1, \\own, {own}]"]
    write_score([*(f"[0, {message}]" for message in start), f"[{seconds}, [\\c_set, 0, 0]]"], path)
    return lambda: supercollider.render_score("supernova", path, path.with_suffix(".wav"), 1, RATE, ["-T", 2])


def lines(meter):
    seconds = meter.seconds(4)
    for name, work in WORK.items():
        with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as folder:
            sound = write_wav(Path(folder), noise(2, 1), RATE)
            runs = [write(Path(folder) / f"{index}.osc", length, group, sound, *work)
                    for index, (length, group) in enumerate([(0.01, "g_new"), (seconds, "g_new"), (seconds, "p_new")])]
            start, *times = meter.best(runs, lambda run: run.seconds)
        serial, parallel = (max(time - start, 1e-6) for time in times)
        yield (f"{SYNTHS} × {name}", f"{serial:.2f}", f"{parallel:.2f}",
               f"{serial / parallel:.2f}× as fast{verdict(meter, serial >= 1.6 * parallel)}")
