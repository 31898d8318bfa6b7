"""A server ends cleanly while our synths are alive."""

from rig import Rig, language
from rig.scene import stage
from tools import live, tables


def test_at_the_end_of_an_offline_render(server):
    rig = Rig(0.05)
    rig.server_options = ["-m", 131072]
    units = [stage(rig, table) for table in tables.processors().values()]
    assert rig.render(server, units[0][0]).signals.shape == (1, rig.frames)  # any status but 0 raises


def test_on_quit(server):
    with live.jack() as env, live.server(server, env) as running:
        language().evaluate(f"""
            var address = {running.address}, isAlive = false;
            var sound = SynthDef(\\a, {{ SendReply.ar(Impulse.ar(10), "/alive", DirectivityFilter.ar(DC.ar(0))) }});
            OSCFunc({{ isAlive = true }}, "/alive", address).oneShot;
            address.sendMsg(\\notify, 1);
            address.sendMsg(\\d_recv, sound.asBytes, [\\s_new, \\a, 1000, 0, 0].asRawOSC);
            while {{ isAlive.not }} {{ 0.02.wait }};
            address.sendMsg(\\quit)""")
        log = running.process.stdout.read()
        assert running.process.wait() == 0, log
