"""Small pieces of seeded music, played at known times, for the passage search."""

from functools import cache

import numpy as np
import soundfile

BEAT = 0.3


@cache
def play(seed, beats, tempo=1, rate=16000, lead=0.5, semitones=0):
    """Beat n of `beats` starts at lead + n * BEAT / tempo seconds."""
    notes = np.random.default_rng(seed).integers([45, 58, 70], [57, 70, 82], (200, 3)) + semitones
    time = np.arange(round(0.6 * rate)) / rate
    sound = np.zeros(round((lead + len(beats) * BEAT / tempo + 1) * rate))
    for place, beat in enumerate(beats):
        hertz = np.outer(440 * 2 ** ((notes[beat] - 69) / 12), [1, 2, 3]).ravel()
        chord = np.tile([1, 0.4, 0.2], 3) @ np.sin(2 * np.pi * np.outer(hertz, time)) * np.exp(-9 * time)
        first = round((lead + place * BEAT / tempo) * rate)
        sound[first:first + len(time)] += 0.1 * chord * np.minimum(time / 0.004, 1)
    return sound


def write_library(folder):
    """source.wav has beats 10 to 25 from 3.5 to 8 s, which is the mark in marks.txt. Returns where others have them."""
    (folder / "library" / "more").mkdir(parents=True)
    soundfile.write(folder / "source.wav", np.append(play(1, range(40)), np.zeros(5 * 16000)), 16000, "FLOAT")
    (folder / "marks.txt").write_text("3.500000\t8.000000\ttheme\n")
    slow = play(1, range(40), 0.75, 22050, lead=1)
    soundfile.write(folder / "library" / "slow.flac", np.column_stack([slow, slow / 2]), 22050)
    soundfile.write(folder / "library" / "more" / "twice.wav", play(1, (*range(40),) * 2, 1.2), 16000)
    soundfile.write(folder / "library" / "other.wav", play(2, range(40)), 16000)
    (folder / "library" / "notes.txt").write_text("not a sound")
    return [("twice.wav", 3, 6.75), ("twice.wav", 13, 16.75), ("slow.flac", 5, 11)]
