"""The ready-made instruments keep time with a pattern, on a live server."""

import subprocess
from contextlib import contextmanager

import numpy as np
import pytest
import soundfile

from rig.desk import Desk
from rig.drums import FIRST_BEAT, drums
from tools import live
from tools.supercollider import quote, sclang

pytestmark = pytest.mark.alone

RATE = 48000
# Runs a command with a network of its own, which has only a loopback interface.
OFF_THE_NETWORK = ["unshare", "--net", "--map-current-user", "--keep-caps",
                   "sh", "-c", '/usr/sbin/ip link set lo up && exec "$@"', "sh"]


@contextmanager
def studio_in(folder, wrapper=()):
    """The instruments play on channel 0, and `~click` marks its time on channel 1 of `~take`."""
    soundfile.write(folder / "ramp.wav", np.arange(round(4.8 * RATE)) / RATE / 4.8, RATE, "FLOAT")
    soundfile.write(folder / "drums.wav", drums(), RATE, "FLOAT")
    with live.jack() as jack, sclang(jack, 240, wrapper=wrapper) as language:
        live.boot(language)
        made = Desk(language, {})
        made.run(f"""s.latency = 0.2; ~folder = {quote(folder)}; ~marks = Bus.audio(s);
            SynthDef(\\click, {{ OffsetOut.ar(~marks, Impulse.ar(0)); Line.kr(0, 0, 0.01, doneAction: 2) }}).add;
            ~click = {{ (instrument: \\click).play }};
            ~take = {{ |seconds, action|
                var buffer = Buffer.alloc(s, seconds * s.sampleRate, 2), ended = Condition.new;
                s.sync;
                {{ RecordBuf.ar([In.ar(0), In.ar(~marks)], buffer, loop: 0, doneAction: 2); Silent.ar }}
                    .play(s, addAction: \\addAfter).onFree {{ ended.unhang }};
                s.sync; s.sync; action.value; ended.hang;
                {{ buffer.write(~folder +/+ "take.wav", "wav", "float") }}.defer; 0.05.wait; s.sync; buffer.free }};
            s.sync""")
        yield made, folder


@pytest.fixture(scope="module")
def studio(tmp_path_factory):
    with studio_in(tmp_path_factory.mktemp("clock")) as made:
        yield made


@pytest.fixture
def lone_studio(tmp_path):
    """Link multicasts, and would join any session nearby and change its tempo."""
    trial = subprocess.run([*OFF_THE_NETWORK, "true"], capture_output=True, text=True, timeout=60)
    if trial.returncode != 0:
        pytest.skip(f"Link needs a network namespace of its own: {trial.stderr.strip()}")
    with studio_in(tmp_path, OFF_THE_NETWORK) as made:
        yield made


def take(studio, seconds, code):
    desk, folder = studio
    desk.run(f"~take.({seconds}, {{ {code} }})")
    sound, marks = soundfile.read(folder / "take.wav")[0].T
    return sound, np.flatnonzero(marks > 0.5)


def test_a_deck_on_a_link_clock_follows_the_tempo_that_a_peer_sets(lone_studio):
    """As the next test, but a second LinkClock changes the tempo."""
    desk, _ = lone_studio
    desk.run("c = LinkClock(2.5).latency_(s.latency); d = LinkClock(2.5).latency_(s.latency)")
    desk.until("c.numPeers == 1 and: { d.numPeers == 1 }")
    for _ in range(6):
        desk.run("d.tempo = 2.5")
        desk.until("(c.tempo - 2.5).abs < 1e-4")
        sound, clicks = take(lone_studio, 5, """c.play({
            t = Turntable(~folder +/+ "ramp.wav").lock(c, 4, 100);
            p = Pbind(\\instrument, \\click, \\dur, Pseq([0.5], inf)).play(c, quant: [4, 0.25]);
            c.sched(4.6, { d.tempo = 3; nil }); nil }, [4, 2])""")
        assert desk.value("c.tempo") == pytest.approx(3, abs=1e-4)
        desk.run("p.stop; t.free")
        assert len(clicks) > 9 and np.diff(clicks)[-1] == pytest.approx(RATE / 6, rel=0.01)
        miss = np.abs(sound[clicks] * 8 - (0.25 + np.arange(len(clicks)) / 2) % 8) / 2.5
        if np.median(miss) < 0.0005 and miss.max() < 0.001:
            break
    assert np.median(miss) < 0.0005 and miss.max() < 0.001
    desk.run('t = Turntable(~folder +/+ "ramp.wav").lock(c, 1, 100)')
    desk.until("t.isPlaying")
    desk.run("c.stop; d.stop")
    desk.until("t.clock.isNil and: t.isPlaying")


def test_a_locked_deck_starts_on_the_grid_and_follows_the_tempo(studio):
    """The record is a ramp of 8 beats, so its sound tells the place. A dropout of a busy machine moves the server's
    time, and spoils a take."""
    for _ in range(6):
        sound, clicks = take(studio, 6, """c = TempoClock(2.5, 100001);
            t = Turntable(~folder +/+ "ramp.wav").lock(c, 4, 100);
            p = Pbind(\\instrument, \\click, \\dur, Pseq([0.5], inf)).play(c, quant: [4, 0.25]);
            c.schedAbs(100008.1, { c.tempo = 3 })""")
        studio[0].run("p.stop; t.free; c.stop")
        assert len(clicks) > 20
        miss = np.abs(sound[clicks] * 8 - (0.25 + np.arange(len(clicks)) / 2) % 8) / 2.5
        if np.median(miss) < 0.0005 and miss.max() < 0.001:
            break
    assert np.median(miss) < 0.0005 and miss.max() < 0.001
    assert not sound[:clicks[0] - round(0.11 * RATE)].any()


def test_a_routine_can_move_it_to_another_clock_on_the_spot(studio):
    desk, _ = studio
    desk.run('c = TempoClock(2); t = Turntable(~folder +/+ "ramp.wav").lock(c, 1, 100)')
    desk.until("t.speed > 1")
    sound, clicks = take(studio, 1.2, """d = TempoClock(3, c.beats + 0.5);
        d.play({ t.lock(d, 0.25, 100, 1.2); fork({ 4.do { 0.2.wait; ~click.value } }, d, 0); nil }, 1)""")
    desk.run("c.stop; d.stop; 0.1.wait")
    assert desk.value("t.clock.isNil and: t.isPlaying")
    desk.run("t.free; 0.1.wait")
    assert sound[clicks] * 8 == pytest.approx([2.2, 2.4, 2.6, 2.8], abs=0.0015 * 3)


def test_the_grid_comes_from_the_onsets_or_is_asked_for(studio):
    desk, _ = studio
    desk.run('c = TempoClock(2); t = Turntable(~folder +/+ "drums.wav").lock(c, 1)')
    desk.until("t.isPlaying")
    controls = desk.value("t.prControls.asEvent.atAll([\\sync, \\bpm, \\firstBeat])")
    assert controls == pytest.approx([1, 120, FIRST_BEAT], abs=0.01, rel=0.001)
    log = desk.language.evaluate('t.load(~folder +/+ "ramp.wav"); while { t.clock.notNil } { 0.05.wait }; t.free; c.stop')
    assert log.count("found no tempo") == 1


@pytest.mark.parametrize("wrap", ["{ %s }.value", "s.bind { %s }"])
def test_a_routines_seek_lands_with_its_note_and_a_hand_acts_at_once(studio, wrap):
    desk, _ = studio
    desk.run('t = Turntable(~folder +/+ "ramp.wav").play')
    desk.until("t.speed > 0.999")
    sound, clicks = take(studio, 1, f"""t.seek(0.5);
        fork {{ 0.1.wait; {wrap % "t.seek(3); t.volume = -1"}; ~click.value; {{ t.volume = -6 }}.defer }}""")
    desk.run("t.free; 0.1.wait")
    jump = np.flatnonzero(np.diff(sound) > 0.001)
    assert abs(jump[jump > clicks[0] - RATE // 4][0] - clicks[0]) < 0.003 * RATE
    assert sound[clicks[0] - RATE // 50] < 0.6 * 1.2 / 4.8
    assert sound[clicks[0] + RATE // 5] == pytest.approx(3.2 / 4.8 * 10 ** (-6 / 20), rel=0.01)


@pytest.mark.parametrize("make, call", [
    ("WaterPad()", "x.drop"), ("WaterChime([[0.5, 0.5, 880]])", "x.drop"),
    ("DirectivityStage({ SinOsc.ar }).volume_(-60).play", "x.volume = 0"),
    ('TurntableMixer(~folder +/+ "ramp.wav", name: nil).volume_(-60); x.a.play', "x.volume = 0")])
def test_every_instrument_waits_for_the_latency(studio, make, call):
    desk, _ = studio
    desk.run(f"0.2.wait; x = {make}; 0.5.wait; s.sync")
    desk.until("x.respondsTo(\\synth).not or: { x.synth.notNil }")
    sound, clicks = take(studio, 0.7, f"fork {{ 0.05.wait; {call}; ~click.value }}")
    desk.run("x.free")
    assert -0.003 < (np.flatnonzero(np.abs(sound) > 1e-5)[0] - clicks[0]) / RATE < 0.03
