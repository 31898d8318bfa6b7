"""A real Chromium without a screen, with fingers and a made-up camera. It draws in software, so keep it small."""

import base64
import io
import os
import shutil
import tempfile
import time
from contextlib import contextmanager

import numpy as np
import pytest

FLAGS = ["--headless", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-proxy-server",
         "--disable-dev-shm-usage", "--hide-scrollbars", "--force-color-profile=srgb"]


def until(condition, seconds=60, what=None):
    """The first true value of a function."""
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, f"never true: {what or condition}"
        time.sleep(0.03)
    return value


class Browser:
    def __init__(self, driver):
        self.driver = driver
        self.fingers = {}

    def command(self, method, **parameters):
        """One of the DevTools protocol."""
        return self.driver.execute_cdp_cmd(method, parameters)

    def resize(self, width, height, scale=1):
        self.command("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=scale,
                     mobile=False)

    def open(self, address):
        self.lift()
        self.driver.get(address)

    def run(self, script, *arguments):
        """The body of a function. A promise that it returns is waited for."""
        return self.driver.execute_script(script, *arguments)

    def until(self, expression, seconds=60):
        return until(lambda: self.run(f"return {expression}"), seconds, expression)

    def frames(self, count=2):
        """Waits until the page has drawn so often."""
        self.run("return (async () => { for (let i = 0; i < arguments[0]; ++i) "
                 "await new Promise(requestAnimationFrame); })()", count)

    def text(self):
        """All that can be read."""
        return self.run("return document.body.innerText").strip()

    def errors(self):
        """What has gone wrong in scripts since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["level"] == "SEVERE" and entry.get("source") != "network"]

    def touch(self, fingers):
        """Puts fingers down, or moves them: {number: (x, y)} in CSS pixels. The others stay."""
        kind = "touchMove" if fingers.keys() <= self.fingers.keys() else "touchStart"
        self.fingers |= fingers
        self._touch(kind, self.fingers)

    def lift(self, *numbers):
        """These fingers, or all."""
        lifted = {number: self.fingers.pop(number) for number in numbers or list(self.fingers)}
        if lifted:
            self._touch("touchEnd", lifted)

    def _touch(self, kind, fingers):
        self.command("Input.dispatchTouchEvent", type=kind,
                     touchPoints=[{"id": number, "x": x, "y": y} for number, (x, y) in fingers.items()])

    def png(self):
        return base64.b64decode(self.command("Page.captureScreenshot", format="png")["data"])

    def picture(self):
        """Rows of red, green and blue, 0 to 1."""
        from matplotlib.image import imread
        return imread(io.BytesIO(self.png()))[..., :3]


def write_film(path, frames, rate=30):
    """Grey frames (time, rows, columns; 0 to 255; even sides) for `browser(film=path)`, which plays them in a loop."""
    frames = np.asarray(frames, np.uint8)
    _, height, width = frames.shape
    path.write_bytes(f"YUV4MPEG2 W{width} H{height} F{rate}:1 Ip A1:1 C420jpeg\n".encode() + b"".join(
        b"FRAME\n" + frame.tobytes() + b"\x80" * (width * height // 2) for frame in frames))
    return path


@contextmanager
def browser(width=320, height=180, film=None, flags=()):
    """With a film it has a camera, which every page may use. Without one it has none."""
    chromium, chromedriver = shutil.which("chromium"), shutil.which("chromedriver")
    if not chromium or not chromedriver:
        pytest.skip("Chromium or its driver is absent")
    webdriver = pytest.importorskip("selenium.webdriver")
    from selenium.webdriver.chrome.service import Service

    with tempfile.TemporaryDirectory(prefix="wellenwerk-browser-", ignore_cleanup_errors=True) as home:
        options = webdriver.ChromeOptions()
        options.binary_location = chromium
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        camera = (["--use-fake-device-for-media-stream", f"--use-file-for-fake-video-capture={film}"] if film
                  else ["--use-fake-device-for-media-stream=device-count=0"])
        as_root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        for flag in [*FLAGS, f"--user-data-dir={home}/profile", "--use-fake-ui-for-media-stream", *camera, *as_root,
                     *flags]:
            options.add_argument(flag)
        private = {"HOME": home, "XDG_CONFIG_HOME": home, "XDG_CACHE_HOME": home}
        driver = webdriver.Chrome(service=Service(chromedriver, env={**os.environ, **private}), options=options)
        try:
            driver.set_script_timeout(120)
            page = Browser(driver)
            page.resize(width, height)
            page.command("Emulation.setTouchEmulationEnabled", enabled=True, maxTouchPoints=16)
            yield page
        finally:
            driver.quit()
