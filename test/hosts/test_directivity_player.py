"""A recording's tracks, from a file or a folder: in the program, in Pd and in sclang."""

import re
import subprocess

import numpy as np
import pytest
import soundfile

from rig.measure import RATE
from tools import live, puredata
from tools.patches.canvas import atom
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import PROGRAM
from tools.supercollider import quote, sclang

FRAMES = 3001
NAMES = ["mic1.wav", "Mic02.AIFF", "mic9.wav", "MIC10.wav"]


@pytest.fixture
def tracks(tmp_path):
    """Writes them as the folder "a take", whose third is short, and as all.wav. The folder "mixed" has two rates."""
    sound = np.random.default_rng(1).uniform(-0.5, 0.5, (FRAMES, 4)).astype("f4")
    sound[2000:, 2] = 0
    for folder in ("a take", "mixed", "empty"):
        (tmp_path / folder).mkdir()
    for name, track in zip(NAMES, sound.T):
        soundfile.write(tmp_path / "a take" / name, np.trim_zeros(track), RATE, "FLOAT")
    for name in ("._mic1.wav", "notes.txt"):
        (tmp_path / "a take" / name).write_text("no sound")
    for rate in (44100, 48000):
        soundfile.write(tmp_path / "mixed" / f"{rate}.wav", sound[:, 0], rate)
    soundfile.write(tmp_path / "all.wav", sound, RATE, "FLOAT")
    return sound


def test_the_program_joins_a_folder_in_natural_order(tracks, tmp_path):
    subprocess.run([PROGRAM, "decode", tmp_path / "a take", "-o", tmp_path / "out.wav"], check=True)
    assert np.array_equal(soundfile.read(tmp_path / "out.wav", dtype="f4")[0], tracks)


@pytest.mark.parametrize("folder, cause", [("mixed", "'44100.wav' has 44100 Hz"), ("empty", "holds no sound files")])
def test_a_bad_folder_gets_one_message(tracks, tmp_path, folder, cause):
    result = subprocess.run([PROGRAM, "decode", tmp_path / folder], capture_output=True, text=True)
    assert result.returncode == 1 and cause in result.stderr and result.stderr.count("\n") == 1


@pytest.mark.parametrize("name", ["a take", "all.wav"])
def test_pd_loops_them_and_plays_on_after_a_refusal(tracks, tmp_path, name):
    patch = Wiring()
    patch.column(DECLARE)
    *_, player = patch.column("loadbang", f"!read {atom(name)}; pd dsp 1", "directivity_player~ -channels 4")
    news = patch.column("route read failed")[0]
    patch.connect((player, 4), news)
    patch.connect(news, refused := patch.column("!read mixed/44100.wav")[0])
    patch.connect(refused, player)
    patch.connect((news, 1), patch.column("t b", "s record")[0])
    for track in range(4):
        patch.column(f"array define t{track} {3 * FRAMES}")
        patch.connect((player, track), patch.column("r record", f"tabwrite~ t{track}")[1])
    patch.column("r record", "delay 300", "!write -bytes 4 heard.wav t0 t1 t2 t3; pd quit", "soundfiler")
    (tmp_path / "play.pd").write_text(str(patch))
    errors = puredata.errors(puredata.run_patch(tmp_path / "play.pd").log)
    assert len(errors) == 1 and "needs -channels 1" in errors[0]
    heard = soundfile.read(tmp_path / "heard.wav", dtype="f4")[0]
    start = np.argmin(np.abs(tracks - heard[0]).sum(axis=1))
    assert np.array_equal(heard, np.tile(np.roll(tracks, -start, axis=0), (3, 1)))


def test_pd_takes_the_decks_jumps(tracks, tmp_path):
    jumps = {"seek 0.02": 960, "tocue": 480, "nextonset": 480}
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("array define marks 1")
    player = patch.column("loadbang", "!read all.wav; marks 0 0.01; pd dsp 1",
                          "directivity_player~ -channels 4 -cues marks -onsets marks")[-1]
    patch.connect((player, 4), patch.column("route read", "t b", "s go")[0])
    for index, message in enumerate(jumps):
        patch.column(f"array define t{index} 600")
        patch.connect(patch.column("r go", f"delay {50 + 50 * index}", f"!{message}; take{index} bang")[-1], player)
        patch.connect(player, patch.column(f"r take{index}", f"tabwrite~ t{index}")[1])
    patch.column("r go", "delay 250", "!write -bytes 4 heard.wav t0 t1 t2; pd quit", "soundfiler")
    (tmp_path / "play.pd").write_text(str(patch))
    assert not puredata.errors(puredata.run_patch(tmp_path / "play.pd").log)
    for heard, frame in zip(soundfile.read(tmp_path / "heard.wav", dtype="f4")[0].T, jumps.values()):
        assert np.array_equal(heard[200:], tracks[frame + 200:frame + 600, 0])


def test_sclang_loops_them(tracks, server, tmp_path):
    with live.jack() as env, sclang(env, timeout=90) as language:
        live.boot(language, server)
        log = language.evaluate(f"""
            var at = {{ |name| {quote(tmp_path)} +/+ name }}, done = Condition.new, next = {{ done.unhang }};
            ["a take", "all.wav"].do {{ |name, index|
                var player = DirectivityPlayer.read(at.(name), next, next), heard;
                done.hang;
                heard = Buffer.alloc(s, {3 * FRAMES}, 4); s.sync;
                {{ RecordBuf.ar(player.ar, heard, loop: 0, doneAction: 2); Silent.ar }}.play.onFree(next); done.hang;
                heard.write(at.("heard%.wav".format(index)), "wav", "float"); s.sync;
                player.free
            }};
            ["mixed", "none"].do {{ |name| DirectivityPlayer.read(at.(name), nil, next); done.hang }};
            "left over: %".format((PathName.tmp +/+ "wellenwerk-%-*.w64".format(NetAddr.langPort))
                .pathMatch.size).postln;
            s.quit; 0.2.wait""")
    for index in range(2):
        assert np.array_equal(soundfile.read(tmp_path / f"heard{index}.wav", dtype="f4")[0], np.tile(tracks, (3, 1)))
    assert len(re.findall(r"DirectivityPlayer: cannot read", log)) == log.count("ERROR") == 2, log
    assert "left over: 0" in log
