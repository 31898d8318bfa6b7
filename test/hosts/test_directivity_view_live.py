"""DirectivityStage and its window: a live server, a virtual screen and a real pointer."""

import os

import matplotlib.colors
import matplotlib.image
import numpy as np
import pytest

from rig.desk import desk
from test_directivity import RING, unit_vectors, weights
from tools import screen
from tools.supercollider import quote

AMBER, GREEN = "#ffb547", "#58e0a0"
HEARD = "d.listeners[d.listener]"


@pytest.fixture(scope="module")
def studio():
    with desk() as made:
        made.run("""~peak = { |seconds = 0.1|
            var bus = Bus.control(s), done = Condition.new, peak, meter;
            s.sync; 0.25.wait;
            meter = { Out.kr(bus, Peak.ar(In.ar(0), 0)) }.play(s, addAction: \\addAfter);
            s.sync; seconds.wait; bus.get { |value| peak = value; done.unhang }; done.hang;
            meter.free; bus.free; peak };""")
        yield made


@pytest.fixture
def d(studio):
    studio.run("d = DirectivityStage({ SinOsc.ar(1000, 0, 0.2) }); v = d.gui")
    studio.until("d.balloon.notNil and: { d.weights.notEmpty }")
    yield studio
    studio.run("d.free; 0.1.wait")


def press_key(d, name):
    d.click(d.point("v", name))
    d.run("0.05.wait")


def on_screen(d, place):
    """A pinhole camera, from the figures that the scene's camera states."""
    azimuth, elevation, distance, lens = d.value("v.scene.camera !? { |c| [c.azimuth, c.elevation, c.distance, c.lens] }")
    left, top, width, height = d.box("v", "scene")
    back = unit_vectors(azimuth, elevation)
    right = np.cross([0, 0, 1], back) / np.cos(np.radians(elevation))
    seen = np.array([right, -np.cross(back, right), -back]) @ (place - back * distance)
    return np.array([left + width / 2, top + height / 2]) + seen[:2] / seen[2] * lens * min(width, height)


def place_of(azimuth, elevation, distance):
    return unit_vectors(azimuth, elevation) * distance


def drag(d, *points):
    d.press(points[0])
    d.move([step for start, end in zip(points, points[1:]) for step in np.linspace(start, end, 5)[1:]])
    d.release()
    d.run("0.15.wait")


def scroll_up(d, point, notches):
    screen.xdotool(d.display, "mousemove", *map(round, point), "click", "--repeat", notches, "--delay", 30, 4)
    d.run("0.15.wait")


def share_of(d, picture, point, colour):
    """How much of the 15 by 15 pixels around a point of the screen has this colour."""
    x, y = np.round(point - np.array(d.box("v")[:2])).astype(int)
    pixels = matplotlib.image.imread(picture)[y - 7:y + 8, x - 7:x + 8, :3]
    return np.mean(np.abs(pixels - matplotlib.colors.to_rgb(colour)).max(axis=-1) < 0.06)


def test_dragging_the_background_turns_only_the_picture(d):
    before = d.value("[v.scene.camera.azimuth, v.scene.camera.elevation, v.scene.camera.distance, d.listeners]")
    corner = np.array(d.point("v", "scene", 0.05, 0.05))
    drag(d, corner, corner + (100, 50))
    scroll_up(d, corner, 2)
    after = d.value("[v.scene.camera.azimuth, v.scene.camera.elevation, v.scene.camera.distance, d.listeners]")
    assert after[:3] == pytest.approx([before[0] - 40, before[1] + 20, before[2] * 0.81], abs=0.5)
    assert after[3] == before[3]


def test_a_listener_follows_the_pointer_and_lights_its_microphones(d, tmp_path):
    d.run("d.direct(20, 0, 2, 0); d.direct(100, 10, 2, 1)")
    drag(d, on_screen(d, place_of(100, 10, 2)), on_screen(d, place_of(60, 40, 2)))
    assert d.value("d.listener") == 1
    assert d.value("d.listeners") == [[20, 0, 2], pytest.approx([60, 40, 2], abs=1)]
    assert d.value("d.weights") == pytest.approx(weights(*d.value(HEARD)[:2]), abs=1e-4)
    scroll_up(d, on_screen(d, place_of(60, 40, 2)), 1)
    assert d.value(HEARD)[2] == pytest.approx(1.8)

    d.run(f"d.direct(0, {RING}, 2.5)")
    d.until("d.weights[2] > 0.999")
    picture = d.photograph("Directivity", tmp_path / "view.png")
    assert share_of(d, picture, on_screen(d, place_of(0, RING, 1.4)), AMBER) > 0.4
    assert share_of(d, picture, on_screen(d, place_of(72, RING, 1.4)), AMBER) == 0
    assert share_of(d, picture, on_screen(d, place_of(0, RING, 2.5)), GREEN) > 0.4


def test_a_listener_reaches_the_far_side_over_the_edge(d):
    d.run("d.direct(55, 22, 2)")
    start = on_screen(d, place_of(55, 22, 2))
    d.press(start)
    d.move([d.point("v", "scene", 0.98, 0.5)])
    d.until(f"{HEARD}[0] > 100")
    d.move([start])
    d.release()
    d.run("0.15.wait")
    assert d.value(HEARD) == pytest.approx([-125, -22, 2], abs=1.5)


def test_in_walk_mode_the_camera_is_the_listener(d):
    d.run("d.direct(170, 0, 3)")
    press_key(d, "walk")
    corner = np.array(d.point("v", "scene", 0.5, 0.05))
    drag(d, corner, corner + (-100, 75))
    scroll_up(d, corner, 3)
    assert d.value(HEARD) == pytest.approx([-150, 30, 3 * 0.9 ** 3], abs=0.5)
    d.run("d.direct(10, -20, 0.3); 0.1.wait")
    assert d.value("v.scene.camera !? { |c| [c.azimuth, c.elevation, c.distance] }") == pytest.approx([10, -20, 0.3])


def test_the_keys_add_switch_and_remove_listeners(d):
    press_key(d, "add")
    assert d.value("[d.listeners.size, d.listener]") == [3, 2]
    press_key(d, "listener0")
    assert d.value("d.listener") == 0
    for _ in range(3):
        press_key(d, "remove")
        d.run("0.1.wait")
    assert d.value("[d.listeners.size, d.listener]") == [1, 0]


def test_every_method_plays_the_pattern_and_the_distance(d):
    """At microphone 8 a cardioid has (1 + cos 26.565 cos 108) / 2."""
    d.run(f"d.direct(108, {-RING}, 2.8)")
    press_key(d, "cardioid")
    press_key(d, "play")
    d.until("d.synth.notNil")
    for method in ["interp", "spectral", "filter"]:
        press_key(d, method)
        assert d.value(f"d.method == '{method}'")
        assert d.value("~peak.()") == pytest.approx(0.1 * (1 + unit_vectors(108, -RING)[0]) / 2, rel=0.06), method
    press_key(d, "omni")
    assert d.value("~peak.()") == pytest.approx(0.1, rel=0.02)
    press_key(d, "play")
    assert d.value("~peak.()") == 0


def test_a_recording_gives_the_filter_its_front_microphone(studio):
    studio.run("""d = DirectivityStage({ SinOsc.ar(1000) * [0.1, 0.2, 0.4] }, [[120, 0, 2], [0, 0, 2], [-120, 0, 2]]);
        d.pattern = \\omni; d.method = \\interp; d.direct(-120, 0, 1).play; v = d.gui""")
    studio.until("d.synth.notNil and: { d.weights.size == 3 }")
    assert studio.value("[~peak.(), d.method_(\\filter) !? { ~peak.() }]") == pytest.approx([0.4, 0.2], rel=0.02)
    studio.run("d.free")


def test_the_balloon_shows_the_pattern_in_the_chosen_band(d):
    press_key(d, "cardioid")
    d.until("d.balloon[d.balloon.size div: 2][0] < -30")
    levels = np.array(d.value("d.balloon"))
    azimuth, elevation = np.meshgrid(np.linspace(-180, 180, levels.shape[1], endpoint=False),
                                     np.linspace(-90, 90, levels.shape[0]))
    assert 10 ** (levels / 20) == pytest.approx((1 + unit_vectors(azimuth, elevation)[..., 0]) / 2, abs=0.02)
    press_key(d, "piston")
    for x, condition in [(0.02, "minItem > -1"), (0.9, "mean < -15")]:
        d.click(d.point("v", "band", x, 0.7))
        d.until(f"d.balloon.flat.{condition}")


def test_a_broken_pattern_is_told_and_the_old_one_plays_on(d, tmp_path):
    (tmp_path / "broken.csv").write_text("azimuth,elevation,1000\n0,0,loud\n")
    (tmp_path / "quiet.csv").write_text("azimuth,elevation,1000\n0,0,-6\n180,0,-6\n")
    d.run(f"d.direct(0, 0, 1).pattern_({quote(tmp_path / 'quiet.csv')}).play")
    d.until("d.synth.notNil and: { d.pattern.isString }")
    log = d.language.evaluate(f"d.pattern = {quote(tmp_path / 'broken.csv')}; "
                              "200.do { if(d.problem.isNil) { 0.02.wait } }; d.problem.postln")
    assert "line 2" in log
    assert d.value("~peak.()") == pytest.approx(0.1, rel=0.03)


def test_osc_moves_the_listeners(d):
    def send(*message):
        return d.run(f"NetAddr.localAddr.sendMsg({', '.join(map(str, message))}); 0.1.wait")

    d.run("d.listen")
    send("'/listener/position'", 0, 3, 3)
    send("'/listener/direction'", 3, 270, -10, 4.5)
    listeners = d.value("d.listeners")
    assert listeners[0] == pytest.approx([90, 45, 18 ** 0.5]) and listeners[2] == pytest.approx([-90, -10, 4.5])
    log = "".join(send("'/listener/position'", *bad) for bad in [(1, 2), (0, 1, 1, 1), ("0 / 0", 1, 1), ("'a'", 1, 1)])
    assert log.count("DirectivityOSC:") == 1 and d.value("d.listeners") == listeners


def test_the_built_in_reed_sounds_and_survives_cmd_period(studio, tmp_path):
    studio.run("d = DirectivityStage().play; v = d.gui")
    studio.until("d.synth.notNil and: { d.balloon.notNil }")
    assert 0.05 < studio.value("~peak.(0.8)") < 1
    studio.photograph("Directivity", os.environ.get("WELLENWERK_PICTURE", tmp_path / "view.png"))
    studio.cmd_period()
    assert studio.value("[d.isPlaying, ~peak.()]") == [False, 0]
    studio.run("d.direct(0, 90).play")
    studio.until("d.synth.notNil and: { d.weights[0] > 0.999 }")
    assert studio.value("~peak.(0.8)") > 0.01
    studio.run("d.free; 0.3.wait; s.sync")
    assert studio.value("v.isClosed")
    studio.until("s.numSynths == 0")
