"""The last lines of every help patch, which open its instrument, the objects nearest to it, and the overview."""

from collections.abc import Collection
from os.path import commonprefix

from tools.patches.canvas import CHAR_WIDTH, Canvas
from tools.patches.help import FOOT, MARGIN, SEE_ALSO_HEIGHT
from tools.patches.overview import INSTRUMENTS, OTHER_OBJECTS, open_button, opener

SUFFIX = "-help.pd"


def related(name: str, files: Collection[str]) -> list[str]:
    """The nearest first: names that begin alike, and then the next ones in the instrument."""
    for title, (playable, prefixes) in INSTRUMENTS.items():
        family = sorted(file for file in files if file.endswith(SUFFIX) and (
            file.startswith(prefixes) or file.removesuffix(SUFFIX) in OTHER_OBJECTS.get(title, [])))
        if name in family:
            place = family.index(name)
            others = family[place + 1:] + family[:place]
            return ["overview.pd", *playable[:1], *sorted(others, key=lambda file: -len(commonprefix([file, name])))]
    return ["overview.pd"]


def add_see_also(patch: Canvas, name: str, files: Collection[str]) -> None:
    y = max(box.bottom for box in patch.boxes) + 4
    patch.band(MARGIN, y, patch.width - 2 * MARGIN, SEE_ALSO_HEIGHT, "see also")
    x, end = 84, patch.width - 72
    linked: list[str] = []
    for file in related(name, files):
        label = file.removesuffix(SUFFIX)
        if x + 20 + CHAR_WIDTH * len(label) < end:
            open_button(patch, x, y + 4, len(linked), label, is_playable=label == file != "overview.pd")
            linked.append(file)
            x += 34 + CHAR_WIDTH * len(label)
    patch.subpatch(end, y + 2, "links", opener(linked))
    patch.height = y + SEE_ALSO_HEIGHT + FOOT
