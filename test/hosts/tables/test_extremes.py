"""Every processor meets huge numbers and noise at each input, and storage that changes under it."""

from functools import partial

import numpy as np
import pytest

from rig import Steps, scene
from rig.measure import RATE, noise
from rig.parts import Overwrite, Store, store_tables
from rig.scene import distance, render_cases, stage
from tools import tables

PROCESSORS = tables.processors()
STORAGES = [(table, param) for table in PROCESSORS.values() for param in table["params"]
            if param["kind"] == "storage" and scene.can_fill(param)]
EXTREMES = {0.02: 1e30, 0.04: -1e30, 0.06: 0, 0.08: -1}
CALM = 0.14  # from here on, an input is as usual


def wild(signal):
    """Each extreme in turn, then noise, then noise of every size up to 1e30."""
    if isinstance(signal, list):
        return [wild(channel) for channel in signal]
    spoilt = np.pad(signal, (0, round(scene.SECONDS * RATE) - len(signal)))
    for seconds, value in EXTREMES.items():
        spoilt[round(seconds * RATE):round(0.1 * RATE)] = value
    spoilt[round(0.1 * RATE):round(CALM * RATE)] = np.append(noise(0.02, 1, 1), garbage(round(0.02 * RATE)))
    return spoilt


def garbage(count):
    random = np.random.default_rng(count)
    return (random.uniform(-1, 1, count) * 10.0 ** random.uniform(-3, 30, count)).astype(np.float32)


def assert_recovery(results, start):
    assert [key for key, result in results.items() if not np.isfinite(result.signals).all()] == []
    assert [key for key, result in results.items() if not result.sounds(start)] == []


@pytest.mark.slow
def test_the_sound_goes_on_after_huge_numbers_and_noise(host):
    """Pd takes signals at its inlets, and the rest as messages, also those that size a processor."""
    def spoil(table, param):
        if host == "pd" and param["name"] not in table["inlets"]:
            return Steps(param["default"], {**EXTREMES, CALM: param["default"]})
        return wild(scene.steady(table, param))

    results = render_cases(host, {
        (name, param["name"]): partial(stage, table=table, given={param["name"]: spoil(table, param)})
        for name, table in PROCESSORS.items() for param in table["params"]
        if param["kind"] != "storage" and param["name"] != "numChannels"
        and (host == "pd" or param["kind"] != "fixed")})
    assert_recovery(results, 0.3)


def upheavals(host, storage):
    """What befalls storage, one after the other."""
    others = [Store(0, table, {}, True) for table in store_tables().values()
              if not isinstance(storage, Store) or table["name"] != storage.table["name"]]
    replacements = [np.ones(1), garbage(30000), *([] if host == "pd" else [garbage(60).reshape(-1, 3)]), *others]
    if not isinstance(storage, Store):
        return [Overwrite(garbage(size)) for size in (len(storage.samples), 1, 5, 30000)] + replacements
    # Nothing in Pd writes into a store. Here the noise comes ever closer to the header's mark, which it spares.
    starts = [] if host == "pd" else [512, 64, 24, 12, 8, 4, 2, 1]
    return [Overwrite(garbage(100000), start) for start in starts] + replacements


def test_the_sound_returns_after_storage_is_resized_replaced_and_overwritten(host):
    def shaken(rig, table, param):
        storage = scene.storage_for(rig, table, param)
        storage.changes += [(0.1 + 0.014 * i, change) for i, change in enumerate(upheavals(host, storage))]
        storage.changes.append((0.3, True if isinstance(storage, Store) else storage.samples))
        return stage(rig, table, {param["name"]: storage})

    results = render_cases(host, {(table["name"], param["name"]): partial(shaken, table=table, param=param)
                                  for table, param in STORAGES})
    assert_recovery(results, 0.35)
    for (name, key), result in results.items():
        assert result.told(host, key) or not isinstance(result.unit.arguments[key], Store), (name, result.messages)


def test_a_local_buffer_serves_as_any_other_and_is_no_store(server):
    def local(rig, table, param, is_local):
        storage = rig.buffer(scene.sound(0)[:300] if param["holds"] != "table" else scene.contents(param))
        storage.is_local = is_local
        return stage(rig, table, {param["name"]: storage})

    results = render_cases(server, {
        (table["name"], param["name"], is_local): partial(local, table=table, param=param, is_local=is_local)
        for table, param in STORAGES for is_local in (False, True)})
    for table, param in STORAGES:
        usual, result = (results[table["name"], param["name"], is_local] for is_local in (False, True))
        assert distance(usual, result) < 1e-5, (table["name"], param["name"])
        assert not (param["holds"] in scene.STORES and result.sounds()), table["name"]
