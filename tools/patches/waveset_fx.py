"""The help patch of the waveset transformations."""

from collections.abc import Iterator

from tools import tables
from tools.patches.canvas import Canvas
from tools.patches.help import begin_help, finish_help, speakers, start_button
from tools.patches.manual import add_pages, page
from tools.patches.panel import Wiring
from tools.patches.wavesets import control, live_source

HELP = "Classes/WavesetFX"
PER_COLUMN = 6


def waveset_fx_help() -> tuple[str, Canvas]:
    patch = begin_help("WavesetFX")
    start_button(patch, 12, 95)
    patch.text(280, 97, "Click a transformation while it plays. Each has its usual count and ratio, which hold while "
                        "those are zero. For a microphone, try -noisegate 0.005 -highpass 20 as flags.", 72)
    names = tables.params(tables.processors()["WavesetFX"])["transform"]["choices"]
    for place, name in enumerate(names):
        x, y = 280 + 130 * (place // PER_COLUMN), 155 + 30 * (place % PER_COLUMN)
        patch.add(f"#X obj {x} {y} bng 20 250 50 0 \\$0-{name} empty {name} 26 10 0 12 "
                  "#dfdfdf #000000 #000000;", x, y, 110, 20)
    routes = Wiring(820)
    for name in names:
        routes.column(f"r $0-{name}", f"!transform {name}", "s $0-fx")
    patch.subpatch(280, 360, "messages", routes)
    for x, name, values in [(430, "count", (0, 2, 8)), (580, "ratio", (0, 0.25, 3))]:
        send = patch.obj(x, 420, "s $0-fx")
        for row, value in enumerate(values):
            patch.chain(patch.msg(x + 20 * row, 340 + 25 * row, f"{name} {value}"), send)

    effect = patch.obj(12, 545, "waveset_fx~ -transform transpose", 80)
    patch.connect(live_source(patch, 12, 200), effect)
    patch.chain(patch.obj(35, 500, "r $0-fx"), effect)
    patch.connect(control(patch, 150, 455, "groupsize", 1, 21, 3), (effect, 1))
    patch.connect(control(patch, 290, 455, "amount", 0, 1, 1), (effect, 2))
    patch.text(430, 455, "second sound")
    patch.connect(patch.chain(patch.obj(430, 475, "osc~ 660"), patch.obj(430, 503, "*~ 0.3")), (effect, 3))
    patch.connect(control(patch, 568, 455, "mix", 0, 1, 1), (effect, 4))
    speakers(patch, 12, 580, effect)
    add_pages(patch, 200, 590, {"transformations": page(HELP, "Transformations", first_column=11, skip=1),
                                "delay-and-pauses": page(HELP, "Keeping up with the input", "Pauses")})
    return finish_help(patch, "WavesetFX")


def patches() -> Iterator[tuple[str, Canvas]]:
    yield waveset_fx_help()
