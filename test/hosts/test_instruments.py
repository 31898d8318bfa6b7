"""The ready-made instruments agree: sclang's own SynthDefs and the shipped patches get the same settings and gestures."""

import json
import re

import numpy as np
import pytest
import soundfile

from rig import Rig, Steps, language
from rig.listener import listen
from rig.measure import RATE, impulses, largest_step, noise, peak, rms, sine, span
from tools import puredata
from tools.patches.canvas import atom
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import STAGE_PD


def in_block(seconds):
    """Within the first frame of a block, so that both hosts act there."""
    return (round(seconds * RATE / 64) * 64 + 0.25) / RATE


def in_pd(folder, patch, seconds, messages):
    patch.column(DECLARE)
    patch.column("loadbang", "!; pd dsp 1")
    (folder / "bench.pd").write_text(str(patch))
    take = listen(folder / "bench.pd", seconds, [(in_block(time), text) for time, text in messages])
    assert not take.messages
    return take[0]


def on_server(rig, definition, commands):
    """The synth is node 2000, and plays on bus 0. supernova would run each command a block later."""
    rig.server_commands = [f"[\\d_recv, {definition}.asBytes]"]
    rig.timed_commands = [(in_block(time), command) for time, command in commands]
    take = rig.render("scsynth", np.zeros(1))
    assert not take.messages
    return take[0]


def controls(**values):
    return ", ".join(f"\\{name}, {value}" for name, value in values.items())


def start(name, **values):
    return f"[\\s_new, \\{name}, 2000, 1, 0, {controls(**values)}]"


def change(**values):
    return f"[\\n_set, 2000, {controls(**values)}]"


def test_hands_follow_their_rule_and_hand_over_without_a_jump(host):
    rig = Rig(0.4)
    time = np.arange(rig.frames) / RATE
    first, second = (time < 0.3) * 1.0, ((time >= 0.1) & (time < 0.2)) * 1.0
    hands = [first, np.full(rig.frames, 2.0), second, np.full(rig.frames, -0.5)]
    last, total = (rig.unit("ScratchMix", in_=hands, rule=rule, volume=Steps(-6, {0.1: -60, 0.2: 0}),
                            scrub=Steps(0, {0.34: 1})) for rule in ("last", "sum"))
    take = rig.render(host, *last, *total)
    at = [round(seconds * RATE) for seconds in (0, 0.15, 0.25, 0.3, 0.38)]
    level = [10 ** (-6 / 20), 0, 1, 1, 0]
    assert take.signals[:, at] == pytest.approx(np.array([[1, 1, 1, 0, 1], [2, -0.5, 2, 0, 0], level,
                                                          [1, 1, 1, 0, 0], [2, 1.5, 2, 0, 0], level]), abs=1e-6)
    for rate, jump in [(take[1], 2.5), (take[4], 0.5)]:
        assert largest_step(span(rate, 0, 0.29)) == pytest.approx(jump / (0.003 * RATE), rel=0.01)
    assert largest_step(take[2]) == pytest.approx(1 / (0.01 * RATE), rel=0.01)


def test_the_decks_agree_under_several_hands(tmp_path):
    record = sine(4, 220) * 0.4 + sine(4, 1370) * 0.1
    soundfile.write(tmp_path / "record.wav", record, RATE, "FLOAT")
    turns = [(0.5 + 0.02 * step, step / 64) for step in range(1, 31)]
    heard = {}
    for number, rule in enumerate(["last", "sum"]):
        rig = Rig(1.8)
        rig.buffer(record)
        expected = on_server(rig, "TurntableVoice.synthDef(1)", sorted([
            (0, start("wellenwerkTurntable1", bufnum=0, hands=number, technique=2, repeats=2, length=0.1)),
            (0.1, change(run=1)), (0.7, change(scratches=1)), (1.3, change(amp=0.1)), (1.5, change(scrub=1)),
            (1.6, change(scrub=0)), *((time, change(jog=place)) for time, place in turns)]))
        patch = Wiring()
        patch.column("array define record")
        patch.column("r files", "soundfiler")
        patch.column("r deck", f"turntable_deck agreement-{rule}", "dac~")
        heard[rule] = in_pd(tmp_path, patch, 1.8, [
            (0, f"files read -resize {atom(tmp_path / 'record.wav')} record; deck set record; deck hands {rule}; "
                "deck technique 2; deck pattern length 0.1; deck volume 0; deck play 0"),
            (0.1, "deck play 1"), (0.7, "deck scratch"), (1.3, "deck volume -20"), (1.5, "deck scrub 1"),
            (1.6, "deck scrub 0"), *((time, f"deck jog {1 / 64}") for time, _ in turns)])
        assert peak(heard[rule] - expected) < 1e-4
    assert rms(span(heard["last"] - heard["sum"], 0.7, 1.1)) > 0.1


def test_the_mixers_agree(tmp_path):
    moves = [(0.1, "fader", 0.2), (0.15, "curve", 0.6), (0.2, "fader", 0.97), (0.25, "reverse", 1), (0.3, "volume", 3)]
    levels = "[\\d_recv, SynthDef(\\levels, { Out.ar(8, DC.ar([0.5, 0, -0.2, 0])) }).asBytes]"
    expected = on_server(Rig(0.4), "TurntableMixer.synthDef", [
        (0, levels), (0, "[\\s_new, \\levels, 1999, 1, 0]"), (0, start("wellenwerkTurntableMixer", a=8, b=10, volume=-6)),
        *((time, change(**{name: value})) for time, name, value in moves)])
    patch = Wiring()
    mixer = patch.column("sig~ 0.5", "turntable_mixer agreement", "dac~")[1]
    patch.connect(patch.column("sig~ -0.2")[0], (mixer, 2))
    patch.connect(patch.column("r mixer")[0], (mixer, 4))
    heard = in_pd(tmp_path, patch, 0.4, [(0, "mixer volume -6; mixer curve 0; mixer reverse 0"),
                                         *((time, f"mixer {name} {value}") for time, name, value in moves)])
    assert np.ptp(heard) > 0.5 and peak(span(heard - expected, 0.06, 0.4)) < 1e-5


def over_water(folder, inner, seconds, messages):
    """A silent wire makes `inner` run after the basin."""
    inner.obj(0, 0, "inlet~")
    patch = Wiring()
    patch.connect(patch.column("r mesh", "water_mesh~ own-basin")[-1], patch.subpatch(0, 0, "listener", inner))
    return in_pd(folder, patch, seconds, messages)


def voice_named(text):
    inner = Wiring()
    inner.column("r voice", text, "dac~")
    return inner


def pond(seconds, **settings):
    rig = Rig(seconds)
    rig.unit("WaterMeshRun", basin=rig.store("WaterMesh"), **settings)
    return rig


STONE = {"trig": impulses(64 * 75), "x": 0.3, "y": 0.4}


def chime_in_pd(folder, inner, preset="bar"):
    return over_water(folder, inner, 1, [
        (0, f"voice points 1; voice place 0.5 0.6; voice pitch 69; voice ring 2.5; voice preset {preset}"),
        (0.1, "mesh drop 0.3 0.4 1")])


@pytest.mark.parametrize("number, preset", enumerate(["tube", "bar"]))
def test_the_chimes_agree(tmp_path, number, preset):
    expected = on_server(pond(1, **STONE), "SynthDescLib.at(\\wellenwerk_water_chime).def", [
        (0, start("wellenwerk_water_chime", basin=0, placeX=0.5, placeY=0.6, pitch=440, ring=2.5, preset=number))])
    heard = chime_in_pd(tmp_path, voice_named("wind-chime-voice 1 own-"), preset)
    assert peak(heard) > 0.02 and peak(heard - np.sqrt(2) * expected) < 1e-4 * peak(heard)


def test_a_tube_is_four_sines_under_peak_followers():
    stock = """SynthDef(\\stock, {
        var height = (MeshProbe.ar(0, 0.5, 0.6).abs * 4).tanh;
        var levels = Lag.ar(PeakFollower.ar(height, 0.001 ** (SampleDur.ir / [2.5, 0.8, 0.25, 0.1])), 0.004);
        var clock = Sweep.ar, sines = (clock - Latch.ar(clock, Impulse.ar(0)) * 440 * [1, 2.756, 5.404, 8.933] * 2pi).sin;
        Out.ar(0, MeshChime.ar(0, 0.5, 0.6, 440) - ((sines * levels * [1, 0.4, 0.2, 0.08]).sum * 0.08 * \\stock.kr))})"""
    alone, rest = (on_server(pond(1, **STONE), stock, [(0, start("stock", stock=part))]) for part in (0, 1))
    assert rms(rest) < 0.01 * rms(alone)


def test_a_bar_is_three_sines_under_a_slew_limiter(tmp_path):
    stock = Wiring()
    stock.column("r voice")
    *_, follower, _, level, _ = stock.column("mesh_probe~ own-basin -x 0.5 -y 0.6", "hip~ 1", "abs~",
                                             "slop~ 0 0 0.44 0 300", "lop~ 80", "*~", "dac~")
    for ratio, weight in [(1, 2), (2.756, 0.6), (5.404, 0.16)]:
        sine_wave = stock.column(f"phasor~ {440 * ratio}", "-~ 0.25", "cos~", f"*~ {weight}")[-1]
        stock.connect(sine_wave, (level, 1))
    expected, heard = (chime_in_pd(tmp_path, inner) for inner in (stock, voice_named("wind-chime-voice 1 own-")))
    assert rms(heard - expected) < 0.001 * rms(expected)


def test_the_pads_voices_agree(tmp_path):
    place = {"x": 10.5 / 32, "y": 20.5 / 32}
    expected = on_server(pond(1), "SynthDescLib.at(\\wellenwerk_water_voice).def", [
        (0.1, start("wellenwerk_water_voice", basin=0, **place, strength=1, freq=330, ratio=1, decay=0.5, amp=1, held=1)),
        (0.3, change(held=0))])
    heard = over_water(tmp_path, voice_named("water-voice 0 own-"), 1, [
        (0, "voice maxdur 1; voice fade 0.3333333; voice aging 0"), (0.1, f"voice play {place['x']} {place['y']} 1 330"),
        (0.3, "voice aging 2")])
    assert peak(span(heard - np.sqrt(2) * expected, 0.11, 1)) < 1e-4 * peak(heard)
    assert peak(span(heard, 0.7, 0.75)) > 1e-4 and not span(heard, 0.85, 1).any()


@pytest.mark.parametrize("lowest, size", [(36, 24), (28, 32), (60, 9)])
def test_the_pads_have_the_same_keys(tmp_path, lowest, size):
    notes, places = list(range(0, 128)), [(x / 8, y / 8) for x in range(9) for y in range(9)]
    expected = json.loads(re.search(r"\[ ?\[.*\]", language().evaluate(f"""
        var pad = WaterPad.newCopyArgs(nil, nil, WellenwerkSettings(WaterPad.prSpecs(48)));
        pad.settings[\\lowest] = {lowest}; pad.settings[\\size] = {size};
        ({notes}.midicps.collect {{ |freq| pad.placeOf(freq).asArray ++ freq }} ++ {json.dumps(places)}.collect {{ |at|
            at.collect(pad.prCentre(_)) ++ pad.freqAt(*at) }}).round(1e-5).asCompileString.postln""")).group())
    spy = Wiring()
    spy.column("r own-play", "!$1 $2 $4", "print key")
    spy.column("loadbang", "delay 1", "!; " + "; ".join([
        f"own-set-lowest {lowest}", f"own-set-size {size}", "own-set-rule 0", *(f"own-note {note} 1" for note in notes),
        *(f"own-stone {x} {y} 1" for x, y in places), "own-set-rule 1", f"own-note {lowest + 24} 1", "pd quit"]))
    (tmp_path / "spy.pd").write_text(str(spy))
    (tmp_path / "water.pd").write_text((STAGE_PD / "water.pd").read_text().replace("\\$0-", "own-"))
    log = puredata.run_patch(tmp_path / "spy.pd", options=["-path", STAGE_PD, "-open", tmp_path / "water.pd"]).log
    *keys, by_octave = ([float(word) for word in line.split()] for line in re.findall(r"key: (.*)", log))
    assert np.array(keys) == pytest.approx(np.array(expected), rel=1e-5, abs=1e-5)
    assert by_octave[:2] == pytest.approx([0.5 / size, 3.5 / size], abs=1e-5)


@pytest.mark.parametrize("method", range(3))
def test_the_stages_agree_on_a_recording(tmp_path, method):
    """Each microphone has a tone of its own, which repeats in a block: Pd's sends are one late. The third is in front."""
    tones = [750 * (track + 1) for track in range(12)]
    stage = f"""{{ var stage = DirectivityStage({{ SinOsc.ar({tones}, pi / 2) }}), def = stage.instVarAt(\\voice).prSoundDef;
        stage.free; def }}.value"""
    expected = on_server(Rig(0.4), stage, [(0, start("wellenwerkDirectivity", method=method, amp=0.1)),
                                           (0, "[\\n_setn, 2000, \\place, 3, 40, 20, 2]")])
    text = (STAGE_PD / "directivity.pd").read_text().replace("r~ \\$0-mono;", f"osc~ {tones[2]};")
    (tmp_path / "stage.pd").write_text(re.sub(r"r~ \\\$0-mic(\d+);", lambda mic: f"osc~ {tones[int(mic[1]) - 1]};", text))
    heard = listen(tmp_path / "stage.pd", 0.4,
                   [(in_block(0), f"own-set-method {method}; own-set-volume -20; own-view direction 1 40 20 2")])[0]
    assert peak(span(heard - expected, 0.2, 0.4)) < 1e-3 * peak(heard)


@pytest.mark.parametrize("mode", ["springs", "water"])
def test_a_stone_between_masses_makes_symmetric_waves(host, mode):
    rig = Rig(0.5)
    ports = []
    for x, y in [(0.5, 0.5), (0.25, 0.5), (0.75, 0.5)]:
        basin = rig.store("WaterMesh")
        rig.unit("WaterMeshRun", basin=basin, trig=impulses(0), x=x, y=y, mode=mode)
        ports += [rig.unit("MeshProbe", basin=basin, x=a, y=b)[0] for a, b in [(0.375, 0.25), (0.625, 0.75)]]
    ports += [rig.unit("MeshFM", trig=impulses(0), x=0.3, y=y)[0] for y in (0.25, 0.75)]
    take = rig.render(host, *ports)
    for one, mirrored in [(0, 1), (2, 5), (3, 4), (6, 7)]:
        assert peak(take[one] - take[mirrored]) < 1e-3 * peak(take[one])


def test_mirrored_listeners_between_two_microphones_hear_the_same(host):
    """Each stands between a front and a side microphone, and the side ones hear the source a millisecond later."""
    rig = Rig(0.3)
    front = noise(0.3, 1)
    side = np.r_[np.zeros(48), front[:-48]]
    layout = rig.buffer(np.ravel([(30, 0, 1), (90, 0, 1), (-90, 0, 1), (-30, 0, 1)]))
    take = rig.render(host, *(rig.unit("DirectivitySpectral", in_=[front, side, side, front], azimuth=azimuth,
                                       layout=layout)[0] for azimuth in (60, -60)))
    assert peak(take[0] - take[1]) < 1e-3 * peak(take[0])
