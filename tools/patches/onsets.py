"""The help patch of the onset analysis."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import link_sections, speakers, start_button, titled
from tools.patches.turntable import RECORD, record

REFERENCE = {
    "messages: the first three work in the background": [
        ("read FILE", "analyses a sound file, and fills the array with the onsets in seconds (-1 for none)"),
        ("fill ARRAY ...", "the same for arrays, one for each channel. Up to 131072 samples in all are copied when its "
                           "turn comes. Longer arrays are free again when it answers, and resizing one sooner can fail it"),
        ("slices FOLDER", "saves the last sound as one WAV file for each onset, never over another file"),
        ("set ARRAY", "names the array of times (also the creation argument)"),
        ("cancel, print", "drops all work, and lists the settings"),
    ],
    "settings: each is a message (name VALUE) and a flag (-name VALUE) that lasts": [
        ("method", "bands (the default), flux, hfc, phase or complex"),
        ("threshold", "higher finds fewer onsets, and lower finds more (0.05 to 20, default 1)"),
        ("mingap", "the least time between onsets (s, 0.01 to 60, default 0.03)"),
        ("arrayrate", "the sample rate of the sound in the arrays (default: Pd's own)"),
    ],
    "outlet": [
        ("tempo BPM FIRST", "beats per minute and the first beat's time, or 0 0 if there is no steady beat"),
        ("onsets N, slices N", "the work is done. Otherwise: 'progress' from 0 to 1, or 'failed' and the message"),
    ],
}


def patches() -> Iterator[tuple[str, Canvas]]:
    patch = titled("onset_data", "finds the onsets and the tempo of a sound file or of arrays")
    start = start_button(patch, 12, 95)
    patch.text(280, 97, "It analyses a riff, and the deck plays from onsets picked at random.", 72)
    analysis = patch.obj(280, 230, "onset_data $0-times")
    patch.obj(600, 230, "array define $0-times")
    riff = patch.subpatch(170, 135, "record", record())
    patch.connect(riff, patch.obj(170, 163, "s $0-rate"))
    patch.connect(patch.obj(510, 189, "r $0-rate"), analysis)
    patch.chain(start, patch.obj(20, 178, f"symbol {RECORD}"), patch.msg(170, 203, "fill $1"), analysis)
    for row, text in enumerate(["method bands", "method hfc"]):
        patch.chain(patch.msg(280 + 12 * row, 135 + 27 * row, text), analysis)
    patch.text(434, 136, "the tempo of a file")
    patch.chain(patch.bang(410, 135), patch.obj(410, 162, "openpanel"), patch.msg(410, 189, "read $1"), analysis)
    route = patch.chain(analysis, patch.obj(280, 260, "route onsets tempo"))
    unpack = patch.obj(440, 290, "unpack f f")
    patch.connect((route, 1), unpack)
    patch.connect(unpack, patch.number(440, 320))
    patch.text(496, 321, "beats per minute")
    pick = patch.obj(12, 260, "random")
    patch.connect(route, (pick, 1))
    clock = patch.chain(start, patch.obj(12, 230, "metro 250"))
    deck = patch.obj(12, 355, f"loop_buffer_scratch~ {RECORD}")
    patch.chain(clock, pick, patch.obj(12, 290, "tabread $0-times"), patch.msg(12, 320, "startpos $1, bang"), deck)
    patch.connect(patch.obj(170, 320, "r $0-rate"), deck)
    speakers(patch, 12, 380, deck)
    link_sections(patch, 432, REFERENCE)
    yield "onset_data-help.pd", patch
