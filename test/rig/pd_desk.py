"""Pd with its GUI on a virtual screen, with a real pointer."""

import queue
import socket
import subprocess
import threading
import time
from contextlib import ExitStack, contextmanager

import numpy as np

from tools import puredata, screen
from tools.patches.panel import Wiring
from tools.paths import STAGE_PD
from tools.process import child

# Tcl's errors would otherwise show only in Pd's window. Since Pd 0.57, only the GUI can zoom.
PLUGIN = """rename ::pdwindow::logpost ::pdwindow::shown
proc ::pdwindow::logpost {id level text} {
    if {$level < 2} {puts stderr "error: $text"}
    ::pdwindow::shown $id $level $text
}
proc bgerror {text} {puts stderr "error: $text"}
proc zoom_patches {factor} {
    foreach w [winfo children .] {
        if {[winfo class $w] ne "PatchWindow"} continue
        if {![namespace exists ::pd_canvaszoom]} {pdsend "$w zoom $factor"; continue}
        ::pd_canvaszoom::setzoom $w.c [::pd_canvaszoom::depth2steps $factor]
        $w.c xview moveto 0
        $w.c yview moveto 0
    }
}
::pd_connect::register_plugin_dispatch_receiver zoom zoom_patches
"""


class PdDesk:
    def __init__(self, display, process, link):
        self.display, self.link, self.log, self.lines = display, link, [], queue.Queue()
        self.process = process
        threading.Thread(target=self._read, args=[process.stdout], daemon=True).start()

    def _read(self, stream):
        for line in stream:
            self.log.append(line.strip())
            self.lines.put(line.strip())

    def send(self, *messages):
        """Each is a receiver's name and a message."""
        self.link.sendall("".join(f"{message};\n" for message in messages).encode())

    def zoom(self, factor):
        self.send(f"pd plugin-dispatch zoom {factor}")

    def wait(self, start):
        """The rest of the next line that Pd prints with this start."""
        while not (line := self.lines.get(timeout=30)).startswith(start):
            pass
        return line[len(start):].strip()

    def until(self, condition, seconds=30):
        end = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < end, self.log[-20:]
            time.sleep(0.1)

    def do(self, *words):
        screen.xdotool(self.display, *words)

    def move(self, window, points):
        self.do(*(word for x, y in points
                  for word in ("mousemove", "--window", window, round(x), round(y), "sleep", 0.02)))

    def pixels(self, window):
        """Rows, columns, and red, green and blue."""
        _, size, _, data = subprocess.run(
            ["import", "-display", self.display["DISPLAY"], "-window", window, "-depth", "8", "ppm:-"],
            check=True, capture_output=True).stdout.split(b"\n", 3)
        return np.frombuffer(data, np.uint8).reshape(*map(int, size.split()[::-1]), 3).astype(int)

    def errors(self):
        return puredata.errors("\n".join(self.log))


def remote(port):
    patch = Wiring()
    client = patch.column("loadbang", f"!connect 127.0.0.1 {port}", "netsend")[-1]
    first, order, rest = patch.column("list", "t l l", "list split 1")
    name = patch.column("list split 1")[0]
    trim, sender = patch.column("list trim", "send")
    for source, sink in [((client, 1), first), ((order, 1), name), (name, (sender, 1)), ((rest, 1), trim)]:
        patch.connect(source, sink)
    return patch


@contextmanager
def pd_desk(patch, folder, env={}, options=(), manager=None):
    """Opens `patch` with DSP on. Pd connects to a port of ours, and takes messages from there. `manager` is a window
    manager's name."""
    with socket.create_server(("127.0.0.1", 0)) as server, screen.display(1280, 900) as display, ExitStack() as stack:
        if manager:
            managing = stack.enter_context(child([manager, "--startup", "echo managing"], display))
            assert any("managing" in line for line in managing.stdout)
        (folder / "remote.pd").write_text(str(remote(server.getsockname()[1])))
        (folder / "errors-plugin.tcl").write_text(PLUGIN)
        command = [*puredata.COMMAND, "-noaudio", "-r", 48000, "-path", STAGE_PD, "-path", folder, *options,
                   "-open", folder / "remote.pd", "-open", patch, "-send", "pd dsp 1"]
        with child(command, {**display, **env}) as process:
            server.settimeout(60)
            with server.accept()[0] as link:
                yield PdDesk(display, process, link)
