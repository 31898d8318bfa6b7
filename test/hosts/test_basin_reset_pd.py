"""A basin that is reset falls still without a click in the objects that listen to it."""

import numpy as np
import soundfile

from tools import puredata
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring


def test_a_probe_slides_to_zero(tmp_path):
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("table sound 52000")
    patch.column("r basin", "water_mesh~ pond")
    patch.connect(patch.column("r record")[0], patch.column("mesh_probe~ pond", "tabwrite~ sound")[-1])
    patch.column("loadbang", "!; pd dsp 1; record bang; basin drop 0.4 0.4 1")
    patch.column("loadbang", "delay 1001", "!; basin reset")
    patch.column("loadbang", "delay 1100", f"!write -bytes 4 {tmp_path}/sound.wav sound; pd quit", "soundfiler")
    (tmp_path / "test.pd").write_text(str(patch))
    assert puredata.errors(puredata.run_patch(tmp_path / "test.pd").log) == []
    height = soundfile.read(tmp_path / "sound.wav")[0][47999:]
    assert height[0] != 0 and not height[97:].any()
    assert np.abs(np.diff(height)).max() <= abs(height[0]) / 96 * 1.001  # a line over 2 ms
