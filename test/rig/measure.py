"""Test signals, and measures of what comes out."""

import numpy as np
from scipy.signal import get_window

RATE = 48000


def sine(seconds, hertz, level=1.0, phase=0.0, rate=RATE):
    return (level * np.sin(2 * np.pi * hertz * np.arange(round(seconds * rate)) / rate + phase)).astype(np.float32)


def noise(seconds, seed, level=0.5, rate=RATE):
    return np.random.default_rng(seed).uniform(-level, level, round(seconds * rate)).astype(np.float32)


def impulses(*frames):
    signal = np.zeros(max(frames) + 2, dtype=np.float32)
    signal[list(frames)] = 1
    return signal


def span(signal, start, end, rate=RATE):
    """The part between two times in seconds."""
    return signal[..., round(start * rate):round(end * rate)]


def peak(signal):
    return np.max(np.abs(signal))


def rms(signal):
    return np.sqrt(np.mean(np.square(signal, dtype=np.float64)))


def largest_step(signal):
    return peak(np.diff(signal))


def decibels(ratio):
    return 20 * np.log10(np.maximum(ratio, 1e-30))


def spectrum(signal, rate=RATE, padding=1):
    """Frequencies and amplitudes, through a window whose side lobes lie 150 dB down."""
    window = get_window(("kaiser", 20), len(signal))
    size = len(signal) * padding
    return np.fft.rfftfreq(size, 1 / rate), np.abs(np.fft.rfft(signal * window, size)) * 2 / window.sum()


def strongest_frequency(signal, rate=RATE):
    frequencies, amplitudes = spectrum(signal, rate, padding=8)
    top = np.argmax(amplitudes[1:-1]) + 1
    before, at, after = np.log(amplitudes[top - 1:top + 2])
    return frequencies[top] + frequencies[1] * (before - after) / (2 * (before - 2 * at + after))


def cents(hertz, reference):
    return 1200 * np.log2(hertz / reference)
