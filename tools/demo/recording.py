"""Turns any sound file into the phrase that the piece is made of, and finds what the piece needs in it."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy import signal

from tools import tables

Samples = NDArray[np.float64]

RATE = 48000
PHRASE_SECONDS = 4
SHORTEST_SECONDS = 0.02


class BadRecording(ValueError):
    """Its text goes on from the file's name."""


def loudest_part(file: soundfile.SoundFile) -> Samples:
    """A column per channel. A long file is never in memory as a whole."""
    hop, hops = max(1, file.samplerate // 4), 4 * PHRASE_SECONDS
    energies = []
    while len(block := file.read(hop, always_2d=True)):
        energies.append(finite(block).var(axis=0).sum())
    first = int(np.argmax(np.convolve(energies, np.ones(hops), "valid"))) if len(energies) > hops else 0
    if energies:
        file.seek(first * hop)
    return finite(file.read(PHRASE_SECONDS * file.samplerate, always_2d=True))


def finite(samples: Samples) -> Samples:
    return np.asarray(np.nan_to_num(samples, nan=0, posinf=0, neginf=0))


def mono(channels: Samples) -> Samples:
    """Their mean, or the loudest one if they cancel."""
    mean, loudest = channels.mean(axis=1), channels[:, np.argmax(channels.std(axis=0))]
    return np.asarray(mean if mean.std() > 0.3 * loudest.std() else loudest)


def faded(samples: Samples) -> Samples:
    edge = np.minimum(np.arange(len(samples)), np.arange(len(samples))[::-1])
    return np.asarray(samples * np.minimum(1, edge / (0.005 * RATE)))


def read_phrase(path: Path) -> Samples:
    """The loudest four seconds, in mono at 48 kHz, without DC and with a peak of 1. A short sound repeats."""
    try:
        with path.open("rb") as stream, soundfile.SoundFile(stream) as file:
            channels, rate = loudest_part(file), file.samplerate
    except OSError as error:
        raise BadRecording(f"cannot be opened: {error.strerror}") from error
    except RuntimeError as error:
        raise BadRecording("is not a sound file that can be read (WAV, AIFF, FLAC, Ogg and MP3 can)") from error
    if len(channels) < SHORTEST_SECONDS * rate:
        raise BadRecording(f"is too short: the demo needs at least {SHORTEST_SECONDS * 1000:g} ms of sound")
    sound, ratio = mono(channels), Fraction(RATE, rate).limit_denominator(1000)
    if sound.std() < 1e-6:
        raise BadRecording("is silent")
    sound = signal.resample_poly(sound - sound.mean(), ratio.numerator, ratio.denominator)
    sound = signal.sosfilt(signal.butter(2, 30, "highpass", fs=RATE, output="sos"), sound)
    phrase = faded(np.resize(faded(sound), PHRASE_SECONDS * RATE))
    return np.asarray(phrase / np.max(np.abs(phrase)))


def microphones(phrase: Samples) -> Samples:
    """The looped phrase as twelve microphones around a saxophone hear it, each up to 1.1 ms late."""
    spectrum = np.fft.rfft(phrase)
    delay = np.exp(-2j * np.pi * np.fft.rfftfreq(len(phrase), 1.0))
    tracks = []
    for number, filters in enumerate(tables.description()["saxophone"]):
        response = delay ** (5 * (5 * (number - 2) % 12))
        for peak in filters:
            turn, gain = 2 * np.pi * peak["centre"] / RATE, 10 ** (peak["gain"] / 40)
            alpha = np.sin(turn) * np.sinh(np.log(2) / 2 * peak["width"] / 12 * turn / np.sin(turn))
            shared, band = 1 - 2 * np.cos(turn) * delay + delay ** 2, alpha * (1 - delay ** 2)
            response *= (shared + band * gain) / (shared + band / gain)
        tracks.append(np.fft.irfft(spectrum * response, len(phrase)))
    return np.stack(tracks, axis=1)


def loudness(phrase: Samples, parts: int) -> Samples:
    """The level of each of some equal parts, where the loudest has 1."""
    levels = np.array([part.std() for part in np.array_split(phrase, parts)])
    return np.asarray(levels / levels.max())


def keynote(phrase: Samples) -> float:
    """The strongest frequency, moved by octaves to between 110 and 220 Hz."""
    frequencies, power = signal.welch(phrase, RATE, nperseg=16384)
    strongest = frequencies[np.argmax(power * (frequencies > 50))]
    return float(110 * 2 ** (np.log2(strongest / 110) % 1))


def strong_wavesets(phrase: Samples, parts: int) -> list[int]:
    """For each of some equal parts of the louder half of the wavesets, the index of the loudest."""
    starts: list[int] = []
    for crossing in np.flatnonzero((phrase[1:] > 0) & (phrase[:-1] <= 0)) + 1:
        if not starts or crossing - starts[-1] >= 0.0005 * RATE:
            starts.append(int(crossing))
    levels = np.array([phrase[start:end].std() for start, end in zip(starts, starts[1:])] or [0])
    loud = np.flatnonzero(levels >= np.median(levels))
    groups = np.array_split(np.repeat(loud, -(-parts // len(loud))), parts)
    return [int(group[np.argmax(levels[group])]) for group in groups]
