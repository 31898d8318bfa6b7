"""Filling, saving and plotting a store: through sclang's methods on running servers, and through Pd."""

import os
import re
import struct

import numpy as np
import pytest
import soundfile

from tools import live
from tools.paths import SC_PLUGINS, STAGE_SC
from tools.puredata import errors, run_patch
from tools.supercollider import free_port, quote, render_score, sclang

CUT = np.dtype([("frames", "<u4"), ("start", "<u4"), ("end", "<u4"), ("rest", "<f4", 3)])
AWKWARD = "it's \"a\" $HOME `x` ü.flac"


def saved(path):
    """The samples, settings and cuts of a saved store, read as docs/waveset-files.md says."""
    samples, _ = soundfile.read(path, dtype="float32", always_2d=True)
    raw = path.read_bytes()
    chunk = raw[raw.index(b"data") + 8 + samples.nbytes:]
    name, size, version, *settings, _, count = struct.unpack_from("<4sII6fII", chunk)
    cuts = np.frombuffer(chunk, CUT, offset=44)
    assert (name, version, size, count) == (b"wvst", 1, len(chunk) - 8, len(cuts))
    assert cuts["frames"].sum() + 4 == len(samples) and struct.unpack_from("<I", raw, 4)[0] == len(raw) - 8
    return samples, settings, cuts


def lengths(cuts):
    return cuts["frames"] + (cuts["end"].astype(float) - cuts["start"]) / 2**32


@pytest.fixture
def folder(tmp_path):
    """With a second of 440 Hz in stereo: 440 upward crossings, so 439 wavesets."""
    wave = 0.5 * np.sin(2 * np.pi * 440 * np.arange(44100) / 44100 - 1)
    for name in ("tone.flac", AWKWARD):
        soundfile.write(tmp_path / name, np.c_[wave, -wave / 2], 44100, "PCM_24")
    soundfile.write(tmp_path / "silence.wav", np.zeros(1000), 44100)
    (tmp_path / "text.wav").write_text("no sound at all, only a line of text")
    return tmp_path


def in_pd(folder, messages, extra=""):
    """Sends all messages at once, and quits at the last answer. Returns the answers and the errors."""
    answers = sum(message.split()[0] in ("read", "fill", "write", "plot") for message in messages)
    boxes = ["obj 0 0 loadbang", "msg 0 0 " + " \\, ".join(messages),
             "obj 0 0 waveset_data w -seconds 0.1 -numchannels 2",
             "obj 0 0 print answer", "obj 0 0 t b", "obj 0 0 f 1", "obj 0 0 + 1", f"obj 0 0 sel {answers}",
             "msg 0 0 \\; pd quit"]
    wires = ["0 0 1 0", "1 0 2 0", "2 0 3 0", "2 0 4 0", "4 0 5 0", "5 0 6 0", "6 0 5 1", "5 0 7 0", "7 0 8 0"]
    patch = folder / "test.pd"
    patch.write_text("#N canvas 0 0 99 99 12;\n#X declare -path wellenwerk -lib wellenwerk;\n"
                     + "".join(f"#X {box};\n" for box in boxes) + extra
                     + "".join(f"#X connect {wire};\n" for wire in wires))
    log = run_patch(patch).log
    return re.findall(r"(?m)^answer: (.*)", log), errors(log)


def test_pd_reads_saves_and_plots(folder):
    arrays = "#X obj 0 0 array define cuts 500;\n#X obj 0 0 array define wave 4800;\n"
    answers, faults = in_pd(folder, [
        "read tone.flac", "write tone.wav", "plot cuts wave -count 10", "fill wave", "write drawn.wav",
        "read tone.flac -minwslen 0.004", "write pairs.wav", "read pairs.wav", "write again.wav",
        "read pairs.wav -minwslen 0", "clear", "write tone.wav"], arrays)
    assert answers[:2] == ["read 439", "write 439"] and answers[2].startswith("plot 10 429 0.0227")
    assert answers[3:] == ["fill 10", "write 10", "read 219", "write 219", "read 219", "write 219", "read 438",
                           "failed write"]
    assert len(faults) == 1 and "the store is empty" in faults[0]
    samples, _, cuts = saved(folder / "tone.wav")
    source, _ = soundfile.read(folder / "tone.flac", dtype="float32")
    start = int(np.argmax(source[:, 0] > 0)) - 2
    assert np.array_equal(samples, source[start:start + len(samples)])
    assert np.allclose(lengths(cuts), 44100 / 440, atol=0.01)
    assert np.allclose(lengths(saved(folder / "drawn.wav")[2]), 480, rtol=0.003)
    assert saved(folder / "pairs.wav")[1][0] == pytest.approx(0.004)
    assert (folder / "again.wav").read_bytes() == (folder / "pairs.wav").read_bytes()


def test_a_sound_is_mixed_to_the_channels_of_the_store(folder):
    in_pd(folder, ["read tone.flac", "write two.wav", "numchannels 1", "read tone.flac", "write one.wav",
                   "numchannels 3", "read tone.flac", "write three.wav"])
    one, two, three = (saved(folder / f"{name}.wav")[0] for name in ("one", "two", "three"))
    assert np.allclose(one, two.mean(axis=1, keepdims=True), atol=1e-7) and np.array_equal(three, two[:, [0, 1, 0]])


def test_pd_keeps_its_store_after_each_failure(folder):
    in_pd(folder, ["read tone.flac", "write tone.wav"])
    good = (folder / "tone.wav").read_bytes()
    version = good.rindex(b"wvst") + 8
    (folder / "newer.wav").write_bytes(good[:version] + b"\2" + good[version + 1:])
    (folder / "cut.wav").write_bytes(good[:-100])
    causes = {"read none.wav": "No such file", "read text.wav": "no sound file", "read silence.wav": "no whole waveset",
              "read newer.wav": "newer", "read tone.flac -gate 1": "no flag -gate", "fill none": "no array 'none'",
              "write none/x.wav": "folder does not exist", "plot x": "use: plot"}
    answers, faults = in_pd(folder, ["read cut.wav", "read tone.wav", *causes, "write kept.wav"])
    assert answers == ["read 439", "read 439", *(f"failed {message.split()[0]}" for message in causes), "write 439"]
    assert len(faults) == len(causes) and all(cause in fault for cause, fault in zip(causes.values(), faults)), faults
    assert (folder / "kept.wav").read_bytes() == good and not list(folder.glob(".wellenwerk*"))


def test_sclang_saves_a_recording_store_and_both_hosts_load_it(server, folder):
    with live.jack() as jack, sclang(jack, timeout=90) as language:
        log = language.evaluate(f"""
            var at = {{ |name| {quote(folder)} +/+ name }}, done = Condition.new, w, v, b, synth;
            var ok = {{ |data, count| "count %".format(count).postln; done.unhang }};
            var no = {{ {{ done.unhang }}.defer(0.01) }};
            Server.{server};
            s.addr = NetAddr("127.0.0.1", {free_port()});
            s.options.bindAddress_("127.0.0.1").zeroConf_(false).ugenPluginsPath_(
                [{quote(SC_PLUGINS)}, {quote(STAGE_SC)}]);
            s.bootSync;
            v = WavesetData.read(at.({quote(AWKWARD)}), ok, no, s, 2); done.hang;
            v.write(at.("tone.wav"), ok, no); done.hang;
            ["none.wav", "text.wav", "silence.wav"].do {{ |name| v.read(at.(name), ok, no); done.hang }};
            v.write(at.("none/x.wav"), ok, no); done.hang;
            v.write(at.("kept.wav"), ok, no); done.hang;
            b = Buffer.read(s, at.("tone.flac"));
            v.fill(b, ok, no, minWSLen: 0.004); b.free; done.hang;
            v.getPicture({{ |p| "picture % % %".format(p.firstIndex, p.boundaries.sum, p.waves.size).postln;
                done.unhang }}, no, 5, 10); done.hang;

            w = WavesetData.seconds(0.1, numChannels: 2);
            synth = {{
                var tone = SinOsc.ar(SinOsc.ar(7).range(300, 900), 0, LFPulse.ar(31, 0, 0.7) * 0.5) + 0.1;
                WavesetAnalysis.ar(w, [tone, tone * -0.5], LFPulse.ar(23, 0, 0.8), 0.001, 0.01, 2000, 30);
                Silent.ar
            }}.play;
            0.7.wait;
            10.do {{ |i| w.write(at.("live%.wav".format(i)), {{ done.unhang }}, no); done.hang }};
            v.read(at.("live9.wav"), {{ v.write(at.("again.wav"), {{ done.unhang }}, no) }}, no); done.hang;
            ~plot = v.plot; while {{ ~plot.picture.isNil }} {{ 0.05.wait }};
            // Not Image.fromWindow: sclang deadlocks if it grabs a UserView that still has to be drawn.
            ~view = ~plot.window.view.children.detect(_.isKindOf(UserView));
            ~view.drawFunc = ~view.drawFunc.addFunc {{ ~isDrawn = true }};
            ~view.refresh; while {{ ~isDrawn.isNil }} {{ 0.05.wait }};
            s.quit""")
    assert re.findall(r"(?m)^count (\d+)", log) == ["439", "439", "439", "219"], log
    assert "picture 5 11.0 2" in log and not re.search("ERROR|FAILURE", log), log
    faults = re.findall(r"(?m)^WavesetData: .*", log)
    causes = ["no such file", "no sound file", "no whole waveset", "folder does not exist"]
    assert len(faults) == 4 and all(cause in fault for cause, fault in zip(causes, faults)), log
    for take in range(10):
        samples, settings, cuts = saved(folder / f"live{take}.wav")
        assert settings == pytest.approx([0.001, 0.01, 2000, 30, 0, 0]) and 2400 < len(samples) <= 4804
        assert np.array_equal(samples[:, 1], samples[:, 0] * -0.5)
        ends = 2 + np.cumsum(cuts["frames"])
        assert np.all(samples[ends - cuts["frames"], 0] > 0) and np.all(samples[ends - 1, 0] <= 0)
    assert not in_pd(folder, ["read live9.wav", "write pd.wav", "read tone.flac", "write pd-tone.wav"])[1]
    for one, other in [("live9", "again"), ("live9", "pd"), ("tone", "kept"), ("tone", "pd-tone")]:
        assert (folder / f"{one}.wav").read_bytes() == (folder / f"{other}.wav").read_bytes(), (one, other)


def test_sclang_runs_the_program(folder):
    with sclang(timeout=60) as language:
        log = language.evaluate(f"""
            var done = Condition.new, at = {{ |name| {quote(folder)} +/+ name }}, run;
            WellenwerkProgram.run(["--version"], {{ |lines| ("got " ++ lines[0]).postln; done.unhang }}); done.hang;
            WellenwerkProgram.run(["decode", at.({quote(AWKWARD)})],
                {{ |lines| "got % at %".format(lines[0], ~part).postln; done.unhang }}, {{ done.unhang }},
                onProgress: {{ |part| ~part = part }}); done.hang;
            WellenwerkProgram.run(["decode", at.("text.wav")], nil,
                {{ |text, status| "failed % %".format(status, text).postln; done.unhang }}); done.hang;
            ["mkfifo", at.("pipe")].unixCmd({{ {{ done.unhang }}.defer }}, false); done.hang;
            run = WellenwerkProgram.run(["decode", at.("pipe")], {{ "late".postln }}, {{ "late".postln }});
            0.2.wait;
            "before %".format(run.pid.pidRunning).postln;
            CmdPeriod.clearClocks = false; CmdPeriod.run;
            100.do {{ if(run.pid.pidRunning) {{ 0.05.wait }} }};
            0.1.wait;
            "after %".format(run.pid.pidRunning).postln""")
    assert "got wellenwerk " in log and "got 44100 2 at 1.0" in log and "failed 1 cannot read" in log, log
    assert "before true" in log and "after false" in log and not re.search("(?m)^late|ERROR", log), log


def test_pd_saves_whole_wavesets_while_it_records_flat_out(folder):
    recording = ("#X obj 0 0 osc~ 441;\n#X obj 0 0 waveset_analysis~ w;\n#X msg 0 0 \\; pd dsp 1;\n"
                 "#X connect 9 0 10 0;\n#X connect 0 0 11 0;\n")
    soundfile.write(folder / "mono.wav", np.sin(2 * np.pi * 441 * np.arange(96000) / 48000), 48000, "FLOAT")
    _, faults = in_pd(folder, ["numchannels 1", "read mono.wav", *(f"write {take}.wav" for take in range(20))], recording)
    assert not faults
    takes = [saved(folder / f"{take}.wav") for take in range(20)]
    assert len({samples.tobytes() for samples, _, _ in takes}) > 1
    for samples, _, cuts in takes:
        frames = cuts["frames"].astype(int)
        since = np.arange(frames.sum()) - np.repeat(np.cumsum(frames) - frames - 1 + cuts["start"] / 2**32, frames)
        assert np.allclose(samples[2:-2, 0], np.sin(2 * np.pi * 441 * since / 48000), atol=0.002)


def test_pd_outlives_an_object_that_is_deleted_at_work(folder):
    os.mkfifo(folder / "stuck.wav")
    held = os.open(folder / "stuck.wav", os.O_RDWR)
    doomed = ("#N canvas 0 0 99 99 doomed 0;\n#X obj 0 0 r jobs;\n#X obj 0 0 waveset_data v;\n#X connect 0 0 1 0;\n"
              "#X restore 0 0 pd doomed;\n#X msg 0 0 \\; jobs read stuck.wav \\; jobs write never.wav;\n"
              "#X msg 0 0 \\; pd-doomed clear;\n#X connect 0 0 10 0;\n#X connect 2 0 11 0;\n")
    assert in_pd(folder, ["read tone.flac"] * 4, doomed) == (
        ["read 439"] * 4, ["waveset_data: deleted before its turn to write, so that file is not saved"])
    assert not (folder / "never.wav").exists()
    with pytest.raises(OSError):  # the program has ended, so the pipe has no reader
        os.close(held)
        os.open(folder / "stuck.wav", os.O_WRONLY | os.O_NONBLOCK)


def test_a_score_loads_a_store_that_plays_and_measures_as_its_sound(server, folder):
    in_pd(folder, ["read tone.flac", "write tone.wav"])
    with sclang(timeout=60) as language:
        language.evaluate(f"""
            var at = {{ |name| {quote(folder)} +/+ name }}, w = WavesetData.unallocated(64, 1), b = Buffer(s);
            var def = SynthDef(\\look, {{
                Out.ar(0, WavesetSynthContinuous.ar(w, 438, numChannels: 2)[0]);
                Out.ar(1, WavesetGetFeature.ar(w, [\\pitch, \\centroid, \\rms], 100))
            }});
            b.path = at.("tone.wav");
            Score([[0, ["/d_recv", def.asBytes], w.allocMsg, ["/b_allocRead", b.bufnum, b.path], w.fillMsg(b),
                w.writeMsg(at.("score.wav")), ["/s_new", \\look, 1000]], [0.5, ["/n_free", 1000]]]
            ).writeOSCFile(at.("score.osc"))""")
    assert "WavesetData:" not in render_score(server, folder / "score.osc", folder / "out.wav", 4).log
    out = soundfile.read(folder / "out.wav")[0][4800:14400]
    assert np.argmax(np.abs(np.fft.rfft(out[:, 0]))) * 5 == 440
    assert out[-1, 1:] == pytest.approx([440, 440, np.sqrt((0.5**2 + 0.25**2) / 4)], rel=0.01)
    assert (folder / "score.wav").read_bytes() == (folder / "tone.wav").read_bytes()
