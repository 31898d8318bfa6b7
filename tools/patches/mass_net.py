"""The help patches of the mass networks that make one step for each bang."""

from collections.abc import Iterator

from tools.patches.canvas import Box, Canvas
from tools.patches.help import WIDTH, Rows, add_sections, speakers, start_button, titled
from tools.patches.mass_net_playing import building, playing

SUFFIXES = {1: "", 2: "2d", 3: "3d"}
Sections = dict[str, Rows]


def place(dimensions: int) -> str:
    return " ".join("XYZ"[:dimensions])


def making(dimensions: int) -> Sections:
    rows = [
        (f"mass NAME MOBILE M {place(dimensions)}", "adds a mass of weight M. MOBILE is 1, or 0 for a fixed one. The "
                                                    "defaults are 1 and 1, at the origin. Masses count from 0"),
        ("link NAME A B K D [P LMIN LMAX]", "links the masses A and B, each a number or a name. A name links each of its "
         "masses. The force is K (length - L)^P + D * growth, while the length is from LMIN to LMAX. L is the present "
         "length" + ". On a line a length has a sign: A less B" * (dimensions == 1)),
        ("tabLink NAME A B ARRAY LENGTH ARRAY SPEED", "a link whose force follows two arrays: one for lengths up to "
         "LENGTH, and one for growth up to SPEED. Each bang reads them anew")]
    if dimensions > 1:
        rows.append((f"tLink NAME A B K D {place(dimensions)} [P LMIN LMAX]", "a link whose force is weighted, axis by "
                                                                             "axis, with this direction"))
    if dimensions == 2:
        rows.append(("hinge NAME A B C K D [P]", "holds the present angle at mass B. It takes three numbers of masses, "
                                                 "and counts as a link whose length is in radians"))
    return {"making a network": rows, "taking it apart": [
        ("delMass WHICH", "deletes masses with their links. Those after them move down to close the gap"),
        ("delLink WHICH", "likewise for links"),
        ("reset", "deletes all, and takes the walls away")]}


def changing(dimensions: int) -> Sections:
    where = place(dimensions)
    return {
        "WHICH is a number or a name. A number past the end means the last one": [
            ("... WHICH ARRAY [SCALE]", "in place of values: the array's go to those of that name, or to those from "
                                        "that number on" + ". For a vector the axes take turns" * (dimensions > 1)),
            ("... FIRST END VALUE", "in place of WHICH, where a * stands below: from FIRST up to, but without, END")],
        f"motion: each is also a message for one axis ({' '.join('force' + axis for axis in where.split())})": [
            (f"force WHICH {where}", "adds a force for the next step. setForce replaces all forces"),
            (f"pos WHICH {where}", "puts masses there, at rest (also setPos). addPos only shifts them"),
            (f"setSpeed WHICH {where}", "in distance per step"),
            (f"min {where}, max {where}", "the walls (also Xmin, Xmax and so on)")],
        "masses: a message without arguments here takes WHICH VALUE": [
            (f"grabMass {where} DOWN", "while DOWN is 1, moves the mass that was nearest at first. 0 lets go"),
            ("setMobile, setFixed *", "take only WHICH. Their range has END in it"),
            ("setM WHICH M", "the weight. 0 or less means 1"),
            ("setDEnv *", "damping by the surroundings. A value alone is for all, as in the next two"),
            ("setDEnvOffset *", "a force along the motion, which keeps masses going"),
            ("setOverdamp *", "strengthens the forces that brake a mass"),
            ("setMassId WHICH NAME *", "renames them")],
        "links: likewise": [
            ("setK, setD, setPow *", "stiffness, damping and power"),
            ("setL, addL *", "set or change the rest length. setL with a value alone is for all"),
            ("setLCurrent WHICH [SHARE] *", "moves the rest length to that of the last step, or a share of the way"),
            ("setLKTab, setLDTab *", "the LENGTH and the SPEED of a tabLink"),
            ("setActive *, setInactive *", "take only WHICH, or nothing for all. An inactive link has no force"),
            ("setEnd WHICH A B", "joins links to other masses, by number. setEnd1 and setEnd2 move one end"),
            ("setLinkId WHICH NAME *", "renames them")]}


def asking(dimensions: int) -> Sections:
    where, norm = place(dimensions), ", then the norm" * (dimensions > 1)
    return {
        "quantities": [
            ("of masses", "massPos, massSpeed, massForce"),
            ("of links", "linkPos and linkPosSpeed (the middle), linkLength and linkLengthSpeed (the second mass less the "
                         "first), linkEnd (both masses), linkEnd1, linkEnd2")],
        "each can be asked for in these ways. No WHICH means all": [
            ("massPos [WHICH]", f"an answer for each: massPos NAME NUMBER {where}. Here linkLength is the first mass less "
                                f"the second{norm}"),
            ("massPosL [WHICH]", f"one list of all their values. {', '.join(f'massPos{axis}L' for axis in where.split())} "
                                 "and massPosNormL give one value for each"),
            ("massPosT ARRAY [WHICH]", "the same into an array, as far as it fits. So do massPosXT and the others"),
            ("massPosMean [NAME], massPosStd [NAME]", f"the mean or the standard deviation of each axis{norm}. As in PMPD, "
             "the deviations of links are 0.707 of the true ones"),
            ("older names", "massesPos, massesSpeeds, massesForces, linksPos, linksLength and so on, with the same endings. "
                            "Their lists are always of all")],
        "other questions": [
            ("massNumber [NAME], linkNumber [NAME]", "how many there are"),
            ("massInfo [WHICH]", "NUMBER NAME MOBILE M DENV, then position, speed and force"),
            ("linkInfo [WHICH]", "KIND NUMBER NAME ACTIVE A B K D, then P L LMIN LMAX, or a tabLink's arrays"
                                 + ". Hinges are passed over" * (dimensions == 2)),
            ("massDistance [WHICH WHICH]", f"for each pair: {'pmpd2d_' * (dimensions == 2)}distance A B {where}{norm}"),
            (f"closestMass {where} [NAME]", f"the nearest mass: NUMBER {where}"),
            (f"closestMassN COUNT {where} [NAME]", "NUMBER DISTANCE for each of the nearest"),
            ("get WHAT [WHICH]", "PMPD's oldest form, for massesPos, massesSpeeds, massesForces or linksPos: an answer for "
                                 "each, led by its number, or by its name if WHAT ends in Name"),
            ("print", "lists all masses and links in Pd's window (also infosL)")],
        "PMPD's answers under another name": [("asked: answered", {
            1: "massesPosXL: massesPosL, and likewise for speeds and forces. linksPosL: linksPosXL, and likewise for the "
               "other lists of links",
            2: "massSpeedMean: massSpeedsMean. massForceMean: massForcesMean. Likewise with Std",
            3: "massForceMean: massForcesMean. massForceStd: massForcesStd. massesSpeedsMean: massesFpeedsMean",
        }[dimensions])]}


def testing(dimensions: int) -> Sections:
    where = place(dimensions)
    shapes: dict[int, Rows] = {
        2: [("iCircle WHICH X Y R K [P KT PT RMIN RMAX]", "pulls masses to a circle's rim, and with KT around it, "
             "while they are from RMIN to RMAX outside it. Give RMIN -R and RMAX 0 for an obstacle"),
            ("iLine WHICH X Y X Y K [P MIN MAX]", "pulls them to the line through two points, while their signed "
                                                 "distance is from MIN to MAX"),
            ("iMatrix WHICH K XMIN XMAX YMIN YMAX COLUMNS ROWS ARRAY [ARRAY]",
             "a field over a rectangle, by rows: two arrays are the force's X and Y, and one is a landscape to slide down")],
        3: [("iSphere WHICH X Y Z R K [P RMIN RMAX]", "pulls masses to a sphere's surface, while they are from RMIN to RMAX "
                                                    "from its centre. Give RMIN 0 and RMAX R for an obstacle"),
            ("iPlane WHICH NX NY NZ X Y Z K [P MIN MAX]", "likewise to the plane with this normal and point. MIN and MAX are "
                                                         "heights above it"),
            ("iCylinder WHICH NX NY NZ X Y Z R K [P KT PT RMIN RMAX]",
             "likewise to the cylinder with this axis and point, and with KT around it")]}
    heading = "interactors: each adds forces for the next step only. WHICH may be -1 for all"
    return {**({heading: shapes[dimensions]} if dimensions > 1 else {}),
            "tests: testLink and its forms do the same for links": [
                ("testMass TAG TESTS", "an answer for each mass that passes all tests: testMass TAG NUMBER"),
                ("testMassL TAG TESTS", "one list, with 1 or 0 for each mass"),
                ("testMassT ARRAY TESTS", "the same into an array"),
                ("testMassN TAG NUMBER TESTS", "1 or 0 for one mass"),
                ("testMassNumber TAG TESTS", "how many pass")],
            "a test is a word and its values. Sup is above and Inf is below": [
                ("of masses", "Id NAME, mobile, massSup, posXSup, speedSup, speedXSup, forceSup, forceXSup, "
                              f"distance{'Circle' * (dimensions > 1)}Sup {where} R, nbLinkSup, nbLinkEqual, nbLinkNameSup "
                              "NAME COUNT, nbLinkNameEqual NAME COUNT"),
                ("of links", "Id NAME, active, connectedTo WHICH, lengthSup, lengthXSup, forceSup, forceXSup")]}


def differences(dimensions: int) -> Sections:
    wrong = {
        1: [("closestMass, closestMassN, grabMass", "find the nearest mass. PMPD finds the lowest"),
            ("massPosL NAME, massPosXL NAME", "give the masses of that name. PMPD gives as many from the start"),
            ("linkLengthStd", "gives the deviation twice. PMPD's second value is the sum of squares"),
            ("linkLengthSpeedMean", "gives the mean. PMPD's answer is empty"),
            ("nbLinkName... in testMass", "count the links of that name. In PMPD no mass passes"),
            ("setDEnv WHICH ARRAY", "sets masses. PMPD changes links")],
        2: [("linkPos", "gives the middles, with WHICH or without. Without, PMPD gives other numbers"),
            ("linksPosSpeedL", "ends with the last link. PMPD adds stray values"),
            ("iMatrix -1", "acts on all masses. PMPD can crash"),
            ("setMobile, setMassId, setLinkId", "take a range. Given one, PMPD fixes the masses, or erases the names")],
        3: [("delMass", "keeps the other links on their masses. PMPD moves their second ends"),
            ("linkPosMean, linkPosStd", "end with the norm's. PMPD's last value is another"),
            ("massSpeedZL NAME, mass...NormT ARRAY NAME", "give the masses of that name. PMPD mixes in others' values"),
            ("closestMassN with a NAME", "keeps to that name. PMPD passes over it"),
            ("get linksPosName NUMBER", "gives that link's ends. PMPD gives stray values"),
            ("pos, setPos NUMBER ARRAY", "take Z from the array. PMPD takes Y again"),
            ("setPow NUMBER ARRAY", "sets the power. PMPD sets the stiffness")]}[dimensions]
    wrong.append(("tabLink NAME A A ...", "for one name at both ends, only adds links. PMPD also changes the link before"))
    if dimensions > 1:
        wrong += [("massPosXL NAME", "gives the masses of that name. PMPD gives as many from the start"),
                  ("linkLengthT, linkLengthSpeedT, linkPosNormT, linkLengthSpeedNormL", "with a NAME, give what they "
                   "give for those links without it. PMPD gives other quantities, or leaves gaps"),
                  ("setDEnvOffset NUMBER VALUE", "sets the value. PMPD sets the number"),
                  ("setL VALUE", "sets all links to the value. PMPD sets them to 0"),
                  ("pos, setPos and force with an array", "use whole vectors, in order. PMPD can read past the array's end")]
    return {
        "where PMPD 0.14 contradicts its own help: we follow the help": wrong,
        "where PMPD has no sound answer": [
            ("an unstable network", "is held, with one message, and goes on when a constant changes. PMPD's turns to NaN"),
            ("a full network", "refuses more. PMPD overwrites its last mass or link"),
            ("asking about nothing", "statistics give 0 for NaN, and a list is empty. closestMass gives no answer, and "
                                     "closestMassN only the masses that there are"),
            ("addL NUMBER", "is refused. PMPD adds that link's own length")],
        "other differences": [
            ("a message that cannot be obeyed", "gets one line that says why, and changes nothing. PMPD passes over it, "
                                                "or takes a default for a misplaced word"),
            ("ranges, arrays, axes", "work alike in all three objects, also where PMPD passes over them or lacks the "
                                     "message. So do setLCurrent alone, setOverdamp VALUE, and setM's SCALE"),
            ("MOBILE", "is kept as 1 or 0"),
            ("reset", "also ends a grab"),
            ("print", "has a layout of its own")]}


def page(sections: Sections) -> Canvas:
    patch = Canvas(WIDTH, 0)
    add_sections(patch, 0, sections)
    return patch


def example(patch: Canvas, dimensions: int) -> None:
    """Two masses swing below a fixed one. Where the last one is, is a pitch."""
    def vector(*values: float) -> str:
        return " ".join(f"{value:g}" for value in values[:dimensions])

    def send(box: Box, x: int, y: int) -> None:
        patch.connect(box, patch.obj(x, y, "s $0-net"))

    start = start_button(patch, 12, 95)
    masses = [f"mass top 0 1 {vector(0, 1, 0)}", f"mass bob 1 20 {vector(0.2, 0.6, 0.1)}",
              f"mass bob 1 30 {vector(0.5, 0.3, -0.3)}"]
    build = patch.msg(250, 122, ", ".join(["reset", *masses, "link spring 0 1 2 0.3", "link spring 1 2 2 0.3",
                                          "setDEnv 0.05", "forceX 2 1"]), 74)
    order = patch.chain(start, patch.obj(12, 185, "t b b"))
    patch.connect((order, 1), patch.obj(70, 185, "s $0-build"))
    patch.connect(patch.obj(250, 95, "r $0-build"), build)
    send(build, 250, build.bottom + 6)
    for x, text in [(290, f"force bob {vector(-1, 0.5, 0.7)}"), (460, "setK spring 8"), (575, "setK spring 0.5"),
                    (705, "print")]:
        send(patch.msg(x, 215, text), x, 242)
    weight = "forceY bob -0.03, " * (dimensions > 1)
    net = patch.obj(12, 305, f"mass_net{SUFFIXES[dimensions]}")
    patch.chain(order, patch.obj(12, 215, "metro 20"), patch.msg(12, 255, f"{weight}bang, massPos 2"), net)
    patch.connect(patch.obj(130, 280, "r $0-net"), net)
    answer = patch.chain(net, patch.obj(12, 335, "route massPos"))
    values = patch.chain(answer, patch.obj(12, 366, "unpack s f f"))
    patch.connect(answer, patch.obj(130, 366, "s $0-place"))
    shown = patch.chain(patch.obj(250, 305, "r $0-place"), patch.obj(250, 335, "unpack s f" + " f" * dimensions))
    for axis in range(dimensions):
        x = 273 + 180 * axis
        patch.text(x, 412, "XYZ"[axis], 2)
        slider = patch.add(f"#X obj {x} 390 hsl 160 18 -1.5 1.5 0 0 empty empty empty 0 0 0 12 #dfdfdf #000000 #000000 0 1;",
                           x - 3, 390, 166, 18)
        patch.connect((shown, 2 + axis), slider)
    patch.text(400, 305, "where the last mass is. You hear its X as a pitch.", 56)
    pitch = patch.obj(12, 396, "expr mtof(60+12*$f1)")
    patch.connect((values, 2), pitch)
    tone = patch.chain(pitch, patch.obj(12, 422, "osc~"))
    speakers(patch, 12, 448, tone, level=0.2)


def help_patch(dimensions: int) -> Canvas:
    suffix = SUFFIXES[dimensions]
    space = {1: "on a line", 2: "in a plane", 3: "in space"}[dimensions]
    patch = titled(f"mass_net{suffix}", f"masses and links {space}, which make one step for each bang. It takes the "
                                        f"arguments and messages of PMPD's pmpd{suffix}")
    example(patch, dimensions)
    add_sections(patch, 504, {"arguments and basics": [
        ("MASSES LINKS", "how many there is room for (default 10000). One number is for both"),
        ("-name NAME", "lets views and listeners find the network"),
        ("bang", "moves the masses, and then works out the forces for the next step"),
        ("limit SPEED", "a network that gets faster is held, with one message (default 100000 per step)"),
        ("outlet", "the answers. Each begins with a word, for route")], "messages: click to open": []})
    x, y = 12, patch.height - 18
    for name, sections in [("making", making(dimensions)), ("changing", changing(dimensions)), ("asking", asking(dimensions)),
                           ("tests" if dimensions == 1 else "obstacles-and-tests", testing(dimensions)),
                           ("bodies-and-files", building(dimensions)), ("playing", playing(dimensions)),
                           ("unlike-PMPD", differences(dimensions))]:
        x = patch.subpatch(x, y, name, page(sections)).right + 8
    patch.height = y + 44
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    for dimensions, suffix in SUFFIXES.items():
        yield f"mass_net{suffix}-help.pd", help_patch(dimensions)
