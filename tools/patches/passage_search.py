"""The help patch of the passage search."""

from collections.abc import Iterator

from tools.patches.canvas import Canvas
from tools.patches.help import link_sections, speakers, titled

REFERENCE = {
    "settings: each is a message (name VALUE) and a flag (-name VALUE)": [
        ("source FILE, marks FILE", "the marked recording and its label file or WAV with cue marks, or one mark START END LABEL"),
        ("targets PATH ...", "sound files and folders to search"),
        ("output FOLDER", "also write clips and label files there, never over a file"),
        ("threshold 0.5", "the least score of a match, from 0 to 1"),
        ("preroll 5, postroll 2", "the seconds around a mark that ends where it starts"),
        ("repeats 1, transpose 1", "also search the source, or six semitones up and down"),
        ("maxtempo 2, maxwarp 3", "how many times faster or slower a match may be, on the whole and from moment to moment: 1 to 4"),
        ("framerate FPS", "for a label file in timecode or frames. docs/passages.md lists the forms of label files"),
    ],
    "messages": [
        ("find, cancel, print", "start (find SOURCE MARKS TARGET ... sets those too), stop, list the settings"),
        ("load N ARRAY ...", "reads passage N, a channel for each array, and answers loaded N RATE SECONDS"),
        ("place FROM TO SECONDS", "the same place in the music in another passage: it answers place TO SECONDS"),
        ("get N, dump", "repeat the line of one passage, or of all"),
    ],
    "outlet": [
        ("mark ..., match ...", "each marked passage and then its matches, numbered from 0: N LABEL FILE START END SCORE "
                                "CLIP (or -), the N of its mark, the recording's name, SEMITONES"),
        ("progress, done COUNT", "how far the search is, from 0 to 1, and its end"),
        ("problem TEXT", "a mark or target was left out"),
        ("failed find, failed load", "it came to nothing, and Pd's window says why"),
    ],
}


def patches() -> Iterator[tuple[str, Canvas]]:
    patch = titled("passage_search", "finds a marked passage in other performances, in the background")
    search = patch.obj(12, 225, "passage_search")
    for x, caption, panel, message in [(12, "1. recording", "openpanel", "source $1"), (140, "2. labels", "openpanel", "marks $1"),
                                       (268, "3. library", "openpanel 1", "targets $1, find")]:
        patch.text(x + 26, 97, caption, 13)
        patch.chain(patch.bang(x, 95), patch.obj(x, 130, panel), patch.msg(x, 160, message), search)
    patch.text(496, 97, "4. play passage", 16)
    patch.chain(patch.number(440, 97), patch.obj(440, 130, "pack f $0"), patch.msg(440, 160, "load $1 $2-passage"), search)
    route = patch.obj(12, 255, "route loaded progress")
    patch.chain(search, route)
    patch.connect((route, 1), patch.number(100, 290))
    patch.connect((route, 2), patch.obj(170, 290, "print passage"))
    trigger = patch.obj(440, 212, "t b b")
    player = patch.obj(440, 238, "tabplay~ $0-passage")
    patch.chain(route, patch.obj(12, 290, "s $0-play"))
    patch.chain(patch.obj(440, 187, "r $0-play"), trigger, player)
    patch.connect((trigger, 1), patch.msg(620, 195, "; pd dsp 1"))
    patch.obj(620, 235, "array define $0-passage")
    speakers(patch, 440, 265, player)
    patch.text(620, 265, "tabplay~ plays at Pd's rate, and loaded tells the file's.", 26)
    link_sections(patch, 325, REFERENCE)
    yield "passage_search-help.pd", patch
