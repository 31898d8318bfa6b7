"""Networks for the benchmark, as the messages that PMPD and our objects both take."""

import math
import random
from collections.abc import Iterator
from itertools import product

PLAYED = ["inForce 0 7 0.001", "outPos 0 11 1"]


def string(count: int) -> Iterator[str]:
    yield from ["mass 0 0", *["mass 1 0"] * (count - 2), "mass 0 0"]
    yield from (f"link {number} {number + 1} 0.4 0.01" for number in range(count - 1))
    yield from PLAYED


def neighbours(side: int) -> Iterator[tuple[int, int]]:
    """The pairs of a square, in the order in which a patch's two loops make them."""
    for row, column in product(range(side), repeat=2):
        here = row * side + column
        if column + 1 < side:
            yield here, here + 1
        if row + 1 < side:
            yield here, here + side


def sheet(side: int) -> Iterator[str]:
    """Its rim is fixed."""
    for place in product(range(side), repeat=2):
        yield f"mass {int(all(0 < along < side - 1 for along in place))} 0"
    yield from (f"link {a} {b} 0.2 0.005" for a, b in neighbours(side))
    yield from [f"inForce 0 {3 * side + 5} 0.001", f"outPos 0 {7 * side + 4} 1"]


def web(masses: int, links: int) -> Iterator[str]:
    chance = random.Random(1)
    yield from (f"mass {chance.uniform(1, 2) * (number > 4):.3f} 0" for number in range(masses))
    for _ in range(links):
        a, b = chance.sample(range(masses), 2)
        yield f"link {a} {b} {chance.uniform(0.02, 0.1):.4f} {chance.uniform(0.001, 0.005):.4f}"
    yield from PLAYED


def cloth(side: int) -> Iterator[str]:
    """It hangs from one edge, and swings after a push."""
    for row, column in product(range(side), repeat=2):
        yield f"mass cloth {int(row > 0)} 1 {column} {-row} 0"
    yield from (f"link thread {a} {b} 0.2 0.05" for a, b in neighbours(side))
    yield from ["setDEnv cloth 0.0001", "force cloth 0.01 -0.02 0.1"]


def grains(count: int, linked: bool) -> Iterator[str]:
    """Grains of diameter 1 that cover half of a box, and fly about.

    They repel by a link between each two, as in PMPD's sand, or else as a contact group.
    """
    chance, columns = random.Random(1), math.ceil(math.sqrt(count))
    side = math.sqrt(count * math.pi / 2)
    yield from ["min 0 0", f"max {side:.3f} {side:.3f}"]
    for number in range(count):
        x, y = ((along + 0.5) * side / columns for along in divmod(number, columns))
        yield f"mass grain 1 1 {x:.3f} {y:.3f}"
        yield f"force {number} {chance.gauss(0, 0.03):.4f} {chance.gauss(0, 0.03):.4f}"
    if linked:
        yield from ["link repel grain grain 0.05 0 1 0 1", "setL repel 1"]
    else:
        yield "contact grain grain 1 2.5 0"  # as stiff, at 50 steps a second
