"""Measures CPU time. Contestants take turns, and each one's best round counts."""

import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from rig.in_supercollider import write_score
from rig.parts import write_wav
from tools import puredata, supercollider
from tools.paths import BUILD

RATE = 48000


@dataclass
class Row:
    work: str      # what is done, and the unit that the costs are per
    ours: float    # nanoseconds
    peer: str
    theirs: float
    target: float  # how many times faster than the peer we should be; 1/6 for "at most 6 times its cost"


def verdict(meter, is_met):
    return "" if is_met or meter.quick else " (missed)"


class Meter:
    def __init__(self, quick):
        self.quick = quick
        self.rounds = 1 if quick else 5

    def seconds(self, full):
        """How much audio to render."""
        return full / 10 if self.quick else full

    def best(self, runs, cost=lambda run: run.cpu_seconds):
        rounds = [[cost(run()) for run in runs] for _ in range(self.rounds)]
        return [min(column) for column in zip(*rounds)]

    def _beyond_first(self, runs):
        base, *others = self.best(runs)
        return [max(other - base, 1e-6) * 1e9 for other in others]

    def scsynth(self, seconds, baseline, *graphs, sounds=(), messages=(), copies=1, renamed=()):
        """The nanoseconds that each graph (the body of a SynthDef) takes beyond `baseline`, for one copy.

        `sounds` are arrays for buffers 0, 1, ...; `messages` are sclang arrays, sent before the synths start.
        `renamed` are pairs of UGen names of equal length: the first stands in for a plugin that has no class here.
        """
        with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as name:
            folder = Path(name)
            loads = [f"[\\b_allocRead, {number}, {supercollider.quote(write_wav(folder, sound, RATE))}]"
                     for number, sound in enumerate(sounds)]
            scores = [folder / f"{index}.osc" for index in range(len(graphs) + 1)]
            for score, graph in zip(scores, [baseline, *graphs]):
                start = [*loads, *messages, f"[\\d_recv, SynthDef(\\bench, {{ {graph} }}).asBytes]",
                         *["[\\s_new, \\bench, -1, 1, 0]"] * copies]
                write_score([*(f"[0, {message}]" for message in start), f"[{seconds}, [\\c_set, 0, 0]]"], score)
                for old, new in renamed:
                    score.write_bytes(score.read_bytes().replace(old.encode(), new.encode()))
            runs = [lambda score=score: supercollider.render_score("scsynth", score, folder / "out.wav", 1, RATE,
                                                                   ["-m", 262144, "-w", 512]) for score in scores]
            return [cost / copies for cost in self._beyond_first(runs)]

    def pd(self, baseline, *patches, options=()):
        """The nanoseconds that each patch (a Canvas that quits by itself) takes beyond `baseline`."""
        with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as name:
            paths = [Path(name) / f"{index}.pd" for index in range(len(patches) + 1)]
            for path, patch in zip(paths, [baseline, *patches]):
                path.write_text(str(patch))
            return self._beyond_first([lambda path=path: puredata.run_patch(path, RATE, options) for path in paths])

    def benchmarks(self, pattern):
        """By name, the best round of the Google benchmarks that match. They call SetItemsProcessed."""
        command = [BUILD / "test" / "bench" / "core_bench", f"--benchmark_filter={pattern}", "--benchmark_format=json",
                   f"--benchmark_repetitions={self.rounds}", "--benchmark_enable_random_interleaving=true",
                   f"--benchmark_min_time={self.seconds(0.2)}"]
        entries = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["benchmarks"]
        for entry in entries:
            if "error_message" in entry:
                raise RuntimeError(f"{entry['name']}: {entry['error_message']}")
        rounds = [entry for entry in entries if entry["run_type"] == "iteration"]
        return {entry["name"]: entry for entry in sorted(rounds, key=lambda entry: entry["items_per_second"])}

    def core(self, pattern):
        """By name, their nanoseconds per item."""
        return {name: 1e9 / entry["items_per_second"] for name, entry in self.benchmarks(pattern).items()}
