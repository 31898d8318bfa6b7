"""The six models of the guide to mass networks obey physics, as Pd's patches and as SuperCollider's examples."""

import re

import numpy as np
import pytest

from rig import language
from rig.listener import listen
from rig.measure import cents, peak, span, strongest_frequency
from rig.net_sound import render
from tools import puredata
from tools.patches.canvas import Canvas
from tools.patches.mass_net_examples import EXAMPLES
from tools.paths import ROOT, STAGE_PD
from tools.supercollider import quote

GUIDE = (ROOT / "HelpSource/Guides/Wellenwerk_Networks.schelp").read_text()
FRAME = 0.02
both_hosts = pytest.mark.parametrize("host", ["pd", "scsynth"])


def guides_messages(name):
    dimensions, function = re.search(rf"(?s)MassNet\.named\(\\{name}(?:, (\d))?[^)]*\)\.build (\{{.*?\}});\n[NT]def", GUIDE).groups()
    log = language().evaluate(f"""a = MassNet.unallocated({dimensions or 1}, 9000, 9000);
        a.slotPut(\\collected, b = List.new); {function}.value(a);
        b.do {{ |message| ("> " ++ message.join(" ")).postln }}; a.buffer.freeMsg""")
    return [line[2:] for line in log.splitlines() if line.startswith("> ")]


def motion(host, name, seconds, folder, masses, dimensions=2):
    """The places of the first masses after each frame: frames, masses, axes."""
    if host == "pd":
        (folder / "model.pd").write_text((STAGE_PD / f"network-{name}.pd").read_text().replace("\\$0-", "own-"))
        spy = Canvas()
        spy.chain(spy.obj(0, 0, "r own-answer"), spy.obj(0, 0, "route massPosL"), spy.obj(0, 0, "print at"))
        start = spy.chain(spy.obj(0, 0, "loadbang"), spy.obj(0, 0, "delay 0"))
        spy.connect(start, spy.msg(0, 0, "; own-start bang"))
        spy.chain(start, spy.obj(0, 0, "delay 1"), spy.obj(0, 0, "metro 20"), spy.msg(0, 0, "; own-net massPosL"))
        spy.chain(start, spy.obj(0, 0, f"delay {1000 * seconds - 5}"), spy.msg(0, 0, "; pd quit"))
        (folder / "spy.pd").write_text(str(spy))
        log = puredata.run_patch(folder / "spy.pd", options=["-path", STAGE_PD, "-open", folder / "model.pd"]).log
        assert not puredata.errors(log)
        rows = np.array([line.split() for line in re.findall(r"(?m)^at: (.*)", log)], float)
        return rows.reshape(len(rows), -1, dimensions)[:, :masses]
    model = [message for message in guides_messages(name) if not message.startswith("out")]
    model += [f"outPos{'XYZ'[i % dimensions]} {i} {i // dimensions} 1" for i in range(masses * dimensions)]
    (folder / "model.txt").write_text("\n".join(["wellenwerk-network 1", *model]))
    # A block is a frame long. So many channels at audio rate would need more wires than the server has.
    graph = f"MassNetRun.kr(net, 0, {masses * dimensions}).collect {{ |x, i| Out.ar(i, K2A.ar(x)); DC.ar(0) }}.last"
    take = render(host, [], outputs=masses * dimensions, dimensions=dimensions, seconds=seconds + FRAME, rate=3200,
                  oversample=500 / 3200, graph=graph,
                  events=[(0, f"Library.at(\\net).readMsg({quote(folder / 'model.txt')})")])
    assert not take.messages
    return take.signals.T[64::64].reshape(-1, masses, dimensions)


@both_hosts
def test_the_string_is_in_tune(host):
    if host == "pd":
        sound = listen("network-string.pd", 0.5).signals[0]
    else:
        sound = render(host, [*guides_messages("string"), "pluck s 0.2 0.3"], seconds=0.5)[0]
    assert abs(cents(strongest_frequency(span(sound, 0.1, 0.5)), 110)) < 2


@both_hosts
def test_the_flag_flies_out_from_its_pole(host, tmp_path):
    flag = motion(host, "flag", 3, tmp_path, 96, 3).reshape(-1, 8, 12, 3)
    assert np.ptp(flag[:, :, 0], axis=0).max() == 0
    assert np.linalg.norm(np.diff(flag, axis=2), axis=3) == pytest.approx(0.1, rel=0.1)
    tip = flag[50:, :, -1].mean(axis=(0, 1))
    assert tip[0] > 1.1 * np.cos(np.arctan(11 / 12)) and 0.1 < tip[2] < 0.349


@both_hosts
def test_the_ball_falls_freely_and_bounces_lower(host, tmp_path):
    x, y = motion(host, "ball", 3, tmp_path, 12).mean(axis=1).T
    time = FRAME * np.arange(1, 36)
    assert y[:35] == pytest.approx(1.5 - 4 * time**2 / 2, abs=0.01) and x[:35] == pytest.approx(0.5 * time - 0.6, abs=0.01)
    assert y[:50].min() < 0.22 and 0.5 < y[50:].max() < 1.5


@both_hosts
def test_the_sand_runs_through_the_gap_and_not_through_the_glass(host, tmp_path):
    x, y = motion(host, "sand", 4, tmp_path, 300).T
    assert np.abs(x[np.abs(y) < 0.01]).max() < 0.09
    fallen = (y < 0).sum(axis=0)
    assert fallen[25] == 0 and 20 < fallen[100] < fallen[150] < fallen[-1]


@both_hosts
def test_smoke_rises_at_its_terminal_speed(host, tmp_path):
    """A decay of 1 s is a drag of ln 1000 per second. The puffs' pushes on each other cancel in the mean."""
    height = motion(host, "smoke", 1, tmp_path, 200)[..., 1]
    rising = np.diff(height[29:], axis=0)[height[30:] > 1] / FRAME
    assert np.median(rising) == pytest.approx(3 / np.log(1000), rel=0.1)


@both_hosts
def test_the_planets_keep_keplers_laws(host, tmp_path):
    x, y = motion(host, "planets", 7, tmp_path, 5)[:, 1:].T
    radius, angle = np.hypot(x, y), np.unwrap(np.arctan2(y, x))
    circles = np.array([4, 6.25, 9])
    assert radius[:3] == pytest.approx(np.broadcast_to(circles[:, None], radius[:3].shape), rel=0.01)
    turns = (angle[:3, -1] - angle[:3, 0]) / (FRAME * (angle.shape[1] - 1))
    assert turns == pytest.approx(500 * np.sqrt(0.0025 / circles**3), rel=0.005)
    major_axis = 2 / (2 / 12 - 0.007**2 / 0.0025)
    assert radius[3].min() == pytest.approx(major_axis - 12, rel=0.02)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_patch_takes_all_that_it_offers_to_try_and_is_silent_once_stopped(name):
    tries = [(0.2 * (i + 1), f"own-net {message}") for i, (message, _) in enumerate(EXAMPLES[name].tries)]
    take = listen(f"network-{name}.pd", 2, [*tries, (1.8, "own-run 0")])
    assert not take.messages and 0.01 < peak(take.signals) < 1 and peak(span(take.signals[0], 1.9, 2)) == 0
