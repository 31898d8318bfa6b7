"""Someone with an empty home folder, whose hosts know nothing of the checkout or the build."""

import os
import re
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.drums import RATE, TIMES, drums
from tools import tables
from tools.patches.canvas import Canvas
from tools.process import child, run
from tools.supercollider import SERVERS, Sclang, free_port, quote

TONES = (440, 660)


def check_blend(path):
    """Halfway, a fader of constant power passes each tone at the root of a half."""
    second = soundfile.read(path)[0][:RATE]
    levels = abs(np.fft.rfft(second)) * 2 / RATE
    assert levels[list(TONES)] == pytest.approx(0.5 ** 0.5, abs=0.01)


class User:
    def __init__(self, home, data=None):
        self.home = home
        home.mkdir(exist_ok=True)
        self.own_env = {"HOME": str(home), **({"XDG_DATA_HOME": str(data)} if data else {})}
        data = data or home / ".local" / "share"
        self.env = {"HOME": str(home), "XDG_DATA_HOME": str(data), "XDG_CONFIG_HOME": str(home / ".config"),
                    "XDG_CACHE_HOME": str(home / ".cache")}
        self.extensions = data / "SuperCollider" / "Extensions"
        self.externals = home / ".local" / "lib" / "pd" / "extra"

    def run(self, *command, env={}, cwd=None, status=0):
        """Runs a command in the user's shell, and returns what it prints. None in `env` unsets a variable."""
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
        whole = {key: str(value) for key, value in {**inherited, **self.own_env, **env}.items() if value is not None}
        done = subprocess.run(command, env=whole, cwd=cwd or self.home, text=True, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
        assert done.returncode == status, done.stdout
        return done.stdout

    def files(self):
        return {str(path.relative_to(self.home)) for path in self.home.rglob("*") if path.is_symlink() or path.is_file()}

    @contextmanager
    def sclang(self, *options):
        """sclang with the user's own configuration."""
        env = {"QT_QPA_PLATFORM": "offscreen", "QTWEBENGINE_DISABLE_SANDBOX": "1", **self.env}
        with tempfile.TemporaryDirectory() as folder, \
                child(["sclang", "-i", "wellenwerk", "-u", free_port(), *options], env, 600) as process:
            yield Sclang(process, Path(folder))

    def check_supercollider(self, language_options=(), server_options=()):
        """The classes compile quietly, the program does a job for them, and both servers play."""
        with tempfile.TemporaryDirectory() as name:
            sound, score = Path(name) / "drums.wav", Path(name) / "score.osc"
            soundfile.write(sound, drums(), RATE)
            with self.sclang(*language_options) as language:
                log = language.startup_log + language.evaluate(f"""
                    var done = Condition.new, next = {{ done.test_(true).signal }};
                    var def = SynthDef(\\blend, {{ Out.ar(0, ScratchFader.ar(*SinOsc.ar({list(TONES)}))) }});
                    Score.write([[0, [\\d_recv, def.asBytes]], [0, [\\s_new, \\blend, 1000, 0, 0]], [1.1, [\\c_set, 0, 0]]],
                        {quote(score)});
                    OnsetData.read({quote(sound)}, {{ |data| "onsets %".format(data.times.size).postln; next.() }}, next);
                    done.wait""")
            assert f"onsets {len(TIMES)}\n" in log and not re.search("WARNING|ERROR", log), log
            for server in SERVERS:
                output = Path(name) / f"{server}.wav"
                log = run([server, "-i", 0, "-o", 1, "-D", 0, "-R", 0, *server_options,
                           "-N", score, "_", output, RATE, "WAV", "float"], self.env).log
                assert not re.search("(?i)not installed|cannot|exception", log), log
                check_blend(output)

    def check_pd(self, *options):
        """A patch with one [declare] creates every object, plays, and has the program do a job."""
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            soundfile.write(folder / "drums.wav", drums(), RATE)
            patch = Canvas()
            start, fader = patch.obj(0, 0, "loadbang"), patch.obj(0, 0, "scratch_fader~")
            for inlet, tone in enumerate(TONES):
                patch.connect(patch.obj(0, 0, f"osc~ {tone}"), (fader, inlet))
            patch.obj(0, 0, f"array define heard {RATE}")
            patch.obj(0, 0, "array define times")
            patch.connect(start, patch.chain(fader, patch.obj(0, 0, "tabwrite~ heard")))
            answer = patch.chain(start, patch.obj(0, 0, "delay 1100"), patch.msg(0, 0, "read drums.wav"),
                                 patch.obj(0, 0, "onset_data times"))
            ends = patch.chain(answer, patch.obj(0, 0, "route onsets failed"))
            patch.chain(ends, patch.obj(0, 0, "print onsets"))
            save = patch.msg(0, 0, "; save write -bytes 4 heard.wav heard; pd quit")
            for outlet in range(2):
                patch.connect((ends, outlet), save)
            patch.chain(patch.obj(0, 0, "r save"), patch.obj(0, 0, "soundfiler"))
            for table in tables.processors().values():
                patch.obj(0, 0, table["pdName"])
            patch.declarations.append("#X declare -path wellenwerk -lib wellenwerk;")
            (folder / "mine.pd").write_text(str(patch))
            log = run(["pd", "-noprefs", "-nogui", "-batch", "-noaudio", "-nomidi", "-stderr", "-r", RATE, *options,
                       "-open", folder / "mine.pd", "-send", "pd dsp 1"], self.env).log
            assert f"onsets: {len(TIMES)}\n" in log and "couldn't create" not in log, log
            (folder / "bare.pd").write_text("#N canvas 0 0 99 99 12;\n#X obj 0 0 wellenwerk/mesh_fm~;\n")
            log = run(["pd", "-noprefs", "-nogui", "-batch", "-noaudio", "-nomidi", "-stderr", *options,
                       "-open", folder / "bare.pd", "-send", "pd quit"], self.env).log
            assert "wellenwerk " in log and "couldn't create" not in log, log
            check_blend(folder / "heard.wav")
