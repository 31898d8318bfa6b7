"""Makes noise for `wellenwerk directivity`, runs it, and reads what it writes."""

import subprocess

import numpy as np

from tools.paths import PROGRAM

CENTRES = 1000 * 10 ** ((np.arange(31) - 17) / 10)
RATE = 48000
HERTZ = np.fft.rfftfreq(2 * RATE, 1 / RATE)
SENSITIVITIES = np.array([0, 3, -4, 6, -1, 2.0])
GAINS = 10 ** ((SENSITIVITIES.mean() - SENSITIVITIES) / 20)


def pink(levels, seed=0):
    """A channel for each row of `levels`, which are decibels for all frequencies or for each."""
    phases = np.exp(2j * np.pi * np.random.default_rng(seed).random(len(HERTZ)))
    shapes = 10 ** (np.reshape(levels, (len(levels), -1)) / 20)
    return np.fft.irfft(shapes * phases / np.sqrt(np.maximum(HERTZ, 10))).T * 1000


def directivity(*words, status=0, env=None):
    """Its output, or its message if it is to fail."""
    done = subprocess.run([PROGRAM, "directivity", *map(str, words)], capture_output=True, text=True, env=env)
    assert done.returncode == status, done.stderr
    return done.stderr if status else done.stdout


def read_pattern(path):
    """The radius, the directions and their gains."""
    rows = np.loadtxt(path, delimiter=",", skiprows=3)
    return float(path.read_text().splitlines()[1].split(",")[1]), rows[:, :2], rows[:, 2:]


def errors_in(report):
    return np.genfromtxt(report.splitlines()[2:])
