"""The help patches of the mass networks that step with the signal."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import add_sections, speakers, start_button, titled
from tools.patches.mass_net import SUFFIXES, Sections, page, place
from tools.patches.mass_net_playing import building, playing

MODELS = {
    1: "mass 0 0, mass 1 0, mass 1 0, link 0 1 0.003 0.0001, link 1 2 0.005 0.0001, NLlink 0 2 0.02 0 1 0.3 0 10, "
       "inForce 0 1 0.05, outPos 0 1 1, outPos 1 2 1",
    2: "mass 0 0 0, mass 1 1 0 0.0002, mass 0 2 0, link 0 1 0.004 0 0.5, link 1 2 0.004 0 0.5, inForceY 0 1 0.05, "
       "outPosY 0 1 1, outSpeedX 1 1 8, outPosY 1 1 0.7",
    3: "mass 0 0 0 0, mass 1 1 0 0 0.0002, mass 0 2 0 0, link 0 1 0.004 0 0.5, link 1 2 0.004 0 0.5, "
       "inForceY 0 1 0.05, inForceZ 0 1 0.03, outPosY 0 1 1, outPosZ 1 1 1.5"}


def messages(dimensions: int) -> Sections:
    where, is_line = place(dimensions), dimensions == 1
    axis, each = ("", "") if is_line else ("X", ". Each axis has such a message")
    links = "setK, setD" + ", setL" * (not is_line)
    return {
        "making a network: masses, links and NLlinks each count from 0": [
            (f"mass M {where}" + " DENV" * (not is_line), "adds a mass of weight M, which is fixed if that is 0"
             + ". DENV is its damping by the surroundings" * (not is_line)),
            ("link A B K D" + " L" * (not is_line), "links two masses with the stiffness K and the damping D"
             + ", and the rest length L" * (not is_line)),
            ("NLlink A B K D P L LMIN LMAX", "a link whose force is K (length - L)^P, and which acts only while " +
             ("A - B - L" if is_line else "its length") + " is between LMIN and LMAX"),
            ("reset", "deletes all, and takes the walls away")],
        "signals: any number of routes may share a channel or a mass": [
            (f"inForce{axis} INLET MASS GAIN", "a signal pushes a mass" + each),
            (f"inPos{axis} INLET MASS GAIN", "a signal places a mass"),
            (f"outPos{axis} OUTLET MASS GAIN", "adds a mass's position to an outlet"),
            (f"outSpeed{axis} OUTLET MASS GAIN", "adds its speed" + ". With no axis, the speed's size" * (not is_line))],
        "changing it: a message without arguments here takes NUMBER VALUE": [
            (f"force{axis}, pos{axis}", "push a mass for one step, or move it" + each),
            ("setM, setDEnv, setDEnvOffset", "a mass's weight, its damping, and the speed towards which that pulls"),
            (links, "a link's constants"),
            ("setNLK, setNLD, setNLKPow, setNLL, setNLLMin, setNLLMax", "an NLlink's. setNLK takes P as a third number"),
            ("setLCurrent, " * (not is_line) + "setNLLCurrent", "move a rest length this share of the way to the length "
                                                                "of the last step (default 1)"),
            (f"min {where}, max {where}", "the walls" + " (also minX, maxX and so on)" * (not is_line)),
            ("bang", "prints the network")]}


def differences(dimensions: int) -> Sections:
    rows = [
        ("edits", "an outlet glides over the jump that an edit makes, so that it does not click. With 'glide 0' it jumps"),
        ("too fast", "a network that passes its speed limit is held, with one message. PMPD's goes on to infinity"),
        ("setM MASS 0", "stops the mass. In PMPD it keeps its speed for ever"),
        ("the sizes", "links and NLlinks share twice LINKS, and the kinds of route share their room likewise"),
        ("bang", "prints in other words"),
        ("the last outlet", "is new. PMPD has none for answers")]
    if dimensions == 1:
        rows.append(("setNLLCurrent", "moves towards the length, A - B. PMPD moves towards the stretch, A - B - L"))
    return {"unlike PMPD": rows}


def example(patch: Canvas, dimensions: int) -> None:
    """Clicks knock at a small network."""
    order = patch.chain(start_button(patch, 12, 95), patch.obj(12, 185, "t b b"))
    patch.connect((order, 1), patch.obj(70, 185, "s $0-build"))
    build = patch.chain(patch.obj(250, 95, "r $0-build"), patch.msg(250, 122, "reset, " + MODELS[dimensions], 74))
    patch.connect(build, patch.obj(250, build.bottom + 6, "s $0-net"))
    for x, text in [(250, "setK 0 0.01"), (360, "setK 0 0.002"), (480, "speed 0.5"), (580, "speed 1"), (670, "bang")]:
        patch.chain(patch.msg(x, 235, text), patch.obj(x, 262, "s $0-net"))
    net = patch.obj(12, 305, f"mass_net{SUFFIXES[dimensions]}~ 1 2")
    patch.chain(order, patch.obj(12, 212, "metro 700"), patch.msg(12, 239, "0.4, 0 0.2"), patch.obj(12, 266, "vline~"), net)
    patch.connect(patch.obj(130, 266, "r $0-net"), net)
    patch.text(250, 305, "A click pushes a mass, and the outlets follow two parts of the motion. Constants count in "
                         "steps: a mass M on a link K swings at sqrt(K / M) / 2 pi times the step rate.", 76)
    speakers(patch, 12, 338, net, (net, 1), 0.3)


def help_patch(dimensions: int) -> Canvas:
    suffix = SUFFIXES[dimensions]
    space = {1: "on a line", 2: "in a plane", 3: "in space"}[dimensions]
    patch = titled(f"mass_net{suffix}~", f"masses and links {space}, at audio rate. It takes the arguments and messages "
                                         f"of PMPD's pmpd{suffix}~")
    example(patch, dimensions)
    add_sections(patch, 398, {"arguments and basics": [
        ("INLETS OUTLETS STEPS", "signals in and out (up to 1024), and steps in a sample (up to 256). Each is 1 by default"),
        ("MASSES LINKS INS OUTS", "after those: the room for each (default 10000), and for routes in and out (1000)"),
        ("-m, -mc", "one multichannel cord in, and one out. It needs Pd 0.54"),
        ("-name NAME", "lets views and listeners find the network"),
        ("speed FACTOR", "on the step rate, and so on the pitch (0 to 16, default 1). Also a flag"),
        ("glide SECONDS", "for the jump that an edit makes in an outlet (0 to 1, default 0.005). Also a flag"),
        ("limit SPEED", "a network that gets faster is held, with one message (default 1000 per step)"),
        ("last outlet", f"answers. The other messages of mass_net{suffix} work too, as does selection by name")],
        "messages: click to open": []})
    x, y = 12, patch.height - 18
    for name, sections in [("messages", messages(dimensions)), ("bodies-and-files", building(dimensions)),
                           ("playing", playing(dimensions, has_signals=True)), ("unlike-PMPD", differences(dimensions))]:
        x = patch.subpatch(x, y, name, page(sections)).right + 12
    patch.height = y + 56
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    for dimensions, suffix in SUFFIXES.items():
        yield f"mass_net{suffix}~-help.pd", help_patch(dimensions)
