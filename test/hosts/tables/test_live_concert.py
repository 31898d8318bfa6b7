"""One sclang plays scsynth and supernova at once, through Cmd-period, reboots and careless freeing.
Each test goes on from where the one before has left the concert."""

from pathlib import Path

import numpy as np
import pytest
import soundfile

from rig.desk import Desk
from rig.measure import RATE, sine
from rig.patterns import GAINS, SENSITIVITIES, pink
from tools import live
from tools.supercollider import SERVERS, quote, sclang

LEVELS = [0.03, 0.9]  # of the tone that each server has
RESTING_SYNTHS = 3    # the pad's basin and output, and the deck


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    folder = tmp_path_factory.mktemp("concert")
    soundfile.write(folder / "tracks.wav", pink(SENSITIVITIES), RATE, "FLOAT")
    with live.jack() as jack, sclang(jack, 400) as language:
        language.evaluate(f"{quote(Path(__file__).with_name('concert.scd'))}.load; t = Server(\\second); ~bands = []")
        desk = Desk(language, {})
        for name, program, level in zip("st", SERVERS, LEVELS):
            soundfile.write(folder / f"{name}.wav", sine(1, 400, level), RATE, "FLOAT")
            live.boot(language, program, name)
            desk.run(f"~bands = ~bands.add(~build.({name}, {quote(folder / f'{name}.wav')},"
                     f" {quote(folder / 'tracks.wav')}))")
        yield desk


def play_and_stop(desk):
    log = desk.run("~bands.do(~start)")
    quiet, loud = desk.value("~bands.collect(~listen)")
    assert 0.99 * LEVELS[0] < quiet < 0.99 * LEVELS[1] < loud  # late notes overlap
    desk.cmd_period()
    log += desk.run(f"[s, t].do(~awaitSynths.(_, {RESTING_SYNTHS}))")
    assert "missing or empty" not in log and "WARNING" not in log, log


def test_each_server_plays_its_own_stores_before_and_after_cmd_period(desk):
    play_and_stop(desk)
    play_and_stop(desk)


def test_after_a_reboot_all_play_again_and_leave_new_buffers_alone(desk):
    desk.run("~bands.do(~start)")
    for index, program in enumerate(SERVERS):
        # Notes that are on their way as a server quits make it post failures.
        log = desk.language.evaluate(f"""
            var band = ~bands[{index}], server = band.server, failures = List.new, isBack = false;
            var restore = {{ band.mesh.clear; band.store.read(band.tone, {{ isBack = true }}) }};
            TempoClock.default.clear;
            Server.program = "exec {program}";
            ServerBoot.add(restore, server);
            band.store.getPicture(onFailure: failures.add(_));
            OnsetData.fromBuffer(band.deck.buffer, onFailure: failures.add(_));
            server.reboot;
            ~await.("it is back", {{ isBack and: {{ server.serverRunning }} }});
            ServerBoot.remove(restore, server);
            ~failures = failures.collect(_ == "the server has quit").asArray;
            band.others = 12.collect {{ |i| Buffer.alloc(server, 1, 1, _.setMsg(0, i + 1)) }}""")
        assert "WARNING" not in log and "ERROR" not in log, log
        assert desk.value("~failures") == [True, True]
    play_and_stop(desk)

    for band in ("~bands[0]", "~bands[1]"):
        gains = desk.value(f'~answer.("gains", {band}.calibration.buffer.getn(0, {len(GAINS)}, _))')
        assert gains == pytest.approx(GAINS, rel=0.01)
        radius = desk.value(f'~answer.("a balloon", {{ |tell| {band}.pattern.getBalloon({{ |x, r| tell.(r) }}) }})')
        assert radius == 2 and not desk.value(f"{band}.player.isReady")
        desk.run(f"{band}.player.free; {band}.store.clear; {band}.mesh.clear; {band}.server.sync")
        values = desk.value(f'{band}.others.collect {{ |other| ~answer.("a value", other.get(0, _)) }}')
        assert np.array_equal(values, np.arange(1, 13))
        desk.run(f"{band}.others.do(_.free)")


def test_a_job_asks_again_for_a_reply_that_was_lost(desk):
    assert desk.value("""~answer.("the radius", { |tell|
        var messages = { |report| [[\\b_gen, ~bands[0].pattern.bufnum, \\DirectivityPatternBalloon, report]] };
        var responders = { OSCFunc.defaultDispatcher.wrappedFuncs.keys }, before = responders.value, deaf;
        WellenwerkReport(s, 1, messages, tell);
        deaf = (responders.value - before).asArray.first.disable;
        s.sync;
        deaf.enable
    })[0]""") == 2


def test_windows_close_and_owners_are_freed_in_the_middle_of_their_work(desk):
    """The first server loses its windows first, and the second keeps those that its owners do not close."""
    desk.run("""
        ~bands.do { |band, i|
            var sound = Buffer.read(band.server, band.tone), told = 0, tell = { told = told + 1 }, plot;
            ~answer.("wavesets", band.store.read(band.tone, _));
            plot = band.store.plot;
            [band.pad, band.deck, band.stage].do(_.gui);
            WaterView(band.mesh);
            ~await.("the views are at work", { plot.picture.notNil and: { band.stage.balloon.notNil } });
            plot.refresh;
            band.deck.refresh;
            band.stage.band = 300;
            band.store.fill(sound, tell, tell);
            band.pattern.piston(0.3, 2, tell, tell);
            OnsetData.fromBuffer(sound, tell, tell);
            band.mesh.snapshot;
            if(i == 0) { Window.closeAll };
            sound.free;
            ~disband.(band);
            ~await.("every job has answered", { told == 3 });
            0.2.wait;
            Window.closeAll;
        };
        [s, t].do { |server|
            ~awaitSynths.(server, 0);
            ~await.("every Buffer is free", { server.bufferAllocator.blocks.isEmpty })
        }""")
