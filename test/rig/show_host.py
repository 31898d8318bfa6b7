"""A stand-in for a host, on the pipes of the real `wellenwerk show`."""

import json
import os
import struct
import subprocess
import threading
from contextlib import suppress

import numpy as np

from rig.browser import until
from tools.paths import PROGRAM

TEXT, WATER, MASK, NETWORK, LINKS, FORCES = range(1, 7)


class ShowHost:
    """`heard` collects the program's messages. Forces come as {"type": "forces", "values": rows, from -1 to 1}."""

    def __init__(self, home, *arguments, port=0):
        private = {"HOME": str(home), "XDG_CONFIG_HOME": f"{home}/config", "XDG_DATA_HOME": f"{home}/data"}
        self.process = subprocess.Popen([PROGRAM, "show", "--port", str(port), *arguments], stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE, env={**os.environ, **private})
        self.heard = []
        self.serial = 0
        self.reader = threading.Thread(target=self._read, daemon=True)
        self.reader.start()
        first = until(lambda: self.heard)[0]
        assert first["type"] == "ready", first
        self.local, self.player, self.watcher = first["local"], first["player"], first["watcher"]
        self.heard.clear()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with suppress(BrokenPipeError):
            self.process.stdin.close()
        try:
            self.process.wait(30)
        finally:
            self.process.kill()
            self.reader.join()
            self.process.stdout.close()

    def _read(self):
        while len(head := self.process.stdout.read(4)) == 4:
            message = self.process.stdout.read(*struct.unpack("<I", head))
            if struct.unpack_from("<I", message) == (FORCES,):
                width, height = struct.unpack_from("<2I", message, 4)
                values = np.frombuffer(message, np.int8, offset=12).reshape(height, width) / 127
                self.heard.append({"type": "forces", "values": values})
            else:
                self.heard.append(json.loads(message[4:]))

    def all(self, kind):
        return [message for message in self.heard if message["type"] == kind]

    def wait(self, kind, count=1, **fields):
        """Those of a kind with these fields, once there are so many."""
        def found():
            matches = [message for message in self.all(kind) if fields.items() <= message.items()]
            return len(matches) >= count and matches
        return until(found, what=f"{count} of {kind} {fields}")

    def send(self, message):
        self.process.stdin.write(struct.pack("<I", len(message)) + message)
        self.process.stdin.flush()

    def settings(self, name="test", **settings):
        self.send(struct.pack("<I", TEXT) + json.dumps({"type": "settings", "name": name, **settings}).encode())

    def water(self, heights):
        self.serial += 1
        height, width = heights.shape
        scale = max(np.abs(heights).max(), 1e-9) / 32767
        self.send(struct.pack("<4I2f", WATER, self.serial, width, height, self.serial / 60 % 1024, scale)
                  + np.round(heights / scale).astype("<i2").tobytes())

    def mask(self, is_water):
        self.send(struct.pack("<3I", MASK, *is_water.shape[::-1]) + (255 * is_water).astype(np.uint8).tobytes())

    def network(self, places, links):
        """A flat one, whose masses are all mobile."""
        self.serial += 1
        self.send(struct.pack("<6I", LINKS, len(places), 0, 0, 1, len(links)) + np.array(links, "<u4").tobytes()
                  + b"\1" * len(places))
        self.send(struct.pack("<3If", NETWORK, self.serial, len(places), self.serial / 60 % 1024)
                  + np.array(places, "<f4").tobytes())


def join(page, show, query="", address=None, **settings):
    page.open((address or show.local) + query)
    change(page, show, **settings)


def change(page, show, **settings):
    """Returns when the page has these settings."""
    show.serial += 1
    show.settings(f"settings {show.serial}", **settings)
    page.until(f"document.title.startsWith('settings {show.serial} ')")
