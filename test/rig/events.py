"""Renders a pattern through `asScore`, as a user would."""

import soundfile

from rig.in_supercollider import faults, language
from rig.measure import RATE, span
from rig.parts import write_wav
from tools.supercollider import quote, render_score

START = 0.25


def render_pattern(folder, pattern, seconds, sound, channels=2, rate=RATE, messages="", options=()):
    """The channels from the time of the first event. The pattern may use `sound`, a Buffer, and `store`, its wavesets.
    `messages` are sent at the start. No SynthDef of the event types is: the Score must hold them."""
    sources = 1 if sound.ndim == 1 else sound.shape[1]
    language().evaluate(f"""
        var sound = Buffer(s, {len(sound)}, {sources}, 99), store = WavesetData.unallocated;
        var fill = SynthDef(\\fill, {{ WavesetAnalysis.ar(store, PlayBuf.ar({sources}, 99).asArray[0]) }});
        var score = ({pattern}).asScore({seconds}, {START});
        score.score = [[0, store.allocMsg, sound.allocReadMsg({quote(write_wav(folder, sound, rate))}),
            [\\d_recv, fill.asBytes], [\\s_new, \\fill, 900]] ++ [{messages}]] ++ score.score;
        score.write({quote(folder / "score.osc")});
        sound.uncache;
        s.bufferAllocator.free(store.bufnum)""")
    log = render_score("scsynth", folder / "score.osc", folder / "out.wav", channels, options=options).log
    assert not faults(log) and "FAILURE" not in log and "ERROR" not in log, log
    return span(soundfile.read(folder / "out.wav")[0].T, START, START + seconds)
