"""Messages to one Pd object, and its answers."""

import re

from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE
from tools.puredata import errors, run_patch

NEWS = ("level", "progress", "started", "marked")


def converse(folder, box, messages=(), answers=0, outlet=0, env={}, before=()):
    """Sends the messages, waits for so many answers, and deletes the object. Returns the answers and the errors.
    `before` are messages to other receivers."""
    inner, patch = Canvas(), Canvas()
    subject = inner.obj(0, 0, box)
    inner.connect(inner.obj(0, 0, "r in"), subject)
    inner.connect((subject, outlet), inner.obj(0, 0, "s out"))
    patch.obj(0, 0, DECLARE)
    patch.subpatch(0, 0, "inner", inner)
    sends = ["", *before, *(f"in {message}" for message in messages), *["end bang"] * (answers == 0)]
    patch.chain(patch.obj(0, 0, "loadbang"), patch.msg(0, 0, "; ".join(sends)))
    answer = patch.chain(patch.obj(0, 0, "r out"), patch.obj(0, 0, "route " + " ".join(NEWS))), len(NEWS)
    patch.connect(answer, patch.obj(0, 0, "print answer"))
    tick, count, more = (patch.obj(0, 0, text) for text in ("b", "f 1", "+ 1"))
    patch.connect(answer, tick)
    patch.chain(tick, count, more)
    patch.connect(more, (count, 1))
    patch.chain(count, patch.obj(0, 0, f"sel {answers}"), patch.obj(0, 0, "s end"))
    patch.chain(patch.obj(0, 0, "r end"), patch.obj(0, 0, "delay 0"), patch.msg(0, 0, "; pd-inner clear; pd quit"))
    (folder / "test.pd").write_text(str(patch))
    log = run_patch(folder / "test.pd", env=env).log
    return re.findall(r"(?m)^answer: (.*)", log), errors(log)
