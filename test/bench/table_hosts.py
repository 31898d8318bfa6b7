"""Every processor in Pd beside its UGen, played from its table with the same sound, triggers and storage.

The other inputs that have an inlet in Pd either all move at audio rate, or are all left at their defaults.
"""

import tempfile
from pathlib import Path

import numpy as np

from bench.meter import RATE, Meter, verdict
from rig import Rig, Steps, in_pd, in_supercollider, scene
from tools import puredata, supercollider, tables

HEADER = ("Processor", "Moving: UGen, µs", "Pd", "Ratio", "Still: UGen, µs", "Pd", "Ratio")
WORTH_TIMING = 0.25  # seconds of CPU time
FEWEST, MOST = 4, 60  # copies


def crowd(table, moving, seconds, copies):
    """Copies that share their inputs, and the storage that they only read."""
    rig = Rig(seconds)
    shared = {param["name"]: scene.storage_for(rig, table, param) for param in table["params"]
              if param["kind"] == "storage" and param["required"] and not param["written"]}
    for _ in range(copies):
        scene.stage(rig, table, shared, moving)
    looped = {}

    def loop(value):
        if isinstance(value, list):
            return [loop(channel) for channel in value]
        if not isinstance(value, np.ndarray):
            return value
        once = np.pad(value, (0, round(scene.SECONDS * RATE) - len(value)))
        return looped.setdefault(id(value), np.resize(once, rig.frames))

    for unit in rig.units:
        # Steps would cost each UGen a player of its own, and Pd only a few messages.
        unit.arguments = {name: loop(value) for name, value in unit.arguments.items() if not isinstance(value, Steps)}
    return rig


def runs(rig, folder):
    """A render in scsynth, and one in Pd."""
    folder.mkdir()
    ports = [rig.units[-1][0]]
    score = in_supercollider.write(rig, ports, folder)
    patch = in_pd.write(rig, ports, folder)
    return (lambda: supercollider.render_score("scsynth", score, folder / "sc.wav", 1, RATE, ["-m", 65536, "-w", 1024]),
            lambda: puredata.run_patch(patch, RATE))


def costs(meter, table, moving, seconds, copies):
    """What one more copy takes in each host, in seconds."""
    with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as folder:
        one, many = (runs(crowd(table, moving, seconds, count), Path(folder) / str(count)) for count in (1, copies + 1))
        times = meter.best([*one, *many])
    return [max(more - less, 1e-6) / copies for less, more in zip(times[:2], times[2:])]


def cells(meter, table, moving):
    seconds = meter.seconds(12)
    found = costs(Meter(quick=True), table, moving, seconds, FEWEST)
    if not meter.quick:
        found = costs(meter, table, moving, seconds, int(np.clip(WORTH_TIMING / min(found), FEWEST, MOST)))
    ugen, external = (cost * 1e6 / (seconds * RATE / 64) for cost in found)
    return f"{ugen:.2f}", f"{external:.2f}", f"{external / ugen:.2f}{verdict(meter, external <= 1.2 * ugen)}"


def lines(meter):
    for name, table in tables.processors().items():
        yield name, *cells(meter, table, moving=True), *cells(meter, table, moving=False)
