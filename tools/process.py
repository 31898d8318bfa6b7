"""Runs a host as a child process. Hosts exit with 0 whatever went wrong, so callers read the log."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from tools.paths import SEARCH_PATH

PLUGIN_HOSTS = ("scsynth", "supernova", "pd")


class HostError(RuntimeError):
    """A host failed; the message holds its log."""


@dataclass
class Run:
    log: str
    cpu_seconds: float
    seconds: float


@contextmanager
def child(command: Sequence[object], env: Mapping[str, str] = {}, timeout: float = 120,
          ) -> Iterator["subprocess.Popen[str]"]:
    """A process with a scratch home folder. It ends, with its children, on leaving or after `timeout`."""
    with tempfile.TemporaryDirectory(prefix="wellenwerk-home-") as home:
        private = {"HOME": home, "XDG_CONFIG_HOME": f"{home}/config", "XDG_DATA_HOME": f"{home}/data",
                   "XDG_CACHE_HOME": f"{home}/cache", "PATH": SEARCH_PATH}
        if command[0] in PLUGIN_HOSTS and "WELLENWERK_PRELOAD" in os.environ:
            # A sanitizer's runtime, for scripts/checks/sanitizers. The hosts do not free all that they take.
            private |= {"LD_PRELOAD": os.environ["WELLENWERK_PRELOAD"], "LSAN_OPTIONS": "detect_leaks=0"}
        process = subprocess.Popen([str(word) for word in command], env={**os.environ, **private, **env},
                                   stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                   text=True, errors="replace", start_new_session=True)

        def end() -> None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        watchdog = threading.Timer(timeout, end)
        watchdog.daemon = True
        watchdog.start()
        try:
            with process:
                try:
                    yield process
                finally:
                    if process.returncode is None:
                        process.terminate()
                        with suppress(subprocess.TimeoutExpired):
                            process.wait(2)
                    end()
        finally:
            watchdog.cancel()


def run(command: Sequence[object], env: Mapping[str, str] = {}, timeout: float = 120) -> Run:
    began = time.monotonic()
    with child(command, env, timeout) as process:
        assert process.stdout
        log = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise HostError(f"{command[0]} ended with status {process.returncode}:\n{log}")
    return Run(log, usage.ru_utime + usage.ru_stime, time.monotonic() - began)
