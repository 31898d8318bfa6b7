"""WellenwerkDirt in the real SuperDirt, and BootTidal.hs in the real Tidal. Each is skipped where it is absent.

SUPERDIRT names SuperDirt's folder, if it is not among the downloaded quarks. The quark Vowel lies beside it."""

import os
import re
import shutil
import socket
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig import drums
from rig.measure import cents, largest_step, peak, rms, sine, span, strongest_frequency
from tools import live
from tools.paths import ROOT
from tools.supercollider import free_port, quote, sclang

SUPERDIRT = Path(os.environ.get("SUPERDIRT", Path.home() / ".local/share/SuperCollider/downloaded-quarks/SuperDirt"))
QUARKS = [SUPERDIRT / "classes", SUPERDIRT.parent / "Vowel"]
BOOT = ROOT / "sclang/tidal/BootTidal.hs"
NAMES = re.findall(r'(\w+) = p[SFI] "\1"', BOOT.read_text())
ORBITS = 8
# SuperDirt's `amp`, and a pan in the middle.
LEVEL = 0.4 * 0.5 ** 0.5
PITCHES = [300, 500, 700, 900]


class Dirt:
    def __init__(self, language, folder):
        self.language, self.folder = language, folder

    def run(self, code):
        log = self.language.evaluate(code)
        assert not re.search(r"ERROR|FAILURE|exception|alloc failed|real-time memory,? (is|for)", log), log
        return log

    def ask(self, code):
        return re.search(r"(?m)^answer (.*)", self.run(f'("answer " ++ {{ {code} }}.value).postln'))[1]

    def hear(self, code, seconds):
        """Each orbit's two channels, from the moment at which an event of `code` with a latency of 0.2 s starts."""
        path = self.folder / "heard.wav"
        self.log = self.run(f"""
            var buffer = Buffer.alloc(s, {seconds} * 48000, {2 * ORBITS}), isDone = false;
            s.sync;
            s.makeBundle(0.2, {{ Synth.after(s, \\ear, [buffer: buffer]).onFree {{ isDone = true }} }});
            {code};
            while {{ isDone.not }} {{ 0.05.wait }};
            buffer.write({quote(path)}, "wav", "float");
            buffer.free;
            s.sync""")
        return soundfile.read(path)[0].T.reshape(ORBITS, 2, -1)

    def play(self, *events, seconds=0.7):
        """Each text holds the keys of an event, which plays on the next orbit. A list holds several."""
        return self.hear(";".join(
            f"~dirt.orbits[{orbit}].value((latency: 0.2, delta: 0.5).putAll(({keys})))"
            for orbit, each in enumerate(events) for keys in ([each] if isinstance(each, str) else each)), seconds)

    def told(self):
        return re.findall(r"(?m)^WellenwerkDirt: (.*)", self.log)


@pytest.fixture(scope="module")
def dirt(tmp_path_factory):
    if not (SUPERDIRT / "classes").is_dir():
        pytest.skip("SuperDirt is absent")
    folder = tmp_path_factory.mktemp("dirt")
    bursts = np.concatenate([sine(0.25, hertz, 0.5) * np.exp(-np.arange(12000) / 2400) for hertz in PITCHES])
    sounds = {"mono": sine(0.6, 440, 0.5), "stereo": np.transpose([sine(0.6, 440, 0.5), sine(0.6, 440, 0.25)]),
              "steps": np.concatenate([sine(0.25, hertz, 0.5) for hertz in PITCHES]), "bursts": bursts,
              "wide": np.transpose([bursts, bursts / 2]), "drums": drums.drums(beats=4)}
    for name, sound in sounds.items():
        soundfile.write(folder / f"{name}.wav", sound, 48000)
    with live.jack() as jack, sclang(jack, 300, quarks=QUARKS) as language:
        language.evaluate("s.options.memSize = 65536")
        live.boot(language)
        started = Dirt(language, folder)
        started.port = free_port()
        started.run(f"""
            var outs = Bus.audio(s, {2 * ORBITS});
            SynthDef(\\ear, {{ |buffer| RecordBuf.ar(In.ar(outs, {2 * ORBITS}), buffer, loop: 0, doneAction: 2) }}).add;
            ~dirt = SuperDirt(2, s);
            {quote(folder / "*.wav")}.pathMatch.do {{ |path| ~dirt.loadSoundFile(path, path.basename.splitext[0].asSymbol) }};
            s.sync;
            ~dirt.start({started.port}, Array.series({ORBITS}, outs.index, 2));
            ~dirt.set(\\limitertype, 0);
            ~state = {{ s.sync; [~dirt.modules.collect(_.name), ~dirt.soundLibrary.synthEvents.size, s.bufferAllocator.blocks.size,
                s.audioBusAllocator.blocks.size] }};
            ~before = ~state.value;
            WellenwerkDirt(~dirt).prepare("bursts", "wide:0", "steps", "drums");
            ~await = {{ |name| var samples = WellenwerkDirt(~dirt).slotAt(\\samples), sample = samples.prFind(name);
                while {{ samples.prOnsets(sample).isNil or: {{ samples.prStore(sample).isNil }} }} {{ 0.05.wait }} }};
            #[bursts, wide, steps, drums].do(~await)""")
        yield started
        language.evaluate("s.quit")


def pitch(sound, start=0.1, end=0.4):
    return strongest_frequency(span(sound, start, end))


def fundamental(sound):
    """The lowest partial within 40 dB of the strongest."""
    part = span(sound, 0.1, 0.4)
    sizes = np.abs(np.fft.rfft(part * np.blackman(len(part)), 48000))
    first = np.argmax(sizes > sizes.max() / 100)
    return first + np.argmax(sizes[first:first * 3 // 2])


def level(sound, start=0.1, end=0.4):
    return rms(span(sound, start, end))


def length(sound):
    return np.flatnonzero(np.abs(sound) > 1e-4)[-1] / 48000


def test_transformations_treat_mono_and_stereo_with_dirts_own_parameters(dirt):
    down = r"wsfx: \transpose, s: "
    mono, stereo, right, quiet, fast, late, up, square = dirt.play(
        down + r"\mono", down + r"\stereo", down + r"\mono, pan: 1", down + r"\mono, gain: 0.5", down + r"\mono, speed: 1.25",
        down + r"\steps, begin: 0.5, end: 0.75", down + r"\mono, wsratio: 2", r"s: \mono, wsfx: \substitute, wsshape: \square")
    for sound, hertz in (mono[0], 220), (stereo[1], 220), (right[1], 220), (fast[0], 275), (up[0], 880):
        assert pitch(sound) == pytest.approx(hertz, rel=0.01)
    full = LEVEL * 0.5 * 0.5 ** 0.5
    assert [level(each) for each in (*mono, *stereo, *right, quiet[0], square[0])] == pytest.approx(
        [full, full, full, full / 2, 0, 0.2 * 0.5 ** 0.5, full / 16, LEVEL * 0.5], rel=0.06, abs=1e-5)
    assert pitch(late[0], 0.05, 0.2) == pytest.approx(350, rel=0.02) and length(late[0]) == pytest.approx(0.25, abs=0.03)


def openings(sound):
    is_open = np.abs(sound[:len(sound) // 240 * 240]).reshape(-1, 240).max(axis=1) > 0.02
    return np.sum(np.diff(is_open, prepend=False) & is_open)


def test_scratches_have_their_techniques_and_fill_the_step(dirt):
    push = r"scratchfx: \forward, s: "
    crab, mono, stereo, late, fast, baby, sliced, short = dirt.play(
        r"s: \mono, scratchfx: \crab", push + r"\mono", push + r"\stereo", push + r"\steps, begin: 0.5, pan: 0",
        push + r"\mono, speed: 2", r"s: \mono, scratchfx: \baby, end: 0.2",
        push + r"\sliced, source: \bursts, n: 3", r"s: \mono, scratchfx: \baby, sustain: 0.2")
    assert openings(crab[0]) == 8 and openings(mono[0]) == 1
    # A push at an even speed has to start and stop, so its middle is a little faster than its mean.
    speed = pitch(mono[0], 0.07, 0.18) / 440
    assert 1 <= speed < 1.3
    assert [pitch(each[0], 0.07, 0.18) / speed for each in (stereo, late, fast, sliced)] == pytest.approx([440, 700, 880, 900], rel=0.04)
    assert [peak(each) for each in (*mono, *stereo, *late)] == pytest.approx(
        [LEVEL / 2, LEVEL / 2, LEVEL / 2, LEVEL / 4, 0.2, 0], rel=0.06, abs=1e-5)
    assert [length(each[0]) for each in (mono, baby, short)] == pytest.approx([0.25, 0.5, 0.2], abs=0.03)


def test_n_chooses_the_slice(dirt):
    sliced = r"s: \sliced, source: "
    *slices, wrapped, wide, fast, half = dirt.play(
        *(sliced + rf"\bursts, n: {n}" for n in (0, 1, 2, 3, 5)), sliced + "'wide:0', n: 2",
        sliced + r"\bursts, n: 1, speed: -2", sliced + r"\bursts, n: 1, end: 0.5")
    assert [pitch(each[0], 0, 0.25) for each in (*slices, wrapped, wide, fast)] == pytest.approx([*PITCHES, 500, 700, 1000], rel=0.02)
    assert [length(each[0]) for each in (*slices, fast, half)] == pytest.approx([0.25] * 4 + [0.125] * 2, abs=0.03)
    assert peak(wide[0]) == pytest.approx(2 * peak(wide[1]), rel=0.01) and peak(wide[0]) == pytest.approx(LEVEL / 2, rel=0.1)
    assert level(fast[0], 0.07, 0.12) > 3 * level(fast[0], 0, 0.05)


def test_stones_and_voices_are_tuned_and_can_be_cut(dirt):
    stone, voice = r"s: \stone, stoneforce: 0.2, stonedecay: 1", r"s: \waveset, source: "
    plain, high, cut, first, third, tuned, wide, held = dirt.play(
        stone, stone + ", n: 12, pan: 1", [stone + ", cut: 1", r"s: \mono, gain: 0, cut: 1, latency: 0.5"],
        voice + r"\steps, begin: 0.1", voice + r"\steps, begin: 0.6", voice + r"\drums, begin: 0.3, n: -3, wslevel: 0.2",
        voice + r"\wide, begin: 0.3", stone + ", legato: 0.5", seconds=1.2)
    assert abs(cents(fundamental(plain[0]), 261.63)) < 20 and abs(cents(fundamental(high[1]), 523.25)) < 20 and peak(high[0]) < 1e-5
    assert 0.01 < peak(plain[0]) < 0.2 and 0.55 < length(plain[0]) < 1.03, "it outlasts its step, but not its decay"
    assert [length(each[0]) for each in (cut, held, first)] == pytest.approx([0.3, 0.25, 0.5], abs=0.04)
    assert [pitch(each[0]) for each in (first, third, wide)] == pytest.approx([300, 700, 500], rel=0.01)
    assert level(first[0]) == pytest.approx(LEVEL * 0.5 * 0.5 ** 0.5, rel=0.05)
    assert largest_step(first[0]) < 1.2 * LEVEL * 0.5 * 2 * np.pi * 300 / 48000
    assert abs(cents(fundamental(tuned[0]), 220)) < 20 and level(tuned[0]) == pytest.approx(LEVEL * 0.2, rel=0.2)
    assert level(wide[0]) == pytest.approx(2 * level(wide[1]), rel=0.02)


def test_each_orbit_has_a_store_that_outlasts_cmd_period_and_its_own_voices(dirt):
    newest = r"s: \waveset, wsage: 20"
    dirt.play(r"s: \mono", r"s: \stereo, speed: 2")
    dirt.run("CmdPeriod.objects.copy.do(_.doOnCmdPeriod); s.freeAll; 0.3.wait; s.sync; WellenwerkDirt(~dirt); s.sync")
    for _ in range(2):
        heard = dirt.play(newest + ", speed: 1.5", newest, newest + ", wsorbit: 1")
        assert [pitch(each[0]) for each in heard[:3]] == pytest.approx([660, 880, 880], rel=0.01)
    dirt.play(r"s: \mono, speed: 1.25")
    assert pitch(dirt.play(newest)[0, 0]) == pytest.approx(550, rel=0.01)


def test_a_mistake_gets_one_message_and_the_sample_plays(dirt):
    mistakes = [r"s: \mono, wsfx: \crab", r"s: \mono, scratchfx: 'c1'", r"s: \mono, wsfx: \none", r"s: \mono, wsfx: \reverse, wsmix: \a0",
                r"s: \sliced, source: \nothing", r"s: \sliced", r"s: \waveset, wsorbit: 99", r"s: \stone, scratchfx: \crab"]
    heard = dirt.play(*([each] * 3 for each in mistakes))
    assert [pitch(each[0]) for each in heard[:4]] == pytest.approx([440] * 4, rel=0.01) and peak(heard[4:7].ravel()) == 0
    assert len(dirt.told()) == 7 and "wsfx has no choice 'crab'; use one of transpose, " in dirt.told()[0], dirt.log


def test_a_flood_leaves_the_real_time_memory_to_others(dirt):
    """Unchecked, these would take twice the pool."""
    heard = dirt.hear(r"""100.do { ~dirt.orbits[0].value((s: \mono, wsfx: \transpose, wsdelay: 1, gain: 0.3, latency: 0.2)) };
        ~dirt.orbits[1].value((s: \mono, phaserrate: 1, latency: 0.2))""", 0.8)
    assert len(dirt.told()) == 1 and "memSize" in dirt.told()[0] and "not enough" not in dirt.log
    assert level(heard[0, 0]) > 0.01 and level(heard[1, 0]) > 0.01
    assert pitch(dirt.play(r"s: \mono, wsfx: \transpose, wsdelay: 1")[0, 0]) == pytest.approx(220, rel=0.01)


@pytest.fixture(scope="module")
def tidal():
    """Evaluates lines after our boot file, and returns the answers and the OSC packets that Tidal has sent to us."""
    def ghci(text):
        done = subprocess.run(["ghci", "-v0", "-XOverloadedStrings"], input="import Sound.Tidal.Context\n" + text,
                              capture_output=True, text=True, timeout=120)
        return done.stdout + done.stderr

    def evaluate(lines):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as ours:
            ours.bind(("127.0.0.1", 0))
            log = ghci(f"""
let target = superdirtTarget {{oPort = {ours.getsockname()[1]}, oBusPort = Nothing, oHandshake = False}}
stream <- startTidal target defaultConfig {{cCtrlListen = False, cVerbose = False, cTempoPort = {free_port()}}}
let play i p = streamOnce stream (p |< orbit i)
let {{ d1 = play 0; d2 = play 1; d3 = play 2; d4 = play 3; hush = streamHush stream }}
:set -Wname-shadowing
{BOOT.read_text()}
{lines}
Control.Concurrent.threadDelay 200000
""")
            ours.setblocking(False)
            packets = []
            while True:
                try:
                    packets.append(ours.recv(65536))
                except BlockingIOError:
                    return log, packets

    if not shutil.which("ghci") or ghci(""):
        pytest.skip("Tidal is absent")
    return evaluate


def test_the_boot_file_has_the_parameters_that_are_read_and_explained():
    source = "".join(path.read_text() for path in BOOT.parent.glob("*.sc"))
    page = (ROOT / "HelpSource/Classes/WellenwerkDirt.schelp").read_text()
    ours = r"((?:ws|scratch|stone)[a-z]+|source)\b"
    assert set(NAMES) == set(re.findall(r"[\\~]" + ours, source)) == set(re.findall("teletype::" + ours, page))


def test_the_first_minute_is_good_tidal(tidal):
    page = (ROOT / "HelpSource/Classes/WellenwerkDirt.schelp").read_text()
    log, packets = tidal(re.search(r"(?ms)^teletype::\n(d1.*?)^::", page)[1])
    assert not re.search("error|warning|shadows", log), log
    for word in b"wsfx", b"scratchfx", b"sliced", b"stonedecay", b"wsorbit":
        assert any(word + b"\0" in packet for packet in packets), word


def test_what_tidal_sends_plays_in_superdirt(tidal, dirt):
    log, packets = tidal("""
d1 $ s "mono" # wsfx "transpose" # wsratio 2
d2 $ fast 4 (s "stereo") # scratchfx "crab" # scratchcuts 3 # gain "1 0 0 0"
d3 $ n "2" # sliced "wide:0"
d4 $ n "9" # s "stone" # stoneforce 0.2 # stonedecay 0.6
play 4 $ s "waveset" # source "steps" # begin 0.8 # sustain 0.5""")
    assert len(packets) == 8, log
    # Each is a bundle of one message, whose time has passed.
    messages = [f"Int8Array{np.frombuffer(packet[20:], np.int8).tolist()}" for packet in packets]
    heard = dirt.hear(f"""~dirt.set(\\lag, 0.2); [{", ".join(messages)}].do(NetAddr("127.0.0.1", {dirt.port}).sendRaw(_))""", 0.8)
    dirt.run(r"~dirt.set(\lag, 0)")
    assert [pitch(heard[orbit, 0], 0, 0.5) for orbit in (0, 2, 3, 4)] == pytest.approx([880, 700, 440, 900], rel=0.015)
    assert openings(heard[1, 0]) == 6 and not dirt.told()


def test_setting_up_again_takes_nothing_and_free_gives_all_back(dirt):
    assert dirt.ask("var state = ~state.value; 20.do { WellenwerkDirt(~dirt) }; 0.1.wait; state == ~state.value") == "true"
    dirt.run("~ours = WellenwerkDirt(~dirt)")
    heard = dirt.hear(r"~dirt.orbits[0].value((s: \mono, scratchfx: \baby, delta: 0.5, latency: 0.2)); 0.3.wait; 2.do { ~ours.free }", 0.7)
    assert length(heard[0, 0]) == pytest.approx(0.5, abs=0.03)
    assert dirt.ask("block { |stop| 200.do { if(~state.value == ~before) { stop.(true) }; 0.05.wait }; [~state.value, ~before] }") == "true"
    assert "wellenwerk" not in dirt.run("RootNode(s).queryTree; 0.2.wait; s.sync")
    assert pitch(dirt.play(r"s: \mono, wsfx: \transpose")[0, 0]) == pytest.approx(440, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("program, channels", [("scsynth", 1), ("supernova", 2), ("scsynth", 4)])
def test_other_servers_and_speakers_with_a_sample_that_is_read_on_demand(program, channels, tmp_path):
    if not (SUPERDIRT / "classes").is_dir():
        pytest.skip("SuperDirt is absent")
    with live.jack() as jack, sclang(jack, 300, quarks=QUARKS) as language:
        language.evaluate("s.options.memSize = 65536")
        live.boot(language, program)
        started = Dirt(language, tmp_path)
        started.run(f"""
            ~outs = Bus.audio(s, {channels});
            ~meter = Bus.control(s);
            SynthDef(\\meter, {{ Out.kr(~meter, Peak.ar(In.ar(~outs, {channels}).asArray.abs.sum)) }}).add;
            ~dirt = SuperDirt({channels}, s).doNotReadYet_(true);
            ~dirt.loadSoundFile(Platform.resourceDir +/+ "sounds/a11wlk01.wav", \\speech);
            s.sync;
            ~dirt.start({free_port()}, [~outs.index]);
            ~ours = WellenwerkDirt(~dirt)""")
        for keys in (r"s: \sliced, source: \speech, n: 2", r"s: \waveset, source: \speech, begin: 0.4, wslevel: 0.2", r"s: \stone",
                     r"s: \speech, scratchfx: \flare, begin: 0.2", r"s: \speech, wsfx: \reverse", r"s: \waveset, wslevel: 0.2"):
            assert 0.01 < float(started.ask(f"""
                var meter = Synth.after(s, \\meter), level = 0, tries = 0;
                ~meter.set(0);
                while {{ level < 0.01 and: {{ (tries = tries + 1) < 40 }} }} {{
                    ~dirt.orbits[0].value((latency: 0.05, sustain: 0.2, {keys})); 0.35.wait; ~meter.get {{ |value| level = value }}; s.sync }};
                meter.free;
                level""")) < 1, keys
        assert started.ask("s.quit; while { s.hasBooted } { 0.05.wait }; 0.2.wait; ~ours.store") == "nil"
