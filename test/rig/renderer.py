"""The show's renderer alone in a browser, without a host or the rest of the page."""

import base64
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np

from rig.browser import browser

SOURCE = Path(__file__).resolve().parents[2] / "cli/show/page"

START = """
return import("./render/renderer.js").then(({ Renderer }) => {
    const canvas = document.createElement("canvas");
    canvas.style.cssText = "position: fixed; left: 0; top: 0; width: 100vw; height: 100vh";
    document.body.replaceChildren(canvas);
    window.gl = () => canvas.getContext("webgl2");
    window.renderer = new Renderer(canvas);
    window.unpack = (fields) => Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, value.type
        ? new window[value.type](Uint8Array.from(atob(value.bytes), (c) => c.charCodeAt(0)).buffer) : value]));
});
"""

ARRAYS = {"int16": "Int16Array", "uint8": "Uint8Array", "uint32": "Uint32Array", "float32": "Float32Array"}


class Files(SimpleHTTPRequestHandler):
    def do_GET(self):
        path = self.path.partition("?")[0]
        if path not in ("/", "/floor"):
            return super().do_GET()
        self.send_response(200)
        self.send_header("Content-Type", "text/html" if path == "/" else "image/png")
        self.end_headers()
        self.wfile.write(b"<!doctype html><body>" if path == "/" else self.server.floor)

    def log_message(self, *arguments):
        pass


class Renderer:
    def __init__(self, page, server):
        self.page, self.server = page, server

    def start(self, before=""):
        """A new renderer, after a script."""
        self.page.open(f"http://127.0.0.1:{self.server.server_port}/")
        self.page.run(before + START)

    def call(self, method, *arguments):
        return self.page.run(f"return renderer.{method}(...arguments)", *arguments)

    def give(self, method, **fields):
        def pack(array):
            return {"type": ARRAYS[array.dtype.name], "bytes": base64.b64encode(array.tobytes()).decode()}
        self.page.run(f"renderer.{method}(unpack(arguments[0]))",
                      {key: pack(value) if isinstance(value, np.ndarray) else value for key, value in fields.items()})

    def water(self, heights, seconds=0):
        scale = float(np.abs(heights).max()) / 32767 or 1
        self.give("setWater", width=heights.shape[1], height=heights.shape[0], seconds=seconds, scale=scale,
                  values=np.round(heights / scale).astype(np.int16))

    def mask(self, is_water):
        self.give("setMask", width=is_water.shape[1], height=is_water.shape[0], values=np.uint8(is_water * 255))

    def network(self, places, ends=(), columns=0, rows=0, flat=False, fixed=()):
        mobile = np.ones(len(places), np.uint8)
        mobile[list(fixed)] = 0
        self.give("setLinks", masses=len(places), columns=columns, rows=rows, isFlat=flat, ends=np.uint32(ends),
                  mobile=mobile)
        self.give("setNetwork", masses=len(places), seconds=0, places=np.float32(places))

    def draw(self, now=0):
        """Rows of red, green and blue, 0 to 1."""
        assert self.page.run("renderer.draw(arguments[0]); return gl().getError()", now) == 0
        return self.page.picture()


@contextmanager
def renderer(width, height):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=SOURCE)) as server:
        server.floor = b""
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            with browser(width, height) as page:
                yield Renderer(page, server)
        finally:
            server.shutdown()
