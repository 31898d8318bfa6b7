"""PMPD beside our mass networks, in one Pd. scripts/checks/newest unpacks it, in single and double precision."""

import re
from dataclasses import dataclass, field

import numpy as np
import pytest

from tools.patches.canvas import Canvas
from tools.paths import HOSTS, LAUNCHERS, STAGE_PD
from tools.process import run
from tools.puredata import COMMAND

PMPD = HOSTS / "usr/lib/pd/extra/pmpd"
RATE = 48000
TOLERANCE = 1e-4  # of the model's size
# Rounding errors grow alike in any two runs, but not to the same size. So the two precisions count as parted earlier.
PARTED = TOLERANCE / 4

needs_pmpd = pytest.mark.skipif(not ((PMPD / "pmpd3d~-help.pd").exists() and (LAUNCHERS / "pd64").exists()),
                                reason="PMPD 0.14 is absent: scripts/checks/newest brings it")


@dataclass(frozen=True)
class Player:
    program: str
    prefix: str
    options: tuple = ()

    def box(self, text):
        """The text of one of PMPD's six boxes, as this player names it."""
        return self.prefix + text.removeprefix("pmpd")

    def run(self, patch, *options):
        return run([self.program, *COMMAND[1:], "-nogui", "-batch", "-noaudio", "-r", RATE, "-path", PMPD,
                    *self.options, *options, "-open", patch]).log


SINGLE = Player("pd", "pmpd")
DOUBLE = Player("pd64", "pmpd")
OURS = Player("pd", "mass_net", ("-path", STAGE_PD, "-lib", "wellenwerk"))


@dataclass
class Reply:
    answers: list = field(default_factory=list)
    errors: list = field(default_factory=list)


def word(text):
    try:
        return float(text)
    except ValueError:
        return text


def converse(player, folder, box, messages, arrays={}):
    """Sends the messages to one object, and returns a Reply for each. `arrays` gives the contents of named arrays.
    The message `array NAME` is answered with that array's contents."""
    patch = Canvas()
    out = patch.obj(0, 0, "print answer")
    patch.chain(patch.obj(0, 0, "r in"), patch.obj(0, 0, player.box(box)), out)
    patch.chain(patch.obj(0, 0, "r next"), patch.obj(0, 0, "print next"))
    lines = []
    for name, values in arrays.items():
        patch.obj(0, 0, f"array define {name} {len(values)}")
        patch.chain(patch.obj(0, 0, f"r array-{name}"), patch.obj(0, 0, f"array get {name}"), out)
        lines.append(f"{name} 0 " + " ".join(f"{value:g}" for value in values))
    for message in messages:
        lines += ["next bang", f"array-{message[6:]} bang" if message.startswith("array ") else f"in {message}"]
    (folder / "messages.txt").write_text("".join(f"{line};\n" for line in [*lines, "pd quit"]))
    patch.chain(patch.obj(0, 0, "loadbang"), patch.msg(0, 0, "read messages.txt, bang"), patch.obj(0, 0, "qlist"))
    (folder / "dialogue.pd").write_text(str(patch))
    log = player.run(folder / "dialogue.pd")
    assert "couldn't create" not in log, log
    replies = [Reply([[word(text) for text in line.split()] for line in re.findall(r"(?m)^answer: *(.*)", part)],
                     re.findall(r"(?m)^error: (.*)", part)) for part in log.split("next: bang\n")[1:]]
    assert len(replies) == len(messages), log
    return replies


def gaps(single, double, ours, turns=()):
    """How far ours is from PMPD in each row of positions, as a part of the model's size, for as long as PMPD's own two
    precisions stay together. A user's turn may start the model anew, so the comparison resumes at these rows if the
    two are then together again. The size is the largest coordinate that moves: a far anchor does not count."""
    moving = np.ptp(single, axis=0) > 0
    size = np.abs(single[:, moving] if moving.any() else single).max() or 1
    together = np.abs(single - double).max(axis=1) <= PARTED * size
    compared = np.concatenate([np.logical_and.accumulate(part) for part in np.split(together, turns)])
    return np.abs(ours - single).max(axis=1)[compared] / size
