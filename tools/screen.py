"""A virtual screen, and pictures of Pd patches on it: python3 -m tools.screen PATCH.pd PICTURE.png"""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tools import puredata
from tools.process import child


@contextmanager
def display(width: int = 1400, height: int = 1400) -> Iterator[dict[str, str]]:
    """The environment for programs that should draw on a new Xvfb."""
    with child(["Xvfb", "-displayfd", 1, "-nolisten", "tcp", "-screen", 0, f"{width}x{height}x24"],
               timeout=900) as server:
        assert server.stdout
        number = next(line.strip() for line in server.stdout if line.strip().isdigit())
        yield {"DISPLAY": f":{number}", "QT_QPA_PLATFORM": "xcb"}


def xdotool(screen: dict[str, str], *arguments: object) -> str:
    return subprocess.run(["xdotool", *map(str, arguments)], env={**os.environ, **screen}, check=True,
                          capture_output=True, text=True, timeout=60).stdout


def find_window(screen: dict[str, str], title: str) -> str:
    window = xdotool(screen, "search", "--sync", "--onlyvisible", "--name", title).split()[0]
    xdotool(screen, "windowraise", window)
    return window


def photograph(screen: dict[str, str], window: str, picture: Path) -> None:
    subprocess.run(["import", "-window", window, picture], env={**os.environ, **screen}, check=True)


def photograph_patch(patch: Path, picture: Path) -> None:
    with display() as screen, child([*puredata.COMMAND, "-noaudio", "-open", patch.resolve()], screen):
        window = find_window(screen, patch.name)
        time.sleep(2)
        photograph(screen, window, picture)


if __name__ == "__main__":
    photograph_patch(Path(sys.argv[1]), Path(sys.argv[2]))
