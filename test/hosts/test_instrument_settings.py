"""The playable patches come back as they were left."""

import re
import socket

import pytest

from tools import live, puredata
from tools.patches.panel import Wiring
from tools.paths import STAGE_PD
from tools.supercollider import quote, sclang


def visit(folder, name, messages, watched=()):
    """The last values that the watched controls have sent."""
    (folder / name).write_text((STAGE_PD / name).read_text().replace("\\$0-", "own-"))
    spy = Wiring()
    for control in watched:
        spy.column(f"r own-{control}", f"print {control}")
    spy.column("loadbang", "delay 10", "!; " + "; ".join([*messages, "pd quit"]))
    (folder / "spy.pd").write_text(str(spy))
    log = puredata.run_patch(folder / "spy.pd", options=["-path", STAGE_PD, "-open", folder / name],
                             env={"XDG_CONFIG_HOME": str(folder)}).log
    assert puredata.errors(log) == []
    return dict(re.findall(r"(?m)^(\w+): (.*)", log))


@pytest.mark.parametrize("name, controls, others", [
    ("water.pd", {"ratio": "2.5", "rule": "0", "port": "4001", "outport": "4002", "host": "symbol beamer"}, {}),
    ("wind-chime.pd", {"points": "20", "pitch2": "50", "port": "4001"}, {"moved": "9 0.25 0.75", "tuned": "9 55"}),
    ("wavesets.pd", {"way": "3", "rate": "1.5", "feed": "0.25"}, {})])
def test_a_patch_keeps_its_settings(tmp_path, name, controls, others):
    visit(tmp_path, name, [*(f"own-set-{key} {value}" for key, value in controls.items()),
                           *(f"own-{key} {value}" for key, value in others.items())])
    for _ in range(2):
        found = visit(tmp_path, name, [], [*controls, *others])
        assert {key: found[key] for key in controls} == controls
        if others:
            assert found["moved"] == others["moved"]
            assert "note9 9 55" in (tmp_path / "wellenwerk/pd/wind-chime.txt").read_text()


def test_the_chime_in_sclang_keeps_its_settings_points_and_port(tmp_path):
    with socket.socket(type=socket.SOCK_DGRAM) as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    with live.jack() as env, sclang(env, 120) as language:
        live.boot(language, "scsynth")
        log = language.evaluate(f"""
            c = WaterChime([[0.5, 0.5, 440]]).keep({quote(tmp_path / "chime.txt")});
            c.set(\\rain, 2, \\ring, 5).add(0.25, 0.75, 660).osc({port});
            c.free;
            c = WaterChime().keep({quote(tmp_path / "chime.txt")});
            [\\kept, c.get(\\rain), c.get(\\ring), c.points, AbstractResponderFunc.allFuncProxies.values.flatten.select(_.isKindOf(OSCFunc)).select(_.enabled).any {{ |each|
                each.recvPort == {port} }}].flat.join(" ").postln;
            c.free""")
    assert "kept 2.0 5.0 0.5 0.5 440.0 0.25 0.75 660.0 true" in log and "WARNING" not in log
