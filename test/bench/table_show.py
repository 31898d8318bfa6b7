"""The show with a basin of 256 x 144: its frames, its share of the audio thread, a touch's delay, and its memory."""

import os
import shutil
import socket
import struct
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from bench.meter import RATE, verdict
from rig.browser import browser
from rig.show_client import WATER, Client
from rig.show_host import ShowHost
from rig.showing import InSuperCollider, desktop, in_pd
from tools import live
from tools.supercollider import sclang

HEADER = ("The show", "Result", "Target")
WIDTH, HEIGHT = 256, 144
HOUR = 60 * 3600
# A sound card that asks less often than 60 times a second would set the pace.
CARD = ("--no-realtime", "-d", "dummy", "-r", RATE, "-p", 128)


def of_process(pid, file, key):
    return int(Path(f"/proc/{pid}/{file}").read_text().partition(f"\n{key}:")[2].split()[0])


def thread_seconds(pid):
    seconds = {}
    for task in Path(f"/proc/{pid}/task").iterdir():
        with suppress(OSError):  # it has just ended
            seconds[task.name] = int((task / "schedstat").read_text().split()[0]) / 1e9
    return seconds


def shares(pid, work):
    """By thread, its share of the time while `work` runs."""
    before, start = thread_seconds(pid), time.monotonic()
    work()
    return {name: (used - before.get(name, 0)) / (time.monotonic() - start) for name, used in thread_seconds(pid).items()}


@contextmanager
def pd(folder, port):
    """A host, its process, and what starts its show. It sends a datagram to `port` for each stone."""
    with in_pd(folder) as host:
        host.make(f"water_mesh~ pond -maxwidth {WIDTH} -maxheight {HEIGHT} -damping 0.0001", "r told", "route stone", "netsend -u",
                  "r wire", "list prepend send", "list trim")
        host.send("pause 1e9", *(f"pd-parts connect {a} 0 {b} 0" for a, b in [(2, 3), (3, 6), (6, 7), (7, 4), (5, 4)]),
                  f"wire connect 127.0.0.1 {port}")
        yield host, host.process.pid, lambda: host.send("show bang")


@contextmanager
def scsynth(folder, port):
    with live.jack(CARD) as jack, sclang({**jack, **desktop(folder)}) as language:
        live.boot(language)
        host = InSuperCollider(language)
        host.run(f"""b = WaterMesh.named(\\pond, {WIDTH}, {HEIGHT}); s.sync;
            {{ WaterMeshRun.ar(b, damping: 0.0001); Silent.ar }}.play; s.sync; "server %.".format(s.pid).postln""")
        yield host, int(host.wait(r"server (\d+)\.")), lambda: host.run(
            f'w = b.show; n = NetAddr("127.0.0.1", {port}); w.onStone = {{ n.sendMsg("/stone") }}')


def delays(page, arrival, count):
    """Milliseconds, of stones that fall at any moment between two frames."""
    found = []
    for pause in np.random.default_rng(1).uniform(0, 1 / 60, count):
        page.next(WATER)
        time.sleep(pause)
        start = time.monotonic()
        page.say("stone", x=0.5, y=0.5, force=0.1)
        arrival()
        found.append(1000 * (time.monotonic() - start))
    return np.percentile(found, [50, 99])


def host_lines(meter, name, start):
    seconds = meter.seconds(3)
    with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as folder, socket.socket(type=socket.SOCK_DGRAM) as ear:
        ear.bind(("127.0.0.1", 0))
        ear.settimeout(60)
        with start(Path(folder), ear.getsockname()[1]) as (host, pid, show):
            idle, busy, rates = [], [], []

            def watch(page):
                begin, count = time.monotonic(), 0
                while time.monotonic() < begin + seconds:
                    assert struct.unpack_from("<2I", page.next(WATER), 8) == (WIDTH, HEIGHT)
                    count += 1
                rates.append(count / (time.monotonic() - begin))

            for number in range(1, meter.rounds + 1):
                show()
                with Client(host.address(number)) as page:
                    page.say("stone", x=0.3, y=0.4, force=1)
                    ear.recv(256)
                    for _ in range(10):
                        page.next(WATER)
                    busy.append(shares(pid, lambda: watch(page)))
                    if number == meter.rounds:
                        median, worst = delays(page, lambda: ear.recv(256), round(meter.seconds(300)))
                host.end()
                idle.append(shares(pid, lambda: time.sleep(seconds)))
    # The basin runs on the audio thread, so that is the busiest of those that last.
    thread = max(set(idle[0]).intersection(*busy, *idle), key=idle[0].get)
    rate, cost = np.median(rates), 100 * (min(used[thread] for used in busy) - min(used[thread] for used in idle))
    yield f"{name}: frames a second at a client", f"{rate:.1f}", "60" + verdict(meter, rate > 59.5)
    yield f"{name}: share of the audio thread", f"{cost:.1f} %", "3 %" + verdict(meter, cost < 3)
    yield f"{name}: touch to stone, with the wait for a block", f"{median:.2f} ms; {worst:.2f} ms", ""


def ripples():
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    return (32767 * np.sin(np.hypot(x - 100, y - 60) / 3)).astype("<i2").tobytes()


def send_frame(host, heights):
    host.serial += 1
    host.send(struct.pack("<4I2f", WATER, host.serial, WIDTH, HEIGHT, host.serial / 60 % 1024, 1e-5) + heights)


def delay_line(meter, host):
    heights, found = ripples(), []
    with Client(host.local) as page:
        for _ in range(round(meter.seconds(600))):
            host.heard.clear()
            send_frame(host, heights)
            start = time.monotonic()
            page.say("stone", x=0.5, y=0.5)
            while not host.heard:
                assert time.monotonic() < start + 60
                time.sleep(2e-5)
            found.append(1000 * (time.monotonic() - start))
            page.next(WATER)
            time.sleep(1 / 60)
    median, worst = np.percentile(found, [50, 99])
    return "Touch to the host's pipe, behind a frame", f"{median:.2f} ms; {worst:.2f} ms", "10 ms" + verdict(meter, worst < 10)


def growth_line(meter, what, early, late, slack):
    return what, f"{early / 1e6:.1f} MB; {late / 1e6:.1f} MB", "flat" + verdict(meter, late < early + slack)


def program_memory(meter, host):
    """Each second's worth of frames has a new client, and each frame a touch."""
    heights, sizes = ripples(), []
    for _ in range(10 if meter.quick else HOUR // 60):
        with Client(host.local) as page:
            for _ in range(60):
                send_frame(host, heights)
                page.next(WATER)
                page.say("finger", id=1, x=0.5, y=0.5, press=1)
        host.heard.clear()
        sizes.append(1024 * of_process(host.process.pid, "status", "VmRSS"))
    return growth_line(meter, "Memory of the program", sizes[len(sizes) // 10], sizes[-1], 1e6)


def family_bytes(pid):
    """The private memory of a process and all below it."""
    try:
        children = [child for task in os.listdir(f"/proc/{pid}/task")
                    for child in Path(f"/proc/{pid}/task/{task}/children").read_text().split()]
        return 1024 * of_process(pid, "status", "RssAnon") + sum(map(family_bytes, children))
    except (OSError, IndexError):  # it has just ended
        return 0


def page_memory(meter, host):
    """The page takes in every frame that it counts, and draws as often as the browser asks."""
    heights, sizes, total = ripples(), [], 200 if meter.quick else HOUR
    with browser(128, 72) as page:
        page.open(host.local + "?kiosk=1&quality=1")
        page.until("document.body.dataset.state === 'connected'")
        page.run("""return import("./main.js").then(({renderer}) => {
            const take = renderer.setWater.bind(renderer);
            window.taken = 0;
            renderer.setWater = frame => { ++window.taken; take(frame); };
        })""")
        for goal in (total // 10, total):
            while page.run("return taken") < goal:
                for _ in range(min(total // 10, 500)):
                    send_frame(host, heights)
                    time.sleep(2e-4)
            page.frames(3)
            page.command("HeapProfiler.collectGarbage")
            heap = page.command("Runtime.getHeapUsage")
            sizes.append((heap["usedSize"] + heap.get("backingStorageSize", 0), family_bytes(page.driver.service.process.pid)))
        assert page.errors() == []
    (early_heap, early_all), (late_heap, late_all) = sizes
    yield growth_line(meter, "Memory of the page's script", early_heap, late_heap, 1e6)
    yield growth_line(meter, "Memory of all Chromium's processes", early_all, late_all, 0.1 * early_all)


def lines(meter):
    yield from host_lines(meter, "Pd", pd)
    yield from host_lines(meter, "scsynth", scsynth)
    with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as home, ShowHost(home) as host:
        yield delay_line(meter, host)
        yield program_memory(meter, host)
        if shutil.which("chromedriver"):
            yield from page_memory(meter, host)
        else:
            yield "Memory of the page", "skipped: Chromium's driver is absent", ""
