"""The water's instruments in sclang: a live server, a virtual screen and a real pointer."""

import os
import socket
import struct
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest

from rig.desk import desk
from tools import screen


@pytest.fixture(scope="module")
def studio():
    with desk(width=1024, height=768) as made:
        made.run("""~listen = { |seconds = 0.15|
            var bus = Bus.control(s), done = Condition.new, peak, meter;
            meter = { Out.kr(bus, Peak.ar(In.ar(0, 2).sum, 0)) }.play(s, addAction: \\addAfter);
            s.sync; seconds.wait; bus.get { |value| peak = value; done.unhang }; done.hang;
            meter.free; bus.free; peak };
            n = NetAddr("127.0.0.1", NetAddr.langPort);""")
        yield made


@pytest.fixture
def d(studio):
    studio.run("p = WaterPad(); s.sync; s.sync; 0.1.wait")
    yield studio
    studio.run("p.free; 0.3.wait")
    studio.until("s.numSynths == 0")


@pytest.fixture
def pictures(tmp_path):
    return Path(os.environ.get("WELLENWERK_PICTURES", tmp_path))


def on_water(d, x, y):
    """Seen from above, the basin is the largest square in the middle of the view."""
    left, top, width, height = d.box("v", "Water")
    side = min(width, height)
    return left + width / 2 + (x - 0.5) * side, top + height / 2 + (y - 0.5) * side


def test_a_click_plays_the_key_under_it_until_the_waves_end(d, pictures):
    d.run("v = p.gui; p.set(\\size, 24, \\lowest, 45, \\decay, 4, \\speed, 0.2); 0.3.wait")
    left, top, width, height = d.box("v")
    assert left + width <= 1024 and top + height <= 768 - 30
    d.click(d.point("v", "above"))
    calm = matplotlib.image.imread(d.photograph("Water pad", pictures / "calm.png"))
    assert d.value("~listen.()") == 0
    d.run("""~peak = Bus.control(s); ~meter = { Out.kr(~peak, Peak.ar(In.ar(0, 2).sum, 0)) }.play(s, addAction: \\addAfter);
        s.sync""")
    d.click(on_water(d, 7.5 / 24, 2.5 / 24))
    d.until("p.voices.size == 1")
    assert d.value("p.voices[0].freq") == pytest.approx(110 * 2 ** (7 / 12) * 3)
    rough = matplotlib.image.imread(d.photograph("Water pad", pictures / "above.png"))
    change = np.abs(rough - calm)[:, :730, :3].sum(axis=2)
    assert change[:360].mean() > max(0.02, 2 * change[360:].mean())
    d.until("p.voices.isEmpty", 5)
    peak = d.value("~peak.getSynchronous")
    d.run("~meter.free; ~peak.free")
    assert 0.003 < peak < 1


def test_the_mouse_turns_zooms_and_projects(d, pictures):
    d.run("v = p.gui; p.set(\\decay, 6); 0.3.wait")
    azimuth, distance = d.value("[v.surface.camera.azimuth, v.surface.camera.distance]")
    x, y = d.point("v", "Water")
    d.click((x, y))
    d.until("p.voices.size == 1")
    assert d.value("[p.voices[0].x, p.voices[0].y]") == pytest.approx([0.5, 0.5], abs=0.04)
    d.click((x - 130, y + 60))
    d.photograph("Water pad", pictures / "water-sclang.png")
    d.press((x, y), 3)
    d.move([(x + 25, y), (x + 50, y)])
    d.release(3)
    d.click((x, y), 4)
    d.until(f"v.surface.camera.distance < {distance} and: {{ v.surface.camera.azimuth < ({azimuth} - 15) }}")
    assert d.value("p.voices.size") == 2
    d.click(d.point("v", "size", 0.02, 0.75))
    d.until("p.get(\\size) == 8")
    d.click(d.point("v", "follow"))
    d.until("p.get(\\follow) == 1")
    d.click(d.point("v", "full"))
    d.until("v.surface.projection.notNil")
    assert d.box("v.surface.projection")[2:] == [1024, 768]
    d.photograph("Water projection", pictures / "projection.png")
    screen.xdotool(d.display, "windowfocus", "--sync", screen.find_window(d.display, "Water projection"),
                   "key", "--window", 0, "Escape")
    d.until("v.surface.projection.isClosed")


def test_fingers_by_osc_and_tuio_and_lost_ones_time_out(d):
    d.run("""o = p.osc; p.set(\\decay, 0.5);
        n.sendMsg('/water/touch', 1, 0.2, 0.1, 1); n.sendMsg('/water/touch', 2, 0.7, 0.1, 0.5);
        n.sendBundle(nil, ['/tuio/2Dcur', \\alive, 1], ['/tuio/2Dcur', \\set, 1, 0.5, 0.5, 0, 0, 0]);""")
    d.until("p.numTouches == 3 and: { p.voices.size == 3 }")
    d.run("n.sendMsg('/tuio/2Dcur', \\alive)")
    d.until("p.numTouches == 2", 1)
    d.run("n.sendMsg('/water/release', 1.0)")
    d.until("p.numTouches == 1", 1)
    log = d.run("3.do { n.sendMsg('/water/touch', 5, \\left, 0/0, 1) }; 0.1.wait; o.timeout = 0.2")
    assert log.count("WaterTouchOSC") == 1
    d.until("p.numTouches == 0 and: { p.voices.isEmpty }", 4)


def test_midi_notes_and_a_grid_with_lights(d):
    d.run("""l = 0 ! 128; p.set(\\decay, 0.5); p.midi;
        p.grid((noteOn: { |self, chan, note, velocity| l[note] = velocity }), 77);
        MIDIIn.doNoteOnAction(5, 0, 69, 100); MIDIIn.doNoteOnAction(5, 0, 60, 0);""")
    assert d.value("p.voices.collect(_.freq)") == pytest.approx([440])
    d.run("MIDIIn.doNoteOnAction(77, 0, 18, 127)")
    assert d.value("p.voices.size") == 2
    assert d.value("[p.voices[1].x, p.voices[1].y]") == pytest.approx([15 / 16, 15 / 16], abs=0.03)
    d.until("l[18] > 0")
    d.until("l.sum == 0 and: { p.voices.isEmpty }", 5)


def test_a_flood_is_bounded_and_it_plays_on_after_cmd_period(d):
    d.run("thisThread.randSeed = 1; v = p.gui; 200.do { |i| p.touch(i, 1.0.rand, 0.3.rand, 1) }")
    assert d.value("p.voices.size") == d.value("p.maxVoices")
    assert 0.01 < d.value("~listen.(0.5)") <= 2
    d.cmd_period()
    assert d.value("[p.voices.size, p.numTouches]") == [0, 0]
    d.run("s.sync; 0.2.wait")
    assert d.value("~listen.()") == 0
    d.run("p.drop(0.5, 0.2)")
    assert d.value("~listen.(0.3)") > 0.003


def test_it_plays_on_after_a_reboot(d):
    d.run("s.quit; 0.5.wait; s.bootSync; s.sync; 0.3.wait; p.drop(0.5, 0.2)")
    assert d.value("~listen.(0.3)") > 0.003
    assert d.value("s.bufferAllocator.alloc(1) != p.basin.bufnum")


def test_events_play_places_and_pitches(d):
    d.run("""p.set(\\decay, 0.5, \\lowest, 45, \\size, 24);
        (type: \\water, pad: p, midinote: [57, 64]).play; (type: \\water, pad: p, x: 0.51, y: 0.05).play""")
    assert d.value("p.voices.collect(_.freq)") == pytest.approx([220, 329.628, 440], rel=1e-4)
    assert d.value("~listen.(0.5)") > 0.003
    d.until("p.voices.isEmpty", 4)


def test_the_heights_go_out_in_one_packet(d):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as receiver:
        receiver.bind(("127.0.0.1", 0))
        receiver.settimeout(5)
        d.run(f"""p.set(\\size, 32, \\speed, 0.1); 0.3.wait; p.drop(24.5 / 32, 8.5 / 32); 0.3.wait;
            h = WaterHeightsOSC(p.basin, NetAddr("127.0.0.1", {receiver.getsockname()[1]}))""")
        packet = receiver.recv(65536)
        d.run("h.free")
    assert len(packet) < 8192 and packet.startswith(b"/water/heights\0\0,iif")
    body = packet[packet.index(b"\0", 16) // 4 * 4 + 4:]
    assert struct.unpack(">2i", body[:8]) == (32, 32)
    heights = np.frombuffer(body[8:], ">f4").reshape(32, 32)
    assert np.unravel_index(np.abs(heights).argmax(), heights.shape) == pytest.approx((8, 24), abs=2)


def test_a_chime_rings_when_the_waves_reach_its_point(d, pictures):
    d.run("p.free; p = WaterChime(); v = p.gui; s.sync; 0.3.wait; p.drop(0.4, 0.4); 0.2.wait")
    d.photograph("Wind chime", pictures / "chime.png")
    d.run("p.free; p = WaterChime([]); v = p.gui; p.set(\\speed, 0.3, \\decay, 10); s.sync; 0.3.wait")
    d.click(d.point("v", "above"))
    d.click(d.point("v", "place"))
    d.click(on_water(d, 0.8, 0.8))
    d.until("p.points.size == 1")
    d.click(d.point("v", "pitch", 0.5, 0.75))
    d.until("(p.points[0][2] - 72.midicps).abs < 0.01")
    assert d.value("p.points[0].keep(2)") == pytest.approx([0.8, 0.8], abs=0.01)
    early, late = d.value("{ p.drop(0.3, 0.3); [~listen.(0.2), ~listen.(2.5)] }.value")
    assert late > max(0.003, 20 * early)
    d.click(d.point("v", "remove"))
    d.until("p.points.isEmpty")
