"""Where Pd itself draws boxes and cords. This takes the place of its GUI, and reads what Pd asks to have drawn."""

import re
import socket
from collections import defaultdict
from dataclasses import dataclass, field

from tools import puredata
from tools.patches.canvas import atom
from tools.paths import STAGE_PD
from tools.process import child

# Size, width and height of Pd's fonts at both zooms, as its GUI reports them for DejaVu Sans Mono.
FONTS = [(8, 5, 11), (10, 6, 13), (12, 7, 16), (16, 10, 19), (24, 14, 29), (36, 22, 44)]
METRICS = " ".join(str(zoom * value) for zoom in (1, 2) for font in FONTS for value in font)


@dataclass
class Drawing:
    """Of one canvas. Rectangles and cords are x, y, x, y."""
    size: tuple = (0, 0)
    boxes: list = field(default_factory=list)
    comments: list = field(default_factory=list)
    cords: list = field(default_factory=list)


def commands(patch):
    """What Pd tells its GUI when it shows every window of the patch."""
    with socket.create_server(("127.0.0.1", 0)) as server, child(
            [*puredata.COMMAND, "-noaudio", "-noloadbang", "-path", STAGE_PD, "-guiport", server.getsockname()[1]]):
        server.settimeout(60)
        with server.accept()[0] as link, link.makefile(errors="replace") as lines:
            link.settimeout(60)

            def ask(messages, mark):
                link.sendall(f"{messages} pd menunew {mark} /;\n".encode())
                answer = []
                while f"{{{mark}}}" not in (line := next(lines)):
                    answer.append(line)
                    if "pdtk_ping" in line:
                        link.sendall(b"pd ping;\n")
                return "".join(answer)

            opened = ask(f"pd init / 0 {METRICS}; pd open {patch.name} {atom(patch.parent)};", "opened")
            windows = re.findall(r"pdtk_canvas_new (\S+)", opened)[:-1]
            return opened + ask("".join(f"{window} map 1;" for window in windows), "shown")


def drawings(text, folder):
    """Of the patch with this text, and of each of its subpatches."""
    patch = folder / "drawn.pd"
    patch.write_text(re.sub(r"(?m)^(#N canvas(?: \d+){4} (?!\(subpatch\)).*) 0;$", r"\1 1;", text))
    told, found = commands(patch), defaultdict(Drawing)
    for window, width, height in re.findall(r"pdtk_canvas_new (\S+) (\d+) (\d+)", told)[:-2]:
        found[window].size = int(width), int(height)
    shapes = r"(\.x\w+)\.c create (?:line|polygon|rectangle)((?:\s+-?[\d.]+)+)\s[^\n]*-tags ([^\n]*)"
    sliders = [(window, points, "{obj}") for window, points in re.findall(r"(\.x\w+)\.c coords \S+BASE\d*\}?((?: -?\d+)+)", told)]
    # Pd 0.57 calls procedures instead. It tells a message box by no tag, but by its seven corners.
    calls = [(window, points, "cord" if kind == "patchcord" else "msg" if len(points.split()) == 14 else "obj")
             for kind, window, points in re.findall(
                 r"pdtk_canvas_create_(patchcord|line(?= \S+ (?:\S+R|graph\S+) )) (\.x\w+)\.c [^\n]*#\w+((?: -?\d+)+)", told)]
    for window, points, tags in re.findall(shapes, told) + sliders + calls:
        values = [round(float(value)) for value in points.split()]
        area = min(values[::2]), min(values[1::2]), max(values[::2]), max(values[1::2])
        if re.search(r"\bmsg\b", tags):
            area = *area[:2], values[4], area[3]  # without the tips of its flag
        if re.search(r"\bcord\b", tags):
            found[window].cords.append(tuple(values))
        elif re.search(r"\b(obj|msg|atom|graph)\b", tags) and area[2] - area[0] > 1:
            found[window].boxes.append(area)
    texts = r"(?s)pdtk_text_new (\.x\w+)\.c \{\{?([^\s}]+)\}? (?:\{text\} )+\} (\S+) (\S+) \{(.*?)\} 12 "
    for window, tag, x, y, words in re.findall(texts, told):
        if f"{tag}R " in told:  # it has a border, so it is no comment
            continue
        rows = re.sub(r"\\(.)", r"\1", words).rstrip().split("\n")
        left, top = round(float(x)) - 2, round(float(y)) - 3
        found[window].comments.append((left, top, left + 7 * max(map(len, rows)), top + 16 * len(rows)))
    return list(found.values())
