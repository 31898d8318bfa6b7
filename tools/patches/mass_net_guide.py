"""The guide to mass networks: its six models, and the way here from PMPD."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import BAND_WIDTH, MARGIN, add_sections, titled
from tools.patches.mass_net import Sections, page
from tools.patches.mass_net_examples import EXAMPLES
from tools.patches.overview import open_button, opener

RENAMING: Sections = {
    "from PMPD: rename one box. Its arguments, messages and answers stay": [
        ("pmpd, pmpd2d, pmpd3d", "mass_net, mass_net2d, mass_net3d"),
        ("pmpd~, pmpd2d~, pmpd3d~", "mass_net~, mass_net2d~, mass_net3d~"),
        ("to load them", "copy the declare box from the top of this window"),
        ("to see it without GEM", "add -name NAME to the box, and make a mass_net_view NAME"),
        ("what differs", "an unstable network is held, and a bad message is refused, each with one line in Pd's window. "
                         "Each object's help lists the rest, under unlike-PMPD")],
    "from a patch of mass, link and interactor boxes": [
        ("each box is a message", "to one mass_net, mass_net2d or mass_net3d. One bang replaces the two that went to all "
                                  "masses and all links. Masses count from 0, in the order in which you make them")]}

TRANSLATION: Sections = {
    "sent once. The 1-D and 3-D boxes go likewise": [
        ("mass2D NAME M X Y", "mass NAME 1 M X Y. A link's inlet that gets no position is a fixed mass at the origin: "
                              "mass NAME 0 1 0 0"),
        ("its XMIN XMAX YMIN YMAX", "min XMIN YMIN, max XMAX YMAX. These walls are for all masses"),
        ("link2D NAME L K D D2", "link NAME A B K D, setL NAME L. A and B are the masses that its cords led to. Give each "
                                 "of them the sum of its links' D2, with setDEnv"),
        ("its setLmin, setLmax", "link NAME A B K D 1 LMIN LMAX")],
    "sent after each bang. NAME is that of the masses. _ is an argument that is 0": [
        ("iAmbient2D NAME FX FY _ _ D", "force NAME FX FY. Once: setDEnv NAME D. For a random force, use random"),
        ("iCircle2D NAME X Y _ R _ _ K", "iCircle NAME X Y R K 1 0 1 -R 0"),
        ("iLine2D NAME X Y X Y DEPTH _ _ K", "iLine NAME X Y X Y K 1 0 DEPTH"),
        ("iSphere3D NAME X Y Z _ R _ K", "iSphere NAME X Y Z R K 1 0 R"),
        ("iPlane3D NAME NX NY NZ X Y Z _ K _ DEPTH", "iPlane NAME NX NY NZ X Y Z K 1 -DEPTH 0"),
        ("iCylinder3D", "iCylinder, which has no ends")],
    "asked for when you need it": [
        ("a mass's outlets", "massPos, massForce and massSpeed, with its number or name"),
        ("tLink2D", "linkLength, linkLengthSpeed and linkPos, for a link whose K and D are 0"),
        ("tSquare2D, tCircle2D", "testMass with posXSup, posXInf and so on, or with distanceCircleInf X Y R")],
    "what has no message of its own": [
        ("iSeg2D, iCircle3D", "make the shape of fixed masses, and give them a contact, as the sand's glass has"),
        ("a force of 1/R or 1/R^2", "a link of length 0 and power -1 or -2 to a fixed mass, as the planets have"),
        ("damping in an interactor", "a contact has one. Interactors' displacements and a wall's threshold have no counterpart"),
        ("the first step", "a link box begins with a kick, since it damps a jump from the origin. A network begins at rest")]}


def guide() -> Canvas:
    patch = titled("mass networks", "masses and springs in one, two or three dimensions, to hear, to watch and to pull at")
    y = patch.band(MARGIN, 90, BAND_WIDTH, 20, "six models: click a square to open one").bottom + 8
    for number, (name, example) in enumerate(EXAMPLES.items()):
        open_button(patch, 12, y, number, name, is_playable=True)
        patch.text(190, y, example.summary.split(".")[0], 86)
        y += 24
    add_sections(patch, y, RENAMING)
    y = patch.height - 14
    patch.text(patch.subpatch(190, y, "translation", page(TRANSLATION)).right + 8, y + 2, "<- click: box by box")
    patch.height = patch.subpatch(730, y, "opener", opener([f"network-{name}.pd" for name in EXAMPLES])).bottom + 12
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "networks.pd", guide()
