"""water.pd and wind-chime.pd: by ear, by OSC and MIDI, and on a screen with a real pointer."""

import re
import socket
from pathlib import Path
import struct

import numpy as np
import pytest

from rig.listener import listen
from rig.measure import RATE
from rig.pd_desk import pd_desk
from tools import puredata, screen
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import STAGE_PD

VIEW, LEFT, TOP, MENU = 640, 4, 29, 32


def hertz(note):
    return 440 * 2 ** ((note - 69) / 12)


def spectrum(take, start, end):
    sound = take.signals[0][round(start * RATE):round(end * RATE)]
    return np.fft.rfftfreq(len(sound), 1 / RATE), np.abs(np.fft.rfft(sound * np.blackman(len(sound)))) ** 2


def pitch(take, start, end):
    frequencies, power = spectrum(take, start, end)
    return frequencies[power.argmax()]


def test_keys_and_notes_have_their_pitch_and_end():
    take = listen("water.pd", 9, [(0, "own-set-ratio 0; own-set-damping 0.2; own-set-speed 1"),
                                  (3, f"own-stone {7.5 / 32} {20.5 / 32} 1"), (6, "#notein 81 100 1")])
    assert not take.messages
    assert pitch(take, 3, 3.5) == pytest.approx(hertz(28) * 2 ** (7 / 12) * 21, rel=0.015)
    assert pitch(take, 6, 6.5) == pytest.approx(880, rel=0.015)
    assert not take.signals[0][-RATE // 4:].any()


def test_stolen_voices_do_not_click():
    notes = [(0.5 + 0.0171 * i, f"#notein {48 + 5 * i % 12} 100 1") for i in range(64)]
    take = listen("water.pd", 2, [(0, "own-set-ratio 0; own-set-volume 0.15"), *notes])
    frequencies, power = spectrum(take, 0.7, 1.7)
    assert power[frequencies > 3000].sum() < 1e-7 * power.sum()


def test_a_chime_rings_when_the_wave_reaches_it():
    take = listen("wind-chime.pd", 4, [(0, "own-set-rain 0; own-set-points 1; own-moved 1 0.9 0.9; own-set-pitch1 69")])
    sound = np.abs(take.signals[0])
    assert not take.messages
    assert sound[:RATE // 2].max() < 0.01 * sound.max()
    assert pitch(take, 2, 4) == pytest.approx(440, abs=2)


def osc(address, *values):
    def padded(text):
        return text.encode() + b"\0" * (4 - len(text) % 4)
    kinds = "".join({int: "i", float: "f", str: "s"}[type(value)] for value in values)
    return padded(address) + padded("," + kinds) + b"".join(
        padded(value) if kind == "s" else struct.pack(">" + kind, value) for kind, value in zip(kinds, values))


def bundle(*messages):
    return b"#bundle\0" + struct.pack(">Q", 1) + b"".join(struct.pack(">i", len(m)) + m for m in messages)


def test_a_lost_touch_times_out(tmp_path):
    touch = "own-osc list water touch 1 0.5 0.5 1"
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("r own-osc", "water_touch", "print stone")
    for seconds, message in [(0, touch), (4, touch), (8, touch), (14, touch), (15, "pd quit")]:
        patch.column("loadbang", f"delay {1000 * seconds}", f"!; {message}")
    (tmp_path / "touch.pd").write_text(str(patch))
    assert puredata.run_patch(tmp_path / "touch.pd").log.count("stone: drop 0.5 0.5 1") == 2


def opened(name, folder):
    """The patch, in which `own-x` is its `$0-x`, and which prints its stones, moves and lights."""
    text = re.sub(r"\\\$0\b", "own", (STAGE_PD / name).read_text())
    (folder / name).write_text(text)
    spy = Wiring()
    for subject in ("stone", "moved", "light", "mark"):
        spy.column(f"r own-{subject}", f"print {subject}")
    (folder / "spy.pd").write_text(str(spy))
    return pd_desk(folder / name, folder, options=["-open", folder / "spy.pd"])


def next_of(desk, subject):
    return [float(word) for word in desk.wait(f"{subject}:").split()]


def drag(desk, window, *points):
    places = [(LEFT + x * VIEW, MENU + TOP + y * VIEW) for x, y in points]
    desk.move(window, places[:1])
    desk.do("mousedown", 1)
    desk.move(window, places)
    desk.do("mouseup", 1)


def water_of(desk, window):
    picture = desk.pixels(window)[MENU + TOP:MENU + TOP + VIEW, LEFT:LEFT + VIEW]
    return picture[..., 2] > picture[..., 0] + 50


@pytest.fixture(scope="module")
def pad(tmp_path_factory):
    with opened("water.pd", tmp_path_factory.mktemp("pad")) as desk:
        window = screen.find_window(desk.display, "water.pd")
        desk.until(lambda: water_of(desk, window).sum() > 50000)
        yield desk, window
        assert not desk.errors()


def test_the_pointer_turns_the_view_and_drops_stones(pad):
    desk, window = pad
    height, width, _ = desk.pixels(window).shape
    assert width <= 1024 and height <= 740
    drag(desk, window, (0.5, 0.48))
    assert next_of(desk, "stone") == pytest.approx([0.5, 0.5, 1], abs=0.02)
    before = water_of(desk, window).sum()
    drag(desk, window, (0.5, 0.03), (0.5, 0.2))
    desk.until(lambda: water_of(desk, window).sum() > 1.15 * before)
    desk.send("own-set-above 1")
    desk.until(lambda: water_of(desk, window).sum() > 0.9 * VIEW ** 2)
    drag(desk, window, (0.25, 0.75))
    assert next_of(desk, "stone") == pytest.approx([0.25, 0.75, 1], abs=0.01)
    desk.until(lambda: len(np.unique(desk.pixels(window)[400:560, 80:240, 1])) > 10)


def test_osc_comes_in_once_it_is_switched_on(pad):
    desk, _ = pad
    with socket.socket(type=socket.SOCK_DGRAM) as held:
        held.bind(("127.0.0.1", 0))
        address = held.getsockname()
        desk.send(f"own-set-port {address[1]}", "own-mark bang")  # listening now would fail, as the port is taken
        desk.wait("mark:")
    desk.send("own-set-listen 1")
    desk.until(lambda: any(f":{address[1]:04X} " in path.read_text() for path in Path("/proc/net").glob("udp*")))
    alive, cursor = osc("/tuio/2Dcur", "alive", 7), osc("/tuio/2Dcur", "set", 7, 0.75, 0.5, 0.0, 0.0, 0.0)
    touch = osc("/water/touch", 7, 0.25, 0.5, 2.0)
    with socket.socket(type=socket.SOCK_DGRAM) as tablet:
        for packet in [touch, touch, bundle(alive, cursor), bundle(alive, cursor), osc("/water/release", 7), touch,
                       bundle(osc("/tuio/2Dcur", "alive")), bundle(alive, cursor)]:
            tablet.sendto(packet, address)
        assert [next_of(desk, "stone") for _ in range(4)] == [[0.25, 0.5, 2], [0.75, 0.5, 1]] * 2
    desk.send("own-set-listen 0")


def first_frame(receiver, is_wanted):
    for _ in range(500):
        packet = receiver.recv(65536)
        assert packet[:-4096] == osc("/water/heights", 32, 32, *[0.0] * 1024)[:-4096]
        heights = np.abs(np.frombuffer(packet[-4096:], ">f4").reshape(32, 32))
        if is_wanted(heights.max()):
            return heights
    pytest.fail("no such frame came")


def test_heights_go_out_by_osc(pad):
    desk, _ = pad
    with socket.socket(type=socket.SOCK_DGRAM) as receiver:
        receiver.bind(("127.0.0.1", 0))
        receiver.settimeout(30)
        desk.send("own-set-host symbol 127.0.0.1", f"own-set-outport {receiver.getsockname()[1]}", "own-set-stream 1",
                  "own-set-damping 0.3", "own-set-speed 1")
        first_frame(receiver, lambda highest: highest < 0.001)
        desk.send("own-stone 0.8 0.2 4")
        desk.wait("stone:")
        heights = first_frame(receiver, lambda highest: highest > 0.1)
        desk.send("own-set-stream 0", "own-set-damping 0.015", "own-mark bang")
        desk.wait("mark:")
    assert np.unravel_index(heights.argmax(), heights.shape) == pytest.approx((6, 25), abs=3)


def test_a_grid_plays_and_lights_up(pad):
    desk, _ = pad
    desk.send("own-set-grid 1")
    assert {next_of(desk, "light")[0] for _ in range(64)} == {10 * row + column for row in range(1, 9)
                                                              for column in range(1, 9)}
    desk.send("#notein 19 100 1", "#notein 23 0 1", "#notein 23 50 1")
    assert next_of(desk, "stone") == [2.5 / 8, 6.5 / 8, 0.5]
    desk.until(lambda: any(re.fullmatch(r"light: 23 (37|3)", line) for line in desk.log))
    desk.send("own-set-grid 0")


def test_a_chime_is_placed_with_the_pointer(tmp_path):
    with opened("wind-chime.pd", tmp_path) as desk:
        window = screen.find_window(desk.display, "wind-chime.pd")
        desk.send("own-set-above 1", "own-mark bang")
        desk.wait("mark:")
        desk.until(lambda: water_of(desk, window).sum() > 0.9 * VIEW ** 2)
        drag(desk, window, (0.25, 0.25), (0.1, 0.4))
        desk.until(lambda: any(line.startswith("moved: 1 0.1") for line in desk.log))
        assert not desk.errors()
