"""The longest that Pd's thread works within one block, while slow messages are carried out and a deck plays."""

import re
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from bench.meter import RATE, verdict
from rig.measure import noise
from tools import puredata
from tools.patches.canvas import atom
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import BUILD, STAGE_PD
from tools.process import HostError, run

HEADER = ("Message", "Longest block, µs")
BLOCK = 64e6 / RATE
# By receiver: the box, and its outlet that answers.
BOXES = {"loader": ("turntable_loader left right", 0), "deck": ("turntable_deck one", 2),
         "playing": ("turntable_deck two", 2), "store": ("waveset_data w -numchannels 2", 0),
         "onsets": ("onset_data times", 0), "tracks": ("directivity_player~ -channels 2", 2),
         "clips": ("passage_player~", 2)}
# The row, its messages, and the answer that ends it. Each also frees what the one before has made.
STEPS = [
    (None, "pd dsp 1; playing read short.wav", "onsets"),
    ("none", "playing run 1", None),
    (None, "loader read long.wav", "read"),
    ("`[turntable_loader]` `read`", "loader read long.wav", "read"),
    ("`[turntable_deck]` `set`, with its onsets", "deck set left right", "onsets"),
    ("`[turntable_deck]` `read`, with its onsets", "deck read long.wav", "onsets"),
    ("`[onset_data]` `fill`", "onsets fill left right", "onsets"),
    ("`[waveset_data]` `seconds 600`", "store seconds 600", None),
    ("`[waveset_data]` `fill`", "store fill left right", "fill"),
    ("`[waveset_data]` `write`", "store write saved.wav", "write"),
    ("`[waveset_data]` `read`", "store read long.wav", "read"),
    ("`[waveset_data]` `clear`", "store clear", None),
    (None, "tracks read long.wav", "read"),
    ("`[directivity_player~]` `read`", "tracks read long.wav", "read"),
    (None, "clips cue long.wav", "cued"),
    ("`[passage_player~]` `cue`", "clips cue long.wav", "cued"),
    ("deleting the store and both players", "pd-store clear; pd-tracks clear; pd-clips clear", None),
    ("making `[waveset_data -seconds 600]`", "pd-store obj 0 0 waveset_data w -numchannels 2 -seconds 600", None),
]


def patch_of(folder, rest):
    patch = Wiring()
    patch.column(DECLARE)
    for array in ("left", "right", "times"):
        patch.column(f"array define {array}")
    for receiver, (text, outlet) in BOXES.items():
        inner = Wiring()
        inner.connect((inner.column(f"r {receiver}", text)[1], outlet), inner.column("s answer")[0])
        patch.subpatch(0, 0, receiver, inner)
    patch.column("r report", "block_meter", "print longest")
    patch.column("loadbang", "delay 0", "s step-0")
    patch.column("r answer", "route failed", "!; pd quit")
    for number, (_, messages, answer) in enumerate(STEPS):
        messages = re.sub(r"\w+\.wav", lambda file: atom(folder / file[0]), messages)
        patch.column(f"r step-{number}", f"!; waits-{number} 1; {messages}" + "; answer sent" * (not answer))
        gate = patch.column("r answer", f"route {answer or 'sent'}", "b", "spigot", f"delay {rest}",
                            f"!; waits-{number} 0; report bang; step-{number + 1} bang")[3]
        patch.connect(patch.column(f"r waits-{number}")[0], (gate, 1))
    patch.column(f"r step-{len(STEPS)}", "!; pd quit")
    return patch


def measure(patch):
    log = run([*puredata.COMMAND, "-nogui", "-noaudio", "-r", RATE, "-path", STAGE_PD,
               "-path", BUILD / "test" / "bench", "-open", patch], timeout=300).log
    longest = [float(figure) for figure in re.findall(r"(?m)^longest: (\S+)", log)]
    if len(longest) != len(STEPS) or puredata.errors(log):
        raise HostError(f"pd failed:\n{log}")
    return longest


def lines(meter):
    with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as name:
        folder = Path(name)
        second = np.column_stack([noise(1, seed) * np.linspace(1, 0, RATE) for seed in (1, 2)])
        soundfile.write(folder / "short.wav", second, RATE)
        soundfile.write(folder / "long.wav", np.tile(second, (round(meter.seconds(300)), 1)), RATE)
        (folder / "test.pd").write_text(str(patch_of(folder, meter.seconds(1000))))
        rounds = [measure(folder / "test.pd") for _ in range(meter.rounds)]
    for (row, *_), longest in zip(STEPS, np.min(rounds, axis=0)):
        if row:
            yield row, f"{longest:.0f}{verdict(meter, longest < BLOCK)}"
