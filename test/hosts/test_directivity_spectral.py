import numpy as np
import pytest
from scipy.signal import hilbert, welch

from rig import Rig, Steps, language
from rig.measure import RATE, decibels, largest_step, noise, peak, sine, span
from test_directivity import HUM, RING, SMOOTH, SQUARE, noises, only, weights

PAIR = np.ravel([(-30, 0, 1), (30, 0, 1)])
LATENCY = 1280


def test_halfway_it_is_flat_where_the_plain_mix_has_notches(host):
    rig = Rig(2)
    source = noise(2, 1)
    given = {"in_": [source, np.r_[np.zeros(48), source[:-48]]], "layout": rig.buffer(PAIR)}
    take = rig.render(host, rig.unit("DirectivitySpectral", **given)[0], rig.unit("DirectivityInterp", **given)[0])

    def response(out, late):
        hertz, power = welch(out[late:], RATE, nperseg=2048)
        ratio = power / welch(source[:rig.frames - late], RATE, nperseg=2048)[1]
        return 10 * np.log10(ratio[(hertz >= 200) & (hertz <= 16000)])

    assert peak(response(take[0], LATENCY)) < 0.5
    assert response(take[1], 0).min() < -20


@pytest.mark.parametrize("rate, block", [(8000, 64), (44100, 1), (48000, 256), (96000, 64), (192000, 64)])
def test_at_a_microphone_it_is_that_microphone_after_the_told_latency(host, rate, block):
    rig = Rig(0.15, rate, block)
    sounds = [noise(0.15, seed, rate=rate) for seed in range(4)]
    unit = rig.unit("DirectivitySpectral", in_=sounds, azimuth=90, distance=4, layout=rig.buffer(SQUARE.ravel()))
    take = rig.render(host, unit[0], *[unit[1]] * (host == "pd"))
    late = int(language().evaluate(f"DirectivitySpectral.latencyFrames({rate}).postln"))
    assert peak(take[0] - np.r_[np.zeros(late), sounds[1][:-late]] / 2) < 1e-5
    if host == "pd":
        assert take[1] == pytest.approx(late / rate)


def test_a_held_note_neither_clicks_nor_dips_when_the_lead_changes(host):
    rig = Rig(1)
    layout = rig.buffer(PAIR)
    moves = [np.linspace(-30, 30, rig.frames), Steps(-30, {0.3: 30, 0.33: -30, 0.6: 30})]
    take = rig.render(host, *(rig.unit("DirectivitySpectral", in_=[sine(1, 440), sine(1, 440, phase=phase)],
                                       azimuth=azimuth, layout=layout)[0]
                              for phase in (1, np.pi, -2) for azimuth in moves))
    for out in take.signals:
        assert peak(decibels(span(np.abs(hilbert(out)), 0.1, 0.9))) < 1
        assert largest_step(span(out, 0.1, 1)) < 1.1 * 2 * np.pi * 440 / RATE


def test_what_only_one_microphone_hears_keeps_its_weight(host):
    rig = Rig(0.3)
    low, high = sine(0.3, 300), sine(0.3, 2000)
    layout = rig.buffer(PAIR)
    take = rig.render(host, *(rig.unit("DirectivitySpectral", in_=[first, high], layout=layout)[0]
                              for first in (0, low)))
    for out, expected in zip(take.signals, (high / 2, (low + high) / 2)):
        assert peak(out[LATENCY + 2000:] - expected[2000:-LATENCY]) < 0.01


@pytest.mark.parametrize("name", ["DirectivityInterp", "DirectivitySpectral"])
def test_a_tracker_at_25_hz_is_smooth_past_the_back_and_over_the_poles(host, name):
    """Each microphone hears the tone at its own level. Steps would put sidebands around it."""
    rig = Rig(1)
    turn = np.arange(rig.frames) // (RATE // 25) * 3.6
    paths = [((turn + 315) % 360 - 180, RING)]
    paths += [(np.where(turn > 45, 180, 0), pole * (90 - np.abs(turn - 45))) for pole in (1, -1)]
    levels = np.random.default_rng(2).permutation(12) / 12 + 0.1
    microphones = [sine(1, 1000, level) for level in levels]
    take = rig.render(host, *(rig.unit(name, in_=microphones, azimuth=azimuth, elevation=elevation,
                                       weighting=weighting)[0] for azimuth, elevation in paths for weighting in (0, 1)))

    def sidebands(out):
        power = np.abs(np.fft.rfft(out * np.hanning(RATE))) ** 2
        return 10 * np.log10((power[:980].sum() + power[1021:].sum()) / power.sum())

    for out, path in zip(take.signals, (path for path in paths for _ in range(2))):
        stepped = sine(1, 1000) * (weights(*np.broadcast_arrays(*path)) @ levels)
        assert np.ptp(span(np.abs(hilbert(out)), 0.1, 0.9)) > 0.05
        assert sidebands(out) < min(-50, sidebands(stepped) - 12)


def test_all_of_64_microphones_are_blended(host):
    rig = Rig(0.1)
    sounds, microphones = noises(rig, 1)
    ring = rig.buffer(np.ravel([(i * 360 / 64, 0, 1) for i in range(64)]))
    gains = np.linspace(0, 1, 64) ** 2
    take = rig.render(host, rig.unit("DirectivitySpectral", in_=microphones * 64, elevation=90, layout=ring,
                                     gains=rig.buffer(gains))[0])
    assert peak(take[0][LATENCY:] - gains.mean() * sounds[0][:-LATENCY]) < 1e-4


def test_it_returns_without_a_click_when_its_layout_does(host):
    rig = Rig(0.5)
    layout = rig.buffer(SQUARE.ravel())
    layout.free(0.2)
    layout.load(0.3, SQUARE.ravel())
    take = rig.render(host, rig.unit("DirectivitySpectral", in_=only(1, HUM, 4), layout=layout)[0])
    assert largest_step(span(take[0], 0.1, 0.5)) < SMOOTH
    assert peak(span(take[0], 0.45, 0.5)) == pytest.approx(1, abs=1e-3)
