"""The help patch of the object that runs any job."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import add_sections, titled

REFERENCE = {
    "messages: all but the first three are also flags after the job's name": [
        ("bang", "runs the job in the background, after those before it"),
        ("cancel", "drops all work"),
        ("print", "lists the job's parameters and results"),
        ("PARAMETER VALUE ...", "sets a parameter until it is set again. No value resets it, or switches a flag on. "
                                "A sound is arrays, one for each channel, or else a file. A store is the name of a "
                                "waveset_data or a directivity_pattern"),
        ("into RESULT NAME ...", "puts a sound, a layout or numbers into arrays, which it resizes, and a store into "
                                 "the object of that name"),
        ("arrayrate HZ", "the sample rate of the sound in arrays (default: Pd's own)"),
        ("(arrays)", "Up to 131072 samples in all are copied when the job starts. Longer arrays are free again when "
                     "it answers, and resizing one sooner can fail the job"),
    ],
    "outlet": [
        ("RESULT VALUE ...", "each result. A sound or a store gives RATE CHANNELS FRAMES, numbers that went into an "
                             "array their count, and a table ROW COLUMN VALUE for each cell"),
        ("done, failed NAME", "the end. Before it comes 'progress', from 0 to 1"),
    ],
}


def patches() -> Iterator[tuple[str, Canvas]]:
    patch = titled("wellenwerk_job", "runs any of the library's slow work by its name, in the background")
    patch.text(40, 97, "Pick a sound file. One job reads it into an array, and another finds its onsets.", 90)
    reading = patch.obj(12, 190, "wellenwerk_job readSound -into sound $0-sound")
    patch.chain(patch.bang(12, 95), patch.obj(12, 128, "openpanel"), patch.msg(12, 158, "path $1, bang"), reading)
    patch.chain(patch.msg(140, 158, "print"), reading)
    finding = patch.obj(12, 290, "wellenwerk_job findOnsets -sound $0-sound")
    patch.chain(reading, patch.obj(12, 220, "route sound"), patch.msg(12, 250, "arrayrate $1, bang"), finding)
    patch.chain(patch.msg(170, 250, "threshold 2, bang"), finding)
    route = patch.chain(finding, patch.obj(12, 320, "route progress"))
    patch.connect((route, 1), patch.obj(106, 350, "print onsets"))
    patch.obj(420, 190, "array define $0-sound")
    patch.text(420, 250, "A box with no name lists all jobs in Pd's window, and 'print' describes one.", 50)
    add_sections(patch, 380, REFERENCE)
    yield "wellenwerk_job-help.pd", patch
