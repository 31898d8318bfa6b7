"""A picture of a sound: its waveform above its spectrogram."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy import signal

from tools.demo.piece import Part
from tools.demo.recording import RATE, Samples

COLUMNS = 1200
RANGE_DB = 80
TICKS = (50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000)


def draw(path: Path, title: str, stereo: Samples, marks: Sequence[Part] = ()) -> None:
    seconds, hop = len(stereo) / RATE, len(stereo) // COLUMNS
    figure = Figure(figsize=(13, 6))
    wave, colours = figure.subplots(2, sharex=True, gridspec_kw={
        "height_ratios": [1, 2], "left": 0.06, "right": 0.99, "top": 0.93, "bottom": 0.08, "hspace": 0.06})
    for samples, side, colour in zip(stereo.T, ("left", "right"), ("#1d3b53", "#e08a3c")):
        columns = samples[:hop * COLUMNS].reshape(COLUMNS, hop)
        wave.fill_between(np.linspace(0, seconds, COLUMNS), columns.min(axis=1), columns.max(axis=1),
                          color=colour, alpha=0.65, linewidth=0, label=side)
    for part in marks:
        wave.axvline(part.start, color="grey", linewidth=0.7)
        wave.text(part.start + 0.1, 0.84, part.instrument, fontsize=9)
    wave.set(title=title, ylim=(-1, 1), ylabel="amplitude")
    wave.legend(loc="lower right", ncol=2, frameon=False)

    frequencies, _, power = signal.spectrogram(stereo.mean(axis=1), RATE, "hann", 4096, 4096 - min(hop, 4096))
    rows = np.searchsorted(frequencies, np.geomspace(40, 20000, 400))
    levels = 10 * np.log10(power[rows] + 1e-20)
    colours.imshow(levels, origin="lower", aspect="auto", cmap="magma", vmin=levels.max() - RANGE_DB,
                   extent=(0, seconds, np.log(40), np.log(20000)))
    colours.set_yticks(np.log(TICKS), [str(tick) for tick in TICKS])
    colours.set(xlabel="seconds", ylabel="Hz")
    figure.savefig(path, dpi=100)
