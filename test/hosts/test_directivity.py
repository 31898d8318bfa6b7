import numpy as np
import pytest

from rig import Rig, Steps, language
from rig.measure import RATE, largest_step, noise, peak, sine, span

RING = np.degrees(np.arctan(0.5))
ICOSAHEDRON = np.array([(0, 90), (72, RING), (0, RING), (144, RING), (-144, RING), (-72, RING), (36, -RING),
                        (108, -RING), (180, -RING), (-36, -RING), (0, -90), (-108, -RING)])
SQUARE = np.array([(0, 0, 1), (90, 0, 2), (180, 0, 1), (-90, 0, 1)])
GLIDE = 0.04
# 50 Hz from crest to crest, where a cut is loudest. Its own steps and a fade of 2 ms stay below SMOOTH.
HUM = sine(1, 50, phase=np.pi / 2)
SMOOTH = 0.02


def unit_vectors(azimuth, elevation):
    around, up = np.radians(azimuth), np.radians(elevation)
    return np.stack([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)], axis=-1)


def weights(azimuth, elevation):
    cosines = unit_vectors(azimuth, elevation) @ unit_vectors(*ICOSAHEDRON.T).T
    raw = np.maximum(0, 1 - np.arccos(np.clip(cosines, -1, 1)))
    return raw / raw.sum(axis=-1, keepdims=True)


def only(microphone, signal=1, count=12):
    """Inputs with a signal at one microphone, counted from 1."""
    return [signal if number == microphone else 0 for number in range(1, count + 1)]


def noises(rig, count):
    """A noise per microphone, and outputs that play them."""
    sounds = np.stack([noise(rig.frames / rig.rate, seed) for seed in range(count)])
    player = rig.unit("LoopBufferScratch", numChannels=count, bufnum=rig.buffer(sounds.T))
    return sounds, [player[channel] for channel in range(count)]


def test_the_published_weights_hold_from_the_first_sample(host):
    cases = {(0, 26.565): {3: 1}, (0, 0): {3: .5296, 7: .2352, 10: .2352}, (20, 50): {1: .2981, 2: .1973, 3: .5047},
             (90, -10): {2: .3096, 7: .0708, 8: .6196}}
    rig = Rig(0.02)
    sounds, microphones = noises(rig, 12)
    take = rig.render(host, *(rig.unit("DirectivityInterp", in_=microphones, azimuth=azimuth, elevation=elevation)[0]
                              for azimuth, elevation in cases))
    for mix, expected in zip(take.signals, cases.values()):
        found = np.linalg.lstsq(sounds.T, mix, rcond=None)[0]
        assert found == pytest.approx([expected.get(number, 0) for number in range(1, 13)], abs=6e-5)
        assert peak(mix - found @ sounds) < 1e-6
    assert not take.messages


def test_any_direction_and_distance_follows_the_formula(host):
    rig = Rig(0.01)
    sounds, microphones = noises(rig, 12)
    places = np.float32(np.random.default_rng(1).uniform([-720, -90, 0.1], [720, 90, 5], (16, 3)))
    places = [*places, (180, 0, 1.4), (-180, 0, 14), (33, 90, 0), (10, 120, -1)]
    take = rig.render(host, *(rig.unit("DirectivityInterp", in_=microphones, azimuth=azimuth, elevation=elevation,
                                       distance=distance)[0] for azimuth, elevation, distance in places))
    for mix, (azimuth, elevation, distance) in zip(take.signals, places):
        assert peak(mix - weights(float(azimuth), float(elevation)) @ sounds * 1.4 / max(1.4, distance)) < 1e-5


@pytest.mark.parametrize("rate", [44100, 96000])
def test_a_jump_of_the_listener_glides(host, rate):
    rig = Rig(0.2, rate)
    jumps = [{"azimuth": Steps(0, {0.1: 180}), "elevation": RING}, {"elevation": Steps(RING, {0.1: -90})},
             {"distance": Steps(1, {0.1: 5.6}), "elevation": RING}]
    take = rig.render(host, *(rig.unit("DirectivityInterp", in_=only(3), **jump)[0] for jump in jumps))
    for gain, end in zip(take.signals, [0, 0, 0.25]):
        assert span(gain, 0, 0.098, rate) == pytest.approx(1, abs=1e-5)
        assert span(gain, 0.103 + GLIDE, 0.2, rate) == pytest.approx(end, abs=1e-5)
        assert largest_step(gain) == pytest.approx((1 - end) / (GLIDE * rate), rel=0.03)


def test_a_walk_past_the_back_follows_the_weights(host):
    rig = Rig(1)
    azimuth = np.linspace(120, 240, rig.frames)
    wrapped = (azimuth + 180) % 360 - 180
    take = rig.render(host, rig.unit("DirectivityInterp", in_=only(9), azimuth=wrapped)[0],
                      rig.unit("DirectivityInterp", in_=[1] * 12, azimuth=wrapped)[0])
    frames = round(GLIDE * RATE)
    glided = np.convolve(weights(azimuth, 0 * azimuth)[:, 8], np.ones(frames) / frames, "valid")
    assert peak(take[0][frames - 1:] - glided) < 0.003
    assert peak(take[1] - 1) < 1e-5


def test_a_layout_of_ones_own_has_a_radius_per_microphone(host):
    rig = Rig(0.01)
    sounds, microphones = noises(rig, 4)
    layouts = [rig.buffer(SQUARE.ravel())] + [rig.buffer(SQUARE)] * (host != "pd")
    cases = [(-90, 1, [0, 0, 0, 1]), (45, 1, [0.5, 0.5, 0, 0]), (45, 4, [0.125, 0.25, 0, 0])]
    take = rig.render(host, *(rig.unit("DirectivityInterp", in_=microphones, azimuth=azimuth, distance=distance,
                                       layout=layout)[0] for layout in layouts for azimuth, distance, _ in cases))
    assert peak(take.signals - np.array([gains for *_, gains in cases] * len(layouts)) @ sounds) < 1e-5


@pytest.mark.parametrize("count, layout, cause", [
    (11, None, "got 11 signals, but the default layout has 12 microphones"),
    (3, SQUARE.ravel(), "has 12 values, but 3 signals need 3 each"),
    (4, np.zeros(12), "gives microphone 1 a radius of 0 or less"),
])
def test_a_layout_that_does_not_fit_is_told_once(host, count, layout, cause):
    rig = Rig(0.1)
    given = {} if layout is None else {"layout": rig.buffer(layout)}
    take = rig.render(host, rig.unit("DirectivityInterp", in_=[1] * count, **given)[0])
    assert peak(take[0]) == 0
    assert len(take.messages) == 1 and cause in take.messages[0]


@pytest.mark.parametrize("count", [1, 65])
def test_too_few_or_too_many_signals_are_told_once(server, count):
    rig = Rig(0.1)
    take = rig.render(server, rig.unit("DirectivityInterp", in_=[1] * count)[0])
    assert peak(take[0]) == 0
    assert take.messages == ["DirectivityInterp: takes 2 to 64 input channels"]


def test_the_layout_may_come_late_go_and_return(host):
    rig = Rig(0.5)
    layout = rig.buffer(None)
    layout.load(0.1, SQUARE.ravel())
    layout.free(0.2)
    layout.load(0.3, SQUARE.ravel())
    take = rig.render(host, rig.unit("DirectivityInterp", in_=only(1, HUM, 4), layout=layout)[0])
    assert len(take.messages) == 1 and "is missing or empty" in take.messages[0]
    assert peak(span(take[0], 0, 0.095)) == peak(span(take[0], 0.205, 0.295)) == 0
    for start, end in [(0.145, 0.195), (0.345, 0.5)]:
        assert peak(span(take[0], start, end) - span(HUM, start, end)) < 1e-5
    assert largest_step(take[0]) < SMOOTH


def test_what_is_not_finite_never_gets_out(host):
    rig = Rig(0.1)

    def spoilt(value):
        signal = np.full(rig.frames, value, dtype=np.float32)
        signal[1000:2500] = np.repeat([np.nan, np.inf, -np.inf], 500)
        return signal

    take = rig.render(host, rig.unit("DirectivityInterp", in_=only(3), azimuth=spoilt(20), elevation=spoilt(50),
                                     distance=spoilt(2.8))[0],
                      rig.unit("DirectivityInterp", in_=only(3, spoilt(1)))[0])
    assert peak(take[0] - weights(20, 50)[2] / 2) < 1e-5
    assert np.all(np.isfinite(take[1]))
    assert peak(take[1][2500:] - weights(0, 0)[2]) < 1e-5


@pytest.mark.parametrize("call, shape", [
    ("ar(DC.ar(0 ! 12))", "nil"),
    ("ar(DC.ar(0 ! 12), [30, -30])", "[2]"),
    ("ar(DC.ar(0 ! 12).clump(6), 0, [0, 10, 20])", "[3]"),
])
def test_the_microphones_are_one_signal_and_listeners_expand(call, shape):
    answer = language().evaluate(f"var shape; SynthDef(\\x, {{ shape = DirectivityInterp.{call}.shape }}); shape.postln")
    assert "".join(answer.split()) == shape


@pytest.mark.parametrize("server", ["scsynth", "supernova"])
def test_a_control_can_name_a_buffer_while_the_synth_runs(server):
    rig = Rig(0.5)
    gains = rig.buffer(np.full(12, 2.0))
    mix = rig.unit("DirectivityInterp", in_=[np.full(rig.frames, 0.25)] * 12, gains=Steps(-1, {0.2: gains.number}))
    heard = rig.render(server, mix[0])[0]
    assert peak(heard[:round(0.19 * RATE)] - 0.25) < 1e-5 and peak(heard[round(0.3 * RATE):] - 0.5) < 1e-5
