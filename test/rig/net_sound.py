"""Renders a mass network's sound from its messages, through scsynth, supernova or Pd.

    take = render(host, ["mass 0 0", "mass 1 1", "link 0 1 0.01 0", "outPos 0 1 1"], later={0.05: ["setK 0 0.02"]})
"""

import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from rig.in_supercollider import write_score
from rig.measure import RATE
from rig.parts import held, write_wav
from tools import puredata, supercollider
from tools.patches.canvas import Canvas, atom
from tools.patches.help import DECLARE
from tools.supercollider import quote

BLOCK = 64


@dataclass
class Take:
    signals: np.ndarray
    messages: list

    def __getitem__(self, channel):
        return self.signals[channel]


def suffix(dimensions):
    return f"{dimensions}d~" if dimensions > 1 else "~"


def patch_for(box, messages, later, inputs, outputs, frames, folder, rate=RATE, declare=True):
    """A box with `-m` gets one cord on each side."""
    patch, first = Canvas(), []
    if declare:
        patch.obj(0, 0, DECLARE)
    net = patch.chain(patch.obj(0, 0, "r net"), patch.obj(0, 0, box))
    start, into, out_of = patch.obj(0, 0, "r start"), net, net
    if "-m" in box.split():
        into, out_of = patch.obj(0, 0, f"snake~ in {len(inputs)}"), patch.obj(0, 0, f"snake~ out {outputs}")
        patch.chain(into, net, out_of)
    for i, signal in enumerate(inputs):
        patch.obj(0, 0, f"array define in{i}")
        first.append(f"files read -resize {atom(write_wav(folder, held(signal, frames + 2 * BLOCK), rate))} in{i}")
        patch.connect(patch.chain(start, patch.obj(0, 0, f"tabplay~ in{i}")), (into, i))
    for i in range(outputs):
        patch.obj(0, 0, f"array define out{i} {frames}")
        patch.connect((out_of, i), patch.chain(start, patch.obj(0, 0, f"tabwrite~ out{i}")))
    patch.chain(patch.obj(0, 0, "r files"), patch.obj(0, 0, "soundfiler"))
    patch.chain(patch.obj(0, 0, "loadbang"),
                patch.msg(0, 0, "; ".join(["", *first, *(f"net {m}" for m in messages), "pd dsp 1", "start bang"])))
    arrays = " ".join(f"out{i}" for i in range(outputs))
    timed = {round(seconds * rate): [f"net {m}" for m in group] for seconds, group in later.items()}
    timed[frames + 2 * BLOCK] = [f"files write -wave -bytes 4 {atom(folder / 'out.wav')} {arrays}", "pd quit"]
    for frame, group in timed.items():
        patch.chain(start, patch.obj(0, 0, f"delay {frame + 0.25} 1 samp"), patch.msg(0, 0, "; ".join(["", *group])))
    (folder / "test.pd").write_text(str(patch))
    return folder / "test.pd"


def literal(message):
    return ", ".join(word if word.lstrip("-")[0].isdigit() else f"'{word}'" for word in message.split())


def score_for(server, dimensions, messages, later, inputs, frames, folder, rate, graph, step_rate, events):
    net = "Library.at(\\net)"
    lines = [(0, f"Library.put(\\net, MassNet.unallocated({dimensions}, stepRate: {step_rate or 'nil'})); {net}.allocMsg")]
    lines += [(0, f"[\\b_allocRead, {900 + i}, {quote(write_wav(folder, held(signal, frames + 2 * BLOCK), rate))}]")
              for i, signal in enumerate(inputs)]
    lines += [(seconds + 0.25 / rate * (seconds > 0), f"{net}.sendMsg({literal(message)})")
              for seconds, group in [(0, messages), *later.items()] for message in group]
    lines.append((0, f"""[\\d_recv, SynthDef(\\test, {{ var net = {net}, frame = Phasor.ar(0, 1, 0, 1e9);
        var in = {len(inputs)}.collect {{ |i| BufRd.ar(1, 900 + i, frame, 0, 1) }};
        in = if(in.isEmpty) {{ 0 }} {{ in }}; Out.ar(0, {graph}) }}).asBytes]"""))
    lines += [(0, "[\\s_new, \\test, 1000, 1, 0]"), *events]
    if server == "supernova":  # it obeys a bundle after the block that holds its time, and scsynth before
        lines = [(max(seconds - BLOCK / rate, 0), line) for seconds, line in lines]
    lines += [((frames + BLOCK) / rate, line) for line in ("[\\g_freeAll, 0]", f"{net}.buffer.freeMsg")]
    write_score([f"[{seconds:.9f}, {{ {line} }}.value]" for seconds, line in sorted(lines, key=lambda line: line[0])],
                folder / "score.osc")
    return folder / "score.osc"


def render(host, messages, later={}, inputs=(), outputs=1, dimensions=1, seconds=0.1, rate=RATE, oversample=1,
           options={}, graph=None, events=()):
    """`options` are MassNetRun's arguments and Pd's flags. `graph` replaces the UGen, and `events` join the Score."""
    frames = round(seconds * rate)
    with tempfile.TemporaryDirectory(prefix="wellenwerk-net-") as name:
        folder = Path(name)
        if host == "pd":
            flags = "".join(f" -{key} {value}" for key, value in options.items())
            box = f"mass_net{suffix(dimensions)} {len(inputs)} {outputs} {oversample}{flags}"
            log = puredata.run_patch(patch_for(box, messages, later, inputs, outputs, frames, folder, rate), rate).log
            told = puredata.errors(log)
        else:
            graph = graph or f"MassNetRun.ar(net, in, {outputs}{''.join(f', {k}: {v}' for k, v in options.items())})"
            score = score_for(host, dimensions, messages, later, inputs, frames, folder, rate, graph,
                              rate * oversample * (oversample != 1), events)
            log = supercollider.render_score(host, score, folder / "out.wav", outputs, rate).log
            told = [line for line in log.splitlines() if line.startswith("MassNet")]
        return Take(soundfile.read(folder / "out.wav", dtype="float32", always_2d=True)[0].T[:, :frames], told)
