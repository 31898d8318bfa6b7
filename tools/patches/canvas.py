"""Writes Pd patches, and knows how large their boxes are at font size 12."""

import math
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

CHAR_WIDTH = 7
LINE_HEIGHT = 16


def escape(text: str) -> str:
    """Box text as a patch file holds it."""
    return " ".join(re.sub(r"([,;])", r" \\\1 ", text).replace("$", "\\$").split())


def atom(text: object) -> str:
    """Any text, such as a path, as one symbol in a box."""
    return re.sub(r"([ \\])", r"\\\1", str(text))


@dataclass(eq=False)
class Box:
    index: int
    record: str
    x: int
    y: int
    width: int
    height: int
    is_backdrop: bool = False
    inner: "Canvas | None" = None

    def move(self, x: int, y: int) -> None:
        *_, place = re.finditer(r"#X (?:obj|msg|text|\w+atom|listbox|restore) ((-?\d+) (-?\d+))", self.record)
        moved = f"{int(place[2]) + x - self.x} {int(place[3]) + y - self.y}"
        self.record = self.record[:place.start(1)] + moved + self.record[place.end(1):]
        self.x, self.y = x, y

    @property
    def is_comment(self) -> bool:
        return self.record.startswith("#X text")

    def __str__(self) -> str:
        if not self.inner:
            return self.record
        name = self.record.split(" pd ", 1)[1].split(";")[0].replace(" ", "\\ ")  # of several words, Pd would ignore the size
        return f"#N canvas 60 60 {self.inner.width} {self.inner.height} {name} 0;\n{self.inner.body()}{self.record}"

    @property
    def bottom(self) -> int:
        return self.y + self.height

    @property
    def right(self) -> int:
        return self.x + self.width


# A box, or a box and the number of one of its inlets or outlets.
Port = Box | tuple[Box, int]


class Canvas:
    def __init__(self, width: int = 600, height: int = 400) -> None:
        self.width = width
        self.height = height
        self.boxes: list[Box] = []
        self.children: list[Canvas] = []
        self.cords: list[tuple[Box, int, Box, int]] = []
        self.declarations: list[str] = []
        self.face = (0, 0)  # the size of its graph-on-parent

    def add(self, record: str, x: int, y: int, width: int, height: int, is_backdrop: bool = False) -> Box:
        self.boxes.append(Box(len(self.boxes), record, x, y, width, height, is_backdrop))
        return self.boxes[-1]

    def _text_box(self, kind: str, x: int, y: int, text: str, columns: int | None) -> Box:
        shown = re.sub(r"\s*([,;])", r"\1", text)
        lines = [line for part in re.findall(r"[^;]*;|[^;]+", shown)
                 for line in textwrap.wrap(part.strip(), columns or 60, break_on_hyphens=False)]
        width = columns or max([3, *map(len, lines)])
        suffix = f", f {columns}" if columns else ""
        padding = 0 if kind == "text" else 5
        written = escape(text)
        if kind == "text":  # Pd would read "32." as a number, and drop the full stop
            written = re.sub(r"(?<!\S)(-?\d+)\.(?!\S)", r"\1\\.", written)
        return self.add(f"#X {kind} {x} {y} {written}{suffix};", x, y, width * CHAR_WIDTH + padding,
                        max(1, len(lines)) * LINE_HEIGHT + padding)

    def obj(self, x: int, y: int, text: str, columns: int | None = None) -> Box:
        if text.startswith("declare "):
            self.declarations.append(f"#X {text};")
        return self._text_box("obj", x, y, text, columns)

    def msg(self, x: int, y: int, text: str, columns: int | None = None) -> Box:
        return self._text_box("msg", x, y, text, columns)

    def text(self, x: int, y: int, text: str, columns: int | None = None) -> Box:
        return self._text_box("text", x, y, text, columns)

    def number(self, x: int, y: int, columns: int = 6) -> Box:
        return self.add(f"#X floatatom {x} {y} {columns} 0 0 0 - - - 0;", x, y, columns * CHAR_WIDTH + 4, 21)

    def bang(self, x: int, y: int, size: int = 20, colour: str = "#dfdfdf") -> Box:
        return self.add(f"#X obj {x} {y} bng {size} 250 50 0 empty empty empty 0 0 0 12 {colour} #000000 #000000;",
                        x, y, size, size)

    def toggle(self, x: int, y: int, on: bool = False, size: int = 20) -> Box:
        """One that is `on` says so when the patch loads."""
        return self.add(f"#X obj {x} {y} tgl {size} {int(on)} empty empty empty 0 0 0 12 #dfdfdf #000000 #000000 "
                        f"{int(on)} 1;", x, y, size, size)

    def radio(self, x: int, y: int, labels: list[str], size: int = 22) -> Box:
        """A column of buttons with their labels. It sends 0 when the patch loads."""
        for row, label in enumerate(labels):
            self.text(x + size + 6, y + row * size + (size - LINE_HEIGHT) // 2, label)
        return self.add(f"#X obj {x} {y} vradio {size} 1 1 {len(labels)} empty empty empty 0 0 0 12 #dfdfdf #000000 "
                        "#000000 0;", x, y, size, size * len(labels))

    def slider(self, x: int, y: int, low: float, high: float, value: float, width: int = 120,
               log: bool = False) -> Box:
        """A horizontal slider that sends `value` when the patch loads."""
        part = math.log(value / low) / math.log(high / low) if log else (value - low) / (high - low)
        return self.add(f"#X obj {x + 3} {y} hsl {width} 18 {low:g} {high:g} {int(log)} 1 empty empty empty 0 0 0 12 "
                        f"#dfdfdf #000000 #000000 {round(part * (width - 1) * 100)} 1;", x, y, width + 6, 18)

    def band(self, x: int, y: int, width: int, height: int, label: str, size: int = 12, colour: str = "#dce6ee",
             ink: str = "#000000") -> Box:
        """A coloured strip with a label. Other boxes may lie on it."""
        symbol = re.sub("([,;])", r"\\\1", atom(label)) or "empty"
        return self.add(f"#X obj {x} {y} cnv 1 {width} {height} empty empty {symbol} 10 {height // 2} "
                        f"0 {size} {colour} {ink} 0;", x, y, width, height, is_backdrop=True)

    def subpatch(self, x: int, y: int, name: str, inner: "Canvas", columns: int | None = None) -> Box:
        self.children.append(inner)
        record = f"#X restore {x} {y} pd {escape(name)};" + (f"\n#X f {columns};" if columns else "")
        box = self.add(record, x, y, (columns or len(name) + 3) * CHAR_WIDTH + 5, 21)
        box.inner = inner
        if any(inner.face):
            box.width, box.height = inner.face
        return box

    def canvases(self) -> Iterator["Canvas"]:
        """This one, and all within it."""
        yield self
        for inner in self.children:
            yield from inner.canvases()

    def connect(self, source: Port, sink: Port) -> None:
        start, outlet = source if isinstance(source, tuple) else (source, 0)
        end, inlet = sink if isinstance(sink, tuple) else (sink, 0)
        self.cords.append((start, outlet, end, inlet))

    def chain(self, *boxes: Box) -> Box:
        """Connects each box to the next by their left ports, and returns the last."""
        for source, sink in zip(boxes, boxes[1:]):
            self.connect(source, sink)
        return boxes[-1]

    def layout_faults(self) -> list[str]:
        """Boxes that overlap or leave the window, here and in subpatches."""
        boxes = [box for box in self.boxes if not box.is_backdrop]
        faults = [f"overlap: {a.record[-70:]} / {b.record[-70:]}" for a, b in combinations(boxes, 2)
                  if a.x < b.right and b.x < a.right and a.y < b.bottom and b.y < a.bottom]
        faults += [f"cut off: {box.record[-70:]}" for box in boxes
                   if box.right > self.width or box.bottom > self.height]
        return faults + [fault for inner in self.children for fault in inner.layout_faults()]

    def body(self) -> str:
        cords = [f"#X connect {start.index} {outlet} {end.index} {inlet};" for start, outlet, end, inlet in self.cords]
        face = [f"#X coords 0 -1 1 1 {self.face[0]} {self.face[1]} 2 0 0;"] * any(self.face)
        return "".join(f"{line}\n" for line in [*self.boxes, *cords, *face])

    def __str__(self) -> str:
        head = [f"#N canvas 40 40 {self.width} {self.height} 12;", *self.declarations]
        return "".join(f"{line}\n" for line in head) + self.body()
