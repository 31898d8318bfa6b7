"""The piece in Pd: the graph of piece.scd, as a patch."""

from collections.abc import Mapping
from pathlib import Path

import soundfile

from tools import puredata
from tools.demo import piece
from tools.demo.material import CHANNELS, Material
from tools.demo.recording import RATE, Samples
from tools.patches.canvas import Box, Canvas, Port
from tools.patches.help import DECLARE
from tools.process import HostError, run

Stereo = list[Port]
MICROPHONES = [f"microphone{number}" for number in range(12)]


class Graph:
    def __init__(self, material: Material) -> None:
        self.patch = Canvas()
        self.score = material.score
        self.patch.obj(0, 0, DECLARE)
        self.box("waveset_data store")
        self.start = self.box("r start")
        ramp = self.patch.msg(0, 0, f"0, {piece.SECONDS * piece.TRACK_RATE} {piece.SECONDS * 1000}")
        self.clock = self.box("vline~", self.patch.chain(self.start, ramp))
        stems = [self.deck(), *self.wavesets(), self.walk(), self.water()]
        parts = [[self.box(f"*~ {gain:.9g}", side) for side in stem] for stem, gain in zip(stems, material.gains)]
        self.outputs = [self.mix(*((part[side], 1) for part in parts)) for side in (0, 1)] + sum(parts, [])

    def box(self, text: str, *inputs: Port | None) -> Box:
        box = self.patch.obj(0, 0, text)
        for inlet, source in enumerate(inputs):
            if source:
                self.patch.connect(source, (box, inlet))
        return box

    def mix(self, *terms: tuple[Port, float]) -> Box:
        total = self.box("+~ 0")
        for source, weight in terms:
            self.patch.connect(self.box(f"*~ {weight:g}", source), total)
        return total

    def track(self, name: str) -> Box:
        return self.box(f"{'tabread4~' if name in self.score.smooth else 'tabread~'} {name}", self.clock)

    def follow(self, target: Box, parameter: str, name: str) -> None:
        """Plays a track into a parameter that has no signal inlet."""
        value = self.box("snapshot~", self.track(name))
        self.patch.chain(self.box("bang~"), value, self.box("change -1"), self.patch.msg(0, 0, f"{parameter} $1"),
                         target)

    def deck(self) -> Stereo:
        deck = self.box(f"loop_buffer_scratch~ phrase -arrayrate {RATE} -starttime 0.3 -braketime 0.8",
                        self.track("deck_trig"), None, self.track("deck_touch"), self.track("deck_hand"))
        self.follow(deck, "run", "deck_run")
        self.follow(deck, "startpos", "deck_cue")
        return [deck, deck]

    def wavesets(self) -> tuple[Stereo, Stereo]:
        heard = self.box("*~", self.box(f"loop_buffer_scratch~ phrase -arrayrate {RATE}"), self.track("listen"))
        analysis = self.box("waveset_analysis~ store", heard, self.track("active"))
        newest = (analysis, 1)
        period = self.box("max~ 0.0005", self.box("waveset_get_feature~ store -feature dur", newest))
        tone = self.box("osc~", self.box("lop~ 8", self.box("/~", self.box("sig~ 1"), period)))
        level = self.box("lop~ 12", self.box("waveset_get_feature~ store -feature rms", newest))
        whistle = self.box("*~", self.box("*~", tone, level), self.track("whistle"))
        left, right = (self.voices(side, newest) for side in piece.SIDES)
        return ([self.mix((heard, 0.7), (whistle, 0.3)), self.mix((heard, 0.3), (whistle, 0.9))],
                [self.mix((left, 0.8), (right, 0.2)), self.mix((right, 0.8), (left, 0.2))])

    def voices(self, side: str, newest: Port) -> Box:
        index = self.box("min~", self.track(f"{side}_idx"), newest)
        tuned = self.box("*~", self.box("waveset_get_feature~ store -feature dur", index), self.track(f"{side}_freq"))
        level = self.box("waveset_get_feature~ store -feature rms", index, self.track(f"{side}_group"))
        amp = self.box("/~", self.box("sig~ 0.2"), self.box("max~ 0.05", level))
        voices = self.box("synth_triggered~ store", self.track(f"{side}_trig"), index,
                          self.box("+~", tuned, self.track(f"{side}_rate")), self.track(f"{side}_group"),
                          self.track(f"{side}_repeat"), amp)
        shaped = self.box("*~", voices, self.track(f"{side}_level"))
        return self.box("-~", shaped, self.box("lop~ 80", shaped))

    def walk(self) -> Stereo:
        player = self.box(f"loop_buffer_scratch~ {' '.join(MICROPHONES)} -arrayrate {RATE}")
        ears = [self.box("directivity_interp~", *((player, channel) for channel in range(len(MICROPHONES))),
                         self.box(f"+~ {turn}", self.track("azimuth")), self.track("elevation"), self.track("distance"))
                for turn in (piece.EAR_DEGREES, -piece.EAR_DEGREES)]
        return [self.box("*~", ear, self.track("walk_level")) for ear in ears]

    def water(self) -> Stereo:
        meshes = [(self.box(f"mesh_fm~ -y 0.4 -freq {self.score.keynote * note:.9g} -ratio {ratio} -decay 5",
                            self.track(f"mesh{i}_trig"), self.track(f"mesh{i}_x"), None, self.track(f"mesh{i}_force")),
                   place) for i, (note, ratio, place) in enumerate(piece.MESHES)]
        sides = [self.mix(*((mesh, 1 - place) for mesh, place in meshes)), self.mix(*meshes)]
        return [self.box("*~", side, self.track("water_level")) for side in sides]

    def save(self, folder: Path, seconds: float, last_words: str = "") -> Path:
        """The patch loads the files beside it, plays, and quits."""
        files = {"phrase": ["phrase"], "microphones": MICROPHONES, "stepped": list(self.score.stepped),
                 "smooth": list(self.score.smooth)}
        for array in sum(files.values(), []):
            self.box(f"array define {array}")
        self.box("soundfiler", self.box("r files"))
        loads = "".join(f"; files read -resize {name}.wav {' '.join(arrays)}" for name, arrays in files.items())
        self.patch.chain(self.box("loadbang"), self.patch.msg(0, 0, f"{loads}; pd dsp 1; start bang"))
        self.patch.chain(self.start, self.box(f"delay {seconds * 1000 + 10}"),
                         self.patch.msg(0, 0, f"{last_words}; pd quit"))
        (folder / "piece.pd").write_text(str(self.patch))
        return folder / "piece.pd"


def render(material: Material) -> Samples:
    graph = Graph(material)
    takes = [f"take{channel}" for channel in range(CHANNELS)]
    for take, output in zip(takes, graph.outputs):
        graph.box(f"array define {take} {piece.SECONDS * RATE}")
        graph.patch.connect(graph.start, graph.box(f"tabwrite~ {take}", output))
    patch = graph.save(material.folder, piece.SECONDS, f"; files write -wave -bytes 4 pd.wav {' '.join(takes)}")
    log = puredata.run_patch(patch, RATE).log
    if puredata.errors(log):
        raise HostError(f"pd failed:\n{log}")
    samples: Samples = soundfile.read(material.folder / "pd.wav")[0]
    return samples


def play(material: Material, env: Mapping[str, str], seconds: float = piece.SECONDS) -> None:
    graph = Graph(material)
    graph.box("dac~", *graph.outputs[:2])
    run([*puredata.COMMAND, "-nogui", "-jack", "-noadc", "-outchannels", 2, "-audiobuf", 100,
         "-open", graph.save(material.folder, seconds)], env, seconds + 60)
