import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rig import in_pd, in_supercollider
from rig.parts import Buffer, Steps, Store, Unit, store_tables
from tools import tables

HOSTS = ("scsynth", "supernova", "pd")

__all__ = ["HOSTS", "Rig", "Steps", "Take"]


@dataclass
class Take:
    signals: np.ndarray  # one row per port
    messages: list       # the lines that our objects printed
    log: str

    def __getitem__(self, index):
        return self.signals[index]


class Rig:
    """Units run in the order in which they were added."""

    def __init__(self, seconds, rate=48000, block=64):
        self.frames = round(seconds * rate)
        self.rate = rate
        self.block = block
        self.storages = []
        self.units = []
        self.env = {}
        self.idle_frames = 0       # Pd only: how long it has been running before
        self.server_options = []
        self.server_commands = []  # sclang Arrays, sent before the units start
        self.timed_commands = []   # pairs of seconds and such an Array
        self.oversampling = 1      # in Pd, how many times faster the units run than Pd itself
        self.first_rate = None     # Pd runs at this rate for 0.2 seconds, and then changes to `rate`
        self.shares_memory = False  # in Pd, outlets take over the memory of inlets
        self.pauses = []           # in Pd: start, end, and the receiver that stops signals and recording meanwhile

    def buffer(self, samples, rate=None, channels=1):
        """`samples` has a column per channel, or is None for a buffer that is missing."""
        if samples is not None:
            samples = np.asarray(samples)
            channels = 1 if samples.ndim == 1 else samples.shape[1]
        self.storages.append(Buffer(len(self.storages), samples, rate or self.rate, channels))
        return self.storages[-1]

    def store(self, name="WavesetData", exists=True, **sizes):
        self.storages.append(Store(len(self.storages), store_tables()[name], sizes, exists))
        return self.storages[-1]

    def unit(self, name, method="ar", **arguments):
        """Arguments have their sclang names, with `in_` for `in`. `method` is the sclang class's."""
        arguments = {key.rstrip("_"): value for key, value in arguments.items()}
        self.units.append(Unit(len(self.units), tables.processors()[name], arguments, method))
        return self.units[-1]

    def render(self, host, *ports):
        with tempfile.TemporaryDirectory(prefix="wellenwerk-test-") as folder:
            if host == "pd":
                signals, log, messages = in_pd.render(self, ports, Path(folder))
            else:
                signals, log, messages = in_supercollider.render(self, ports, Path(folder), host)
        assert signals.shape[1] >= self.frames, log
        return Take(signals[:, :self.frames].astype(np.float64), messages, log)
