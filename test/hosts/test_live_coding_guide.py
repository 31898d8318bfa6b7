"""The guide "Live coding", performed cell by cell on a server in real time."""

import re
from dataclasses import dataclass

import numpy as np
import pytest
import soundfile

from rig.measure import peak, rms
from tools import live
from tools.paths import ROOT
from tools.supercollider import quote, sclang

GUIDE = (ROOT / "HelpSource/Guides/Wellenwerk_Live_Coding.schelp").read_text()
CELLS = re.findall(r"(?ms)^code::\n(.*?)^::", GUIDE)
VOICES = sorted(set(re.findall(r"Ndef\(\\(\w+)", GUIDE)) - {"ear"})
# What the server holds, and what sclang has reserved on it.
HOLDINGS = """
    var answered = Condition.new, ask = { |reply, message| var answer;
        OSCFunc({ |msg| answer = msg; answered.unhang }, reply, s.addr).oneShot;
        s.sendMsg(*message); answered.hang; answer };
    ("held" + [
        nodes: ask.('/status.reply', ['/status'])[3..4],
        frames: ask.('/b_info', ['/b_query'] ++ (0..63)).drop(1).clump(4).sum(_[1]),
        numbers: [s.bufferAllocator, s.audioBusAllocator, s.controlBusAllocator].collect { |each| each.blocks.size }
    ]).postln"""


def voices_in(cell):
    """The voices that a cell starts or changes."""
    kept = re.sub(r"Ndef\(\\\w+\)[^;]*\.end\(|~deck\.(stop|motor)|.*\.(clear|free)\b.*|.*nil;", "", cell)
    return {name for name in VOICES if re.search(rf"def\(\\{name}\b|~{name}\.", kept)}


@dataclass
class Performance:
    log: str
    before: str
    after: str
    mix: np.ndarray
    voices: dict
    cell: np.ndarray  # for each frame, the index of the cell that is being heard


def holdings(language):
    return re.search(r"(?m)^held .*", language.evaluate(HOLDINGS))[0]


def perform(folder, bars=lambda cell: 1):
    """Evaluates each cell just before a bar, and again near the end of so many bars."""
    path = folder / "set.wav"
    with live.jack() as jack, sclang({**jack, "XDG_CACHE_HOME": str(folder)}) as language:
        live.boot(language)
        before = holdings(language)
        log = language.evaluate(f"""
            s.latency = 0.2;
            d = Buffer.alloc(s, 262144, {len(VOICES) + 3});
            d.write({quote(path)}, "wav", "float", 0, 0, true);
            SynthDef(\\tape, {{ |cell = -1|
                var buses = \\buses.kr(-1 ! {len(VOICES)});
                var voices = buses.collect {{ |bus| InFeedback.ar(bus.max(0)) * (bus >= 0) }};
                DiskOut.ar(d, In.ar(0, 2) ++ K2A.ar(cell) ++ voices)
            }}).add;
            s.sync;
            r = Synth.after(s.defaultGroup, \\tape)""")
        for index, cell in enumerate(CELLS):
            evaluate = f"{quote(cell)}.compile.value; s.sync;"
            if voices_in(cell):
                log += language.evaluate(f"""
                    var clock = TempoClock.default, bar = clock.nextTimeOnGrid(4, -0.75) + 0.75;
                    var until = {{ |beat| while {{ clock.elapsedBeats < beat }} {{ 0.02.wait }} }};
                    until.(bar - 0.75);
                    {evaluate}
                    bar = clock.elapsedBeats.roundUp(4);
                    until.(bar + 0.5);
                    r.set(\\cell, {index}, \\buses, {VOICES}.collect {{ |name|
                        Ndef.dictFor(s).envir[name] !? {{ |voice| if(voice.isMonitoring) {{ voice.index }} }} ? -1 }});
                    until.(bar + {4 * bars(cell) - 1.5});
                    r.set(\\cell, -1);
                    {evaluate}""")
            else:
                pause = 2.2 if "RecordBuf" in cell else 0.5 if re.search("WavesetAnalysis|Ndef.clear", cell) else 0.1
                if "Ndef.clear" in cell:
                    log += language.evaluate("4.5.wait")  # The reader lets the fades end.
                log += language.evaluate(f"{evaluate} 0.1.wait; {evaluate} {pause}.wait")
        log += language.evaluate("r.free; d.close; d.free; s.sync")
        for _ in range(40):
            after = holdings(language)
            if after == before:
                break
            log += language.evaluate("0.25.wait")
        language.evaluate("s.quit")
    tape = soundfile.read(path, dtype="float32")[0].T
    return Performance(log, before, after, tape[:2], dict(zip(VOICES, tape[3:])), tape[2])


@pytest.fixture(scope="module")
def performance(tmp_path_factory):
    return perform(tmp_path_factory.mktemp("set"))


def test_no_job_takes_more_than_three_lines():
    assert CELLS and [cell for cell in CELLS if len(cell.splitlines()) > 3] == []


@pytest.mark.slow
def test_nothing_is_posted(performance):
    """A busy machine may be late."""
    assert [line for line in performance.log.splitlines() if not re.match(r"$|late |Jack", line)] == []


@pytest.mark.slow
def test_each_cell_sounds_in_its_own_voices(performance):
    levels = {(index, name): rms(performance.voices[name][performance.cell == index])
              for index, cell in enumerate(CELLS) for name in voices_in(cell)}
    assert {name for _, name in levels} == set(VOICES)
    assert {key: level for key, level in levels.items() if not level > 0.002} == {}


@pytest.mark.slow
def test_the_mix_neither_clips_nor_carries_dc(performance):
    assert 0.2 < peak(performance.mix) < 1
    for index in (index for index, cell in enumerate(CELLS) if voices_in(cell)):
        heard = performance.mix[:, performance.cell == index]
        assert peak(np.average(heard, axis=1, weights=np.hanning(heard.shape[1]))) < 0.01, CELLS[index]


@pytest.mark.slow
def test_nothing_is_left_though_each_cell_ran_twice(performance):
    assert performance.after == performance.before
