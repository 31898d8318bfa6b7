"""Seeded random models with every kind of link, edited and pushed as they run, beside PMPD."""

import numpy as np
import pytest

from rig.pmpd import DOUBLE, OURS, SINGLE, TOLERANCE, converse, gaps, needs_pmpd, render

pytestmark = [needs_pmpd, pytest.mark.slow]
BOXES = {1: "pmpd", 2: "pmpd2d", 3: "pmpd3d"}
SEEDS = range(40)
# Most of these models are chaotic. Rounding errors grow alike in any two runs, but not to the same size, so PMPD's two
# precisions count as parted earlier.
PARTED = TOLERANCE / 10
ARRAYS = {"stiffness": [0, 0.02, 0.05, 0.06, 0.1, 0.2], "damping": [0, 0.01, 0.015, 0.03],
          "field": [round(0.3 * np.sin(i * i), 3) for i in range(12)], "wind": [round(np.cos(i), 3) for i in range(12)]}


class Dice:
    def __init__(self, seed, dimensions, nudge):
        self.seed, self.nudge = seed, nudge
        self.random = np.random.default_rng([seed, dimensions])
        self.dimensions = dimensions
        self.masses = int(self.random.integers(3, 40))

    def number(self, low, high):
        return f"{self.random.uniform(low, high):.3g}"

    def weight(self, low, high):
        return f"{float(self.number(low, high)) * (1 + self.nudge):g}"

    def vector(self, size=1):
        return " ".join(self.number(-size, size) for _ in range(self.dimensions))

    def pick(self, *choices):
        return choices[self.random.integers(len(choices))]

    def chance(self, probability):
        return self.random.random() < probability

    def ends(self, count=2):
        return " ".join(map(str, self.random.choice(self.masses, count, replace=False)))

    def axis(self):
        return self.pick(*"XYZ"[:self.dimensions])


def control_link(dice):
    constants = f"{dice.number(0, 0.08)} {dice.number(0, 0.05)}"
    shape = f"{dice.pick(1, 1, 2, 1.5, 3)} {dice.number(0, 0.3)} {dice.number(1, 4)}"
    kinds = [f"link plain {dice.ends()} {constants}"] * 3
    kinds += [f"link shaped {dice.ends()} {constants} {shape}", f"tabLink drawn {dice.ends()} stiffness 2 damping 0.5"]
    if dice.dimensions > 1:
        direction = dice.vector().replace("-", "")  # a negative part would make the link push away
        kinds.append(f"tLink oriented {dice.ends()} {constants} {direction}" + dice.pick("", f" {shape}"))
    if dice.dimensions == 2:
        # Links keep its arms from folding to nothing, where the force has no bound and rounding decides.
        a, b, c = dice.ends(3).split()
        kinds.append(f"hinge joint {a} {b} {c} {dice.number(0, 0.002)} {dice.number(0, 0.002)}, "
                     f"link arm {a} {b} 0.1 0.05, link arm {b} {c} 0.1 0.05")
    return dice.pick(*kinds)


def control_edit(dice):
    mass, link = dice.pick("a", "b", dice.ends(1)), dice.pick("plain", "shaped", dice.ends(1))
    k, power = dice.number(0, 0.02), dice.pick(1, 2)
    edits = [f"force {mass} {dice.vector(0.05)}", f"force{dice.axis()} {mass} {dice.number(-0.05, 0.05)}",
             f"pos {dice.ends(1)} {dice.vector()}", f"setSpeed{dice.axis()} {mass} {dice.number(-0.02, 0.02)}",
             f"addPos {mass} {dice.vector(0.05)}", f"setM {mass} {dice.number(1, 5)}",
             f"setDEnv {mass} {dice.number(0, 0.1)}", f"setFixed {dice.ends(1)}", f"setMobile {mass}",
             f"setK {link} {dice.number(0, 0.05)}", f"setD {link} {dice.number(0, 0.05)}",
             f"setL {link} {dice.number(0.2, 1)}", f"setLCurrent {link} {dice.number(0, 1)}",
             f"delLink {dice.ends(1)}", control_link(dice)]
    edits += [f"setInactive {link}", "setActive plain"] * (dice.dimensions > 1)
    edits += {1: [],
              2: [f"iCircle {mass} {dice.vector()} 0.5 {k} {power} {k} 1 -0.5 1",
                  f"iLine {mass} {dice.vector()} {dice.vector()} {k} {power} 0 1",
                  f"iMatrix {mass} {k} -1 1 -1 1 4 3 field" + dice.pick("", " wind")],
              3: [f"iSphere {mass} {dice.vector()} 1 {k} {power} 0 1.5",
                  f"iPlane {mass} {dice.vector()} {dice.vector()} {k} {power} -1 0.5",
                  f"iCylinder {mass} {dice.vector()} {dice.vector()} 0.5 {k} {power} {k} 2 0.1 2"]}[dice.dimensions]
    return dice.pick(*edits)


def control_model(dice):
    messages = ["reset"]
    messages += [f"mass {dice.pick('a', 'b')} {int(dice.chance(0.85))} {dice.weight(1, 5)} {dice.vector()}"
                 for _ in range(dice.masses)]
    messages += [control_link(dice) for _ in range(2 * dice.masses)]
    # DEnvOffset pushes along the motion, so a mass at rest would take its direction from rounding.
    messages += [f"setSpeed {mass} {dice.vector(0.02)}" for mass in range(dice.masses)]
    if dice.chance(0.3):
        messages += [f"min{dice.axis()} -0.9", f"max{dice.axis()} 0.8"]
    if dice.chance(0.2):
        messages.append(f"setOverdamp a {dice.number(0, 0.5)}")
    if dice.chance(0.3) and dice.dimensions > 1:
        messages += ["setDEnv b 0.02", f"setDEnvOffset b {dice.number(0, 0.002)}"]
    for _ in range(40):
        messages += [control_edit(dice), *["bang"] * 5, "massPosL"]
    return ", ".join(messages).split(", ")


def calm_gaps(single, double, ours):
    """A model that runs away in PMPD counts until it does."""
    calm = np.logical_and.accumulate(np.abs(single).max(axis=1) < 20)
    return gaps(single[calm], double[calm], ours[calm], parted=PARTED)


def judge(dimensions, positions):
    """`positions(player, dice)` gives the rows of the model that each of the dice makes.

    Forces jump at a link's bounds and at a hinge's half turn, and a step can land within rounding of such an edge. So a
    model that differs is tried once more with slightly heavier masses: that misses the edge, and keeps a wrong law."""
    def compare(seeds, nudge):
        takes = [positions(player, [Dice(seed, dimensions, nudge) for seed in seeds]) for player in (SINGLE, DOUBLE, OURS)]
        return {seed: calm_gaps(*model) for seed, *model in zip(seeds, *takes, strict=True)}, sum(map(len, takes[0]))

    def unlike():
        return [seed for seed, gap in found.items() if not (gap <= TOLERANCE).all()]

    found, rows = compare(SEEDS, 0)
    if on_edge := unlike():
        assert len(on_edge) <= 2
        found |= compare(on_edge, 0.001)[0]
    share = sum(map(len, found.values())) / rows
    print(f"{max(gap.max(initial=0) for gap in found.values()):.1e} of the size, over {share:.0%} of the rows. "
          f"Tried again: {on_edge}")
    assert not unlike()
    assert share > 0.5


@pytest.mark.parametrize("dimensions", BOXES)
def test_control_objects(dimensions, tmp_path):
    def positions(player, dice):
        replies = converse(player, tmp_path, BOXES[dimensions], sum(map(control_model, dice), []), ARRAYS)
        assert not [error for reply in replies for error in reply.errors if "speed limit" not in error]
        rows = [reply.answers[0][1:] for reply in replies if reply.answers]
        return [np.array(rows[start:start + 40]) for start in range(0, len(rows), 40)]

    judge(dimensions, positions)


def signal_model(dice):
    """Two inlets and two outlets. Mass 0 is fixed, and follows the second inlet."""
    flat = dice.dimensions == 1

    def axis():
        return "" if flat else dice.axis()

    messages = [f"mass {dice.weight(10, 50) if i and dice.chance(0.9) else 0} {dice.vector()}"
                + ("" if flat else f" {dice.number(0, 0.01)}") for i in range(dice.masses)]
    for number in range(2 * dice.masses):
        ends = f"{number} {number + 1}" if number + 1 < dice.masses else dice.ends()
        constants = f"{ends} {dice.number(0.01, 0.3)} {dice.number(0, 0.2)}"
        if dice.chance(0.25):
            messages.append(f"NLlink {constants} {dice.pick(1, 1.5, 2, 3)} {dice.number(0, 0.5)} {dice.pick(-9, 0.1)} 9")
        else:
            messages.append(f"link {constants}" + ("" if flat else f" {dice.number(0, 0.4)}"))
    if dice.chance(0.3):
        messages += [f"min{axis()} -0.9", f"max{axis()} 0.8"]
    messages += [f"inForce{axis()} 0 {dice.ends(1)} {dice.number(0, 0.05)}" for _ in range(3)]
    messages.append(f"inPos{axis()} 1 0 {dice.number(0, 1)}")
    messages += [f"outPos{axis()} 0 {dice.ends(1)} {dice.number(0.5, 1)}" for _ in range(3)]
    return messages + [f"outSpeed{dice.pick('', axis())} 1 {dice.ends(1)} 3" for _ in range(2)]


@pytest.mark.parametrize("dimensions", BOXES)
def test_signal_objects(dimensions, tmp_path):
    def positions(player, dice):
        return render(player, tmp_path, [(f"{BOXES[dimensions]}~ 2 2 {1 + one.seed % 3} 100 200", signal_model(one))
                                         for one in dice])

    judge(dimensions, positions)
