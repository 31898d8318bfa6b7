"""The form that all help patches share: a title, a playing example, and a reference made from the tables."""

from collections.abc import Mapping, Sequence
from itertools import count, groupby

from tools import tables
from tools.patches.canvas import Box, Canvas, Port
from tools.tables import Table

WIDTH = 820
MARGIN = 3  # where a band touches the edge of the window, Pd adds scroll bars
BAND_WIDTH = WIDTH - 2 * MARGIN
TALLEST_WINDOW = 720
FOOT = 18  # with less room below the last box, scroll bars that once appear keep each other there
SEE_ALSO_HEIGHT = 25
START_COLOUR = "#8fd694"
DECLARE = "declare -path wellenwerk -lib wellenwerk"

Rows = Sequence[tuple[str, str]]


def titled(title: str, summary: str) -> Canvas:
    """A patch with its title band. The example may use the area from y = 90 down."""
    patch = Canvas(WIDTH, 0)
    patch.band(MARGIN, MARGIN, BAND_WIDTH, 37, title, 20, "#1d3b53", "#ffffff")
    patch.text(12, 48, summary[0].upper() + summary[1:].rstrip(".") + ".", 68)
    patch.obj(520, 48, DECLARE)
    return patch


class Output(Canvas):
    """The speakers, behind a volume slider. It is at 0 until the patch's start button raises it to `level`."""

    def __init__(self, level: float, channels: int) -> None:
        super().__init__(560, 400)
        self.face = (126, 40)
        slider = self.add("#X obj 8 18 hsl 110 16 0 1 0 0 empty \\$0-loudness volume 0 -9 0 10 #dfdfdf #000000 "
                          "#000000 0 1;", 5, 18, 116, 16)
        self.text(200, 12, "The green button raises the volume, if it is at 0.", 44)
        last = self.obj(200, 110, "f")
        self.unmute = self.obj(200, 50, "r $0-unmute")
        self.chain(self.unmute, last, self.obj(200, 140, "sel 0"), self.msg(200, 170, f"{level ** 0.5:.6g}"),
                   self.obj(200, 200, "s $0-loudness"))
        self.connect(slider, (last, 1))
        gain = self.chain(slider, self.obj(8, 140, "pow 2"), self.obj(8, 170, "pack f 5"), self.obj(8, 200, "line~"))
        dac = self.obj(8, 350, "dac~")
        for side in range(2):
            if side < channels:
                product = self.obj(8 + 120 * side, 310, "*~")
                self.connect(gain, product)
                self.connect(self.obj(40 + 120 * side, 275, "inlet~"), (product, 1))
            self.connect(product, (dac, side))

    def open_at_load(self) -> None:
        self.connect(self.obj(320, 50, "loadbang"), next(end for start, _, end, _ in self.cords if start is self.unmute))


def speakers(patch: Canvas, x: int, y: int, left: Port, right: Port | None = None, level: float = 0.5) -> None:
    """With a volume slider. Takes about 130 by 45 pixels."""
    box = patch.subpatch(x, y, "speakers", Output(level, 2 if right else 1))
    patch.connect(left, box)
    if right:
        patch.connect(right, (box, 1))


def start_button(patch: Canvas, x: int, y: int) -> Box:
    """The one click that makes a sound: it turns DSP on, bangs, and raises the volume. Takes 200 by 80 pixels."""
    button = patch.bang(x, y, 28, START_COLOUR)
    button.record = button.record.replace("empty", "\\$0-unmute", 1)
    patch.text(x + 34, y + 6, "click to play")
    order = patch.obj(x, y + 38, "t b b")
    patch.connect(button, order)
    patch.connect((order, 1), patch.msg(x + 60, y + 38, "; pd dsp 1"))
    return order


def describe(param: Table) -> str:
    facts = [param["unit"]] if param["unit"] else []
    if param["choices"]:
        facts = [", ".join(param["choices"]), f"default {param['choices'][int(param['default'])]}"]
    elif param["kind"] not in ("audio", "storage", "trigger"):
        if param["kind"] != "angle" and max(abs(param["min"]), param["max"]) < 1e9:
            facts.append(f"{param['min']:.10g} to {param['max']:.10g}")
        facts.append(f"default {param['default']:.10g}")
    return str(param["help"]) + (f" ({', '.join(facts)})" if facts else "")


def inlet_rows(table: Table) -> Rows:
    params = tables.params(table)
    return [(name.lower() + (" ..." if params[name]["list"] else ""), describe(params[name]))
            for name in table.get("inlets", [])]


def outlet_rows(table: Table) -> Rows:
    optional = [{**output, "help": f"only with -{output['askedBy'].lower()} 1: {output['help']}"}
                for output in table.get("optionalOutputs", [])]
    return [(output["name"] + (" ..." if output.get("perChannel") else ""), output["help"])
            for output in table.get("outputs", []) + optional + table.get("events", [])]


def parameter_rows(table: Table) -> Rows:
    rows = []
    inlets = [name.lower() for name in table.get("inlets", [])
              if tables.params(table)[name]["kind"] != "audio"]
    if inlets:
        rows.append(("as the inlets", ", ".join(inlets)))
    for param in table["params"]:
        if param["name"] == "doneAction":
            rows.append((param["pdName"], "for SuperCollider only: here, use the bang from the 'done' outlet"))
        elif param["list"]:
            rows.append(("-channels", f"how many inlets '{param['name'].lower()}' has ({param['min']:g} to "
                                      f"{param['max']:g}, default {param['default']:g})"))
        elif param["holds"] == "table":
            rows.append((param["pdName"] + " ARRAY", param["help"]))
        elif param["kind"] not in ("audio", "storage") and param["name"] not in table.get("inlets", []):
            switches = [output["askedBy"] for output in table.get("optionalOutputs", [])]
            is_flag_only = (param["pdName"] == "channels" and "inlets" in table) or param["name"] in switches
            restarts = " - a change starts the object afresh" * (param["kind"] == "fixed" and not is_flag_only)
            rows.append(("-" * is_flag_only + param["pdName"], describe(param) + restarts))
    return rows


def message_rows(table: Table) -> Rows:
    rows = []
    if any(param["kind"] == "trigger" for param in table["params"]):
        rows.append(("bang", "triggers at its logical time, with the present values"))
    for gesture in table.get("gestures", []):
        rows.append((" ".join([gesture["name"], *map(str.upper, gesture["params"])]), gesture["help"]))
    storages = [param for param in table["params"] if param["holds"] not in ("", "table")]
    for param in storages[:1]:
        names = "ARRAY ..." if param["holds"] == "sound" else "NAME"
        rows.append((f"set {names}", param["help"] + " (also the creation argument)"))
        if param["holds"] == "sound":
            rows.append(("arrayrate HZ", "the sample rate of the sound in the arrays (default: Pd's own)"))
    rows += [(param["pdName"] + " NAME", param["help"]) for param in storages[1:]]
    return [*rows, ("print", "lists the parameters and their values"),
            ("dump, get, reset", "keep and restore its state: see saving-state.pd, in overview.pd")]


def cord_rows(table: Table) -> Rows:
    if not table.get("inlets"):
        return []
    inlets = [param["name"].lower() for param in table["params"] if param["list"] or param["name"] in ("left", "right")]
    outlets = [output["name"] for output in table["outputs"] if output["perChannel"]]
    lists = ["the inlets " + " and ".join(f"'{name}'" for name in inlets)] * bool(inlets)
    lists += [f"the outlets '{name}'" for name in outlets]
    if table["name"] == "PassageChroma":
        lists = ["the twelve outlets"]
    is_writer = any(param["written"] and param["required"] for param in table["params"])
    voices = ("it writes a store, and so has only one" if is_writer else
              "a cord of several channels makes that many, and shorter cords start over")
    return [("voices", voices), *[("-mc", "one cord for " + ", and one for ".join(lists))] * bool(lists)]


def add_rows(patch: Canvas, y: int, heading: str, rows: Rows) -> None:
    y = patch.band(MARGIN, y + 6, BAND_WIDTH, 20, heading).bottom + 4
    for name, text in rows:
        y = max(patch.text(12, y, name, 23).bottom, patch.text(180, y, text, 88).bottom) + 2
    patch.height = y + FOOT


def link_rows(patch: Canvas, x: int, y: int, heading: str, rows: Rows) -> None:
    inner = Canvas(WIDTH, 0)
    add_rows(inner, 0, heading, rows)
    patch.text(patch.subpatch(x, y, "reference", inner).right + 8, y + 2, "<- click: all messages")
    patch.height = max(box.bottom for box in patch.boxes) + 12


def link_sections(patch: Canvas, y: int, sections: Mapping[str, Rows]) -> None:
    link_pages(patch, y, reference_pages(list(sections.items())), "messages, settings and answers")


def add_sections(patch: Canvas, y: int, sections: Mapping[str, Rows]) -> None:
    """Like add_rows, under several headings and more tightly."""
    for heading, rows in sections.items():
        y = patch.band(MARGIN, y + 4, BAND_WIDTH, 20, heading).bottom + 2
        for name, text in rows:
            y = max(patch.text(12, y, name, 23).bottom, patch.text(190, y, text, 86).bottom)
    patch.height = y + 22


def reference_sections(table: Table, messages: Rows) -> list[tuple[str, Rows]]:
    return [("inlets", inlet_rows(table)), ("outlets", outlet_rows(table)),
            ("parameters: each is a message (name VALUE) and a flag (-name VALUE)", parameter_rows(table)),
            ("messages", [*messages, *message_rows(table)]),
            ("multichannel cords, from Pd 0.54: see multichannel.pd", cord_rows(table))]


def add_reference(patch: Canvas, y: int, sections: Sequence[tuple[str, Rows]]) -> int:
    for heading, rows in sections:
        if rows:
            y = patch.band(MARGIN, y + 6, BAND_WIDTH, 20, heading).bottom + 4
        for name, text in rows:
            y = max(patch.text(12, y, name, 22).bottom, patch.text(180, y, text, 88).bottom) + 2
    return y


def reference_pages(sections: Sequence[tuple[str, Rows]]) -> list[Canvas]:
    """As few as fit a laptop's screen. A section that is cut has its heading again."""
    def filled(rows: list[tuple[str, tuple[str, str]]]) -> Canvas:
        page = Canvas(WIDTH, 0)
        page.height = add_reference(page, 0, [(heading, [row for _, row in group])
                                              for heading, group in groupby(rows, lambda row: row[0])]) + FOOT
        return page

    rows = [(heading, row) for heading, section in sections for row in section]
    for number in count(1):
        size = -(-len(rows) // number)
        pages = [filled(rows[first:first + size]) for first in range(0, len(rows), size)]
        if all(page.height <= TALLEST_WINDOW for page in pages):
            break
    return pages


def link_pages(patch: Canvas, top: int, pages: Sequence[Canvas], contents: str) -> None:
    patch.band(MARGIN, top, BAND_WIDTH, 34, "")
    x = 12
    for number, page in enumerate(pages, 1):
        x = patch.subpatch(x, top + 6, "reference" + f"-{number}" * (len(pages) > 1), page).right + 8
    patch.text(x, top + 8, f"<- click: {contents}")
    patch.height = top + 40


def begin_help(name: str) -> Canvas:
    """The help patch of the processor or store with this SuperCollider name. Add the example, then finish it."""
    table = {**tables.processors(), **tables.stores()}[name]
    return titled(table["pdName"], table["summary"])


def finish_help(patch: Canvas, name: str, messages: Rows = ()) -> tuple[str, Canvas]:
    """Adds the reference below the example, or in a subpatch if the window would not fit a laptop's screen."""
    table = {**tables.processors(), **tables.stores()}[name]
    top = max(box.bottom for box in patch.boxes) + 8
    sections = reference_sections(table, messages)
    pages = reference_pages(sections)
    if top + sum(page.height for page in pages) + SEE_ALSO_HEIGHT + FOOT <= TALLEST_WINDOW:
        patch.height = add_reference(patch, top, sections) + 12
    else:
        link_pages(patch, top, pages, "inlets, outlets, parameters and messages")
    return f"{table['pdName']}-help.pd", patch
