"""sclang on a virtual screen, with a live server and a real pointer."""

import json
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tools import live, screen
from tools.supercollider import Sclang, quote, sclang

Point = tuple[float, float]


@dataclass
class Desk:
    language: Sclang
    display: dict[str, str]

    def run(self, code: str) -> str:
        """Runs code that may wait. Fails on any error since the last call, such as one in a drawing function."""
        log = self.language.evaluate(code)
        assert not re.search(r"ERROR|FAILURE", log), log
        return log

    def value(self, expression: str) -> Any:
        """Numbers, Booleans, or arrays of them."""
        return json.loads(self.run(f'("VALUE " ++ ({expression}).asCompileString).postln').split("VALUE ")[1]
                          .splitlines()[0])

    def until(self, condition: str, seconds: float = 20) -> None:
        self.run(f"var end = Main.elapsedTime + {seconds}; while {{ ({condition}).not }} {{"
                 f" if(Main.elapsedTime > end) {{ Error({quote('never true: ' + condition)}).throw }}; 0.02.wait }}")

    def cmd_period(self) -> None:
        """It would end the routine that `run` waits for, so it goes in as a line of its own."""
        assert self.language.process.stdin
        self.language.process.stdin.write("CmdPeriod.run;\x1b")
        self.run("0.1.wait")

    def box(self, root: str, name: str | None = None) -> list[float]:
        """Left, top, width and height on the screen of the view `root`, or of the view of that name inside it."""
        view = f"{root}.asView" if name is None else f"find.({root}.asView)"
        found: list[float] = self.value(f"""{{
            var find = {{ |v| if(v.name == {quote(name)}) {{ v }} {{ v.children.collect(find).detect(_.notNil) }} }};
            var view = {view};
            view.mapToGlobal(0 @ 0).asArray ++ view.bounds.extent.asArray }}.value""")
        return found

    def point(self, root: str, name: str | None = None, x: float = 0.5, y: float = 0.5) -> Point:
        left, top, width, height = self.box(root, name)
        return left + x * width, top + y * height

    def press(self, point: Point, button: int = 1) -> None:
        screen.xdotool(self.display, "mousemove", round(point[0]), round(point[1]), "mousedown", button)

    def move(self, points: list[Point], interval: float = 0.015) -> None:
        screen.xdotool(self.display, *(word for x, y in points
                                       for word in ("mousemove", round(x), round(y), "sleep", interval)))

    def release(self, button: int = 1) -> None:
        screen.xdotool(self.display, "mouseup", button)

    def click(self, point: Point, button: int = 1) -> None:
        self.press(point, button)
        self.release(button)

    def key(self, title: str, *keys: str) -> None:
        screen.xdotool(self.display, "windowfocus", "--sync", screen.find_window(self.display, title), "key", *keys)

    def photograph(self, title: str, picture: Path) -> Path:
        time.sleep(0.3)
        screen.photograph(self.display, screen.find_window(self.display, title), picture)
        return picture


@contextmanager
def desk(server: str = "scsynth", width: int = 1400, height: int = 900) -> Iterator[Desk]:
    """`s` is booted."""
    unscaled = {"QT_FONT_DPI": "96"}  # so that Qt's points are the screen's pixels
    with (screen.display(width, height) as display, live.jack() as jack,
          sclang({**jack, **display, **unscaled}, 240) as language):
        live.boot(language, server)
        yield Desk(language, display)
