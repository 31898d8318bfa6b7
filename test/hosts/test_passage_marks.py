"""Marks as other programs and people write them, and the limits of tempo, in the program and both hosts."""

import re
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.performances import play, write_library
from tools.paths import PROGRAM
from tools.puredata import errors, run_patch
from tools.supercollider import quote, sclang

THEME = [(12, 21, "theme")]
POINT = [(7, 14, "theme")]
PREMIERE = "Marker Name\tDescription\tIn\tOut\tDuration\tMarker Type\t\r\n"
AUDITION = "Name\tStart\tDuration\tTime Format\tType\tDescription\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("marks")
    write_library(folder)
    soundfile.write(folder / "long.wav", play(1, range(80), rate=8000), 8000)
    soundfile.write(folder / "hush.wav", np.zeros(8000), 8000)
    return folder


@pytest.fixture(autouse=True)
def within(folder, monkeypatch):
    monkeypatch.chdir(folder)
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder / "cache"))


def report(*words):
    done = subprocess.run([PROGRAM, "passages", "find", "--report", *words], capture_output=True, text=True)
    return done, [line.split("\t") for line in done.stdout.splitlines()]


def read(content, *words):
    Path("given.txt").write_bytes(content if isinstance(content, bytes) else content.encode())
    done, lines = report("--source=long.wav", "--marks=given.txt", "hush.wav", *words)
    return done, [(round(float(line[4]), 3), round(float(line[5]), 3), line[2]) for line in lines if line[0] == "mark"]


@pytest.mark.parametrize("text", [
    "start,length,label\n12,9,theme", "id,start_s,end_s,label\n1,12,21,theme", "TIME,VALUE,DURATION,LABEL\n12.0,1,9.0,theme",
    "#,Name,Start,End,Length\nR1,theme,0:12.000,0:21.000,0:09.000", AUDITION + "theme\t0:12.000\t0:09.000\tdecimal\tCue\t",
    "0:12 - 0:21 theme", "0:12–0:21: theme", "12-21 theme", "1. [0:12 - 0:21] theme", "theme 0:12 to 0:21", "0:12 - 0:21,theme",
    "0:12 until 0:21 theme", "0:12 ... 0:21 theme", "Rehearsal 12 March\n0:12 - 0:21 theme",
    "12 s - 21 s theme", "12s,21s,theme", "theme,12,21", "12,21,9,theme", "Marks from the rehearsal\n12 21 theme",
    "Rehearsal 18:00-20:00\n12\t21\ttheme", "12.000000000,1,9.000000000,theme", "12.000000000,15,9.000000000,theme",
    "FRAME,VALUE,DURATION,LABEL\n96000,1,72000,theme", "Start (ms);End (ms);Label\n12000;21000;theme",
    "startMs,durationMs,name\n12000,9000,theme", "start_sample,end_sample,label\n96000,168000,theme",
    "start in min,end in min,label\n0.2,0.35,theme", "offset,duration,label\n12,9,theme", "onset,offset,label\n12,21,theme",
    "time,start,end,label\n5,12,21,theme", "# start,length,label\n12,9,theme", "#\tstart\tend\tlabel\n12\t21\ttheme",
    "tmin\ttier\ttext\ttmax\n12\tform\ttheme\t21", "form\t\t12.0\t21.0\t9.0\ttheme",
    "form\t\t00:00:12.000\t12.0\t00:00:21.000\t21.0\t00:00:09.000\t9.0\ttheme",
    "Begin Time - ss.msec\tEnd Time - ss.msec\tDuration - msec\tform\n12.0\t21.0\t9000\ttheme",
    AUDITION + "theme\t576000\t432000\t48000 Hz\tCue\t", "In (25 fps),Out,Name\n300,525,theme",
    (PREMIERE + "\ttheme\t00:00:12:00\t00:00:21:00\t00:00:09:00\tComment\t\r\n").encode("utf-16"),
    "12.000000\t21.000000\ttheme\n\\\t100.000000\t900.000000\n"])
def test_each_form_gives_the_same_passage(text):
    done, marks = read(text)
    assert (marks, done.stderr) == (THEME, "")


@pytest.mark.parametrize("text, expected", [
    ("#,Name,Start,End,Length\nM1,theme,0:12.000,,", POINT), ("0:12 - theme", POINT), ("TIME,LABEL\n12,theme", POINT),
    ("12\t21\t1\n", [(12, 21, "1")]), ("12\t21\t0:30 - 0:40\n", [(12, 21, "0:30 - 0:40")]),
    ("theme 0:12 - 0:21 too fast", [(12, 21, "theme too fast")]), ("0:12 2nd theme", [(7, 14, "2nd theme")]),
    ("start end label\n12 21 main theme", [(12, 21, "main theme")]),
    ("0:01 intro\n0:12 - 0:21 to the end", [(0, 3, "intro"), (12, 21, "to the end")])])
def test_points_and_labels(text, expected):
    done, marks = read(text)
    assert (marks, done.stderr) == (expected, "")


@pytest.mark.parametrize("times, rate, expected", [
    ("00:00:12:05\t00:00:21:10\t00:00:09:05", 25, (12.2, 21.4)), ("305\t535\t230", 25, (12.2, 21.4)),
    ("00;00;12;05\t00;00;21;10\t00;00;09;05", 29.97, (365 * 1.001 / 30, 640 * 1.001 / 30))])
def test_frames_need_their_rate(times, rate, expected):
    content = (PREMIERE + f"theme\t\t{times}\tComment\t\r\n").encode("utf-16")
    done, marks = read(content, f"--frame-rate={rate}")
    assert marks[0][:2] == pytest.approx(expected, abs=1e-3) and not done.stderr
    assert re.search("the column 'In'.*--frame-rate.*'In \\(25 fps\\)'", read(content)[0].stderr)


def test_drop_frame_timecode_keeps_up_with_the_clock():
    assert "at 600.00 s" in read("00;10;00;00\t00;10;01;00\ta", "--frame-rate=29.97")[0].stderr
    assert "at 60.06 s" in read("00;01;00;02\t00;01;01;00\ta", "--frame-rate=30")[0].stderr
    assert "at 600.60 s" in read("00:10:00:00\t00:10:01:00\ta", "--frame-rate=29.97")[0].stderr


@pytest.mark.parametrize("text, expected, cause", [
    ("start,span,label\n12,9,theme", POINT, "the column 'span'"), ("start,length,label\n12,long,theme", POINT, "the column 'length'"),
    ("start,end,length,label\n12,21,5,theme", THEME, "'length' disagrees"), ("a,b,c\n12,21,theme", THEME, "'a' is read as the start"),
    ("start (beats),end (beats),label\n12,21,theme", THEME, "'start (beats)'"),
    ("start_frame,end_frame,label\n12,21,theme", THEME, "'start_frame' counts frames"),
    ("1,12,21,theme", [(1, 12, "21, theme")], "column 3"), ("1..5\t2..5\ta\n12\t21\ttheme", THEME, "line 1: it is left out"),
    ("5-8 0:12-0:21 a", [(5, 8, "0:12-0:21 a")], "holds a time"), ("0:12 - O:21 a", [(7, 14, "O:21 a")], "holds a time"),
    ("0:12 - ca. 0:21 a", [(7, 14, "ca. 0:21 a")], "holds a time"), ("0:12 for 9 s", [(7, 14, "for 9 s")], "holds a time"),
    ("0:12 (0:09) a", [(7, 14, "(0:09) a")], "holds a time"), ("0:12 - end coda", [(7, 14, "end coda")], "read as a point"),
    ("a 0:02 - 0:09, 0:12 - 0:21", [(2, 9, "a 0:12 - 0:21")], "one to a line"), ("0:12 16 bars", [(12, 16, "bars")], "'16' is read as the end"),
    ("Take 3 12 - 21\n0:12 - 0:21 theme", [(3, 12, "- 21"), *THEME], "holds a time"),
    ("#1 0:02 - 0:09 a\n0:12 - 0:21 theme", THEME, "line 1: it is left out"),
    ("0:o3 - 0:08 a\n0:12 - 0:21 theme", THEME, "line 1: it is left out")])
def test_a_doubtful_column_is_named_in_a_warning(text, expected, cause):
    done, marks = read(text)
    assert marks == expected and done.returncode == 0
    assert done.stderr.startswith("wellenwerk: warning: 'given.txt'") and cause in done.stderr and done.stderr.count("\n") == 1


@pytest.mark.parametrize("text, cause", [
    ("12.0,1,9.0,theme", "'time,value,duration,label'"), ("start,end\n12,9", "if the column 'end' holds lengths"),
    ("#,Name,Start,End,Length\nR1,theme,7.1.00,11.3.00,4.2.00", "the column 'Start' is not a number; if it is bars and beats"),
    ("7.1.00\t11.3.00\ttheme", "bars and beats"), ("start,end\n12000,21000", "if the column 'start' is not in seconds"),
    ("n/a\t8\ta\n12\t21\tb", "line 1: the start 'n/a'"), ("theme,1,12,21", "unclear which columns"), ('File type = "ooTextFile"\nxmin = 0', "Praat"),
    ("0m12s - 0m21s a", "line 1: it holds no marks, and '0m12s - 0m21s a' has no times"), ("0:12-21 a", "line 1"),
    ("In (25 fps),Out\n00:00:12:27,00:00:21:00", "more frames")])
def test_a_refusal_says_what_is_needed(text, cause):
    done, marks = read(text)
    assert done.returncode == 1 and not marks and cause in done.stderr


def chunk(name, body):
    return name + struct.pack("<I", len(body)) + body + b"\0" * (len(body) % 2)


def with_cues(wave):
    """At 8000 Hz: a region from 12 to 21 s, a point at 6 s with a label in Windows' encoding, one without, and room for more."""
    points = [(7, 96000), (2, 48000), (3, 176000), (0, 0)]
    cues = struct.pack("<I", len(points)) + b"".join(struct.pack("<II4sIII", name, 0, b"data", 0, 0, at) for name, at in points)
    texts = (chunk(b"labl", struct.pack("<I", 2) + b"sp\xe4t\0") + chunk(b"ltxt", struct.pack("<II4s8x", 7, 72000, b"rgn "))
             + chunk(b"labl", struct.pack("<I", 7) + b"theme\0"))
    return chunk(b"RIFF", wave[8:] + chunk(b"iXML", b"<a/>\n") + chunk(b"cue ", cues) + chunk(b"LIST", b"adtl" + texts))


@pytest.mark.parametrize("beyond, count", [(0.5, 0), (500, 1)])
def test_a_mark_that_ends_far_past_the_recording_is_cut_with_a_warning(beyond, count):
    duration = soundfile.info("long.wav").duration
    done, marks = read(f"12\t{duration + beyond}\ttheme")
    assert marks == [(12, pytest.approx(duration, abs=0.01), "theme")] and done.returncode == 0
    assert len(re.findall("warning: the mark 'theme' .* is cut at the end of 'long.wav'", done.stderr)) == count


def test_cue_marks_and_regions_inside_a_wav():
    plain = Path("long.wav").read_bytes()
    done, marks = read(with_cues(plain))
    assert (marks, done.stderr) == ([(1, 8, "spät"), (12, 21, "theme"), (17, 24, "3")], "")
    assert "no cue marks" in read(plain)[0].stderr


def matches(source, target, *words):
    done, lines = report(f"--source={source}", "--mark=3.5:8", target, *words)
    assert done.returncode == 0, done.stderr
    return [np.array(line[11].split(), float) for line in lines if line[0] == "match"]


@pytest.mark.parametrize("limit, count", [(1.1, 0), (1.19, 2), (1.25, 2), (1.4, 3)])
def test_no_match_exceeds_the_limit_of_tempo(limit, count):
    found = matches("source.wav", "library", f"--max-tempo={limit}")
    assert len(found) == count
    assert all(4.5 / limit - 1e-3 <= times[-1] <= 4.5 * limit + 1e-3 for times in found)


def test_a_wider_limit_of_tempo_finds_more():
    soundfile.write("crawl.wav", play(1, range(40), 0.4), 16000)
    assert matches("source.wav", "crawl.wav") == []
    assert [times[-1] for times in matches("source.wav", "crawl.wav", "--max-tempo=2.7")] == pytest.approx([4.5 / 0.4], abs=0.15)


@pytest.mark.parametrize("limit, count", [(1.3, 0), (1.7, 1), (2.5, 1)])
def test_no_match_exceeds_the_limit_of_warp(limit, count):
    # Five beats in the middle take 1.6 times as long, and the whole 1.2 times.
    parts = [play(1, range(15))[:80000], play(1, range(15, 20), 1 / 1.6, lead=0)[:38400], play(1, range(20, 40), lead=0)]
    soundfile.write("rubato.wav", np.concatenate(parts), 16000)
    found = matches("source.wav", "rubato.wav", f"--max-warp={limit}", "--max-tempo=1.3")
    assert len(found) == count
    for times in found:
        assert times[-1] == pytest.approx(5.4, abs=0.1)
        assert 0.1 / limit - 1.1e-3 <= np.diff(times).min() and np.diff(times).max() <= 0.1 * limit + 1.1e-3


FRAMES = "In,Out,Name\n00:00:03:12,00:00:08:00,theme\n"


def test_sclang_passes_the_limits_and_the_frame_rate(folder):
    Path("frames.csv").write_text(FRAMES)
    source, marks, library = (quote(folder / name) for name in ("source.wav", "frames.csv", "library"))
    with sclang() as language:
        log = language.evaluate(f"""
            var done = Condition.new, next = {{ done.unhang }}, found;
            [[1.25, nil], [nil, 1.1]].do {{ |limits|
                found = PassageSearch.find({source}, {marks}, {library}, next, next, maxTempo: limits[0], maxWarp: limits[1], frameRate: 24);
                done.hang;
                ("found: " ++ found.marks[0].start + found.matches.size).postln }}""")
    assert re.findall(r"(?m)^found: (.*)", log) == ["3.5 2", "3.5 0"], log


def run_boxes(folder, boxes, wires):
    patch = folder / "test.pd"
    patch.write_text("#N canvas 0 0 99 99 12;\n#X declare -path wellenwerk -lib wellenwerk;\n"
                     + "".join(f"#X {box};\n" for box in boxes) + "".join(f"#X connect {wire};\n" for wire in wires))
    return run_patch(patch).log


def test_pd_passes_the_limits_and_the_frame_rate(folder):
    Path("frames.csv").write_text(FRAMES)
    boxes = ["obj 0 0 loadbang", "msg 0 0 find source.wav frames.csv library", "obj 0 0 passage_search -maxtempo 1.25 -framerate 24",
             "obj 0 0 route done failed", "obj 0 0 sel 3", "msg 0 0 maxtempo \\, maxwarp 1.1 \\, find", "msg 0 0 \\; pd quit",
             "obj 0 0 print out"]
    wires = ["0 0 1 0", "1 0 2 0", "2 0 7 0", "2 0 3 0", "3 0 4 0", "4 0 5 0", "5 0 2 0", "4 1 6 0", "3 1 6 0"]
    log = run_boxes(folder, boxes, wires)
    assert re.findall(r"out: done (\d+)", log) == ["3", "1"] and "source.wav 3.5 8 " in log and not errors(log), log


def test_pd_recalls_marks_beside_a_take_or_inside_it(folder):
    Path("cued.wav").write_bytes(with_cues(Path("long.wav").read_bytes()))
    Path("long.csv").write_text("start (25 fps),end\n300,525\n")
    boxes = ["obj 0 0 loadbang", "msg 0 0 recall out cued.wav \\, recall out long.wav \\, recall out hush.wav", "obj 0 0 passage_take~",
             "obj 0 0 print out", "obj 0 0 route failed", "msg 0 0 \\; pd quit"]
    log = run_boxes(folder, boxes, ["0 0 1 0", "1 0 2 0", "2 2 3 0", "2 2 4 0", "4 0 5 0"])
    assert re.findall(r"out: stopped \S+ \S*/(.*)", log) == ["cued.wav 3", "long.csv 1"] and "out: failed recall" in log, log


def test_sclang_recalls_marks_beside_a_take_or_inside_it(folder):
    Path("cued.wav").write_bytes(with_cues(Path("long.wav").read_bytes()))
    Path("long.csv").write_text("start (25 fps),end\n300,525\n")
    Path("long.txt").touch()
    with sclang() as language:
        log = language.evaluate(f"""
            var annotator = PassageAnnotator(nil).set(\\output, {quote(folder / "out")});
            ["cued.wav", "long.wav"].do {{ |name|
                annotator.find({quote(folder)} +/+ name);
                ("marks: " ++ annotator.get(\\lastMarks).basename).postln }};
            annotator.free""")
    assert re.findall(r"(?m)^marks: (.*)", log) == ["cued.wav", "long.csv"] and "ERROR" not in log, log
