"""The help for [water_show]."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import link_rows, speakers, start_button, titled
from tools.patches.water_mesh import add_choices

ROWS = [
    ("click, bang", "starts the show, prints its address and opens the page"),
    ("0/1", "ends or starts it. It also ends with this box, and with Pd"),
    ("set NAME", "the water_mesh~, or the mass_net with this -name (also the creation argument)"),
    ("-name NAME", "what the address and the look are kept under (default: the first name, without a number before it)"),
    ("network 0/1", "lets other devices in, by secret addresses for players and watchers. The page shows a QR code"),
    ("port N", "default 0: a free one, which stays the same for this name"),
    ("browser 0/1", "whether it opens the page (default 1)"),
    ("view WORD", "above, perspective, or light alone on black. From here to 'region', all is kept once the show runs"),
    ("floor FILE", "a PNG, JPEG, WebP or GIF picture"),
    ("watercolor R G B", "from 0 to 1. Likewise floorcolor, skycolor, lightcolor and landcolor"),
    ("lightazimuth DEGREES", "clockwise from the top, and lightelevation, 5 to 90. Likewise cameraazimuth and cameraelevation"),
    ("depth, relief, caustics", "of the pool, 0.01 to 1 of its width. How high waves look, 0 to 100. Their light, 0 to 2"),
    ("sensitivity, mirror", "of the camera: 0 to 100, and 0/1 (both default to 1)"),
    ("region L T R B", "the part of its picture that counts, from 0 to 1"),
    ("camera 0/1", "asks the browser for a camera, whose motion stirs the water. Its pictures stay there"),
    ("force, press", "of a stone (default 1), and how deep a finger presses (0.3). Fingers count down from the basin's last"),
    ("padcolumns, padrows", "up to 64. With both above 0, touches are keys and drop no stones"),
    ("padlabels WORD ...", "one for each key by rows, or for each column. Or 'padlowest NOTE' names the notes of water.pd"),
    ("a setting alone", "returns to its default"),
    ("out: address", "this machine's. With the network on, also the players' and the watchers'"),
    ("out: stone X Y FORCE", "it has already fallen"),
    ("out: key", "FINGER COLUMN ROW X Y DOWN. A finger that slides comes down again on the next key"),
    ("out: failed", "it could not start, and has said why"),
]


def show_help() -> Canvas:
    patch = titled("water_show", "a basin or a network as a web page, to project and to touch from a tablet")
    basin = patch.obj(12, 240, "water_mesh~ $0-pool -maxwidth 256 -maxheight 144 -mode water -rim free", 40)
    patch.chain(start_button(patch, 12, 100), patch.msg(12, 188, "damping 0.003, stonesize 6, rain 4, drop 0.5 0.45 1", 28), basin)
    speakers(patch, 12, 316, patch.obj(12, 288, "mesh_chime~ $0-pool -ring 3"))
    add_choices(patch, 340, 100, ["view perspective", "view light", "view above"])
    add_choices(patch, 490, 100, ["watercolor 0.2 0.7 0.6", "watercolor"])
    add_choices(patch, 690, 100, ["camera 1", "camera 0"])
    add_choices(patch, 690, 200, ["network 1", "network 0"])
    patch.chain(patch.obj(340, 260, "r $0-controls"), patch.obj(340, 290, "water_show $0-pool"), patch.obj(340, 320, "print show"))
    patch.text(480, 290, "<- click this box", 20)
    patch.text(12, 370, "The page draws every mass, needs no internet, and comes back by itself when the show starts again. A "
                        "touch drops a stone, and a drag leaves a wake. Of a mass_net it draws up to 16384 masses, which can be "
                        "pulled. For keystone, soft edges, several projectors and kiosk mode, see docs/show-page.md.", 100)
    link_rows(patch, 12, 440, "messages - those with one value are also flags (-name VALUE)", ROWS)
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "water_show-help.pd", show_help()
