import itertools

import numpy as np
import pytest
from scipy.signal import cheby2, convolve2d, sosfilt

from rig import Rig, Steps, language
from rig.measure import RATE, decibels, impulses, peak, rms, span, spectrum

PARTIALS = np.arange(5)


def surfaces(size, column, row):
    """The mesh after a stone of force 1, step by step, from the step before it. See MeshFM's help."""
    distance = np.hypot(*np.meshgrid(np.arange(size) - column, np.arange(size) - row))
    stone = np.maximum(0, 1 - distance / 6) / (1 + distance)
    before, now = 0.85 * stone, 1.15 * stone
    while True:
        yield before
        links = convolve2d(now, [[0, 1, 0], [1, -4, 1], [0, 1, 0]], "same")
        before, now = now, 2 * now - before + links / 8 - now / 64


def one_stone(rig, start, x=0.5, y=0.5, force=1, freq=220, ratio=1, decay=3, speed=1, size=32):
    """The sound, from the law of the springs and SciPy's filter."""
    column, row = (min(size - 1, int(place * size)) for place in (x, y))
    columns = column + (PARTIALS if column + 4 < size else -PARTIALS)
    age = np.arange(rig.frames - start)[:, None] / rig.rate
    phase, step = np.modf(age * speed * 120)
    step = step[:, 0].astype(int)
    z = np.array([surface[row, columns] for surface in itertools.islice(surfaces(size, column, row), step[-1] + 3)])
    spline = (z[step] * (1 - phase) ** 2 + z[step + 1] * (1 + 2 * phase * (1 - phase)) + z[step + 2] * phase ** 2) / 2
    heights = np.pad(0.2 * force * spline * 0.001 ** (age / decay), [(start, 0), (0, 0)])
    smoothed = sosfilt(cheby2(5, 80, 950, fs=rig.rate, output="sos"), heights, axis=0)
    time = np.arange(rig.frames)[:, None] / rig.rate
    return np.sum(smoothed * np.sin(2 * np.pi * freq * (1 + PARTIALS * ratio) * time), axis=1)


def stray_level(sound, partials):
    """The strongest component more than 1 kHz from every partial, in dB below the strongest of all."""
    frequencies, amplitudes = spectrum(sound)
    is_far = np.abs(frequencies[:, None] - partials).min(axis=1) > 1000
    return decibels(amplitudes[is_far].max() / amplitudes.max())


@pytest.mark.parametrize("rate", [44100, 96000])
def test_the_sound_is_five_heights_of_a_spring_mesh(host, rate):
    rig = Rig(0.5, rate)
    cases = [{}, {"x": 0.2, "y": 0.9, "force": -2, "freq": 500, "ratio": 0.37, "decay": 0.8, "speed": 2.5},
             {"x": 0.86}, {"x": 0.89}, {"x": 1, "y": 0, "size": 8}, {"x": 0, "size": 45, "speed": 8}, {"speed": 0}]
    take = rig.render(host, *(rig.unit("MeshFM", trig=impulses(1001), **case)[0] for case in cases))
    for sound, case in zip(take.signals, cases):
        assert peak(sound[:1001]) == 0
        assert peak(sound - one_stone(rig, 1001, **case)) < 1e-4, case
    assert 0.1 < peak(take[0]) < 1
    assert not take.messages


def test_a_trigger_in_the_first_sample_counts_once(host):
    rig = Rig(0.2)
    take = rig.render(host, rig.unit("MeshFM", trig=np.ones(1))[0])
    assert peak(take[0] - one_stone(rig, 0)) < 1e-4


def test_pd_drops_stones_by_message_at_their_logical_time():
    rig = Rig(0.2)
    dropped, banged = rig.unit("MeshFM"), rig.unit("MeshFM", x=0.1)
    dropped.send(1001 / RATE, "drop 0.2 0.7 1.5")
    banged.send(777 / RATE, "bang")
    banged.send(777 / RATE, "bang")
    take = rig.render("pd", dropped[0], banged[0])
    assert peak(take[0] - one_stone(rig, 1001, 0.2, 0.7, 1.5)) < 1e-4
    assert peak(take[1] - one_stone(rig, 777, x=0.1, force=2)) < 1e-4


def test_nothing_lies_1_khz_from_a_partial(host):
    rig = Rig(1)
    random = np.random.default_rng(2)
    rain = {"trig": impulses(*random.integers(4000, 44000, 12)), "x": random.random(rig.frames),
            "y": random.random(rig.frames)}
    cases = [{"speed": 1}, {"speed": 32}, {"speed": 7.3, "size": 8, "decay": 0.05}, {"force": 100}]
    take = rig.render(host, *(rig.unit("MeshFM", freq=3000, **rain, **case)[0] for case in cases))
    for sound, case in zip(take.signals, cases):
        assert stray_level(sound, 3000 * (1 + PARTIALS)) < -70, case


def test_partials_above_nyquist_fade_out(host):
    rig = Rig(1)
    rising = np.linspace(18000, 30000, rig.frames)
    take = rig.render(host, rig.unit("MeshFM", trig=impulses(20000), freq=9000)[0],
                      rig.unit("MeshFM", trig=impulses(0), freq=rising, speed=0, decay=1e6)[0])
    assert stray_level(take[0], np.array([9000, 18000])) < -70
    levels = np.array([rms(part) for part in take[1].reshape(100, -1)])
    assert levels[5:30] == pytest.approx(0.2 / np.sqrt(2), rel=0.02)
    assert peak(np.diff(levels[5:])) < 0.15 * levels[5]
    assert peak(take[1][rising > RATE / 2]) < 1e-5


def test_it_is_stable_at_every_corner_and_comes_to_rest(host):
    rig = Rig(1)
    downpour = impulses(*range(0, 24000, 50))
    corners = itertools.product([0.01, 1e9], [0, 1e9], [0, 64], [-1e9, 1])
    take = rig.render(host, *(rig.unit("MeshFM", trig=downpour, decay=Steps(decay, {0.6: 0.05}), speed=speed, size=size,
                                       force=force)[0] for decay, speed, size, force in corners))
    for sound in take.signals:
        assert 0.1 < peak(sound) <= 2
        assert peak(span(sound, 0.95, 1)) == 0


def test_what_is_not_finite_is_passed_over(host):
    rig = Rig(0.2)

    def spoilt(value):
        signal = np.full(rig.frames, value, dtype=np.float32)
        signal[1000:2500] = np.repeat([np.nan, np.inf, -np.inf], 500)
        return signal

    take = rig.render(host, rig.unit("MeshFM", trig=impulses(0, 1200, 1700, 2200), x=spoilt(0.5), y=spoilt(0.5),
                                     force=spoilt(1), freq=spoilt(220), ratio=spoilt(1))[0])
    assert peak(take[0] - one_stone(rig, 0)) < 1e-4


def test_a_missing_basin_is_told_once(host):
    rig = Rig(0.1)
    take = rig.render(host, rig.unit("MeshFM", trig=impulses(0), basin=rig.buffer(None))[0])
    assert peak(take[0]) == 0
    assert len(take.messages) == 1 and "is missing or empty" in take.messages[0]


def test_a_mesh_too_large_for_the_pool_is_told_once_and_the_others_play():
    """When it renders a score, supernova does not limit its pool."""
    rig = Rig(0.1)
    take = rig.render("scsynth", *(rig.unit("MeshFM", trig=impulses(0), size=size)[0] for size in (512, 512, 512, 32)))
    assert peak(take[2]) == 0
    assert peak(take[3] - one_stone(rig, 0)) < 1e-4
    assert len(take.messages) == 1 and "out of real-time memory" in take.messages[0]


def test_arguments_expand_to_several_meshes():
    answer = language().evaluate(
        "SynthDef(\\x, { [MeshFM.ar(1), MeshFM.ar(1, [0.1, 0.9], size: [8, 16, 24])].collect(_.shape).postln })")
    assert "".join(answer.split()) == "[nil,[3]]"
