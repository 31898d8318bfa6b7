"""The messages of [mass_net], [mass_net2d] and [mass_net3d], against plain geometry. None of this needs PMPD."""

import numpy as np
import pytest

from rig.pmpd import OURS, converse
from tools import puredata
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.process import HostError

BOXES = {1: "pmpd", 2: "pmpd2d", 3: "pmpd3d"}
NAMES = np.array(list("abacab"))
ENDS = np.array([(0, 1), (1, 2), (3, 2), (4, 5), (5, 0), (1, 4)])
POSITIONS, SPEEDS, FORCES = np.random.default_rng(5).integers(-90, 90, (3, 6, 3)) / 8
each_box = pytest.mark.parametrize("dimensions", BOXES)


def words(values):
    return " ".join(f"{value:g}" for value in np.ravel(values))


def model(dimensions):
    messages = ["reset"]
    for number, name in enumerate(NAMES):
        position, speed, force = (words(values[number, :dimensions]) for values in (POSITIONS, SPEEDS, FORCES))
        messages += [f"mass {name} 1 2 {position}", f"setSpeed {number} {speed}", f"force {number} {force}"]
    return messages + [f"link {name} {a} {b} 0.5 0.25" for name, (a, b) in zip(NAMES, ENDS)]


@pytest.fixture
def ask(dimensions, tmp_path):
    """Each case is some messages to a fresh model. It gives the answers to the last, and all of the errors."""
    def replies(cases, arguments=""):
        scripts = [model(dimensions) + case.split(", ") for case in cases]
        said = iter(converse(OURS, tmp_path, f"{BOXES[dimensions]} {arguments}", sum(scripts, []),
                             {"out": [99] * 11, "values": [1, 2, 3], "ramp": list(range(1, 19))}))
        parts = [[next(said) for _ in script] for script in scripts]
        return {case: (part[-1].answers, [error for one in part for error in one.errors])
                for case, part in zip(cases, parts)}
    return replies


def check(ask, expected):
    """The numbers in the answers of each case."""
    for case, (answers, errors) in ask(list(expected)).items():
        numbers = [word for answer in answers for word in answer if not isinstance(word, str)]
        assert (numbers, errors) == (pytest.approx(list(np.ravel(expected[case])), rel=1e-5, abs=1e-6), []), case


def quantities(dimensions):
    position, speed, force = (values[:, :dimensions] for values in (POSITIONS, SPEEDS, FORCES))
    a, b = ENDS.T
    return {"massPos": position, "massSpeed": speed, "massForce": force, "linkPos": (position[a] + position[b]) / 2,
            "linkPosSpeed": (speed[a] + speed[b]) / 2, "linkLength": position[b] - position[a],
            "linkLengthSpeed": speed[b] - speed[a], "linkEnd1": position[a], "linkEnd2": position[b]}


@each_box
def test_every_quantity_as_a_list_and_in_an_array(dimensions, ask):
    expected = {}
    for quantity, values in quantities(dimensions).items():
        parts = {"": values, "Norm": np.linalg.norm(values, axis=1)[:, None]}
        parts |= {"XYZ"[axis]: values[:, [axis]] for axis in range(dimensions)}
        for part, rows in parts.items():
            for which, chosen in [("", rows), (" a", rows[NAMES == "a"]), (" 3", rows[[3]]), (" 6", []), (" z", [])]:
                expected[f"{quantity}{part}L{which}"] = chosen
        fitting = np.ravel(values[:11 // dimensions])
        expected[f"{quantity}T out, array out"] = [*fitting, *[99] * (11 - len(fitting))]
    ends = POSITIONS[ENDS, :dimensions]
    expected |= {"linkEndL": ends, "linkEndXL b": ends[NAMES == "b", :, 0],
                 "linkPos": np.c_[range(6), ends.mean(axis=1)], "linkEnd 2": [2, *np.ravel(ends[2])]}
    check(ask, expected)


@each_box
def test_statistics(dimensions, ask):
    expected = {"massPosMean z": [0] * (dimensions + (dimensions > 1))}
    for quantity, values in quantities(dimensions).items():
        if "End" in quantity:
            continue
        if (quantity, dimensions) == ("linkLength", 1):
            values = np.c_[-values, -values]
        else:
            values = np.abs(values) if "Length" in quantity else values
            values = np.c_[values, np.linalg.norm(values, axis=1)] if dimensions > 1 else values
        for which, rows in [("", values), (" a", values[NAMES == "a"])]:
            expected[f"{quantity}Mean{which}"] = rows.mean(axis=0)
            expected[f"{quantity}Std{which}"] = rows.std(axis=0) * (0.5 ** 0.5 if "link" in quantity else 1)
    check(ask, expected)


@each_box
def test_the_nearest_masses_are_found_and_grabbed(dimensions, ask):
    position = POSITIONS[:, :dimensions]
    place = position[3] + 0.125
    distance = np.linalg.norm(position - place, axis=1)
    order = np.argsort(distance, kind="stable")
    named = order[NAMES[order] == "a"]
    moved = position.copy()
    moved[order[0]] = 50
    far = words([50] * dimensions)
    check(ask, {f"closestMass {words(place)}": [order[0], *position[order[0]]],
                f"closestMass {words(place)} a": [named[0], *position[named[0]]],
                f"closestMass {words(place)} z": [],
                f"closestMassN 4 {words(place)}": np.c_[order, distance[order]][:4],
                f"closestMassN 9 {words(place)} a": np.c_[named, distance[named]],
                f"grabMass {words(place)} 1, grabMass {far} 1, grabMass {words(place)} 0, massPosL": moved})


@each_box
def test_setters_select_by_number_name_range_and_array(dimensions, ask):
    forms = {"2 7": {2: 7}, "99 7": {5: 7}, "-1 7": {0: 7}, "b 7": {1: 7, 5: 7}, "z 7": {}, "1 3 7": {1: 7, 2: 7},
             "a values": {0: 1, 2: 2, 4: 3}, "b values -2": {1: -2, 5: -4}, "1 values": {1: 1, 2: 2, 3: 3}}
    cases = {f"{selector} {form}, {question}": (column, [changed.get(i, old) for i in range(6)])
             for selector, question, column, old in [("setK", "linkInfo", 7, 0.5), ("setD", "linkInfo", 8, 0.25),
                                                     ("setPow", "linkInfo", 9, 1), ("setDEnv", "massInfo", 5, 0)]
             for form, changed in forms.items()}
    for case, (answers, errors) in ask(list(cases)).items():
        column, values = cases[case]
        assert ([answer[column] for answer in answers[:6]], errors) == (values, []), case


@each_box
def test_motion_is_set_as_vectors_and_along_one_axis(dimensions, ask):
    ramp = np.arange(1, 6 * dimensions + 1).reshape(6, dimensions)
    old, last = quantities(dimensions), "XYZ"[dimensions - 1]
    is_last = np.arange(dimensions) == dimensions - 1
    is_a = (NAMES == "a")[:, None]
    expected = {f"pos{last} a 7, massSpeedL": np.where(is_a & is_last, 0, old["massSpeed"])}
    for selector, quantity, adds in [("pos", "massPos", 0), ("setPos", "massPos", 0), ("addPos", "massPos", 1),
                                     ("setSpeed", "massSpeed", 0), ("force", "massForce", 1), ("setForce", "massForce", 0)]:
        before = old[quantity]
        expected[f"{selector} 0 ramp, {quantity}L"] = ramp + adds * before
        expected[f"{selector} a {words(ramp[0])}, {quantity}L"] = np.where(is_a, ramp[0] + adds * before, before)
        expected[f"{selector}{last} a 7, {quantity}L"] = np.where(is_a & is_last, 7 + adds * before, before)
    check(ask, expected)


@each_box
def test_links_are_made_between_groups_and_keep_their_masses(dimensions, ask):
    x = POSITIONS[:, 0]
    check(ask, {"link n a a 1 1, linkEndXL n": x[[0, 2, 0, 4, 2, 4]],
                "link n c b 1 1, linkEndXL n": x[[3, 1, 3, 5]],
                "link n a 2 1 1, linkEndXL n": x[[0, 2, 4, 2]],
                "link n 2 2 1 1, linkNumber": [6],
                "delMass 2, linkEndXL": x[ENDS[(ENDS != 2).all(axis=1)]],
                "delMass b, linkEndXL": x[[3, 2]],
                "delLink a, linkEndXL": x[ENDS[NAMES != "a"]],
                "setEnd b 3 4, linkEndXL b": x[[3, 4, 3, 4]],
                "setMassId a c, massPosXL c": x[[0, 2, 3, 4]]})


@each_box
def test_a_bad_message_gets_one_line_and_changes_nothing(dimensions, ask):
    causes = {"mass n 1 heavy": "'heavy'", "mass n": "only 6 masses", "link n 0 9 1 1": "no mass 9", "nonsense": "no such",
              "link n 0 z 1 1": "no mass 'z'", "link n a a 1 1": "only 8 links", "link n 0 1 stiff": "'stiff'",
              "tabLink n 0 1 5": "ARRAY", "setK a": "link's number or name", "setK a nowhere": "no array 'nowhere'",
              "force a 1 2 3 4": "mass's number or name", "massPosT nowhere": "no array 'nowhere'", "massPosT": "an array",
              "setMassId a 5": "new name", "setEnd 1 a b": "masses' numbers", "delMass": "a number or a name",
              "min low": "'low'", "grabMass 1": "position", "massPosWL": "no such", "massNumber 1": "a name"}
    if dimensions < 3:
        causes["forceZ a 1"] = "no such"
    if dimensions == 2:
        causes |= {"tLink n 0 1 1 1 0 0": "direction", "hinge n 0 1 0 1 1": "three different"}
    for question in ("massInfo", "linkInfo"):
        said = ask([question, *(f"{message}, {question}" for message in causes)], "6 8")
        for message, cause in causes.items():
            answers, (error,) = said[f"{message}, {question}"]
            assert cause in error and f" {message.split()[0]}: " in error
            assert answers == said[question][0], message


def log_of(folder, *columns, steps):
    patch = Wiring()
    patch.column(DECLARE)
    patch.subpatch(0, 0, "place", Wiring())
    for column in columns:
        patch.column(*column)
    patch.column("loadbang", "!; " + "; ".join([*steps, "pd quit"]))
    (folder / "test.pd").write_text(str(patch))
    return puredata.run_patch(folder / "test.pd", env={"MALLOC_PERTURB_": "165"}).log


@pytest.mark.parametrize("reaction, heard", [("massPosL", 3), ("reset", 1), ("delMass 0", 2), ("mass a", 3)])
def test_an_answer_may_send_messages_back(tmp_path, reaction, heard):
    log = log_of(tmp_path, ["r in", "mass_net", "route massPos", "s out"], ["r out", f"!; in {reaction}"],
                 ["r out", "print heard"], steps=["in mass a 1 1 5", "in mass a 1 1 6", "in mass a 1 1 7", "in massPos"])
    assert log.count("heard:") == heard and "heard: a 0 5" in log and puredata.errors(log) == []


def test_the_sizes_are_those_of_the_arguments(tmp_path):
    script = ["mass"] * 4 + ["link"] * 4 + ["massNumber", "linkNumber"]
    for arguments, counts in [("", [4, 4]), ("3", [3, 3]), ("2 -name x 1", [2, 1])]:
        replies = converse(OURS, tmp_path, f"pmpd3d {arguments}", script)
        assert [reply.answers[0][1] for reply in replies[-2:]] == counts
    with pytest.raises(HostError, match="at most 1048576 masses"):
        log_of(tmp_path, ["mass_net 2e+06"], steps=[])


def test_a_name_is_taken_until_its_network_goes(tmp_path):
    made = ["mass_net -name x", "mass_net2d 5 -name x", "mass_net3d -name", "mass_net -size", "mass_net -----"]
    log = log_of(tmp_path, steps=[*(f"pd-place obj 0 0 {box}" for box in made), "pd-place clear",
                                  "pd-place obj 0 0 mass_net -name x"])
    taken, nameless, unknown = puredata.errors(log)
    assert "'x' is taken" in taken and "needs a name" in nameless and "'-size'" in unknown
