"""PMPD beside our mass networks, in one Pd. scripts/checks/newest unpacks it, in single and double precision."""

import re
from dataclasses import dataclass, field

import numpy as np
import pytest
import soundfile

from tools.patches.canvas import Canvas
from tools.paths import HOSTS, LAUNCHERS, STAGE_PD
from tools.process import run
from tools.puredata import COMMAND, errors

PMPD = HOSTS / "usr/lib/pd/extra/pmpd"
RATE = 48000
TOLERANCE = 1e-4  # of the model's size

needs_pmpd = pytest.mark.skipif(not ((PMPD / "pmpd3d~-help.pd").exists() and (LAUNCHERS / "pd64").exists()),
                                reason="PMPD 0.14 is absent: scripts/checks/newest brings it")


@dataclass(frozen=True)
class Player:
    program: str
    prefix: str
    options: tuple = ()
    exact: tuple = ()  # messages after which a signal object's outlets are the masses' bare positions

    def box(self, text):
        """The text of one of PMPD's six boxes, as this player names it."""
        return self.prefix + text.removeprefix("pmpd")

    def run(self, *patches):
        return run([self.program, *COMMAND[1:], "-nogui", "-batch", "-noaudio", "-r", RATE, "-path", PMPD,
                    "-path", PMPD / "examples", *self.options, *patches]).log


SINGLE = Player("pd", "pmpd")
DOUBLE = Player("pd64", "pmpd")
OURS = Player("pd", "mass_net", ("-path", STAGE_PD, "-lib", "wellenwerk"), ("glide 0",))


def follow(player, folder, patch, lines, *others):
    """Opens the patch, and then any others, sends the lines as [qlist] does, and returns Pd's log."""
    patch.chain(patch.obj(0, 0, "loadbang"), patch.msg(0, 0, "read score.txt, bang"), patch.obj(0, 0, "qlist"))
    (folder / "score.txt").write_text("".join(f"{line};\n" for line in [*lines, "pd quit"]))
    (folder / "test.pd").write_text(str(patch))
    log = player.run(folder / "test.pd", *others)
    assert not re.search("couldn't create|connection failed", log), log
    return log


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
    The message `array NAME` is answered with that array's contents, which are then put back as they were."""
    patch = Canvas()
    out = patch.obj(0, 0, "print answer")
    network = patch.chain(patch.obj(0, 0, "r in"), patch.obj(0, 0, player.box(box)))
    if "~" not in box:
        patch.connect(network, out)
    patch.chain(patch.obj(0, 0, "r next"), patch.obj(0, 0, "print next"))
    fills = {name: f"{name} 0 " + " ".join(f"{value:g}" for value in values) for name, values in arrays.items()}
    lines = list(fills.values())
    for name, values in arrays.items():
        patch.obj(0, 0, f"array define {name} {len(values)}")
        patch.chain(patch.obj(0, 0, f"r array-{name}"), patch.obj(0, 0, f"array get {name}"), out)
    for message in messages:
        name = message.removeprefix("array ")
        lines += ["next bang", *([f"in {message}"] if name == message else [f"array-{name} bang", fills[name]])]
    log = follow(player, folder, patch, lines)
    replies = [Reply([[word(text) for text in line.split()] for line in re.findall(r"(?m)^answer: *(.*)", part)],
                     re.findall(r"(?m)^error: (.*)", part)) for part in log.split("next: bang\n")[1:]]
    assert len(replies) == len(messages), log
    return replies


def render(player, folder, models, frames=512):
    """Each model is a signal object's box, with two inlets and two outlets, and its messages: a list for the start, and
    one for each later block. Returns their outlets' samples, while a sweep and a sine play into the inlets."""
    time = np.arange(frames)
    soundfile.write(folder / "in.wav", np.c_[np.sin(time ** 1.5 / 200), np.sin(time / 90)], RATE, "FLOAT")
    patch, start = Canvas(), "r start"
    for name in ["in-0", "in-1", *(f"out-{number}-{port}" for number in range(len(models)) for port in (0, 1))]:
        patch.obj(0, 0, f"array define {name} {frames}")
    sources = [patch.chain(patch.obj(0, 0, start), patch.obj(0, 0, f"tabplay~ in-{port}")) for port in (0, 1)]
    blocks = [[] for _ in range(frames // 64 + 1)]
    for number, (box, *script) in enumerate(models):
        network = patch.chain(patch.obj(0, 0, f"r network-{number}"), patch.obj(0, 0, player.box(box)))
        for port, source in enumerate(sources):
            patch.connect(source, (network, port))
            sink = patch.chain(patch.obj(0, 0, start), patch.obj(0, 0, f"tabwrite~ out-{number}-{port}"))
            patch.connect((network, port), sink)
        for block, messages in zip(blocks, [[*player.exact, *script[0]], *script[1:]]):
            block += [f"network-{number} {message}" for message in messages]
    blocks[0] += ["files read in.wav in-0 in-1", "pd dsp 1", "start bang", f"{32000 / RATE}"]
    lines = [line for block in blocks for line in [*block, f"{64000 / RATE}"]]
    lines += [f"files write -bytes 4 {number}.wav out-{number}-0 out-{number}-1" for number in range(len(models))]
    patch.chain(patch.obj(0, 0, "r files"), patch.obj(0, 0, "soundfiler"))
    assert not errors(follow(player, folder, patch, lines))
    return [soundfile.read(folder / f"{number}.wav")[0] for number in range(len(models))]


def gaps(single, double, ours, turns=(), parted=TOLERANCE):
    """How far ours is from PMPD in each row of positions, as a part of the model's size, for as long as PMPD's own two
    precisions stay together. A user's turn may start the model anew, so the comparison resumes at these rows if the
    two are then together again. The size is the largest coordinate that moves: a far anchor does not count."""
    moving = np.ptp(single, axis=0) > 0
    size = np.abs(single[:, moving] if moving.any() else single).max() or 1
    together = np.abs(single - double).max(axis=1) <= parted * size
    compared = np.concatenate([np.logical_and.accumulate(part) for part in np.split(together, turns)])
    return np.abs(ours - single).max(axis=1)[compared] / size
