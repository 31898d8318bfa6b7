"""Every processor meets bad numbers and absent storage."""

from functools import lru_cache, partial

import numpy as np
import pytest

from rig import Rig, scene
from rig.parts import Store
from rig.scene import render_cases, stage
from tools import tables

PROCESSORS = tables.processors()
STORAGES = [(name, param["name"]) for name, table in PROCESSORS.items() for param in table["params"]
            if param["kind"] == "storage"]


def poison(signal):
    """NaN and both infinities: from the first sample, for whole blocks, and in single samples."""
    if isinstance(signal, list):
        return [poison(channel) for channel in signal]
    spoilt = np.pad(signal, (0, 24000 - len(signal)))
    for start, value in [(0, np.nan), (3800, np.inf), (6200, -np.inf), (8600, np.nan)]:
        spoilt[start:start + 300] = spoilt[start + 1000] = value
    return spoilt


@lru_cache(maxsize=None)
def poisoned(host):
    """Pd takes signals at its inlets only; the core's tests spoil the other parameters."""
    return render_cases(host, {
        (name, param["name"]): partial(stage, table=table, given={param["name"]: poison(scene.steady(table, param))})
        for name, table in PROCESSORS.items() for param in table["params"]
        if param["name"] in table["inlets"] or (host != "pd" and param["kind"] not in ("fixed", "storage"))})


def test_the_rig_carries_what_is_not_finite(host):
    spoilt = poison(scene.sound(0))
    assert np.array_equal(np.isfinite(Rig(scene.SECONDS).render(host, spoilt)[0]), np.isfinite(spoilt))


@pytest.mark.parametrize("name", PROCESSORS)
def test_nan_and_infinity_never_come_out_and_the_sound_goes_on(host, name):
    for key, result in poisoned(host).items():
        if key[0] == name:
            assert np.isfinite(result.signals).all(), key
            assert result.sounds(0.3), key


def interrupted(rig, table, param, story):
    """The storage is absent from 0.2 to 0.3 seconds, or longer."""
    storage = scene.storage_for(rig, table, param, exists=story == "freed")
    if story == "freed":
        storage.free(0.2)
    if isinstance(storage, Store):
        storage.create(0.3)
    elif scene.can_fill(param):
        storage.load(0.3, scene.contents(param))
    return stage(rig, table, {param["name"]: storage})


@lru_cache(maxsize=None)
def interruptions(host):
    return render_cases(host, {
        (name, key, story): partial(interrupted, table=PROCESSORS[name], param=param, story=story)
        for name, key in STORAGES for param in [tables.params(PROCESSORS[name])[key]]
        for story in ("late", "freed") if story == "late" or scene.can_fill(param)})


@pytest.mark.parametrize("name, key", STORAGES)
def test_absent_storage_gives_one_message_and_silence_until_it_is_back(host, name, key):
    can_fill = scene.can_fill(tables.params(PROCESSORS[name])[key])
    for story in ("late", "freed") if can_fill else ("late",):
        result = interruptions(host)[name, key, story]
        told = result.told(host, key)
        assert len(told) == 1 and "missing or empty" in told[0], (story, result.messages)
        assert result.departure(0.21 if story == "freed" else 0, 0.29, only_sound=False) == 0, story
        assert story == "late" or result.sounds(0, 0.19)
        assert not can_fill or result.sounds(0.31), story


@pytest.mark.parametrize("number", [-1, 1e6])
def test_storage_that_was_never_named_or_cannot_exist(host, number):
    """In SuperCollider, a number that is no buffer's. In Pd, no name."""
    cases = {name: partial(stage, table=PROCESSORS[name], given={key: None if host == "pd" else number})
             for name, key in STORAGES if tables.params(PROCESSORS[name])[key]["required"]}
    for name, result in render_cases(host, cases).items():
        assert len(result.messages) == 1, name
        assert result.departure(only_sound=False) == 0, name


def test_a_store_with_nothing_in_it_yet_is_silent(host):
    def unfed(rig, table, param):
        return stage(rig, table, {param["name"]: rig.store(scene.STORES[param["holds"]])})

    cases = {name: partial(unfed, table=table, param=param) for name, table in PROCESSORS.items()
             for param in table["params"] if param["holds"] == "wavesets" and not param["written"]}
    for name, result in render_cases(host, cases).items():
        assert len(result.messages) <= 1, name
        assert not result.sounds(), name
