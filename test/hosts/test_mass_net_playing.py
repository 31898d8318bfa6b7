"""Tuned bodies, their playing and their files, through the hosts."""

import numpy as np
import pytest

from rig import HOSTS, language
from rig.dialogue import converse
from rig.measure import cents, decibels, peak, span, spectrum, strongest_frequency
from rig.net_sound import render
from tools import live
from tools.patches.canvas import atom
from tools.paths import ROOT
from tools.supercollider import quote, sclang

SAMPLE = ROOT / "test/formats/network-1.txt"
NET = "Library.at(\\net)"


def level(signal, hertz, rate=48000):
    frequencies, amplitudes = spectrum(signal, rate, padding=8)
    return amplitudes[np.abs(frequencies / hertz - 1) < 0.02].max()


@pytest.mark.parametrize("host, rate, oversample", [("scsynth", 44100, 1), ("pd", 96000, 1), ("pd", 22050, 2),
                                                    ("supernova", 192000, 1)])
def test_bodies_have_their_pitch_and_decay(host, rate, oversample):
    bodies = {"string": 523.25, "ring": 700, "bar": 440, "sheet": 1500, "cloth": 900}
    messages = [line for i, (form, hertz) in enumerate(bodies.items())
                for line in (f"{form} {form} {hertz} 2", f"pickup {form} {i} 0.3", f"strike {form} 0.4 0.2 0")]
    take = render(host, messages, outputs=len(bodies), seconds=0.22, rate=rate, oversample=oversample)
    assert not take.messages
    for signal, hertz in zip(take.signals, bodies.values()):
        first, second = span(signal, 0.02, 0.12, rate), span(signal, 0.12, 0.22, rate)
        assert abs(cents(strongest_frequency(second, rate), hertz)) < 0.5
        assert decibels(level(second, hertz, rate) / level(first, hertz, rate)) == pytest.approx(-3, abs=0.1)


def test_a_bow_follows_its_signals_alike_in_every_host():
    messages = ["string s 660 0.3", "pickup s 0 0.5", "bowinlets s 0.13 0 1", "rattle s 0.7 1"]
    inputs = [np.full(24000, 0.2), np.repeat([0.5, 0], 12000)]
    takes = [render(host, messages, inputs=inputs, seconds=0.5)[0] for host in HOSTS]
    held = span(takes[0], 0.17, 0.25)
    assert abs(cents(strongest_frequency(held), 660)) < 2 and level(held, 660) == pytest.approx(0.2, rel=0.15)
    assert peak(span(takes[0], 0.48, 0.5)) < 0.02
    assert all(peak(take - takes[0]) < 1e-5 for take in takes[1:])


def test_every_method_sends_a_message_that_the_server_takes():
    calls = r"""addString(\a, 880).addRing(\b, 880).addBar(\c, 880).addSheet(\d, 880, 1, 0, 4).addCloth(\e, columns: 2)
        .addCloud(\f, count: 2).tune(\a, 660).tune(\c, 440, 1, 0.1).place(\e, [1, 2], 3).gravity([0, 0]).pickup(\a).drive(\b)
        .pluck(\a, 0.5, 0.3, 0).strike(\b).bow(\c).bowInputs(\d).touch(\b, 0.5, \c, 0.5).rattle(\d).lift(\d).contact(\e, \f, 0.1)"""
    log = language().evaluate(f"""a = MassNet.unallocated(2);
        s.makeBundle(false, {{ a.{calls} }}).do {{ |message| ("> " ++ message.drop(3).join(" ")).postln }}; a.buffer.freeMsg""")
    messages = [line[2:] for line in log.splitlines() if line.startswith("> ")]
    take = render("scsynth", messages, dimensions=2)
    assert len(messages) == 20 and not take.messages
    assert abs(cents(strongest_frequency(span(take[0], 0.02, 0.1)), 660)) < 0.5


def test_a_chord_is_refused_and_does_not_become_the_decay():
    log = language().evaluate(r"""a = MassNet.unallocated;
        [{ a.tune(\s, [220, 330]) }, { a.pluck(\s, [0.2, 0.7]) }].do { |call|
            s.makeBundle(false, { try(call) { |error| error.errorString.postln } }).size.postln };
        a.buffer.freeMsg""")
    assert "tune takes one value for each argument" in log and "pluck takes one value" in log
    assert log.splitlines().count("0") == 2


@pytest.mark.parametrize("rate", [44100, 96000])
def test_the_stored_sample_is_tuned_to_the_readers_rate(rate):
    """It was saved at 48 kHz, while a string of 440 Hz rang. Its bar has 1000 Hz, and rests."""
    take = render("scsynth", [], {0.01: ["strike b 0.5 0.2 0"]}, outputs=2, rate=rate,
                  events=[(0, f"{NET}.readMsg({quote(SAMPLE)})")])
    assert not take.messages
    for signal, hertz in zip(take.signals, (440, 1000)):
        assert abs(cents(strongest_frequency(span(signal, 0.02, 0.1, rate), rate), hertz)) < 0.5


@pytest.mark.parametrize("box", ["mass_net", "mass_net~"])
def test_pd_reads_what_a_server_wrote_and_later_messages_wait(tmp_path, box):
    render("scsynth", ["mass 2 0.25", "bar b 900 1 0 4", "place b 3"], seconds=0.01,
           events=[(0.005, f"{NET}.writeMsg({quote(tmp_path / 'net.txt')})")])
    answers, faults = converse(tmp_path, box, ["read net.txt", "massesPosL", "write again.txt"], 3, int(box[-1] == "~"))
    assert (answers, faults) == (["massesPosL 0.25 3 3 3 3", "read 5 5", "write 5 5"], [])
    saved, again = ((tmp_path / name).read_text().splitlines() for name in ("net.txt", "again.txt"))
    assert again[2:] == saved[2:]


def test_a_bad_file_changes_nothing_in_pd(tmp_path):
    (tmp_path / "bad.txt").write_text("wellenwerk-network 1\nmass b 1 1 2\nstring s 0 1\n")
    answers, faults = converse(tmp_path, "mass_net", ["mass a 1 1 7", "read bad.txt", "massesPosL", "write none/net.txt"], 3)
    assert answers == ["massesPosL 7", "failed read", "failed write"] and len(faults) == 2
    assert faults[0].endswith("bad.txt', line 3: string: the frequency must be above 0 Hz") and "folder" in faults[1]


def test_the_stored_plane_moves_on_in_both_hosts(tmp_path):
    """Its stone was saved at (3, 5) with the speed (0.25, -0.5), and there is a floor at -8."""
    sample = SAMPLE.with_name("network-plane-1.txt")
    answers, faults = converse(tmp_path, "mass_net2d", [f"read {atom(sample)}", *["bang"] * 40, "massPosL stone",
                                                        "massNumber Flöte", "linkNumber"], 4)
    assert not faults and sorted(answers) == ["linkNumber 4", "massNumber 2", "massPosL 13 -8", "read 6 4"]
    take = render("scsynth", [], {0.001: ["outPosY 0 3 1"]}, dimensions=2, seconds=0.02,
                  events=[(0, f"{NET}.readMsg({quote(sample)})")])
    assert not take.messages and take[0][-1] == pytest.approx(-8, abs=0.5)


def test_sclang_writes_and_reads_in_turn_and_a_bad_file_changes_nothing(tmp_path):
    (tmp_path / "bad.txt").write_text("wellenwerk-network 1\nmass 1 2\nlink 0 7 0.1 0\n")
    good, bad = quote(tmp_path / "good.txt"), quote(tmp_path / "bad.txt")
    with live.jack() as jack, sclang(jack) as running:
        live.boot(running)
        log = running.evaluate(f"""var net = MassNet(), done = Condition.new, say = {{ |x| ("> " ++ x.flat.join(" ")).postln }};
            net.send(\\mass, 1, 7).write({good}).send(\\mass, 1, 8);
            net.read({bad}, nil, {{ |cause| cause.postln }}).positions(say);
            net.read({good}).send(\\mass, 1, 9).positions {{ |all| say.(all); done.unhang }};
            done.hang; s.quit""")
    assert "bad.txt', line 3: link: there is no mass 7" in log and "> 7.0 8.0\n> 7.0 9.0" in log, log
