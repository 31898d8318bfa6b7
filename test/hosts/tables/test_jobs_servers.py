"""Every job from its table, on the Buffers of scsynth and supernova."""

import json
import os
import shutil
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.desk import Desk
from rig.drums import RATE
from rig.in_supercollider import write_score
from rig.jobs import JOBS, MAKERS, faults, in_program, inputs, needs_store, write_samples
from rig.jobs_in_sclang import PRELUDE, in_sclang, placed
from tools import live
from tools.supercollider import SERVERS, quote, render_score, sclang

OUTCOMES = """~told = []; ~tell = { |word| { ~told = ~told.add(word) } }; ~fail = { |text| ~told = ~told.add(text) };"""


class Code(str):
    """An argument that is an sclang expression."""
    is_code = True


def write_pattern(path, count):
    """Directions on a Fibonacci spiral, which lose 12 dB from front to back."""
    turn = np.arange(count)
    azimuth, elevation = (turn * 137.50776405) % 360 - 180, np.degrees(np.arcsin(1 - (2 * turn + 1) / count))
    level = 6 * np.cos(np.radians(azimuth)) * np.cos(np.radians(elevation)) - 6
    np.savetxt(path, np.c_[azimuth, elevation, level, level], "%.4f", ",", comments="",
               header="wellenwerk_directivity_pattern,1\nradius,3\nazimuth,elevation,250,4000")


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    write_samples(folder)
    write_pattern(folder.parent / "largest.csv", 65536)
    return folder


@pytest.fixture(scope="module")
def jack():
    with live.jack() as env:
        yield env


@pytest.fixture(scope="module", params=SERVERS)
def studio(request, jack, samples, tmp_path_factory):
    with sclang({**jack, "XDG_CACHE_HOME": str(tmp_path_factory.mktemp("cache"))}, 300) as language:
        live.boot(language, request.param)
        made = Desk(language, {})
        made.run(f"""{PRELUDE} ~server = s; ~largest = {quote(samples.parent / "largest.csv")};
            ~drums = Buffer.read(s, {quote(samples / "drums.wav")}); ~into = Buffer(s); s.sync""")
        for holds, job in MAKERS.items():
            made.run(f"~{holds} = Buffer(s)")
            given = {name: str(samples / value) if (samples / value).exists() else value for name, value in inputs(job).items()}
            (samples / "work").mkdir(exist_ok=True)
            with pytest.MonkeyPatch.context() as patch:
                patch.chdir(samples / "work")
                assert isinstance(in_sclang(made, job, {**given, "samples": Code(f"~{holds}")}), dict)
        yield made


@pytest.fixture
def d(studio, samples, tmp_path, monkeypatch):
    shutil.copytree(samples, tmp_path / "work")
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    studio.run(f"{OUTCOMES} ~before = s.bufferAllocator.blocks.size")
    yield studio
    studio.until("s.bufferAllocator.blocks.size == ~before")


def has_samples(job):
    return any(field["type"] in ("sound", "store") for field in JOBS[job]["results"])


def on_buffers(job, given):
    """The sample sound and the stores are Buffers."""
    buffers = {"drums.wav": "~drums", **{holds: f"~{holds}" for holds in MAKERS}}
    found = {param["name"]: Code(buffers[given[param["name"]]]) for param in JOBS[job]["params"]
             if param["type"] in ("sound", "store") and given.get(param["name"]) in buffers}
    return {**placed(job, given), **found, **({"samples": Code("~into")} if has_samples(job) else {})}


def flat(value):
    if isinstance(value, dict):
        return [item for key in sorted(value) for item in [key, *flat(value[key])]]
    return [item for part in value for item in flat(part)] if isinstance(value, list) else [value]


@pytest.mark.parametrize("job", JOBS)
def test_it_gives_the_programs_results(d, job):
    found = in_sclang(d, job, on_buffers(job, inputs(job)))
    assert set(found) == {field["name"] for field in JOBS[job]["results"]} and any(found.values()), found
    if needs_store(job):
        return
    shutil.rmtree("out", ignore_errors=True)
    wanted = in_program(job, placed(job, inputs(job)), *["--samples=work/wanted.raw"] * has_samples(job), cwd="..")
    assert flat(found) == pytest.approx(flat(json.loads(json.dumps(wanted).replace("drums-", "slice-"))), rel=1e-12)
    if has_samples(job):
        d.run(f'~into.write({quote(os.path.abspath("found.wav"))}, "wav", "float"); s.sync')
        words = soundfile.read("found.wav", dtype="float32")[0]
        differing = np.flatnonzero(words.ravel().view("u4") != np.fromfile("wanted.raw", "u4"))
        # A store's header counts the stores that its process has made, and has a seal.
        assert len(differing) <= 2 * (job == "fillWavesets") and d.value("~into.numFrames") == len(words)


@pytest.mark.parametrize("job", JOBS)
def test_a_wrong_input_gets_one_message(d, job):
    for given, words in faults(job):
        assert words in in_sclang(d, job, on_buffers(job, given))
    for param in JOBS[job]["params"]:
        if param["type"] == "store":
            wrong = {**on_buffers(job, inputs(job)), param["name"]: Code("~drums")}
            assert any(words in in_sclang(d, job, wrong) for words in ("no store", "no pattern"))


def test_a_sync_follows_a_short_job_and_a_freed_source_is_whole(d):
    d.run("""b = Buffer.alloc(s, 512); b.sine1([0, 0, 0, 1], true, false); s.sync;
        w = WavesetData(64, 1); w.fill(b, { |data, count| ~told = [count] }); b.free; s.sync;
        w.buffer.updateInfo; s.sync""")
    early = d.value("w.buffer.numFrames")
    d.until("~told.notEmpty")
    assert d.value("~told") == [3] and d.value("{ w.buffer.updateInfo; s.sync; w.buffer.numFrames }.value") == early
    d.run("w.free")


def test_commands_are_answered_while_the_largest_pattern_is_built(d):
    d.run("""b = Buffer(s); ~job = WellenwerkJob.run(\\readPattern, (path: ~largest, samples: b), ~tell.("made"), ~fail);
        s.sync; c = Buffer.alloc(s, 128); s.sync; c.set(3, 0.5); s.sync; c.zero; s.sync; c.get(3, { |x| ~told = ~told.add(x) }); s.sync;
        p = DirectivityPattern(\\omni, ~tell.("omni"))""")
    d.until("~told.size == 2")
    assert d.value("[~told, ~job.isRunning]") == [[0, "omni"], True]
    d.run("""WellenwerkJob.run(\\buildPattern, (source: \\omni, radius: 2, samples: b), ~tell.("second"), ~fail);
        WellenwerkJob.run(\\drawBalloon, (pattern: b), { |found| ~told = ~told.add(found[\\radius]) }, ~fail); s.sync; 0.3.wait""")
    assert d.value("~told.size") == 2
    d.until("~job.progress > 0", 90)
    d.run("~job.cancel")
    d.until("~told.size == 4")
    assert d.value("~told")[2:] == ["second", 2]
    d.run("[b, c, p].do(_.free)")


def held_fill(d, store="w"):
    """Starts a job that lasts until the returned function is called."""
    os.mkfifo("slow.wav")
    d.run(f"""WellenwerkJob.run(\\fillWavesets, (sound: {quote(os.path.abspath("slow.wav"))}, saved: "none", samples: {store}),
        ~tell.("filled"), ~fail); s.sync""")
    return lambda: Path("slow.wav").write_bytes(Path("drums.wav").read_bytes())


def test_a_long_job_keeps_its_order_and_a_store_that_is_freed_is_still_saved(d):
    d.run("w = WavesetData(64, 1)")
    finish = held_fill(d)
    d.run(f"""w.write({quote(os.path.abspath("saved.wav"))}, {{ |data, count| ~told = ~told.add(count) }}, ~fail); w.free; s.sync""")
    assert d.value("~told") == []
    finish()
    d.until("~told.size == 2")
    assert d.value("~told") == ["filled", in_program("fillWavesets", {"sound": "drums.wav"})["count"]]
    assert soundfile.info("saved.wav").samplerate == RATE


@pytest.mark.parametrize("change, words", [("b.free", "was freed"), ("s.sendMsg(\\b_alloc, b.bufnum, 7)", "or replaced")])
def test_a_buffer_that_goes_meanwhile_is_one_message(d, change, words):
    d.run("b = Buffer.alloc(s, 5)")
    held_fill(d, "b")
    d.run(change)
    d.until("~told.notEmpty")
    (message,) = d.value("{ 0.3.wait; ~told }.value")
    assert words in message
    d.run("b.bufnum !? { b.free }")


def test_a_source_may_be_freed_while_a_long_job_reads_it(d):
    """Its number then goes to the Buffer that brings the answer."""
    os.mkfifo("slow.wav")
    d.run(f"""b = Buffer.read(s, {quote(os.path.abspath("drums.wav"))});
        WellenwerkJob.run(\\fillWavesets, (sound: b, saved: {quote(os.path.abspath("slow.wav"))}),
            {{ |found| ~told = [found[\\count]] }}, ~fail); b.free; s.sync; 0.5.wait""")
    assert d.value("~told") == []
    Path("slow.wav").write_bytes(b"")
    d.until("~told.notEmpty")
    assert d.value("~told") == [in_program("fillWavesets", {"sound": "drums.wav"})["count"]]


def test_a_server_quits_in_the_middle_of_the_largest_pattern(server, jack, samples):
    with sclang(jack, 90) as language:
        live.boot(language, server)
        d = Desk(language, {})
        d.run(f"""{OUTCOMES} DirectivityPattern.read({quote(samples.parent / "largest.csv")}, ~tell.("made"), ~fail); s.sync""")
        process = d.value("s.pid")
        log = d.run("s.quit; 0.3.wait")
        for _ in range(1200):
            if os.path.exists(f"/proc/{process}"):
                time.sleep(0.05)
        log += d.run("0.3.wait")
        assert d.value("~told") == ["the server has quit"] and "exit code 0" in log and "terminate" not in log


def test_a_score_waits_for_a_job(server, tmp_path):
    soundfile.write(tmp_path / "in.flac", np.linspace(-0.5, 0.5, 5 * RATE), RATE)
    write_score([f"[0, [\\b_gen, 0, \\WellenwerkJob, -1, \\readSound, \\path, 1, {quote(tmp_path / 'in.flac')}, \\samples, 0]]",
                 f'[0, [\\b_write, 0, {quote(tmp_path / "copy.wav")}, "wav", "float", -1, 0, 0]]',
                 "[0, [\\b_gen, 0, \\WellenwerkJob, -1, \\readSound]]", "[0.1, [\\c_set, 0, 0]]"], tmp_path / "score.osc")
    assert render_score(server, tmp_path / "score.osc", tmp_path / "out.wav", 1).log.count("path is missing") == 1
    assert np.array_equal(soundfile.read(tmp_path / "copy.wav")[0], soundfile.read(tmp_path / "in.flac")[0])
