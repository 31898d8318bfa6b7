"""Every processor in crowds, on a server that runs in real time. Offline, supernova has no pool and one thread."""

import json
from concurrent.futures import ThreadPoolExecutor

from rig import Rig, language, scene
from rig.in_supercollider import Translation, creation, faults
from rig.scene import stage
from tools import live, tables

PROCESSORS = tables.processors()
HELPERS = """
    var get = { |bus, count = 1|
        var answered = Condition.new, values;
        OSCFunc({ |reply| values = reply[3..]; answered.unhang }, '/c_setn', server).oneShot;
        server.sendMsg('/c_getn', bus, count);
        answered.hang;
        values
    };
    var until = { |what, test|
        var end = Main.elapsedTime + 60;
        while { test.value.not } { if(Main.elapsedTime > end) { Error("never true:" + what).throw }; 0.005.wait }
    };"""
# For one block, delay lines of falling size take all that there is. Those that got their memory pass the 1.
GAUGE = """[\\d_recv, SynthDef(\\gauge, {
    var taken = (24..4).stutter(4).sum { |power|
        DelayN.ar(DC.ar(1), 2 ** power * 0.75 / 48000, 0) * (2 ** (power - 4))
    };
    ReplaceOut.kr(0, A2K.kr(taken));
    FreeSelf.kr(Impulse.kr(0))
}).asBytes]"""
GAUGE_UNIT = 64  # bytes
# What supernova keeps for itself varies. A leak of 16 bytes in each synth of one kind would be more than this.
SLACK = 4096
COUNT_AND_END = "ReplaceOut.kr(1, In.kr(1) + Impulse.kr(0)); FreeSelf.kr(\\ends.ir(1) * Impulse.kr(0));"


def perform(program, options, translation, definitions, code):
    """The value of `code`, and our messages."""
    setup = ", ".join([*(command for _, command in translation.events), *definitions])
    with (ThreadPoolExecutor() as reader, live.jack((*live.NO_SOUND_CARD[:-1], 256)) as env,
          live.server(program, env, options) as running):
        log = reader.submit(running.read_until, "Wellenwerk ")
        posted = language().evaluate(f"""
            var server = {running.address};
            {HELPERS}
            [{setup}].do {{ |command| server.sendMsg(*command); server.sync }};
            ("VALUE" + {{ {code} }}.value.cs).postln;
            server.sendMsg('/cmd', \\wellenwerkVersion)""")
        return json.loads(posted.split("VALUE")[1].splitlines()[0]), faults(log.result())


def translate(rig, folder):
    translation = Translation(rig, folder)
    for storage in rig.storages:
        translation.storage(storage)
    return translation


def test_ten_thousand_synths_leave_the_pool_as_it_was(server, tmp_path):
    rig = Rig(scene.SECONDS)
    units = {name: stage(rig, table) for name, table in PROCESSORS.items()}
    translation = translate(rig, tmp_path)
    definitions = [translation.definition([unit[0]], [unit], name, COUNT_AND_END) for name, unit in units.items()]
    (made, before, after, with_one), messages = perform(server, ["-m", 262144], translation, [GAUGE, *definitions], f"""
        var names = {json.dumps(list(units))}, made = 0, before, after;
        var play = {{ |some, ends = 1|
            server.sendBundle(nil, *some.collect {{ |name| [\\s_new, name, -1, 1, 0, \\ends, ends] }});
            made = made + some.size;
            until.("the synths have run", {{ get.(1)[0] == made }})
        }};
        // The server's own messages borrow from the pool for a moment, so the largest reading counts.
        var gauge = {{
            4.collect {{
                var reading;
                server.sendBundle(nil, [\\c_set, 0, 0], [\\s_new, \\gauge, -1, 1, 0]);
                until.("the gauge has run", {{ 0.02.wait; (reading = get.(0)[0]) > 0 }});
                reading * {GAUGE_UNIT}
            }}.maxItem
        }};
        play.(names.stutter(8));
        before = gauge.value;
        while {{ made < (10000 + (names.size * 8)) }} {{ play.(names.stutter(8)) }};
        after = gauge.value;
        play.(["ScratchFader"], ends: 0);
        [made, before, after, gauge.value]""")
    assert made > 10000 and 0.9 * 2 ** 28 < before <= 2 ** 28
    assert before - after < SLACK
    assert after - with_one > SLACK, "the gauge misses one small synth that stays"
    assert not [line for line in messages if "memory" in line]


def test_writers_and_readers_share_stores_in_a_par_group(tmp_path):
    """Crowds overlap, each with two of every user of a store, and the stores are made anew under them."""
    rig = Rig(scene.SECONDS)
    stores = {holds: rig.store(name) for holds, name in scene.STORES.items()}
    needs = {name: value for needed in scene.WRITERS.values() for name, value in needed.items()}
    units = {name: stage(rig, table, {**needs, param["name"]: stores[param["holds"]]})
             for name, table in PROCESSORS.items() for param in table["params"] if param["holds"] in stores}
    translation = translate(rig, tmp_path)
    definitions = []
    for name, unit in units.items():
        last = len(scene.outputs(unit.table)) - 1
        departure = f"{translation.value(unit[last])} - {scene.outputs(unit.table)[last]['idle']}"
        definitions.append(translation.definition([unit[0]], [unit], name,
                                                  f"ReplaceOut.kr(\\meter.ir, A2K.kr(Peak.ar({departure})));"))
    renewals = ", ".join(creation(store, store.number) for store in stores.values())
    levels, messages = perform("supernova", ["-m", 65536, "-T", 2], translation, definitions, f"""
        var names = {json.dumps(list(units))} ! 2, levels;
        names = names.flatten;
        server.sendMsg(\\p_new, 1, 0, 0);
        8.do {{ |crowd|
            var first = crowd * names.size;
            [{renewals}].do {{ |command| server.sendMsg(*command) }};
            server.sync;
            server.sendBundle(nil, *names.collect {{ |name, i|
                [\\s_new, name, 1000 + first + i, 1, 1, \\meter, first + i]
            }});
            // Of two writers only the newer works.
            until.("all sound", {{ (levels = get.(first, names.size).clump(names.size div: 2).sum).every(_ > 1e-4) }});
            if(crowd > 0) {{ server.sendMsg(\\n_free, *(1000 + first - (1..names.size))) }}
        }};
        levels""")
    assert len(levels) == len(units) and all(1e-4 < level < 1e6 for level in levels)
    assert messages == []
