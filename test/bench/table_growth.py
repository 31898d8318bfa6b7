"""What ten times the job costs, in time and in memory."""

import tempfile
from pathlib import Path

import numpy as np
import soundfile

from bench.meter import verdict
from bench.rows_onsets import write_drums
from bench.rows_passage_search import RATE
from rig.performances import BEAT, play
from tools.paths import PROGRAM
from tools.process import run

HEADER = ("Job", "Small", "Large", "Time", "Memory")


def line(meter, job, sizes, small, large):
    """`small` and `large` are pairs of time and memory."""
    factors = [more / less for less, more in zip(small, large)]
    return job, *sizes, *(f"{factor:.1f}×{verdict(meter, factor <= 10)}" for factor in factors)


def cost(meter, *words):
    """The program's CPU time and its peak of resident memory. GNU time keeps our own memory out of that."""
    runs = [run(["time", "-f", "%M", PROGRAM, *words]) for _ in range(meter.rounds)]
    return min(each.cpu_seconds for each in runs), min(int(each.log.split()[-1]) for each in runs)


def onsets(meter, folder, seconds):
    write_drums(folder / "drums.wav", seconds)
    return cost(meter, "onsets", "--no-cache", folder / "drums.wav")


def passages(meter, folder, seconds):
    beats = tuple(np.random.default_rng(1).integers(200, size=round(seconds / BEAT)))
    for name, tempo in ("source.wav", 1), ("other.wav", 1.1):
        soundfile.write(folder / name, play(1, beats, tempo, RATE), RATE, "PCM_16")
    return cost(meter, "passages", "find", "--no-cache", "--csv", "--mark=1:3", "--mark=2:9",
                "--source", folder / "source.wav", folder / "other.wav")


def lines(meter):
    found = meter.benchmarks("^growth")
    for job, name, size in [("Voices of SynthTriggered", "Voices", 50), ("Masses of MeshFM", "Masses", 10000),
                            ("Microphones of DirectivityInterp", "Microphones", 6)]:
        entries = [next(entry for key, entry in found.items() if key.startswith(f"growth{name}/{count}/"))
                   for count in (size, 10 * size)]
        yield line(meter, job, [f"{size:,}", f"{10 * size:,}"],
                   *((1 / entry["items_per_second"], entry["bytes"]) for entry in entries))
    seconds = max(10, meter.seconds(60))
    with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as folder:
        for job, work in ("Onsets of a file", onsets), ("Passage search in two files", passages):
            yield line(meter, job, [f"{seconds:g} s", f"{10 * seconds:g} s"],
                       *(work(meter, Path(folder), length) for length in (seconds, 10 * seconds)))
