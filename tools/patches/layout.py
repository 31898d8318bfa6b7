"""Tidies a canvas: wiring is laid out along its cords, and boxes that were placed by hand step out of the cords' way."""

import textwrap
from collections.abc import Mapping

import numpy as np

from tools.patches import ports
from tools.patches.canvas import CHAR_WIDTH, LINE_HEIGHT, Box, Canvas
from tools.patches.panel import Wiring
from tools.patches.untangle import NEVER, Array, Cord, Tangle, crosses, grid

MOST_COLUMNS = 138


def cords_of(canvas: Canvas, abstractions: Mapping[str, Canvas]) -> list[Cord]:
    counts = {box: list(ports.counts(box, abstractions)) for box in canvas.boxes if not box.is_comment}
    for start, outlet, end, inlet in canvas.cords:
        counts[start][1] = max(counts[start][1], outlet + 1)
        counts[end][0] = max(counts[end][0], inlet + 1)
    return [(start, ports.offset(start, outlet, counts[start][1]), end, ports.offset(end, inlet, counts[end][0]))
            for start, outlet, end, inlet in canvas.cords]


def reached(first: Box, cords: list[Cord]) -> list[Box]:
    """It and what follows it: each box after those that feed it, and the right outlets' boxes first."""
    seen, order = set(), []

    def visit(box: Box) -> None:
        seen.add(box)
        for _, _, end, _ in sorted((cord for cord in cords if cord[0] is box), key=lambda cord: cord[1]):
            if end not in seen:
                visit(end)
        order.append(box)

    visit(first)
    return order[::-1]


def grow(boxes: list[Box], cords: list[Cord]) -> None:
    """Lays out connected boxes one by one, each where its cords are shortest and the later ones have room."""
    order = max((reached(box, cords) for box in boxes), key=len)
    while len(order) < len(boxes):
        order.append(next(a if b in order else b for a, _, b, _ in cords if (a in order) != (b in order)))
    for count, box in enumerate(order[1:], 2):
        placed = order[:count]
        laid = [cord for cord in cords if cord[0] in placed and cord[2] in placed]
        start, out, end, into = max((cord for cord in laid if box in cord),
                                    key=lambda cord: (cord[2] is box, cord[0].bottom))
        x, y = (grid(start.x + out - into, start.bottom + 9, 700) if end is box
                else grid(end.x + into - out, end.y - 9 - box.height, 700))
        waiting = [(a.x + left, a.bottom, a.x + left, a.bottom + 900) if a in placed
                   else (b.x + right + 8, b.y - 8, b.x + right + 30, b.y - 30)
                   for a, left, b, right in cords if (a in placed) != (b in placed) and box not in (a, b)]
        cost = Tangle(placed, laid).cost(box, x, y)
        for line in dict.fromkeys(waiting):
            cost += 60 * crosses(line, (x, y, x + box.width, y + box.height), 4)
        best = int(cost.argmin())
        box.move(int(x[best]), int(y[best]))
    Tangle(boxes, cords).solve(lambda box, x, y: 0, 400)


def in_reading_order(boxes: list[Box], both_ways: list[Cord]) -> list[Box]:
    """A heading over boxes that belong to an earlier group goes before that group."""
    def place(box: Box) -> tuple[int, int]:
        following = next((other for other in boxes if other.index > box.index), box)
        first = min(other.index for other in reached(following, both_ways)) if box.is_comment else box.index
        if first >= box.index:
            return box.index, 0
        return max([-1, *(other.index for other in boxes if other.is_comment and other.index < first)]), 1

    return sorted(boxes, key=place)


def flow(canvas: Wiring, cords: list[Cord]) -> None:
    """Fills the window with its groups of connected boxes, each under the heading of its first box."""
    both_ways = cords + [(end, 0, start, 0) for start, _, end, _ in cords]
    fixed = [box for box in canvas.boxes if box not in canvas.flowing]
    top = max([0, *(box.bottom for box in fixed)]) + 12
    done: set[Box] = set()
    row: list[Box] = []
    for first in in_reading_order(canvas.flowing, both_ways):
        if first in done:
            continue
        group = sorted(reached(first, both_ways), key=lambda box: box.index)
        done.update(group)
        group = [box for box in group if box in canvas.flowing]
        own = [cord for cord in cords if cord[0] in group and cord[2] in group]
        if len(reached(first, own + [(end, 0, start, 0) for start, _, end, _ in own])) == len(group) and any(
                start.x + out != end.x + into or end.index != start.index + 1 for start, out, end, into in own):
            grow(group, own)
        left, upper = min(box.x for box in group), min(box.y for box in group)
        x = max([-8, *(box.right for box in row)]) + 20
        if row and (first.is_comment or row[0].is_comment or x + max(box.right for box in group) - left > canvas.width):
            x, top, row = 12, max(box.bottom for box in row) + (8 if row[0].is_comment else 20), []
        for box in group:
            box.move(box.x - left + x, box.y - upper + top)
        row += group


def step_aside(canvas: Canvas, cords: list[Cord]) -> None:
    """A comment stays near its place, and so does a box that it names. A graph-on-parent's face stays as it is."""
    boxes = [box for box in canvas.boxes if not box.is_backdrop]
    homes = {box: (box.x, box.y) for box in boxes}
    labelled = {box for box in boxes for label in boxes if label.is_comment and label.height < 20 and (
        (abs(label.x - box.x) < 12 and 0 <= box.y - label.bottom < 12)
        or (abs(label.y - box.y) < 12 and 0 <= label.x - box.right < 14))}
    bands = [box for box in canvas.boxes if box.is_backdrop]
    doors = [ports.doors(canvas, kind) for kind in ("inlet", "outlet")]
    width, height = max([canvas.width, *(box.right for box in boxes)]), max([canvas.height, *(box.bottom for box in boxes)])

    def bias(box: Box, x: Array, y: Array) -> Array:
        home = homes[box]
        if home[0] < canvas.face[0] and home[1] < canvas.face[1]:
            return NEVER
        barred = (x < 4) | (y < 4) | (x + box.width > width - 4) | (y + box.height > height - 4)
        barred |= (x < canvas.face[0]) & (y < canvas.face[1])
        for band in bands:
            barred |= (x < band.right) & (band.x < x + box.width) & (y < band.bottom) & (band.y < y + box.height)
        for row in (row for row in doors if box in row):
            for place, other in enumerate(row):
                barred |= (other is not box) & ((x <= other.x) if place < row.index(box) else (x >= other.x))
        weight = 25 if box.is_comment or box in labelled else 4 if box.height > 30 else 1
        return NEVER * barred + weight * (np.abs(x - home[0]) + np.abs(y - home[1]))

    Tangle(boxes, cords).solve(bias, 250)


def spread_ports(canvas: Wiring) -> None:
    """Widens an object that has many cords on one side, so that their boxes can stand by their ports."""
    for box in canvas.flowing:
        used = max(len({cord[side + 1] for cord in canvas.cords if cord[side] is box}) for side in (0, 2))
        columns = min(12 * used, MOST_COLUMNS)
        if used >= 8 and box.record.startswith("#X obj") and ", f " not in box.record and "\\;" not in box.record:
            lines = textwrap.wrap(box.record[:-1].split(maxsplit=4)[4].replace("\\", ""), columns, break_on_hyphens=False)
            box.record = f"{box.record[:-1]}, f {columns};"
            box.width, box.height = columns * CHAR_WIDTH + 5, len(lines) * LINE_HEIGHT + 5


def tidy(canvas: Canvas, abstractions: Mapping[str, Canvas]) -> None:
    if isinstance(canvas, Wiring):
        spread_ports(canvas)
    cords = cords_of(canvas, abstractions)
    if isinstance(canvas, Wiring) and canvas.flowing:
        doors = [ports.doors(canvas, kind) for kind in ("inlet", "outlet")]
        flow(canvas, cords)
        for row in doors:  # their order from left to right is the order of the box's ports
            for before, door in zip(row, row[1:]):
                if door.x <= before.x:
                    beside = [box.right for box in canvas.boxes if box.y < door.bottom + 4 and door.y - 4 < box.bottom]
                    door.move(max(before.x, *beside) + 12, door.y)
        canvas.width = max(canvas.width, *(box.right + 12 for box in canvas.boxes))
        canvas.height = max(box.bottom for box in canvas.boxes) + 12
    if cords:
        step_aside(canvas, cords)
