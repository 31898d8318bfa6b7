"""Sensors on a basin: forces, fingers, TUIO objects and blobs, and the rain's reports."""

import json
import re
import socket
from functools import lru_cache

import numpy as np
import pytest

from rig import Rig
from rig.desk import desk
from rig.listener import listen
from rig.measure import RATE, peak
from tools import puredata
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring


@lru_cache(maxsize=None)
def takes(host):
    rig = Rig(0.5)
    picture = np.tile(5 + np.cos(2 * np.pi * (np.arange(64) + 0.5) / 64), 48)
    pushed, rained = (rig.store("WaterMesh", maxWidth=16, maxHeight=16) for _ in range(2))
    runner = rig.unit("WaterMeshRun", basin=pushed, forces=rig.buffer(picture), forcesWidth=64, rim="free", speed=8,
                      damping=0.1, pickX=0.5 / 16)
    rig.unit("WaterMeshRun", basin=rained, rain=100, rainSeed=5)
    rain = rig.unit("MeshRain", basin=rained)
    heavy = rig.unit("MeshRain", basin=rained, threshold=0.2)
    take = rig.render(host, runner[0], *(rain[i] for i in range(4)), heavy[0])
    assert not take.messages
    return take.signals


def drops_of(host):
    """Each one's frame, counted from the first, x, y and force."""
    _, trig, *values, _ = takes(host)
    frames = np.flatnonzero(trig)
    return np.column_stack([frames - frames[0], *(value[frames] for value in values)])


def test_a_picture_holds_the_surface_at_its_values_less_their_mean(host):
    assert takes(host)[0][-1] == pytest.approx(np.cos(np.pi / 16), abs=0.01)


def test_a_seed_gives_every_host_the_same_rain(host):
    assert 30 < len(drops_of(host)) < 70
    assert peak(drops_of(host)[:30] - drops_of("pd")[:30]) < 1e-6


def test_a_threshold_leaves_out_the_light_drops(host):
    _, trig, _, _, force, heavy = takes(host)
    assert 0 < heavy.sum() < trig.sum() and np.array_equal(heavy, trig * (force >= 0.2))


def run(folder, columns, timeline):
    patch = Wiring()
    patch.column(DECLARE)
    for column in columns:
        patch.column(*column)
    for time, message in [*timeline, (timeline[-1][0] + 1, "pd quit")]:
        patch.column("loadbang", f"delay {time}", f"!; {message}")
    (folder / "way-in.pd").write_text(str(patch))
    return puredata.run_patch(folder / "way-in.pd").log


def printed(log, subject):
    return [[float(word) for word in line.split()] for line in re.findall(rf"(?m)^{subject} (.*)$", log)]


def test_pd_sends_each_drop_at_its_time(tmp_path):
    patch = Wiring()
    patch.column(DECLARE)
    mesh = patch.column("water_mesh~ -drops 1 -rain 100 -rainseed 5")[0]
    order, stamped, _ = patch.column("t l b", "list prepend", "print drop")
    timer = patch.column("timer 1 samp")[0]
    for source, sink in [((mesh, 1), order), ((order, 1), (timer, 1)), (timer, (stamped, 1))]:
        patch.connect(source, sink)
    patch.column("loadbang", "!; pd dsp 1")
    patch.column("loadbang", "delay 500", "!; pd quit")
    (tmp_path / "drops.pd").write_text(str(patch))
    drops = np.array(printed(puredata.run_patch(tmp_path / "drops.pd").log, "drop:"))[:30]
    drops[:, 0] -= drops[0, 0]
    assert peak(drops - drops_of("scsynth")[:30]) < 0.06
    assert peak(drops[:, 1:] - drops_of("scsynth")[:30, 1:]) < 1e-5


FINGERS = [(finger, (3 * (finger % 5) + 1.5) / 16, (6 * (finger // 5) + 4.5) / 16, 0.2 + finger / 10) for finger in range(10)]
UNDER = [16 * int(16 * y) + int(16 * x) for _, x, y, _ in FINGERS]
DEPTHS = [-depth for *_, depth in FINGERS]


def test_ten_fingers_press_in_pd(tmp_path):
    log = run(tmp_path, [("r mesh", "water_mesh~ pond -width 16 -height 16 -stonesize 0"),
                         ("r look", "water_heights pond", "print heights")],
              [(0, "pd dsp 1"), *((1, "mesh finger %d %g %g %g" % finger) for finger in FINGERS),
               (2, "mesh finger 10 0 0 1; mesh finger 1 0.5"), (300, "look bang")])
    heights = np.array(log[log.index("heights:"):].split()[3:259], float)
    assert heights[UNDER] == pytest.approx(DEPTHS, abs=1e-4)
    assert "from 0 to 9" in log and "finger needs ID X Y PRESS" in log


# A packet's profile and messages, and then the fingers that are down: x, y, press and size.
CURSOR, THING, BLOB = [0.25, 0.5, 0.3, 0], [0.5, 0.75, 0.3, 0.1], [0.75, 0.25, 0.3, 0.2]
PACKETS = [
    ("2Dcur", [["alive", 1], ["set", 1, 0.25, 0.5, 0, 0, 0], ["fseq", 1]], [CURSOR]),
    ("2Dobj", [["alive", 2], ["set", 2, 44, 0.5, 0.75, 0, 0, 0, 0, 0, 0], ["fseq", 1]], [CURSOR, THING]),
    ("2Dblb", [["alive", 3], ["set", 3, 0.75, 0.25, 1, 0.4, 0.1, 0.03, 0, 0, 0, 0, 0], ["fseq", 1]], [CURSOR, THING, BLOB]),
    ("2Dblb", [["alive", 2], ["set", 2, 0.5, 0.75, 0, 0.3, 0.3, 0.07, 0, 0, 0, 0, 0], ["fseq", 2]], [CURSOR, [*THING[:3], 0.3]]),
    ("2Dobj", [["alive"], ["fseq", 2]], [CURSOR]),
]


def tuio_in_pd(folder, flags):
    timeline = [(10 * number, "; ".join([f"osc list tuio {profile} " + " ".join(map(str, m)) for m in messages] + ["mark 0"]))
                for number, (profile, messages, _) in enumerate(PACKETS)]
    log = run(folder, [("r osc", f"water_touch {flags}", "print touch"), ("r mark", "print mark")], [*timeline, (6000, "mark 0")])
    assert not puredata.errors(log)
    down, states = {}, []
    for part in log.split("mark: 0")[:-1]:
        down.update({finger: rest for finger, *rest in printed(part, "touch: finger")})
        states.append(sorted(rest for rest in down.values() if rest[2]))
    return states, len(printed(log, "touch: drop"))


def test_pd_holds_cursors_objects_and_blobs_on_request_until_the_tracker_falls_silent(tmp_path):
    assert tuio_in_pd(tmp_path, "-hold 1 -objects 1 -blobs 1") == ([*(down for *_, down in PACKETS), []], 3)
    assert tuio_in_pd(tmp_path, "") == ([[]] * 6, 1)


def test_the_pd_chime_has_a_64th_point_with_its_own_note():
    def level_of_d3(points):
        take = listen("wind-chime.pd", 1.5, [(0, f"own-set-rain 0; own-set-points {points}; own-set-volume 0.05; "
                                                 "own-moved 64 0.3 0.2; own-set-point 64; own-set-tune 50")])
        assert not take.messages
        return np.abs(np.fft.rfft(take.signals[0][RATE // 2:] * np.hanning(RATE)))[round(440 * 2 ** (-19 / 12))]
    assert level_of_d3(64) > 100 * level_of_d3(63)


@pytest.fixture(scope="module")
def d():
    with desk() as made:
        yield made


def test_ten_fingers_press_in_sclang_until_cmd_period(d):
    d.run("b = WaterMesh(16, 16); h = nil; s.sync; { WaterMeshRun.ar(b, stoneSize: 0); Silent.ar }.play;"
          + ";".join("b.finger(%d, %g, %g, %g)" % finger for finger in FINGERS))
    d.until(f"b.snapshot {{ |z| h = z }}; h.notNil and: {{ (h[{UNDER}] - {DEPTHS}).abs.maxItem < 1e-4 }}")
    d.cmd_period()
    d.run("{ WaterMeshRun.ar(b, speed: 8, damping: 0.2); Silent.ar }.play")
    d.until("b.snapshot { |z| h = z }; h.abs.maxItem < 1e-3")
    d.cmd_period()
    d.run("b.free")


def test_on_rain_gets_each_drop_also_after_cmd_period(d):
    d.run("b = WaterMesh(8, 8); e = []; b.onRain = { |... drop| e = e.add(drop) }; s.sync")
    d.cmd_period()
    d.run("x = { |rain| WaterMeshRun.ar(b, rain: rain, rainSeed: \\seed.kr(0)); Silent.ar }.play(args: [\\rain, 20])")
    d.until("e.size > 0")
    d.run("x.set(\\rain, 0); s.sync; s.sync; e = []; x.set(\\rain, 100, \\seed, 5)")
    d.until("e.size >= 20")
    assert peak(np.array(d.value("e.keep(20)")) - drops_of("pd")[:20, 1:]) < 1e-5
    d.run("x.free; s.sync; b.free")


def test_sclang_holds_cursors_objects_and_blobs_on_request(d):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    d.run(f"b = WaterMesh(16, 16); s.sync; t = WaterTouchOSC(b, {port}).objects_(true).blobs_(true).timeout_(60); h = nil")
    look = ("b.buffer.getn(192, 40, { |words| h = words.clump(4).select { |f| f[2] != 0 }.sort { |f, g| f[0] < g[0] }.flat }); "
            "h.notNil and: { h.size == %d } and: { (h - %s).every { |gap| gap.abs < 1e-5 } }")
    for profile, messages, down in PACKETS:
        d.run(f'NetAddr("127.0.0.1", {port}).sendBundle(nil, %s)' % json.dumps([[f"/tuio/{profile}", *m] for m in messages])[1:-1])
        d.until(look % (4 * len(down), sum(down, [])))
    d.run("t.timeout = 0.1")
    d.until(look % (0, []))
    d.run("t.free; b.free")
