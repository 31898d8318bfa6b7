"""JACK, and SuperCollider's servers in real time."""

import atexit
import fcntl
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from subprocess import Popen
from typing import TextIO

from tools.paths import SC_PLUGINS, STAGE_SC
from tools.process import HostError, child
from tools.supercollider import Sclang, free_port, quote

NO_SOUND_CARD = ("--no-realtime", "-d", "dummy", "-r", 48000, "-p", 1024)
NO_AUTOSTART = {"JACK_NO_START_SERVER": "1"}


def lock_file(name: str) -> TextIO:
    return open(Path(tempfile.gettempdir()) / f"wellenwerk-{name}-{os.getuid()}.lock", "w")


def jack_is_running(env: Mapping[str, str]) -> bool:
    """JACK names a client's socket after the client alone. So two of one name must not connect at the same moment,
    even to different servers."""
    with lock_file("asking") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        answer = subprocess.run(["jack_wait", "--check"], env={**os.environ, **env, **NO_AUTOSTART},
                                capture_output=True, text=True, timeout=60)
    return "running" in answer.stdout.splitlines()


@contextmanager
def jack_name() -> Iterator[str]:
    """JACK has room for eight servers, and one that was killed keeps its place until its name is used again.
    So there are only seven names, and each is locked while it is in use."""
    while True:
        for letter in "abcdefg":
            with lock_file(letter) as lock:
                try:
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    continue
                yield f"wellenwerk-{letter}"
                return
        time.sleep(0.5)


def server_port() -> int:
    """A server that is killed leaves 8 MB of shared memory behind, under its port's number."""
    port = free_port()
    atexit.register(Path(f"/dev/shm/SuperColliderServer_{port}").unlink, missing_ok=True)
    return port


@contextmanager
def jack(options: Sequence[object] = NO_SOUND_CARD) -> Iterator[dict[str, str]]:
    """The environment for clients of a new, private JACK server."""
    with jack_name() as name:
        env = {"JACK_DEFAULT_SERVER": name, **NO_AUTOSTART}
        if "dummy" in options:
            env["JACK_NO_AUDIO_RESERVATION"] = "1"
        with child(["jackd", "-n", name, *options], env, timeout=900) as process:
            assert process.stdout
            while not jack_is_running(env):
                if process.poll() is not None:
                    raise HostError(f"jackd did not start:\n{process.stdout.read()}")
                time.sleep(0.1)
            # It reports each late block, and would hang on a full pipe.
            last: deque[str] = deque(maxlen=20)
            threading.Thread(target=last.extend, args=[process.stdout], daemon=True).start()
            try:
                yield env
            finally:
                if process.poll() is not None:
                    print("jackd ended early:", *last, file=sys.stderr)


@dataclass
class Server:
    process: "Popen[str]"
    address: str  # an sclang expression

    def read_until(self, marker: str) -> str:
        assert self.process.stdout
        log = ""
        for line in self.process.stdout:
            log += line
            if marker in line:
                return log
        raise HostError(f"the server ended early:\n{log}")


@contextmanager
def server(program: str, env: Mapping[str, str], options: Sequence[object] = ()) -> Iterator[Server]:
    """scsynth or supernova, booted, with two outputs. It listens on the loopback interface only."""
    port = server_port()
    own_name = ["-H", f"{env['JACK_DEFAULT_SERVER']}:{program}-{port}"] if "JACK_DEFAULT_SERVER" in env else []
    command = [program, "-u", port, "-B", "127.0.0.1", "-i", 0, "-o", 2, "-D", 0, "-R", 0, *own_name,
               "-U", f"{SC_PLUGINS}:{STAGE_SC}", *options]
    with child(command, {"SC_JACK_DEFAULT_OUTPUTS": "system", **env}, timeout=300) as process:
        booted = Server(process, f'NetAddr("127.0.0.1", {port})')
        booted.read_until(" ready")
        yield booted


def boot(language: Sclang, program: str = "scsynth", name: str = "s") -> None:
    """Boots the Server `name` as users do, on the loopback interface. sclang needs the environment of `jack`."""
    language.evaluate(f"""
        var server = {name};
        Server.program = "exec {program}";
        server.addr = NetAddr("127.0.0.1", {server_port()});
        server.latency = 0.05;
        server.options.bindAddress_("127.0.0.1").zeroConf_(false)
            .device_("JACK_DEFAULT_SERVER".getenv ++ ":{program}-" ++ server.addr.port)
            .ugenPluginsPath_({quote(f"{SC_PLUGINS}:{STAGE_SC}")});
        server.boot;
        while {{ server.serverRunning.not }} {{ 0.1.wait }};
        0.3.wait;
        server.sync""")
