"""The spring mesh beside PMPD, with the constants of water.cpp. Sizes count the moving masses."""

from itertools import product

from bench.meter import RATE, Row
from tools.patches.canvas import Canvas

PMPD = ("-path", "/usr/lib/pd/extra/pmpd")
LINK, PLANE, DAMPING = 1 / 8, 1 / 64, 1 / 1024
CLASSIC_SIZE = 32
SIGNAL_SIZE = 16  # [pmpd~] has a fixed limit on its links


def springs(size):
    """Each spring's two masses and its stiffness. None is the rim or the rest plane."""
    def mass(row, column):
        return row * size + column if 0 <= row < size and 0 <= column < size else None

    for line, place in product(range(size), range(size + 1)):
        yield mass(line, place - 1), mass(line, place), LINK
        yield mass(place - 1, line), mass(place, line), LINK
    for number in range(size * size):
        yield number, None, PLANE


def classic(size, steps):
    """An object per mass and link. A step bangs all links, then all masses."""
    patch = Canvas()
    masses = [patch.obj(0, 0, "mass masses 1 0") for _ in range(size * size)]
    for *ends, stiffness in springs(size):
        link = patch.obj(0, 0, f"link links 0 {stiffness} {DAMPING} 0")
        for port, end in enumerate(ends):
            if end is not None:
                patch.connect(masses[end], (link, port))
                patch.connect((link, port), masses[end])
    order = patch.chain(patch.obj(0, 0, "loadbang"), patch.obj(0, 0, "t b b b"))
    stone, count = patch.msg(0, 0, "1"), patch.msg(0, 0, str(steps))
    patch.connect((order, 2), stone)
    patch.connect(stone, masses[len(masses) // 2 + size // 3])
    patch.connect((order, 1), count)
    patch.chain(count, patch.obj(0, 0, "until"), patch.msg(0, 0, "; links bang; masses bang"))
    patch.chain(order, patch.msg(0, 0, "; pd quit"))
    return patch


def signal(size, steps):
    """One [pmpd~], which takes a step per sample, with noise as a force. Its last mass is fixed."""
    patch = Canvas()
    fixed = size * size
    links = [f"link {fixed if a is None else a} {fixed if b is None else b} {stiffness} {DAMPING}"
             for a, b, stiffness in springs(size)]
    model = ["mass 1 0"] * fixed + ["mass 0 0", *links, f"inForce 0 {fixed // 2 + size // 3} 0.01", "outPos 0 0 1"]
    mesh = patch.chain(patch.obj(0, 0, "noise~"), patch.obj(0, 0, "pmpd~ 1 1"))
    load = patch.obj(0, 0, "loadbang")
    patch.chain(load, patch.msg(0, 0, ", ".join(model) + "; pd dsp 1"), mesh)
    patch.chain(load, patch.obj(0, 0, f"delay {steps} 1 samp"), patch.msg(0, 0, "; pd quit"))
    return patch


def rows(meter):
    peers = []
    for name, build, size, steps, target in [("[mass] and [link]", classic, CLASSIC_SIZE, meter.seconds(20000), 150),
                                             ("[pmpd~]", signal, SIGNAL_SIZE, meter.seconds(10) * RATE, 25)]:
        [cost] = meter.pd(build(size, 0), build(size, round(steps)), options=PMPD)
        peers.append((f"PMPD {name}, {size}²", cost / (steps * size * size), target))
    costs = meter.core("^springMesh")
    for size, peer in product((32, 128, 512), peers):
        yield Row(f"Spring mesh, {size}², per mass and step", costs[f"springMesh/{size}"], *peer)
