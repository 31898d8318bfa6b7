"""Makes any processor sound, from nothing but its table, and renders many of them at once."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rig import in_pd
from rig.graph import Rig
from rig.measure import RATE, impulses, noise, peak, sine, span
from rig.parts import Steps
from tools import tables

SECONDS = 0.5
STORES = {"wavesets": "WavesetData", "basin": "WaterMesh", "pattern": "DirectivityPattern"}
# Valid contents for storage of the kind `table`, by the parameter's name.
TABLES = {"mask": np.ones(16), "stiffnessMap": np.ones(16), "dampingMap": np.zeros(16), "heights": np.zeros(1024),
          "forces": np.linspace(0, 0.5, 16),
          "gains": np.linspace(0.5, 1.5, 12),
          "layout": np.ravel([(30 * microphone, 0, 1.5) for microphone in range(12)])}
# What a listener needs of its store's writer, besides sound and triggers.
WRITERS = {"MeshRain": {"rain": 100, "rainForce": 1, "rainSeed": 1}}
MOVING_KINDS = ("signal", "smoothed", "latched", "angle")
CASES_PER_RENDER = 48


@lru_cache(maxsize=None)
def triggers(rate=RATE):
    return impulses(*range(rate // 32 + 1, round(SECONDS * rate), rate // 20))


@lru_cache(maxsize=None)
def sound(channel, rate=RATE):
    """Two tones and some noise. Neighbouring channels are a quarter of a turn apart."""
    turn = channel * np.pi / 2
    return (sine(SECONDS, 310, 0.4, 1 + turn, rate) + sine(SECONDS, 1130, 0.2, turn, rate)
            + noise(SECONDS, channel, 0.05, rate))


@lru_cache(maxsize=None)
def sway(centre, low, high, place, rate):
    swing = 0.4 * (min(max(abs(centre), 1), high - low))
    return np.clip(centre + sine(SECONDS, 7 + 2 * place, swing, rate=rate), low, high).astype(np.float32)


def signal_for(table, param, rate=RATE):
    """What plays an input that is no storage: a signal, or a list of them."""
    if param["kind"] == "audio":
        place = [other for other in table["params"] if other["kind"] == "audio"].index(param)
        return [sound(i, rate) for i in range(int(param["default"]))] if param["list"] else sound(place, rate)
    if param["kind"] == "trigger":
        return triggers(rate)
    return sway(param["default"], param["min"], param["max"], table["params"].index(param), rate)


def steady(table, param):
    """A signal for any parameter, which moves only if Pd has an inlet for it."""
    if param["name"] in table["inlets"] or param["kind"] == "trigger":
        return signal_for(table, param)
    return np.full(round(SECONDS * RATE), param["default"], dtype=np.float32)


def feeder(holds):
    """The processor that fills stores of this kind, and its parameter for the store. A pattern has none."""
    return next(((table, param) for table in tables.processors().values() for param in table["params"]
                 if param["holds"] == holds and param["written"] and param["required"]), (None, None))


def contents(param, rate=RATE):
    return sound(0, rate) if param["holds"] == "sound" else TABLES.get(param["name"])


def can_fill(param):
    return param["holds"] in STORES or contents(param) is not None


def storage_for(rig, table, param, exists=True):
    """Storage with something to hear in it. A store gets its writer, which runs before later units."""
    if param["holds"] not in STORES:
        return rig.buffer(contents(param, rig.rate) if exists else None)
    store = rig.store(STORES[param["holds"]], exists)
    writer, written = feeder(param["holds"])
    if writer and writer["name"] != table["name"]:
        stage(rig, writer, {written["name"]: store, **WRITERS.get(table["name"], {})})
    return store


def stage(rig, table, given={}, moving=True):
    """Adds the processor, with sound, triggers and storage. `given` overrides arguments; None leaves one out."""
    arguments = {}
    for param in table["params"]:
        name, has_inlet = param["name"], param["name"] in table["inlets"]
        if name in given:
            arguments[name] = given[name]
        elif param["kind"] == "storage":
            arguments[name] = storage_for(rig, table, param) if param["required"] else None
        elif param["kind"] == "trigger" and not has_inlet:
            arguments[name] = Steps(0, {step * 0.024: step % 2 for step in range(1, 20)})
        elif param["kind"] in ("audio", "trigger") or (moving and has_inlet and param["kind"] in MOVING_KINDS):
            arguments[name] = signal_for(table, param, rig.rate)
        elif param["required"]:
            arguments[name] = param["default"]
    unit = rig.unit(table["name"], **{name: value for name, value in arguments.items() if value is not None})
    unit.is_bare = True
    return unit


def outputs(table):
    """The table's outputs, one for each port."""
    return [output for output in table["outputs"]
            for _ in range(table["defaultChannels"] if output["perChannel"] else 1)]


@dataclass
class Result:
    unit: object
    signals: np.ndarray
    messages: list  # all that processors of its name printed in its render
    rate: int

    def departure(self, start=0, end=SECONDS, only_sound=True):
        """How far it gets from silence between two times. One that makes no sound counts its values."""
        ports = outputs(self.unit.table)
        only_sound = only_sound and any(port["sound"] for port in ports)
        return np.max([peak(span(signal, start, end, self.rate) - np.float32(port["idle"]))
                       for signal, port in zip(self.signals, ports) if port["sound"] or not only_sound])

    def told(self, host, key):
        """Its messages about the storage that is its argument `key`."""
        storage = self.unit.arguments[key]
        subject = f"'{in_pd.names(storage)}'" if host == "pd" else f"buffer {storage.number} ({key})"
        return [line for line in self.messages if subject in line]

    def sounds(self, start=0, end=SECONDS):
        return self.departure(start, end) > 1e-4


def distance(a, b):
    """The largest difference between two results; relative, for an output that goes beyond 1."""
    return np.max([peak(x - y) / max(1, peak(x)) for x, y in zip(a.signals, b.signals)])


def render_cases(host, cases, prepare=lambda rig: None, rate=RATE, block=64):
    """`cases` maps labels to functions that add a unit to a Rig and return it. Gives a Result by label."""
    results, labels = {}, list(cases)
    for first in range(0, len(labels), CASES_PER_RENDER):
        rig = Rig(SECONDS, rate, block)
        rig.server_options = ["-m", 131072]
        prepare(rig)
        units = {label: cases[label](rig) for label in labels[first:first + CASES_PER_RENDER]}
        take = rig.render(host, *(unit[i] for unit in units.values() for i in range(len(outputs(unit.table)))))
        rows = iter(take.signals)
        for label, unit in units.items():
            name = unit.table["pdName" if host == "pd" else "name"]
            results[label] = Result(unit, np.array([next(rows) for _ in outputs(unit.table)]),
                                    [line for line in take.messages if line.startswith(name + ":")], rate)
    return results
