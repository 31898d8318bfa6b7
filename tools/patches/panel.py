"""Abstractions with a face: controls on a dark graph-on-parent, and their wiring laid out in columns."""

from collections.abc import Mapping, Sequence

from tools.patches.canvas import Box, Canvas, atom, escape
from tools.patches.help import DECLARE

GROUND, WELL, INK, DIM, ACCENT = "#14171c", "#2b313a", "#f2f4f7", "#aab2bc", "#f0a63c"
# A row in the help of each view.
PROPERTIES = ("Properties", "in the right-click menu. The patch saves these settings as flags, also when a message or the "
                            "pointer has changed them. Names, and dollars, are saved as you typed them")


class Wiring(Canvas):
    """A patch that is written as columns of connected boxes, which fill its window like words."""

    def __init__(self, width: int = 1100, top: int = 12) -> None:
        super().__init__(width, top)
        self.left, self.top = 12, top
        self.flowing: list[Box] = []  # the boxes whose places are not the writer's choice

    def column(self, *texts: str) -> list[Box]:
        """A text that starts with ! is a message box."""
        width = max(min(len(text), 60) for text in texts) * 7 + 24
        if self.left + width > self.width:
            self.left, self.top = 12, self.height + 12
        boxes: list[Box] = []
        for text in texts:
            y = boxes[-1].bottom + 8 if boxes else self.top
            boxes.append(self.msg(self.left, y, text[1:]) if text[0] == "!" else self.obj(self.left, y, text))
        self.chain(*boxes)
        self.flowing += boxes
        self.left += width
        self.height = max(self.height, boxes[-1].bottom + 12)
        return boxes

    def part(self, name: str, inner: Canvas) -> Box:
        box = self.subpatch(self.left, self.top, name, inner)
        self.flowing.append(box)
        self.left, self.height = box.right + 16, max(self.height, box.bottom + 12)
        return box

    def heading(self, text: str) -> None:
        self.flowing.append(self.text(12, self.height + 4, text, 100))
        self.left, self.top = 12, self.flowing[-1].bottom + 6
        self.height = self.top

    def branches(self, source: Box, *columns: Sequence[str]) -> list[list[Box]]:
        """A column for each outlet of `source`, from the left."""
        self.left, self.top = 12, self.height + 12
        made = [self.column(*texts) for texts in columns]
        for outlet, boxes in enumerate(made):
            self.connect((source, outlet), boxes[0])
        return made


class Panel(Wiring):
    """A control called NAME listens to $0-set-NAME and sends to $0-NAME."""

    def __init__(self, width: int, height: int) -> None:
        super().__init__(820, height + 12)
        self.face = (width, height)
        self.controls: list[str] = []
        self.band(0, 0, width, height, "", colour=GROUND)
        self.obj(width + 20, 12, DECLARE)

    def _control(self, name: str, x: int, y: int, size: tuple[int, int], head: str, label: str,
                 label_at: tuple[int, int], tail: str, colour: str) -> Box:
        self.controls.append(name)
        return self.add(f"#X obj {x} {y} {head} \\$0-{name} \\$0-set-{name} {atom(label) or 'empty'} {label_at[0]} "
                        f"{label_at[1]} 0 10 {WELL} {colour} {DIM}{tail};", x, y, *size)

    def button(self, name: str, x: int, y: int, label: str, colour: str = INK) -> Box:
        return self._control(name, x, y, (24, 24), "bng 24 150 50 0", label, (12 - 3 * len(label), 32), "", colour)

    def switch(self, name: str, x: int, y: int, label: str, colour: str = ACCENT) -> Box:
        return self._control(name, x, y, (24, 24), "tgl 24 0", label, (12 - 3 * len(label), 32), " 0 1", colour)

    def fader(self, name: str, x: int, y: int, size: tuple[int, int], span: tuple[float, float], label: str) -> Box:
        head = f"{'hsl' if size[0] > size[1] else 'vsl'} {size[0]} {size[1]} {span[0]:g} {span[1]:g} 0 0"
        return self._control(name, x, y, size, head, label, (0, size[1] + 9), " 0 1", ACCENT)

    def choice(self, name: str, x: int, y: int, count: int, label: str, is_upright: bool = False) -> Box:
        size = (16, 16 * count) if is_upright else (16 * count, 16)
        return self._control(name, x, y, size, f"{'v' if is_upright else 'h'}radio 16 1 0 {count}", label,
                             (0, size[1] + 9), " 0", ACCENT)

    def caption(self, x: int, y: int, text: str, name: str = "", colour: str = DIM, size: int = 10) -> None:
        """With a name, `label TEXT` to $0-NAME changes it."""
        receiver = escape(f"$0-{name}") if name else "empty"
        self.add(f"#X obj {x} {y} cnv 1 1 1 empty {receiver} {atom(text)} 0 0 0 {size} {GROUND} {colour} 0;",
                 x, y, 1, 1, is_backdrop=True)

    def messages(self, others: Sequence[str], rest: str) -> Wiring:
        """Hands what arrives at $0-in to the control of its name, to $0-NAME for `others`, or else to `rest`."""
        patch = Wiring()
        route = patch.column("r $0-in", "route " + " ".join([*self.controls, *others]))[-1]
        patch.branches(route, *([f"s $0-set-{name}"] for name in self.controls),
                       *([f"s $0-{name}"] for name in others), [rest])
        return patch


def settings(name: str, defaults: Mapping[str, str]) -> Wiring:
    """Keeps what is sent to $0-KEY, for each key of `defaults`, and sends it to $0-in at the next load."""
    patch = Wiring()
    patch.heading("First the defaults, then what was kept.")
    order = patch.column("loadbang", "t b b")[-1]
    store = patch.column("r $0-keep", f"wellenwerk_settings {name}", "s $0-in")[1]
    patch.connect(order, store)
    first = patch.column("!" + ", ".join(f"{key} {value}" for key, value in defaults.items()), "s $0-in")[0]
    patch.connect((order, 1), first)
    patch.heading("Every change is kept.")
    for key in defaults:
        patch.column(f"r $0-{key}", f"list prepend {key}", "list trim", "s $0-keep")
    return patch


def keeping(name: str, controls: Sequence[str], start: str = "inlet") -> Wiring:
    """Keeps what controls send to $0-KEY. A bang from `start`, after their defaults, sets them through $0-set-KEY.
    Other settings go to $0-keep, and return from $0-kept."""
    patch = Wiring()
    patch.heading(f"The settings are in your own folder. Write ./{name}.txt in the box to keep them beside your copy of the patch.")
    _, store, route = patch.column(start, f"wellenwerk_settings {name}", "route " + " ".join(controls))
    patch.connect(patch.column("r $0-keep")[0], store)
    patch.branches(route, *(["list", f"s $0-set-{key}"] for key in controls), ["s $0-kept"])
    patch.heading("Every change is kept.")
    for key in controls:
        patch.column(f"r $0-{key}", f"list prepend {key}", "list trim", "s $0-keep")
    return patch


def place(patch: Canvas, x: int, y: int, text: str, size: tuple[int, int]) -> Box:
    """A view or a panel, whose size is not that of its text."""
    return patch.add(f"#X obj {x} {y} {escape(text)};", x, y, *size)
