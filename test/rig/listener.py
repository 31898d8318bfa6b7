"""Plays one of our Pd patches without a screen, and returns what it sends to the speakers."""

import re
import tempfile
from pathlib import Path

import soundfile

from rig.graph import Take
from rig.measure import RATE
from tools import puredata
from tools.patches.canvas import Canvas, atom
from tools.patches.help import START_COLOUR
from tools.paths import STAGE_PD


def ears():
    patch = Canvas()
    for side in range(2):
        patch.chain(patch.obj(100 * side, 0, "inlet~"), patch.obj(100 * side, 50, f"throw~ ear{side}"))
    return patch


def recorder(folder, seconds, messages):
    patch = Canvas()
    start = patch.obj(0, 0, "loadbang")
    for side in range(2):
        patch.obj(0, 0, f"array define heard{side} {round(seconds * RATE)}")
        writer = patch.chain(patch.obj(0, 0, f"catch~ ear{side}"), patch.obj(0, 0, f"tabwrite~ heard{side}"))
        patch.connect(start, writer)
    patch.chain(patch.obj(0, 0, "r heard"), patch.obj(0, 0, "soundfiler"))
    save = f"heard write -wave -bytes 4 {atom(folder / 'heard.wav')} heard0 heard1; pd quit"
    for time, message in [*messages, (seconds + 0.01, save)]:
        patch.chain(start, patch.obj(0, 0, f"delay {1000 * time:g}"), patch.msg(0, 0, f"; {message}"))
    return patch


def listen(name, seconds, messages=(), click=True):
    """Clicks the patch's start button as it opens. `messages` are (seconds, text), where `own-x` is its `$0-x`."""
    text, file_name = (STAGE_PD / name).read_text(), Path(name).name
    if messages:
        text = text.replace("\\$0-", "own-")
    text = re.sub(r"(#X obj \d+ \d+) dac~[ 12]*;", r"\1 ears;", text)
    if click:
        text = re.sub(rf"(bng \d+ \d+ \d+) 0 (.*{START_COLOUR})", r"\1 1 \2", text)
    with tempfile.TemporaryDirectory(prefix="wellenwerk-test-") as place:
        folder = Path(place)
        for file, content in [(file_name, text), ("ears.pd", ears()), ("recorder.pd", recorder(folder, seconds, messages))]:
            (folder / file).write_text(str(content))
        log = puredata.run_patch(folder / "recorder.pd", options=["-path", STAGE_PD, "-open", folder / file_name]).log
        return Take(soundfile.read(folder / "heard.wav")[0].T, puredata.errors(log), log)
