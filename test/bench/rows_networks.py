"""The mass networks beside PMPD 0.14: one patch, with one box renamed, in the Pd that scripts/bench unpacks for it."""

import os
import sys
import tempfile
from pathlib import Path

from bench import network_models as models
from bench.meter import RATE, Row
from tools.patches.canvas import Canvas
from tools.paths import STAGE_PD
from tools.process import HostError, run
from tools.puredata import COMMAND, errors

REPEATS = 4  # of the usual rounds: many short runs find a quiet moment sooner than a few long ones


def patch(box, steps, is_signal):
    """Builds the model in model.txt, and makes the steps. A signal object is driven by noise. `box` may be None."""
    canvas = Canvas()
    net = [canvas.obj(0, 0, box)] if box else []
    canvas.chain(canvas.obj(0, 0, "r net"), *net)
    order = canvas.chain(canvas.obj(0, 0, "loadbang"), canvas.obj(0, 0, "t b b b"))
    read, end = canvas.msg(0, 0, "read model.txt, bang"), canvas.msg(0, 0, "; pd quit")
    canvas.connect((order, 2), read)
    canvas.chain(read, canvas.obj(0, 0, "qlist"))
    start = canvas.msg(0, 0, "; pd dsp 1" if is_signal else str(steps))
    canvas.connect((order, 1), start)
    if is_signal:
        canvas.chain(canvas.obj(0, 0, "noise~"), *net)
        canvas.chain(order, canvas.obj(0, 0, f"delay {steps} 1 samp"), end)
    else:
        canvas.chain(start, canvas.obj(0, 0, "until"), *net)
        canvas.chain(order, end)
    return canvas


def costs(meter, hosts, *contestants):
    """The nanoseconds of a step, for each box with its messages and its number of steps.

    The building is subtracted, and so is the patch without the box.
    """
    def play(path):
        result = run([hosts / "launchers/pd", *COMMAND[1:], "-nogui", "-batch", "-noaudio", "-r", RATE, "-path", STAGE_PD,
                      "-path", hosts / "usr/lib/pd/extra/pmpd", "-lib", "wellenwerk", "-open", path])
        if errors(result.log) or "speed limit" in result.log:
            raise HostError(f"pd failed:\n{result.log}")
        return result

    first_box, _, first_steps = contestants[0]
    contestants = [(box, messages, round(meter.seconds(steps)))
                   for box, messages, steps in [(None, [], first_steps), *contestants]]
    with tempfile.TemporaryDirectory(prefix="wellenwerk-bench-") as name:
        paths = []
        for index, (box, messages, steps) in enumerate(contestants):
            folder = Path(name) / str(index)
            folder.mkdir()
            (folder / "model.txt").write_text("".join(f"net {message};\n" for message in messages))
            for count in 0, steps:
                paths.append(folder / f"{count}.pd")
                paths[-1].write_text(str(patch(box, count, "~" in first_box)))
        runs = [lambda path=path: play(path) for path in paths]
        best = [min(column) for column in zip(*(meter.best(runs) for _ in range(1 if meter.quick else REPEATS)))]
    bare, *others = ((whole - building) * 1e9 / steps
                     for building, whole, (*_, steps) in zip(best[::2], best[1::2], contestants))
    return [max(other - bare, 1e-3) for other in others]


def rows(meter):
    if not os.environ.get("WELLENWERK_PMPD"):
        print("skipped: the mass networks need PMPD 0.14, which scripts/bench unpacks", file=sys.stderr)
        return
    hosts = Path(os.environ["WELLENWERK_PMPD"])
    # PMPD makes fewer steps, so that both runs last about as long, and are as likely to be disturbed.
    for work, box, model, steps, target in [
            ("String of 200 masses, per sample", "~ 1 1", models.string(200), 5 * RATE, 15),
            ("Sheet of 20² masses, per sample", "~ 1 1", models.sheet(20), 2 * RATE, 15),
            ("Random web of 200 masses and 500 links, per sample", "~ 1 1", models.web(200, 500), 3 * RATE, 4),
            ("Cloth of 100² masses in 3-D, per step", "3d 10000 20000", models.cloth(100), 300, 10)]:
        messages = list(model)
        ours, theirs = costs(meter, hosts, (f"mass_net{box}", messages, steps * target), (f"pmpd{box}", messages, steps))
        yield Row(f"{work}, in Pd", ours, f"PMPD 0.14 [pmpd{box.split()[0]}]", theirs, target)

    sand = list(models.grains(500, True))
    linked, theirs, few, many = costs(
        meter, hosts, ("mass_net2d 500 125000", sand, 10000), ("pmpd2d 500 125000", sand, 500),
        *((f"mass_net2d {count} 1", models.grains(count, False), 10**7 // count) for count in (500, 5000)))
    yield Row("500 grains with a link between each two, per step, in Pd", linked, "PMPD 0.14 [pmpd2d]", theirs, 20)
    yield Row("500 grains in a contact group, per step, in Pd", few, "PMPD 0.14 [pmpd2d]", theirs, 20)
    yield Row("5,000 grains in a contact group, per step, in Pd", many, "500 of them, as dense", few, 1 / 15)
