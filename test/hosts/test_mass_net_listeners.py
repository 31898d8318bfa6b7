"""The probe, the scan and the filter on a mass network."""

import numpy as np
import pytest
import soundfile

from rig.measure import RATE, largest_step, peak, rms, sine, span
from rig.net_sound import patch_for, render, suffix
from tools import puredata
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE


def in_pd(folder, net, listeners, messages, inputs=(), seconds=0.3):
    """`listeners` pairs each box with the number at its first inlet. The network's silent output keeps them behind it."""
    inner = Canvas()
    network = inner.chain(inner.obj(0, 0, "r net"), inner.obj(0, 0, net))
    inlet = inner.obj(0, 0, "inlet~ fwd")
    for place, (listener, first) in enumerate(listeners):
        start = inner.obj(0, 0, f"+~ {first}")
        if "~" in net:
            inner.connect(network, start)
        if "filter" in listener:
            inner.connect(inlet, start)
        inner.chain(start, inner.obj(0, 0, listener), inner.obj(100 * place, 0, "outlet~"))
    if "~" not in net:
        inner.chain(inner.obj(0, 0, "r start"), inner.obj(0, 0, "metro 20"), network)
    (folder / "listening.pd").write_text(str(inner))
    patch = patch_for("listening", messages, {}, inputs, len(listeners), round(seconds * RATE), folder)
    log = puredata.run_patch(patch, RATE).log
    return soundfile.read(folder / "out.wav", dtype="float32", always_2d=True)[0].T, puredata.errors(log)


@pytest.mark.both_servers
@pytest.mark.parametrize("dimensions, body", [(1, "string a 4 9 0.1 21"), (2, "ring a 4 9 0.1 16"), (3, "sheet a 4 9 0.1 7 5")])
def test_both_hosts_hear_the_same(server, tmp_path, dimensions, body):
    messages, tone = ["rate 500", body, "strike a 0.3 0.5"], [sine(0.3, 700)]
    ours = render(server, messages, {}, tone, 3, dimensions, 0.3, graph="""{ MassNetRun.ar(net);
        [MeshProbe.ar(net, 0.25), MeshScan.ar(net, 220, 'forward', 0, 0.5, 1), MeshFilter.ar(net, in[0])] }.value""")
    theirs, errors = in_pd(tmp_path, f"mass_net{suffix(dimensions)} -name n", [
        ("mesh_probe~ n", 0.25), ("mesh_scan~ n forward -x1 0 -x2 1", 220), ("mesh_filter~ n", 0)], messages, tone)
    assert not errors + ours.messages
    assert min(map(rms, theirs)) > 0.01
    assert peak(ours.signals - theirs) < 1e-5


def test_a_probe_follows_a_control_network_without_steps(tmp_path):
    """A free mass goes 0.01 in each step of 20 ms. The smoothing and the steps make it two steps late."""
    (height,), errors = in_pd(tmp_path, "mass_net2d -name n", [("mesh_probe~ n", 0.5)],
                              ["mass m 1 1 3 4", "setSpeedY m 0.01"], seconds=0.5)
    line = 0.5 * (np.arange(len(height)) / RATE - 0.02)
    assert not errors
    assert peak(span(height - line, 0.2, 0.5)) < 2e-4


def test_a_bang_gets_the_height_as_it_is(tmp_path):
    patch = Canvas()
    patch.obj(0, 0, DECLARE)
    patch.chain(patch.obj(0, 0, "r net"), patch.obj(0, 0, "mass_net3d -name n"))
    patch.chain(patch.obj(0, 0, "r probe"), patch.obj(0, 0, "mesh_probe n -x 0.25"), patch.obj(0, 0, "print height"))
    patch.chain(patch.obj(0, 0, "loadbang"), patch.msg(0, 0, "; net mass m 0 1 0 0 1; net mass m 0 1 1 0 1; net posZ 1 3; "
                                                       "probe bang; net columns many; net reset; probe bang; pd quit"))
    (tmp_path / "test.pd").write_text(str(patch))
    log = puredata.run_patch(tmp_path / "test.pd", RATE).log
    assert [line for line in log.splitlines() if line.startswith("height")] == ["height: 0.5", "height: 0"]
    assert len(puredata.errors(log)) == 1 and "columns: needs the number of masses in a row" in log


FROZEN = ["mass 0 0", "mass 0 0", "pos 1 0.5"]


def test_a_runner_at_speed_0_keeps_the_scan_sounding(server):
    sound = render(server, FROZEN, seconds=0.6, graph="{ MassNetRun.ar(net, speed: 0); MeshScan.ar(net, 100) }.value")[0]
    triangle = 0.5 * 0.5 * 0.6 / 2
    assert rms(span(sound, 0.5, 0.6)) == pytest.approx(triangle / np.sqrt(3), rel=0.01)


@pytest.mark.parametrize("command", ["b_free", "b_zero"])
def test_a_listener_fades_when_its_buffer_goes(server, command):
    sound = render(server, FROZEN, graph="MeshProbe.ar(net, 1)", events=[(0.05, rf"[\{command}, Library.at(\net).bufnum]")])[0]
    assert sound[100] == 0.5 and sound[-1] == 0
    assert largest_step(sound) < 1.01 * 0.5 / 96
