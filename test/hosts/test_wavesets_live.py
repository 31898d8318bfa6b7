"""Wavesets as a live coder uses them, on a server that runs in real time."""

import re

from tools import live
from tools.supercollider import sclang

ONE_BLOCK = ("w = WavesetData.new; { WavesetAnalysis.ar(w, SoundIn.ar(0)); WavesetSynthTriggered.ar(w, Dust.ar(50), "
             "WavesetSelector.ar(w, 0.001, 0.2), 0.5, 5, 10) }.play")


def test_one_block_ndef_patterns_and_cmd_period(server):
    with live.jack() as jack, sclang(jack, timeout=120) as language:
        live.boot(language, server)
        log = language.evaluate(f"""
            var level = {{ |label, bus = 0|
                var meter = Bus.control(s), done = Condition.new;
                var synth = {{ Out.kr(meter, Peak.ar(In.ar(bus))) }}.play(s.defaultGroup, addAction: \\addAfter);
                0.6.wait;
                meter.get {{ |value| "% %".format(label, value).postln; synth.free; done.unhang }};
                done.hang
            }};
            var microphone = {{ {{ ReplaceOut.ar(NumOutputBuses.ir, SinOsc.ar(1000, 0, 0.3)) }}
                .play(s.defaultGroup, addAction: \\addBefore) }};
            microphone.value;
            s.sync;
            {ONE_BLOCK};
            level.(\\block);
            s.freeAll;
            CmdPeriod.objects.copy.do(_.doOnCmdPeriod);
            0.2.wait;
            level.(\\stopped);

            p = Pbind(\\type, \\waveset, \\wsData, w, \\dur, 0.05, \\amp, 1, \\pan, -1).play;
            level.(\\pattern);
            p.stop;
            0.3.wait;
            level.(\\afterPattern);

            g = ParGroup(s);
            SynthDef(\\reader, {{ |store| Out.ar(20, WavesetSynthContinuous.ar(store, 0)) }}).add;
            s.sync;
            s.bind {{ 4.do {{ Synth(\\reader, [\\store, w], g) }} }};
            level.(\\parallel, 20);
            g.free;

            Ndef(\\a).fadeTime = 0.3;
            [0.1, 0.5].do {{ |amp|
                Ndef(\\a, {{ WavesetSynthContinuous.ar(w, WavesetAnalysis.ar(w, SinOsc.ar(300, 0, amp))[1]) }}).play;
                0.6.wait
            }};
            level.(\\ndef);
            Ndef.clear;
            0.3.wait;
            s.sendStatusMsg;
            0.8.wait;
            "synths %".format(s.numSynths).postln;
            s.quit""")
    assert not re.search(r"ERROR|FAILURE|(?m:^(Waveset|Synth)\w+: )", log), log
    levels = {name: float(value) for name, value in re.findall(r"(?m)^(\w+) ([-\d.e]+)$", log)}
    assert levels["block"] > 0.25
    assert levels["stopped"] == levels["afterPattern"] == levels["synths"] == 0
    assert abs(levels["pattern"] - 0.3) < 0.01
    assert abs(levels["parallel"] - 1.2) < 0.02
    assert abs(levels["ndef"] - 0.5) < 0.01
