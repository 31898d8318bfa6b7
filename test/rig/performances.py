"""Small pieces of seeded music, played at known times, for the passage search."""

from functools import cache

import numpy as np
import soundfile

BEAT = 0.3


@cache
def tone(note, rate):
    time = np.arange(round(0.6 * rate)) / rate
    hertz = 440 * 2 ** ((note - 69) / 12)
    partials = sum(level * np.sin(2 * np.pi * n * hertz * time) for n, level in [(1, 1), (2, 0.4), (3, 0.2)])
    return 0.1 * partials * np.exp(-9 * time) * np.minimum(time / 0.004, 1)


def play(seed, beats, tempo=1, rate=16000, lead=0.5, semitones=0):
    """Beat n of `beats` starts at lead + n * BEAT / tempo seconds."""
    notes = np.random.default_rng(seed).integers([45, 58, 70], [57, 70, 82], (200, 3)) + semitones
    sound = np.zeros(round((lead + len(beats) * BEAT / tempo + 1) * rate))
    for place, beat in enumerate(beats):
        chord = sum(tone(note, rate) for note in notes[beat])
        first = round((lead + place * BEAT / tempo) * rate)
        sound[first:first + len(chord)] += chord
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
