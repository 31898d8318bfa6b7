"""sclang, scsynth and supernova on the staged build, with no screen and no sound card."""

import json
import re
import socket
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from subprocess import Popen

from tools.paths import SC_PLUGINS, SC_RESOURCES, STAGE_SC
from tools.process import HostError, Run, child, run

SERVERS = ("scsynth", "supernova")


def quote(text: object) -> str:
    """An sclang string literal."""
    return '"' + str(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def free_port() -> int:
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


class Sclang:
    """A running interpreter. Left alone it would hang after an error, so each call reads its log."""

    def __init__(self, process: "Popen[str]", folder: Path) -> None:
        self.process = process
        self.script = folder / "script.scd"
        self.startup_log = self._read_until("*** Welcome to SuperCollider")

    def evaluate(self, code: str) -> str:
        """Runs `code` in a Routine on AppClock, where it may wait. Returns what it posted."""
        assert self.process.stdin
        self.script.write_text(code)
        self.process.stdin.write(
            "fork({ var code = thisProcess.interpreter.compileFile(%s); var word = 'FAILED';"
            " try { code !? { code.value; word = 'DONE' } } { |error| error.reportError };"
            ' ("@@" ++ word).postln }, AppClock);\x1b' % quote(self.script))
        self.process.stdin.flush()
        return self._read_until("@@DONE")

    def _read_until(self, marker: str) -> str:
        assert self.process.stdout
        log = ""
        for line in self.process.stdout:
            if marker in line:
                return log + line[:line.index(marker)]
            log += line
            if "@@FAILED" in line or "Library has not been compiled" in line:
                break
        raise HostError(f"sclang failed:\n{log}")


@contextmanager
def sclang(env: Mapping[str, str] = {}, timeout: float = 900, staged: bool = True,
           quarks: Sequence[Path] = (), wrapper: Sequence[str] = ()) -> Iterator[Sclang]:
    """sclang with only the stock classes, ours and `quarks`, or, unless `staged`, with those that it finds by itself.
    `wrapper` is a command that starts it."""
    with tempfile.TemporaryDirectory(prefix="wellenwerk-sclang-") as name:
        config = Path(name) / "config.yaml"
        paths = [str(SC_RESOURCES / "SCClassLibrary"), str(STAGE_SC), *map(str, quarks)] if staged else []
        config.write_text(json.dumps({"excludeDefaultPaths": staged, "includePaths": paths}))
        headless = {"QT_QPA_PLATFORM": "offscreen", "QTWEBENGINE_DISABLE_SANDBOX": "1", **env}
        command = [*wrapper, "sclang", "-i", "wellenwerk", "-u", free_port(), "-l", config]
        with child(command, headless, timeout) as process:
            yield Sclang(process, Path(name))


def render_score(server: str, score: Path, output: Path, channels: int, rate: int = 48000,
                 options: Sequence[object] = (), env: Mapping[str, str] = {}) -> Run:
    """Renders a binary Score to a float WAV."""
    # Offline too, supernova names its shared memory after the port, and two must not share it.
    result = run([server, "-u", free_port(), "-i", 0, "-o", channels, "-D", 0, "-R", 0, "-U", f"{SC_PLUGINS}:{STAGE_SC}", *options,
                  "-N", score, "_", output, rate, "WAV", "float"], env, timeout=300)
    result.log = re.sub(r"(?m)^(nextOSCPacket|Next OSC bundle).*\n", "", result.log)
    if re.search(r"(?i)FAILURE|exception|ERROR|not installed|could not|not found|cannot load", result.log):
        raise HostError(f"{server} failed:\n{result.log}")
    return result
