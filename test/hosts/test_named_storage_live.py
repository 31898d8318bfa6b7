"""Named stores and basins, on a server that runs in real time."""

import json
import re

import numpy as np
import pytest
import soundfile

from tools import live
from tools.supercollider import quote, sclang


def tone(path, freq, seconds=1):
    """A second has freq upward crossings, and so one waveset less."""
    soundfile.write(path, 0.5 * np.sin(2 * np.pi * freq * np.arange(48000 * seconds) / 48000 - 1), 48000)
    return quote(path)


@pytest.fixture(scope="module")
def language():
    with live.jack() as jack, sclang(jack, timeout=200) as started:
        started.evaluate("""
            ~count = { |store| var count;
                s.sync;
                store.getPicture({ |picture| count = picture.numWavesets }, { count = 0 });
                while { count.isNil } { 0.02.wait };
                count };
            ~height = { |basin| var height;
                s.sync;
                while { height.isNil } { basin.snapshot { |heights| height = heights.abs.maxItem }; 0.05.wait };
                height };
            ~used = { s.bufferAllocator.blocks.size }""")
        live.boot(started)
        yield started


def ask(language, code):
    log = language.evaluate(f'("answer " ++ {{ {code} }}.value.asCompileString).postln')
    assert not re.search("ERROR|FAILURE", log), log
    return json.loads(re.findall(r"(?m)^answer (.*)", log)[0]), log


def test_a_line_that_is_evaluated_again_keeps_the_contents_and_takes_nothing(language):
    (count, again, grown, height, same), log = ask(language, r"""
        var line = { [WavesetData.named(\live, audioBufSize: 96000), WaterMesh.named(\live, 16, 16)] };
        var first = line.value, count, used, synth;
        s.sync;
        synth = { WavesetAnalysis.ar(WavesetData.named(\live), SinOsc.ar(500)); WaterMeshRun.ar(first[1], 1, damping: 0); Silent.ar }.play;
        while { ~count.(first[0]) < 50 } { 0.05.wait };
        synth.free;
        count = ~count.(first[0]);
        used = ~used.value;
        100.do(line);
        used = ~used.value - used;
        [count, ~count.(line.value[0]), used, ~height.(line.value[1]), line.value == first]""")
    assert count == again >= 50 and grown <= 0 and height > 0 and same and "afresh" not in log

    answer, log = ask(language, r"""
        var store = WavesetData.named(\live), basin = WaterMesh.named(\live), numbers = [store.bufnum, basin.bufnum];
        2.do { WavesetData.named(\live, numChannels: 2); WaterMesh.named(\live, 24) };
        [~count.(store), ~height.(basin), store.audioBufSize, store.numChannels, basin.maxWidth, basin.maxHeight,
            numbers == [store.bufnum, basin.bufnum], store.free !== WavesetData.named(\live)]""")
    assert answer == [0, 0, 96000, 2, 24, 16, True, True] and log.count("starts afresh") == 2


def test_a_file_is_read_when_it_is_new_or_has_changed(language, tmp_path):
    def count(path, more=""):
        return ask(language, rf"~count.(WavesetData.named(\file, {path}, 1000{more}))")

    first, second = tone(tmp_path / "a.wav", 100), tone(tmp_path / "b.wav", 200)
    assert count(first)[0] == 99
    number, log = count(first)
    assert number == 99 and "afresh" not in log  # although it has grown
    assert count(second)[0] == 199
    tone(tmp_path / "b.wav", 200, 2)
    assert count(second)[0] == 399
    number, log = count(quote(tmp_path / "none.wav"))
    assert number == 399 and log.count("no such file") == 1
    assert count(second, ", 5000")[0] == 399


def test_they_come_back_after_a_reboot(language, tmp_path):
    answer, _ = ask(language, rf"""
        var read = WavesetData.named(\read).read({tone(tmp_path / "a.wav", 400)}, minWSLen: 0.004);
        var empty = WavesetData.new, basin = WaterMesh.named(\pond), waiting, isDown = false;
        var before = ~count.(read);
        s.quit({{ isDown = true }});
        while {{ isDown.not }} {{ 0.05.wait }};
        waiting = WavesetData.named(\waiting, {tone(tmp_path / "b.wav", 300)});
        s.bootSync;
        s.sync;
        {{ WavesetAnalysis.ar(empty, SinOsc.ar(500)); WaterMeshRun.ar(basin, 1, damping: 0); Silent.ar }}.play;
        while {{ ~count.(empty) < 50 }} {{ 0.05.wait }};
        [before, ~count.(read), ~count.(waiting), ~height.(basin) > 0]""")
    assert answer == [199, 199, 299, True]
