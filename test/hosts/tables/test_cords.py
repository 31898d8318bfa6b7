"""Multichannel cords into every signal object. scripts/checks/newest brings a Pd that has them."""

from dataclasses import dataclass

import numpy as np
import pytest
import soundfile

from rig import Rig, in_pd
from rig.cords import has_multichannel_cords, needs_multichannel_cords
from rig.listener import listen
from rig.measure import RATE, peak
from rig.scene import outputs, sound, stage
from tools import puredata, tables
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE

PROCESSORS = tables.processors()
SECONDS, VOICES = 0.25, 3
WRITERS = [name for name, table in PROCESSORS.items() if any(p["written"] and p["required"] for p in table["params"])]
LISTS = [name for name, table in PROCESSORS.items() if name in ("PassageChroma", "TimecodeRate")
         or any(p["list"] for p in table["params"]) or any(o["perChannel"] for o in table["outputs"])]
BY_HAND = ["passage_take~", "passage_player~", "directivity_player~", "water_mesh~", "mass_net~"]


class Cord(np.ndarray):
    """Signals in rows. From each of the `widths`' times on, it has only so many."""
    widths = {}


def cord(signals, widths={}):
    joined = np.array(signals).view(Cord)
    joined.widths = widths
    return joined


@dataclass
class Channel:
    port: object
    index: int


class WithCords(in_pd.Translation):
    def join(self, signals):
        snake = self.graph.obj(0, 0, f"snake~ in {len(signals)}")
        for inlet, signal in enumerate(signals):
            self.graph.connect(self.source(np.array(signal)), (snake, inlet))
        return snake

    def source(self, value):
        if isinstance(value, Channel):
            snake = self.graph.obj(0, 0, f"snake~ out {value.index + 2}")
            self.graph.connect(self.source(value.port), snake)
            return snake, value.index
        if not isinstance(value, Cord):
            return super().source(value)
        if not value.widths:
            return self.join(value)
        # One cord after another is patched through.
        inner, name = Canvas(), f"widths{len(self.graph.boxes)}"
        inlets = [inner.obj(10 * i, 0, "inlet~") for i in range(len(value.widths))]
        outlet = inner.chain(inlets[0], inner.obj(0, 0, "outlet~"))
        outer = self.graph.subpatch(0, 0, name, inner)
        for i, (seconds, width) in enumerate(value.widths.items()):
            self.graph.connect(self.join(value[:width]), (outer, i))
            if i > 0:
                self.timed += [(seconds, f"pd-{name} disconnect {i - 1} 0 {outlet.index} 0"),
                               (seconds, f"pd-{name} connect {i} 0 {outlet.index} 0")]
        return outer


@pytest.fixture
def rig(monkeypatch):
    monkeypatch.setattr(in_pd, "Translation", WithCords)
    made = Rig(SECONDS)
    made.shares_memory = True
    return made


def twin(rig, unit, changes={}):
    return rig.unit(unit.table["name"], **{**unit.arguments, **changes})


def with_mc(unit):
    """The rig then sees each list as one inlet or outlet, and gives no -channels for inlets."""
    table = unit.table
    unit.table = {**table, "pdName": table["pdName"] + " -mc",
                  "inlets": [name for name in table["inlets"] if name != "right"],
                  "params": [{**param, "list": False} for param in table["params"]],
                  "outputs": [{**output, "perChannel": False} for output in
                              table["outputs"][:1 if table["name"] == "PassageChroma" else None]]}
    return unit


def shifted(signal, count):
    return [np.roll(signal, 331 * voice) for voice in range(count)]


def assert_equal(rig, singles, joined):
    take = rig.render("pd", *singles, *joined)
    expected, given = np.split(take.signals, 2)
    assert not take.messages
    assert peak(expected) > 0 and np.array_equal(given, expected)
    return expected


@needs_multichannel_cords
@pytest.mark.parametrize("name", [name for name in PROCESSORS if name not in WRITERS])
def test_each_voice_equals_a_single_object_and_short_cords_wrap(rig, name):
    first = stage(rig, PROCESSORS[name])
    signals = [key for key, value in first.arguments.items() if isinstance(value, np.ndarray)]
    rows = {key: shifted(first.arguments[key], VOICES - place % 2) for place, key in enumerate(signals)}
    singles = [twin(rig, first, {key: row[voice % len(row)] for key, row in rows.items()}) for voice in range(VOICES)]
    wide = twin(rig, first, {key: cord(row) for key, row in rows.items()})
    places = [(voice, port) for voice in range(VOICES) for port in range(len(outputs(first.table)))]
    assert_equal(rig, [singles[voice][port] for voice, port in places], [Channel(wide[port], voice) for voice, port in places])


@needs_multichannel_cords
@pytest.mark.parametrize("name", LISTS)
def test_with_mc_a_list_is_one_cord(rig, name):
    table = PROCESSORS[name]
    lists = {p["name"]: [sound(i) for i in range(max(2, int(p["default"])))] for p in table["params"] if p["list"]}
    is_stereo = name in ("SynthTriggered", "WavesetSynthContinuous")
    given = {**lists, **({"numChannels": 2} if is_stereo else {})}
    if name == "WavesetAnalysis":
        given = {"in": [sound(0)]}
    single = stage(rig, table, given)
    changes = {key: cord(single.arguments[key]) for key in lists}
    if name == "TimecodeRate":
        changes = {"left": cord([single.arguments["left"], single.arguments["right"]])}
    if name == "WavesetAnalysis":
        changes = {"in": sound(0), "wsData": rig.store()}
    joined = with_mc(twin(rig, single, changes))
    channels = 12 if name == "PassageChroma" else 2 if is_stereo or lists else table["defaultChannels"]
    ports = [Channel(joined[port], channel) for port, output in enumerate(joined.table["outputs"])
             for channel in range(channels if table["outputs"][port]["perChannel"] or name == "PassageChroma" else 1)]
    assert_equal(rig, [single[i] for i in range(len(ports))], ports)


@needs_multichannel_cords
def test_a_cord_of_a_list_has_its_voices_one_after_another(rig):
    first = stage(rig, PROCESSORS["SynthTriggered"], {"numChannels": 2})
    pans = shifted(first.arguments["pan"], 2)
    singles = [twin(rig, first, {"pan": pan}) for pan in pans]
    wide = with_mc(twin(rig, first, {"pan": cord(pans)}))
    assert_equal(rig, [one[side] for one in singles for side in range(2)], [Channel(wide[0], i) for i in range(4)])


@needs_multichannel_cords
def test_messages_and_bangs_reach_every_voice_through_changes_of_width_and_restarts(rig):
    pitches = [np.full(rig.frames, pitch) for pitch in (220, 330, 495)]
    singles = [rig.unit("MeshFM", freq=pitch) for pitch in pitches[:2]]
    wide = rig.unit("MeshFM", freq=cord(pitches, {0: 2, 0.06: 3, 0.2: 2}))
    for unit in [*singles, wide]:
        unit.messages += [(0.01, "drop 0.3 0.6 1"), (0.1, "ratio 3"), (0.101, "bang")]
    rig.pauses = [(0.15, 0.15, in_pd.DSP)]
    take = rig.render("pd", *(one[0] for one in singles), *(Channel(wide[0], voice) for voice in range(3)))
    assert not take.messages
    assert np.array_equal(take[2:4], take[:2]) and peak(take[0][:round(0.06 * RATE)]) > 0.01
    before, during, after = np.split(take[4], [round(0.1 * RATE), round(0.21 * RATE)])
    assert peak(before) == peak(after) == 0 and peak(during) > 0.01


@needs_multichannel_cords
def test_a_list_that_grows_makes_no_click(rig):
    tone = 0.5 * np.cos(2 * np.pi * 100 * np.arange(rig.frames) / RATE)
    unit = with_mc(rig.unit("WavesetFX", in_=cord([tone] * 2, {0: 1, 0.12: 2})))
    take = rig.render("pd", Channel(unit[0], 0), Channel(unit[0], 1))
    assert not take.messages
    assert peak(take[1][:round(0.11 * RATE)]) == 0 and peak(take[1]) > 0.4
    assert peak(np.diff(take[0][round(0.1 * RATE):round(0.125 * RATE)])) < 0.02


def run(folder, boxes, width=0):
    """A cord of so many channels goes into each box's left inlet. DSP starts twice. Returns the errors."""
    patch = Canvas()
    patch.obj(0, 0, DECLARE)
    for box in boxes:
        made = patch.obj(0, 0, box)
        if width:
            patch.connect(patch.obj(0, 0, f"snake~ in {width}"), made)
    patch.chain(patch.obj(0, 0, "loadbang"), patch.msg(0, 0, "; pd dsp 1; pd dsp 0; pd dsp 1; pd quit"))
    (folder / "test.pd").write_text(str(patch))
    return puredata.errors(puredata.run_patch(folder / "test.pd").log)


@needs_multichannel_cords
@pytest.mark.parametrize("box, width, line", [
    ("water_mesh~", 3, "only the first of a cord's 3 channels: several voices cannot write one store"),
    ("water_mesh_run~ pond", 3, "only the first of a cord's 3 channels: several voices cannot write one store"),
    *((box, 2, "only the first of a cord's 2 channels: give -mc to make its list of channels one cord")
      for box in ("waveset_analysis~ data", "directivity_interp~", "passage_take~", "mass_net~")),
    ("passage_take~ -mc", 3, "the first 2 of a cord's 3 channels: it has no more inputs"),
    ("waveset_fx~ -mc", 65, "the first 64 of a cord's 65 channels: it has no more inputs"),
    ("waveset_fx~ -mc -channels 2", 3, "the first 2 of a cord's 3 channels: -channels says so"),
    ("mesh_probe~ pond", 257, "the first 256 of a cord's 257 channels: it has no more voices")])
def test_channels_that_have_no_place_get_one_line(tmp_path, box, width, line):
    assert run(tmp_path, [box], width) == [f"{box.split()[0]}: takes {line}"]


def test_every_signal_object_takes_mc_and_an_older_pd_says_that_it_cannot(tmp_path):
    names = [*(table["pdName"] for table in PROCESSORS.values()), *BY_HAND]
    told = [f"{name}: -mc needs Pd 0.54 or later; here its cords have one channel" for name in names]
    assert run(tmp_path, [f"{name} -mc" for name in names]) == told * (not has_multichannel_cords())


@needs_multichannel_cords
def test_a_player_gives_its_tracks_on_one_cord(tmp_path):
    levels = [0.125, 0.25, 0.5]
    soundfile.write(tmp_path / "tracks.wav", np.tile(levels, (RATE, 1)), RATE)
    patch = Canvas()
    patch.obj(0, 0, DECLARE)
    player = patch.chain(patch.obj(0, 0, "loadbang"), patch.msg(0, 0, "read tracks.wav; pd dsp 1"),
                         patch.obj(0, 0, "directivity_player~ -mc -channels 3"))
    snake, wait = patch.chain(player, patch.obj(0, 0, "snake~ out 3")), patch.obj(0, 0, "delay 300")
    ready = patch.obj(0, 0, "b")
    patch.connect((player, 1), ready)
    patch.connect(ready, wait)
    for channel in range(3):
        snapshot = patch.chain(wait, patch.obj(0, 0, "snapshot~"))
        patch.connect((snake, channel), snapshot)
        patch.connect(snapshot, patch.obj(0, 0, f"print track{channel}"))
    patch.chain(wait, patch.obj(0, 0, "delay 1"), patch.msg(0, 0, "; pd quit"))
    (tmp_path / "test.pd").write_text(str(patch))
    lines = sorted(line for line in puredata.run_patch(tmp_path / "test.pd").log.splitlines() if line.startswith("track"))
    assert [float(line.split()[1]) for line in lines] == pytest.approx(levels, abs=1e-3)


@needs_multichannel_cords
def test_the_help_builds_its_example():
    take = listen("multichannel.pd", 0.5, [(0.1, "own-build bang")])
    assert not take.messages
