"""Every event type is a note: in Scores, and in JITLib on a running server."""

import json
import re

import numpy as np
import pytest
import soundfile

from rig.events import render_pattern
from rig.in_supercollider import faults
from rig.measure import RATE, peak, rms, sine, span
from rig.parts import write_wav
from tools import live
from tools.supercollider import quote, sclang

# With these keys, each sounds for more than 0.2 seconds.
TYPES = {
    "waveset": "\\wsData, store, \\idx, 10",
    "stone": "\\degree, 4, \\decay, 0.45",
    "slice": "\\bufnum, sound, \\onsets, [0.1, 0.45]",
    "scratch": "\\bufnum, sound, \\technique, \\tear, \\startPos, 0.1",
}
SOUND = sine(1, 400, 0.5)
HALVE = "SynthDef(\\halve, { |out, gate = 1| ReplaceOut.ar(out, In.ar(out, 2) * 0.5); FreeSelf.kr(gate <= 0) })"


def keys_of(name):
    return f"\\type, \\{name}, {TYPES[name]}, \\dur, 0.4"


PATTERNS = "[" + ", ".join(f"Pbind({keys_of(name)})" for name in TYPES) + "]"
# One note for each case, in turn: its keys, and the gains of the four outputs, against a plain note's left side.
# Group 77 is paused. Control buses 10 to 12 hold 0.2, -1 and 0.1.
CASES = {
    "plain": ("", [1, 1, 0, 0]),
    "out": ("\\out, 2", [0, 0, 1, 1]),
    "amp": ("\\amp, 0.3", [3, 3, 0, 0]),
    "db": ("\\db, -40", [0.1, 0.1, 0, 0]),
    "pan": ("\\pan, 1", [0, 2 ** 0.5, 0, 0]),
    "chord": ("\\out, [0, 2], \\amp, [0.1, 0.2]", [1, 1, 2, 2]),
    "buses": ("\\amp, Bus(\\control, 10, 1).asMap, \\pan, Bus(\\control, 11, 1).asMap", [2 * 2 ** 0.5, 0, 0, 0]),
    "group": ("\\group, 77", [0, 0, 0, 0]),
    "Pdef": ("", [2, 2, 0, 0]),
    "Pfx": ("", [0.5, 0.5, 0, 0]),
    "legato": ("\\legato, 0.25", None),
    "moving bus": ("\\amp, Bus(\\control, 12, 1).asMap", None),
}
WRAPS = {"Pdef": "Pdef(\\note, {}).set(\\amp, 0.2)", "Pfx": "Pfx({}, \\halve)"}
SLOT = 0.8


@pytest.mark.parametrize("name", TYPES)
def test_a_type_obeys_the_keys_of_a_note_in_a_score(tmp_path, name):
    notes = [WRAPS.get(case, "{}").format(f"Pseq([Pfin(1, Pbind({keys_of(name)}, {keys})), Event.silent(0.4)])")
             for case, (keys, _) in CASES.items()]
    # 0.1 seconds into the last note, its bus falls to 0.
    notes[-1] = f"Ppar([{notes[-1]}, Pseq([Event.silent(0.1), (type: \\bus, out: 12, array: [0], dur: 0.7)])])"
    take = render_pattern(tmp_path, f"{{ {HALVE}.add; Pseq([{', '.join(notes)}]) }}.value", SLOT * len(CASES), SOUND, 4, messages=f"""
        [\\d_recv, {HALVE}.asBytes], [\\g_new, 77], [\\n_run, 77, 0], [\\c_setn, 10, 3, 0.2, -1, 0.1]""")
    heard = {case: span(take, n * SLOT, (n + 0.99) * SLOT) for n, case in enumerate(CASES)}
    plain = heard["plain"][0]
    assert 0.02 < peak(plain) < 0.15 and rms(span(plain, 0.17, 0.2)) > 1e-4
    for case, (_, gains) in CASES.items():
        if gains:
            assert [rms(side) / rms(plain) for side in heard[case]] == pytest.approx(gains, rel=0.005), case
    release = 0.05 if name == "stone" else 0
    assert np.flatnonzero(heard["legato"][0])[-1] / RATE == pytest.approx(0.1 + release, abs=0.003)
    assert np.flatnonzero(heard["moving bus"][0])[-1] / RATE == pytest.approx(0.1, abs=0.003)


@pytest.mark.parametrize("name", TYPES)
def test_64_voices_fit_in_half_of_the_default_memory(tmp_path, name):
    note = f"Pbind({keys_of(name)}, \\sustain, 0.02, \\amp, Pseq([0.1, 0.1 / 64 ! 64]), \\dur, 0.1)"
    left, _ = render_pattern(tmp_path, note, 0.2, np.c_[SOUND, SOUND], options=["-m", 4096])
    assert rms(span(left, 0.1, 0.2)) == pytest.approx(rms(span(left, 0, 0.1)), rel=0.002) and peak(left) > 0.01


@pytest.fixture(scope="module")
def stage(tmp_path_factory):
    """Evaluates code on a running server, and returns what it has told. `peaks` meters audio buses while a function
    runs, and `until` waits for a condition."""
    path = write_wav(tmp_path_factory.mktemp("sound"), SOUND, RATE)
    with live.jack() as env, sclang(env, timeout=120) as language:
        live.boot(language)
        language.evaluate(f"""
            b = Buffer.read(s, {quote(path)}); w = WavesetData.new; {HALVE}.add; s.sync;
            {{ WavesetAnalysis.ar(w, PlayBuf.ar(1, b, doneAction: 2)); Silent.ar }}.play(fadeTime: 0); 1.3.wait""")

        def evaluate(code):
            log = language.evaluate(f"""
                var sound = b, store = w, tell = {{ |key, value| "% = %".format(key, value.asCompileString).postln }};
                var ask = {{ |message, answer|
                    var done = Condition.new, reply;
                    OSCFunc({{ |got| reply = got; done.unhang }}, answer).oneShot; s.sendMsg(*message); done.hang; reply }};
                var synths = {{ ask.([\\g_queryTree, 0], '/g_queryTree.reply').count {{ |x| "^wellenwerk".matchRegexp(x.asString) }} }};
                var until = {{ |test| block {{ |break| 200.do {{ if(test.value) {{ break.(true) }}; 0.05.wait }}; false }} }};
                var peaks = {{ |buses, function|
                    var into = Bus.control(s, buses.size), found;
                    var meter = {{ Out.kr(into, Peak.ar(InFeedback.ar(buses))) }}.play(s.defaultGroup, addAction: \\addAfter);
                    s.sync; s.sync; function.value;
                    found = ask.([\\c_getn, into.index, buses.size], '/c_setn')[3..];
                    meter.free; found }};
                {code}""")
            assert not re.search("ERROR|FAILURE|exception", log) and not faults(log), log
            return {key: json.loads(value) for key, value in re.findall(r"(?m)^(\w+) = (.*)", log)}
        yield evaluate
        language.evaluate("s.quit")


def test_all_types_stay_inside_their_proxies_and_leave_no_synth(stage):
    """Each type has an Ndef that is set, one that is filtered, and a proxy of a ProxySpace that plays a Pdef."""
    told = stage(f"""
        var patterns = {PATTERNS}.collect(_ <> (legato: 0.5));
        var space = ProxySpace(s).quant_(0.25), level = NodeProxy.control(s, 1).source_(0.3);
        var proxies = patterns.collect {{ |pattern, i| [Ndef(i.asSymbol), Ndef((i + 4).asSymbol), space[i.asSymbol]] }};
        proxies.flat.do {{ |proxy| proxy.ar(2) }};
        proxies.do {{ |three| three[1].filter(1, {{ |in| in * 0.5 }}) }};
        0.5.wait; s.sync;
        tell.(\\peaks, peaks.(proxies.flat.collect(_.index) ++ 0, {{
            proxies.do {{ |three, i|
                three[0].set(\\amp, level).source = patterns[i];
                three[1][0] = patterns[i];
                three[2].source = Pdef(i.asSymbol, patterns[i]).quant_(0.25) }};
            1.5.wait }}));
        tell.(\\level, level.bus.getSynchronous);
        proxies.flat.do {{ |proxy| proxy[0] = nil }};
        0.5.wait;
        tell.(\\ended, until.({{ synths.value == 0 }}));
        proxies.flat.do(_.clear); level.clear""")
    *levels, speakers = told["peaks"]
    assert told["level"] > 0.25  # SuperCollider 3.14's proxy stops fading short of its number
    for name, (mapped, filtered, plain) in zip(TYPES, np.reshape(levels, (-1, 3))):
        assert 0.02 < plain < 0.15, name
        assert [mapped / plain, filtered / plain] == pytest.approx([told["level"] / 0.1, 0.5], rel=0.02), name
    assert speakers == 0 and told["ended"]


def test_the_types_follow_the_clocks_tempo(stage):
    told = stage(f"""
        var clock = TempoClock(8), bus = Bus.audio(s, 2);
        {PATTERNS}.do {{ |pattern|
            Pfin(1, pattern <> (sustain: 0.4, out: bus)).play(clock, quant: 0) }};
        tell.(\\during, peaks.([bus.index], {{ (s.latency + 0.16).wait }}));
        tell.(\\after, peaks.([bus.index], {{ 0.1.wait }}));
        clock.stop""")
    assert told["during"][0] > 0.02 and told["after"] == [0]


def test_water_obeys_out_and_its_score_sends_nothing(stage):
    told = stage("""
        var pattern = Pbind(\\type, \\water, \\degree, Pseq([0, 2]), \\decay, 0.5, \\dur, 0.2), score = pattern.asScore(1);
        var proxy = Ndef(\\water);
        s.sync;
        tell.(\\live, synths.value);
        tell.(\\notes, score.score.count { |bundle| bundle[1][0] == 9 });
        proxy.ar(2);
        tell.(\\proxy, peaks.([proxy.index, 0], { proxy.source = Pn(pattern); 1.wait }));
        proxy.clear; 0.5.wait;
        tell.(\\pad, peaks.([0], { pattern.play(quant: 0); 0.7.wait }));
        WaterPad.default.free""")
    assert told["live"] == 0 and told["notes"] == 2
    assert told["proxy"][0] > 0.01 and told["proxy"][1] == 0 and told["pad"][0] > 0.01


def test_a_membrane_and_an_analysis_sound_on_through_an_ndefs_crossfade(stage, tmp_path):
    """Each is recorded beside a twin that is left alone. The drums are struck once, before the fades. Each store is heard
    through a player of its newest waveset, and the tone swells, so a gap in the analysis would show."""
    stage(f"""
        var basins = {{ WaterMesh(32, 32) }} ! 2, stores = {{ WavesetData.new }} ! 2, take = Buffer.alloc(s, 96000, 4);
        var names = [\\drum, \\drumTwin, \\analysis, \\analysisTwin], tone = {{ SinOsc.ar(300, 0, SinOsc.ar(1).range(0.2, 0.6)) }};
        var sources = basins.collect {{ |basin| {{ WaterMeshRun.ar(basin, mode: \\membrane, damping: 0.005, pickX: 0.3) }} }}
            ++ stores.collect {{ |data| {{ WavesetAnalysis.ar(data, Ndef.ar(\\tone, 1)); Silent.ar }} }};
        s.sync;
        Ndef(\\tone, tone);
        names.do {{ |name, i| Ndef(name).fadeTime_(0.3).source = sources[i] }};
        0.8.wait;
        {{ var voices = stores.collect {{ |data| WavesetSynthContinuous.ar(data, WavesetSelector.kr(data)) }};
            basins.do {{ |basin| MeshFM.ar(1, 0.4, 0.3, basin: basin) }};
            RecordBuf.ar((names.keep(2).collect {{ |name| Ndef.ar(name, 1) }} ++ voices).flat, take, loop: 0, doneAction: 2);
            Silent.ar }}.play;
        2.do {{ 0.5.wait; [0, 2].do {{ |i| Ndef(names[i], sources[i]) }} }};
        until.({{ ask.([\\b_get, take.bufnum, 96000 * 4 - 1], '/b_set')[3] != 0 }});
        take.write({quote(tmp_path / "take.wav")}, "wav", "float"); s.sync;
        Ndef.clear; s.sync""")
    drum, drum_twin, voice, voice_twin = span(soundfile.read(tmp_path / "take.wav")[0].T, 0.1, 1.9)
    for sound, twin in [(drum, drum_twin), (voice, voice_twin)]:
        sound, twin = (np.reshape(signal, (-1, RATE // 50)) for signal in (sound, twin))
        assert np.std(twin, axis=1).min() > 0.005
        assert np.std(sound, axis=1) == pytest.approx(np.std(twin, axis=1), rel=0.03)
        assert np.all(np.abs(np.diff(sound)).max(axis=1) < 1.05 * np.abs(np.diff(twin)).max(axis=1))
