"""Two runners crossfade on one membrane, in either order. The sum is the drum that one runner alone would play."""

import numpy as np
import pytest
import soundfile

from rig import Rig, language
from rig.in_supercollider import faults
from rig.measure import RATE, impulses, largest_step, peak, rms, span
from tools import puredata
from tools.patches.canvas import Canvas, atom
from tools.patches.help import DECLARE
from tools.supercollider import quote, render_score

# The new runner starts at 0.2 seconds, the fade lasts from 0.22 to 0.42, and the old one ends at 0.44.
# A voice's stones fall before, during and after that. The channels are old, new, and a lone runner on another basin.
SECONDS = 0.7
STONES = [0.02, 0.2, 0.3, 0.44, 0.5]


def in_supercollider(folder, server, is_new_last):
    stones = "".join(f"[{time}, [\\s_new, \\stone, -1, 0, 0]], " for time in STONES)
    language().evaluate(f"""
        var basins = {{ WaterMesh.unallocated(32, 32) }} ! 2;
        var run = SynthDef(\\run, {{ |out, basin| Out.ar(out, WaterMeshRun.ar(basin, mode: \\membrane, pickX: 0.3)) }});
        var stone = SynthDef(\\stone, {{ MeshFM.ar(1, 0.4, 0.3, basin: basins); Line.kr(0, 0, 0.01, doneAction: 2) }});
        var start = {{ |id, action, out, basin| [\\s_new, \\run, id, action, 1, \\out, out, \\basin, basins[basin].bufnum] }};
        Score([[0, basins[0].allocMsg, basins[1].allocMsg, [\\d_recv, run.asBytes], [\\d_recv, stone.asBytes]],
            [0.005, start.(100, 0, 0, 0), start.(102, 0, 2, 1)], [0.2001, start.(101, {int(is_new_last)}, 1, 0)],
            {stones} [0.44, [\\n_free, 100]], [{SECONDS}, [\\c_set, 0, 0]]]).write({quote(folder / "score.osc")});
        basins.do {{ |basin| s.bufferAllocator.free(basin.bufnum) }}""")
    assert not faults(render_score(server, folder / "score.osc", folder / "out.wav", 3).log)


def in_pd(folder, is_new_last):
    """A silent cord through the subpatches fixes their order."""
    top = Canvas()
    top.obj(0, 0, DECLARE)
    order = []
    for basin in ("shared", "lone"):
        top.obj(0, 0, f"water_mesh {basin} -maxwidth 32 -maxheight 32")
        order.append(("stone", f"mesh_fm~ {basin} -x 0.4 -y 0.3"))
    for name in ("old", "new", "twin") if is_new_last else ("new", "old", "twin"):
        order.append((name, f"water_mesh_run~ {'lone' if name == 'twin' else 'shared'} -mode membrane -pickx 0.3"))
    boxes = []
    for name, text in order:
        inner = Canvas()
        inner.connect(inner.obj(0, 0, "inlet~"), inner.obj(0, 0, "outlet~"))
        box = inner.obj(0, 0, text)
        inner.connect(inner.obj(0, 0, f"r {name}"), box if name == "stone" else inner.obj(0, 0, "switch~"))
        inner.connect(box, inner.obj(100, 0, "outlet~"))
        boxes.append(top.subpatch(0, 0, name, inner))
        if name != "stone":
            top.obj(0, 0, f"array define {name}-take {round(SECONDS * RATE)}")
            writer = top.obj(0, 0, f"tabwrite~ {name}-take")
            top.connect((boxes[-1], 1), writer)
            top.connect(top.obj(0, 0, "loadbang"), writer)
    top.chain(*boxes)
    top.chain(top.obj(0, 0, "r files"), top.obj(0, 0, "soundfiler"))
    write = f"files write -wave -bytes 4 {atom(folder / 'out.wav')} old-take new-take twin-take; pd quit"
    for time, message in [(0, "old 1; twin 1; pd dsp 1"), (0.2, "new 1"), (0.44, "old 0"), (SECONDS + 0.01, write),
                          *((time, "stone bang") for time in STONES)]:
        top.chain(top.obj(0, 0, "loadbang"), top.obj(0, 0, f"delay {time * 1000}"), top.msg(0, 0, f"; {message}"))
    (folder / "test.pd").write_text(str(top))
    assert not puredata.errors(puredata.run_patch(folder / "test.pd").log)


@pytest.mark.parametrize("is_new_last", [True, False])
def test_a_membrane_rings_through_a_crossfade(host, tmp_path, is_new_last):
    if host == "pd":
        in_pd(tmp_path, is_new_last)
    else:
        in_supercollider(tmp_path, host, is_new_last)
    old, new, lone = soundfile.read(tmp_path / "out.wav")[0].T
    fade = np.interp(np.arange(len(lone)) / RATE, [0.22, 0.42], [0, 1])
    mixed = old * (1 - fade) + new * fade
    assert peak(span(new, 0, 0.19)) == 0 == peak(span(old, 0.45, 0.6))
    for start in np.arange(0.04, 0.66, 0.02):
        heard, wanted = span(mixed, start, start + 0.02), span(lone, start, start + 0.02)
        assert rms(wanted) > 0.005
        assert rms(heard) == pytest.approx(rms(wanted), rel=0.001), start
        assert largest_step(heard) < 1.001 * largest_step(wanted), start
    assert peak(mixed - lone) < 1e-4


def test_a_runners_trigger_strikes_only_its_own_membrane(host):
    rig = Rig(0.2)
    shared, other = rig.store("WaterMesh"), rig.store("WaterMesh")
    old, new, lone = (rig.unit("WaterMeshRun", basin=basin, mode="membrane", trig=impulses(frame))[0]
                      for basin, frame in [(shared, 1000), (shared, 3048), (other, 1000)])
    take = rig.render(host, old, new, lone)
    assert peak(take[2]) > 0.05 and peak(take[0] - take[2]) < 1e-6
    assert peak(take[1][:3048]) == 0 and peak(take[1][2048:] - take[2][:-2048]) < 1e-6
