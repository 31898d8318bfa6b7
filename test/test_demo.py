"""The demo, from any sound file to the piece in both hosts."""

import subprocess
import sys

import numpy as np
import pytest
import soundfile
from matplotlib.image import imread

from rig.measure import RATE, cents, decibels, noise, peak, rms, sine, span, strongest_frequency
from tools.demo import in_scsynth, piece, recording
from tools.demo.material import prepare
from tools.paths import ROOT


def demo(*arguments):
    return subprocess.run([sys.executable, "-B", "-m", "tools.demo", *arguments], cwd=ROOT, text=True,
                          capture_output=True)


def levels(sound):
    """In decibels, for each half second, down to -50."""
    return np.maximum(-50, [decibels(rms(part)) for part in np.array_split(sound, 2 * piece.SECONDS)])


def test_both_hosts_play_the_same_piece_with_all_five(tmp_path):
    folder = tmp_path / "my demo; $1"
    result = demo("--out", folder)
    assert (result.returncode, result.stderr) == (0, "")
    heard = {}
    for host in ("scsynth", "pd"):
        assert f"{folder / host}.wav" in result.stdout and f"{folder / host}.png" in result.stdout
        mix, rate = soundfile.read(folder / f"{host}.wav")
        assert (rate, mix.shape) == (RATE, (piece.SECONDS * RATE, 2))
        assert 0.5 < peak(mix) < 0.95 and peak(mix[0]) == peak(mix[-1]) == 0
        assert imread(folder / f"{host}.png")[..., :3].std() > 0.2
        parts = [soundfile.read(folder / f"{host}-parts" / f"{part.instrument}.wav")[0] for part in piece.PARTS]
        assert peak(sum(parts) - mix) < 1e-5
        for part, sound in zip(piece.PARTS, parts):
            assert rms(span(sound.T, part.start, part.start + 4)) > 0.01, (host, part.instrument)
        heard[host] = np.array([levels(sound) for sound in parts])
    for part, difference in zip(piece.PARTS, heard["scsynth"] - heard["pd"]):
        # The whistle is each host's own oscillator, so it meets the recording in another phase.
        assert peak(difference) < (2 if part.instrument == "WavesetAnalysis" else 0.1), part.instrument


def test_the_voices_are_in_tune_with_the_recording(tmp_path):
    phrase = recording.faded(sine(4, 700).astype(float))
    voices = in_scsynth.render(prepare(phrase, tmp_path))[:, 6]
    for start in (12, 34):
        assert abs(cents(strongest_frequency(span(voices, start, start + 0.12)), 700 / 4 * piece.MELODY[0])) < 10


@pytest.mark.parametrize("name, seconds, rate, channels", [
    ("two words, 'quoted'; ü.wav", 5, 44100, [1, 0.5]),
    ("opposite.aiff", 1, 96000, [1, -1]),
    ("short.flac", 0.1, 8000, [0.001]),
    ("six.wav", 2, 22050, [0, 0, 1, 0, 0, 0]),
    ("lossy.ogg", 1, 32000, [1, 1]),
    ("lossy.mp3", 6, 44100, [1, 1]),
])
def test_an_ordinary_file_keeps_its_pitch(tmp_path, name, seconds, rate, channels):
    soundfile.write(tmp_path / name, np.outer(sine(seconds, 440, 0.5, rate=rate) + 0.1, channels), rate)
    phrase = recording.read_phrase(tmp_path / name)
    assert len(phrase) == 4 * RATE and peak(phrase) == 1 and abs(phrase.mean()) < 0.01
    assert abs(cents(strongest_frequency(phrase), 440)) < 1


def test_a_long_file_gives_its_loudest_part(tmp_path):
    quiet = sine(60, 300, 0.01, rate=8000)
    soundfile.write(tmp_path / "long.wav", np.concatenate([quiet, sine(4, 1000, 0.5, rate=8000), quiet]), 8000)
    assert min(recording.loudness(recording.read_phrase(tmp_path / "long.wav"), 16)) > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("sound", [noise(1, 1), sine(0.02, 60), np.eye(1, 4 * RATE, 5000)[0]],
                         ids=["noise", "blip", "click"])
def test_odd_sounds_neither_clip_nor_fall_silent(tmp_path, sound):
    soundfile.write(tmp_path / "odd.wav", sound, RATE)
    material = prepare(recording.read_phrase(tmp_path / "odd.wav"), tmp_path)
    material.balance(in_scsynth.render(material))
    assert 0.3 < peak(in_scsynth.render(material)[:, :2]) < 0.86


@pytest.mark.parametrize("make, cause", [
    (lambda path: None, "No such file"),
    (lambda path: path.mkdir(), "Is a directory"),
    (lambda path: path.write_text("no sound"), "not a sound file"),
    (lambda path: soundfile.write(path, np.zeros(0), RATE), "too short"),
    (lambda path: soundfile.write(path, np.full(RATE, 0.25), RATE), "silent"),
])
def test_a_bad_file_gets_one_message(tmp_path, make, cause):
    make(tmp_path / "bad.wav")
    result = demo(tmp_path / "bad.wav", "--out", tmp_path / "out")
    assert result.returncode == 1 and not (tmp_path / "out").exists()
    assert len(result.stderr.splitlines()) == 1 and "bad.wav" in result.stderr and cause in result.stderr


def test_the_microphones_follow_the_saxophone_table():
    click = np.eye(1, RATE)[0]
    tracks = recording.microphones(click)
    assert peak(tracks[:, 2] - click) < 1e-9
    # Microphone 1 has -12 dB at 5 kHz, to which its other three filters add less than 2 dB.
    assert -14 < decibels(abs(np.fft.rfft(tracks[:, 0])[5000])) < -12
    assert len(set(np.argmax(np.abs(tracks), axis=0))) == 12
