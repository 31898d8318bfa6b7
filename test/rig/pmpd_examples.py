"""Plays one of PMPD's examples as a user would, with its six objects renamed, and records the masses.

GEM's boxes give way to a frame clock and a pointer that drags. Every toggle is switched on and every small graph is
drawn in. Then each button, message and slider that nothing else drives is worked in turn."""

import math
import re
from dataclasses import dataclass, field, replace

import numpy as np
import soundfile

from rig.pmpd import OURS, PMPD, follow
from tools.patches.canvas import Canvas
from tools.puredata import errors

EXAMPLES = PMPD / "examples"
NETWORK = re.compile(r"pmpd(2d|3d)?~?")
# GEM's boxes, and a pitch meter that Debian packs apart from Pd
DRAWING = set("circle color colorRGB cube curve gemlist gemwin light rotateXYZ scaleXYZ scopeXYZ~ separator sphere "
              "square translateXYZ world_light fiddle~".split())
# At a round rate a [phasor~] ends just on a sample, and Pd's two precisions would differ on which.
RATE = 48017
FRAME = 960  # samples
FRAMES_AT_FIRST, FRAMES_PER_CONTROL = 100, 10
COORDINATES = 4096  # more than enough room for the positions of one frame


@dataclass
class Window:
    boxes: list = field(default_factory=list)  # each as its words
    driven: set = field(default_factory=set)  # the numbers of boxes with a wire to their left inlet


def drawing_box(name):
    inner = Canvas()
    for x in range(6):
        inner.obj(x, 0, "inlet~" if name.endswith("~") and (x or name == "fiddle~") else "inlet")
        inner.obj(x, 0, "outlet")
    return inner


def frame_clock():
    """[gemhead]: it fires at each frame unless it is switched off, and when it is banged."""
    inner = Canvas()
    switch, gate, out = inner.obj(0, 0, "route bang float"), inner.obj(0, 0, "spigot 1"), inner.obj(0, 0, "outlet")
    inner.chain(inner.obj(0, 0, "inlet"), switch, out)
    inner.connect((switch, 1), (gate, 1))
    inner.chain(inner.obj(0, 0, "r test-frame"), gate, out)
    return inner


def pointer(width="500", height="500"):
    """[gemmouse]: x, y and three buttons."""
    inner = Canvas()
    inner.obj(0, 0, "inlet")
    for x, (name, scale) in enumerate([("x", width), ("y", height), ("button", 1), ("middle", 1), ("right", 1)]):
        inner.chain(inner.obj(0, 0, f"r test-{name}"), inner.obj(0, 0, f"* {scale}"), inner.obj(x, 0, "outlet"))
    return inner


def gesture(words):
    """What a hand sends to this box, or None."""
    kind = words[4] if words[1] == "obj" and len(words) > 4 else words[1]
    if kind in ("hsl", "vsl", "nbx", "floatatom"):
        low, high = map(float, words[5:7] if kind == "floatatom" else words[7:9])
        return f"{low + 0.3 * (high - low):g}" if 0 < abs(high - low) < 1e9 else "0.3"
    if kind == "msg":
        return None if any(re.match(r"\\\$[1-9]", word) for word in words) else "bang"
    return {"bng": "bang", "tgl": "on", "hradio": "1", "vradio": "1"}.get(kind)


class Example:
    """The example's text as `player` runs it. Taps are added at the end of each window, so no box changes its number."""

    def __init__(self, path, player):
        self.player = player
        self.records, self.controls, self.networks, self.graphs, self.signals = [], [], [], {}, 0
        windows = []
        for record in re.split(r"(?<!\\);\s*\n", path.read_text(errors="replace"))[:-1]:
            record = " ".join(record.split())
            words = re.sub(r", f \d+$", "", record).split()
            if words[:2] == ["#N", "canvas"]:
                windows.append(Window())
            elif words[1] == "restore":
                self.tap(windows.pop())
            elif words[1] == "connect" and words[5] == "0":
                windows[-1].driven.add(int(words[4]))
            elif words[1] == "array" and "$" not in words[2] and int(words[3]) <= 200:
                self.graphs[words[2]] = int(words[3])
            if words[0] == "#X" and words[1] in ("obj", "msg", "text", "restore", "floatatom", "symbolatom", "listbox"):
                windows[-1].boxes.append(words)
            if words[:2] != ["#A", "saved"]:
                self.records.append(self.translate(record, words))
        self.tap(windows.pop())

    def translate(self, record, words):
        name = words[4] if words[1] == "obj" and len(words) > 4 else ""
        if NETWORK.fullmatch(name):
            return " ".join([*words[:4], self.player.box(name), *words[5:]]) + ";"
        if name in DRAWING or name in ("gemhead", "gemmouse"):
            inner = frame_clock() if name == "gemhead" else pointer(*words[5:]) if name == "gemmouse" else drawing_box(name)
            return str(Canvas().subpatch(0, 0, name, inner))
        return re.sub(r" -lib (Gem|pmpd)\b", "", record) + ";"

    def tap(self, window):
        count = len(window.boxes)

        def add(text, *wires):
            """Each wire is (source, outlet, sink), with None for the new box."""
            nonlocal count
            self.records.append(f"#X obj 0 0 {text};")
            for source, outlet, sink in wires:
                self.records.append(f"#X connect {count if source is None else source} {outlet} "
                                    f"{count if sink is None else sink} 0;")
            count += 1
            return count - 1

        for number, words in enumerate(window.boxes):
            if words[1] == "obj" and NETWORK.fullmatch("".join(words[4:5])):
                add(f"r test-network-{len(self.networks)}", (None, 0, number))
                self.networks.append(words[4])
                if words[4].endswith("~"):
                    source, sizes = number, [word for word in words[5:] if word != "-m"]
                    outlets = int(sizes[1]) if len(sizes) > 1 else 1
                    if "-m" in words:
                        source = add(f"snake~ out {outlets}", (number, 0, None))
                    for outlet in range(0, outlets, math.ceil(outlets / 8)):
                        add(f"tabwrite~ test-signal-{self.signals}", (source, outlet, None))
                        add("r test-start", (None, 0, count - 1))
                        self.signals += 1
            elif number not in window.driven and (message := gesture(words)):
                add(f"r test-control-{len(self.controls)}", (None, 0, number))
                self.controls.append(message)

    def score(self):
        """What is sent in each frame."""
        turns = [f"test-control-{i} {message}" for i, message in enumerate(self.controls) if message != "on"]
        frames = [[] for _ in range(FRAMES_AT_FIRST + FRAMES_PER_CONTROL * len(turns))]
        frames[0] += [f"test-control-{i} 1" for i, message in enumerate(self.controls) if message == "on"]
        frames[0] += [f"{name} 0 " + " ".join(f"{0.3 + 0.2 * math.sin(i / 5):.3f}" for i in range(size))
                      for name, size in self.graphs.items()]
        for turn, message in enumerate(turns):
            frames[FRAMES_AT_FIRST + FRAMES_PER_CONTROL * turn].append(message)
        for number, frame in enumerate(frames):
            frame += [f"test-y {0.5 + 0.2 * math.sin(number / 30):.3f}", f"test-x {0.5 + 0.3 * math.sin(number / 20):.3f}"]
            frame += {10: ["test-button 1"], 70: ["test-button 0"]}.get(number % 80, [])
            frame.append("test-frame bang")
        return frames


def with_networks():
    """The examples that have one of the six objects."""
    return [path for path in sorted(EXAMPLES.glob("[0-9]*.pd")) if Example(path, OURS).networks]


def play(player, path, folder):
    """Returns the recordings and Pd's errors. Each recording comes with the rows at which a turn begins. A control
    object's has all positions in a row for each frame; the signal objects' has their outlets in a row for each block."""
    example, patch = Example(path, player), Canvas()
    frames = example.score()
    watched = [i for i, name in enumerate(example.networks) if not name.endswith("~")]
    lines = ["2"]  # the example is opened meanwhile
    lines += [f"test-network-{i} {message}" for i in range(len(example.networks)) if i not in watched
              for message in player.exact]
    lines += ["200", "pd dsp 1", "test-start bang"]  # once the ramps that [loadbang] starts have ended
    for i in watched:
        patch.obj(0, 0, f"array define test-now-{i} {COORDINATES}")
        patch.obj(0, 0, f"array define test-positions-{i} {COORDINATES * len(frames)}")
        order, put = patch.obj(0, 0, "t b f"), patch.obj(0, 0, f"array set test-positions-{i}")
        patch.chain(patch.obj(0, 0, f"r test-keep-{i}"), order, patch.obj(0, 0, f"array get test-now-{i}"), put)
        patch.connect((order, 1), (put, 1))
    for i in range(example.signals):
        patch.obj(0, 0, f"array define test-signal-{i} {len(frames) * FRAME}")
    for number, frame in enumerate(frames):
        lines += frame
        for i in watched:
            lines += [f"test-network-{i} massPosT test-now-{i}", f"test-keep-{i} {number * COORDINATES}"]
        lines.append(f"{1000 * FRAME / RATE}")
    lines += [f"test-files write -bytes 4 {i}.wav test-positions-{i}" for i in watched]
    if example.signals:
        lines.append("test-files write -bytes 4 signals.wav " + " ".join(f"test-signal-{i}" for i in range(example.signals)))
    for name in ("frame", "start", "x", "y", "button"):
        patch.obj(0, 0, f"r test-{name}")
    patch.chain(patch.obj(0, 0, "r test-files"), patch.obj(0, 0, "soundfiler"))
    folder.mkdir()
    (folder / "example.pd").write_text("\n".join(example.records) + "\n")
    log = follow(replace(player, options=(*player.options, "-r", RATE)), folder, patch, lines, folder / "example.pd")
    takes = [soundfile.read(folder / f"{i}.wav")[0].reshape(-1, COORDINATES) for i in watched]
    assert not any(take[:, -3:].any() for take in takes), "the positions do not fit"
    if example.signals:
        takes.append(soundfile.read(folder / "signals.wav")[0].reshape(-1, 64 * example.signals))
    for sound in folder.glob("*.wav"):
        sound.unlink()
    turns = np.arange(FRAMES_AT_FIRST, len(frames), FRAMES_PER_CONTROL)
    return [(take, turns * len(take) // len(frames)) for take in takes], errors(log)
