"""Patches that read from top to bottom. Every cord ends in the gap below its box or runs straight down a free lane."""

from collections.abc import Sequence
from dataclasses import dataclass

from tools.patches.canvas import Box, Canvas

GAP, LANE = 12, 20


@dataclass
class Fed:
    """A box with a chain above each further inlet. An empty chain leaves its inlet free."""
    text: str
    feeds: Sequence[Sequence["Step"]]


@dataclass
class Split:
    """A box with a chain below each outlet. It ends its own chain."""
    step: str | Fed
    branches: Sequence[Sequence["Step"]]


# A text that starts with ! is a message box. One that starts with & takes all outlets of the [expr] above it.
Step = str | Fed | Split


@dataclass
class Chain:
    first: Box
    last: Box
    right: int
    bottom: int


def lay(patch: Canvas, x: int, y: int, steps: Sequence[Step]) -> Chain:
    boxes: list[Box] = []
    right = x
    for step in steps:
        head = step.step if isinstance(step, Split) else step
        text, feeds = (head.text, head.feeds) if isinstance(head, Fed) else (head, [])
        heights = {inlet: lay(Canvas(), 0, 0, feed).bottom for inlet, feed in enumerate(feeds, 1) if feed}
        y += max(heights.values(), default=-GAP) + GAP
        left, ends = x + LANE, {}
        for inlet, height in heights.items():
            feed = lay(patch, left, y - GAP - height, feeds[inlet - 1])
            ends[inlet], left = feed.last, feed.right + GAP
        box = patch.msg(x, y, text[1:]) if text[0] == "!" else patch.obj(x, y, text.removeprefix("&"))
        for inlet, end in ends.items():
            patch.connect(end, (box, inlet))
        for port in range(len(text.split()) - 1 if text[0] == "&" else len(boxes[-1:])):
            patch.connect((boxes[-1], port), (box, port))
        boxes.append(box)
        right, y = max(right, box.right, left - GAP), box.bottom + GAP
        if isinstance(step, Split):
            left, top = x, y + GAP // 2
            for outlet, steps_below in enumerate(step.branches):
                if steps_below:
                    branch = lay(patch, left, top, steps_below)
                    patch.connect((box, outlet), branch.first)
                    left, right, y = branch.right + GAP, max(right, branch.right), max(y, branch.bottom + GAP)
    return Chain(boxes[0], boxes[-1], right, y - GAP)


def page(*sections: tuple[str, Sequence[Sequence[Step]]], width: int = 1000) -> Canvas:
    """Each section is a comment, and chains side by side below it."""
    patch = Canvas(width, 0)
    for comment, chains in sections:
        left, top = 12, patch.text(12, patch.height + 10, comment, (width - 40) // 7).bottom + 8
        for steps in chains:
            if left + lay(Canvas(), 0, 0, steps).right > width - 8:
                left, top = 12, patch.height + 8
            chain = lay(patch, left, top, steps)
            left, patch.height = chain.right + 24, max(patch.height, chain.bottom + 10)
    return patch
