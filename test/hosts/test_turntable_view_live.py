"""Turntable and its windows: a live server, a virtual screen and a real pointer."""

import matplotlib.image
import numpy as np
import pytest
import soundfile

from rig.desk import desk
from tools.supercollider import quote

RATE = 48000
HITS = [1.0, 1.45, 5.0]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Eight seconds of quiet 80 Hz, with three bursts of loud 6 kHz."""
    folder = tmp_path_factory.mktemp("records")
    t = np.arange(8 * RATE) / RATE
    wave = 0.2 * np.sin(2 * np.pi * 80 * t)
    for hit in HITS:
        wave += 0.7 * np.sin(2 * np.pi * 6000 * t) * (t >= hit) * np.clip((hit + 0.15 - t) / 0.05, 0, 1)
    soundfile.write(folder / "it's \"a\" ü.wav", wave, RATE, "FLOAT")
    soundfile.write(folder / "tone.wav", 0.5 * np.sin(2 * np.pi * np.outer(t[:RATE], [1000, 1000])), RATE, "FLOAT")
    (folder / "text.wav").write_text("no sound")
    return folder


@pytest.fixture(scope="module")
def studio(folder):
    with desk() as made:
        made.run(f"""~record = {quote(next(folder.glob("it*")))}; ~tone = {quote(folder / "tone.wav")};
            ~peak = {{ |seconds = 0.15|
                var bus = Bus.control(s), done = Condition.new, peak;
                var meter = {{ Out.kr(bus, Peak.ar(In.ar(0), 0)) }}.play(s, addAction: \\addAfter);
                s.sync; seconds.wait; bus.get {{ |value| peak = value; done.unhang }}; done.hang;
                meter.free; bus.free; peak }};""")
        yield made


@pytest.fixture
def d(studio, tmp_path):
    studio.run(f"WellenwerkSettings.folder = {quote(tmp_path)}; t = Turntable(~record); v = t.gui")
    studio.until("t.isReady and: { t.onsetData.isReady }")
    yield studio
    studio.run("t.free; 0.1.wait")


def ring(d, root, degrees, radius=0.68):
    """The point that lies so many degrees clockwise from the needle."""
    left, top, width, height = d.box(root, "record")
    reach, angle = radius * 0.94 * min(width, height) / 2, np.radians(45 + degrees)
    return left + width / 2 + reach * np.cos(angle), top + height / 2 + reach * np.sin(angle)


def rest(d, deck="t"):
    d.run("0.2.wait")
    d.until(f"{deck}.speed.abs < 1e-4")
    return d.value(f"{deck}.position")


def click(d, name, x=0.5, root="v"):
    d.click(d.point(root, name, x))
    d.run("0.05.wait")


def test_the_ring_shows_what_is_coming_and_lets_the_past_fade(d, tmp_path):
    assert d.value("t.onsets.select(_ > 0.1)") == pytest.approx(HITS, abs=0.02)
    d.run("t.seek(0.55)")
    d.until("[0, 336, 672].every { |i| t.overview.at(i).notNil }")
    picture = matplotlib.image.imread(d.photograph("^Turntable$", tmp_path / "deck.png"))[..., :3]
    left, top = d.box("v")[:2]

    def patch(degrees, radius=0.68):
        x, y = ring(d, "v", degrees, radius)
        return picture[round(y - top) - 2:round(y - top) + 3, round(x - left) - 2:round(x - left) + 3].reshape(-1, 3)

    onset = (d.value("t.onsets.detect(_ > 0.9)") - 0.55) * 200
    assert max(patch(-onset, 0.91) @ [1, -1, 0]) > 0.3  # red
    assert patch(-100, 0.8).mean(0).min() > 0.6  # treble: white, and loud
    assert patch(-50, 0.8).max() < 0.2  # bass: quiet, and blue
    red, _, blue = patch(-50).max(0)
    assert blue > 0.7 > 0.4 > red
    assert blue > patch(10)[:, 2].max() > patch(42)[:, 2].max()


@pytest.mark.parametrize("zoom", [0, 2])
def test_the_record_follows_a_drag_round_it(d, zoom):
    d.run(f"t.zoom_({zoom}).seek(1)")
    d.press(ring(d, "v", 0))
    d.move([ring(d, "v", 0)] + circle(d, range(10, 181, 10)))
    assert rest(d) == pytest.approx(1 + 0.9 * 2**zoom, abs=0.004 * 2**zoom)
    d.move(circle(d, range(170, -1, -10)))
    assert rest(d) == pytest.approx(1, abs=0.001)
    d.release()
    d.until("t.isTouched.not")


def circle(d, degrees):
    centre, start = np.array(ring(d, "v", 0, 0)), np.array(ring(d, "v", 0))
    arm = complex(*(start - centre))
    return [(centre[0] + z.real, centre[1] + z.imag) for z in arm * np.exp(1j * np.radians(list(degrees)))]


def test_sideways_drag_scrub_bar_and_cues(d):
    click(d, "dragsRound")
    x, y = d.point("v", "record")
    d.press((x - 50, y))
    d.move([(x - 50 + step, y) for step in range(10, 101, 10)])
    ring_length = 2 * np.pi * np.hypot(*np.subtract(ring(d, "v", 0), (x, y)))
    assert rest(d) == pytest.approx(1.8 * 100 / ring_length, abs=0.002)
    d.release()
    click(d, "play")
    d.until("t.speed > 0.99")
    assert d.value("~peak.()") > 0.15
    d.press(d.point("v", "scrub", 0.25))
    d.move([d.point("v", "scrub", 0.75)])
    assert rest(d) == pytest.approx(6, abs=0.03)
    assert d.value("~peak.()") == 0
    d.run("t.stop")
    d.release()
    place = rest(d)
    click(d, "cue1")
    click(d, "reset")
    assert rest(d) == 0
    click(d, "cue1")
    assert rest(d) == pytest.approx(place, abs=1e-3)
    click(d, "prevOnset")
    assert rest(d) == pytest.approx(5, abs=0.02)


def test_the_controls_reach_the_deck_and_are_kept(d):
    click(d, "scrub", 0.5)
    mark = rest(d)
    d.press(d.point("v", "scratch"))
    d.until("t.speed < -0.3")
    d.release()
    d.run("0.6.wait")
    assert rest(d) == pytest.approx(mark, abs=0.02)
    click(d, "torque", 0.995)
    for name, speed in ("forward", 2), ("backward", -2):
        d.press(d.point("v", name))
        d.until(f"(t.speed - {speed}).abs < 0.01")
        d.release()
    for name in "play", "pitchRange", "zoom", "technique":
        click(d, name)
    click(d, "pitch", 0.998)
    d.until("(t.speed - 1.16).abs < 1e-4")
    click(d, "friction", 0.995)
    click(d, "motor")
    d.until("t.speed < 1.1")
    click(d, "volume", 0.005)
    click(d, "loop")
    assert d.value("~peak.()") < 1e-3
    d.run("t.free; t = Turntable(~record); v = t.gui")
    assert d.value("[t.pitch, t.pitchRange, t.volume, t.torque, t.friction, t.zoom, t.loop, t.technique == \\forward]"
                   ) == [16, 16, -60, 10, 10, 1, False, True]


def test_it_outlives_cmd_period_its_window_a_bad_file_and_a_reboot(d, folder):
    d.run(f"""t.seek(3).setCue(0, 2); ~said = [];
        ["none.wav", "text.wav"].do {{ |name| t.load({quote(folder)} +/+ name, nil, {{ |m| ~said = ~said.add(m) }}) }}""")
    assert d.value('[~said[0].contains("no file"), ~said[1].contains("no sound"), t.duration]') == [True, True, 8]
    d.run("t.play; ~old = t.synth")
    d.cmd_period()
    d.until("t.isReady and: { t.synth !== ~old }")
    assert d.value("[t.isPlaying, ~peak.()]") == [False, 0]
    d.run("~frames = v.record.timer.frames")
    d.until("v.record.timer.frames > (~frames + 3)")
    click(d, "play")
    d.run("~timer = v.record.timer; v.close")
    d.until("t.speed > 0.99 and: { ~timer.isRunning.not }")
    assert d.value("~peak.()") > 0.15
    d.run("t.stop")
    place = rest(d)
    d.run("v = t.gui; s.reboot")
    d.until("t.isReady.not")
    d.until("t.isReady")
    assert rest(d) == pytest.approx(place, abs=1e-3) and d.value("t.cues[0]") == 2
    d.run("t.play")
    d.until("t.speed > 0.99 and: { t.overview.at(0).notNil }")
    assert d.value("~peak.()") > 0.15


def test_the_projection_follows_timecode_and_can_be_placed(d, tmp_path):
    d.run("""v.close; t.timecode = true; p = t.fullScreen;
        x = { Out.ar(NumOutputBuses.ir, SinOsc.ar(500, [0.5pi, 0], 0.3)) }.play(s.defaultGroup, addAction: \\addBefore)""")
    d.until("(t.speed - 0.5).abs < 0.001")
    d.run("x.free")
    rest(d)
    assert d.box("p.window")[2:] == [1400, 900]
    d.press((700, 450))
    d.move([(600, 450), (420, 450)])
    d.release()
    d.key("projection", "minus", "Down")
    d.until("p.center.y > 0.5")
    assert d.value("p.center.asArray ++ p.size") == pytest.approx([0.3, 451 / 900, 0.936])
    picture = matplotlib.image.imread(d.photograph("projection", tmp_path / "projection.png"))
    lit = np.atleast_3d(picture)[40:, :, :3].max(2) > 0.05
    columns = np.flatnonzero(lit.any(0))
    assert [columns[0], columns[-1]] == pytest.approx([420 - 0.96 * 421, 420 + 0.96 * 421], abs=3)
    d.key("projection", "Escape")
    d.until("p.isClosed")


@pytest.mark.parametrize("forwards, back", [([1] * 8, 127), ([65] * 8, 63), ([1] * 8, 65), (range(120, 128), None)])
def test_a_jog_wheel_of_each_kind_is_learnt(studio, tmp_path, forwards, back):
    d = studio
    ticks = [back] * 16 if back else list(range(126, 110, -1))
    d.run(f"WellenwerkSettings.folder = {quote(tmp_path)}; m = TurntableMixer(~record); m.midi.learn(\\jogA)")
    d.until("m.a.isReady")
    d.run(f"{list(forwards)}.do {{ |value| MIDIIn.doControlAction(0, 2, 33, value) }}")
    rest(d, "m.a")
    d.run("m.midi.learn(\\touchA); MIDIIn.doNoteOnAction(0, 2, 54, 100); m.a.seek(4); 0.1.wait;"
          f"{ticks}.do {{ |value| MIDIIn.doControlAction(0, 2, 33, value); 0.01.wait }}")
    assert rest(d, "m.a") == pytest.approx(4 - 16 * 1.8 / 128, abs=0.001)
    d.run("MIDIIn.doNoteOffAction(0, 2, 54, 0)")
    assert not d.value("m.a.isTouched")
    d.run("MIDIIn.doNoteOnAction(0, 2, 54, 100)")
    assert d.value("m.a.isTouched")
    d.run("m.midi.forget(\\touchA)")
    assert not d.value("m.a.isTouched")
    d.run("m.free")


def test_the_mixer_fades_by_pointer_and_by_midi(studio, tmp_path):
    d = studio
    d.run(f"WellenwerkSettings.folder = {quote(tmp_path)}; m = TurntableMixer(~tone); w = m.gui; m.a.play")
    d.until("m.a.speed > 0.999")
    assert d.value("~peak.()") == pytest.approx(0.5 * np.sqrt(0.5), abs=0.01)
    click(d, "fader", 0.993, "w")
    d.run("0.1.wait")
    assert d.value("~peak.()") < 1e-4
    click(d, "learn-fader", root="w")
    d.run("[9, 5].do { |value| MIDIIn.doControlAction(0, 0, 8, value) }; m.free; m = TurntableMixer(~tone)")
    d.until("m.a.isReady")
    d.cmd_period()
    d.run("MIDIIn.doControlAction(0, 0, 8, 0); m.a.play")
    d.until("m.a.speed > 0.999 and: { m.fader == 0 } and: { m.synth.notNil }")
    assert d.value("~peak.()") == pytest.approx(0.5, abs=0.01)
    d.run("m.free")


def test_a_damaged_settings_file_does_no_harm(studio, tmp_path):
    good = "version 1\npitch 4\nvolume -6\n"
    files = {
        "plain": (good.encode(), [4, -6], False),
        "windows": (good.replace("\n", "\r\n").encode("utf-8-sig"), [4, -6], False),
        "wide": (good.encode("utf-16"), [4, -6], False),
        "loud": (b"version 1\npitch 4\nvolume 900", [4, 6], False),
        "cut": (b"version 1\npitch 4\nvolu", [4, 0], True),
        "code": (b"version 1\npitch nan\nvolume 0.exit", [0, 0], True),
        "noise": (np.random.default_rng(1).bytes(5000), [0, 0], True),
        "empty": (b"", [0, 0], True),
        "newer": (b"version 2\npitch 4\n", [0, 0], True),
    }
    for name, (content, values, warns) in files.items():
        path = tmp_path / f"turntable-{name}.txt"
        path.write_bytes(content)
        log = studio.run(f"WellenwerkSettings.folder = {quote(tmp_path)}; t = Turntable(name: {quote(name)})")
        assert (studio.value("[t.pitch, t.volume]"), log.count("WARNING")) == (values, warns), name
        studio.run("t.zoom_(2).free")
        assert path.read_bytes() == content if name == "newer" else "zoom 2" in path.read_text()


def test_it_plays_a_buffer_on_supernova_without_a_window(folder):
    with desk("supernova") as d:
        d.run(f"b = Buffer.read(s, {quote(folder / 'tone.wav')}); t = Turntable(b).pitch_(-50).play")
        d.until("(t.speed - 0.5).abs < 1e-4 and: { t.overview.at(10).notNil }")
        assert d.value("t.overview.at(10).keep(2)") == pytest.approx([-0.5, 0.5], abs=1e-3)
        d.run("t.free; 0.2.wait; s.sync")
        assert d.value("b.numFrames") == RATE
