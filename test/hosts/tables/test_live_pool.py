"""Every processor meets a full real-time pool. That takes real time: offline, supernova has no pool."""

from rig import Rig, language
from rig.in_supercollider import Translation, faults
from rig.scene import SECONDS, outputs, stage
from tools import live, tables

# Delay lines of falling size take all that there is, and give it back after a while.
HOG = """SynthDef(\\hog, {
    Line.kr(0, 1, 0.3, doneAction: 2);
    Out.ar(1000, (20..4).stutter(3).sum { |power| DelayN.ar(DC.ar(0), (2 ** power - 2) / 48000, 0) })
}).asBytes"""


def play(server, env, folder, is_starved):
    """Gives the units, the highest level on any of their outputs, and their messages."""
    rig = Rig(SECONDS)
    ports = [unit[i] for table in tables.processors().values() for unit in [stage(rig, table)]
             for i in range(len(outputs(table)))]
    translation = Translation(rig, folder)
    for storage in rig.storages:
        translation.storage(storage)
    definition = translation.definition(ports)
    meter = f"SynthDef(\\meter, {{ Out.kr(0, Peak.ar(In.ar(0, {len(ports)}).abs.sum)) }}).asBytes"
    setup = [*(command for _, command in translation.events), definition, f"[\\d_recv, {HOG}]", f"[\\d_recv, {meter}]"]
    # The synths of one bundle are all made before the first unit of any of them is.
    synths = [f"[\\s_new, \\{name}, -1, 1, 0]" for name in ["hog"] * is_starved + ["test", "meter"]]
    with live.server(server, env, ["-w", 512, "-m", 8192 if is_starved else 65536]) as running:
        level = language().evaluate(f"""
            var server = {running.address}, answered = Condition.new;
            [{', '.join(setup)}].do {{ |command| server.sendMsg(*command); server.sync }};
            server.sendBundle(nil, {', '.join(synths)});
            0.8.wait;
            OSCFunc({{ |reply| reply[2].postln; answered.unhang }}, '/c_set', server).oneShot;
            server.sendMsg('/c_get', 0);
            answered.hang;
            server.sendMsg('/cmd', \\wellenwerkVersion)""")
        return rig.units, float(level), faults(running.read_until("Wellenwerk "))


def test_a_full_pool_gives_one_message_each_and_silence(server, tmp_path):
    with live.jack() as env:
        _, level, messages = play(server, env, tmp_path, is_starved=False)
        assert level > 0.1 and not messages
        units, level, messages = play(server, env, tmp_path, is_starved=True)
    assert sorted(line.split(":")[0] for line in messages) == sorted(unit.table["name"] for unit in units)
    assert all("out of real-time memory" in line and "memSize" in line for line in messages)
    assert level == 0
