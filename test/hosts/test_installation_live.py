"""installation.pd and installation.scd on JACK, with no screen: driven by OSC, heard at their outputs, and killed."""

import os
import random
import re
import shutil
import signal
import socket
import struct
import subprocess
import threading
import time
from contextlib import contextmanager
from datetime import datetime, timezone

import numpy as np
import pytest
import soundfile

from rig.browser import browser
from rig.showing import free_tcp_port, is_served
from tools import live, puredata
from tools.paths import ROOT, SC_PLUGINS, SC_RESOURCES, STAGE_PD, STAGE_SC
from tools.process import child
from tools.supercollider import free_port, quote, sclang

SPEAKERS = 5
QUIET = {"rain": 0, "chimes": 0, "room": 0, "drops": 1, "volume": 1, "fade": 0}
both = pytest.mark.parametrize("host", ["pd", "sclang"])


def padded(text):
    return text.encode() + bytes(4 - len(text) % 4)


def until(condition, what):
    for _ in range(600):
        if found := condition():
            return found
        time.sleep(0.05)
    raise AssertionError(f"waited in vain for {what}")


class Show:
    """A folder with a copy of the installation, and the monitor that hears from it."""

    def __init__(self, host, folder, env):
        self.host, self.folder, self.env, self.log = host, folder, env, []
        self.monitor = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.monitor.bind(("127.0.0.1", 0))
        self.room = folder / "installation-room.wav"
        self.settings = folder / ("installation.txt" if host == "pd" else "installation-sclang.txt")
        for file in [*STAGE_PD.glob("installation*.pd"), ROOT / "unattended/installation.scd"]:
            shutil.copy(file, folder)

    @contextmanager
    def playing(self, first=False):
        self.port, self.client = free_port(), f"show{free_port()}"
        outport = self.monitor.getsockname()[1]
        if self.host == "pd":
            start = f"installation port {self.port} 127.0.0.1; pd dsp 1"
            start += f"; installation speakers {SPEAKERS}; installation outport {outport}" * first
            with child([*puredata.COMMAND, "-nogui", "-jack", "-jackname", self.client, "-nojackconnect", "-inchannels", 2,
                        "-outchannels", SPEAKERS + 1, "-open", self.folder / "installation.pd", "-send", start], self.env, 300) as process:
                yield from self.watched(process)
            return
        with sclang(self.env, 300) as language:
            language.evaluate(f"""
                WellenwerkSettings((speakers: [1, 64], outport: [0, 65535])).keep({quote(self.settings)})
                    .put(\\speakers, {SPEAKERS}).put(\\outport, {outport}).save;""" * first + f"""
                s.addr = NetAddr("127.0.0.1", {live.server_port()});
                s.options.zeroConf_(false).device_("JACK_DEFAULT_SERVER".getenv ++ ":{self.client}")
                    .ugenPluginsPath_({quote(f"{SC_PLUGINS}:{STAGE_SC}")});
                ~port = {self.port};
                {quote(self.folder / "installation.scd")}.load""")
            yield from self.watched(language.process)

    def watched(self, process):
        self.process = process
        threading.Thread(target=lambda: [self.log.append(line) for line in process.stdout], daemon=True).start()
        try:
            self.beat(lambda running, *_: running)
            yield
        finally:
            print(*self.log[-40:], sep="")

    def send(self, address, *values):
        tags = "".join("s" if isinstance(value, str) else "f" for value in values)
        data = b"".join(padded(value) if isinstance(value, str) else struct.pack(">f", value) for value in values)
        self.monitor.sendto(padded(address) + padded("," + tags) + data, ("127.0.0.1", self.port))

    def set(self, **settings):
        for key, value in settings.items():
            self.send(f"/installation/{key}", value)

    def next(self, address, layout, condition=lambda *_: True):
        """The first such message from now on."""
        self.monitor.settimeout(0)
        try:
            while True:
                self.monitor.recv(999)
        except BlockingIOError:
            self.monitor.settimeout(60)
        end = time.monotonic() + 60
        while time.monotonic() < end:
            packet = self.monitor.recv(999)
            if packet.startswith(padded(address) + padded("," + layout)):
                values = struct.unpack(">" + layout, packet[-4 * len(layout):])
                if condition(*values):
                    return values
        raise AssertionError(f"no fitting {address}")

    def beat(self, condition=lambda *_: True):
        return self.next("/heartbeat", "ifffi", condition)

    def output(self, channel):
        return f"{self.client}:{'output' if self.host == 'pd' else 'out'}_{channel}"

    def hear(self, action=lambda: None):
        """Two seconds of all loudspeakers, in which `action` is repeated."""
        path = self.folder / "heard.wav"
        with child(["jack_rec", "-f", path, "-d", 2, "-b", 32, "-B", 200000,
                    *map(self.output, range(1, SPEAKERS + 1))], self.env) as recorder:
            while recorder.poll() is None:
                action()
                time.sleep(0.1)
        return soundfile.read(path)[0].T

    def connect(self, source):
        sink = f"{self.client}:{'input' if self.host == 'pd' else 'in'}_1"
        subprocess.run(["jack_connect", source, sink], env={**os.environ, **self.env}, check=True)


@pytest.fixture
def show(host, tmp_path):
    # In this time zone it is now between 1:00 and 2:00, so that yesterday's night is still going on.
    zone = {"TZ": f"SHOW{datetime.now(timezone.utc).hour - 1:+d}"}
    with live.jack() as env:
        made = Show(host, tmp_path, {**env, **zone})
        with made.monitor:
            yield made


def energies(sound):
    return np.sum(sound ** 2, axis=1) / np.sum(sound ** 2)


@both
def test_it_sounds_where_things_fall_and_only_while_it_is_open(show):
    def touch(turn, radius=0.45):
        place = (0.5 + radius * np.sin(2 * np.pi * turn), 0.5 - radius * np.cos(2 * np.pi * turn))
        return lambda: (show.send("/water/touch", 1, *place, 0.5), show.send("/water/release", 1))

    def settle():
        show.beat(lambda running, level, heard, output, saved: level == 1 and output < 1e-4)

    with show.playing(first=True):
        show.set(**QUIET)
        for action, shares in [(touch(1 / 5), [0, 1, 0, 0, 0]), (touch(4.25 / 5), [0.25, 0, 0, 0, 0.75]), (touch(0, 0), [0.2] * 5)]:
            settle()
            assert energies(show.hear(action)) == pytest.approx(shares, abs=0.01)

        show.send("/sensor", 1)
        assert 0 <= show.next("/drop", "fff")[0] <= 1
        assert energies(show.hear(lambda: show.send("/sensor", 1))).min() > 0.005
        show.send("/sensor", 0)
        show.set(drops=0, chimes=1, damping=0.3)
        settle()
        pictures = iter(np.random.default_rng(1).uniform(-1, 1, (9999, 12)))
        assert np.abs(show.hear(lambda: show.send("/forces", 4, *next(pictures)))).max() > 0.003

        # Everything at full, with a loudspeaker wired to the microphone.
        show.connect(show.output(1))
        show.set(rain=50, drops=1, room=1, damping=0.002, hours="22:00-4:00")
        assert 0.8 < np.abs(show.hear(lambda: [touch(0)() for _ in range(8)])).max() <= 0.901
        assert show.beat()[1] == 1
        show.set(hours="4:00-22:00")
        show.beat(lambda running, level, *_: running and level == 0)
        show.beat(lambda running, level, heard, output, saved: output < 1e-4)
        assert not show.hear(touch(0)).any()
        assert not [line for line in show.log if "error" in line.lower() or "FAILURE" in line]


@both
def test_tuio_blobs_and_objects_throw_stones_and_wrong_settings_are_named(show):
    def falls(*frames):
        """Where the first stone falls."""
        show.beat()
        for profile, *values in frames:
            for message in [("alive", values[0]), ("set", *values), ("fseq", 0)]:
                show.send(f"/tuio/{profile}", *message)
        while not (packet := show.monitor.recv(999)).startswith(padded("/drop")):
            assert time.monotonic() < end, "no stone fell"
        return struct.unpack(">ff", packet[-12:-4])

    with show.playing(first=True):
        show.set(**QUIET)
        show.beat()
        end = time.monotonic() + 30
        assert falls(("2Dblb", 1, 0.25, 0.75, 0, 0.1, 0.1, 0.01)) == (0.25, 0.75)
        show.set(blobs=0)
        assert falls(("2Dblb", 2, 0.5, 0.5, 0, 0.1, 0.1, 0.01), ("2Dobj", 3, 7, 0.75, 0.125, 0)) == (0.75, 0.125)

        show.set(speaker=4, volume="loud")
        show.send("/installation/drops")
        show.set(damping=0.25)
        until(lambda: show.settings.exists() and "damping 0.25" in show.settings.read_text(), "the settings")
    assert sorted(re.findall(r"(?m)^(volume|drops) 1(?:\.0)?$", show.settings.read_text())) == ["drops", "volume"]
    assert [line.split("installation: ")[1].strip() for line in show.log if "installation: " in line] == [
        "there is no setting speaker", "volume needs a number", "drops needs a number"]
    assert not [line for line in show.log if "error" in line.lower()]


@both
def test_its_projection_is_off_at_first_and_a_touch_there_is_a_drop(show):
    address = f"http://127.0.0.1:{(port := free_tcp_port())}/"
    with show.playing(first=True), browser(128, 128) as page:
        show.set(**QUIET, showport=port)
        show.beat()
        assert not is_served(address)
        show.set(show=1)
        until(lambda: is_served(address), "the page")
        show.send("/show/force", 0.75)
        page.open(address + "?kiosk=1")
        page.until("import('./main.js').then((main) => main.renderer.toBasin(32, 96))")
        show.beat()
        page.touch({0: (32, 96)})
        end = time.monotonic() + 30
        while not (packet := show.monitor.recv(999)).startswith(padded("/drop")):
            assert time.monotonic() < end, "no stone fell"
        assert struct.unpack(">fff", packet[-12:]) == pytest.approx((0.25, 0.75, 0.75), abs=0.01)
        show.set(show=0)
        until(lambda: not is_served(address), "the page's end")


@both
@pytest.mark.parametrize("kills", [1, pytest.param(8, marks=pytest.mark.slow)])
def test_killed_at_any_moment_it_returns_with_its_state_and_its_wavesets(show, kills):
    chance = random.Random(kills)
    with show.playing(first=True), child(["jack_metro", "-n", name := f"room{show.port}", "-b", 240, "-f", 1000, "-D", 200,
                                          "-A", 0.5], show.env):
        show.set(**{**QUIET, "drops": 0, "room": 1, "save": 0.1})
        ports = lambda: subprocess.run(["jack_lsp", name], env={**os.environ, **show.env}, capture_output=True, text=True).stdout
        show.connect(until(ports, "the room's sound").strip())
        least = show.beat(lambda *values: values[4] > 500)[4]
        until(lambda: "save 0.1" in show.settings.read_text(), "the settings")
        os.killpg(show.process.pid, signal.SIGKILL)
    for _ in range(kills):
        with show.playing():
            assert show.beat(lambda *values: values[4] > 0)[4] >= least
            for _ in range(chance.randrange(5, 60)):
                show.set(damping=chance.uniform(0.01, 0.2))
                time.sleep(chance.uniform(0.01, 0.05))
            os.killpg(show.process.pid, signal.SIGKILL)
    with show.playing():
        show.beat(lambda running, level, heard, output, saved: level == 1 and heard < 1e-6 and saved >= least)
        sound = show.hear(lambda: (show.send("/water/touch", 1, 0.5, 0, 1), show.send("/water/release", 1)))
    assert energies(sound)[0] > 0.99
    # The room's 1000 Hz, at rates from 0.5 to 0.9.
    power, freqs = np.abs(np.fft.rfft(sound[0])) ** 2, np.fft.rfftfreq(sound.shape[1], 1 / 48000)
    assert power[(freqs > 450) & (freqs < 950)].sum() > 0.9 * power.sum() > 0


@pytest.mark.slow
@both
def test_wrong_hours_close_it_and_damaged_wavesets_are_left_alone(show):
    show.room.write_bytes(b"no sound")
    with show.playing(first=True):
        show.connect(show.output(1))
        show.set(save=0.1, rain=50, volume=1, fade=0)
        for _ in range(3):
            show.beat(lambda running, level, heard, output, saved: heard > 0.003 and saved == 0)
        show.set(hours="10-noon")
        show.beat(lambda running, level, *_: running and level == 0)
        show.set(hours="always")
        show.beat(lambda running, level, *_: level == 1)
    assert show.room.read_bytes() == b"no sound"
    assert sum("'10-noon'" in line for line in show.log) == sum(show.room.name in line for line in show.log) == 1


@pytest.mark.parametrize("host", ["sclang"])
def test_the_heartbeat_tells_when_the_server_has_stopped(show):
    with show.playing(first=True):
        show.process.stdin.write("s.quit;\x1b")
        show.process.stdin.flush()
        show.beat(lambda running, *_: not running)


@pytest.mark.parametrize("host", ["pd"])
@pytest.mark.parametrize("fault", [pytest.param("dsp off", marks=pytest.mark.slow), "no card"])
def test_the_runner_ends_a_pd_that_does_not_play(show, fault):
    show.port = free_port()
    control = show.folder / "control.pd"
    control.write_text("#N canvas 0 0 99 99 12;\n#X obj 0 0 r installation-watched;\n#X obj 0 0 delay 8000;\n"
                       "#X msg 0 0 \\; pd dsp 0;\n#X obj 0 0 b;\n#X connect 0 0 3 0;\n#X connect 3 0 1 0;\n#X connect 1 0 2 0;\n")
    flags = [*puredata.COMMAND[1:], "-send", f"installation outport {show.monitor.getsockname()[1]}",
             *(["-open", control] if fault == "dsp off" else ["-noaudio"])]
    env = {**show.env, "PORT": f"{show.port} 127.0.0.1", "PATIENCE": "5", "CHANNELS": "2"}
    with child(["env", "-C", show.folder, ROOT / "unattended/run", "pd", *flags], env) as runner:
        if fault == "dsp off":
            show.beat(lambda running, *_: running)
            show.beat(lambda running, *_: not running)
        assert "run: pd has played nothing for 5 seconds" in runner.stdout.read()
        assert runner.wait() == 1


@pytest.mark.slow
@pytest.mark.parametrize("host", ["sclang"])
def test_the_runner_keeps_sclang_until_its_server_stops(show):
    config = show.folder / "config"
    (config / "SuperCollider").mkdir(parents=True)
    (config / "SuperCollider/startup.scd").write_text(f"""
        s.addr = NetAddr("127.0.0.1", {live.server_port()});
        s.options.zeroConf_(false).ugenPluginsPath_({quote(f"{SC_PLUGINS}:{STAGE_SC}")});
        AppClock.sched(30, {{ "still here".postln; s.quit; nil }})""")
    (config / "paths.yaml").write_text(
        f"includePaths: [{quote(SC_RESOURCES / 'SCClassLibrary')}, {quote(STAGE_SC)}]\nexcludeDefaultPaths: true")
    env = {**show.env, "PORT": str(free_port()), "PATIENCE": "25", "XDG_CONFIG_HOME": str(config), "QTWEBENGINE_DISABLE_SANDBOX": "1"}
    with child(["env", "-C", show.folder, ROOT / "unattended/run", "sclang", "-u", free_port(), "-l", config / "paths.yaml"], env) as runner:
        log = runner.stdout.read()
        assert "still here" in log and "has played nothing" in log and runner.wait() == 1


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_units():
    folder = ROOT / "unattended"
    check = subprocess.run(["systemd-analyze", "verify", folder / "wellenwerk-jack.service",
                            folder / "wellenwerk-installation@pd.service"], capture_output=True, text=True)
    assert check.returncode == 0 and "wellenwerk" not in check.stderr, check.stderr
