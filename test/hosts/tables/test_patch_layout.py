"""In every canvas of every patch, as Pd draws it, no cord runs through a box or a comment, and nothing is cut off."""

import re
from fractions import Fraction
from functools import lru_cache

import pytest

from rig.drawn import drawings
from tools.patches.canvas import Canvas
from tools.patches.catalogue import all_patches
from tools.patches.layout import cords_of, tidy
from tools.patches.untangle import Tangle
from tools.paths import ROOT

PATCHES = ROOT / "pd-patches"
# Boxes whose size does not come from Pd's measure of their text.
DRAWS_ITSELF = re.compile(r"#X obj \S+ \S+ (\w+_(view|bar|desk)|cnv|[hv]radio|nbx|vsl)\b|#N canvas|#X restore .* controls")
written = lru_cache(all_patches)


def runs_through(cord, area):
    """By clipping the line to the rectangle's inside."""
    first, last = 0, 1
    for start, end, low, high in zip(cord[:2], cord[2:], area[:2], area[2:]):
        if max(start, end) <= low or min(start, end) >= high:
            return False
        if start != end:
            enter, leave = sorted(Fraction(edge - start, end - start) for edge in (low, high))
            first, last = max(first, enter), min(last, leave)
    return first < last


def crossings(drawing):
    """A cord that leads back up, as a counter's does, has to pass over its own two boxes."""
    def is_its_own(cord, box):
        return any(box[0] - 4 <= x <= box[2] + 4 and abs(y - edge) <= 2 for x, y, edge in [(*cord[:2], box[3]), (*cord[2:], box[1])])

    return [(cord, area) for cord in drawing.cords for area in drawing.boxes + drawing.comments
            if runs_through(cord, area) and not (area in drawing.boxes and is_its_own(cord, area))]


@pytest.mark.parametrize("name", sorted(path.name for path in PATCHES.glob("*.pd")))
def test_no_cord_crosses_a_box_or_a_comment(name, tmp_path):
    """If Pd's cords end elsewhere than the writer thinks, an object is missing in tools/patches/ports.py."""
    text = (PATCHES / name).read_text()
    drawn = drawings(text, tmp_path)
    assert sum(len(drawing.cords) for drawing in drawn) == text.count("#X connect")
    assert [(drawing.size, fault) for drawing in drawn for fault in crossings(drawing)] == []
    assert [(drawing.size, area) for drawing in drawn for area in drawing.boxes + drawing.comments
            if area[2] > drawing.size[0] or area[3] > drawing.size[1]] == []

    corners = {area for drawing in drawn for area in drawing.boxes + drawing.comments}
    misjudged = []
    for canvas in written()[name].canvases():
        solid = [box for box in canvas.boxes if not box.is_backdrop]
        faults = Tangle(solid, cords_of(canvas, written())).crossings()  # with the views, by their stated sizes
        assert [(cord[0].record, cord[2].record, box.record) for cord, box in faults] == []
        misjudged += [box.record for box in solid if not DRAWS_ITSELF.match(box.record) and not any(
            abs(left - box.x) <= 3 and top == box.y and right <= box.right + 6 and abs(bottom - box.bottom) <= 2
            for left, top, right, bottom in corners)]
    assert not misjudged, "Pd gives these boxes another size: " + " ".join(misjudged)


def test_no_cord_passes_behind_a_view_in_a_patchs_own_window():
    assert [(name, end.record) for name, patch in written().items() if not any(patch.face)
            for start, _, end, _ in patch.cords if max(start.height, end.height) > 200 and end.y < start.bottom] == []


@pytest.mark.parametrize("kind", ["obj", "msg", "text"])
def test_a_crossing_is_noticed_and_mended(kind, tmp_path):
    inner, patch = Canvas(), Canvas()
    inner.chain(inner.obj(100, 20, "loadbang"), inner.obj(100, 200, "print"))
    getattr(inner, kind)(90, 100, "float")
    patch.subpatch(10, 10, "inner", inner)
    assert sum(len(crossings(drawing)) for drawing in drawings(str(patch), tmp_path)) == 1
    tidy(inner, {})
    assert not any(crossings(drawing) for drawing in drawings(str(patch), tmp_path))
