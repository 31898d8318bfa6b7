"""The show's page as a controller, in Chromium. The window has the basin's shape, so a place is a share of it.

Most of these send no water: the page then draws nothing, and drawing in software is slow.
"""

import re
import subprocess
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

from rig.browser import browser, until, write_film
from rig.show_host import ShowHost, change, join
from tools.paths import ROOT

WIDTH, HEIGHT = 640, 360
SIZE = np.array([WIDTH, HEIGHT])
# What the made-up camera sees moving: left, top, right, bottom.
MOVING = (0.125, 0.5, 0.25, 0.75)


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    """A patch flashes, before a noisy wall whose light flickers by a fifth."""
    random = np.random.default_rng(1)
    frames = np.tile(np.linspace(80, 160, WIDTH), (7, HEIGHT, 1))
    left, top, right, bottom = (np.reshape(MOVING, (2, 2)) * SIZE).astype(int).flat
    frames[:, top:bottom, left:right] = np.array([20, 200, 60, 160, 20, 110, 200])[:, None, None]
    frames = frames * random.uniform(0.9, 1.1, (7, 1, 1)) + random.normal(0, 4, frames.shape)
    with browser(WIDTH, HEIGHT, write_film(tmp_path_factory.mktemp("film") / "film.y4m", frames)) as page:
        yield page


@pytest.fixture
def page(chromium):
    yield chromium
    chromium.open("about:blank")
    assert chromium.errors() == []


@pytest.fixture
def show(tmp_path):
    with ShowHost(tmp_path) as host:
        yield host


def at(x, y):
    return x * WIDTH, y * HEIGHT


def places(messages):
    return np.array([(message["x"], message["y"]) for message in messages])


def near(expected):
    return pytest.approx(np.array(expected, float), abs=0.004)


def centre(page, selector):
    return np.array(page.run("const box = document.querySelector(arguments[0]).getBoundingClientRect();"
                             "return [box.x + box.width / 2, box.y + box.height / 2]", selector))


def drag(page, handle, by):
    page.frames()
    start = centre(page, f"[aria-label='{handle}']")
    for share in (0, 0.5, 1):
        page.touch({0: tuple(start + share * np.array(by))})
    page.lift()
    page.frames()


def shape(page):
    query = parse_qs(urlsplit(page.run("return location.href")).query)
    return {key: np.array(query[key][0].split(","), float) for key in ("crop", "corners", "edges") if key in query}


def test_ten_fingers_drop_stones_drag_and_lift(page, show):
    join(page, show, force=2)
    starts = [(0.05 + 0.08 * i, 0.3 + 0.02 * i) for i in range(11)]
    for finger, place in enumerate(starts):
        page.touch({finger: at(*place)})
    ends = [(x + 0.03, y + 0.25) for x, y in starts]
    page.touch({finger: at(*place) for finger, place in enumerate(ends)})
    page.lift()
    lifts = sorted(show.wait("finger", 10, press=0), key=lambda lift: lift["id"])
    assert [lift["id"] for lift in lifts] == list(range(10))
    assert places(lifts) == near(ends[:10])
    assert places(show.all("stone")) == near(starts[:10])
    assert {stone["force"] for stone in show.all("stone")} == {2}


def test_a_mouse_and_a_pen_play_and_no_finger_sticks(page, show):
    def mouse(kind, x, button="left", **more):
        page.command("Input.dispatchMouseEvent", type=kind, x=x * WIDTH, y=HEIGHT / 2, button=button, **more)

    join(page, show, "?corners=0,0,0.5,0,0.5,1,0,1")
    mouse("mousePressed", 0.4, "right"), mouse("mouseReleased", 0.4, "right")
    mouse("mousePressed", 0.1), mouse("mouseMoved", 0.8)
    show.wait("finger", press=0)  # it has left the water
    mouse("mouseMoved", 0.3)
    show.wait("finger", 2, press=1)
    page.run("dispatchEvent(new Event('blur'))")
    assert places(show.wait("finger", 2, press=0)) == near([(0.2, 0.5), (0.6, 0.5)])
    mouse("mouseReleased", 0.3)
    mouse("mousePressed", 0.2, pointerType="pen", force=0.25), mouse("mouseReleased", 0.2, pointerType="pen")
    assert [stone["force"] for stone in show.wait("stone", 2)] == [1, 0.5]


def test_the_pad_shows_its_keys_and_plays_them(page, show):
    join(page, show, padColumns=8, padRows=4, padLabels=[f"key {i}" for i in range(32)])
    page.frames()
    keys = page.picture()
    assert keys[40:50, 158:162].max() > 0.15 > keys[10:20, 165:235].max()  # a line between two keys
    assert keys[125:145, 170:230].max() > 0.9  # a label
    page.touch({0: at(2.5 / 8, 1.5 / 4), 1: at(6.5 / 8, 2.5 / 4)})
    page.frames()
    assert page.picture()[100, 200, 0] > 0.5 > keys[100, 200, 0]
    for column in (3.05, 3.5):  # only just over the border, and then well
        page.touch({0: at(column / 8, 1.5 / 4)})
        page.frames(3)
    page.lift(0), page.lift(1)
    show.wait("key", 2, down=0)
    assert [(key["id"], key["column"], key["row"], key["down"]) for key in show.heard] == [
        (0, 2, 1, 1), (1, 6, 2, 1), (0, 3, 1, 1), (0, 3, 1, 0), (1, 6, 2, 0)]
    assert show.heard[2]["x"] == near(3.5 / 8)


def test_a_finger_holds_a_mass(page, show):
    join(page, show, "?quality=1")
    show.network([(-0.5, 0, 0), (0, 0, 0), (0.5, 0, 0)], [(0, 1), (1, 2)])
    page.until("import('./main.js').then(page => page.renderer.showsNetwork)")
    page.touch({0: at(0.03, 0.5)}), page.lift()
    page.touch({0: at(0.5, 0.5)}), page.touch({1: at(0.51, 0.5)})
    page.touch({0: at(0.6, 0.4)}), page.lift()
    show.wait("letgo")
    first, *_, last, letgo = show.heard
    assert {hold["mass"] for hold in show.all("hold")} == {1} and letgo == {"type": "letgo"}
    assert (first["x"], first["y"]) == near((0, 0)) and last["y"] > 0
    assert last["x"] / last["y"] == pytest.approx(WIDTH / HEIGHT, rel=0.02)


def stirred(page, show, **settings):
    """The mean of the forces under these settings."""
    change(page, show, camera=1, **settings)
    page.touch({0: at(0.5, 0.5)}), page.lift()  # it follows all forces of the old settings
    show.wait("finger", press=0)
    show.heard.clear()
    return np.mean([forces["values"] for forces in show.wait("forces", 14)], axis=0)


def extent(forces):
    rows, columns = np.nonzero(forces > forces.max() / 3)
    return np.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1]) / np.tile(forces.shape[::-1], 2)


def test_the_camera_pushes_where_it_sees_motion(page, show):
    join(page, show)
    assert page.run("return document.querySelector('video').srcObject") is None
    plain = stirred(page, show, mirror=0)
    assert extent(plain) == near(MOVING)
    assert plain[:, 20:].max() == 0  # neither the noise nor the light
    assert extent(stirred(page, show, mirror=1)) == near((0.75, 0.5, 0.875, 0.75))
    assert extent(stirred(page, show, mirror=0, region=[0, 0.5, 0.5, 1])) == near((0.25, 0, 0.5, 0.5))
    assert 0 < stirred(page, show, sensitivity=0.1).max() < 0.25 < plain.max()

    page.run("window.track = document.querySelector('video').srcObject.getTracks()[0];"
             "track.dispatchEvent(new Event('ended'))")
    show.heard.clear()
    page.until("document.querySelector('video').srcObject && track.readyState === 'ended'")
    show.heard.clear()
    show.wait("forces")
    assert "camera" not in page.text()
    page.run("window.track = document.querySelector('video').srcObject.getTracks()[0]")
    change(page, show, camera=0)
    assert page.run("return track.readyState") == "ended"


def test_a_watcher_cannot_play(page, tmp_path):
    with ShowHost(tmp_path, "--network") as show:
        watcher = show.local.replace(urlsplit(show.player).path, urlsplit(show.watcher).path)
        join(page, show, "?camera=1", watcher, camera=1)
        page.run("window.sent = 0; WebSocket.prototype.send = bytes => { sent += bytes.length > 20; }")
        page.touch({0: at(0.5, 0.5)}), page.lift()
        assert "for watching" in page.text() and "Scan" not in page.text()
        assert page.run("return [sent, document.querySelector('video').srcObject]") == [0, None]


def test_the_qr_code_is_the_players_address(page, tmp_path):
    with ShowHost(tmp_path, "--network") as show:
        join(page, show)
        page.run("document.getElementById('notices').remove()")
        (tmp_path / "page.png").write_bytes(page.png())
        read = subprocess.run(["zbarimg", "--quiet", "--raw", "--nodbus", tmp_path / "page.png"], text=True,
                              capture_output=True)
        assert read.stdout.strip() == show.player
        page.touch({0: tuple(centre(page, "#qr"))}), page.lift()
        page.until("document.getElementById('invitation').hidden")
        assert show.all("stone") == []


def test_the_qr_code_leaves_with_its_host(page, tmp_path):
    with ShowHost(tmp_path, "--network") as show:
        join(page, show)
        assert "Scan to play" in page.text()
    page.until("document.body.dataset.state === 'waiting'")
    assert "Scan to play" not in page.text() and "QR code" not in page.text()


def test_names_stay_text(page, show):
    name = "<img src=x onerror=alert(1)></title>&amp;"
    page.open(show.local + "?<b>bold</b>=1")
    show.settings(name, padColumns=1, padRows=1, padLabels=[name])
    until(lambda: page.run("return document.title").startswith(name))
    assert 'There is no option "<b>bold</b>"' in page.text()
    assert page.run("return document.querySelectorAll('img, b').length") == 0


@pytest.mark.slow
def test_handles_align_the_window_and_it_is_kept(page, show):
    page.resize(2 * WIDTH, 2 * HEIGHT)
    try:
        join(page, show, "?window=left")
        page.run("document.getElementById('align').click()")
        drag(page, "left soft edge", (0.2 * WIDTH, 0))
        drag(page, "top left corner", (0.2 * WIDTH, 0.4 * HEIGHT))
        page.driver.switch_to.active_element.send_keys("\ue008\ue014")  # Shift and the right arrow
        drag(page, "right of the crop", (-page.run("return document.getElementById('whole').clientWidth") / 2, 0))
        aligned = shape(page)
        assert aligned["corners"] == near((0.1 + 5 / WIDTH, 0.2, 1, 0, 1, 1, 0, 1))
        assert aligned["edges"] == near((0.1, 0, 0, 0)) and aligned["crop"] == near((0, 0, 0.5, 1))
        drag(page, "top right corner", (-1.6 * WIDTH, 1.6 * HEIGHT))
        assert shape(page)["corners"][2:4] == near((0.6, 0.4))  # the rest of the way would fold the picture
        assert show.heard == []

        join(page, show, "?window=right")
        page.touch({0: (2 * WIDTH - 2, 2 * HEIGHT - 0.5)}), page.lift()
        join(page, show, "?window=left")
        page.touch({0: (2 * WIDTH - 2, 2 * HEIGHT - 0.5)}), page.lift()
        assert places(show.wait("stone", 2)) == near([(1, 1), (0.5, 1)])
        page.run("document.getElementById('reset').click()")
        join(page, show, "?window=left")
        page.touch({0: at(1, 1)}), page.lift()
        assert places(show.wait("stone", 3))[2] == near((0.5, 0.5))
    finally:
        page.resize(WIDTH, HEIGHT)


@pytest.mark.parametrize("query, left, extent", [
    ("crop=0,0,0.55,1&edges=0,0,0.182,0", 0, "Across 0–55 %, soft 45–55 %\nDown 0–100 %"),
    ("crop=0.45,0,1,1&edges=0.182,0.1,0,0.2", 0.45, "Across 45–100 %, soft 45–55 %\nDown 0–100 %, soft 0–10 % and 80–100 %")])
def test_overlapping_windows_share_their_grid_and_name_the_overlap(page, show, query, left, extent):
    join(page, show, f"?{query}&corners=0,0,1,0,1,1,0,1")
    page.run("document.getElementById('align').click()")
    assert extent in page.text()
    path = page.run("return document.getElementById('grid').getAttribute('d')")
    lines = np.array(re.findall(r"M(.+?),(.+?)L(.+?),([^M]+)", path), float)
    upright = lines[np.isclose(lines[:, 0], lines[:, 2]), 0]
    assert left + 0.55 * upright == near(left + 0.05 * np.arange(12))


def test_a_kept_alignment_of_the_first_format_is_read_and_the_address_wins(page, show):
    join(page, show)
    page.run("localStorage.setItem('window-1:old', arguments[0])", (ROOT / "test/formats/show-window-1.txt").read_text())
    for query in ("?window=old", "?window=old&crop=0,0,0.5,1"):
        join(page, show, query)
        page.touch({0: at(0.3, 0.35)}), page.lift()
    assert places(show.wait("stone", 2)) == near([(0.625, 0.25), (0.125, 0.25)])


def test_wrong_options_are_named_and_ignored(page, show):
    wrong = ["crop=0.5,0,0.2,1", "crop=0,,1,1", "corners=0,0,1,1,1,0,0,1", "edges=NaN,0,0,0", "view=side", "kiosk=yes",
             "quality=9"]
    join(page, show, "?" + "&".join(wrong))
    assert re.findall(r"(\w+) needs", page.text()) == [option.split("=")[0] for option in wrong]
    page.touch({0: at(0.25, 0.25)}), page.lift()
    assert places(show.wait("stone")) == near([(0.25, 0.25)])
