"""OnsetData in sclang, with a running server."""

import json
import re

import numpy as np
import pytest
import soundfile

from rig.drums import BPM, FIRST_BEAT, RATE, TIMES, drums
from tools import live
from tools.supercollider import quote, sclang


def test_sclang_analyses_files_and_buffers(server, tmp_path):
    name = "it's \"a\" $HOME ü.wav"
    soundfile.write(tmp_path / name, np.c_[drums(), drums()], RATE, "FLOAT")
    (tmp_path / "temp").mkdir()
    with live.jack() as env, sclang(env, timeout=40) as language:
        live.boot(language, server)
        log = language.evaluate(f"""
            var at = {{ |name| {quote(tmp_path)} +/+ name }}, done = Condition.new, next = {{ done.test_(true).signal }};
            var wait = {{ done.wait; done.test = false }};
            var tell = {{ |key, value| "% = %".format(key, value.asCompileString).postln }};
            var sound = Buffer.read(s, at.({quote(name)})), data, times;
            PathName.tmp = at.("temp");
            data = OnsetData.read(at.({quote(name)}), next, next); wait.();
            tell.("file", data.times); tell.("beats", data.beats); tell.("tempo", data.tempo);
            tell.("around", [data.previousTime(1), data.nextTime(1)]);
            data = OnsetData.fromBuffer(sound, next, next, \\hfc, minGap: 0.4); wait.();
            times = data.asBuffer(action: next); wait.();
            times.getn(0, times.numFrames, {{ |values| tell.("buffer", values); next.() }}); wait.();
            data.writeSlices(at.("cut"), {{ |data, count| tell.("slices", count); next.() }}, next); wait.();
            OnsetData.read(at.({quote(name)}), minGap: 0.4).writeSlices(at.("early"), next, next); wait.();
            sound.zero;
            data = OnsetData.fromBuffer(sound, next, next); wait.();
            tell.("silence", [data.isReady, data.times, data.tempo.isNil, data.beats]);
            OnsetData.fromBuffer(sound, {{ "late".postln }}).cancel;
            OnsetData.read(at.("none.wav"), nil, next); wait.();
            OnsetData.fromBuffer(Buffer(s), nil, next); wait.();
            0.6.wait; s.quit; 0.2.wait""")
    told = {key: json.loads(value) for key, value in re.findall(r"(?m)^(\w+) = (.*)", log)}
    assert told["file"] == pytest.approx(TIMES, abs=0.002), log
    assert told["buffer"] == pytest.approx(TIMES[::2], abs=0.002)
    assert told["tempo"] == pytest.approx(BPM, abs=0.02)
    assert told["beats"] == pytest.approx(FIRST_BEAT + np.arange(18) / 2, abs=0.003)
    assert told["around"] == pytest.approx([0.95, 1.2], abs=0.002)
    assert told["slices"] == len(list((tmp_path / "cut").glob("it's*.wav"))) == 16
    assert len(list((tmp_path / "early").iterdir())) == 16
    assert told["silence"] == [True, [], True, []]
    assert len(re.findall(r"(?m)^OnsetData: ", log)) == 2 and not re.search("(?m)^late|ERROR", log), log
    assert not list((tmp_path / "temp").iterdir())
