"""TUIO trackers on a bad network, in both hosts, and whole steps fetched from a server."""

import json
import re

import pytest

from rig.desk import desk
from tools import puredata
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring

PAUSE = None  # of 1.2 seconds
# A frame is its source, the IDs that are alive, the X of those that it sets, and its number. Then the X of each landing.
FRAMES = [
    (("a", [1], {1: 0.125}, 10), [0.125]),
    (("b", [], {}, 500), []),  # another tracker lifts nothing
    (("b", [1], {1: 0.25}, 501), [0.25]),  # and has its own IDs
    (("a", [1], {1: 0.125}, 12), []),
    (("a", [], {}, 11), []),  # late
    (("a", [1, 9], {9: 0.875}, 9), []),  # late, with a finger that has long left
    (("a", [1], {1: 0.125}, 12), []),  # repeated
    (("a", [1, 2], {2: 0.375}, 12), [0.375]),  # the second part of a large frame
    (("a", [1, 2, 3], {1: 0.125, 2: 0.375, 3: 0.5}, -1), [0.5]),  # redundant, after a lost one
    (("a", [], {}, 11), []),  # still late
    (("a", [1], {1: 0.125}, 14), []),
    (("a", [1, 2], {2: 0.375}, 15), [0.375]),
    (("b", [1], {1: 0.25}, 1), [0.25]),  # restarted
    (("", [1], {1: 0.625}, 3), [0.625]),  # TUIO 1.0 has no source
    (PAUSE, []),
    (("a", [1], {1: 0.125}, 2), [0.125]),  # restarted soon after its start
    (("", [1], {1: 0.625}, 4), []),
    (("", [1, 2], {2: 0.75}, None), [0.75]),  # a script that numbers nothing
]
LANDINGS = [x for _, landings in FRAMES for x in landings]


def messages(source, alive, cursors, number):
    return [*[["source", source]] * bool(source), ["alive", *alive],
            *(["set", finger, x, 0.5, 0, 0, 0] for finger, x in cursors.items()), *[["fseq", number]] * bool(number)]


def stones_in_pd(folder, packets):
    patch, time = Wiring(), 0
    patch.column(DECLARE)
    patch.column("r own-osc", "water_touch", "print stone")
    for packet in packets:
        time += 10 if packet else 1200
        if packet:
            patch.column("loadbang", f"delay {time}", "!" + "".join(f"; own-osc {message}" for message in packet))
    patch.column("loadbang", f"delay {time + 10}", "!; pd quit")
    (folder / "tuio.pd").write_text(str(patch))
    log = puredata.run_patch(folder / "tuio.pd").log
    assert not puredata.errors(log)
    return [float(x) for x in re.findall(r"stone: drop (\S+)", log)]


def as_lists(frame):
    return ["list tuio 2Dcur " + " ".join(map(str, message)) for message in messages(*frame)]


def test_pd_follows_each_tracker(tmp_path):
    assert stones_in_pd(tmp_path, [frame and as_lists(frame) for frame, _ in FRAMES]) == LANDINGS


def test_pd_tells_nameless_trackers_apart_by_their_address(tmp_path):
    held = [["from left", *as_lists(("", [1], {1: 0.25}, number))] for number in (7, 8)]
    assert stones_in_pd(tmp_path, [held[0], ["from right", *as_lists(("", [], {}, 50))], held[1]]) == [0.25]


@pytest.fixture(scope="module")
def d():
    with desk() as made:
        yield made


def test_sclang_follows_each_tracker(d):
    d.run("p = WaterPad(); p.set(\\decay, 30); p.osc.timeout = 60; s.sync; s.sync")
    steps = ["1.2.wait" if frame is PAUSE else
             "NetAddr.localAddr.sendBundle(nil, %s)" % json.dumps([["/tuio/2Dcur", *m] for m in messages(*frame)])[1:-1]
             for frame, _ in FRAMES]
    d.run(";".join(steps))
    d.until("p.voices.any { |voice| voice.x > 0.7 and: { voice.x < 0.8 } }")
    assert d.value("p.voices.collect(_.x)") == pytest.approx(LANDINGS, abs=0.03)
    assert d.value("p.numTouches") == 4
    d.run("p.free")


def test_a_snapshot_in_several_replies_is_one_step(d):
    """Stones in the middle keep each step the same from either end."""
    d.run("""b = WaterMesh(63, 63); e = []; s.sync;
        x = { WaterMeshRun.ar(b, Impulse.ar(20), speed: 8); Silent.ar }.play;
        f = WaterFeed(b, { |z| if(z.maxItem > 0.01) { e = e.add((z - z.reverse).abs.maxItem + (z.size - 3969).abs) } }, 60)""")
    d.until("e.size >= 40")
    assert d.value("e.every(_ < 1e-4)")
    d.run("f.free; x.free; s.sync; b.free")
