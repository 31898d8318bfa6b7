"""The piece in scsynth."""

import json
from collections.abc import Mapping
from pathlib import Path

import soundfile

from tools import live, supercollider
from tools.demo import piece
from tools.demo.material import CHANNELS, Material
from tools.demo.recording import RATE, Samples
from tools.supercollider import quote

OPTIONS = ("-w", 256, "-m", 32768)
START = "['/s_new', 'demo', 1000, 0, 0]"


def setup(material: Material) -> str:
    """sclang code that leaves the server's commands in ~setup."""
    score = material.score
    settings = {"trackRate": piece.TRACK_RATE, "stepped": list(score.stepped), "smooth": list(score.smooth),
                "keynote": score.keynote, "meshes": piece.MESHES, "ears": piece.EAR_DEGREES, "gains": material.gains}
    commands = [f"['/b_allocRead', {number}, {quote(material.folder / f'{name}.wav')}]"
                for number, name in enumerate(["phrase", "microphones", "stepped", "smooth"])]
    commands += ["['/b_alloc', 4, 1000000, 1]",
                 f"['/d_recv', {quote(Path(__file__).with_name('piece.scd'))}.load.asBytes]"]
    return "".join(f"~{name} = {json.dumps(value)};\n" for name, value in settings.items()) + (
        f"~setup = [{', '.join(commands)}];\n")


def render(material: Material) -> Samples:
    score, output = material.folder / "score.osc", material.folder / "scsynth.wav"
    with supercollider.sclang() as language:
        language.evaluate(f"{setup(material)} Score.write((~setup ++ [{START}]).collect {{ |command| [0, command] }}"
                          f" ++ [[{piece.SECONDS}, ['/c_set', 0, 0]]], {quote(score)})")
    supercollider.render_score("scsynth", score, output, CHANNELS, RATE, OPTIONS)
    samples: Samples = soundfile.read(output, piece.SECONDS * RATE)[0]
    return samples


def play(material: Material, env: Mapping[str, str], seconds: float = piece.SECONDS) -> None:
    with supercollider.sclang() as language, live.server("scsynth", env, OPTIONS) as server:
        language.evaluate(f"var server = {server.address};\n{setup(material)}"
                          "~setup.do { |command| server.sendMsg(*command); server.sync };"
                          f"server.sendMsg(*{START}); {seconds}.wait; server.sendMsg('/quit')")
