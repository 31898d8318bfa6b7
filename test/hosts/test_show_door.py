"""Whom `wellenwerk show` lets in, what it serves, and how its address is kept."""

import json
import os
import re
import shutil
import struct
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest

from rig.browser import until
from rig.show_client import Client, Refused, connect, fetch
from rig.show_host import ShowHost
from tools.paths import PROGRAM, ROOT

PNG = b"\x89PNG\r\n\x1a\n"


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    with ShowHost(tmp_path_factory.mktemp("home")) as running:
        yield running


def refusal(address, **headers):
    with pytest.raises(Refused) as caught:
        Client(address, **headers).close()
    return caught.value.args[0]


def answers(home, *arguments, given=b"", status=0):
    """All that a show says whose host ends at once."""
    done = subprocess.run([PROGRAM, "show", *arguments], input=given, capture_output=True, timeout=60,
                          env={**os.environ, "XDG_CONFIG_HOME": f"{home}/config"})
    assert done.returncode == status, done.stderr
    rest, said = done.stdout, []
    while rest:
        end = 4 + struct.unpack_from("<I", rest)[0]
        said.append(json.loads(rest[8:end]))
        rest = rest[end:]
    return said


def test_it_listens_on_loopback_alone(host):
    port = urlsplit(host.local).port
    rows = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
    assert f"0100007F:{port:04X}" in [row[1] for row in rows if row[3] == "0A"]
    assert host.player == host.watcher == ""
    with Client(host.local) as page:
        assert page.hello == {"type": "hello", "role": "player"}


def test_it_serves_each_file_of_the_page_as_it_is(host):
    folder = ROOT / "cli/show/page"
    for ending, kind in [("html", "text/html"), ("css", "text/css"), ("js", "text/javascript")]:
        files = [path for path in folder.rglob(f"*.{ending}") if ".config." not in path.name]
        assert files
        for path in files:
            answer = fetch(host.local, f"{path.relative_to(folder)}?v=1")
            assert answer.body == path.read_bytes() and answer.headers.get_content_type() == kind
    front = fetch(host.local, "?kiosk=1")
    assert front.body == (folder / "index.html").read_bytes()
    policy = front.headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
    assert front.headers["Cross-Origin-Resource-Policy"] == "same-origin"


def test_it_serves_nothing_else(host, tmp_path):
    (tmp_path / "mine.png").write_bytes(PNG)
    for file in ["../command.cpp", "%2e%2e/command.cpp", f"{tmp_path}/mine.png", f"floor?v={tmp_path}/mine.png",
                 "render", "socket"]:
        assert fetch(host.local, file).status == 404, file
    assert fetch(host.local, method="PUT").status == 405


@pytest.mark.parametrize("origin", [None, "null", "http://other.example", "http://127.0.0.1:1", "https://{}",
                                    "http://{}.other.example"])
def test_another_page_cannot_connect(host, origin):
    origin = origin and origin.format(urlsplit(host.local).netloc)
    assert refusal(host.local, Origin=origin) == 403
    assert not origin or fetch(host.local, Origin=origin).status == 403


@pytest.mark.parametrize("name", ["other.example", "localhost.other.example", "127.0.0.1.other.example", "192.0.2.7",
                                  "localhost:1; script-src *"])
def test_a_foreign_name_for_this_machine_is_refused(host, name):
    assert refusal(host.local, Host=name, Origin=f"http://{name}") == 403
    assert fetch(host.local, Host=name).status == 403
    assert fetch(host.local, Host="LocalHost:8000").status == 200


@pytest.mark.parametrize("asked", [b"\x16\x03\x01 no HTTP\r\n\r\n", b"GET / HTTP/1.1\r\nX: " + b"a" * 9000,
                                   b"GET / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 3\r\n\r\nabc"],
                         ids=["garbage", "long", "body"])
def test_a_bad_request_ends_only_itself(host, asked):
    with connect(host.local) as link:
        link.sendall(asked)
        assert link.recv(12) == b"HTTP/1.1 400"
    assert fetch(host.local).status == 200


def test_silent_connections_lock_nobody_out(host):
    with ExitStack() as stack:
        silent = [stack.enter_context(connect(host.local)) for _ in range(100)]
        assert fetch(host.local).status == 200
        silent[0].setblocking(False)
        assert silent[0].recv(1) == b""
        Client(host.local).close()


def test_the_floor_is_the_picture_that_the_host_named(tmp_path):
    picture, secret = tmp_path / "Kiesel ö.png", tmp_path / "notes.png"
    secret.write_text("<script>")
    os.mkfifo(tmp_path / "pipe.png")
    with ShowHost(tmp_path) as host, Client(host.local) as page:
        def lay(path):
            host.settings(name="<b>\"ö", floor=str(path))
            settings = page.text("settings")
            assert settings["name"] == "<b>\"ö" and str(tmp_path) not in str(settings)
            return settings["floor"]

        versions = []
        for content in (PNG + bytes(3_000_000), PNG + b"another"):
            picture.write_bytes(content)
            versions += [lay(picture), lay(picture)]
            assert fetch(host.local, "floor?v=1").body == content
        assert 0 != versions[0] == versions[1] != versions[2] == versions[3]
        os.truncate(picture, 65 << 20)
        for count, (path, cause) in enumerate([(secret, "no PNG"), (tmp_path / "none.png", "No such file"),
                                               (tmp_path / "pipe.png", "no file"), (picture, "64 MB")], 1):
            assert lay(path) == 0 and fetch(host.local, "floor").status == 404
            message = host.wait("warning", count)[-1]["message"]
            assert str(path) in message and cause in message


def test_on_the_network_each_role_needs_its_secret(tmp_path):
    with ShowHost(tmp_path, "--network") as host:
        root, player, watcher = re.match(r"http://[^/]*/", host.local)[0], host.player[-21:-1], host.watcher[-21:-1]
        assert player != watcher and host.local == f"{root}{player}/"
        for wrong in ["", f"{player[:-1]}/", f"{player[:-1]}_/", f"{player}0/", f"{watcher}/../{player}/"]:
            assert refusal(root + wrong) in (403, 404) and fetch(root + wrong).status in (403, 404)
        assert fetch(root, "main.js").status == fetch(root, "floor").status == 403
        assert refusal(host.player, Host="other.example", Origin="http://other.example") == 403
        assert fetch(host.watcher).status == 200
        assert fetch(root, f"{watcher}?kiosk=1").headers["Location"] == f"/{watcher}/?kiosk=1"

        with Client(host.watcher) as guest, Client(host.player) as page:
            assert guest.hello == {"type": "hello", "role": "watcher"}
            assert page.hello["address"] == host.player
            guest.say("stone", x=0, y=0)
            host.water(np.ones((2, 2)))
            guest.next(2)
            page.say("stone", x=1, y=1)
            assert host.wait("stone", x=1) == host.all("stone")


def test_a_full_house_of_watchers_leaves_room_for_players(tmp_path):
    with ShowHost(tmp_path, "--network") as host, ExitStack() as stack:
        watchers = [stack.enter_context(Client(host.watcher)) for _ in range(32)]
        assert refusal(host.watcher) == 503
        Client(host.player).close()
        watchers[0].close()

        def enters():
            try:
                return stack.enter_context(Client(host.watcher))
            except Refused:
                return None
        until(enters)


def test_the_qr_code_holds_the_players_address(tmp_path):
    if not shutil.which("zbarimg"):
        pytest.skip("zbarimg is absent")
    with ShowHost(tmp_path, "--network") as host, Client(host.local) as page:
        side, modules = page.hello["qr"]["size"], page.hello["qr"]["modules"]
    dark = np.kron(np.pad(np.array(list(modules), int).reshape(side, side), 4), np.ones((4, 4), int))
    (tmp_path / "code.pgm").write_bytes(b"P5 %d %d 255\n" % dark.shape + (255 - 255 * dark).astype(np.uint8).tobytes())
    read = subprocess.run(["zbarimg", "--nodbus", "-q", "--raw", tmp_path / "code.pgm"], capture_output=True, text=True)
    assert read.stdout.strip() == host.player


TABLET = """
import socket, sys
from urllib.parse import urlsplit
from rig import show_client
from rig.show_host import ShowHost
show_client.connect = lambda address: socket.create_connection(("192.0.2.7", urlsplit(address).port), timeout=60)
with ShowHost(sys.argv[1], "--network") as host, show_client.Client(host.player) as page:
    print(urlsplit(host.player).hostname, page.hello)
with ShowHost(sys.argv[1]) as host:
    try:
        show_client.connect(host.local)
    except ConnectionRefusedError:
        print("closed")
"""


def test_a_tablet_gets_the_cables_address_and_only_when_asked(tmp_path):
    """In a network of its own, with a container's bridge that comes first."""
    apart = ["unshare", "--net", "--map-current-user", "--keep-caps", "sh", "-ec", """PATH=$PATH:/usr/sbin
        ip link add docker0 type veth peer name spare0; ip link add eth0 type veth peer name spare1
        ip address add 198.51.100.1/24 dev docker0; ip address add 192.0.2.7/24 dev eth0
        for device in lo docker0 spare0 eth0 spare1; do ip link set $device up; done
        until ip link show eth0 | grep -q 'state UP'; do sleep 0.05; done; exec "$@" """, "sh"]
    if subprocess.run([*apart, "true"], capture_output=True, timeout=60).returncode:
        pytest.skip("no network namespace can be made")
    done = subprocess.run([*apart, sys.executable, "-c", TABLET, tmp_path], capture_output=True, text=True, timeout=120,
                          env={**os.environ, "PYTHONPATH": f"{ROOT}:{ROOT}/test"})
    assert done.stdout.splitlines() == ["192.0.2.7 {'role': 'player', 'type': 'hello'}", "closed"], done.stderr


def test_a_name_keeps_its_address_until_new_secrets_are_asked_for(tmp_path):
    def address(*more):
        ready = answers(tmp_path, "--network", *more)[0]
        return urlsplit(ready["local"]).port, ready["player"][-21:], ready["watcher"][-21:]

    first = address("--name", "../pond")
    assert address("--name", "../pond") == first
    assert not set(address("--name", "other")[1:]) & set(first)
    renewed = address("--name", "../pond", "--new-secrets")
    assert set(renewed) & set(first) == {first[0]} and address("--name", "../pond") == renewed
    folder = tmp_path / "config/wellenwerk/show"
    assert folder.stat().st_mode & 0o077 == 0 and len(list(folder.iterdir())) == 2


@pytest.mark.parametrize("content, cause", [("wellenwerk-settings 1\nplayer 'a\n", "damaged"),
                                            ("wellenwerk-settings 2\n", "newer version"), ("a poem", "no settings")])
def test_a_bad_file_never_gives_a_weak_secret(tmp_path, content, cause):
    file = tmp_path / "config/wellenwerk/show/address-show.txt"
    file.parent.mkdir(parents=True)
    file.write_text(content)
    ready, *warnings = answers(tmp_path, "--network")
    assert re.search(r"/\w{20}/$", ready["player"]) and cause in warnings[0]["message"]
    assert (file.read_text() == content) == (cause != "damaged")


def test_the_first_releases_address_is_still_read(tmp_path):
    (tmp_path / "config/wellenwerk/show").mkdir(parents=True)
    shutil.copy(ROOT / "test/formats/show-address-1.txt", tmp_path / "config/wellenwerk/show/address-show.txt")
    ready, *warnings = answers(tmp_path, "--network")
    assert ready["player"].endswith("/0123456789abcdefghjk/") and ready["watcher"].endswith("/mnpqrstvwxyz01234567/")
    assert "24680" in ready["local"] + str(warnings)


def test_a_port_that_is_taken(tmp_path):
    with ShowHost(tmp_path, port=-1) as first:
        port = str(urlsplit(first.local).port)
        assert port in answers(tmp_path, "--port", port, status=1)[0]["message"]
        ready, warning = answers(tmp_path)
        assert ready["local"] != first.local and port in warning["message"]
        Client(first.local).close()
    assert answers(tmp_path)[0]["local"] == first.local


def test_a_host_that_speaks_nonsense_is_told(tmp_path):
    _, warning, failure = answers(tmp_path, "--port", "0", given=b"\5\0\0\0\1\0\0\0{\xff\xff\xff\xff", status=1)
    assert "JSON" in warning["message"] and failure["type"] == "failure" and "16 MB" in failure["message"]


def test_the_browser_gets_the_address_and_none_of_the_shows_files(tmp_path, monkeypatch):
    opener = tmp_path / "xdg-open"
    opener.write_text(f'#!/bin/sh\necho "$# $1 $(/bin/ls -l /proc/$$/fd/ | /bin/grep -c socket)" > {tmp_path}/opened\nexit 3\n')
    opener.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with ShowHost(tmp_path) as host:
        host.send(b'\1\0\0\0{"type":"open"}')
        assert host.local in host.wait("warning")[0]["message"]
        assert (tmp_path / "opened").read_text() == f"1 {host.local} 0\n"
