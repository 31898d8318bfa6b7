"""The show's page when nobody looks after it, and when something is missing. This browser has no camera."""

import signal
import socket
from contextlib import contextmanager
from urllib.parse import urlsplit

import numpy as np
import pytest

from rig.browser import browser, until
from rig.show_host import ShowHost, change, join

# To the browser it is another machine, and so not secure. It leads to loopback.
ELSEWHERE = socket.gethostname().split(".")[0].lower() + ".local"
WAVES = 0.05 * np.sin(np.arange(32))[None] * np.ones((18, 1))


@pytest.fixture(scope="module")
def chromium():
    with browser(160, 90, flags=[f"--host-resolver-rules=MAP {ELSEWHERE} 127.0.0.1"]) as page:
        yield page


@pytest.fixture
def page(chromium):
    yield chromium
    chromium.open("about:blank")
    assert chromium.errors() == []


@contextmanager
def before_the_page(page, script):
    added = page.command("Page.addScriptToEvaluateOnNewDocument", source=script)
    try:
        yield
    finally:
        page.command("Page.removeScriptToEvaluateOnNewDocument", **added)


def says(page, words):
    until(lambda: words in page.text(), what=words)


def state(page, name):
    page.until(f"document.body.dataset.state === '{name}'")


def kept(home, *arguments):
    """At the address that it had before."""
    return ShowHost(home, "--name", "kept", *arguments, port=-1)


def test_it_says_that_the_host_is_gone_and_plays_on_when_it_is_back(page, tmp_path):
    with kept(tmp_path) as show:
        join(page, show)
        page.touch({0: (40, 80)})
        show.wait("stone")
    says(page, "No host answers")
    with kept(tmp_path) as show:
        state(page, "connected")
        assert "No host" not in page.text()
        page.touch({0: (50, 80)}), page.lift()  # the old host's finger
        page.touch({0: (120, 80)}), page.lift()
        show.wait("finger", press=0)
        assert [round(message["x"], 2) for message in show.heard] == [0.75] * 3


@pytest.mark.slow
def test_it_says_when_its_address_is_out_of_date(page, tmp_path):
    with kept(tmp_path, "--network") as show:
        join(page, show)
    with kept(tmp_path, "--network", "--new-secrets"):
        says(page, "does not know this address")


@pytest.mark.slow
def test_it_notices_a_host_that_falls_silent(page, tmp_path):
    with ShowHost(tmp_path) as show:
        join(page, show)
        says(page, "nothing to draw")
        show.process.send_signal(signal.SIGSTOP)
        try:
            says(page, "No host answers")
        finally:
            show.process.send_signal(signal.SIGCONT)
        state(page, "connected")


def test_it_says_why_there_is_no_camera(page, tmp_path):
    with ShowHost(tmp_path, "--network") as show:
        join(page, show, camera=1)
        says(page, "There is no camera")
        change(page, show, camera=0)
        assert "camera" not in page.text()

        tablet = show.local.replace(urlsplit(show.local).hostname, ELSEWHERE)
        join(page, show, "", tablet, camera=1)
        assert "camera" not in page.text()  # a visitor is not asked
        join(page, show, "?camera=1", tablet)
        says(page, "no camera to an address on the network")

        with before_the_page(page, "navigator.mediaDevices.getUserMedia = async () => {"
                                   "throw new DOMException('', 'NotAllowedError'); }"):
            join(page, show, camera=1)
        says(page, "The camera is not allowed")


def test_it_says_that_there_is_no_webgl_and_starts_when_there_is(page, tmp_path):
    with ShowHost(tmp_path) as show:
        with before_the_page(page, "HTMLCanvasElement.prototype.real = HTMLCanvasElement.prototype.getContext;"
                                   "HTMLCanvasElement.prototype.getContext = () => null"):
            page.open(show.local)
        says(page, "needs WebGL 2")
        page.run("HTMLCanvasElement.prototype.getContext = HTMLCanvasElement.prototype.real")
        state(page, "connected")
        assert "WebGL" not in page.text()


def test_a_kiosk_has_no_cursor_no_text_and_no_keys(page, tmp_path):
    with kept(tmp_path, "--network") as show:
        with before_the_page(page, "window.locks = []; navigator.wakeLock.request = async kind => {"
                                   "locks.push(kind); return { released: locks.length < 2 }; }"):
            join(page, show, "?kiosk=1&wrong=1", camera=1, padColumns=1, padRows=1, padLabels=["WWW"])
        page.frames()
        assert page.text() == "" and page.picture()[4:-4, 4:-4].max() == 0
        assert page.run("return getComputedStyle(document.elementFromPoint(80, 45)).cursor") == "none"
        page.run("window.keys = []; addEventListener('keydown', event => keys.push(event.defaultPrevented))")
        page.driver.switch_to.active_element.send_keys("\ue004\ue007 f\ue00c\ue035")  # Tab, Enter, Escape and F5
        assert page.run("return keys") == [True] * 6
        assert page.run("return document.activeElement === document.body")
        page.touch({0: (80, 45)}), page.lift()
        show.wait("key", down=0)
        page.until("locks.join() === 'screen,screen'")  # the system took the first away
    state(page, "waiting")
    assert page.text() == ""


@pytest.mark.slow
def test_without_its_host_the_water_lies_still_and_an_old_mask_goes(page, tmp_path):
    def becomes(picture):
        until(lambda: np.abs(page.picture() - picture).max() < 0.02)

    def leaves(picture):
        return until(lambda: np.abs((now := page.picture()) - picture).mean() > 0.005 and [now])[0]

    with kept(tmp_path) as show:
        join(page, show, "?kiosk=1&quality=1")
        show.water(0 * WAVES)
        still = leaves(0)
        show.water(WAVES)
        leaves(still)
    becomes(still)
    with kept(tmp_path) as show:
        show.mask(WAVES > 0)
        leaves(still)
    with kept(tmp_path):
        becomes(still)


@pytest.mark.slow
def test_restarts_leave_no_elements_and_no_listeners(page, tmp_path):
    """The script's heap grows while the browser compiles it, so the benchmark measures that, over an hour's frames."""
    def use(rounds):
        for _ in range(rounds):
            with kept(tmp_path) as show:
                change(page, show, padColumns=8, padRows=4, camera=1)
                for step in range(20):
                    show.water(WAVES * np.cos(step))
                    page.touch({finger: (10 + 14 * finger, 65 + step % 20) for finger in range(step % 10 + 1)})
                    if step % 10 == 9:
                        page.lift()
            says(page, "No host answers")
        page.command("HeapProfiler.collectGarbage")
        return page.command("Memory.getDOMCounters")

    with kept(tmp_path) as show:
        join(page, show, "?quality=1")
    early, late = use(3), use(5)
    assert late["nodes"] <= early["nodes"] + 4 and late["jsEventListeners"] <= early["jsEventListeners"]
