"""A search of four performances, beside reading all five files with libsndfile and taking their STFT on FFTW."""

import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile

from bench.meter import Row
from rig.performances import BEAT, play
from tools.paths import PROGRAM
from tools.process import run

RATE, TEMPOS = 44100, (1, 0.8, 0.9, 1.1, 1.25)


def reading_seconds(paths):
    began = time.process_time()
    for path in paths:
        for _ in soundfile.blocks(path, 1 << 16, dtype="float32"):
            pass
    return time.process_time() - began


def rows(meter):
    seconds = max(20, meter.seconds(180))
    beats = tuple(np.random.default_rng(1).integers(200, size=round(seconds / BEAT)))
    lengths = [*np.linspace(1, 3, 12), *np.linspace(5, 15, 12)]
    marks = [f"--mark={start}:{start + length}" for start, length in zip(np.linspace(1, seconds - 15, 24), lengths)]
    with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as name:
        paths = [Path(name) / f"{tempo}.wav" for tempo in TEMPOS]
        for path, tempo in zip(paths, TEMPOS):
            soundfile.write(path, play(1, beats, tempo, RATE), RATE, "PCM_16")
        samples = sum(soundfile.info(path).frames for path in paths)
        command = [PROGRAM, "passages", "find", "--no-cache", "--csv", *marks, "--source", *paths]
        rounds = [[run(command).cpu_seconds, reading_seconds(paths)] for _ in range(meter.rounds)]
    ours, reading = np.min(rounds, axis=0) * 1e9 / samples
    yield Row("Passage search for 24 marks, nothing cached, per sample", ours, "reading and an STFT",
              reading + meter.core("^plainStft")["plainStft"], 1 / 3)
