"""A Rig as a SynthDef and a Score, built by our classes in sclang."""

import atexit
import re
from contextlib import ExitStack
from functools import lru_cache

import numpy as np
import soundfile

from rig.parts import Buffer, Code, Overwrite, Port, Steps, Store, held, write_wav
from tools import supercollider, tables
from tools.supercollider import quote


@lru_cache(maxsize=None)
def language():
    """One sclang for a whole run of tests."""
    stack = ExitStack()
    atexit.register(stack.close)
    return stack.enter_context(supercollider.sclang(timeout=3600))


def write_score(events, path):
    """`events` are sclang expressions of the form [time, message], in order of time."""
    language().evaluate(f"Score.write([\n{', '.join(events)}\n], {quote(path)});")


def faults(log):
    names = "|".join([*tables.processors(), *tables.stores(), "WavesetSynthTriggered"])
    return re.findall(rf"(?m)^(?:{names}): .*", log)


def creation(store, number):
    """The command that makes a store like this one in a buffer."""
    sizes = ", ".join(str(store.sizes.get(p["name"], p["default"])) for p in store.table["params"])
    command = store.table.get("command") or f"'{store.table['name']}', {sizes}"
    return f"[\\b_gen, {number}, {command}]"


class Translation:
    def __init__(self, rig, folder):
        self.rig = rig
        self.folder = folder
        self.events = []
        self.next_buffer = len(rig.storages)
        self.loaded = {}  # by an array's id: the array, which keeps the id taken, and its buffer

    def load(self, seconds, number, samples, rate):
        path = write_wav(self.folder, samples, rate)
        self.events.append((seconds, f"[\\b_allocRead, {number}, {quote(path)}]"))

    def storage(self, storage):
        if isinstance(storage, Buffer) and storage.is_local:
            return
        first = storage.exists if isinstance(storage, Store) else storage.samples
        changes = [] if first is None or first is False else [(0, first)]
        for seconds, content in changes + storage.changes:
            if content is None or content is False:
                self.events.append((seconds, f"[\\b_free, {storage.number}]"))
            elif content is True or isinstance(content, Store):
                self.events.append((seconds, creation(storage if content is True else content, storage.number)))
            elif isinstance(content, Overwrite):
                path = quote(write_wav(self.folder, content.samples, self.rig.rate))
                self.events.append((seconds, f"[\\b_read, {storage.number}, {path}, 0, -1, {content.start}]"))
            else:
                self.load(seconds, storage.number, content, getattr(storage, "rate", self.rig.rate))

    def value(self, value):
        if isinstance(value, Buffer) and value.is_local:
            return f"LocalBuf.newFrom(#{self.value(value.samples.tolist())})"
        if isinstance(value, (Buffer, Store)):
            return str(value.number)
        if isinstance(value, Port):
            return f"units[{value.unit.number}][{value.index}]"
        if isinstance(value, Code):
            return value.text
        if isinstance(value, str):
            return f"'{value}'"
        if isinstance(value, list):
            return "[" + ", ".join(map(self.value, value)) + "]"
        if isinstance(value, Steps):
            signal = np.full(self.rig.frames, value.first, dtype=np.float32)
            for seconds, level in sorted(value.changes.items()):
                signal[round(seconds * self.rig.rate) // self.rig.block * self.rig.block:] = level
            return f"A2K.kr({self.value(signal)})"
        if isinstance(value, np.ndarray):
            if id(value) not in self.loaded:
                self.load(0, self.next_buffer, held(value, self.rig.frames + 2 * self.rig.block), self.rig.rate)
                self.loaded[id(value)] = value, self.next_buffer
                self.next_buffer += 1
            return f"play.({self.loaded[id(value)][1]})"
        return f"{float(value):.12f}" if float(value) % 1 else f"{float(value):.1f}"

    def definition(self, ports, units=None, name="test", ending=""):
        """The command that sends a SynthDef of `units`, or of all. It plays the ports on the buses from `out`."""
        lines = ["var frame = Phasor.ar(0, 1, 0, 1e9), units = Dictionary.new, players = Dictionary.new;",
                 "var play = { |n| players[n] ?? { players[n] = BufRd.ar(1, n, frame, 0, 1); players[n] } };"]
        for unit in units or self.rig.units:
            arguments = ", ".join(f"{name}: {self.value(value)}" for name, value in unit.arguments.items())
            outputs = f"{unit.table['name']}.{unit.method}({arguments}).asArray.flat"
            lines.append(f"units[{unit.number}] = {{ {outputs}{'[0].source.channels' * unit.is_bare} }}.value;")
        lines.append(f"Out.ar(\\out.ir(0), {self.value(list(ports))}.collect {{ |x| "
                     "if(x.rate == \\audio) { x } { Duty.ar(SampleDur.ir / 2, 0, x) } });")
        graph = "\n".join([*lines, ending])
        return f"[\\d_recv, SynthDef(\\{name}, {{\n{graph}\n}}).asBytes]"


def write(rig, ports, folder):
    translation = Translation(rig, folder)
    for storage in rig.storages:
        translation.storage(storage)
    translation.events += rig.timed_commands
    for command in [*rig.server_commands, translation.definition(ports), "[\\s_new, \\test, 1000, 1, 0]"]:
        translation.events.append((0, command))
    events = sorted(translation.events, key=lambda event: event[0])
    events.append(((rig.frames + rig.block) / rig.rate, "[\\c_set, 0, 0]"))
    write_score([f"[{seconds:.9f}, {message}]" for seconds, message in events], folder / "score.osc")
    return folder / "score.osc"


def render(rig, ports, folder, server):
    result = supercollider.render_score(server, write(rig, ports, folder), folder / "out.wav", len(ports), rig.rate,
                                        ["-z", rig.block, "-w", 512, *rig.server_options], rig.env)
    signals = soundfile.read(folder / "out.wav", dtype="float32", always_2d=True)[0].T
    return signals, result.log, faults(result.log)
