"""Whatever sclang's classes make on the server ends, at whichever moment it is ended."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.desk import Desk
from rig.measure import RATE, largest_step, sine
from tools import live
from tools.supercollider import SERVERS, quote, sclang

# Synths, groups and SynthDefs by the server's count, then buffers and buses by the allocators'.
CENSUS = """~census = {
    var reply, responder = OSCFunc({ |message| reply = message }, '/status.reply', s.addr);
    while { reply.isNil } { s.sendMsg(\\status); 0.05.wait };
    responder.free;
    reply[3..5] ++ [s.bufferAllocator, s.audioBusAllocator].collect { |allocator| allocator.blocks.size } };"""


def piped(flac):
    """An encoder that writes into a pipe cannot go back to fill in the count of frames."""
    return flac[:21] + bytes([flac[21] & 0xF0, 0, 0, 0, 0]) + flac[26:]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("ending")
    soundfile.write(made / "short.wav", 0.5 * sine(4, 100), RATE, "PCM_16")
    soundfile.write(made / "whole.flac", 0.5 * sine(4, 100), RATE)
    (made / "piped.flac").write_bytes(piped((made / "whole.flac").read_bytes()))
    return made


@pytest.fixture(scope="module", params=SERVERS)
def studio(request, folder):
    with live.jack() as env, sclang(env, 300) as language:
        live.boot(language, request.param)
        made = Desk(language, {})
        made.run(f"""{CENSUS} ~folder = {quote(folder)}; ~short = ~folder +/+ "short.wav";
            PathName.tmp = {quote(f"{folder}/{request.param}/")}; File.mkdir(PathName.tmp);
            ~search = PassageSearch.find(~short, [0.2, 3.5], [~short, ~folder +/+ "piped.flac"])""")
        made.until("~search.isReady")
        # SuperCollider 3.14 boots with one group more than Cmd-period leaves.
        made.run("s.freeAll; 0.3.wait; s.sync; ~empty = ~census.()")
        yield made


@pytest.fixture
def d(studio):
    yield studio
    studio.run("var end = Main.elapsedTime + 15; while { ~census.() != ~empty and: { Main.elapsedTime < end } } { }")
    assert studio.value("~census.()") == studio.value("~empty"), studio.run("s.queryAllNodes(true); 0.3.wait")
    studio.until('(PathName.tmp +/+ "*").pathMatch.isEmpty')


def test_takes_after_scrubbing_hold_what_was_played_in(d, tmp_path):
    played = tmp_path / "played.flac"
    soundfile.write(played, np.c_[sine(4, 100), sine(4, 150)] / 2, RATE)
    d.run(f"""a = PassageAnnotator(nil).set(\\output, {quote(tmp_path)}, \\live, false, \\file, {quote(played)}).start;
        30.do {{ |i| a.take.seek(i * 0.1); 0.033.wait }}; a.stop;
        x = {{ ReplaceOut.ar(NumOutputBuses.ir, DC.ar([0.25, 0.25])) }}.asSynthDef(name: \\feed).send(s); s.sync;
        x = Synth(\\feed); s.sendMsg(\\d_free, \\feed)""")
    for _ in range(6):
        d.until("a.isListening.not")
        d.run("a.set(\\live, true).start")
        d.until("a.take.position > 1.5")
        d.run("a.stop")
    d.until("a.isListening.not")
    d.run("a.free; x.free")
    takes = [soundfile.read(path)[0] for path in tmp_path.glob("*.wav")]
    assert len(takes) == 6 and all(len(take) > 1.3 * RATE and np.all(take == 0.25) for take in takes)


def test_what_is_ended_before_it_began_leaves_nothing(d):
    d.run("""WaterPad.new.free; WaterChime.new.drop.free; ~search.load; ~search.free; DirectivityStage().play.free;
        TurntableMixer(~short, name: nil).free.free; t = Turntable(); ~done = false; t.load(~short, { t.free; ~done = true })""")
    d.until("~done")


def test_an_ending_is_a_fade(d, tmp_path):
    d.run(f"""b = Buffer.alloc(s, 20 * 48000); s.sync;
        x = {{ RecordBuf.ar(In.ar(0), b, loop: 0); Silent.ar }}.asSynthDef(name: \\ear).send(s); s.sync;
        x = Synth.tail(RootNode(s), \\ear); s.sendMsg(\\d_free, \\ear);
        t = Turntable(~short).play; k = PassageTake.play(~short, {quote(tmp_path / "marks.txt")})""")
    d.until("t.speed > 0.99")
    d.run("10.do { |i| k.seek(i * 0.1025); (i * 0.01).wait }; k.stop; t.free")
    d.until("k.isRunning.not")
    d.run(f"""x.free; b.write({quote(tmp_path / "heard.wav")}, "wav", "float"); s.sync; b.free""")
    heard = soundfile.read(tmp_path / "heard.wav")[0]
    # Three sines of 100 Hz at 0.5 step by 0.02 at most.
    assert np.abs(heard).max() > 0.45 and largest_step(heard) < 0.025


def test_every_reader_gets_all_of_a_file_that_misstates_its_length(d, folder, tmp_path):
    wav = (folder / "short.wav").read_bytes()
    (tmp_path / "unfinished.wav").write_bytes(wav[:40] + bytes(4) + wav[44:])
    paths = [folder / "piped.flac", tmp_path / "unfinished.wav"]
    noise = np.random.default_rng(1).uniform(-0.5, 0.5, RATE // 2)
    soundfile.write(tmp_path / "in.wav", np.r_[noise, 0.5 * sine(3.5, 100)], RATE)
    for name, options in {"untagged.mp3": ["-q:a", "2", "-write_xing", "0"], "phone.m4a": []}.items():
        subprocess.run(["ffmpeg", "-v", "error", "-i", tmp_path / "in.wav", *options, tmp_path / name], check=True)
        paths.append(tmp_path / name)
    for path in paths:
        d.run(f"""var path = {quote(path)};
            t = Turntable(path); p = DirectivityPlayer.read(path); k = PassageTake.play(path, {quote(tmp_path / "marks.txt")});
            ~part = nil; f = PassageSearch.find(path, [2.5, 3.75], ~short, {{ f.marks[0].load {{ |part| ~part = part }} }});
            ~picture = nil; w = WavesetData.read(path); w.getPicture({{ |picture| ~picture = picture }}, points: 2)""")
        d.until("t.isReady and: p.isReady and: k.duration.notNil and: ~picture.notNil and: ~part.notNil")
        assert d.value("[t.duration, p.buffer.duration, k.duration, ~picture[\\duration]]") == pytest.approx([4] * 4, abs=0.08)
        assert d.value("[t.title, ~part.numFrames]") == [path.stem, 1.25 * RATE]
        d.run("k.seek(3)")
        d.until("k.level > 0.4")
        d.run("[t, p, w, f].do(_.free); k.stop")


def test_only_a_file_that_needs_it_is_decoded(tmp_path):
    def encode(name):
        subprocess.run(["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine=d=2", tmp_path / name], check=True)
        return (tmp_path / name).read_bytes()

    whole = {ending: encode(f"whole.{ending}") for ending in ("wav", "aiff", "w64", "caf", "flac", "ogg", "mp3")}
    more = (10000 * sine(2, 440, rate=44100)).astype("<i2").tobytes()
    for ending, rest in {"wav": more, "aiff": more, "mp3": whole["mp3"], "ogg": encode("link.ogg")}.items():
        (tmp_path / f"longer.{ending}").write_bytes(whole[ending] + rest)
    with sclang(timeout=60) as language:
        found = Desk(language, {}).value(f"""{quote(tmp_path / "*.*")}.pathMatch.collect {{ |path|
            var owner = WellenwerkOwner(s), result, isAtOnce;
            WellenwerkSoundFile.open(owner, path, {{ |file| result = file.duration }}, {{ result = -1 }});
            isAtOnce = result.notNil;
            while {{ result.isNil }} {{ 0.02.wait }};
            owner.free;
            [path.basename, isAtOnce, result] }}""")
    assert len(found) == 12
    for name, is_at_once, seconds in found:
        is_longer = name.startswith("longer")
        assert (is_at_once, seconds) == (not is_longer, pytest.approx(4 if is_longer else 2, abs=0.1)), name


def test_methods_in_any_order_leave_an_empty_server(d):
    log = d.language.evaluate(f"~seed = 1; {quote(Path(__file__).with_name('any_order.scd'))}.load")
    assert not re.search("FAULT|FAILURE|ERROR(?!: DirectivityPlayer: the server has quit)", log), log


def test_settings_of_one_name_keep_each_others_values_up_to_quitting(tmp_path):
    with sclang(timeout=60) as language:
        language.evaluate(f"""WellenwerkSettings.folder = {quote(tmp_path)};
            #a, b = {{ WellenwerkSettings((x: [0, 9], y: [0, 9], z: "")).keep("both") }} ! 2;
            a[\\x] = 1; a[\\y] = 1; a.save; b[\\y] = 2; b.save; a[\\z] = "last" """)
        language.process.communicate("0.exit;\x1b")
    assert (tmp_path / "both.txt").read_text().split() == ["version", "1", "x", "1.0", "y", "2.0", "z", '"last"']


def test_a_mark_just_before_quitting_is_kept(tmp_path):
    with live.jack() as env, sclang(env, 60) as language:
        live.boot(language)
        language.evaluate(f"""WellenwerkSettings.folder = {quote(tmp_path)};
            a = PassageAnnotator().set(\\output, {quote(tmp_path)}).start; while {{ a.take.position < 0.3 }} {{ 0.05.wait }}""")
        language.process.communicate('a.mark(1); a.set(\\piece, "Last"); 0.exit;\x1b')
    assert (tmp_path / "Take.txt").read_text().endswith("\tTiming\n")
    assert 'piece "Last"' in (tmp_path / "passages-annotator.txt").read_text()
    assert soundfile.info(tmp_path / "Take.wav").duration > 0.1


def test_each_warning_of_the_program_is_posted_once(tmp_path):
    program = tmp_path / "program"
    program.write_text("""#!/bin/sh
        printf '{"%s":"%s"}\\n' warning one warning two warning one failure broken >"$2/replies"; exit 1""")
    program.chmod(0o755)
    with sclang(timeout=60) as language:
        log = language.evaluate(f"""var done = Condition.new; WellenwerkProgram.path = {quote(program)};
            WellenwerkProgram.run([], nil, {{ |text| ("failed: " ++ text).postln; done.unhang }}); done.hang""")
    assert re.findall("WARNING: Wellenwerk: (.*)", log) == ["one", "two"] and "failed: broken" in log
