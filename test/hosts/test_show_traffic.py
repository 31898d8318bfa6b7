"""What passes through `wellenwerk show`, and that nobody who is slow, silent or loud holds up the others."""

import json
import struct
import subprocess
import time
from contextlib import suppress

import numpy as np
import pytest

from rig.show_client import FORCES, LINKS, MASK, NETWORK, TEXT, WATER, Client, connect, frame, text
from rig.show_host import ShowHost
from tools.paths import PROGRAM


@pytest.fixture
def host(tmp_path):
    with ShowHost(tmp_path) as running:
        yield running


def water(serial, side=512):
    return struct.pack("<4I2f", WATER, serial, side, side, 0, 1) + np.random.default_rng(serial).bytes(2 * side * side)


def forces(width, height, count=None):
    return struct.pack("<3I", FORCES, width, height) + b"\x7f" * (width * height if count is None else count)


def heard_until_now(host, page):
    """A hold marks the end, since a page's messages keep their order."""
    time.sleep(0.02)  # the page may have used up its rate
    page.say("hold", mass=777, x=0, y=0, z=0)
    mark = host.wait("hold", mass=777)[0]
    heard = host.heard[:host.heard.index(mark)]
    page.say("letgo")
    host.wait("letgo", 1 + sum(message["type"] == "letgo" for message in heard))
    host.heard.clear()
    return heard


def test_a_new_page_gets_the_newest_of_each_kind(host):
    newest = [struct.pack("<I", kind) + b"new" for kind in (MASK, LINKS, WATER, NETWORK)]
    with Client(host.local) as first:
        for message in [*(message[:4] + b"old" for message in newest), b"", b"\x63\0\0\0", *reversed(newest)]:
            host.send(message)
        host.settings(view="light")
        first.text("settings")
    with Client(host.local) as page:
        assert page.text("settings") == {"type": "settings", "name": "test", "view": "light", "floor": 0}
        assert [page.receive() for _ in newest] == newest


def test_a_page_that_does_not_read_delays_nobody_and_then_skips_ahead(host):
    with Client(host.local) as slow, Client(host.local) as quick:
        for serial in range(40):
            host.send(water(serial))
            assert quick.next(WATER) == water(serial)
        skipped = 39
        while slow.next(WATER) != water(39):
            skipped -= 1
        assert skipped > 30


def test_touches_arrive_in_range_and_without_the_pages_text(host):
    with Client(host.local) as page:
        page.say("stone", x=0.25, y=7, force=-1e300, name="; pd quit")
        page.say("key", id=900, column=3, row=1, x=0.5, y=-1, down=True)
        page.say("key", id=900, down=False)
        key = {"type": "key", "id": 0, "column": 3, "row": 1, "x": 0.5, "y": 0}
        assert heard_until_now(host, page) == [{"type": "stone", "x": 0.25, "y": 1, "force": -100},
                                               {**key, "down": 1}, {**key, "down": 0}]
        page.send(forces(128, 128))
        assert np.array_equal(host.wait("forces")[0]["values"], np.ones((128, 128)))


def test_what_is_malformed_is_dropped(host):
    words = [b"", b"[]", b"7", b"{", b"[" * 500, b'{"type":"stone","x":NaN,"y":0}', b'{"type":"stone","x":1e999,"y":0}']
    with Client(host.local) as page:
        page.send(b"", b"\1", water(1, 4), forces(129, 1), forces(0, 0), forces(4, 4, 15), forces(65536, 65536, 0),
                  *(struct.pack("<I", TEXT) + word for word in words), text(type="open"), text(type="letgo"),
                  text(type="settings", floor="mine.png"), text(type="stone", x="0", y=0), text(type=5),
                  text(type="stone", x=0, y=0, more="a" * 500), text(type="finger", id=1, press=0),
                  text(type="hold", mass=0.5, x=0, y=0, z=0), text(type="key", id=1, column=-1, row=0, x=0, y=0, down=1))
        assert heard_until_now(host, page) == []


def test_pages_share_ten_fingers_and_whoever_leaves_lifts_theirs(host):
    with Client(host.local) as other:
        with Client(host.local) as page:
            for client, x, count in [(page, 0, 6), (other, 1, 10)]:
                client.send(*(text(type="finger", id=50 + pointer, x=x, y=0, press=1) for pointer in range(6)))
                host.wait("finger", count)
            assert [(one["id"], one["x"]) for one in heard_until_now(host, other)] == [(n, n >= 6) for n in range(10)]
            page.say("key", id=1, column=0, row=0, x=0, y=0, down=1)
            page.say("hold", mass=4, x=0, y=0, z=0)
            host.wait("hold")
        host.wait("letgo")
        assert [one["id"] for one in host.wait("finger", press=0)] == list(range(6)) and host.wait("key", down=0)
        other.say("finger", id=55, x=1, y=1, press=1)
        assert host.wait("finger", y=1)[0]["id"] == 0


def test_beyond_its_rate_a_page_loses_stones_but_no_lift(host):
    with Client(host.local) as page:
        start = time.monotonic()
        page.send(*[text(type="stone", x=0, y=0)] * 2000, *[text(type="finger", id=1, x=0, y=0, press=1)] * 2000,
                  text(type="finger", id=1, press=0))
        host.wait("finger", press=0)
        seconds = time.monotonic() - start
    assert 50 <= len(host.all("stone")) <= 50 + 200 * seconds
    assert 500 <= len(host.all("finger")) <= 501 + 2500 * seconds


@pytest.mark.parametrize("noise, times", [(frame(bytes(16397)), 1), (frame(b"") * 10000, 1000), (frame(b"", 10) * 10000, 1000)],
                         ids=["large", "many", "pongs"])
def test_a_page_that_floods_is_put_out(host, noise, times):
    with Client(host.local) as loud, Client(host.local) as page:
        with pytest.raises(ConnectionError):
            for _ in range(times):
                loud.socket.sendall(noise)
            for _ in range(20):
                loud.receive()
        assert heard_until_now(host, page) == []


def test_a_host_that_does_not_read_holds_up_no_page_and_still_ends_the_show():
    with subprocess.Popen([PROGRAM, "show", "--port", "0"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as show:
        try:
            address = json.loads(show.stdout.read(*struct.unpack("<I", show.stdout.read(4)))[4:])["local"]
            for serial in range(3):
                with Client(address) as page:
                    page.send(*[forces(128, 128)] * 30)
                    show.stdin.write(struct.pack("<I", len(water(serial))) + water(serial))
                    show.stdin.flush()
                    while page.next(WATER) != water(serial):
                        pass
            show.stdin.close()
            assert show.wait(60) == 0
        finally:
            show.kill()


@pytest.mark.slow
def test_a_tablet_that_falls_silent_is_let_go_and_a_quiet_one_stays(host):
    with Client(host.local) as quiet, Client(host.local) as gone, connect(host.local) as mute:
        gone.say("finger", id=1, x=0, y=0, press=1)
        for _ in range(30):
            quiet.text("alive")
            if len(host.all("finger")) == 2:
                break
        assert [one["press"] for one in host.all("finger")] == [1, 0]
        with suppress(ConnectionResetError):
            assert mute.recv(1) == b""
        quiet.text("alive")
        quiet.say("stone", x=0, y=0)
        host.wait("stone")
