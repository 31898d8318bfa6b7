"""PassageSearch in sclang and [passage_search] in Pd."""

import re

import numpy as np
import pytest
import soundfile

from rig.performances import write_library
from tools import live
from tools.puredata import errors, run_patch
from tools.supercollider import quote, sclang


def numbers(log, name):
    return np.array([line.split() for line in re.findall(rf"(?m)^{name}: (.*)", log)], float)


def test_sclang_loads_the_matches_into_buffers(server, tmp_path):
    expected = np.array([(3.5, 8)] + [span for _, *span in write_library(tmp_path)])
    source, library = quote(tmp_path / "source.wav"), quote(tmp_path / "library")
    with live.jack() as env, sclang(env, timeout=90) as language:
        live.boot(language, server)
        log = language.evaluate(f"""
            var done = Condition.new, next = {{ done.unhang }}, found, progress;
            PassageSearch.find({source}, [3.5, 8], {library}, {{ "not cancelled".postln }}).cancel;
            found = PassageSearch.find({source}, [[3.5, 8, "a%09: b"]], [{library}, "/none.wav"], next, next, {{ |p| progress = p }});
            done.hang;
            found.load(next, next); done.hang;
            found["a%09: b"].do {{ |it|
                ("span: " ++ [it.start, it.end, it.buffer.duration, it.mark.timeIn(it, 1.5), it.toMark(it.duration / 3)].join(" ")).postln }};
            ("progress: " ++ progress).postln;
            found.free;
            found = PassageSearch.find({source}, {quote(tmp_path / "marks.txt")}, {library}, next, next, output: {quote(tmp_path / "out")});
            done.hang;
            found.matches.last.load({{ |buffer| ("clip: " ++ buffer.numChannels + buffer.path.basename).postln; done.unhang }}); done.hang;
            PassageSearch.find({source}, [15, 18], {library}, nil, next); done.hang;
            s.quit; 0.2.wait""")
    lengths = np.diff(expected)
    assert numbers(log, "span") == pytest.approx(np.hstack([expected, lengths, lengths / 3, [[1.5]] * 4]), abs=0.12), log
    assert numbers(log, "progress") == 1 and "clip: 2 slow-theme-1.wav" in log
    assert re.findall(r"(?m)^PassageSearch: .*(none.wav|silent)", log) == ["none.wav", "silent"]
    assert "ERROR" not in log and "not cancelled" not in log, log


def test_pd_loads_a_match_into_an_array(tmp_path):
    expected = write_library(tmp_path)
    boxes = ["obj 0 0 loadbang", "msg 0 0 find source.wav marks.txt none.wav \\, cancel \\, find source.wav marks.txt library",
             "obj 0 0 passage_search -output out", "obj 0 0 route done loaded failed", "msg 0 0 place 0 3 1.5 \\, get 9 \\, load 3 a",
             "obj 0 0 print out", "obj 0 0 array define a", "msg 0 0 write -bytes 4 a.wav a", "obj 0 0 soundfiler",
             "msg 0 0 \\; pd quit"]
    wires = ["0 0 1 0", "1 0 2 0", "2 0 5 0", "2 0 3 0", "3 0 4 0", "4 0 2 0", "3 1 7 0", "7 0 8 0", "8 0 9 0", "3 2 9 0"]
    patch = tmp_path / "test.pd"
    patch.write_text("#N canvas 0 0 99 99 12;\n#X declare -path wellenwerk -lib wellenwerk;\n"
                     + "".join(f"#X {box};\n" for box in boxes) + "".join(f"#X connect {wire};\n" for wire in wires))
    log = run_patch(patch).log
    found = re.findall(r"(?m)^out: match \d theme \S*/(\S+) (\S+) (\S+)", log)
    assert [name for name, *_ in found] == [name for name, *_ in expected], log
    assert np.array([span for _, *span in found], float) == pytest.approx(np.array([span for _, *span in expected]), abs=0.1)
    assert float(re.search(r"out: place 3 (\S+)", log)[1]) == pytest.approx(2, abs=0.1)
    assert "out: progress" in log and "out: done 4" in log and "out: loaded 3 22050" in log
    assert np.array_equal(soundfile.read(tmp_path / "a.wav")[0], soundfile.read(tmp_path / "out" / "slow-theme-1.wav")[0][:, 0])
    assert errors(log) == ["passage_search: a passage's number is from 0 to 3"]
