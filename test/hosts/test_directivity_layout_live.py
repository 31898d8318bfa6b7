"""Weightings, gains, and layouts from arrays and files."""

import json
import re

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from rig import Rig, Steps
from rig.measure import largest_step, peak
from test_directivity import SQUARE, only, unit_vectors
from tools import live, puredata
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE
from tools.supercollider import quote, sclang

GOOD = "\ufeffRig\r\nMic;Azimuth;Radius;Gain\r\n2;90;1,5;0,5\r\n1;0;2;1\r\n"
BROKEN = "mic,azimuth\n1,0\n2,left\n"
CAUSE = "line 3: the azimuth 'left' is not a number"


def test_triangles_are_those_of_the_convex_hull_and_nearest_is_nearest(host):
    rig, random = Rig(0.01), np.random.default_rng(3)
    places = np.c_[np.arange(20) * 137.5 % 360, np.degrees(np.arcsin(np.linspace(-0.95, 0.95, 20)))]
    places += random.uniform(-8, 8, places.shape)
    azimuth, elevation = np.float32(random.uniform([-180, -90], [180, 90], (rig.frames, 2)).T)
    layout = rig.buffer(np.c_[places, np.ones(20)].ravel())
    units = [rig.unit("DirectivityWeights", numChannels=20, azimuth=azimuth, elevation=elevation, layout=layout,
                      weighting=weighting) for weighting in (1, 2)]
    triangle, nearest = np.split(rig.render(host, *(unit[i] for unit in units for i in range(20))).signals.T, 2, 1)
    corners, listeners = unit_vectors(*places.T), unit_vectors(azimuth, elevation)
    expected = np.zeros_like(triangle)
    for face in ConvexHull(corners).simplices:
        shares = listeners @ np.linalg.inv(corners[face])
        inside = np.all(shares >= 0, axis=1)
        expected[np.ix_(inside, face)] = shares[inside] / shares[inside].sum(axis=1, keepdims=True)
    assert peak(triangle - expected) < 1e-4
    assert np.array_equal(nearest, np.eye(20)[np.argmax(listeners @ corners.T, axis=1)])


def test_gains_scale_and_changes_glide(host):
    rig = Rig(0.2)
    layout, gains = rig.buffer(SQUARE.ravel()), rig.buffer([16, 1, 1, 1])
    gains.load(0.1, [8, 1, 1, 1])
    given = {"in_": only(1, 1, 4), "layout": layout}
    take = rig.render(host, rig.unit("DirectivityInterp", gains=gains, **given)[0],
                      rig.unit("DirectivityInterp", azimuth=30, weighting=Steps(1, {0.1: 2}), **given)[0],
                      rig.unit("DirectivityInterp", gains=rig.buffer([1, 1, -1, 1]), **given)[0])
    assert take.signals[:, [0, -1]] == pytest.approx(np.array([[16, 8], [3 ** 0.5 / (1 + 3 ** 0.5), 1], [0, 0]]), abs=1e-4)
    assert largest_step(take[0]) < 0.005 and largest_step(take[1]) < 0.0003
    assert len(take.messages) == 1 and "gives microphone 3 a gain that is not from 0 to 16" in take.messages[0]


def test_sclang_reads_a_file_and_keeps_the_old_layout_on_a_broken_one(server, tmp_path):
    (tmp_path / "good ü.csv").write_text(GOOD)
    (tmp_path / "broken.csv").write_text(BROKEN)
    with live.jack() as env, sclang(env, timeout=60) as language:
        live.boot(language, server)
        log = language.evaluate(f"""
            var at = {{ |name| {quote(tmp_path)} +/+ name }}, done = Condition.new, next = {{ done.unhang }};
            var tell = {{ |key, value| "% = %".format(key, value.asCompileString).postln }}, bus = Bus.control(s, 4);
            var hear = {{ |key| s.sync; 0.2.wait; bus.getn(4, {{ |values| tell.(key, values); done.unhang }}); done.hang }};
            var layout = DirectivityLayout.read(at.("good ü.csv"), next);
            done.hang;
            tell.("file", [layout.positions.flat, layout.gains].flat);
            {{ Out.kr(bus, DirectivityWeights.kr(2, 90, 0, 3, layout) ++ A2K.kr(DirectivitySpectral.ar(DC.ar([1, 2]), -90,
                layout: [[0, 0, 1], [-90, 0, 0.5]], gains: [1, 3])) ++ (DirectivitySpectral.latency * SampleRate.ir)) }}.play;
            hear.("first");
            layout.read(at.("broken.csv"), nil, {{ |message| message.postln; done.unhang }}); done.hang;
            hear.("kept");
            layout.set([[90, 0, 3], 0]).gains_([2, 1]);
            hear.("set");
            layout.free; s.quit; 0.2.wait""")
    told = {key: json.loads(value) for key, value in re.findall(r"(?m)^(\w+) = (.*)", log)}
    assert told["file"] == [0, 0, 2, 90, 0, 1.5, 1, 0.5], log
    assert told["first"] == told["kept"] == pytest.approx([0, 0.25, 3, 1280], abs=1e-3)
    assert told["set"][:2] == pytest.approx([2, 0], abs=1e-5)
    assert CAUSE in log


def test_pd_reads_a_file_and_keeps_the_old_layout_on_a_broken_one(tmp_path):
    (tmp_path / "first.csv").write_text("0,0,1\n180,0,1\n")
    (tmp_path / "good.csv").write_text(GOOD)
    (tmp_path / "broken.csv").write_text(BROKEN)
    patch = Canvas()
    patch.obj(0, 0, DECLARE)
    layout = patch.chain(patch.obj(0, 0, "r layout"), patch.obj(0, 0, "directivity_layout rig first.csv"))
    weights = patch.chain(patch.obj(0, 0, "r weigh"),
                          patch.obj(0, 0, "directivity_weights -channels 2 -layout rig -azimuth 90 -distance 3"))
    patch.chain((weights, 1), patch.obj(0, 0, "print weight"))
    patch.chain(patch.obj(0, 0, "loadbang"), patch.msg(0, 0, "; weigh bang; layout read good.csv"))
    outcome = patch.chain(layout, patch.obj(0, 0, "route microphones failed"))
    patch.chain(outcome, patch.msg(0, 0, "; weigh bang; layout read broken.csv"))
    patch.chain((outcome, 1), patch.msg(0, 0, "; weigh bang; pd quit"))
    (tmp_path / "test.pd").write_text(str(patch))
    log = puredata.run_patch(tmp_path / "test.pd").log
    assert [float(x) for x in re.findall(r"weight: (.*)", log)] == pytest.approx([1 / 6, 0.25, 0.25], abs=1e-5), log
    assert len(puredata.errors(log)) == 1 and CAUSE in log
