"""The inlets and outlets of [mass_net~]. scripts/checks/newest brings a Pd with multichannel cords."""

import re

import numpy as np
import pytest
import soundfile

from rig.cords import has_multichannel_cords
from rig.measure import RATE, cents, noise, strongest_frequency
from rig.net_sound import patch_for
from rig.pmpd import OURS, SINGLE, needs_pmpd
from tools import puredata
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE
from tools.process import HostError

# Three masses that follow the inputs, and are heard in the other order.
CROSSING = [message for i in range(3) for message in ("mass 0 0", f"inPos {i} {i} 1", f"outPos {2 - i} {i} 2")]
INPUTS = [noise(0.01, seed) for seed in range(3)]


def through(player, box, inputs, folder):
    folder.mkdir()
    log = player.run(patch_for(player.box(box), CROSSING, {}, inputs, 3, len(inputs[0]), folder, declare=False))
    assert not puredata.errors(log)
    return soundfile.read(folder / "out.wav", dtype="float32")[0].T


def test_each_channel_has_its_own_cord(tmp_path):
    assert np.array_equal(through(OURS, "pmpd~ 3 3", INPUTS, tmp_path / "ours"), 2 * np.array(INPUTS[::-1]))


@needs_pmpd
@pytest.mark.parametrize("given", [2, 3])
def test_with_m_one_cord_has_them_all_and_a_short_one_starts_over(given, tmp_path):
    ours, theirs = (through(player, "pmpd~ -m 3 3", INPUTS[:given], tmp_path / player.prefix) for player in (OURS, SINGLE))
    assert np.array_equal(ours, 2 * np.array([INPUTS[i % given] for i in (2, 1, 0)]))
    assert np.array_equal(ours, theirs)


def log_of(folder, box, messages, block="block~ 64"):
    inner, patch = Canvas(), Canvas()
    inner.obj(0, 0, block)
    net = inner.chain(inner.obj(0, 0, "r net"), inner.obj(0, 0, box))
    inner.connect(net, inner.chain(inner.obj(0, 0, "r start"), inner.obj(0, 0, "tabwrite~ out")))
    patch.obj(0, 0, "array define out 9600")
    patch.obj(0, 0, DECLARE)
    patch.subpatch(0, 0, "inner", inner)
    start = patch.obj(0, 0, "loadbang")
    patch.chain(start, patch.msg(0, 0, "; ".join(["", *(f"net {m}" for m in messages), "pd dsp 1", "start bang"])))
    patch.chain(start, patch.obj(0, 0, "delay 200"), patch.msg(0, 0, "write -wave -bytes 4 out.wav out; pd quit"),
                patch.obj(0, 0, "soundfiler"))
    (folder / "test.pd").write_text(str(patch))
    return puredata.run_patch(folder / "test.pd").log


def test_an_older_pd_says_that_it_has_only_one_channel(tmp_path):
    told = puredata.errors(log_of(tmp_path, "mass_net~ -m 3 3", CROSSING))
    assert told == ["mass_net~: -m needs Pd 0.54 or later; here its cords have one channel"] * (not has_multichannel_cords())


def test_a_route_to_a_missing_channel_is_refused(tmp_path):
    log = log_of(tmp_path, "mass_net2d~ 1 2 -speed", ["mass", "inPosX 1 0 1", "outPosY 2 0 1", "outPos 0 0 1",
                                                      "outSpeedY 1 0 3", "glide soon", "bang"])
    assert [line.removeprefix("mass_net2d~: ") for line in puredata.errors(log)] == [
        "speed needs a number", "inPosX: there is no input 1; the last is 0", "outPosY: there is no output 2; the last is 1",
        "outPos: needs an axis, as in outPosX", "glide needs a number"]
    assert re.findall(r"(?m)^\w+: channel.*", log) == ["outSpeedY: channel 1, mass 0, gain 3"]


def test_a_string_that_is_built_before_dsp_starts_is_in_tune_in_an_oversampled_subpatch(tmp_path):
    log = log_of(tmp_path, "mass_net~", ["string s 440 3", "pickup s 0 0.5", "pluck s 0.5 0.3"], "block~ 256 1 2")
    assert not puredata.errors(log)
    assert abs(cents(strongest_frequency(soundfile.read(tmp_path / "out.wav")[0], 2 * RATE), 440)) < 2


def test_the_most_channels_and_steps_play_and_more_are_refused(tmp_path):
    model = ["mass 0 0.5", "outPos 0 0 1", "inForce 1023 0 1", "outPos 1023 0 1"]
    assert not puredata.errors(log_of(tmp_path, "mass_net~ 1024 1024 256", model))
    assert np.all(soundfile.read(tmp_path / "out.wav")[0][:9000] == 0.5)
    for sizes, cause in {"1025": "1024 inputs", "1 1025": "1024 outputs", "1 1 257": "256 steps in a sample"}.items():
        with pytest.raises(HostError, match=f"mass_net~: a network holds at most {cause}"):
            log_of(tmp_path, f"mass_net~ {sizes}", [])
