import tempfile
from pathlib import Path

import numpy as np
import soundfile

from bench.meter import Row
from rig.drums import RATE, drums
from tools.paths import PROGRAM
from tools.process import run


def write_drums(path, seconds):
    soundfile.write(path, np.resize(drums(), round(seconds * RATE)), RATE, "PCM_16")


def rows(meter):
    seconds = meter.seconds(600)
    with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as name:
        path = Path(name) / "drums.wav"
        write_drums(path, seconds)
        commands = [PROGRAM, "onsets", "--no-cache", path], ["aubioonset", path]
        rounds = [[run(command).cpu_seconds for command in commands] for _ in range(meter.rounds)]
    ours, theirs = np.min(rounds, axis=0) * 1e9 / (seconds * RATE)
    yield Row("Onsets of a long file, per sample", ours, "aubioonset", theirs, 2)
