"""Pd and SuperCollider in real time, each with a show, behind the same few calls."""

import re
import socket
import threading
from contextlib import contextmanager

from rig.browser import until
from tools import live
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import SEARCH_PATH, STAGE_PD
from tools.process import child
from tools.puredata import COMMAND
from tools.supercollider import quote, sclang

SIDE = 128
STIFFNESS = 0.25


def free_tcp_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_served(address):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", int(re.search(r":(\d+)/", address)[1]))) == 0


def desktop(folder):
    """An environment whose browser only notes the address in `opened`."""
    (folder / "opened").touch()
    (folder / "xdg-open").write_text(f'#!/bin/sh\necho "$1" >> "{folder}/opened"\n')
    (folder / "xdg-open").chmod(0o755)
    return {"PATH": f"{folder}:{SEARCH_PATH}", "XDG_CONFIG_HOME": str(folder / "config")}


class Host:
    def wait(self, pattern, count=1):
        """The last of so many matches in the log."""
        until(lambda: len(re.findall(pattern, self.log())) >= count, 30, self)
        return re.findall(pattern, self.log())[count - 1]

    def address(self, count=1):
        return self.wait(r"is at (http\S+)\n", count)

    def __str__(self):
        return self.log()


class InPd(Host):
    def __init__(self, process, port):
        self.process, self.lines = process, []
        threading.Thread(target=lambda: [self.lines.append(line) for line in process.stdout], daemon=True).start()
        self.wait("listening")
        self.line = socket.create_connection(("127.0.0.1", port))

    def log(self):
        return "".join(self.lines)

    def send(self, *messages):
        self.line.sendall("".join(f"{message};\n" for message in messages).encode())

    def make(self, *boxes, subject="pond"):
        """The show's box is at the top left of its own canvas."""
        self.send("pd-shown clear", "pd-parts clear", "pd-parts obj 0 0 r subject",
                  *(f"pd-parts obj 0 0 {box}" for box in boxes), "pd-parts connect 0 0 1 0",
                  f"pd-shown obj 0 0 water_show {subject}", "pd-shown obj 0 90 r show", "pd-shown obj 0 150 s told",
                  "pd-shown connect 1 0 0 0", "pd-shown connect 0 0 2 0", "pd dsp 1")

    def basin(self, seconds=0, mask=None):
        """With `seconds`, the waves stand still so long after a stone. `mask` is 2 by 2."""
        self.make(f"water_mesh~ pond -maxwidth {SIDE} -maxheight {SIDE} -stiffness {STIFFNESS} -restpull 0 -damping 0",
                  "table shores 4")
        self.send(f"pause {seconds * 1000 or 1e9}", "shores 0 " + " ".join(map(str, mask or [1])),
                  *["subject mask shores"] * bool(mask))

    def network(self):
        self.make("mass_net2d -name net", subject="net")
        self.send("subject mass a 0 1 -4 0", "subject mass b 1 1 0 0", "subject mass c 0 1 4 0", "subject link l 0 1 0.01 0.1",
                  "stepping 1")

    def show(self):
        self.send("pd-shown vis 1", "pd-shown map 1", "pd-shown editmode 0", "pd-shown mouse 20 8 1 0", "pd-shown mouseup 20 8 1")

    def set(self, key, *values):
        self.send(" ".join(map(str, ["show", key.lower(), *values])))

    def end(self):
        self.send("show 0")

    def kill(self):
        self.process.kill()


@contextmanager
def in_pd(folder, options=()):
    port, patch = free_tcp_port(), Wiring()
    patch.column(DECLARE)
    receiver = patch.column("loadbang", f"!listen {port} 127.0.0.1", "netreceive")[-1]
    listed, order = patch.column("list", "t l l")
    patch.connect(receiver, listed)
    name, send = patch.column("list split 1")[0], patch.column("list trim", "send")
    rest = patch.column("list split 1")[0]
    for source, sink in [((order, 1), name), (name, (send[1], 1)), (order, rest), ((rest, 1), send[0])]:
        patch.connect(source, sink)
    patch.column("loadbang", "delay 1", "!listening", "print")
    patch.column("r told", "print told")
    _, _, _, wait, _, _ = patch.column("r told", "route stone", "t b", "delay", "!speed 0", "s subject")
    patch.connect(patch.column("r pause")[0], (wait, 1))
    patch.column("r stepping", "metro 10", "s subject")
    for canvas in ("parts", "shown"):
        patch.subpatch(0, 0, canvas, Wiring())
    (folder / "test.pd").write_text(str(patch))
    command = [*COMMAND, "-path", STAGE_PD, "-nogui", "-noaudio", "-r", 48000, *options, "-open", folder / "test.pd"]
    with child(command, desktop(folder), 300) as process:
        host = InPd(process, port)
        with host.line:
            yield host


class InSuperCollider(Host):
    def __init__(self, language):
        self.language, self.text = language, ""

    def run(self, code):
        self.text += self.language.evaluate(code)

    def log(self):
        self.run("0.02.wait")
        return self.text

    def basin(self, seconds=0, mask=None):
        """The pause counts from the moment at which the middle moves."""
        self.run(f"""
            b.free; x.free;
            b = WaterMesh.named(\\pond, {SIDE}, {SIDE});
            m = {f"Buffer.sendCollection(s, {mask})" if mask else "nil"};
            0.1.wait; s.sync;
            x = {{
                var age = Sweep.ar(0, SetResetFF.ar(LocalIn.ar(1).abs));
                LocalOut.ar(WaterMeshRun.ar(b, stiffness: {STIFFNESS}, restPull: 0, damping: 0, mask: m, pickX: 0.5, pickY: 0.5,
                    speed: age < {seconds or 1e9}))
            }}.play;
            s.sync""")

    def network(self):
        self.run(r"""
            b.free; x.free;
            b = MassNet.named(\net, 2, stepRate: 1000);
            b.sendAll([[\mass, \a, 0, 1, -4, 0], [\mass, \b, 1, 1, 0, 0], [\mass, \c, 0, 1, 4, 0], [\link, \l, 0, 1, 0.01, 0.1, 4]]);
            b.sync;
            x = { MassNetRun.ar(b); Silent.ar }.play;
            s.sync""")

    def show(self):
        self.run("""
            w = b.show;
            w.onStone = { |... values| "told: stone %".format(values.round(1e-4).join(" ")).postln };
            w.onKey = { |... values| "told: key %".format((values.drop(-1) ++ values.last.binaryValue).join(" ")).postln }""")

    def set(self, key, *values):
        self.run(f"w.set(\\{key}, [{', '.join(quote(value) if isinstance(value, str) else str(value) for value in values)}])")

    def end(self):
        self.run("w.free")

    def kill(self):
        self.run('("kill -9 " ++ s.pid).systemCmd')


@contextmanager
def showing(host, folder):
    if host == "pd":
        with in_pd(folder) as running:
            yield running
        return
    with live.jack() as jack, sclang({**jack, **desktop(folder)}, 300) as language:
        live.boot(language, host)
        yield InSuperCollider(language)
