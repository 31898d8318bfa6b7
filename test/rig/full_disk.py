"""A disk that fills up in mid-write, by the system's limit on the size of files."""

import os
import shlex
import shutil
import tempfile
from pathlib import Path

import pytest

from tools.paths import SEARCH_PATH


def cramped(folder, program, size="unlimited", kills=False):
    """An environment in which `program` cannot write past `size` bytes of a file. The write fails, or with `kills`
    the process ends there and then, and can tidy up no more than after SIGKILL."""
    shim = Path(tempfile.mkdtemp(prefix="shim", dir=folder)) / program
    trap = "" if kills else "trap '' XFSZ\n"
    real = shlex.quote(shutil.which(program, path=SEARCH_PATH))
    shim.write_text(f'#!/bin/sh\n{trap}exec prlimit --core=0 --fsize={size} {real} "$@"\n')
    shim.chmod(0o755)
    return {"PATH": f"{shim.parent}:{SEARCH_PATH}"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def need_nameless_files(folder):
    """Without them, a process that is killed leaves its hidden draft."""
    try:
        os.close(os.open(folder, os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        pytest.skip("this file system has no nameless files")
