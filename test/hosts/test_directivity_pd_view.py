"""[directivity_view] on a screen with a real pointer, and directivity.pd."""

import math
import socket
import struct

import numpy as np
import pytest

from rig.listener import listen
from rig.measure import RATE
from rig.pd_desk import pd_desk
from tools import screen
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring, place
from tools.paths import STAGE_PD

SIZE = 480
CENTRE = (SIZE / 2, SIZE / 2 - 6)
SCALE, EYE = 0.28 * SIZE, 7
GROUND, LIT, LISTENER = (0x14, 0x17, 0x1C), (0xFF, 0xD2, 0x4A), (0x5C, 0xE6, 0x8A)


def from_the_front(azimuth, elevation):
    """Where a camera in front of the source shows a point of the microphones' sphere."""
    around, up = math.radians(azimuth), math.radians(elevation)
    scale = SCALE * EYE / (EYE - math.cos(around) * math.cos(up))
    return CENTRE[0] + scale * math.sin(around) * math.cos(up), CENTRE[1] - scale * math.sin(up)


class Bench:
    def __init__(self, desk):
        self.desk, self.window = desk, screen.find_window(desk.display, "bench.pd")
        desk.until(lambda: (desk.pixels(self.window) == GROUND).all(axis=2).sum() > 10000)
        ground = (desk.pixels(self.window) == GROUND).all(axis=2)
        self.corner = np.array([np.argmax(ground.sum(axis=0) > 100), np.argmax(ground.sum(axis=1) > 100)])

    def ask(self, *messages):
        """Sends them, and returns the chosen listener's place."""
        self.desk.send(*(f"view {message}" for message in messages), "mark bang", "view bang")
        self.desk.wait("mark:")
        return [float(word) for word in self.desk.wait("view: direction").split()]

    def drag(self, *points, shift=False):
        self.desk.move(self.window, [self.corner + points[0]])
        self.desk.do(*["keydown", "Shift_L"] * shift, "mousedown", 1)
        self.desk.move(self.window, [self.corner + point for point in points])
        self.desk.do("mouseup", 1, *["keyup", "Shift_L"] * shift)

    def reaches(self, *place):
        self.desk.until(lambda: self.ask() == pytest.approx(place, rel=0.03, abs=0.05))

    def shows(self, colour, point, within=2):
        """Waits until the middle of what has this colour, clear of the controls, lies at the point."""
        def is_there():
            rows, columns = np.nonzero((self.scene() == colour).all(axis=2))
            return len(rows) > 0 and math.dist((np.median(columns), np.median(rows) + 60), point) < within
        self.desk.until(is_there)

    def scene(self):
        x, y = self.corner
        return self.desk.pixels(self.window)[y + 60:y + SIZE - 60, x:x + SIZE - 35]


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    folder = tmp_path_factory.mktemp("desk")
    patch = Wiring(900, SIZE + 20)
    view = place(patch, 0, 0, "directivity_view -listeners 2", (SIZE, SIZE))
    patch.connect(patch.column("r view")[0], view)
    patch.connect(view, patch.column("print view")[0])
    for texts in [("r mark", "print mark"), ("array define pair 6",), ("r shape", "directivity_pattern own")]:
        patch.column(*texts)
    patch.declarations.append(f"#X {DECLARE};")
    patch.height = 700
    (folder / "bench.pd").write_text(str(patch))
    with pd_desk(folder / "bench.pd", folder) as desk:
        yield Bench(desk)
        assert desk.errors() == []


@pytest.fixture
def bench(opened):
    opened.ask("walk 0", "zoom 1", "camera 0 0", "layout", "pattern", "listener 1", "direction 1 0 0 1.4",
               "direction 2 -60 -40 1.4")
    return opened


def test_a_listener_follows_the_pointer(bench):
    bench.drag(from_the_front(-60, -40), from_the_front(-20, 10), from_the_front(40, 30))
    bench.desk.wait("view: listener 2")
    bench.reaches(40, 30, 1.4)
    x, y = from_the_front(40, 30)
    bench.drag((x, y), (x, y + 60), shift=True)
    bench.reaches(40, 30, 2.8)
    bench.drag((22, 22))
    bench.reaches(0, 0, 1.4)


def test_the_picture_turns_and_the_listener_stays(bench):
    bench.ask("direction 80 0 1.4")
    bench.drag((60, 90), (100, 90), (160, 90))
    bench.ask("direction -50 0 1.4")
    bench.shows(LISTENER, CENTRE, within=12)
    bench.drag((60, 90), (100, 90))
    assert bench.ask() == pytest.approx([-50, 0, 1.4])


def test_on_a_walk_the_camera_is_the_listener(bench):
    bench.drag((SIZE - 40, 22))
    bench.desk.wait("view: walk 1")
    bench.drag((200, 90), (150, 120), (80, 150))
    bench.reaches(60, 30, 1.4)
    bench.drag((SIZE - 18, SIZE * 0.5), (SIZE - 18, SIZE * 0.8))
    bench.reaches(60, 30, 20)
    bench.ask("direction 72 26.565 2")
    bench.shows(LIT, CENTRE)


def test_the_microphones_of_a_layout_light_up(bench):
    bench.desk.send("pair 0 50 20 1 -30 -25 1")
    for azimuth, elevation in [(50, 20), (-30, -25)]:
        bench.ask("layout pair", f"direction {azimuth} {elevation} 9")
        bench.shows(LIT, from_the_front(azimuth, elevation), within=6)


def test_the_balloon_shows_the_chosen_band(bench):
    def behind_and_before():
        """Seen from the left, with the front to the left: how much of the axis the balloon covers."""
        row = bench.scene()[round(CENTRE[1]) - 60 - 16]
        covered = np.abs(row - GROUND).sum(axis=1) > 60
        return covered[240:345].sum(), covered[135:240].sum()

    bench.ask("camera 90 0", "direction 0 -90 3", "direction 2 0 -90 3")
    bench.drag((16, SIZE - 28))
    assert float(bench.desk.wait("view: band")) == 100
    bench.desk.until(lambda: min(behind_and_before()) > 90)
    bench.ask("band 4000")
    bench.desk.until(lambda: behind_and_before()[0] < 70 and behind_and_before()[1] > 80)


def test_places_are_read_in_both_forms(bench):
    assert bench.ask("position 0 3 4") == pytest.approx([90, 53.13, 5], abs=0.01)
    assert bench.ask("direction 370 100 2") == pytest.approx([-170, 80, 2])


def brightness(sound):
    """The level from 3 to 5 kHz over that below 150 Hz, in decibels."""
    power, hertz = np.abs(np.fft.rfft(sound * np.hanning(len(sound)))) ** 2, np.fft.rfftfreq(len(sound), 1 / RATE)
    return 10 * np.log10(power[(hertz > 3000) & (hertz < 5000)].mean() / power[hertz < 150].mean())


def test_each_method_hears_the_direction_and_the_pattern():
    steps = [f"own-set-method {method}; own-set-pattern {pattern}; own-view direction {place} 1"
             for method in range(3) for pattern, place in [(0, "0 26.565"), (0, "180 -26.565"), (1, "180 -26.565")]]
    take = listen("directivity.pd", len(steps), [(0, "own-set-noise 1"), *enumerate(steps)])
    assert not take.messages
    heard = np.reshape([brightness(second[RATE // 2:]) for second in take.signals[0].reshape(-1, RATE)], (3, 3))
    assert np.abs(heard[:, [0, 2]]).max() < 3 and heard[:, 1].max() < -12, heard


def osc(address, *numbers):
    def padded(text):
        return text.encode() + bytes(4 - len(text) % 4)
    tags = "".join("i" if isinstance(number, int) else "f" for number in numbers)
    return padded(address) + padded("," + tags) + struct.pack(">" + tags, *numbers)


def test_the_instrument_takes_osc_once_it_is_switched_on(tmp_path):
    text = (STAGE_PD / "directivity.pd").read_text().replace("\\$0-", "own-")
    (tmp_path / "directivity.pd").write_text(text.replace("route direction;", "print view;"))
    with pd_desk(tmp_path / "directivity.pd", tmp_path) as desk, socket.socket(type=socket.SOCK_DGRAM) as tracker:
        with socket.socket(type=socket.SOCK_DGRAM) as spare:
            spare.bind(("127.0.0.1", 0))
            address = spare.getsockname()
        desk.send(f"own-set-port {address[1]}", "own-view direction 1 2 3")
        desk.wait("view: direction 1 2 3")
        tracker.sendto(osc("/listener/direction", 77.0, 0.0, 1.0), address)
        desk.send("own-set-osc 1", "own-view direction 4 5 6")
        desk.wait("view: direction 4 5 6")
        tracker.sendto(osc("/listener/direction", 30.0, 10.0, 2.0), address)
        assert desk.wait("view: direction") == "30 10 2"
        tracker.sendto(osc("/listener/position", 2, 0.0, -3.0, 0.0), address)
        assert desk.wait("view: moved") == "2 -90 0 3"
        assert not any("direction 77" in line for line in desk.log) and desk.errors() == []
