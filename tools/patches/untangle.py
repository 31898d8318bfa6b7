"""Finds places for boxes at which no cord runs through a box or a comment."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from tools.patches.canvas import Box

Array = Any
# Its source, how far from the left edge it leaves, and the same for its sink.
Cord = tuple[Box, int, Box, int]
CLEARANCE = 2
CROSSING = 1500  # costs as much as this many pixels of cord or of displacement
NEVER = 1e9


def crosses(line: Sequence[Array], area: Sequence[Array], clearance: int = CLEARANCE) -> Array:
    """Whether lines run through rectangles. Both are x, y, x, y, and broadcast."""
    (x0, y0, x1, y1), (left, top, right, bottom) = line, area
    wide, high = right - left + 2 * clearance, bottom - top + 2 * clearance
    dx, dy, cx, cy = x1 - x0, y1 - y0, left + right - x0 - x1, top + bottom - y0 - y1
    return ((abs(cx) < wide + abs(dx)) & (abs(cy) < high + abs(dy))
            & (abs(dx * cy - dy * cx) < wide * abs(dy) + high * abs(dx) + (dx == 0) * (dy == 0)))


def _columns(rows: Sequence[Sequence[int]]) -> Array:
    return np.array(rows, np.int32).reshape(-1, 4).T[:, :, None]


def _areas(boxes: Sequence[Box]) -> Array:
    return _columns([(box.x, box.y, box.right, box.bottom) for box in boxes])


def _lines(cords: Sequence[Cord]) -> Array:
    return _columns([(start.x + out, start.bottom, end.x + into, end.y) for start, out, end, into in cords])


def _strain(line: Sequence[Array]) -> Array:
    """A cord reads best when it is short and runs down."""
    across, down = abs(line[2] - line[0]), line[3] - line[1]
    return (across + abs(down - 9)) / 2 + 300 * (down < 5) + 40 * (down * 16 < across)


def grid(x: int, y: int, reach: int) -> tuple[Array, Array]:
    """Places around a point, which lie closer together near it."""
    steps = np.array([step for step in (0, 5, 10, 16, 24, 32, 44, 58, 74, 92, 116, 145, 180, 220, 270, 330, 400, 480, 580, 700)
                      if step <= reach], np.int32)
    steps = np.concatenate([-steps[:0:-1], steps])
    return np.tile(x + steps, len(steps)), np.repeat(y + steps, len(steps))


class Tangle:
    """Boxes and their cords. A crossing that stays grows in weight, until it is worth making others to undo it."""

    def __init__(self, boxes: list[Box], cords: list[Cord]) -> None:
        self.boxes, self.cords = boxes, cords
        self.weights: dict[tuple[Cord, Box], int] = {}

    def crossings(self) -> list[tuple[Cord, Box]]:
        found = np.argwhere(crosses(_lines(self.cords), _areas(self.boxes).transpose(0, 2, 1)))
        return [(self.cords[c], self.boxes[b]) for c, b in found if self.boxes[b] not in self.cords[c]]

    def cost(self, box: Box, x: Array, y: Array) -> Array:
        """Of each of these places for it."""
        area: Sequence[Array] = (x, y, x + box.width, y + box.height)
        others = [other for other in self.boxes if other is not box]
        left, top, right, bottom = _areas(others)
        gap = 0 if box.is_comment else 3
        cost = NEVER * ((x < right + gap) & (left - gap < area[2]) & (y < bottom + gap) & (top - gap < area[3])).any(0)
        free = cost == 0
        x, y, *_ = area = tuple(side[free] for side in area)
        passing = [cord for cord in self.cords if box not in cord]
        weights = np.array([self.weights.get((cord, box), 1) for cord in passing])
        total = CROSSING * (weights @ crosses(_lines(passing), area))
        for cord in self.cords:
            start, out, end, into = cord
            if box in cord:
                line = (*((x + out, area[3]) if start is box else (start.x + out, start.bottom)),
                        *((x + into, y) if end is box else (end.x + into, end.y)))
                weights = np.array([self.weights.get((cord, other), 1) * (other not in cord) for other in others])
                total = total + CROSSING * (weights @ crosses(line, (left, top, right, bottom))) + _strain(line)
        cost[free] += total
        return cost

    def solve(self, bias: Callable[[Box, Array, Array], Array], rounds: int) -> None:
        """Moves one box at a time. `bias` is what else a place costs."""
        for turn in range(rounds):
            found = self.crossings()
            if not found:
                return
            cord, crossed = fault = found[turn % len(found)]
            moves = []
            for box in (crossed, cord[0], cord[2]):
                x, y = grid(box.x, box.y, 180 if self.weights.get(fault, 1) < 2 else 700)
                extra = bias(box, x, y) + np.zeros(len(x))
                now = len(x) // 2
                stay = self._staying(box, found) + extra[now] % NEVER
                allowed = extra < NEVER
                if allowed.any():
                    x, y = x[allowed], y[allowed]
                    cost = self.cost(box, x, y) + extra[allowed]
                    best = int(cost.argmin())
                    moves.append((cost[best] - stay, box.index, box, int(x[best]), int(y[best])))
            if moves and min(moves)[0] < 0:
                _, _, box, to_x, to_y = min(moves)
                box.move(to_x, to_y)
            if fault in self.crossings():
                self.weights[fault] = self.weights.get(fault, 1) + 1

    def _staying(self, box: Box, found: list[tuple[Cord, Box]]) -> float:
        lines = _lines([cord for cord in self.cords if box in cord])
        return float(_strain(lines).sum()
                     + CROSSING * sum(self.weights.get(fault, 1) for fault in found if box in (*fault[0], fault[1])))
