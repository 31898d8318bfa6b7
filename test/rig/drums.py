"""A drum pattern whose times are known: kick, hi-hat, snare, hi-hat, in eighth notes."""

import numpy as np

RATE = 48000
BPM = 120
FIRST_BEAT = 0.2
TIMES = FIRST_BEAT + np.arange(32) * 30 / BPM


def drums(bpm=BPM, beats=16, looseness=0.0):
    random = np.random.default_rng(7)
    age = np.arange(RATE // 2) / RATE
    sound = np.zeros(round((FIRST_BEAT + beats * 60 / bpm + 0.6) * RATE))
    for step in range(2 * beats):
        noise = random.uniform(-1, 1, len(age))
        kick = 0.7 * np.sin(2 * np.pi * 70 * age) * np.exp(-age / 0.04) + 0.1 * noise * np.exp(-age / 0.005)
        snare = 0.6 * noise * np.exp(-age / 0.03)
        hat = 0.06 * np.diff(noise, prepend=0) * np.exp(-age / 0.015)
        start = round((FIRST_BEAT + step * 30 / bpm + random.normal() * looseness) * RATE)
        sound[start:start + len(age)] += (kick, hat, snare, hat)[step % 4]
    return sound
