"""The parts of a test's graph."""

from dataclasses import dataclass, field

import numpy as np
import soundfile

from tools import tables


@dataclass(eq=False)
class Steps:
    """A control value: `first`, then `changes` by time in seconds."""

    first: float
    changes: dict


@dataclass(eq=False)
class Code:
    """An argument as an sclang expression."""

    text: str


@dataclass(eq=False)
class Overwrite:
    """A change of storage in place. An array takes the length of `samples`; a Buffer has them from `start` on."""

    samples: np.ndarray
    start: int = 0


@dataclass(eq=False)
class Buffer:
    """A Buffer, or one array per channel. With `samples` None it does not exist at first.
    `changes` pairs a time with None, samples, an Overwrite, or a Store whose kind takes its place."""

    number: int
    samples: object
    rate: int
    channels: int
    changes: list = field(default_factory=list)
    is_local: bool = False  # a LocalBuf

    def free(self, seconds):
        self.changes.append((seconds, None))

    def load(self, seconds, samples):
        self.changes.append((seconds, np.asarray(samples)))


@dataclass(eq=False)
class Store:
    number: int
    table: dict
    sizes: dict
    exists: bool
    changes: list = field(default_factory=list)

    def free(self, seconds):
        self.changes.append((seconds, False))

    def create(self, seconds):
        self.changes.append((seconds, True))


@dataclass(eq=False)
class Port:
    unit: "Unit"
    index: int


@dataclass(eq=False)
class Unit:
    number: int
    table: dict
    arguments: dict
    method: str
    messages: list = field(default_factory=list)
    reblock: str = ""      # in Pd, the arguments of a [block~] of its own
    is_bare: bool = False  # its ports are the UGen's own outputs, whatever the sclang method returns

    def __getitem__(self, index):
        return Port(self, index)

    def __iter__(self):
        return (Port(self, index) for index in range(len(self.table["outputs"])))

    def send(self, seconds, message):
        """Pd only: a message to the left inlet."""
        self.messages.append((seconds, message))


def store_tables():
    """A pattern has no sizes, so the core has no table of it. It starts as the saxophone."""
    pattern = {"name": "DirectivityPattern", "pdName": "directivity_pattern", "params": [],
               "command": "'DirectivityPatternBuild', -1, 'saxophone'"}
    return {**tables.stores(), pattern["name"]: pattern}


def write_wav(folder, samples, rate):
    path = folder / f"sound{len(list(folder.glob('sound*')))}.wav"
    soundfile.write(path, np.asarray(samples, dtype=np.float32), rate, subtype="FLOAT")
    return path


def held(signal, frames):
    """`signal`, with its last sample held up to `frames`."""
    return np.pad(np.asarray(signal, dtype=np.float32)[:frames], (0, max(0, frames - len(signal))), "edge")
