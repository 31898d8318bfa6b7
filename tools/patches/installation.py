"""installation.pd, and the abstraction for each of its loudspeakers. unattended/installation.scd is its twin."""

from collections.abc import Collection, Iterator

from tools.patches.canvas import Canvas
from tools.patches.flow import Fed, Split, Step, lay, page
from tools.patches.help import DECLARE, titled
from tools.patches.panel import place

MOST_SPEAKERS = 64
ROOM = "installation-room.wav"
# The default, the least and the most.
NUMBERS = {"speakers": (8, 1, MOST_SPEAKERS), "volume": (0.5, 0, 1), "chimes": (0.5, 0, 1), "drops": (0.5, 0, 1),
           "room": (0.5, 0, 1), "rain": (1, 0, 50), "damping": (0.02, 0.002, 0.3), "fade": (30, 0, 3600),
           "save": (60, 0.1, 3600), "outport": (0, 0, 65535), "blobs": (1, 0, 1),
           "showport": (8800, 0, 65535), "show": (0, 0, 2)}
WORDS = {"hours": "always", "host": "127.0.0.1", "port": "0"}
COUNT: list[Step] = ["r $2speakers", "int"]


def within(low: float, high: float) -> str:
    """Unlike [clip], it lets no NaN through."""
    return f"expr if($f1 > {low:g}, min($f1, {high:g}), {low:g})"


def smooth(name: str) -> list[Step]:
    return [f"r {name}", "!$1 50", "line~"]


def state() -> Canvas:
    defaults = {**{key: f"{row[0]:g}" for key, row in NUMBERS.items()}, **WORDS}
    first = "!" + ", ".join(f"{key} {value}" for key, value in defaults.items())
    return page(
        ("First the defaults, then what was kept in installation.txt beside this patch. Every change is saved within a "
         "second. The name 'installation' is for Pd's -send flag.",
         [["loadbang", Split("t b b b", [["s $0-ready"], ["s $0-keep"], [first, "s $0-set"]])],
          ["r $0-keep", "list trim", "wellenwerk_settings ./installation.txt", "s $0-set"], ["r installation", "s $0-set"]]))


def settings() -> Canvas:
    checks = {**{key: ["route float", within(low, high)] for key, (_, low, high) in NUMBERS.items()},
              **{key: ["list"] for key in WORDS}}
    return page(
        ("Each setting is checked, sent to its name, and kept. Copy one to add your own, and name it in [pd mistakes].",
         [["r $0-set", f"route {key}", *check, Split("t a a", [[f"list prepend {key}", "s $0-keep"], [f"s $0-{key}"]])]
          for key, check in checks.items()]), width=1360)


def mistakes() -> Canvas:
    def others(keys: Collection[str], steps: list[Step]) -> list[Step]:
        return ["r $0-set", Split("route " + " ".join(keys), [*([] for _ in keys), steps])]

    return page(
        ("A name that is no setting is reported.",
         [others([*NUMBERS, *WORDS], ["list", "!there is no setting $1", "print installation"])]),
        ("So is a word, or nothing, where a number belongs. The setting stays as it was.",
         [others(WORDS, ["list", Split("t l l", [
             [Split("list split 1", [[], [Split("route float", [[], ["t b", "s $0-wrong"]])]])], ["list split 1", "s $0-named"]])]),
          ["r $0-wrong", Fed("symbol", [["r $0-named"]]), "!$1 needs a number", "print installation"]]))


def sensors() -> Canvas:
    return page(
        ("OSC arrives on the port, unless that is 0. /installation/NAME changes a setting. /water/touch and TUIO throw stones.",
         [["r $0-port", "list prepend listen", "list trim",
           Split("netreceive -u -b -f", [["oscparse", "s $0-osc"], ["!from $1", "s $0-touch"]])],
          ["r $0-osc", "list trim", Split("route installation sensor forces show", [
              ["s $0-set"], ["s $0-sensor"], ["s $0-picture"], ["s $0-to-show"], ["list", "s $0-touch"]])],
          ["r $0-touch", "water_touch -objects 1", "route drop", Split("t l l", [["s $0-fell"], ["!drop $1 $2 $3", "s $0-mesh"]])],
          ["r $0-blobs", "!blobs $1", "s $0-touch"]]),
        ("/sensor, from 0 to 1, adds up to 20 raindrops a second. /forces is a width and then a picture by rows, which pushes "
         "the water. Either is forgotten when its sender falls silent.",
         [["r $0-sensor", Split("t b f", [["delay 5000", "!0", "s $0-shower"], [within(0, 1), "* 20", "s $0-shower"]])],
          ["r $0-picture", Split("t b l", [["delay 1000", "!const 0", "s $0-forces"], [Split("list split 1", [
              ["!forceswidth $1", "s $0-mesh"],
              [Split("t l l", [["array set $0-forces"], ["list length", "change", "array size $0-forces"]])]])]])],
          ["array define $0-forces 1"]]))


def water() -> Canvas:
    return page(
        ("The basin. Each raindrop leaves it as X Y FORCE.",
         [["r $0-mesh", Split("water_mesh~ $0-basin -stonesize 3 -speed 0.5 -rainforce 0.7 -forces $0-forces -drops 1",
                              [[], ["s $0-fell"]])],
          ["r $0-damping", "!damping $1", "s $0-mesh"],
          ["r $0-rain", Fed("+", [["r $0-shower"]]), "!rain $1", "s $0-mesh"],
          ["r $0-shower", Fed("+", [["r $0-rain"]]), "!rain $1", "s $0-mesh"]]),
        ("Whatever falls goes to all loudspeakers as: its direction in turns clockwise from the top, its distance from the "
         "middle, its force, and a place and a rate for its wavesets.",
         [["r $0-fell", "expr atan2($f1 - 0.5, 0.5 - $f2) / 6.28319; min(1, sqrt(pow($f1 - 0.5, 2) + pow($f2 - 0.5, 2)) / 0.4); "
           "min(1, abs($f3)); random(0, 1000) * 0.001; 0.5 + random(0, 400) * 0.001", "&pack f f f f f", "s $0-sound"],
          ["r~ $0-gain", f"clone -s 1 installation-speaker {MOST_SPEAKERS} $0-", "env~ 16384", "dbtorms", "s $0-output"]]))


def show() -> Canvas:
    return page(
        ("With 'show 1' the water is a web page on this machine, and with 'show 2' on the network too. /show/NAME changes its "
         "look. Its stones sound like raindrops.",
         [["r $0-to-show", "water_show $0-basin -name installation -browser 0", "route stone", "s $0-fell"],
          ["r $0-showport", "int", "!port $1", "s $0-to-show"],
          ["r $0-show", "pipe 0", "expr $f1 >= 2; $f1 >= 1", "&pack f f", "!network $1, $2", "s $0-to-show"]]))


def room() -> Canvas:
    return page(
        ("The first input is recorded during opening hours, once the saved wavesets are back. It is never played as it comes.",
         [["adc~ 1", Split(Fed("waveset_analysis~ $0-wavesets -noisegate 0.003 -highpass 60 -maxwslen 0.05",
                               [["r $0-level", Fed("expr $f1 > 0 && $f2", [["r $0-loaded"]])]]),
                           [[], ["threshold~ -0.5 0 -0.5 0", "!1", "s $0-filled"]])],
          ["adc~ 1", "env~ 16384", "dbtorms", "s $0-input"]]))


def saving() -> Canvas:
    return page(
        (f"The wavesets lie beside this patch in {ROOM}, which is replaced only by a whole file. One that cannot be read is left "
         "alone, and nothing is saved.",
         [["r $0-ready", f"!symbol {ROOM}", Split("file which", [["!read $1", "s $0-store"], ["!read 0", "s $0-stored"]])],
          ["r $0-store", "waveset_data $0-wavesets -seconds 10", "s $0-stored"],
          ["r $0-stored", Split("route read write failed", [
              [Split("t b f", [["!1", Split("t f f", [["s $0-saving"], ["s $0-loaded"]])], ["s $0-saved"]])], ["s $0-saved"],
              ["route read", "!1", "s $0-loaded"]])],
          ["r $0-save", "delay 0", Fed("metro", [["r $0-save", "* 1000"]]), Fed("spigot", [["r $0-saving"]]),
           Fed("spigot", [["r $0-level", Fed("expr $f1 > 0 && $f2", [["r $0-filled"]])]]), f"!write {ROOM}", "s $0-store"]]),
        width=1260)


def hours() -> Canvas:
    return page(
        ("Pd has no clock of the day, so a job reads the machine's, once a second. Its level includes the fades. Hours that "
         "it cannot understand mean closed, and are reported once a minute.",
         [["r $0-hours", "list prepend hours", "list trim", Split("t b a", [["!0", "s $0-wait"], ["s $0-clock"]])],
          ["r $0-fade", "!fade $1", "s $0-clock"], ["r $0-wait", "delay", "s $0-clock"],
          ["r $0-clock", "wellenwerk_job openingHours", Split("route level done failed", [
              ["s $0-level"], ["!1000", "s $0-wait"], [Split("t b b", [["!60000", "s $0-wait"], ["!0", "s $0-level"]])]])]]),
        ("The gain of all loudspeakers.",
         [["r $0-level", "!$1 1000", "line~", Fed("expr~ $v1 * $v1 * $v2", [smooth("$0-volume")]), "s~ $0-gain"]]))


def heartbeat() -> Canvas:
    def send(address: str, types: str) -> list[Step]:
        return [Fed("spigot", [["r $0-connected"]]), f"oscformat -f {types} {address}", "s $0-net"]

    return page(
        ("Each second: /heartbeat RUNNING LEVEL INPUT OUTPUT SAVED. RUNNING is 1 if a block was computed since the last one.",
         [["bang~", "!1", "s $0-ran"],
          ["loadbang", "metro 1000", Split("t b b", [["!0", "s $0-ran"], [Fed("f", [["r $0-ran"]]), "s $0-beat"]])],
          ["r $0-beat", Fed("pack f f f f f", [[f"r $0-{name}"] for name in ("level", "input", "output", "saved")]),
           *send("heartbeat", "ifffi")],
          ["r $0-fell", *send("drop", "fff")]]),
        ("It connects after each change, and again when it has lost its receiver. The script 'run' asks for a line at each "
         "good beat, and ends Pd when they stop.",
         [["r $0-host", "!0", "s $0-dial"], ["r $0-outport", "!0", "s $0-dial"],
          ["r $0-dial", "delay", Split("t b b", [
              [Fed("f", [["r $0-outport"]]), Split("select 0", [[], ["t f", Fed("list append", [["r $0-host"]]),
                                                                     "!connect $2 $1", "s $0-net"]])], ["!disconnect", "s $0-net"]])],
          ["r $0-net", "netsend -u -b", "s $0-connected"],
          ["loadbang", "metro 10000", Fed("spigot 1", [["r $0-connected", "== 0"]]), "!0", "s $0-dial"],
          ["r $0-beat", "select 1", Fed("spigot", [["r installation-watched"]]), "print alive"]]), width=1080)


def chime() -> Canvas:
    return page(
        ("A chime hangs over the water in this loudspeaker's direction. Neighbours are far apart in a pentatonic scale.",
         [[*COUNT, "expr ( $1 - 1) * 6.28319 / $f1", "expr 0.5 + 0.4 * sin($f1); 0.5 - 0.4 * cos($f1); "
           "mtof(60 + int(2.41 * (( $1 - 1) * 3 % 10)))", "&pack f f f", "!x $1, y $2, freq $3", "mesh_chime~ $2basin -ring 3",
           Fed("*~", [smooth("$2chimes")]), "throw~ $0-sum"]]), width=620)


def share() -> Canvas:
    return page(
        ("How many loudspeakers away a drop falls, and then this one's gain. At the ring the two nearest play it, and in the "
         "middle all do, at the same power.",
         [["r $2sound", Fed("spigot", [[*COUNT, ">= $1"]]), Fed("list prepend", [COUNT]),
           "expr ($f1 > 1) * abs(fmod(($f2 + 1.5) * $f1 + 1 - $1 , $f1) - $f1 * 0.5); $f1; $f3; $f4; $f5; $f6",
           "&pack f f f f f f", "s $0-away"],
          ["r $0-away", "expr $f4 * sqrt($f3 * max(0, 1 - $f1) + (1 - $f3) / $f2); $f5; $f6", "&pack f f f",
           Split("route 0", [[], ["s $0-drop"]])]]))


def drop() -> Canvas:
    return page(
        ("A drop rings, and plays some of the room: at a fixed level and a lower pitch, so that the microphone cannot howl.",
         [["r $0-drop", "!$1, 0 0.5", "vline~", "bp~ 1500 60", "*~ 10", Fed("*~", [smooth("$2drops")]), "throw~ $0-sum"],
          ["r $0-drop", "!amp $1, idx $2, rate $3, bang",
           "synth_triggered~ $2wavesets -by place -groupsize 12 -repeat 6 -level 0.15 -envelope hann -removedc 1 -maxdur 4 "
           "-maxvoices 32", Fed("*~", [smooth("$2room")]), "throw~ $0-sum"]]), width=680)


def speaker() -> Canvas:
    patch = page(("A loudspeaker of installation.pd. Its arguments are its channel and a prefix for names. One beyond the ring "
                  "computes nothing.", [[*COUNT, ">= $1", "switch~"], [DECLARE]]), width=620)
    for row, (name, inner) in enumerate({"chime": chime(), "share": share(), "drop": drop()}.items()):
        patch.subpatch(140, 90 + 28 * row, name, inner)
    patch.text(12, 195, "Their sum passes a limiter, and then the gain of the volume and the opening hours.", 82)
    total = patch.obj(12, 222, "catch~ $0-sum")
    peak = lay(patch, 140, 262, ["abs~", "slop~ 0 0 1 0 1e+09"])
    limited = patch.obj(12, 340, "expr~ $v1 * 0.9 / max($v2, 0.9) * $v3")
    for source, sink in [(total, limited), (total, peak.first), (limited, patch.obj(12, 385, "dac~ $1")),
                         (limited, patch.obj(100, 385, "outlet~"))]:
        patch.connect(source, sink)
    patch.connect(peak.last, (limited, 1))
    patch.connect(patch.obj(300, 295, "inlet~"), (limited, 2))
    patch.height = 420
    return patch


def installation() -> Canvas:
    patch = titled("installation", "sensors stir water that sounds on a ring of loudspeakers. Copy this patch and "
                                   "installation-speaker.pd into a folder of your own, where it keeps its state")
    patch.height = 690
    view = place(patch, 12, 130, "water_view $0-basin -width 400 -height 400", (400, 400))
    patch.connect(patch.obj(12, 102, "r installation-view"), view)
    patch.connect(view, lay(patch, 12, 542, ["route drop", Split("t l l", [["s $0-fell"], ["!drop $1 $2 $3", "s $0-mesh"]])]).first)
    patch.msg(430, 98, "; pd dsp 1")
    patch.text(510, 98, "Click to start. Then touch the water. Loudspeaker 1 is at its top, and the rest follow clockwise.", 42)
    for index, key in enumerate(list(NUMBERS)[:8]):
        x, y = 430 + 97 * (index % 4), 165 + 150 * (index // 4)
        patch.chain(patch.obj(x, y, f"r $0-{key}"), patch.msg(x, y + 27, "set $1"), patch.number(x, y + 54),
                    patch.msg(x, y + 81, f"{key} $1"), patch.obj(x, y + 108, "s $0-set"))
    patch.text(430, 465, "Edit and click. These are kept too:")
    for row, text in enumerate(["hours tue-fri 10:00-18:00 sat 20:00-2:00", "hours always", "port 3333",
                                "host 127.0.0.1, outport 9000"]):
        patch.chain(patch.msg(430, 490 + 50 * row, text), patch.obj(430, 515 + 50 * row, "s $0-set"))
    patch.text(200, 542, "Open these to see how:")
    parts = {"sensors": sensors(), "water": water(), "room": room(), "saving": saving(), "hours": hours(),
             "heartbeat": heartbeat(), "settings": settings(), "mistakes": mistakes(), "state": state(),
             "show": show()}
    for index, (name, inner) in enumerate(parts.items()):
        patch.subpatch(220 + 95 * (index // 5), 564 + 24 * (index % 5), name, inner)
    return patch


def patches() -> Iterator[tuple[str, Canvas]]:
    yield "installation.pd", installation()
    yield "installation-speaker.pd", speaker()
