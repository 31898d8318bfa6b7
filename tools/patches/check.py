"""The self-test's abstraction, and its help."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE, add_sections, titled
from tools.patches.panel import Wiring

ABSENT = ("Wellenwerk FAILED its check: the external is missing or Pd cannot load it. Take the package for this system "
          "and this Pd. On macOS lift its quarantine as the README says.")
REFERENCE = {
    "inlet and outlet": [
        ("bang", "plays every instrument against the maths, has the program write, read and analyse a file, and tries "
                 "the folders of the settings and of the cache. It is silent, and needs DSP on"),
        ("outlet", "1 if everything works, and 0 if not. Pd's window has the report, and its last line is the verdict"),
    ],
}


def abstraction() -> Canvas:
    patch = Wiring(900)
    patch.column(DECLARE)
    patch.heading("A real object plays. catalogue/check/check.hpp says what it must give.")
    _, fader, heard = patch.column("sig~ 0.5", "scratch_fader~ -position 0.25", "snapshot~")
    patch.connect(patch.column("sig~ 0.25")[0], (fader, 1))
    steps = patch.column("inlet", "b", "delay 100", "t b b b")[-1]
    patch.heading("If nothing says that it has started, the external is not there.")
    _, answers = report = patch.column("wellenwerk_check_report", "route passed started")
    absent = patch.column("spigot", "t b b")
    closing, opening, outlet = patch.column("!0")[0], patch.column("!1")[0], patch.column("f 0", "outlet")
    patch.chain(heard, report[0])
    patch.connect((steps, 2), opening)
    patch.connect((steps, 1), heard)
    patch.connect((answers, 1), closing)
    for gate in (opening, closing):
        patch.connect(gate, (absent[0], 1))
    patch.connect(steps, absent[0])
    patch.connect((absent[1], 1), patch.column(f"!{ABSENT}", "print -n")[0])
    patch.connect(absent[1], outlet[0])
    patch.connect(answers, outlet[1])
    return patch


def check_box(patch: Canvas, x: int, y: int, label: str) -> None:
    """A message to click, and what it starts."""
    patch.chain(patch.msg(x, y, "bang; pd dsp 1"), patch.obj(x, y + 46, "wellenwerk_check"))
    patch.text(x + 140, y, label, 60)


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "wellenwerk_check.pd", abstraction()
    patch = titled("wellenwerk_check", "tests this installation, and prints what a bug report needs")
    check_box(patch, 12, 95, "Click, wait a second or two, and copy the lines from Pd's window.")
    add_sections(patch, 180, REFERENCE)
    yield "wellenwerk_check-help.pd", patch
