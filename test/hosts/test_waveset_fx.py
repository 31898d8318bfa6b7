import subprocess

import numpy as np
import pytest
from scipy.io import wavfile
from scipy.signal import stft

from rig import Rig, Steps
from rig.measure import RATE, cents, decibels, largest_step, peak, rms, sine, span, spectrum, strongest_frequency
from tools import tables
from tools.paths import PROGRAM, SC_RESOURCES

NAMES = tables.params(tables.processors()["WavesetFX"])["transform"]["choices"]
TONE = sine(0.6, 441.3, 0.5, 4)

pytestmark = pytest.mark.filterwarnings("ignore::scipy.io.wavfile.WavFileWarning")


def test_a_tone_comes_out_as_defined(host):
    rig = Rig(0.6)

    def effect(transform, **arguments):
        return rig.unit("WavesetFX", **{"in_": [TONE], "transform": transform, **arguments})

    stereo = effect("transpose", in_=[TONE, -0.5 * TONE])
    take = rig.render(host, stereo[0], stereo[1], effect("multiply", count=3)[0],
                      effect("transfer", in2=sine(0.6, 700, 0.2))[0],
                      effect("harmonic", weights=rig.buffer(np.array([0, 0.5], np.float32)))[0],
                      effect("omit", mix=0)[0], effect(Steps(0, {0.1: 1, 0.2: 15, 0.3: 3, 0.4: 12}))[0])
    left, right, multiplied, transferred, harmonic = (span(take[i], 0.1, 0.6) for i in range(5))
    for sound, ratio in [(left, 0.5), (multiplied, 3), (transferred, 1)]:
        assert abs(cents(strongest_frequency(sound), 441.3 * ratio)) < 0.1
    assert peak(right + 0.5 * left) < 1e-6
    assert peak(transferred) == pytest.approx(0.2, abs=1e-3)
    frequencies, levels = spectrum(harmonic, padding=8)
    assert np.interp(441.3 * np.arange(1, 5), frequencies, levels) == pytest.approx([0.5, 0, 0.25, 0], abs=1e-3)
    assert np.array_equal(take[5], TONE)
    assert 1.9 < largest_step(take[6]) / largest_step(TONE) < 2.1
    assert not take.messages


def test_each_is_clearly_audible_on_a_recording():
    """Its spectrogram differs from that of the untreated sound, whatever the delay between them."""
    voice = wavfile.read(SC_RESOURCES / "sounds" / "a11wlk01.wav")[1][:96000].astype(np.float32) / 32768
    rig = Rig(2)
    rig.server_options = ["-m", 32768]
    units = [rig.unit("WavesetFX", in_=[voice], transform=name) for name in NAMES]
    plain = rig.unit("WavesetFX", in_=[voice], transform="reverse", amount=0)
    take = rig.render("scsynth", *(unit[0] for unit in [*units, plain]))

    def picture(sound):
        return np.abs(stft(sound, nperseg=1024, noverlap=768)[2])

    def distance(sound):
        ours = picture(sound)[:, 40:]
        return min(rms(ours - dry[:, 40 - lag:dry.shape[1] - lag]) for lag in range(40)) / rms(dry)

    dry = picture(voice)
    distances = {name: round(decibels(distance(sound)), 1) for name, sound in zip([*NAMES, "plain"], take.signals)}
    floor = distances.pop("plain")
    assert floor < -18
    assert min(distances.values()) > floor + 6, distances
    assert all(rms(sound) > 0.1 * rms(voice) for sound in take.signals)


def wavesets(*arguments):
    return subprocess.run([PROGRAM, "wavesets", *map(str, arguments)], capture_output=True, text=True)


@pytest.fixture
def files(tmp_path):
    """A hundred wavesets of 100 frames, with 50 frames before them and 50 after."""
    tone = sine(10100 / RATE, 480, 0.5, np.pi * 1.01)
    wavfile.write(tmp_path / "in.wav", RATE, np.c_[tone, tone / 2])
    return tmp_path / "in.wav", tmp_path / "out.wav"


@pytest.mark.parametrize("options, periods", [("stretch --count 5 --group-size 4", 500), ("shrink --count 4", 25),
                                              ("telescope --groupsize 5", 25), ("morph", 400)])
def test_a_file_changes_its_length(files, options, periods):
    assert wavesets(*files, "--transform", *options.split()).returncode == 0
    rate, out = wavfile.read(files[1])
    expected = sine((periods + 1) * 100 / RATE, 480, 0.5, np.pi * 1.01)
    assert rate == RATE and peak(out - np.c_[expected, expected / 2]) < 1e-4


def test_a_second_file_keeps_its_pitch(files, tmp_path):
    wavfile.write(tmp_path / "second.wav", 24000, sine(0.1, 240, rate=24000, phase=4))
    assert wavesets(*files, "--transform", "interleave", "--in2", tmp_path / "second.wav").returncode == 0
    assert len(wavfile.read(files[1])[1]) == 10100 + 100 * 200


@pytest.mark.parametrize("options, status, cause", [
    ("", 2, "--transform"), ("--transform wobble", 2, "wobble"), ("--transform omit --amount 2", 2, "--amount"),
    ("--transform transfer --in2 missing.wav", 1, "missing.wav")])
def test_bad_input_is_named_and_writes_nothing(files, options, status, cause):
    done = wavesets(*files, *options.split())
    assert done.returncode == status and cause in done.stderr and not files[1].exists()


def test_a_file_without_wavesets_is_copied(files):
    wavfile.write(files[0], RATE, np.full(500, 0.25, np.float32))
    assert "no wavesets" in wavesets(*files, "--transform", "stretch").stderr
    assert np.array_equal(wavfile.read(files[1])[1], np.full(500, 0.25))
