"""Every message of PMPD's six objects, sent to it and to ours: the answers, and what the model does next."""

import re
from itertools import product, zip_longest

import numpy as np
import pytest

from rig.pmpd import OURS, PMPD, SINGLE, TOLERANCE, Reply, converse, needs_pmpd, render
from tools.patches import mass_net, mass_net_signal

pytestmark = [needs_pmpd, pytest.mark.slow]
BOXES = {1: "pmpd", 2: "pmpd2d", 3: "pmpd3d"}
AXES = ["", "X", "Y", "Z"]
ARRAYS = {"values": [0.3, 0.1, 0.7, 0.2, 0.9, 0.5, 0.4, 0.6, 0.8], "curve": [0, 0.1, 0.15, 0.4], "out": [7] * 48}

# Where PMPD crashes or contradicts its own help, we follow the help, and our help patches say so. By dimensions:
DIFFERENT = {
    (1, 2, 3): r"addL \S+|tabLink z a a .*|massPosXL \D",
    (1,): r"closestMass.*|grabMass.*|linkLengthStd.*|linkLengthSpeedMean.*|setDEnv \S+ values|massPosL \D"
          r"|testMass.* nbLinkName.*",
    (2, 3): r"setL \S+|setDEnvOffset \d 0.3"
            r"|(links?(PosNorm|Length|LengthSpeed)T out|linkLengthSpeedNormL) \D",
    (2,): r"linkPos|linksPosSpeedL.*|iMatrix -1 .*",
    (3,): r"delMass \d|setPow \d values|get linksPosName 1|(mass\w+NormT out|massSpeedZL) \D|closestMassN .* a"
          r"|linkPos(Mean|Std).*|(pos|setPos) \d values",
}
DIFFERENT_SIGNAL = {(1, 2, 3): r"setM 1 0", (1,): r"setNLLCurrent .*"}


def without(differences, dimensions, cases, help_sections):
    """The cases that should not differ. The help must name each of the others, in the singular if it has one."""
    different = "|".join(pattern for where, pattern in differences.items() if dimensions in where)
    headings = " ".join(heading for rows in help_sections.values() for heading, _ in rows)
    named = "|".join(word.replace("...", r"\w*") for word in re.findall(r"[\w.]+", headings))
    for case in cases:
        singular = re.sub(r"(mass|link|Speed|Force)e?s", r"\1", case)
        assert not re.fullmatch(different, case) or re.match(rf"(test.* )?({named})\b", case) \
            or re.match(rf"({named})\b", singular), case
    return [case for case in dict.fromkeys(cases) if not re.fullmatch(different, case)]


def model(vector, dimensions):
    """Six masses and their links, in mid-swing."""
    messages = ["reset", f"mass a 1 2 {vector(0.1, 0.2, 0.3)}", f"mass b 1 3 {vector(1.2, -0.4, 0.5)}",
                f"mass a 0 1 {vector(-0.7, 0.9, -0.2)}", f"mass b 1 1.5 {vector(0.4, 1.6, 1.1)}",
                f"mass a 1 4 {vector(2.1, 0.7, -0.9)}", f"mass c 1 1 {vector(-1.3, -1.1, 0.6)}",
                "link l 0 1 0.1 0.05", "link m 1 2 0.2 0.02 2", "link l 2 3 0.15 0.1", "link m 3 4 0.05 0.01",
                "link l 5 0 0.12 0.03", "tabLink t 1 3 curve 3 curve 1", "setL l 0.5"]
    return messages + [f"force 1 {vector(0.3, -0.2, 0.1)}", "bang", "bang", "bang", f"force 3 {vector(-0.1, 0.25, 0.4)}"]


def queries():
    masses = product(["mass", "masses"], ["Pos", "Speed", "Speeds", "Force", "Forces"])
    links = product(["link", "links"], ["Pos", "Length", "PosSpeed", "LengthSpeed", "End", "End1", "End2"])
    for (kind, quantity), axis, form in product([*masses, *links], [*AXES, "Norm"], ["", "L", "T", "Mean", "Std"]):
        name = "b" if kind.startswith("mass") else "m"
        for argument in ["", name, *["1"] * (form == "")]:
            yield f"{kind}{quantity}{axis}{form} {'out ' * (form == 'T')}{argument}"
    for selector, name in [("mass", "b"), ("link", "m")]:
        yield from (f"{selector}{what} {argument}" for what in ("Info", "Number") for argument in ("", name))
        yield f"{selector}Info 1"
    for what, end in product(["massesPos", "massesSpeeds", "massesForces", "linksPos"], ["", "Name"]):
        yield from (f"get {what}{end} {which}" for which in ("", "1", "m" if what == "linksPos" else "b"))
    yield from ["massDistance 0 1", "massDistance a b", "massDistance 0 b", "massDistance a 1"]


def edits(vector, dimensions):
    for kind, selectors in [("b", "setM setDEnv setDEnvOffset setOverdamp"), ("m", "setK setD setPow setL addL setLCurrent")]:
        for selector in selectors.split():
            yield from (f"{selector} {arguments}" for arguments in ["1 0.3", f"{kind} 0.3"])
            if selector != "setLCurrent":
                yield from (f"{selector} {arguments}" for arguments in [f"{kind} values", "1 values", "0.3"])
    yield from ["setK 1 3 0.3", "setD 1 3 0.3", "setL m values 2", "setLCurrent l", "setLCurrent 1"]
    for selector, who in product("pos setPos addPos force setForce setSpeed".split(), ["1", "b"]):
        yield f"{selector} {who} {vector(0.3, 0.6, -0.2)}"
        yield from (f"{selector}{axis} {who} {value}" for axis in AXES[1:] for value in ("0.3", "values"))
        yield f"{selector} {who} values"
    for selector in ("min", "max"):
        yield f"{selector} {vector(0.3, 0.6, -0.2)}"
        yield from (f"{selector}{axis} 0.3" for axis in AXES[1:])
        yield from (f"{axis}{selector} 0.3" for axis in AXES[1:])
    yield from (f"{selector} {who}" for selector in ("setMobile", "setFixed", "delMass") for who in ("1", "2", "a"))
    yield from (f"{selector} {who}" for selector in ("setActive", "setInactive", "delLink") for who in ("1", "l"))
    yield from ["setMassId 1 z", "setMassId a z", "setMassId z", "setLinkId 1 z", "setLinkId l z", "setEnd 1 0 4", "setEnd1 1 4",
                "setEnd2 l 4", "setLKTab 5 2", "setLDTab t 2", "setLKTab t 2", "setLDTab 5 2", "reset"]
    place = vector(1, 0, 0.2)
    yield from [f"grabMass {place} 1", f"closestMass {place}", f"closestMass {place} a", f"closestMassN 3 {place}",
                f"closestMassN 2 {place} a", "mass z", "mass z 1 2", f"mass z 0 2 {place}"]
    # These show only after another message.
    yield from [f"grabMass {place} 1, grabMass {vector(2, 1, 0)} 1, bang, grabMass {place} 0, grabMass {vector(-1, -1, 0)} 1",
                "setInactive l, bang, bang, setActive l", "setInactive l, bang, setActive 2",
                *(f"setOverdamp {who} 3, setSpeed 1 {vector(0.5, 0.5, 0.5)}, force 1 {vector(-1, -1, -1)}" for who in "1b")]
    for ends in ("0 4", "a b", "a a", "0 b", "a 1"):
        yield from [f"link z {ends} 0.1 0.2", f"link z {ends} 0.1 0.2 2 0.5 2", f"tabLink z {ends} curve 2 values 3",
                    f"tLink z {ends} 0.1 0.2 {vector(1, 2, 3)}", f"tLink z {ends} 0.1 0.2 {vector(1, -2, 3)} 2 0.1 3"]
    yield "hinge z 0 1 3 0.1 0.05"


def interactors():
    for who, (start, rest) in product(["a", "3", "-1"], [
            ("iCircle {} 0.2 0.3 0.9 0.1", "2 0.2 3 -0.5 1"), ("iLine {} 0 0.1 1 0.7 0.1", "2 -0.5 1"),
            ("iSphere {} 0.2 0.3 0.1 1.4 0.1", "2 0.5 2"), ("iPlane {} 1 2 3 0.2 0.3 0.1 0.1", "2 -0.5 1"),
            ("iCylinder {} 1 2 3 0.2 0.3 0.1 1.2 0.1", "2 0.2 3 0.5 1.5"), ("iMatrix {} 0.1 -1 2 -1 2 3 2 values", "values")]):
        yield from (" ".join([start.format(who), *rest.split()[:count]]) for count in range(len(rest.split()) + 1))


def conditions(vector, dimensions):
    about_masses = ["Id a", "mobile 0", "massSup 2", "massInf 2", "Id a mobile 1", "nbLinkSup 1", "nbLinkInf 2",
                    "nbLinkEqual 2", "nbLinkNameSup l 1", "nbLinkNameInf l 1", "nbLinkNameEqual m 1"]
    about_links = ["Id l", "connectedTo 3", "connectedTo c", "Id l connectedTo a", *["active 1"] * (dimensions > 1)]
    for axis, side in product(AXES[:dimensions + 1], ["Sup", "Inf"]):
        about_masses += [f"speed{axis}{side} 0.05", f"force{axis}{side} 0.06", f"pos{axis or 'X'}{side} 0.45",
                         f"distance{'Circle' * (dimensions > 1)}{side} {vector(0.5, 0.2, 0)} 1.3"]
        about_links += [f"force{axis}{side} 0.06", f"force{axis}{side} -0.02", f"length{axis}{side} 1.2"]
    for kind, filters in [("Mass", about_masses), ("Link", about_links)]:
        for start, condition in product([" id", "L id", "T out", "N id 2", "Number id"], filters):
            yield f"test{kind}{start} {condition}"


def alike(theirs, ours):
    return theirs == [word if isinstance(word, str) else pytest.approx(word, rel=5e-5, abs=5e-6) for word in ours]


def documented(box):
    """The selectors in the message boxes of PMPD's help."""
    return set(re.findall(r"#X msg \S+ \S+ ([A-Za-z]\w+)", (PMPD / f"{box}-help.pd").read_text()))


def known(box, before, cases, folder):
    """The selectors of the cases that PMPD has a method for. It can crash without a model."""
    replies = converse(SINGLE, folder, box, [message for case in cases for message in ["reset", *before, case]], ARRAYS)
    return {case.split()[0] for case, reply in zip(cases, replies[len(before) + 1::len(before) + 2])
            if "no method" not in "".join(reply.errors)}


@pytest.mark.parametrize("dimensions", BOXES)
def test_control_objects(dimensions, tmp_path):
    def vector(*values):
        return " ".join(map(str, values[:dimensions]))

    box = BOXES[dimensions]
    cases = [case.strip() for case in
             [*queries(), *edits(vector, dimensions), *interactors(), *conditions(vector, dimensions)]]
    before, listed = model(vector, dimensions), {case.split()[0] for case in cases}
    cases = without(DIFFERENT, dimensions, cases, mass_net.differences(dimensions))
    tried = {case.split()[0]: case for case in cases}
    selectors = known(box, before, [*tried.values(), *sorted(documented(box) - listed)], tmp_path)
    assert selectors - listed <= {"print", "bang"}
    cases = [case for case in cases if case.split()[0] in selectors]
    after = ["array out", "massInfo", "linkInfo", "bang", "bang", "massPosL", "massForceL"]
    script = [message for case in ["massNumber", *cases] for message in [*before, case, *after]]
    stride = len(before) + 1 + len(after)
    theirs, ours = ([replies[start + len(before):start + stride] for start in range(0, len(script), stride)]
                    for replies in (converse(player, tmp_path, box, script, ARRAYS) for player in (SINGLE, OURS)))
    faults, changes = [], {case.strip() for case in edits(vector, dimensions)}
    for case, their, our in zip(cases, theirs[1:], ours[1:]):
        if case in changes and their == [Reply(), *theirs[0][1:]]:
            continue  # PMPD passes over this form in silence. We obey it, or say what is wrong.
        for message, a, b in zip([case, *after], their, our):
            unlike = [(x, y) for x, y in zip_longest(a.answers, b.answers, fillvalue=[]) if not alike(x, y)]
            if unlike or b.errors and not a.errors:
                faults.append(f"{case}, at {message}: {unlike[:1]} {b.errors}")
                break
    print(f"{box}: {len(selectors)} messages in {len(cases)} forms")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("dimensions", BOXES)
def test_signal_objects(dimensions, tmp_path):
    """Each message comes while the model sounds."""
    def vector(*values):
        return " ".join(map(str, values[:dimensions]))

    box, axes = BOXES[dimensions] + "~", AXES[1:dimensions + 1] if dimensions > 1 else [""]
    rest = " 0.6" * (dimensions > 1)
    before = [f"mass 0 {vector(0.1, 0.2, 0.3)}", f"mass 200 {vector(1, -0.4, 0.5)} 0.1", f"mass 300 {vector(0.5, 0.9, -0.2)}",
              f"link 0 1 0.1 0.2{rest}", f"link 1 2 0.2 0.1{rest}", "NLlink 0 2 0.1 0.1 2 0.3 -9 9",
              "NLlink 1 2 0.1 0.1 1.5 0.2 -9 9", f"inForce{axes[0]} 0 2 0.02"]
    before += [f"outPos{axis} {mass - 1} {mass} {1 + gain / 3}" for mass in (1, 2) for gain, axis in enumerate(axes)]
    cases = ["reset", "setM 1 100", "setM 1 0", "setM 0 100", "setK 1 0.4", "setD 1 2", "setL 1 1.2", "setLCurrent 1",
             "setLCurrent 1 0.3", "setDEnv 2 3", "setDEnvOffset 1 0.05", "setNLK 1 0.3", "setNLK 1 0.3 3", "setNLKPow 1 3",
             "setNLD 1 2", "setNLL 1 0.9", "setNLLMin 1 0.4", "setNLLMax 1 0.4", "setNLLCurrent 1", "setNLLCurrent 1 0.3",
             f"min {vector(0.6, 0.1, 0.2)}", f"max {vector(0.6, 0.1, 0.2)}", "outSpeed 0 1 100", "link 0 2 0.3 0.1",
             f"link 0 2 0.3 0.1{rest}", "NLlink 0 1 0.1 0.1", "NLlink 0 1 0.2 0.1 3 0.1 0.2 2", "mass 1"]
    for axis in AXES[:dimensions + 1]:
        cases += [f"pos{axis} 0 0.7", f"pos{axis} 1 0.7", f"force{axis} 1 0.5",
                  f"inPos{axis} 1 0 0.5", f"inPos{axis} 1 1 0.5", f"inForce{axis} 1 1 0.02", f"outPos{axis} 0 2 0.5",
                  f"outSpeed{axis} 1 1 100"]
    cases += [f"{side}{axis} 0.3" for side in ("min", "max") for axis in axes]
    selectors = known(box, before, [*cases, *sorted(documented(box))], tmp_path)
    assert selectors - {case.split()[0] for case in cases} <= {"bang"}
    cases = without(DIFFERENT_SIGNAL, dimensions, cases, mass_net_signal.differences(dimensions))
    cases = [case for case in cases if case.split()[0] in selectors]
    models = [(f"{box} 2 2 1 10 10 10 10", before, [], [case]) for case in cases]
    theirs, ours = (render(player, tmp_path, models) for player in (SINGLE, OURS))
    print(f"{box}: {len(selectors)} messages in {len(cases)} forms")
    assert not {case: np.abs(a - b).max() for case, a, b in zip(cases, theirs, ours)
                if not np.abs(a - b).max() <= TOLERANCE * np.abs(a).max()}
