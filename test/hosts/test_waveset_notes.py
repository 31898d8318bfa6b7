"""What a note of the event type \\waveset sounds like: its pitch, DC and level, and where it comes from."""

import re

import numpy as np
import pytest
import soundfile
from scipy.signal import resample

from rig import language
from rig.drums import drums
from rig.measure import RATE, largest_step, noise, peak, rms, sine, span
from rig.parts import write_wav
from tools import live
from tools.paths import ROOT
from tools.supercollider import quote, render_score, sclang

BREAK = ROOT.parent / "shared/data/onsets/Rock.flac"
START = 0.05
# After 0.25 s of silence, waveset n has 100 + n frames, and the peak 0.2 + n / 100.
WAVESETS = [(0.2 + n / 100) * np.sin(2 * np.pi * (np.arange(100 + n) + 0.5) / (100 + n)) for n in range(60)]
LADDER = np.concatenate([np.zeros(12000), *WAVESETS, [0.01, 0.02]]).astype(np.float32)
TIMES = 0.25 + np.cumsum([0, *range(100, 160)]) / RATE


def source(name):
    time = np.arange(2 * RATE) / RATE
    if name == "break":
        if not BREAK.exists():
            pytest.skip("the recorded drums are absent")
        sound, rate = soundfile.read(BREAK, always_2d=True, frames=400000)
        return sound[:, 0], rate
    return {
        "drums": lambda: drums(beats=4),
        "noise": lambda: noise(2, 1),
        "saw": lambda: sum(np.sin(2 * np.pi * 3100 * k * time) / k for k in range(1, 5)) / 3,
        "fm": lambda: np.sin(2 * np.pi * 190 * time + 9 * np.sin(2 * np.pi * 570 * time)) / 2,
    }[name](), RATE


@pytest.fixture
def play(tmp_path):
    def render(sound, keys, seconds, rate=RATE, before="[]"):
        """Both channels, from the time of the first event. `before` are further messages, with their times."""
        path = tmp_path / "source.wav"
        soundfile.write(path, sound, rate, "FLOAT")
        language().evaluate(f"""
            var store = WavesetData.unallocated(numChannels: {np.ndim(sound)}), sound = Buffer.new(s, bufnum: 99), score;
            thisThread.randSeed = 1;
            score = Pbind(\\type, \\waveset, \\wsData, store, \\amp, 1, {keys}).asScore({seconds}, {START});
            score.score = [[0, [\\b_allocRead, 99, {quote(path)}], store.fillMsg(sound),
                [\\d_recv, WavesetEventType.synthDef(2).asBytes]]] ++ {before} ++ score.score
                ++ [[{START + seconds + 0.1}, [\\c_set, 0, 0]]];
            score.sort.write({quote(tmp_path / "score.osc")});
            store.buffer.server.bufferAllocator.free(store.bufnum)""")
        log = render_score("scsynth", tmp_path / "score.osc", tmp_path / "out.wav", 2).log
        assert "Waveset" not in log
        return span(soundfile.read(tmp_path / "out.wav")[0].T, START, START + seconds)
    return render


def middles(sound, count):
    """44 periods of 220 Hz from each note."""
    return [span(sound, 0.3 * n + 0.02, 0.3 * n + 0.22) for n in range(count)]


def likeness(note, hertz):
    """How well it matches itself one period later."""
    fine = resample(note - note.mean(), 8 * len(note))
    lag = round(8 * RATE / hertz)
    return np.corrcoef(fine[lag:], fine[:-lag])[0, 1]


@pytest.mark.parametrize("name", ["break", "drums", "noise", "saw", "fm"])
def test_a_tuned_note_has_the_asked_period_no_dc_and_the_asked_level(play, name):
    sound, rate = source(name)
    left, _ = play(sound, "\\wsDur, Pwhite(0.002, 0.006), \\rms, 0.3, \\freq, 220, \\dur, 0.3, \\pan, -1, "
                   "\\groupSize, Pseq([1, 1, 2, 3, 6], inf), \\level, 0.1", 12, rate)
    for note in middles(left, 40):
        assert likeness(note, 220) > 0.97
        assert max(likeness(note, 220 * multiple) for multiple in (2, 3, 4)) < 0.9
        assert abs(note.mean()) < 0.02 * rms(note)
        assert rms(note) == pytest.approx(0.1, rel=0.2)


@pytest.mark.parametrize("limited", [0, 1])
def test_dc_goes_from_both_channels_without_a_click_and_stays_in_a_single_pass(play, limited):
    turns = (np.arange(4800) + 0.5) / 240
    hump = (0.99 - np.cos(2 * np.pi * turns)) / 4
    sound = np.stack([hump, hump * (1 + turns / 20)], axis=1)
    keys = f"\\start, Pseq([3]), \\bandLimited, {limited}"
    both = play(sound, keys + ", \\repeat, 20, \\rate, 0.5", 0.3)
    assert peak(span(both, 0.02, 0.18).mean(axis=1)) < 0.001
    assert largest_step(np.pad(both, [(0, 0), (1, 1)])) < 0.01
    assert play(sound, keys + ", \\repeat, 20, \\removeDC, 0", 0.1)[0].mean() == pytest.approx(0.2475, abs=0.001)
    first = np.flatnonzero((hump[1:] > 0) & (hump[:-1] <= 0))[3] + 1
    once = np.trim_zeros(play(sound, keys + ", \\repeat, 1", 0.1)[0])
    assert peak(once - hump[first:first + 240]) < 1e-6


def test_groups_are_found_by_age_time_place_and_the_keys_of_the_quark(play):
    asked = {
        "age: 0": (59, 60), "age: 7, groupSize: 3": (50, 53), "age: 1000": (0, 1),
        "place: 0": (0, 1), "place: 1, num: 2": (58, 60),
        f"place: {(TIMES[30] - 0.001 - 0.25) / (TIMES[60] - 0.25)}": (30, 31),
        f"startTime: {TIMES[12] - 0.001}, num: 2": (12, 14), f"startTime: {TIMES[57] - TIMES[60] - 0.001}": (57, 58),
        "start: 5, end: 9": (5, 9), "end: 3": (0, 3), "start: 58, end: 1000": (58, 60), "start: 9, end: 2": (9, 10),
        f"startTime: {TIMES[20] - 0.001}, end: 23": (20, 23), f"start: 4, endTime: {TIMES[6] - 0.001}": (4, 6),
    }
    events = ", ".join(f"({keys})" for keys in asked)
    left, _ = play(LADDER, f"\\repeats, 1, \\pan, -1, \\dur, 0.05, \\keys, Pseq([{events}]), "
             "\\finish, { currentEnvironment.putAll(~keys) }", 0.05 * len(asked))
    for n, (keys, (first, end)) in enumerate(asked.items()):
        heard, wanted = np.trim_zeros(left[max(0, 2400 * n - 9):2400 * n + 2000]), np.concatenate(WAVESETS[first:end])
        assert len(heard) == len(wanted) and peak(heard - wanted) < 1e-6, keys


def test_wsamp_is_the_peak_whatever_amp_is(play):
    left, _ = play(LADDER, "\\start, Pseq([4, 40]), \\num, 3, \\repeats, 2, \\wsamp, 0.7, \\amp, 0.1, \\pan, -1, \\dur, 0.05", 0.1)
    assert [peak(half) for half in np.split(left, 2)] == pytest.approx([0.7, 0.7], abs=0.001)


@pytest.mark.parametrize("first, last", [(1, 3), (2, 0.5), (-1, -2), (2, -1)])
def test_rate2_is_reached_in_a_straight_line_as_the_repeats_end(play, first, last):
    left, _ = play(sine(0.1, 200, 0.5, phase=np.pi / 240), f"\\start, Pseq([3]), \\repeats, 20, \\rate, {first}, "
                   f"\\rate2, {last}, \\pan, -1", 0.25)
    seconds = 20 / 200 / abs((first + last) / 2)
    time = np.arange(round(seconds * RATE)) / RATE
    wanted = 0.5 * np.sin(2 * np.pi * 200 * (first * time + (last - first) * time ** 2 / seconds / 2))
    heard = np.trim_zeros(left * (abs(left) > 1e-5))
    assert len(heard) == pytest.approx(len(wanted), abs=2)
    assert peak(heard[:len(wanted) - 2] - wanted[:-2]) < 0.01


def test_mapped_buses_move_a_sounding_note_without_a_click(play):
    moves = "[[0, [\\c_set, 1, 1, 2, -1, 3, 200]], [0.15, [\\c_set, 1, 0.5, 2, 1, 3, 310]]]"
    left, right = play(sine(0.1, 500, 0.5), "\\start, Pseq([3]), \\sustain, 0.25, \\amp, \\c1, \\pan, \\c2, \\freq, \\c3", 0.3,
                       before=moves)
    assert peak(span(left, 0, 0.09)) == pytest.approx(0.5, abs=0.001) and peak(span(right, 0, 0.09)) == 0
    assert peak(span(right, 0.11, 0.24)) == pytest.approx(0.25, abs=0.001) and peak(span(left, 0.11, 0.3)) < 1e-6
    assert likeness(span(left, 0, 0.09), 200) > 0.999 and likeness(span(right, 0.11, 0.24), 310) > 0.999
    assert max(largest_step(left), largest_step(right)) < 0.02


def test_500_notes_leave_half_the_pool_and_a_wrapping_store_is_asked_and_listed(tmp_path):
    path = write_wav(tmp_path, LADDER, RATE)
    with live.jack() as jack, sclang(jack, timeout=60) as sc:
        live.boot(sc, "scsynth")
        log = sc.evaluate(f"""
            var done = Condition.new, ring = WavesetData.new(1000000, 20), group = Group(s), count = 0, listener, meter = Bus.control(s);
            var store = WavesetData.read({quote(path)}, {{ done.unhang }});
            done.hang;
            store.getFeatures({{ |found|
                "listed % % %".format(found[\\firstIndex], found[\\numWavesets], found[\\duration]).postln;
                #[\\startTime, \\dur, \\peak].do {{ |key| "% %".format(key, found[key].join(" ")).postln }};
                done.unhang
            }});
            done.hang;

            // A staircase, whose wavesets are louder by 0.001 each.
            {{ var phase = LFSaw.ar(100); WavesetAnalysis.ar(ring, sin(phase * pi) * (PulseCount.ar(phase).min(100) + 1) / 1000,
                PulseCount.ar(phase) < 60); Silent.ar }}.play;
            while {{ count < 57 }} {{ ring.getFeatures({{ |found| count = found[\\firstIndex] + found[\\numWavesets]; done.unhang }}); done.hang }};
            0.1.wait;
            [(age: 0), (age: 5), (place: 0), (place: 0.48), (startTime: 0.025), (startTime: -0.025)].do {{ |keys|
                var synth = {{ Out.kr(meter, Peak.ar(In.ar(20))) }}.play(s.defaultGroup, addAction: \\addAfter), level = 0;
                s.sync;
                keys.putAll((type: \\waveset, wsData: ring, out: 20, amp: 1, pan: -1, repeat: 1, latency: nil)).play;
                while {{ level == 0 }} {{ 0.02.wait; meter.get {{ |value| level = value; done.unhang }}; done.hang }};
                0.1.wait;
                meter.get {{ |value| "step %".format((value * 1000).round).postln; synth.free; done.unhang }};
                done.hang
            }};

            "pool %".format(s.options.memSize).postln;
            SynthDef(\\half, {{ Out.ar(0, PlayBuf.ar(1, LocalBuf(s.options.memSize * 128).clear)) }}).add;
            s.sync;
            Synth(\\half);
            500.do {{ |i|
                (type: \\waveset, wsData: store, rms: 0.3, freq: 100 + i, sustain: 60, amp: 0.001, group: group, latency: nil).play;
                if(i % 50 == 0) {{ s.sync }}
            }};
            0.3.wait;
            s.sync;
            listener = OSCFunc({{ |reply| "notes %".format(reply[3]).postln; done.unhang }}, '/g_queryTree.reply').oneShot;
            s.sendMsg(\\g_queryTree, group.nodeID);
            done.hang;
            s.quit""")
    assert not re.search(r"ERROR|FAILURE|alloc|real.time memory|(?m:^Waveset\w+: )", log), log

    def told(name):
        return [float(word) for line in re.findall(rf"(?m)^{name} (.*)$", log) for word in line.split()]
    assert told("pool") == [8192] and told("notes") == [500]
    assert told("listed") == pytest.approx([0, 60, TIMES[60] - 0.25], abs=2e-5)
    assert told("startTime") == pytest.approx(TIMES[:60], abs=3e-5)
    assert told("dur") == pytest.approx(np.diff(TIMES), abs=2e-5)
    assert told("peak") == pytest.approx([peak(waveset) for waveset in WAVESETS], abs=1e-6)
    steps = np.array(told("step"))
    assert steps[0] > 55 and list(steps[0] - steps) == [0, 5, 19, 9, 16, 1]


def test_a_store_that_is_not_on_the_server_is_reported_once_by_its_name(server):
    with live.jack() as jack, sclang(jack, timeout=60) as sc:
        live.boot(sc, server)
        log = sc.evaluate("""
            var store = WavesetData.named(\\voice), count = 0;
            OSCFunc({ count = count + 1 }, '/wellenwerk_no_store');
            s.sync; s.sendMsg(\\b_free, store.bufnum); s.sync;
            [store, store, store, 77].do { |data| (type: \\waveset, wsData: data).play };
            while { count < 4 } { 0.02.wait };
            s.quit""")
    assert sorted(re.findall(r"WavesetEventType: (.*) \(wsData\) is missing or empty", log)) == ["buffer 77", "the store 'voice'"]
