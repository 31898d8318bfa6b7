"""A Rig as a Pd patch."""

import numpy as np
import soundfile

from rig.parts import Buffer, Overwrite, Port, Steps, Store, held, write_wav
from tools import puredata, tables
from tools.patches.canvas import Canvas, atom
from tools.patches.help import DECLARE

TRACKS_PER_FILE = 64  # the most that [soundfiler] writes
SWITCH, DSP = "switch", "pd dsp"  # for Rig.pauses


def names(storage):
    if isinstance(storage, Store):
        return f"store{storage.number}"
    return " ".join(f"array{storage.number}-{channel}" for channel in range(storage.channels))


def text(value):
    return value if isinstance(value, str) else f"{float(value):.9g}"


class Translation:
    def __init__(self, rig, folder):
        self.rig = rig
        self.folder = folder
        self.top = Canvas()
        self.graph = Canvas()
        self.first = []   # messages to send before DSP starts
        self.timed = []
        self.outlets = {}
        self.signals = {}  # by an array's id: the array, which keeps the id taken, and its player
        self.previous = None

    def read(self, samples, arrays):
        return f"files read -resize {atom(write_wav(self.folder, samples, self.rig.rate))} {arrays}"

    def storage(self, storage):
        place = f"place{storage.number}"
        self.top.subpatch(0, 0, place, Canvas())
        first = storage.exists if isinstance(storage, Store) else storage.samples
        for seconds, content in [(None, first), *storage.changes]:
            messages = [f"pd-{place} clear"]
            if isinstance(content, Store):
                messages.append(f"pd-{place} obj 0 0 {content.table['pdName']} {names(storage)}")
            elif isinstance(content, Overwrite):
                messages = [self.read(content.samples, names(storage))]
            elif content is True:
                params = tables.params(storage.table)
                flags = " ".join(f"-{params[name]['pdName']} {size}" for name, size in storage.sizes.items())
                messages.append(f"pd-{place} obj 0 0 {storage.table['pdName']} {names(storage)} {flags}")
            elif content is not None and content is not False:
                messages += [f"pd-{place} obj 0 0 array define {name}" for name in names(storage).split()]
                messages.append(self.read(content, names(storage)))
            if seconds is None:
                self.first += messages
            else:
                self.timed += [(seconds, message) for message in messages]

    def source(self, value):
        if isinstance(value, Port):
            return self.outlets[value.unit.number], value.index + 1
        if not isinstance(value, np.ndarray):
            return self.graph.obj(0, 0, f"sig~ {text(value)}")
        if id(value) not in self.signals:
            name = f"signal{len(self.signals)}"
            self.top.obj(0, 0, f"array define {name}")
            self.first.append(self.read(held(value, self.rig.frames + 2 * self.rig.block), name))
            player = self.graph.chain(self.graph.obj(0, 0, "r start"), self.graph.obj(0, 0, f"tabplay~ {name}"))
            self.signals[id(value)] = value, player
        return self.signals[id(value)][1]

    def unit(self, unit):
        """Each unit sits in a subpatch, and a silent wire from the one before fixes their order."""
        params = tables.params(unit.table)
        words, signals, channels = [unit.table["pdName"]], {}, 1
        receiver = f"unit{unit.number}"
        for name, value in unit.arguments.items():
            param = params[name]
            if isinstance(value, (Buffer, Store)):
                is_main = [name] == [p["name"] for p in params.values() if p["holds"] not in ("", "table")][:1]
                words.append(names(value) if is_main else f"-{param['pdName']} {names(value)}")
                if param["holds"] == "sound":
                    words.append(f"-arrayrate {value.rate}")
            elif param["kind"] == "audio":
                signals[name] = value if isinstance(value, list) else [value]
                if param["list"]:
                    channels = len(signals[name])
                    words.append(f"-channels {channels}")
            elif isinstance(value, (np.ndarray, Port)):
                assert name in unit.table["inlets"], f"{name} has no signal inlet in Pd"
                signals[name] = [value]
            elif isinstance(value, Steps):
                words.append(f"-{param['pdName']} {text(value.first)}")
                self.timed += [(seconds, f"{receiver} {param['pdName']} {text(level)}")
                               for seconds, level in value.changes.items()]
            else:
                words.append(f"-{param['pdName']} {text(value)}")
        self.timed += [(seconds, f"{receiver} {message}") for seconds, message in unit.messages]

        inner = Canvas()
        box = inner.obj(0, 100, " ".join(words))
        inner.connect(inner.obj(0, 50, f"r {receiver}"), box)
        if unit.reblock:
            inner.obj(0, 0, f"block~ {unit.reblock}")
        inner.connect(inner.obj(0, 0, "inlet~"), inner.obj(0, 200, "outlet~"))
        sources, inlet = [], 0
        for name in unit.table["inlets"]:
            for value in signals.get(name, [None] * int(params[name]["default"] if params[name]["list"] else 1)):
                if value is not None:
                    sources.append(self.source(value))
                    # Pd reuses the memory of a signal as soon as its last listener has it.
                    copy = [inner.obj(0, 0, "*~ 1")] if self.rig.shares_memory else []
                    inner.connect(inner.chain(inner.obj(10 * len(sources), 0, "inlet~"), *copy), (box, inlet))
                inlet += 1
        usual = channels if any(p["list"] and p["pdName"] == "channels" and p["name"] in signals
                                for p in params.values()) else unit.table["defaultChannels"]
        channels = int(unit.arguments.get("numChannels", usual))
        asked = sum(unit.arguments.get(output["askedBy"]) == 1 for output in unit.table["optionalOutputs"])
        for outlet in range(asked + sum(channels if output["perChannel"] else 1 for output in unit.table["outputs"])):
            inner.connect((box, outlet), inner.obj(10 + 10 * outlet, 200, "outlet~"))

        outer = self.outlets[unit.number] = self.graph.subpatch(0, 0, receiver, inner)
        if self.previous:
            self.graph.connect(self.previous, outer)
        self.previous = outer
        for index, source in enumerate(sources):
            self.graph.connect(source, (outer, index + 1))

    def populate(self):
        self.top.obj(0, 0, DECLARE)
        for storage in self.rig.storages:
            self.storage(storage)
        for unit in self.rig.units:
            self.unit(unit)

    def record(self, ports):
        """[tabwrite~] turns NaN into 0, so a second track of 0 * x + 1 shows where that happened."""
        takes = []
        for port in ports:
            check = self.graph.obj(0, 0, "*~ 0")
            self.graph.connect(self.source(port), check)
            for source in (self.source(port), self.graph.chain(check, self.graph.obj(0, 0, "+~ 1"))):
                takes.append(f"take{len(takes)}")
                self.top.obj(0, 0, f"array define {takes[-1]} {self.rig.frames}")
                writer = self.graph.obj(0, 0, f"tabwrite~ {takes[-1]}")
                self.graph.connect(source, writer)
                self.graph.connect(self.graph.obj(0, 0, "r start"), writer)
        end = (self.rig.frames + 2 * max(64 * self.rig.oversampling, 64, self.rig.block)) / self.rig.rate
        if self.rig.first_rate:
            end += 64 / self.rig.first_rate  # the block in which the rate changes
        for start, stop, receiver in self.rig.pauses:
            self.timed += [(start, f"{receiver} 0"), (stop, f"{receiver} 1")]
            end += stop - start
        for first in range(0, len(takes), TRACKS_PER_FILE):
            path, arrays = self.folder / f"out{first:05}.wav", " ".join(takes[first:first + TRACKS_PER_FILE])
            self.timed.append((end, f"files write -wave -bytes 4 {atom(path)} {arrays}"))
        self.timed.append((end, "pd quit"))

    def patch(self):
        top, rig = self.top, self.rig
        self.graph.chain(self.graph.obj(0, 0, f"r {SWITCH}"),
                         self.graph.obj(0, 0, f"switch~ {rig.block} 1 {rig.oversampling}"))
        top.subpatch(0, 0, "graph", self.graph)
        top.chain(top.obj(0, 0, "r files"), top.obj(0, 0, "soundfiler"))
        idle = [top.obj(0, 0, f"delay {rig.idle_frames} 1 samp")] if rig.idle_frames else []
        top.chain(top.obj(0, 0, "loadbang"), *idle,
                  top.msg(0, 0, "; ".join(["", *self.first, f"{SWITCH} 1", f"{DSP} 1",
                                           "change bang" if rig.first_rate else "start bang"])))
        if rig.first_rate:  # as the audio dialogue does it, with no devices
            top.chain(top.obj(0, 0, "r change"), top.obj(0, 0, f"delay {rig.first_rate / 5 + 0.25} 1 samp"),
                      top.msg(0, 0, f"; pd audio-dialog {'0 ' * 16} {rig.rate} 25 0 64; start bang"))
        by_frame = {}
        for seconds, message in self.timed:
            by_frame.setdefault(round(seconds * self.rig.rate), []).append(message)
        for frame, messages in by_frame.items():
            # A little late, so that rounding cannot move a message into the block before.
            delay = (frame + 0.25) / rig.oversampling
            top.chain(top.obj(0, 0, "r start"), top.obj(0, 0, f"delay {delay} 1 samp"),
                      top.msg(0, 0, "; ".join(["", *messages])))
        return top


def write(rig, ports, folder):
    translation = Translation(rig, folder)
    translation.populate()
    translation.record(ports)
    (folder / "test.pd").write_text(str(translation.patch()))
    return folder / "test.pd"


def render(rig, ports, folder):
    rate = rig.first_rate or round(rig.rate / rig.oversampling)
    log = puredata.run_patch(write(rig, ports, folder), rate, env=rig.env).log
    tracks = np.vstack([soundfile.read(path, dtype="float32", always_2d=True)[0].T
                        for path in sorted(folder.glob("out*.wav"))])
    return np.where(tracks[1::2] == 1, tracks[0::2], np.nan), log, puredata.errors(log)
