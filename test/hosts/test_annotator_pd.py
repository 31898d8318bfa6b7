"""annotator.pd: a whole use with a real pointer, a crash in mid-take, and its take and player by themselves."""

import os
import re
import signal
from contextlib import contextmanager

import numpy as np
import pytest
import soundfile

from rig.dialogue import converse
from rig.pd_desk import pd_desk
from tools import screen
from tools.patches.canvas import Canvas, atom
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import STAGE_PD
from tools.puredata import errors, run_patch

RATE = 48000
START, PIECE = (150, 498), (150, 90)
BEAT, NOTES = 0.25, 36


def performance(path, tempo, rate=RATE, seed=5):
    """One tune in two voices, at `tempo` times its speed."""
    notes = np.random.default_rng(seed).integers(0, 12, (NOTES, 2)) + [48, 64]
    t = np.arange(round(BEAT / tempo * rate)) / rate
    shape = np.minimum(1, t / 0.004) * np.exp(-7 * t) * np.minimum(1, t[::-1] / 0.01)
    sound = np.concatenate([shape * sum(np.sin(2 * np.pi * 440 * 2 ** ((note - 69) / 12) * k * t) / k ** 2
                                        for note in chord for k in (1, 2, 3)) for chord in notes]) / 4
    soundfile.write(path, sound, rate)
    return soundfile.read(path)[0]


class Annotator:
    def __init__(self, desk):
        self.desk, self.window = desk, screen.find_window(desk.display, "annotator.pd")
        desk.until(lambda: self.ground().sum() > 10000)
        self.corner = np.argwhere(self.ground())[0][::-1]

    def ground(self):
        return (self.desk.pixels(self.window) == (0x1D, 0x22, 0x2A)).all(axis=2)

    def click(self, *points):
        for point in points:
            self.desk.move(self.window, [self.corner + point])
            self.desk.do("click", 1, "sleep", 0.12)

    def type(self, point, text):
        self.click(point)
        self.desk.do("windowfocus", self.window, "type", "--delay", 15, text)

    def wait_for(self, seconds):
        while float(self.desk.wait("desk: take level").split()[1]) < seconds:
            pass


@contextmanager
def annotator(folder, live):
    """The shipped patch, whose input plays `live` after `input 1`, and whose speakers go to heard.wav."""
    def abstraction(name, boxes, wires):
        records = [f"#X {'msg' if box[0] == '!' else 'obj'} {10 * i} 0 {box.lstrip('!')};" for i, box in enumerate(boxes)]
        (folder / f"{name}.pd").write_text("\n".join(["#N canvas 0 0 99 99 12;", *records,
                                                      *(f"#X connect {wire};" for wire in wires), ""]))

    abstraction("mic", ["loadbang", f"!open {atom(live)}", "readsf~", "outlet~", "outlet~", "r input", "r own-desk",
                        "print desk", "r own-orders", "print order"],
                ["0 0 1 0", "1 0 2 0", "2 0 3 0", "2 0 4 0", "5 0 2 0", "6 0 7 0", "8 0 9 0"])
    abstraction("ears", ["inlet~", "inlet~", "writesf~", "r ears"], ["0 0 2 0", "3 0 2 0"])
    text = (STAGE_PD / "annotator.pd").read_text().replace("\\$0-", "own-")
    (folder / "annotator.pd").write_text(text.replace("adc~ 1 2;", "mic;").replace("dac~;", "ears;"))
    env = {"XDG_CONFIG_HOME": str(folder / "config"), "XDG_CACHE_HOME": str(folder / "cache"), "HOME": str(folder),
           "LC_ALL": "C.UTF-8"}
    with pd_desk(folder / "annotator.pd", folder, env) as desk:
        yield Annotator(desk)


def marks_in(path):
    return [(float(start), float(end), label)
            for start, end, label in (line.split("\t") for line in path.read_text().splitlines())]


def assert_holds(recording, played, frames):
    sound, rate = soundfile.read(recording)
    first, lead = np.flatnonzero(sound[:, 0])[0], np.flatnonzero(played)[0]
    count = min(len(sound) - first, len(played) - lead)
    assert rate == RATE and count >= frames
    assert np.array_equal(sound[first:first + count], np.tile(played[lead:lead + count, None], 2))
    return (first - lead) / RATE


def test_a_whole_use(tmp_path):
    (library := tmp_path / "library").mkdir()
    played = performance(tmp_path / "live.wav", 1)
    tempi = {"Brisk": 1.25, "Broad": 0.8}
    performance(library / "Brisk.flac", 1.25, 44100)
    performance(library / "Broad.wav", 0.8, 22050)
    output = tmp_path / "Music/Wellenwerk"
    with annotator(tmp_path, tmp_path / "live.wav") as app:
        desk = app.desk
        app.type(PIECE, "Study 3/4\tTake one\t3,5\t0.5\t~/library\n")
        app.click((974, 124), (876, 124))
        desk.do("type", "Rubato [x]")
        app.click((640, 300), (974, 124), START)
        desk.wait("desk: take started")
        desk.send("input 1")
        app.wait_for(4.2)
        app.click((670, 285))
        app.wait_for(7.2)
        desk.do("key", "1")
        app.wait_for(8.6)
        app.click(START)
        desk.wait("desk: search done")

        delay = assert_holds(output / "Study 3_4-Take one.wav", played, 7 * RATE)
        marks = marks_in(output / "Study 3_4-Take one.txt")
        assert [(pytest.approx(end - start, abs=0.002), label) for start, end, label in marks] == [
            (4, "Rubato [x]"), (4, "Beautiful")]
        found = [line.replace("\\ ", "_").split()[2:] for line in desk.log
                 if line.startswith(("desk: search mark", "desk: search match"))]
        assert sorted(row[9] for row in found if row[0] == "match") == ["Brisk", "Brisk", "Broad", "Broad"]
        for row in (row for row in found if row[0] == "match"):
            start, end, _ = marks[int(row[8]) > 0]
            assert [float(row[4]), float(row[5])] == pytest.approx(
                (np.array([start, end]) - delay) / tempi[row[9]], abs=0.25)
        assert len(list((output / "Study 3_4-Take one-clips").glob("*.wav"))) == 6

        desk.send(f"ears open -bytes 4 {atom(tmp_path / 'heard.wav')}", "ears start")
        app.click((620, 403))
        while float(desk.wait("desk: player position")) < 1.2:
            pass
        app.click((620, 443))
        left = float(desk.wait("desk: player cued"))
        entered = float(desk.wait("order: player play"))
        assert left > 1.2 and entered == pytest.approx(left / tempi[found[1][9]], abs=0.15)
        screen.photograph(desk.display, app.window, tmp_path / "annotator.png")
        desk.wait("desk: player ended")
        desk.send("ears stop")
        assert desk.errors() == []
        clip, rate = soundfile.read(next(output.glob(f"*-clips/{found[1][9]}-Rubato*.wav")))
        desk.until(lambda: soundfile.info(tmp_path / "heard.wav").frames > RATE)
    heard = soundfile.read(tmp_path / "heard.wav")[0]
    sounding = np.flatnonzero(heard)
    assert (sounding[-1] - sounding[0]) / RATE == pytest.approx(left + len(clip) / rate - entered, abs=0.03)
    assert np.abs(np.diff(heard)).max() < 1.5 * np.abs(np.diff(played)).max()

    with annotator(tmp_path, tmp_path / "live.wav") as app:
        app.click(START)
        app.wait_for(0.2)
        app.click((670, 285))
        assert app.desk.wait("order: take mark") == "Rubato\\ [x] 3.5 0.5"
        app.desk.until((output / "Study 3_4-Take one-2.wav").exists)


def test_a_crash_loses_nothing(tmp_path):
    played = performance(tmp_path / "live.wav", 1)
    output = tmp_path / "Music/Wellenwerk"
    with annotator(tmp_path, tmp_path / "live.wav") as app:
        app.desk.send("annotator preroll 1", "annotator postroll 0", "annotator buttons schön 美しい", "annotator start",
                      "input 1")
        for button in (1, 2):
            app.wait_for(1.2 * button)
            app.desk.send(f"annotator press {button}")
            end = float(app.desk.wait("desk: take marked").split()[-1])
        app.wait_for(end + 0.3)
        os.kill(app.desk.process.pid, signal.SIGKILL)
    assert_holds(output / "take.wav", played, (end - 0.1) * RATE)
    marks = marks_in(output / "take.txt")
    assert [label for *_, label in marks] == ["schön", "美しい"]
    assert marks[1][:2] == pytest.approx((end - 1, end), abs=0.001)
    assert soundfile.info(output / "take.wav").duration >= end

    with annotator(tmp_path, tmp_path / "live.wav") as app:
        app.desk.send(f"annotator reopen {atom(output / 'take.wav')}")
        app.desk.wait("desk: search done")
    assert len(list(output.glob("take-clips/take-*.wav"))) == 2


def test_a_file_plays_at_its_pitch_to_its_end_and_bad_paths_are_named(tmp_path):
    t = np.arange(44100) / 44100
    soundfile.write(tmp_path / "tone.flac", 0.5 * np.sin(2 * np.pi * 1000 * t), 44100)
    (tmp_path / "plain").write_text("no sound")
    with annotator(tmp_path, tmp_path / "live.wav") as app:
        desk = app.desk
        desk.send("annotator output ~/plain/takes", "annotator start")
        assert "plain/takes" in desk.wait("desk: take failed")
        desk.send("annotator output ~/out", "annotator live 0", "annotator file ~/plain", "annotator start")
        assert "plain" in desk.wait("desk: take failed")
        assert len(desk.errors()) == 2 and not (tmp_path / "out").exists()
        desk.send(f"ears open -bytes 4 {atom(tmp_path / 'heard.wav')}", "ears start", "annotator file ~/tone.flac",
                  "annotator start")
        app.wait_for(0.3)
        desk.send("annotator press 2")
        desk.wait("desk: take stopped")
        desk.send("ears stop")
        desk.until(lambda: len(np.trim_zeros(soundfile.read(tmp_path / "heard.wav")[0], "f")) >= RATE)
    assert [label for *_, label in marks_in(tmp_path / "out/tone.txt")] == ["Timing"]
    heard = soundfile.read(tmp_path / "heard.wav")[0]
    first = np.flatnonzero(heard)[0] // 64 * 64
    expected = 0.5 * np.sin(2 * np.pi * 1000 * np.arange(RATE) / RATE)
    assert np.abs(heard[first:first + RATE] - expected)[500:-500].max() < 1e-3


def test_each_take_with_a_gap_says_so_once(tmp_path):
    """A block of 44 seconds is more than a take holds for a slow disk."""
    inner, patch = Canvas(), Canvas()
    inner.chain(inner.obj(0, 0, "r block"), inner.obj(0, 0, f"switch~ {2 ** 21}"))
    take = inner.chain(inner.obj(0, 0, "r take"), inner.obj(0, 0, "passage_take~"))
    inner.connect((take, 2), inner.obj(0, 0, "s news"))
    patch.obj(0, 0, DECLARE)
    patch.subpatch(0, 0, "inner", inner)
    start = patch.chain(patch.obj(0, 0, "loadbang"), patch.obj(0, 0, "delay 0"))
    patch.chain(start, patch.msg(0, 0, "; pd dsp 1; take record . trial; block bang"))
    patch.chain(start, patch.obj(0, 0, "delay 200"), patch.msg(0, 0, "; block bang"))
    patch.chain(start, patch.obj(0, 0, "delay 400"), patch.msg(0, 0, "; take stop"))
    stopped = patch.chain(patch.obj(0, 0, "r news"), patch.obj(0, 0, "route stopped"), patch.obj(0, 0, "b"))
    count = patch.chain(stopped, patch.obj(0, 0, "f 1"))
    patch.connect(patch.chain(count, patch.obj(0, 0, "+ 1")), (count, 1))
    turn = patch.chain(count, patch.obj(0, 0, "sel 1 2"))
    patch.connect(turn, start)
    patch.connect((turn, 1), patch.msg(0, 0, "; pd quit"))
    (tmp_path / "test.pd").write_text(str(patch))
    assert ["has a gap" in line for line in errors(run_patch(tmp_path / "test.pd").log)] == [True, True]


@pytest.mark.parametrize("messages, expected", [
    ("cue long.wav, play 0", ["cued", "long"]),
    ("cue long.wav, play 0, cue short.wav", ["cued", "cued", "long"]),
    ("cue none.wav, play 0, cue long.wav, play 0", ["failed", "cued", "long"]),
    ("cue none.wav, cue long.wav, play 0", ["cued", "long"])])
def test_play_waits_for_the_cue_before_it(tmp_path, messages, expected):
    """A clip is known by its level. The short one is cued at first, and must never sound."""
    soundfile.write(tmp_path / "short.wav", np.full(RATE // 10, -0.5), RATE)
    soundfile.write(tmp_path / "long.wav", np.full(RATE // 2, 0.5), RATE)
    patch = Wiring()
    patch.column(DECLARE)
    player = patch.column("r player", "passage_player~")[1]
    for name, sign in [("long", 1), ("short", -1)]:
        patch.connect(player, patch.column(f"*~ {sign}", "threshold~ 0.4 0 0.1 0", f"!{name}", "print heard")[0])
    news = patch.column("route ended position", "!; pd quit")[0]
    patch.connect((player, 2), news)
    patch.connect((news, 2), patch.column("print heard")[0])
    first = patch.column("route cued", "b", "spigot 1", f"!; again 0; player {messages}")
    patch.connect((news, 2), first[0])
    patch.connect(patch.column("r again")[0], (first[2], 1))
    count = patch.column("route cued failed", "b", "f 1", f"sel {len(expected)}", "!; pd dsp 1")
    patch.connect((news, 2), count[0])
    patch.connect((count[0], 1), count[1])
    patch.connect(count[2], (more := patch.column("+ 1")[0]))
    patch.connect(more, (count[2], 1))
    patch.column("loadbang", "!; player cue short.wav")
    (tmp_path / "test.pd").write_text(str(patch))
    heard = re.findall(r"(?m)^heard: (\w+)", run_patch(tmp_path / "test.pd").log)
    assert heard == ["cued", *expected]


def test_a_second_click_on_a_clip_that_is_loading_stops_it(tmp_path):
    found = ["take stopped a.wav a.txt 1", "search mark 0 theme a.wav 0 1 1 one.wav 0 a 0",
             "search match 1 theme b.wav 0 1 1 two.wav 0 b 0", "search done"]
    clicks = ["listen 0", "listen 0", "player cued -1", "listen 0", "player failed cue", "listen 0", "player cued -1",
              "listen 1", "listen 0"]
    answers, faults = converse(tmp_path, "passage_desk", [*found, *clicks])
    assert faults == []
    assert [answer.removeprefix("player ") for answer in answers if answer.startswith("player")] == [
        "cue one.wav", "stop", "cue one.wav", "cue one.wav", "play 0", "cue two.wav", "cue one.wav"]
