"""What Turntable runs on the server, rendered on both servers: its SynthDef and its overview command."""

import numpy as np
import pytest
import soundfile

from rig import language
from tools.supercollider import quote, render_score

RATE = 48000


def render(folder, server, wave, events, seconds):
    soundfile.write(folder / "record.wav", wave, RATE, "FLOAT")
    language().evaluate(f"""
        var events = [[0, [\\b_allocRead, 0, {quote(folder / "record.wav")}]],
            [0, [\\d_recv, TurntableVoice.synthDef(1).asBytes]]] ++ {events} ++ [[{seconds}, [\\c_set, 0, 0]]];
        Score.write(events.collect {{ |event, i| [event[0] + (i * 1e-7), event[1]] }}, {quote(folder / "score.osc")})""")
    render_score(server, folder / "score.osc", folder / "out.wav", 2)
    return soundfile.read(folder / "out.wav")[0][:, 0]


def test_the_overview_gives_extremes_and_colour(tmp_path, server):
    t = np.arange(RATE) / RATE
    wave = np.where(t < 0.5, 0.2 * np.sin(2 * np.pi * 80 * t), 0.7 * np.sin(2 * np.pi * 12000 * t) + 0.1)
    render(tmp_path, server, wave, f"""[[0.01, [\\b_alloc, 1, 1024, 1]],
        [0.02, [\\b_gen, 0, \\TurntableOverview, 1, 0, 50, 4]],
        [0.03, [\\b_write, 1, {quote(tmp_path / "report.wav")}, "wav", "float", -1, 0, 0]]]""", 0.1)
    report = soundfile.read(tmp_path / "report.wav")[0]
    columns = report[1:151].reshape(50, 3)
    assert report[0] == 1
    assert columns[:, :2] == pytest.approx(np.c_[wave.reshape(50, -1).min(1), wave.reshape(50, -1).max(1)], abs=1e-6)
    red, blue = columns[:, 2].astype(int) >> 16, columns[:, 2].astype(int) & 255
    assert red[10] < 60 and blue[10] > 240 and red[40] > 240


def test_hand_jog_seek_and_pattern_move_the_needle(tmp_path, server):
    """On a ramp the sound tells the place, so each move is followed by a nudge of known length."""
    out = render(tmp_path, server, np.arange(8 * RATE) / RATE / 10, """[
        [0.01, [\\s_new, \\wellenwerkTurntable1, 1000, 0, 0, \\startPos, 1, \\hand, 63.9]],
        [0.1, [\\n_set, 1000, \\touch, 1, \\hand, 63.92]]]
        ++ (2..25).collect { |i| [i * 0.02 + 0.08, [\\n_set, 1000, \\hand, i * 0.02 + 63.9 % 64]] }
        ++ [[0.9, [\\n_set, 1000, \\touch, 0]],
        [1, [\\n_set, 1000, \\startPos, 2, \\jumps, 1]], [1.0014, [\\n_set, 1000, \\startPos, 4, \\jumps, 2]],
        [1.2, [\\n_set, 1000, \\scratches, 1]]]
        ++ (1..10).collect { |i| [i * 0.02 + 2, [\\n_set, 1000, \\jog, i * -0.02 % 64]] }
        ++ [[2.5, [\\n_set, 1000, \\run, 1]], [3.5, [\\n_set, 1000, \\scrub, 1]]]""", 3.7) * 10

    def part(start, end):
        return out[int(start * RATE):int(end * RATE)]

    assert part(0.1, 0.9).max() == pytest.approx(1.5, abs=0.005)
    assert part(1.2, 2).max() == pytest.approx(4.25, abs=0.005)
    assert out[int(2.12 * RATE)] == pytest.approx(3.9, abs=0.03)
    assert part(3.3, 3.4)[-1] - part(3.3, 3.4)[0] == pytest.approx(0.1, abs=1e-3)
    assert not part(3.52, 3.7).any()
