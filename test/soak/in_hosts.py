"""usage: python3 -m soak.in_hosts HOURS

Plays every processor in scsynth and in Pd, once for a minute and once for HOURS, but an hour at most.
The long run must end with the same sound, in the same memory.
"""

import re
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import soundfile

from rig import Rig, in_pd, in_supercollider, scene
from rig.measure import RATE, largest_step, rms
from tools import puredata, tables
from tools.patches.canvas import atom
from tools.paths import SC_PLUGINS, STAGE_SC
from tools.process import child
from tools.supercollider import quote

HEARD = 4  # the last seconds of a run
# Each of these stands for an oscillator of the host's own, whose period is a whole number of its phase's steps.
TONE, BEAT = np.array([375.0]), np.array([RATE / 2 ** 14])
SWING = np.array([RATE / 2 ** 16])


def build():
    """The rig, and the output of each processor that is judged, by name."""
    rig, processors = Rig(HEARD), tables.processors()
    stores = {holds: rig.store(store) for holds, store in scene.STORES.items() if scene.feeder(holds)[0]}
    writers = [scene.feeder(holds)[0]["name"] for holds in stores]
    units = {}
    for name in [*writers, *(name for name in processors if name not in writers)]:
        table, played = processors[name], {}
        for param in table["params"]:
            key = param["name"]
            if param["kind"] == "audio":
                played[key] = [TONE] * int(param["default"]) if param["list"] else TONE
            elif param["kind"] == "trigger":
                played[key] = BEAT if key in table["inlets"] else None
            elif param["holds"] in stores and param["required"]:
                played[key] = stores[param["holds"]]
            elif key == "position":
                played[key] = SWING
            elif key == "idx":
                played[key] = units["WavesetAnalysis"][1]
        units[name] = scene.stage(rig, table, played, moving=False)
    return rig, {name: unit[0] for name, unit in units.items() if scene.outputs(unit.table)[0]["sound"]}


class InPd(in_pd.Translation):
    def source(self, value):
        if isinstance(value, np.ndarray):
            return self.graph.obj(0, 0, f"osc~ {value[0]:.12g}")
        return super().source(value)


def in_pd_command(rig, ports, seconds, folder):
    translation = InPd(rig, folder)
    translation.populate()
    takes = [f"take{number}" for number in range(len(ports))]
    for take, port in zip(takes, ports):
        translation.top.obj(0, 0, f"array define {take} {rig.frames}")
        writer = translation.graph.obj(0, 0, f"tabwrite~ {take}")
        translation.graph.connect(translation.source(port), writer)
        translation.graph.connect(translation.graph.obj(0, 0, "r listen"), writer)
    translation.timed += [(seconds - HEARD, "listen bang"),
                          (seconds + 1, f"files write -wave -bytes 4 {atom(folder / 'out.wav')} {' '.join(takes)}"),
                          (seconds + 1, "pd quit")]
    (folder / "soak.pd").write_text(str(translation.patch()))
    return [*puredata.COMMAND, "-nogui", "-batch", "-noaudio", "-r", RATE, "-open", folder / "soak.pd"]


class InSuperCollider(in_supercollider.Translation):
    def value(self, value):
        return f"SinOsc.ar({value[0]:.12f})" if isinstance(value, np.ndarray) else super().value(value)


def in_scsynth_command(rig, ports, seconds, folder):
    translation = InSuperCollider(rig, folder)
    for storage in rig.storages:
        translation.storage(storage)
    tape, count = len(rig.storages), len(ports)
    recorder = f"SynthDef(\\tape, {{ RecordBuf.ar(In.ar(0, {count}), {tape}, loop: 0) }}).asBytes"
    events = [*translation.events, (0, f"[\\b_alloc, {tape}, {rig.frames}, {count}]"),
              (0, translation.definition(ports)), (0, f"[\\d_recv, {recorder}]"), (0, "[\\s_new, \\test, 1000, 1, 0]"),
              (seconds - HEARD, "[\\s_new, \\tape, 1001, 1, 0]"),
              (seconds + 1, f"[\\b_write, {tape}, {quote(folder / 'out.wav')}, \\wav, \\float]"),
              (seconds + 2, "[\\c_set, 0, 0]")]
    in_supercollider.write_score([f"[{when}, {message}]" for when, message in events], folder / "score.osc")
    return ["scsynth", "-i", 0, "-o", 1, "-D", 0, "-R", 0, "-w", 512, "-U", f"{SC_PLUGINS}:{STAGE_SC}",
            "-N", folder / "score.osc", "_", "/dev/null", RATE, "raw", "float"]


def play(make_command, seconds):
    """The last seconds of each processor's sound, and the host's resident kilobytes before it wrote them."""
    rig, ports = build()
    with tempfile.TemporaryDirectory(prefix="wellenwerk-soak-") as name:
        folder, sizes, log = Path(name), [], []
        with child(make_command(rig, list(ports.values()), seconds, folder), timeout=600 + seconds) as host:
            reader = threading.Thread(target=log.extend, args=[host.stdout])
            reader.start()
            while host.poll() is None:
                sizes += map(int, re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{host.pid}/status").read_text()))
                time.sleep(0.05)
            reader.join()
        text = "".join(log)
        if host.returncode or puredata.errors(text) or in_supercollider.faults(text) or "FAILURE" in text:
            sys.exit(f"FAILED: the host ended with status {host.returncode}:\n{text}")
        return dict(zip(ports, soundfile.read(folder / "out.wav")[0].T)), sizes


def main(hours):
    for host, make_command in [("scsynth", in_scsynth_command), ("Pd", in_pd_command)]:
        early, _ = play(make_command, 60)
        late, sizes = play(make_command, max(60, round(3600 * hours)))
        for name in early:
            for measure in (rms, largest_step):
                before, after = measure(early[name]), measure(late[name])
                if not (before > 1e-5 and abs(after / before - 1) < 0.1):
                    sys.exit(f"FAILED: {name} in {host}: {measure.__name__} went from {before:.4g} to {after:.4g}")
        # The ends are left out: the host loads, and then records and writes.
        before, after = sizes[len(sizes) // 5], sizes[len(sizes) * 9 // 10]
        if after > before + 1024:
            sys.exit(f"FAILED: {host}'s memory went from {before} to {after} kB")
        print(f"{host} passed {hours:g} hours with {len(late)} sounds. Memory went from {before} to {after} kB.",
              flush=True)


if __name__ == "__main__":
    main(min(1, float(sys.argv[1])))
