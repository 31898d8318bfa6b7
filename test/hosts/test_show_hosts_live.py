"""The show from each real host, in a real Chromium."""

import re
import socket

import numpy as np
import pytest

from rig.browser import browser, until, write_film
from rig.showing import SIDE, STIFFNESS, free_tcp_port, in_pd, is_served, showing
from tools.paths import STAGE_PD

PIXELS = 256
# A second listener in the page, which reads the messages by their description.
LISTEN = """
    window.seen = {water: []};
    const socket = new WebSocket(new URL("socket", location.href).href.replace("http", "ws"));
    socket.binaryType = "arraybuffer";
    socket.onmessage = ({data}) => {
        const words = new Uint32Array(data, 0, data.byteLength >> 2), floats = new Float32Array(data, 0, words.length);
        if (words[0] === 1 && new TextDecoder().decode(data.slice(4)).includes('"settings"'))
            seen.settings = JSON.parse(new TextDecoder().decode(data.slice(4)));
        if (words[0] === 2) {
            seen.width = words[2];
            seen.scale = floats[5];
            seen.heights = new Int16Array(data, 24);
            if (!seen.first && seen.heights.some(Boolean)) seen.first = [...seen.heights];
            const middle = words[2] * (words[3] >> 1);
            seen.water.push([floats[4], ...seen.heights.slice(middle, middle + words[2])]);
        }
        if (words[0] === 3) seen.mask = [words[1], words[2], ...new Uint8Array(data, 12)];
        if (words[0] === 4) seen.places = [...floats.slice(4)];
        if (words[0] === 5) seen.links = [...words.slice(1, 6 + 2 * words[5]), ...new Uint8Array(data, 24 + 8 * words[5])];
    };"""
# Drawing in software takes long, so the page draws only when it is asked to.
HOLD_BACK = """
    return import("./main.js").then(({renderer}) => {
        const draw = renderer.draw.bind(renderer);
        window.draws = 0;
        renderer.draw = (now) => draws > 0 && (--draws, draw(now));
    })"""


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    """Its camera sees a square that blinks in the upper left quarter."""
    film = np.full((8, 72, 128), 60)
    film[::2, 9:27, 16:48] = 230
    with browser(PIXELS, PIXELS, film=write_film(tmp_path_factory.mktemp("film") / "film.y4m", film, 10)) as page:
        yield page


@pytest.fixture
def page(chromium):
    yield chromium
    errors = chromium.errors()
    chromium.open("about:blank")
    assert errors == []


@pytest.fixture
def running(host, tmp_path):
    with showing(host, tmp_path) as started:
        yield started


def visit(page, address, wanted="heights"):
    page.open(address + "?kiosk=1")
    page.run(HOLD_BACK)
    page.until("document.body.dataset.state === 'connected'")
    page.run(LISTEN)
    page.until(f"Boolean(seen.settings && seen.{wanted})")
    draw(page)


def draw(page):
    page.run("draws = 2")
    page.until("draws === 0")
    page.frames(1)
    return page.picture()


def heights(page):
    width, scale, values = page.run("return [seen.width, seen.scale, [...seen.heights]]")
    return np.reshape(values, (-1, width)) * scale


def at(x, y):
    return x * PIXELS, y * PIXELS


def stand_still(page):
    """Until no new step has come for a while."""
    until(lambda: page.run("const count = seen.water.length; "
                           "return new Promise((done) => setTimeout(() => done(seen.water.length === count), 500))"))


def test_a_touch_makes_the_ring_that_the_maths_gives(running, page, tmp_path):
    """Long waves on springs of stiffness K travel the root of K masses in a step, of which there are 120 a second."""
    seconds, pace = 0.7, np.sqrt(STIFFNESS) * 120
    running.basin(seconds)
    running.show()
    address = running.address()
    until(lambda: (tmp_path / "opened").read_text() == address + "\n")
    for key, value in [("press", 0), ("lightElevation", 90), ("view", "light")]:
        running.set(key, value)
    visit(page, address)
    page.until("seen.settings.view === 'light'")
    still = draw(page)
    page.touch({0: at(0.503, 0.503)})
    page.lift()
    assert [float(word) for word in running.wait(r"told: stone (.*)\n").split()] == pytest.approx([0.503, 0.503, 1], abs=0.005)
    page.until("seen.water.length > 1")
    stand_still(page)

    change = np.abs(draw(page) - still).mean(axis=2)
    rows, columns = np.indices(change.shape) + 0.5
    radii = np.round(np.hypot(columns / PIXELS - 0.503, rows / PIXELS - 0.503) * SIDE).astype(int)
    rings = np.bincount(radii.ravel(), change.ravel()) / np.bincount(radii.ravel())
    assert rings.argmax() == pytest.approx(pace * seconds, abs=3)
    assert rings.max() > 0.02 and rings[round(pace * seconds) + 12:].max() < rings.max() / 10

    # Each step on the way bears its time.
    steps = np.array(page.run("return seen.water.slice(1)"))
    crests = np.abs(steps[:, 1 + SIDE // 2:]).argmax(axis=1)
    expected = crests[-1] - pace * (steps[-1, 0] - steps[:, 0])
    assert (expected > 10).sum() > 2 and np.abs(crests - expected)[expected > 10].max() < 2.5


def test_fingers_a_camera_a_mask_and_keys(running, page):
    running.basin(mask=[1, 1, 1, 0])
    running.show()
    visit(page, running.address())
    page.until(f"Boolean(seen.mask) && seen.mask[0] === {SIDE}")
    assert np.array_equal(np.reshape(page.run("return seen.mask")[2:], (SIDE, SIDE)),
                          np.kron([[255, 255], [255, 0]], np.ones((SIDE // 2, SIDE // 2))))
    assert not heights(page).any()

    running.set("padColumns", 4)
    running.set("padRows", 2)
    running.set("padLowest", 60)
    assert page.until("seen.settings.padLabels?.length === 8 && seen.settings.padLabels") == "C4 C#4 D4 D#4 C5 C#5 D5 D#5".split()
    draw(page)
    page.touch({0: at(0.6, 0.8)})
    page.lift()
    keys = [running.wait(r"told: key (.*)\n", count).split() for count in (1, 2)]
    assert [(column, row, down) for _, column, row, _, _, down in keys] == [("2", "1", "1"), ("2", "1", "0")]
    assert not heights(page).any()

    running.set("padColumns", 0)
    running.set("mirror", 0)
    running.set("camera", 1)
    row, column = divmod(np.abs(page.until("seen.first")).argmax(), SIDE)
    assert (row / SIDE, column / SIDE) == pytest.approx((0.25, 0.25), abs=0.15)

    running.set("camera", 0)
    running.set("force", 0)
    running.set("press", 50)
    page.until("seen.settings.force === 0")
    page.touch({0: at(0.7, 0.2)})
    page.touch({0: at(0.25, 0.75)})
    until(lambda: heights(page)[96, 32] == pytest.approx(-50, abs=5))
    page.lift()
    until(lambda: heights(page)[96, 32] > -25)


def test_a_network_is_drawn_and_pulled(running, page):
    running.network()
    running.show()
    visit(page, running.address(), "places")
    assert page.until("seen.links") == [3, 0, 0, 1, 1, 0, 1, 0, 1, 0]
    assert page.run("return seen.places") == pytest.approx([-1, 0, 0, 0, 0, 0, 1, 0, 0], abs=1e-3)
    draw(page)
    page.touch({0: at(0.5, 0.5)})
    page.touch({0: at(0.5, 0.3)})
    page.until("seen.places[4] > 0.2")
    assert page.run("return seen.places[3]") == pytest.approx(0, abs=0.05)
    page.lift()
    running.end()


def test_its_look_and_address_are_kept_and_it_ends_with_its_host(running, page, tmp_path):
    from matplotlib.image import imsave
    imsave(tmp_path / "red.png", np.full((8, 8, 3), (1.0, 0, 0)))
    running.basin()
    running.show()
    address = running.address()
    running.set("waterColor", 1, 1, 1)
    running.set("floor", str(tmp_path / "red.png"))
    running.set("floor", str(tmp_path / "rde.png"))
    running.wait(r"(?i)water_?show: finds no picture '.*rde.png', and keeps its floor\n")
    running.set("depth", 7)
    running.set("view", "sideways")
    running.wait(r"(?i)water_?show: depth needs a number from 0.01 to 1\n")
    running.wait(r"(?i)water_?show: view needs one of above, perspective, light\n")
    running.end()
    until(lambda: not is_served(address) and (tmp_path / "config/wellenwerk/looks/pond.txt").exists())

    running.basin()
    running.show()
    assert running.address(2) == address
    visit(page, address)
    assert page.run("return [seen.settings.waterColor, seen.settings.depth]") == [[1, 1, 1], None]
    until(lambda: (colour := draw(page).mean(axis=(0, 1)))[0] > 2 * colour[1])

    with socket.create_server(("127.0.0.1", 0)) as taken:
        running.set("port", taken.getsockname()[1])
        running.wait(rf"(?i)water_?show: cannot listen on port {taken.getsockname()[1]}: .+\n")
    running.set("port", port := free_tcp_port())
    running.show()
    assert running.address(3) == f"http://127.0.0.1:{port}/"
    assert len(re.findall(r"(?i)(?:error|warning): water", running.log())) <= 4, running
    running.kill()
    until(lambda: not is_served(running.address(3)))


def test_the_pad_plays_through_cmd_period_and_a_reboot(server, page, tmp_path):
    def plays(note):
        running.run("while { p.group.isNil } { 0.05.wait }; 0.3.wait; s.sync")
        page.touch({0: at(2.5 / 8, 1.5 / 8)})
        running.run("""var end = Main.elapsedTime + 30;
            while { p.numTouches == 0 and: { Main.elapsedTime < end } } { 0.02.wait };
            "note %".format(p.voices.last.freq.cpsmidi.round).postln""")
        assert running.log().split("note ")[-1].split()[0] == f"{note}.0"
        page.until("seen.heights.some(Boolean)")
        page.lift()
        running.run("while { p.numTouches > 0 } { 0.02.wait }")

    with showing(server, tmp_path) as running:
        running.run(r"p = WaterPad.new.set(\size, 8, \lowest, 48); p.show(browser: false)")
        visit(page, address := running.address())
        page.until("seen.width === 8 && seen.settings.padLabels[10] === 'D4'")
        draw(page)
        plays(62)
        running.run(r"CmdPeriod.objects.copy.do(_.doOnCmdPeriod); s.freeAll; p.set(\lowest, 50)")
        plays(64)
        running.run("s.quit; 0.5.wait")
        until(lambda: not is_served(address))
        running.run("s.boot; while { s.serverRunning.not } { 0.1.wait }")
        assert running.address(2) == address
        visit(page, address)
        page.until("seen.width === 8 && seen.settings.padLabels[10] === 'E4'")
        plays(64)
        running.run("p.free")
        until(lambda: not is_served(address))
        assert not re.search("ERROR|FAILURE", running.log()), running
    assert (tmp_path / "opened").read_text() == ""


def test_the_switch_in_the_pd_pad_shows_its_keys(page, tmp_path):
    text = (STAGE_PD / "water.pd").read_text().replace("\\$0-", "own-")
    (tmp_path / "water.pd").write_text(text)
    watcher = "#N canvas 0 0 99 99;\n#X obj 0 0 r own-play;\n#X obj 0 40 print play;\n#X connect 0 0 1 0;\n"
    (tmp_path / "watcher.pd").write_text(watcher)
    with in_pd(tmp_path, ["-open", tmp_path / "water.pd", "-open", tmp_path / "watcher.pd"]) as running:
        running.send("own-set-size 8", "own-set-lowest 57", "own-set-show 1")
        visit(page, running.address())
        page.until("seen.width === 8 && seen.settings.padLabels[8] === 'A4'")
        draw(page)
        page.touch({0: at(0.5 / 8, 1.5 / 8)})
        assert [float(word) for word in running.wait(r"play: (.*)\n").split()] == pytest.approx([0.5 / 8, 1.5 / 8, 1, 440])
        page.until("seen.heights.some(Boolean)")
        running.send("own-set-show 0")
        until(lambda: not is_served(running.address()))
        assert "error" not in running.log(), running


def test_pd_names_the_basin_that_it_does_not_find(tmp_path):
    with showing("pd", tmp_path) as running:
        running.make("water_mesh~ pond", subject="pnod")
        running.show()
        running.wait("water_show: finds no basin and no network of masses to show under 'pnod'\n")
