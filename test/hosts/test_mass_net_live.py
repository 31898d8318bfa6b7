"""MassNet on a server that runs in real time."""

import json
import re

import pytest

from tools import live
from tools.supercollider import SERVERS, sclang


@pytest.fixture(scope="module", params=SERVERS)
def language(request):
    with live.jack() as jack, sclang(jack, timeout=150) as started:
        started.evaluate(r"""
            ~get = { |request| var got, end = Main.elapsedTime + 20, keep = { |value| got = [value] };
                request.(keep, keep);
                while { got.isNil and: { Main.elapsedTime < end } } { 0.01.wait };
                got[0] };
            ~points = { |net| ~get.(net.positions(_, _)) };
            ~stiffness = { |net| ~get.(net.ask([\linkInfo, 0], _, _))[0].select(_.isNumber).detect { |x| x.frac != 0 } }""")
        live.boot(started, request.param)
        yield started
        started.evaluate("s.quit")


def ask(language, code):
    log = language.evaluate(f'var answer = {{ {code} }}.value; ("answer " ++ answer.asCompileString).postln')
    assert not re.search("ERROR|FAILURE", log), log
    return json.loads(re.findall(r"(?m)^answer (.*)", log)[0].replace("'", '"')), log


def test_a_large_model_may_follow_at_once_and_arrives_whole(language):
    (same, ends), log = ask(language, r"""
        var net = MassNet(2, 3000, 3000), points = 3000.collect { |i| [i / 4, i % 7 * 1.0] }, found;
        points.do { |point| net.send(\mass, 1, point) };
        net.send(\link, 2999, 1, 0.5, 0, 1);
        found = [~points.(net) == points, ~get.(net.linkEnds(_, _))];
        net.free;
        found""")
    assert same and ends == [[[749.75, 3], [0.25, 1]]] and "MassNet" not in log


def test_answers_hold_names_and_a_bad_query_fails_with_its_cause(language):
    (answers, failure, copied), _ = ask(language, r"""
        var net = MassNet.new, buffer = Buffer.alloc(s, 2), found;
        s.sync;
        net.sendAll([[\mass, \nut, 1, 1, 0.5], [\mass, \nut, 1, 1, -2], [\massPosT, buffer]]).sync;
        found = [~get.(net.ask([\massPos, \nut], _, _)), ~get.(net.ask([\nonsense], _, _)), ~get.(buffer.getn(0, 2, _))];
        [net, buffer].do(_.free);
        found""")
    assert [answer[-1] for answer in answers] == copied == [0.5, -2] and all("nut" in answer for answer in answers)
    assert failure == "nonsense: no such message"


def test_what_no_message_can_hold_is_refused_before_anything_is_sent(language):
    (errors, points), _ = ask(language, r"""
        var net = MassNet.new, errors = List.new, points;
        [{ net.sendAll([[\mass, 1], [\mass, nil]]) }, { net.send(3) }, { MassNet(4) }, { points = ~points.(net); net.free.send(\mass) }]
            .do { |bad| try(bad, { |error| errors.add(error.what) }) };
        [errors.asArray, points]""")
    assert points == []
    assert [text.split(",")[0] for text in errors] == [
        "MassNet: a message holds numbers", "MassNet: a message begins with its name",
        "MassNet: dimensions must be a number from 1 to 3", "MassNet: this network has been freed"]


def test_a_routine_is_late_by_the_latency_and_the_last_call_wins(language):
    (early, late, last), _ = ask(language, r"""
        var net = MassNet.new.send(\mass, 0, 1).sync, latency = s.latency, found;
        var later = { |func| ~get.({ |done| fork({ func.value; done.defer(0) }, SystemClock) }) };
        s.latency = 1.5;
        later.({ net.send(\pos, 0, 2) });
        found = [~points.(net)];
        found = found.add(~get.({ |done| fork({ net.positions(done) }, SystemClock) }));
        s.latency = 0.3;
        later.({ net.send(\mass, 0, 5).send(\pos, 0, 3) });
        net.send(\pos, 0, 4).send(\pos, 1, 6);
        found = found.add(~points.(net));
        s.latency = latency;
        net.free;
        found""")
    assert (early, late, last) == ([[1]], [[2]], [[4], [6]])


def test_a_cell_that_is_evaluated_again_changes_only_what_differs(language):
    (kept, rebuilt, grown, taken), log = ask(language, r"""
        var cell = { |x| MassNet.named(\cell).build { |net| net.send(\mass, 0, x) } }, net = cell.(1), number = net.bufnum, found;
        net.send(\pos, 0, 7);
        20.do { cell.(1) };
        found = [~points.(net), ~points.(cell.(2)), ~points.(MassNet.named(\cell, maxMasses: 2000)), net.bufnum - number];
        net.free;
        found""")
    assert (kept, rebuilt, grown, taken) == ([[7]], [[2]], [[2]], 0) and log.count("starts afresh") == 1


def test_it_returns_after_a_reboot_with_its_last_settings(language):
    (points, stiffness, steps), log = ask(language, r"""
        var net = MassNet.named(\kept), steps = 0, found;
        net.sendAll([[\mass, 1, 9], [\reset], [\mass, 0, 1], [\mass, 0, 2], [\link, 0, 1, 0.5, 0], [\force, 1, 1]]);
        1000.do { |i| net.send(\setK, 0, i + 1 / 4000).send(\pos, 1, i) };
        net.sync.instVarAt(\history).do { steps = steps + 1 };
        ~get.({ |done| s.quit(done) });
        net.send(\mass, 0, 3);
        ~get.({ |done| s.waitForBoot(done) });
        found = [~points.(net), ~stiffness.(net), steps];
        net.free;
        found""")
    assert (points, stiffness, steps) == ([[1], [999], [3]], 0.25, 5) and "MassNet" not in log


def cmd_period(language):
    """It would end the routine that `evaluate` waits for, so it goes in as a line of its own."""
    language.process.stdin.write("CmdPeriod.run;\x1b")


def test_cmd_period_leaves_a_network_as_it_moved(language):
    language.evaluate(r"""
        ~net = MassNet.new.sendAll([[\mass, 1, 0], [\force, 0, 0.001]]).sync;
        { MassNetRun.ar(~net) * 0 }.play;
        while { ~points.(~net)[0][0] < 1 } { 0.01.wait }""")
    cmd_period(language)
    (first, second), log = ask(language, "var found; s.sync; found = { ~points.(~net)[0][0] } ! 2; ~net.free; found")
    assert first == second >= 1 and "MassNet" not in log


def test_cmd_period_loses_no_mass_that_was_on_its_way(language):
    language.evaluate(r"""
        ~net = MassNet.new.send(\mass, 0, 1).sync;
        ~latency = s.latency;
        s.latency = 5;
        ~get.({ |done| fork({ ~net.send(\mass, 0, 2); done.defer(0) }, SystemClock) });
        s.latency = ~latency""")
    cmd_period(language)
    points, log = ask(language, r"var found = ~points.(~net.send(\mass, 0, 3)); ~net.free; found")
    assert points == [[1], [2], [3]] and "MassNet" not in log


def test_a_pattern_reaches_it_in_the_block_of_its_notes(language):
    """Each event moves a mass and sets a bus. The server adds up how far the two ever differ."""
    (last, apart), _ = ask(language, r"""
        var net = MassNet.new.sendAll([[\mass, 0, 0], [\outPos, 0, 0, 1]]).sync, bus = Bus.control(s, 2).setn([0, 0]);
        var synth, found, latency = s.latency;
        synth = { var heard = MassNetRun.kr(net, glide: 0);
            Out.kr(bus.index + 1, Integrator.kr((heard - In.kr(bus)).abs)) }.play;
        s.sync;
        s.latency = 0.5;
        Pbind(\step, Pseries(1, 1, 8), \dur, 0.037, \play, {
            net.send(\pos, 0, ~step);
            s.sendBundle(s.latency, [\c_set, bus.index, ~step]) }).play;
        while { (found = ~get.(bus.getn(2, _)))[0] < 8 } { 0.05.wait };
        s.latency = latency;
        [synth, bus].do(_.free);
        s.sync;
        net.free;
        found""")
    assert (last, apart) == (8, 0)
