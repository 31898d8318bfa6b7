"""SuperCollider 3.15's Reblock and Resample, in the real plugin under stand_in_server.cpp."""

import subprocess
from dataclasses import dataclass

import numpy as np
import pytest

from tools import tables
from tools.paths import BUILD, STAGE_SC

RATE, BLOCK, BLOCKS = 48000, 64, 180
PROCESSORS = tables.processors()
BUFFERS = {"wavesets": 0, "basin": 1}
SOUND = 2
WRITERS = {"wavesets": "WavesetAnalysis", "basin": "WaterMeshRun"}
# Their every sample shows how far the writer has got.
READERS = {"wavesets": ("WavesetGetFeature", {"idx": "@newest"}), "basin": ("MeshProbe", {})}
LIVELY = {"WaterMeshRun": {"speed": 8}, "WavesetSelector": {"dur": 0.002}, "DirectivityRoom": {"y": "@tone"},
          "ScratchHand": {"position": "@tone"}}


@dataclass
class Synth:
    units: list
    block: int = BLOCK
    factor: int = 1
    start: int = 0
    pause: tuple = (0, 0)


def line(name, given={}, rate="ar"):
    """A unit with sound at its inputs, triggers, and the storage that it needs."""
    words, channels = [], 1
    for param in PROCESSORS[name]["params"]:
        value = {**LIVELY.get(name, {}), **given}.get(param["name"], param["default"])
        if param["kind"] == "audio":
            words += [value] * param["list"] + ["@tone"] * int(value)
        elif param["kind"] == "trigger":
            words.append("@pulses" if param["name"] == "trig" else 0)
        elif param["kind"] == "storage" and param["required"]:
            words.append(BUFFERS.get(param["holds"], SOUND))
        else:
            words.append(value)
        channels = int(value) if param["name"] == "numChannels" else channels
    outputs = sum(channels if output["perChannel"] else 1 for output in PROCESSORS[name]["outputs"])
    return f"unit {name} {rate} {{}} {outputs} " + " ".join(map(str, words)), outputs


@pytest.fixture
def play(tmp_path):
    def run(*synths, rate=RATE, block=BLOCK):
        """The outputs of each unit, in order."""
        scene = [f"server {rate} {block} {BLOCKS}", "store WavesetData", "store WaterMesh", "sound record"]
        np.sin(np.arange(RATE) * 2 * np.pi * 500 / RATE).astype("f4").tofile(tmp_path / "record")
        widths = []
        for number, synth in enumerate(synths):
            frame = np.arange(BLOCKS * block * synth.factor)
            time = frame / (rate * synth.factor)
            signals = {"tone": 0.5 * np.sin(2 * np.pi * (400 + 900 * time) * time), "newest": 0 * time + 1e4,
                       "pulses": frame % (rate * synth.factor // 20) == rate * synth.factor // 100 + 7}
            for name, signal in signals.items():
                signal.astype("f4").tofile(tmp_path / f"{number}{name}")
            scene.append(f"synth {synth.block} {synth.factor} {synth.start} {synth.pause[0]} {synth.pause[1]}")
            for text, outputs in synth.units:
                scene.append(text.format(f"out{len(widths)}").replace("@", f"@{number}"))
                widths.append(outputs)
        done = subprocess.run([BUILD / "test/stand_in_server", next(STAGE_SC.glob("Wellenwerk_scsynth.*"))], cwd=tmp_path,
                              input="\n".join(scene), text=True, capture_output=True, timeout=120)
        assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
        return [np.fromfile(tmp_path / f"out{i}", "f4").reshape(-1, width) for i, width in enumerate(widths)]
    return run


def writer_for(name):
    return [line(WRITERS[param["holds"]]) for param in PROCESSORS[name]["params"]
            if param["holds"] in WRITERS and param["required"] and name not in WRITERS.values()]


def pair(holds, rate="ar"):
    return line(WRITERS[holds]), line(*READERS[holds], rate)


def same(found, wanted):
    assert np.ptp(wanted) > 0
    np.testing.assert_allclose(found, wanted, rtol=0, atol=1e-5 * np.abs(wanted).max())


@pytest.mark.parametrize("name", PROCESSORS)
def test_every_processor_gives_its_ordinary_samples(play, name):
    writer, unit = writer_for(name), [line(name)]
    wanted = play(Synth(writer), Synth(unit))[-1]
    np.testing.assert_allclose(play(Synth(writer, 4), Synth(unit, 16))[-1], wanted, rtol=1e-5, atol=2e-5)
    wanted = play(Synth(writer, 128), Synth(unit, 128), rate=2 * RATE, block=128)[-1]
    np.testing.assert_allclose(play(Synth(writer, 128, 2), Synth(unit, 32, 2))[-1], wanted, rtol=1e-5, atol=2e-5)


@pytest.mark.parametrize("holds", WRITERS)
@pytest.mark.parametrize("blocks", [(64, 1), (1, 64), (8, 32)])
@pytest.mark.parametrize("order", [1, -1])
def test_a_reader_is_exact_with_late_starts_and_pauses(play, holds, blocks, order):
    writer, reader = pair(holds)

    def scene(writing, reading):
        synths = [Synth([writer], writing, start=3, pause=(100, 111)), Synth([reader], reading, start=21, pause=(50, 63))]
        return play(*synths[::order])[::order]
    for found, wanted in zip(scene(*blocks), scene(BLOCK, BLOCK)):
        same(found, wanted)


@pytest.mark.parametrize("holds", WRITERS)
def test_a_reader_follows_its_writer_in_one_synth(play, holds):
    same(play(Synth(pair(holds), 4))[1], play(Synth(pair(holds)))[1])


def test_a_reader_before_the_runner_in_one_synth_stays_one_server_block_late(play):
    same(play(Synth(pair("basin")[::-1], 16))[0][BLOCK:], play(Synth(pair("basin")))[1][:-BLOCK])


@pytest.mark.parametrize("block, factor", [(8, 1), (8, 2), (128, 2)])
def test_control_rate_reads_the_first_frame_of_each_of_its_blocks(play, block, factor):
    runner, probe = pair("basin")
    _, audio, control = play(Synth([runner, probe], BLOCK, factor), Synth([pair("basin", "kr")[1]], block, factor))
    same(control, audio[::block])


@pytest.mark.parametrize("block, factor", [(8, 1), (128, 2)])
def test_an_analyser_at_control_rate_gives_the_last_frame_of_each_of_its_blocks(play, block, factor):
    audio, control = (play(Synth([line("WavesetAnalysis", rate=rate)], block, factor))[0] for rate in ("ar", "kr"))
    same(control, audio[block - 1::block])


@pytest.mark.parametrize("holds", WRITERS)
def test_the_newer_writer_takes_over_and_hands_back(play, holds):
    writer, reader = pair(holds)

    def scene(older, newer):
        return play(Synth([writer], older), Synth([writer], newer, start=40, pause=(90, BLOCKS)), Synth([reader]))[2]
    same(scene(8, 32), scene(BLOCK, BLOCK))


@pytest.mark.parametrize("writing, reading", [(1, 4), (4, 1)])
def test_wavesets_keep_their_length_at_another_rate_than_their_writers(play, writing, reading):
    writer, reader = pair("wavesets")
    _, wanted, found = play(Synth([writer, reader], factor=writing), Synth([reader], factor=reading))
    ends = [signal[BLOCK * factor - 1::BLOCK * factor][10:] for signal, factor in ((found, reading), (wanted, writing))]
    same(*ends)


@pytest.mark.parametrize("writing, reading", [(1, 4), (4, 1)])
def test_a_basin_is_read_once_in_a_block_at_another_rate_than_its_runners(play, writing, reading):
    runner, probe = pair("basin")
    _, wanted, found = play(Synth([runner, probe], factor=writing), Synth([probe], factor=reading))
    ends = [signal[BLOCK * factor - 1::BLOCK * factor][50:] for signal, factor in ((found, reading), (wanted, writing))]
    same(*ends)


@pytest.mark.parametrize("running, dropping", [(1, 4), (4, 1)])
def test_a_stone_lands_from_another_rate(play, running, dropping):
    basin = [line("WaterMeshRun", {"force": 0}), line("MeshProbe")]
    heights = play(Synth(basin, factor=running), Synth([line("MeshFM")], factor=dropping))[1]
    assert not heights.any()
    voice = line("MeshFM")[0].replace(" 32.0 -1.0 ", f" 32.0 {BUFFERS['basin']} "), 1
    heights = play(Synth(basin, factor=running), Synth([voice], factor=dropping))[1]
    assert np.abs(heights).max() > 0.1
