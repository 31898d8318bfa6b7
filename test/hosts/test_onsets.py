"""Onsets and tempo, from the program and from Pd. The sounds are made here, so their true times are known."""

import os
import re
import subprocess

import numpy as np
import pytest
import soundfile
from scipy.signal import resample_poly

from rig.drums import BPM, FIRST_BEAT, RATE, TIMES, drums
from tools.paths import PROGRAM
from tools.puredata import errors, run_patch


@pytest.fixture
def onsets(tmp_path):
    """Runs the subcommand on a file or on samples, with a cache of its own."""
    def run(sound, *options, rate=RATE, status=0):
        if isinstance(sound, np.ndarray):
            soundfile.write(tmp_path / "sound.wav", sound, rate, "FLOAT")
            sound = tmp_path / "sound.wav"
        done = subprocess.run([PROGRAM, "onsets", sound, *map(str, options)], capture_output=True, text=True,
                              env={**os.environ, "XDG_CACHE_HOME": str(tmp_path / "cache")})
        assert done.returncode == status, done.stderr
        return (done.stderr if status else done.stdout).splitlines()
    return run


def numbers(lines):
    return [float(line) for line in lines]


def f_measure(pairs):
    hits = total = 0
    for found, marks in pairs:
        total += len(found) + len(marks)
        for time in found:
            marks = marks[marks >= time - 0.05]
            if len(marks) and marks[0] <= time + 0.05:
                hits, marks = hits + 1, marks[1:]
    return 2 * hits / total


def test_it_finds_what_people_marked(onsets, outside_data):
    pairs = {path.stem: (numbers(onsets(path)), np.loadtxt(path.with_suffix(".onsets")))
             for path in (outside_data / "onsets").glob("*.flac")}
    assert f_measure([pairs.pop("voice_a")]) >= 0.58
    assert f_measure(pairs.values()) >= 0.96


@pytest.mark.parametrize("method", ["bands", "flux", "hfc", "phase", "complex"])
def test_each_method_places_hits_within_two_milliseconds(onsets, method):
    assert numbers(onsets(drums(), "--method", method)) == pytest.approx(TIMES, abs=0.002)
    assert onsets(np.zeros(RATE), "--method", method) == []


@pytest.mark.parametrize("rate", [8000, 22050, 44100, 96000, 192000])
def test_the_sample_rate_does_not_matter(onsets, rate):
    threshold = 0.6 if rate == 8000 else 1  # little of the hi-hat lies below 4 kHz
    found = onsets(resample_poly(drums(), rate, RATE), "--threshold", threshold, rate=rate)
    assert numbers(found) == pytest.approx(TIMES, abs=0.003)


def test_level_channels_and_bad_samples_do_not_matter(onsets):
    sound = drums()
    spoilt = sound.copy()
    spoilt[[100, 200]] = np.nan, np.inf
    fading = sound * np.geomspace(1, 0.05, len(sound))
    for variant in (sound * 0.001, sound * 30000, np.c_[sound, -sound], np.outer(sound, np.eye(6)[4]), spoilt, fading):
        assert numbers(onsets(variant)) == pytest.approx(TIMES, abs=0.002)


def test_steady_sounds_have_a_start_and_nothing_else(onsets):
    time = np.arange(6 * RATE) / RATE
    phase = 2 * np.pi * np.cumsum(330 * 2 ** (0.5 / 12 * np.sin(2 * np.pi * 6 * time))) / RATE
    vibrato = sum(np.sin(k * phase) / k for k in range(1, 12))
    for sound in (np.sin(2 * np.pi * 440 * time + 1), vibrato, np.random.default_rng(1).normal(size=len(time))):
        framed = 0.2 * sound * (time >= 0.5) * (time < 5.5)
        assert numbers(onsets(framed)) == pytest.approx([0.5], abs=0.003)
        assert onsets(framed, "--tempo") == []
    for nothing in (np.zeros(0), np.zeros(1), np.random.default_rng(1).integers(-1, 2, RATE) / 2**23):
        assert onsets(nothing) == []


def clicks():
    for frames in (1, 48, 480, 960, 1200, 1440):
        time = np.arange(frames) / RATE
        yield from (np.random.default_rng(frames).uniform(0.2, 0.5, frames) * (-1) ** np.arange(frames),
                    np.random.default_rng(frames).normal(0, 0.2, frames), 0.5 * np.sin(2 * np.pi * 200 * time + 0.3),
                    np.full(frames, 0.5))


@pytest.mark.parametrize("method", ["bands", "flux", "hfc", "phase", "complex"])
def test_a_click_has_one_onset_wherever_it_lies(onsets, method):
    for click in list(clicks())[1::5]:
        for before, after in [(0, 0), (0, 0.1), (0.1037, 0)]:
            sound = np.r_[np.zeros(round(before * RATE)), click, np.zeros(round(after * RATE))]
            assert numbers(onsets(sound, "--method", method)) == pytest.approx([before], abs=0.002), len(click)
    for click in list(clicks())[-11:]:  # at each phase of the analysis
        train = np.tile(np.r_[click, np.zeros(round(0.201 * RATE) - len(click))], 10)
        assert numbers(onsets(train, "--method", method)) == pytest.approx(np.arange(10) * 0.201, abs=0.002)


@pytest.mark.parametrize("method", ["bands", "flux", "hfc", "phase", "complex"])
def test_the_cut_at_the_end_of_a_file_is_no_onset(onsets, method):
    time = np.arange(RATE) / RATE
    for hertz, frames in [(41, 24001), (55, 24240), (440, 24479), (1000, 1920)]:
        tone = 0.5 * np.sin(2 * np.pi * hertz * time[:frames] + 1)
        assert max(numbers(onsets(tone, "--method", method))) < frames / RATE - 0.03


def test_slurred_notes_are_found(onsets):
    pitches = np.repeat([57, 59, 60, 64, 62, 69, 67, 65], RATE * 3 // 10)
    phase = 2 * np.pi * np.cumsum(440 * 2 ** ((pitches - 69) / 12)) / RATE
    sound = sum(np.sin(k * phase) / k for k in range(1, 12))
    starts = np.arange(8) * 0.3
    assert numbers(onsets(0.2 * sound, "--threshold", 0.35)) == pytest.approx(starts, abs=0.03)
    found = np.array(numbers(onsets(0.2 * sound)))  # by default, the semitone may pass for vibrato
    assert found[abs(found - starts[2]) > 0.03] == pytest.approx(np.delete(starts, 2), abs=0.03)


def test_the_settings_thin_the_onsets_out(onsets):
    assert numbers(onsets(drums(), "--min-gap", 0.4)) == pytest.approx(TIMES[::2], abs=0.002)
    assert numbers(onsets(drums(), "--method", "flux", "--threshold", 10)) == pytest.approx(TIMES[2::4], abs=0.002)


@pytest.mark.parametrize("bpm", [84, 97.3, 128, 150])
def test_the_grid_lies_on_the_beats(onsets, bpm):
    sound = drums(bpm, beats=32, looseness=0.004)
    assert numbers(onsets(sound, "--tempo")) == pytest.approx([bpm], abs=0.05)
    assert numbers(onsets(sound, "--beats"))[:32] == pytest.approx(FIRST_BEAT + np.arange(32) * 60 / bpm, abs=0.006)


def test_a_loop_of_one_bar_has_its_exact_tempo_and_chance_has_none(onsets):
    start = round(FIRST_BEAT * RATE)
    assert onsets(drums(100)[start:start + RATE * 240 // 100], "--tempo") == ["100.000"]
    assert onsets((np.random.default_rng(2).random(30 * RATE) < 4 / RATE) * 0.5, "--tempo") == []


def test_labels_are_audacity_point_labels(onsets):
    times = onsets(drums())
    assert onsets(drums(), "--labels") == [f"{time}\t{time}\t{n + 1}" for n, time in enumerate(times)]


def test_slices_join_to_the_sound_and_replace_nothing(onsets, tmp_path):
    sound = np.c_[drums(), drums() / 2].astype("float32")
    starts = np.round(np.array(numbers(onsets(sound, "--slices", tmp_path / "new" / "cut"))) * RATE).astype(int)
    paths = sorted((tmp_path / "new" / "cut").iterdir())
    assert [path.name for path in paths] == [f"sound-{n + 1:03}.wav" for n in range(len(TIMES))]
    for path, expected in zip(paths, np.split(sound, starts)[1:]):
        assert np.array_equal(soundfile.read(path, dtype="float32")[0], expected)
    for path in paths:
        path.unlink()
    paths[5].write_text("mine")
    [message] = onsets(sound, "--slices", paths[5].parent, status=1)
    assert "sound-006.wav' exists" in message
    assert list(paths[5].parent.iterdir()) == [paths[5]] and paths[5].read_text() == "mine"


def test_the_cache_goes_by_the_audio_and_does_no_harm(onsets, tmp_path):
    expected = onsets(drums(), "--no-cache")
    assert not (tmp_path / "cache").exists()
    (tmp_path / "cache").write_text("a file in the folder's place")
    assert onsets(drums()) == expected
    (tmp_path / "cache").unlink()
    assert onsets(drums()) == expected
    [entry] = (tmp_path / "cache").rglob("*.cache")
    good, identity = entry.read_bytes(), entry.stat().st_ino
    soundfile.write(tmp_path / "other.aiff", drums(), RATE, "FLOAT")
    assert onsets(tmp_path / "other.aiff") == expected
    assert [path.stat().st_ino for path in entry.parent.iterdir()] == [identity]
    for damaged in (b"", good[:-40], good.replace(b"onset 1", b"onset 2")):
        entry.write_bytes(damaged)
        assert onsets(drums()) == expected and entry.read_bytes() == good
    assert onsets(drums()[RATE:]) != expected


def test_bad_input_gets_one_line(onsets, tmp_path):
    assert len(onsets(tmp_path / "none.wav", status=1)) == 1
    assert len(onsets(drums()[:900], rate=100, status=1)) == 1
    for options in (["--method", "best"], ["--threshold", "nan"], ["--tempo", "--labels"]):
        assert len(onsets(drums(), *options, status=2)) == 1


def test_pd_analyses_files_and_arrays(tmp_path):
    soundfile.write(tmp_path / "drums.wav", drums(), RATE, "FLOAT")
    messages = ["slices early", "read none.wav", "fill none", "read drums.wav", "slices a", "set slow",
                "fill sound sound -arrayrate 36000", "slices b", "slices b", "set empty", "fill silence"]
    answers = ["failed slices", "failed read", "failed fill", "onsets 32", "slices 32", "onsets 32", "slices 32",
               "failed slices", "onsets 0"]
    boxes = ["obj 0 0 loadbang", "msg 0 0 read -resize drums.wav sound", "obj 0 0 soundfiler",
             "msg 0 0 " + " \\, ".join(messages), "obj 0 0 onset_data times",
             "obj 0 0 route progress tempo", "obj 0 0 print tempo", "obj 0 0 print answer", "obj 0 0 route onsets",
             "obj 0 0 sel 0", "msg 0 0 \\; times write times.txt \\; slow write slow.txt \\; empty write empty.txt "
             "\\; pd quit", *(f"obj 0 0 array define {name}" for name in ("sound", "times", "slow", "empty", "silence"))]
    wires = ["0 0 1 0", "1 0 2 0", "2 0 3 0", "3 0 4 0", "4 0 5 0", "5 1 6 0", "5 2 7 0", "5 2 8 0", "8 0 9 0", "9 0 10 0"]
    patch = tmp_path / "test.pd"
    patch.write_text("#N canvas 0 0 99 99 12;\n#X declare -path wellenwerk -lib wellenwerk;\n"
                     + "".join(f"#X {box};\n" for box in boxes) + "".join(f"#X connect {wire};\n" for wire in wires))
    log = run_patch(patch).log
    assert re.findall(r"(?m)^answer: (.*)", log) == answers and len(errors(log)) == 4, log
    tempos = np.array(re.findall(r"(?m)^tempo: (\S+) (\S+)", log), float)
    assert tempos == pytest.approx(np.array([[BPM, FIRST_BEAT], [BPM * 0.75, FIRST_BEAT / 0.75], [0, 0]]), abs=0.02)
    assert np.loadtxt(tmp_path / "times.txt") == pytest.approx(TIMES, abs=0.002)
    assert np.loadtxt(tmp_path / "slow.txt") == pytest.approx(TIMES / 0.75, abs=0.002)
    assert np.loadtxt(tmp_path / "empty.txt") == -1
    last = soundfile.info(tmp_path / "b" / "sound-032.wav")
    assert (last.channels, last.samplerate) == (2, 36000) and len(list((tmp_path / "a").iterdir())) == 32
