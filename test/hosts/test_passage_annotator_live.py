"""The annotator in sclang: a live server, a virtual screen and a real pointer."""

import os
import signal
import wave
from pathlib import Path

import numpy as np
import pytest
from scipy.io import wavfile

from rig.desk import desk
from tools import screen
from tools.supercollider import quote, sclang

TITLE, RATE = "Passage annotator", 22050
# Seconds for each note in the first and the second half, so that no straight line maps one performer to another.
PERFORMERS = {"Even": (0.25, 0.25), "Hastening": (0.33, 0.22), "Slowing": (0.21, 0.29)}
NOTES = 48


def onsets(performer):
    return 0.3 + np.concatenate([[0], np.cumsum([PERFORMERS[performer][note >= 14] for note in range(NOTES)])])


def perform(path, performer, seed=1):
    times, random = onsets(performer), np.random.default_rng(seed)
    sound, t = np.zeros(int((times[-1] + 1) * RATE)), np.arange(RATE) / RATE
    for time, pitch, force in zip(times, random.integers(55, 80, NOTES), random.uniform(0.4, 1, NOTES)):
        tone = sum(np.sin(2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * k * t) / k ** 2 for k in (1, 2, 3))
        sound[int(time * RATE):][:RATE] += 0.25 * force * tone * np.exp(-7 * t) * np.minimum(t * 300, 1)
    path.parent.mkdir(exist_ok=True)
    wavfile.write(path, RATE, (sound * 32767).astype(np.int16))


def open_annotator(d, folder):
    d.run(f"WellenwerkSettings.folder = {quote(folder / 'settings')}; a = PassageAnnotator(); v = a.gui; 0.4.wait")


def fill(d, name, text):
    d.click(d.point("v", name))
    d.key(TITLE, "ctrl+a")
    screen.xdotool(d.display, "type", "--delay", 2, text)
    d.run("0.2.wait")


def read_marks(path):
    return [(float(start), float(end), label)
            for start, end, label in (line.split("\t") for line in path.read_text().splitlines())]


def feed(d, signal_code):
    d.run(f"x = {{ ReplaceOut.ar(NumOutputBuses.ir, {signal_code} ! 2) }}.play(s, fadeTime: 0); s.sync")


@pytest.fixture(scope="module")
def studio():
    with desk(width=1024, height=768) as made:
        yield made


@pytest.fixture
def d(studio, tmp_path):
    open_annotator(studio, tmp_path)
    yield studio
    studio.run("a.free; 0.4.wait; s.freeAll; s.sync")


def test_one_whole_use(d, tmp_path):
    pictures, library = Path(os.environ.get("WELLENWERK_PICTURES", tmp_path)), tmp_path / "library [1]"
    output = library / "out"
    for performer in ("Hastening", "Slowing"):
        perform(library / f"Etude-{performer}.wav", performer)
    perform(library / "Other piece.wav", "Even", seed=2)
    perform(tmp_path / "hall.wav", "Even")
    assert d.box("v")[2:] == [1016, 720]
    for name, text in {"piece": "Etude 1/2", "performer": "Even", "library": library, "output": output}.items():
        fill(d, name, text)
    d.click(d.point("v", "add"))
    d.run("0.3.wait")
    fill(d, "name", 'Rubato "5"')
    d.click(d.point("v", "color6"))
    d.photograph(TITLE, pictures / "editing.png")
    d.click(d.point("v", "done"))
    d.click(d.point("v", "preRoll", 0.2, 0.8))
    d.until("a.get(\\preRoll) < 4")
    d.run(f"a.set(\\preRoll, 3, \\postRoll, 2); b = Buffer.read(s, {quote(tmp_path / 'hall.wav')}); s.sync")
    rubato, stop = d.point("v", "button4"), d.point("v", "stop")

    d.click(d.point("v", "start"))
    d.until("a.isListening and: { a.take.position > 0 }")
    feed(d, "PlayBuf.ar(1, b, BufRateScale.ir(b))")
    d.until("a.take.position > 4.5")
    d.click(rubato)
    d.photograph(TITLE, pictures / "recording.png")
    d.until("a.take.position > 7.5")
    screen.xdotool(d.display, "keydown", "2", "sleep", 0.9, "keyup", "2")
    d.click(stop)
    d.until("a.audition.passages.notEmpty", 60)

    marks = read_marks(output / "Etude 1_2-Even.txt")
    assert [label for _, _, label in marks] == ['Rubato "5"', "Timing"]
    assert [end - start for start, end, _ in marks] == pytest.approx([5, 5], abs=0.002)
    rate, take = wavfile.read(output / "Etude 1_2-Even.wav")
    assert len(take) / rate >= marks[1][1]
    even = onsets("Even") - 0.3 + np.argmax(np.abs(take[:, 0]) > 2 ** 31 / 1000) / rate
    assert d.value("a.audition.passages.collect(_.name)") == ["Etude 1_2-Even", "Etude-Hastening", "Etude-Slowing"]
    assert d.value("a.audition.passages.drop(1).collect(_.start)") == pytest.approx(
        [np.interp(marks[0][0], even, onsets(name)) for name in ("Hastening", "Slowing")], abs=0.25)
    assert len(list((output / "Etude 1_2-Even-clips").glob("*.wav"))) == 6

    d.run("""0.3.wait; x.free; ~peak = Bus.control(s); { Out.kr(~peak, Peak.ar(In.ar(0))) }.play(s, addAction: \\addAfter);
        ~now = { [Main.elapsedTime, a.audition.current.start + a.audition.position] }""")
    bruno, chiyo = d.point("v", "row1"), d.point("v", "row2")
    d.click(bruno)
    d.until("(a.audition.position ? 0) > 1.8")
    d.run("fork({ var last; while { a.audition.current === a.audition.passages[1] } { last = ~now.(); 0.005.wait };"
          " ~switch = [last[1], ~now.()[1]] }, AppClock)")
    d.click(chiyo)
    d.until("~switch.notNil")
    d.photograph(TITLE, pictures / "matches.png")
    before, after = d.value("~switch")
    assert after == pytest.approx(np.interp(before, onsets("Hastening"), onsets("Slowing")), abs=0.15)
    assert 0.1 < d.value("~peak.getSynchronous") < 1
    d.click(d.point("v", "next"))
    d.until('a.audition.mark.label == "Timing" and: { a.audition.isPlaying.not }')

    # Settings save themselves, and next time the clips in the library are not taken for performances.
    d.run("a.set(\\volume, -7)")
    d.until('File.readAllString(a.settings.path).contains("volume -7")', 4)
    d.run("a.free")
    open_annotator(d, tmp_path)
    assert d.value('[a.get(\\piece), a.get(\\preRoll), a.buttons[4][0], a.buttons[4][1] == PassageAnnotator.colors[6]]') == [
        "Etude 1/2", 3, 'Rubato "5"', True]
    d.click(d.point("v", "search"))
    d.until("a.audition.passages.notEmpty", 60)
    assert d.value("a.search.matches.size") == 4


def test_a_file_is_played_and_faults_are_named(d, tmp_path):
    perform(tmp_path / "Étude.wav", "Even")
    d.run(f"a.set(\\output, {quote(tmp_path)}, \\live, false, \\file, {quote(tmp_path / 'none.wav')}).start")
    assert "none.wav" in d.value("a.status") and not list(tmp_path.glob("*.txt"))
    d.run(f"a.set(\\file, {quote(tmp_path / 'Étude.wav')}, \\preRoll, 2).buttons_((1..12).collect(\"ü\" ++ _)).start; 0.3.wait")
    d.until("a.take.level > 0.05")
    d.click(d.point("v", "timeline", 0.5))
    d.until("a.take.position > 6.7 and: { a.take.level > 0.05 }", 3)
    d.click(d.point("v", "button6"))
    d.until("a.take.marks.size == 1")
    d.photograph(TITLE, Path(os.environ.get("WELLENWERK_PICTURES", tmp_path)) / "file.png")
    d.cmd_period()
    d.until("a.state == \\idle")
    (start, _, label), = read_marks(tmp_path / "Étude.txt")
    assert 4.7 < start < 7 and label == "ü7" and "interrupted" in d.value("a.status")
    d.run(f"a.set(\\library, {quote(tmp_path / 'gone')}).start; a.take.seek(99); 0.05.wait; a.mark(0)")
    d.until("a.state == \\idle")
    assert "gone" in d.value("a.status") and len(read_marks(tmp_path / "Étude-2.txt")) == 1


def test_a_long_name_is_cut_between_letters(d, tmp_path):
    path = tmp_path / ("No" + "美" * 60 + ".wav")
    perform(path, "Even")
    d.run(f"a.set(\\output, {quote(tmp_path)}, \\live, false, \\file, {quote(path)}).start; 0.3.wait; a.stop")
    d.until("a.state == \\idle")
    assert [marks.stem for marks in tmp_path.glob("*.txt")] == ["No" + "美" * 52]


@pytest.mark.parametrize("output", [".", "out"])
def test_listening_without_a_mark_hides_no_marks(d, tmp_path, output):
    perform(tmp_path / "hall.wav", "Even")
    (tmp_path / "hall.csv").write_text("start,end,label\n1,4,given\n")
    d.run(f"a.set(\\output, {quote(tmp_path / output)}, \\live, false, \\file, {quote(tmp_path / 'hall.wav')})")
    for listening, label in [("", "given"), ("a.take.seek(6); a.mark(1);", "Timing"), ("", "Timing")]:
        d.run("a.start")
        d.until("a.take.position > 0.1")
        d.run(f"{listening} a.stop")
        d.until("a.state == \\idle", 60)
        d.run(f"a.find({quote(tmp_path / 'hall.wav')})")
        d.until("a.state == \\idle", 60)
        assert d.value("a.search !? (_.labels) ? a.status") == [label]


def test_only_a_take_with_sound_is_said_to_be_kept(d, tmp_path):
    d.run(f"a.set(\\output, {quote(tmp_path)}).start.stop")
    d.until("a.state == \\idle")
    assert d.value("a.status") == "Nothing was recorded."
    d.run("a.start")
    d.until("a.take.position > 0.3")
    d.run("a.stop")
    d.until("a.state == \\idle")
    assert "The recording is kept" in d.value("a.status") and len(wavfile.read(tmp_path / "Take-2.wav")[1]) > 10000


def test_a_crash_loses_nothing(tmp_path):
    with desk() as d:
        open_annotator(d, tmp_path)
        feed(d, "SinOsc.ar(1000, 0, 0.5)")
        d.run(f'a.set(\\output, {quote(tmp_path)}, \\piece, "Sonate für Flöte", \\preRoll, 1).start')
        d.until("a.take.position > 2")
        server, heard = d.value("a.mark(0); a.mark(1); [s.pid, a.take.position]")
        os.kill(server, signal.SIGKILL)
        d.language.process.kill()
    assert [mark[2] for mark in read_marks(tmp_path / "Sonate für Flöte.txt")] == ["Beautiful", "Timing"]
    with wave.open(str(tmp_path / "Sonate für Flöte.wav")) as file:
        frames = np.frombuffer(file.readframes(10 ** 6), np.uint8).reshape(-1, 6)
    sound = frames[:, 1:3].copy().view("<i2")[:, 0] / 32768
    assert heard - 0.75 < len(sound) / 48000 < heard + 1
    assert np.abs(sound).max() == pytest.approx(0.5, abs=0.01) and np.abs(np.diff(sound[4800:])).max() < 0.07
    with sclang() as language:
        log = language.evaluate(f"""WellenwerkSettings.folder = {quote(tmp_path / 'settings')};
            SoundFile.openRead(PassageAnnotator().get(\\lastSource)).numFrames.postln""")
    assert str(len(sound)) in log
