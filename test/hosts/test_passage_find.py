"""`wellenwerk passages find`, on synthetic performances whose times are known."""

import csv
import os
import pty
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.performances import play, write_library
from tools.paths import PROGRAM

THEME = "--marks=marks.txt"
SLOW = "library/slow.flac"


@pytest.fixture(autouse=True)
def expected(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return write_library(tmp_path)


def find(*words, status=0, source="source.wav"):
    done = subprocess.run([PROGRAM, "passages", "find", "--source", source, *words], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done


def rows(done):
    header, *rest = csv.reader(done.stdout.splitlines())
    assert header == ["label", "file", "start", "end", "score"]
    return rest


def spans(found):
    return np.array([row[2:4] for row in found], float)


def test_a_folder_gives_every_occurrence_and_the_cache_the_same(expected):
    done = find(THEME, "--csv", ".")
    assert [Path(row[1]).name for row in rows(done)] == [name for name, *_ in expected] and not done.stderr
    assert spans(rows(done)) == pytest.approx(np.array([span for _, *span in expected]), abs=0.1)
    assert any(path.is_file() for path in Path("cache").rglob("*"))
    assert find(THEME, "--csv", ".").stdout == find(THEME, "--csv", "--no-cache", "--threads=1", ".").stdout == done.stdout
    assert "theme (0:03.50 to 0:08.00): 3 matches" in find(THEME, "library").stdout
    assert rows(find(THEME, "--csv", "library/other.wav")) == []


def test_repeats_transpositions_and_opposed_channels():
    found = rows(find("--mark=3:6.75", "--csv", "--repeats", source="library/more/twice.wav"))
    assert spans(found) == pytest.approx(np.array([[13, 16.75]]), abs=0.1)
    soundfile.write("high.wav", np.outer(play(1, range(40), semitones=3), [1, -1]), 16000)
    assert "no match" in find(THEME, "high.wav").stdout
    assert "high.wav (+3 semitones)" in find(THEME, "--transpose", "high.wav").stdout


@pytest.mark.parametrize("text, encoding", [
    ("\r\n3,500000\t8,000000\tТема, 1\r\n\\\t100,0\t900,0\r\n\r\n", "utf-8-sig"),
    ("Marks\nLabel;Start (s);End (s)\nТема, 1;3,5;8\n;;\n", "utf-16"),
    ('3.5,8,"Тема, 1"', "utf-8"), ("0:03.5 0:08 Тема, 1\r", "utf-8"), ("6.5\t6.5\tТема, 1\n", "utf-8")])
def test_label_files_read_the_same(text, encoding):
    Path("marks.txt").write_bytes(text.encode(encoding))
    assert find(THEME, "--pre-roll=3", "--post-roll=1.5", SLOW).stdout.startswith("Тема, 1 (0:03.50 to 0:08.00): 1 match")


def test_a_point_reaches_as_far_as_a_press_in_the_annotators():
    assert find("--mark=6:6:here", SLOW).stdout.startswith("here (0:01.00 to 0:08.00)")


def test_clips_are_the_recordings_samples_and_replace_nothing():
    label = '=../a,"b"'
    Path("library/slow-=.._a,_b_-1.wav").write_text("mine")
    for _ in range(2):
        found = rows(find(f"--mark=3.5:8:{label}", "--csv", "--clips=library", "--labels=out", "library"))
        assert [row[0] for row in found] == ["'" + label] * 3
    assert Path("library/slow-=.._a,_b_-1.wav").read_text() == "mine"
    assert len(list(Path("library").glob("*-=*"))) == 9 and not list(Path("library").glob(".*"))
    assert np.array_equal(soundfile.read("library/source-=.._a,_b_-2.wav")[0], soundfile.read("source.wav")[0][56000:128000])
    start, end, written = Path("out/slow-labels-2.txt").read_text().rstrip("\n").split("\t")
    first, last = (round(float(time) * 22050) for time in (start, end))
    assert written == label
    assert np.array_equal(soundfile.read("library/slow-=.._a,_b_-3.wav")[0], soundfile.read(SLOW)[0][first:last])


def test_the_clips_of_the_annotators_other_takes_are_no_recordings():
    for take in ("first", "second"):
        found = rows(find(THEME, "--csv", f"--clips=library/out/{take}-clips", "library"))
        assert len(found) == 3 and not any("-clips" in row[1] for row in found)
    assert len(list(Path("library/out/first-clips").glob("*.wav"))) == 4


def test_bad_marks_and_targets_are_named_and_the_rest_is_searched():
    Path("broken.wav").write_text("no sound")
    done = find(THEME, "--mark=15:18:hush", "--mark=90:95:late", "--csv", "broken.wav", "none.wav", SLOW, status=1)
    assert [row[:2] for row in rows(done)] == [["theme", SLOW]]
    causes = ["'hush' at 15.00 s is silent", "'late' at 90.00 s lies past the end", "broken.wav", "none.wav"]
    assert [cause in line for cause, line in zip(causes, done.stderr.splitlines())] == [True] * 4
    assert "none.wav" in find(THEME, SLOW, source="none.wav", status=1).stderr
    assert "silent" in find("--mark=15:18", "--report", SLOW, status=1).stderr
    for text, cause in [("1\t2\ta\n5\t4\tb", "line 2: the mark ends before it starts: it runs from '5' to '4'"),
                        ("1\tx\ta", "not a number"), ("", "no marks"),
                        ("1\t2\ta\n#REF!\t4\tb", "line 2: a mark cannot begin with '#REF!'")]:
        Path("bad.txt").write_text(text)
        assert cause in find("--marks=bad.txt", SLOW, status=1).stderr
    for words in [THEME], [SLOW], [THEME, SLOW, "--threshold=2"], ["--mark=soon", SLOW]:
        find(*words, status=2)


def test_a_terminal_gets_a_progress_bar():
    ours, theirs = pty.openpty()
    subprocess.run([PROGRAM, "passages", "find", "--source=source.wav", THEME, SLOW], stderr=theirs, check=True)
    assert b"\r[#" in os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)


def test_a_copy_of_the_source_scores_one():
    Path("copy.wav").write_bytes(Path("source.wav").read_bytes())
    assert [float(row[4]) for row in rows(find(THEME, "--csv", "copy.wav"))] == pytest.approx([1], abs=0.02)


def test_a_quotation_mark_in_a_label_swallows_no_other_mark():
    Path("marks.txt").write_text('3.5\t8\t"slow\n3.5\t8\tplain\n\\\t100\t900\n3.5\t8\ton the 12"\n')
    assert [row[0] for row in rows(find(THEME, "--csv", SLOW))] == ['"slow', "plain", 'on the 12"']
    Path("marks.txt").write_text('3.5\t8\t"from a\nspreadsheet"\n')
    assert [row[0] for row in rows(find(THEME, "--csv", SLOW))] == ["from a spreadsheet"]


def test_names_in_square_brackets_are_taken_as_they_are():
    Path("library").rename("[Live, 1974]")
    found = rows(find(THEME, "--csv", "--clips", "[clips]", "[Live, 1974]"))
    assert [Path(row[1]).parts[0] for row in found] == ["[Live, 1974]"] * 3
    assert len(list(Path("[clips]").iterdir())) == 4
