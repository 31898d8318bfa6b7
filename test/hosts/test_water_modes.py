"""A basin as water and as a membrane."""

import numpy as np
import pytest

from rig import Rig, Steps
from rig.measure import impulses, peak, rms, sine, span, spectrum


def run(rig, size=(32, 32), **arguments):
    basin = rig.store("WaterMesh", maxWidth=size[0], maxHeight=size[1])
    return rig.unit("WaterMeshRun", basin=basin, **arguments)[0]


def strongest_near(sound, hertz, rate, share=0.02):
    frequencies, amplitudes = spectrum(sound, rate, padding=8)
    return frequencies[np.argmax(amplitudes * (np.abs(frequencies / hertz - 1) < share))]


def test_water_waves_travel_at_their_measured_speeds(host):
    """A channel four wavelengths long holds a standing wave of each length."""
    rig = Rig(4)
    speeds = {0.005: 0.315, 0.017: 0.231, 0.05: 0.295, 0.2: 0.561}
    take = rig.render(host, *(run(rig, (width, 1), mode="water", rim="free", metres=4 * length, damping=0, stoneSize=0,
                                  trig=impulses(10), x=0, pickX=0, speed=pace)
                              for length, width, pace in zip(speeds, (32, 37, 64, 50), (0.5, 1, 4, 16))))
    for sound, (length, speed), pace in zip(take.signals, speeds.items(), (0.5, 1, 4, 16)):
        assert strongest_near(sound, pace * speed / length, rig.rate) * length / pace == pytest.approx(speed, rel=0.01)
    assert not take.messages


def test_water_takes_rims_and_masks(host):
    rig = Rig(2)
    island = np.ones((8, 8))
    island[:3, :3] = 0
    common = {"mode": "water", "damping": 0, "trig": impulses(10), "speed": 8, "stoneSize": 2}
    take = rig.render(host, run(rig, rim="fixed", **common), run(rig, rim="absorbing", **common),
                      run(rig, mask=rig.buffer(island.ravel()), pickX=0.1, pickY=0.1, **common))
    assert 0.01 < peak(take[0]) < 10
    assert rms(span(take[1], 1.5, 2)) < 0.1 * rms(span(take[0], 1.5, 2))
    assert peak(take[2]) == 0


@pytest.mark.parametrize("rate", [44100, 96000])
def test_a_membrane_rings_at_a_square_drums_modes(host, rate):
    rig = Rig(0.4, rate)
    common = {"mode": "membrane", "x": 0.17, "y": 0.11, "pickX": 0.13, "pickY": 0.21}
    take = rig.render(host, run(rig, pitch=220, trig=impulses(1001), stoneSize=0, **common),
                      run(rig, (100, 100), pitch=1500, trig=impulses(1001), stoneSize=0, **common),
                      *(run(rig, pitch=300, in_=sine(0.4, hertz, 0.1, rate=rate), **common) for hertz in (300, 370)))
    for sound, pitch in zip(take.signals, (220, 1500)):
        assert peak(sound[:1001]) == 0 and sound[1010:1400].any()
        assert strongest_near(sound, pitch, rate) == pytest.approx(pitch, rel=0.001)
        for mode in pitch * np.sqrt(np.array([5, 8, 10, 13]) / 2):
            assert strongest_near(sound, mode, rate) == pytest.approx(mode, rel=0.01)
    assert rms(take[2]) > 5 * rms(take[3]) > 0
    assert not take.messages


def test_jumps_between_modes_and_settings_leave_the_basin_calm(host):
    rig, random = Rig(1), np.random.default_rng(1)

    def jumps(*values):
        return Steps(values[0], {step / 50: float(random.choice(values)) for step in range(1, 50)})

    take = rig.render(host, run(rig, (48, 48), trig=impulses(10, 9000, 30000), speed=4, rim="free",
                                mode=Steps(1, {0.3: 2, 0.6: 1}), pitch=jumps(1, 200, 4000),
                                metres=jumps(0.001, 0.3, 2), gravity=jumps(1, 10, 1000), width=jumps(5, 32, 48)))
    assert 0.01 < peak(take[0]) < 100
