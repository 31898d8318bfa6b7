"""The deck and the mixer in Pd: on a screen with a real pointer, and without any screen."""

import math

import numpy as np
import pytest
import soundfile

from rig.listener import listen
from rig.measure import RATE, peak
from rig.pd_desk import pd_desk
from tools import puredata, screen
from tools.patches import turntable_deck
from tools.patches.canvas import atom
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring, place
from tools.paths import STAGE_PD

LEFT, TOP, SIZE = turntable_deck.RECORD
MIDDLE = (LEFT + SIZE / 2, TOP + SIZE / 2)
RING = 0.68 * 0.96 * SIZE / 2
TURN = 1.8


def on_ring(degrees, middle=MIDDLE, radius=RING):
    """Clockwise from the right."""
    return middle[0] + radius * math.cos(math.radians(degrees)), middle[1] + radius * math.sin(math.radians(degrees))


def colour_at(pixels, point):
    return pixels[round(point[1]), round(point[0])]


def is_blue(colour):
    return colour[2] > 200 and colour[0] < 80


def bench():
    """A deck in the window's corner, which prints its reports and its level."""
    patch = Wiring(830, 1130)
    deck = place(patch, 0, 0, "turntable_deck test", turntable_deck.SIZE)
    patch.left, patch.top = 420, 10
    patch.connect(patch.column("r deck")[0], deck)
    patch.connect((deck, 2), patch.column("print deck")[0])
    meter = patch.column("r level", "f", "print level")[1]
    patch.connect(deck, follower := patch.column("env~")[0])
    patch.connect(follower, (meter, 1))
    patch.declarations.append(f"#X {DECLARE};")
    patch.height = 700
    return patch


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    """The record has 0.9 s of bass, 0.9 s of treble, and so on. Its name would be code in Tcl."""
    folder = tmp_path_factory.mktemp("desk")
    time = np.arange(18 * 44100) / 44100
    file = folder / 'a[exit] "{ü.flac'
    soundfile.write(file, 0.8 * np.sin(2 * np.pi * np.where(time % TURN < 0.9, 150, 9000) * time), 44100)
    (folder / "bench.pd").write_text(str(bench()))
    with pd_desk(folder / "bench.pd", folder) as desk:
        window = screen.find_window(desk.display, "bench.pd")
        desk.send(f"deck read {atom(file)}")
        desk.wait("deck: onsets")
        ground = (desk.pixels(window) == (0x14, 0x17, 0x1C)).all(axis=2)
        corner = np.argmax(ground.sum(axis=0) > 100) - 1, np.argmax(ground.sum(axis=1) > 100) - 1
        yield desk, window, np.array(corner)
        assert desk.errors() == []


def position(desk):
    desk.send("deck where")
    return float(desk.wait("deck: position"))


def level(desk):
    desk.send("level bang")
    return float(desk.wait("level:"))


def rest_at(desk, seconds):
    """The platter runs on for a while after it is stopped."""
    def is_there():
        desk.send(f"deck seek {seconds}")
        places = [desk.do("sleep", 0.1) or position(desk) for _ in range(2)]
        return places[0] == places[1] and abs(places[0] - seconds) < 1e-4
    desk.send("deck play 0")
    desk.until(is_there)


def test_what_is_coming_lies_anticlockwise_of_the_needle(scene):
    desk, window, corner = scene
    rest_at(desk, 3.6)
    desk.until(lambda: is_blue(colour_at(desk.pixels(window), corner + on_ring(45 - 90))))
    pixels = desk.pixels(window)
    assert min(colour_at(pixels, corner + on_ring(45 - 270))) > 200
    assert 150 > colour_at(pixels, corner + on_ring(45 + 10))[0] > colour_at(pixels, corner + on_ring(45 + 40))[0] > 10
    reds = [colour_at(pixels, corner + on_ring(45 - 180 + off / 4)) for off in range(-24, 25)]
    assert any(red > 240 and green < 80 for red, green, _ in reds)
    desk.send("deck zoom 1")
    desk.until(lambda: is_blue(colour_at(desk.pixels(window), corner + on_ring(45 - 225))))
    desk.send("deck zoom 0")


@pytest.mark.parametrize("sideways", [0, 1])
def test_the_record_ends_where_the_pointer_does(scene, sideways):
    desk, window, corner = scene
    rest_at(desk, 5)
    desk.send(f"deck sideways {sideways}")
    path = ([(200 - 5 * step, 100) for step in range(21)] if sideways else
            [on_ring(degrees) for degrees in range(0, 271, 10)])
    desk.move(window, corner + path[:1])
    desk.do("mousedown", 1)
    desk.move(window, corner + path)
    moved = TURN * (-100 / RING / (2 * math.pi) if sideways else 0.75)
    desk.until(lambda: abs(position(desk) - 5 - moved) < 0.01)
    desk.do("mouseup", 1)
    desk.send("deck sideways 0")


def test_the_bar_seeks_in_silence(scene):
    desk, window, corner = scene
    left, top, width, _ = turntable_deck.BAR
    desk.move(window, [corner + (71, 408)])
    desk.do("click", 1)
    desk.until(lambda: level(desk) > 80)
    desk.move(window, [corner + (left + 10, top + 20)])
    desk.do("mousedown", 1)
    desk.until(lambda: level(desk) == 0)
    desk.send("deck play 0")
    desk.until(lambda: position(desk) == (desk.do("sleep", 0.1) or position(desk)))
    desk.move(window, [corner + (left + width * 0.75, top + 20)])
    desk.until(lambda: abs(position(desk) - 13.5) < 0.1)
    desk.do("mouseup", 1)
    desk.send("deck play 1")
    desk.until(lambda: level(desk) > 80)


def test_a_cue_a_pattern_and_a_bad_file_all_leave_the_record_at_its_mark(scene):
    desk, window, corner = scene
    rest_at(desk, 7)
    desk.send("deck cue1")
    rest_at(desk, 2)
    desk.move(window, [corner + (28, 454)])
    desk.do("click", 1)
    desk.until(lambda: abs(position(desk) - 7) < 1e-3)
    desk.send("deck pattern repeats 0", "deck scratch")
    desk.until(lambda: position(desk) > 7.05)
    desk.send("deck pattern stop", "deck read nowhere.wav")
    assert "nowhere.wav" in desk.wait("error:")
    desk.log.remove("error: " + desk.errors()[0])
    desk.until(lambda: abs(position(desk) - 7) < 1e-3 and level(desk) < 20)


def test_the_full_screen_is_placed_by_keys_and_lets_go_when_it_closes(scene):
    desk, _, _ = scene
    rest_at(desk, 3.6)
    desk.send("deck size 0.5", "deck centre 0.25 0.5", "deck fullscreen 1")
    window = screen.find_window(desk.display, "turntable_view")
    desk.until(lambda: is_blue(colour_at(desk.pixels(window), on_ring(-45, (320, 450), 0.68 * 225))))
    assert desk.pixels(window).shape == (900, 1280, 3) and not desk.pixels(window)[:, 560:].any()
    desk.do("key", "--delay", 2, *["Right"] * 100)
    desk.until(lambda: not desk.pixels(window)[:, :220].any())
    desk.move(window, [(500, 450)])
    desk.do("mousedown", 1)
    desk.send("deck play 1")
    desk.do("key", "Escape", "mouseup", 1)
    desk.until(lambda: position(desk) > 4)


def test_it_survives_zooming_closing_and_deletion_in_the_hand(scene):
    desk, window, corner = scene
    rest_at(desk, 3.6)
    desk.zoom(2)
    rest_at(desk, 3.0)
    desk.until(lambda: not is_blue(colour_at(desk.pixels(window), corner + 2 * np.array(on_ring(-45)))))
    rest_at(desk, 3.6)
    desk.until(lambda: is_blue(colour_at(desk.pixels(window), corner + 2 * np.array(on_ring(-45)))))
    desk.zoom(1)
    desk.until(lambda: is_blue(colour_at(desk.pixels(window), corner + on_ring(-45))))
    desk.send("pd-bench.pd vis 0", "deck play 1")
    desk.until(lambda: position(desk) > 4)
    desk.send("pd-bench.pd vis 1")
    window = screen.find_window(desk.display, "bench.pd")
    rest_at(desk, 3.6)
    desk.until(lambda: is_blue(colour_at(desk.pixels(window), corner + on_ring(-45))))
    desk.move(window, [corner + on_ring(0)])
    desk.do("mousedown", 1)
    desk.move(window, [corner + on_ring(30)])
    desk.until(lambda: position(desk) > 3.7)
    desk.send("pd-bench.pd clear", "pd-bench.pd obj 500 0 r ping", "pd-bench.pd obj 500 50 print ping",
              "pd-bench.pd connect 0 0 1 0")
    desk.until(lambda: desk.pixels(window)[40:400, :400].min() == 255)
    desk.move(window, [corner + on_ring(60)])
    desk.do("mouseup", 1)
    desk.send("ping 1")
    assert desk.wait("ping:") == "1"


def play(folder, patch, *messages):
    """Without a screen, and then closed. `messages` are (seconds, text). Returns what Pd printed."""
    timer = Wiring()
    for seconds, text in [*messages, (messages[-1][0] + 0.01, "pd-run.pd menuclose 1; pd quit")]:
        timer.column("loadbang", f"delay {1000 * seconds:g}", f"!; {text}")
    (folder / "run.pd").write_text(str(patch))
    (folder / "timer.pd").write_text(str(timer))
    options = ["-path", STAGE_PD, "-open", folder / "timer.pd", "-send", "pd dsp 1"]
    return puredata.run_patch(folder / "run.pd", options=options, env={"XDG_CONFIG_HOME": str(folder)}).log


def speed(folder, patch, *messages):
    patch.column("array define long 480000")
    log = play(folder, patch, (0, "deck set long; deck play 1; deck fullscreen 1"), *messages, (1.5, "deck where"),
               (2.5, "deck where"))
    first, second = (float(line.split()[-1]) for line in log.splitlines() if line.startswith("deck: position"))
    return second - first, puredata.errors(log)


def test_settings_are_kept_unless_a_newer_version_wrote_them(tmp_path):
    assert speed(tmp_path, bench(), (0.1, "deck range 1; deck pitch -0.5")) == (pytest.approx(0.92, abs=0.003), [])
    assert speed(tmp_path, bench()) == (pytest.approx(0.92, abs=0.003), [])
    file = tmp_path / "wellenwerk/pd/deck-test.txt"
    newer = file.read_text().replace("wellenwerk-settings 1", "wellenwerk-settings 2")
    file.write_text(newer)
    rate, errors = speed(tmp_path, bench(), (0.1, "deck rpm45 1; deck forward 1"))
    assert rate == pytest.approx(2.7, abs=0.01) and len(errors) == 1 and "newer version" in errors[0]
    assert file.read_text() == newer


def test_timecode_drives_the_record(tmp_path):
    patch = bench()
    for channel, phase in enumerate(["0", "-0.25"]):
        patch.connect(patch.column("phasor~ 700", f"+~ {phase}", "cos~")[-1], (patch.boxes[0], channel + 1))
    assert speed(tmp_path, patch, (0.1, "deck timecode 1")) == (pytest.approx(0.7, abs=0.003), [])


def test_a_learnt_wheel_and_fader_are_heard():
    learn = [(0.01, "own-mixer learn-fader 1; #ctlin 7 0 1; own-mixer learn-jog-a 1; #ctlin 20 64 1"),
             (0.02, "own-deck-a play 0; own-deck-a seek 0")]
    turns = [(1.5 + step / 100, "#ctlin 20 65 1; #ctlin 21 127 1") for step in range(50)]
    take = listen("turntable.pd", 3, [*learn, *turns, (2.5, "#ctlin 7 127 1")])
    still, turned, after, other = (peak(take.signals[:, round(start * RATE):round((start + 0.3) * RATE)])
                                   for start in (1.1, 1.6, 2.19, 2.65))
    assert not take.messages
    assert max(still, after) < 1e-3 and min(turned, other) > 0.05
