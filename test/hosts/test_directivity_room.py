import numpy as np
import pytest

from rig import Rig, Steps, language
from rig.measure import largest_step, peak
from test_directivity import only, unit_vectors

NAMES = ["x", "y", "z", "sourceX", "sourceY", "sourceZ", "yaw", "pitch", "roll"]


def about(axis, degrees):
    """Rodrigues' rotation, by the right-hand rule."""
    cross, angle = np.cross(np.eye(3), axis), np.radians(degrees)
    return np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross


def seen_from_source(values):
    turned = about([0, 0, 1], values[6]) @ about([0, -1, 0], values[7]) @ about([1, 0, 0], values[8])
    return turned.T @ (values[:3] - values[3:6])


def ports(rig, **arguments):
    room = rig.unit("DirectivityRoom", **arguments)
    return [room[0], room[1], room[2]]


def test_each_turn_goes_the_documented_way(host):
    cases = [({}, (0, 0, 1)), ({"x": 0, "y": 2}, (90, 0, 2)), ({"x": 1, "z": 1}, (0, 45, 2 ** 0.5)),
             ({"yaw": 30}, (-30, 0, 1)), ({"yaw": 390}, (-30, 0, 1)), ({"pitch": 20}, (0, -20, 1)),
             ({"x": 0, "y": 1, "roll": 10}, (90, -10, 1)), ({"sourceX": 1, "sourceY": 3}, (-90, 0, 3)),
             ({"x": 0}, (0, 0, 0))]
    rig = Rig(0.01)
    take = rig.render(host, *(port for arguments, _ in cases for port in ports(rig, **arguments)))
    assert peak(take.signals - np.ravel([expected for _, expected in cases])[:, None]) < 1e-4


def test_any_movement_agrees_with_rotation_matrices(host):
    rig = Rig(0.01)
    values = np.float32(np.random.default_rng(1).uniform(-1, 1, (rig.frames, 9)) * ([5] * 6 + [400] * 3))
    take = rig.render(host, *ports(rig, **dict(zip(NAMES, values.T))))
    found = unit_vectors(take[0], take[1]) * take[2][:, None]
    assert peak(found - [seen_from_source(row) for row in np.float64(values)]) < 1e-4


def test_a_listener_inside_the_source_keeps_the_direction(host):
    rig = Rig(0.1)
    take = rig.render(host, *ports(rig, x=0, y=Steps(2, {0.05: 0})))
    assert take.signals[:, -1] == pytest.approx([90, 0, 0])


def test_a_tracker_is_smooth_over_the_pole_and_past_the_back(host):
    """At 25 Hz and a quarter of a turn per second. Unsmoothed, the gains would step by about 0.1."""
    rig = Rig(1)
    angles = np.radians(np.arange(rig.frames) // (rig.rate // 25) * 3.6)
    paths = [(1, {"x": np.cos(angles + 0.8), "z": np.sin(angles + 0.8)}),
             (9, {"x": np.cos(angles + 2.3), "y": np.sin(angles + 2.3), "z": -0.5})]
    mixes = []
    for microphone, path in paths:
        place = dict(zip(["azimuth", "elevation", "distance"], ports(rig, **path)))
        mixes.append(rig.unit("DirectivityInterp", in_=only(microphone), **place)[0])
    for gain in rig.render(host, *mixes).signals:
        assert np.ptp(gain) > 0.5 and largest_step(gain) < 2e-4


@pytest.mark.parametrize("places, shape", [("1", "nil"), ("1, [0.1, -0.1]", "[2]"), ("(1..3), yaw: (1..8)", "[8]"),
                                           ("[[1, 2, 3], [4, 5, 6]]", "[2,3]")])
def test_several_listeners_are_one_expansion(places, shape):
    answer = language().evaluate(f"""var shape, isInOrder; SynthDef(\\x, {{
        var room = DirectivityRoom.kr({places}), mixes = DirectivityInterp.ar(DC.ar(0 ! 12), *room);
        shape = mixes.shape;
        isInOrder = mixes.asArray.flat.every {{ |mix, i|
            var place = mix.source.inputs[13..15];
            place.collect(_.outputIndex) == [0, 1, 2] and: {{ place.every {{ |p| p.source === room[0].asArray.flat[i].source }} }}
        }} }}); shape.post; isInOrder.postln""")
    assert "".join(answer.split()) == shape + "true"
