"""Numbers that are not finite at every input, while storage is absent, loaded, resized and freed."""

from functools import partial

import numpy as np

from rig import scene
from rig.measure import RATE
from rig.parts import Store
from tools import tables


def plagued(rig, table, stored, bad, host):
    storage = scene.storage_for(rig, table, stored, exists=False)
    for seconds, repeats in [(0.03, 1), (0.08, 2), (0.13, 0), (0.18, 1)]:
        if not repeats:
            storage.free(seconds)
        elif isinstance(storage, Store):
            storage.create(seconds)
        else:
            storage.load(seconds, np.tile(scene.contents(stored), repeats))

    def spoilt(signal):
        return np.where(np.arange(len(signal)) < 0.22 * RATE, np.float32(bad), signal)

    given = {stored["name"]: storage}
    for param in table["params"]:
        if param["name"] in table["inlets"] or (host != "pd" and param["kind"] in scene.MOVING_KINDS):
            signal = scene.signal_for(table, param)
            if param["name"] not in table["inlets"]:
                signal = np.full(rig.frames, param["default"], dtype=np.float32)
            given[param["name"]] = list(map(spoilt, signal)) if isinstance(signal, list) else spoilt(signal)
    given.pop("doneAction", None)
    return scene.stage(rig, table, given)


def test_the_output_stays_finite_and_the_sound_returns(host):
    cases = {(name, bad): partial(plagued, table=table, stored=param, bad=bad, host=host)
             for name, table in tables.processors().items() for param in table["params"]
             if param["kind"] == "storage" and param["required"] for bad in ("nan", "inf", "-inf")}
    assert cases
    for key, result in scene.render_cases(host, cases, lambda rig: rig.server_options.extend(["-b", 4096])).items():
        assert np.isfinite(result.signals).all() and result.sounds(0.3), key
