"""The demo's first seconds in real time, overheard on a JACK server with no sound card."""

import os
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import soundfile

from rig.measure import cents, rms, sine, strongest_frequency
from tools import live
from tools.demo import in_pd, in_scsynth
from tools.demo.material import prepare


@pytest.mark.parametrize("play", [in_scsynth.play, in_pd.play], ids=["scsynth", "pd"])
def test_the_sound_reaches_the_speakers_at_its_own_pitch(play, tmp_path):
    material = prepare(sine(4, 440, 0.5).astype(float), tmp_path)
    with live.jack(["--no-realtime", "-d", "dummy", "-r", 44100]) as env, ThreadPoolExecutor() as pool:
        def tool(*command):
            return subprocess.run(command, env={**os.environ, **env}, capture_output=True, text=True, timeout=60).stdout

        playing = pool.submit(play, material, env, 3.9)
        while len(ports := tool("jack_lsp", "-c", "system:playback_1").split()) < 2:
            assert not playing.done(), playing.result()
            time.sleep(0.1)
        tool("jack_rec", "-f", tmp_path / "heard.wav", "-d", "3", ports[1])
        playing.result()
    heard = soundfile.read(tmp_path / "heard.wav")[0][-22050:]
    assert rms(heard) > 0.2
    assert abs(cents(strongest_frequency(heard, 44100), 440)) < 20
