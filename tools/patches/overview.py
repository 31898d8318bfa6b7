"""The patches that describe the library as a whole."""

import subprocess
from collections.abc import Iterator

from tools import tables
from tools.patches.canvas import Canvas
from tools.patches.check import check_box
from tools.patches.help import BAND_WIDTH, MARGIN, titled
from tools.patches.panel import Wiring
from tools.paths import PROGRAM

COLUMNS, ROW = 4, 19
# For each instrument: its playable patches, and how the names of its objects begin.
INSTRUMENTS: dict[str, tuple[list[str], tuple[str, ...]]] = {
    "Wavesets": (["wavesets.pd"], ("waveset", "synth")),
    "Turntable": (["turntable.pd"], ("loop", "scratch", "timecode", "beat")),
    "Directivity": (["directivity.pd"], ("directivity",)),
    "Water": (["water.pd", "wind-chime.pd", "installation.pd"], ("water", "mesh")),
    "Passages": (["annotator.pd"], ("passage",)),
    "Mass networks": (["networks.pd"], ("mass",)),
    "For any patch": (["multichannel.pd", "saving-state.pd"], ()),
}
# Those that are not in the tables.
OTHER_OBJECTS = {"Turntable": ["onset_data", "turntable_deck", "turntable_mixer", "turntable_view", "turntable_bar",
                               "turntable_loader"],
                 "Directivity": ["directivity_layout", "directivity_pattern", "directivity_player~",
                                 "directivity_calibration", "directivity_view"],
                 "Water": ["water_mesh~", "water_view", "water_show", "water_touch", "water_heights"],
                 "Passages": ["passage_search", "passage_desk", "passage_take~", "passage_player~"],
                 "Mass networks": ["mass_net", "mass_net2d", "mass_net3d", "mass_net~", "mass_net2d~", "mass_net3d~",
                                   "mass_net_view"],
                 "For any patch": ["wellenwerk_job", "wellenwerk_settings", "wellenwerk_check"]}


def opener(files: list[str]) -> Canvas:
    """Opens the file whose number arrives, from the library's own folder."""
    patch = Wiring()
    patch.heading("Each square names a file, which is opened from this patch's folder.")
    joined = patch.column("r $0-open-file", "list append", "!; pd open $1 $2")[1]
    patch.connect(patch.column("loadbang", "!dir", "pdcontrol")[-1], (joined, 1))
    for number, file in enumerate(files):
        patch.column(f"r $0-open{number}", f"!symbol {file}", "s $0-open-file")
    return patch


def open_button(patch: Canvas, x: int, y: int, number: int, label: str, is_playable: bool) -> None:
    """For the opener's file of that number."""
    colour = "#ffb547" if is_playable else "#dfdfdf"
    patch.add(f"#X obj {x} {y} bng 16 250 50 0 \\$0-open{number} empty {label} 20 8 0 12 {colour} #000000 #000000;",
              x, y, 16, 16)


def overview() -> Canvas:
    patch = titled("wellenwerk", "click a square to open an instrument, or an object's help")
    names = [table["pdName"] for table in [*tables.stores().values(), *tables.processors().values()]]
    files: list[str] = []
    y = 74
    for title, (playable, prefixes) in INSTRUMENTS.items():
        y = patch.band(MARGIN, y, BAND_WIDTH, 20, title).bottom + 3
        objects = dict.fromkeys([name for name in names if name.startswith(prefixes)] + OTHER_OBJECTS.get(title, []))
        entries = [(name, name) for name in playable] + [(name, f"{name}-help.pd") for name in objects]
        for place, (label, file) in enumerate(entries):
            x, top = 12 + 202 * (place % COLUMNS), y + ROW * (place // COLUMNS)
            open_button(patch, x, top, len(files), label, file in playable)
            files.append(file)
        y = top + ROW + 1
    y += 4
    check_box(patch, 12, y, "Click for a silent self-test. Pd's window then has what a bug report needs.")
    patch.subpatch(730, y + 46, "opener", opener(files))
    patch.height = max(box.bottom for box in patch.boxes) + 8
    return patch


def meta() -> Canvas:
    version = subprocess.run([PROGRAM, "--version"], check=True, capture_output=True, text=True).stdout.split()[1]
    facts = Canvas(660, 130)
    for row, line in enumerate(["NAME wellenwerk", f"VERSION {version}", "LICENSE GPL-3.0-or-later",
                                "DESCRIPTION live wavesets, a turntable, source directivity, water, passages and mass networks"]):
        facts.text(10, 10 + 24 * row, line, 90)
    patch = Canvas(200, 60)
    patch.subpatch(10, 10, "META", facts)
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "wellenwerk-meta.pd", meta()
    yield "overview.pd", overview()
