"""[mass_net~] and MassNetRun: their samples, their pace, and edits while they sound."""

import numpy as np
import pytest

from rig.measure import RATE, cents, impulses, largest_step, noise, peak, span, strongest_frequency
from rig.net_sound import render

K = 0.002
SWING = ["mass 0 0", "mass 1 1", f"link 0 1 {K} 0", "outPos 0 1 1"]
TURN = 2 * np.arcsin(np.sqrt(K) / 2)  # of that mass, in one step
WEB = ["mass 0 0 0 0", "mass 2 1 0 0 0.001", "mass 3 1 1 0.5 0.002", "mass 0 0 1 1", "link 0 1 0.1 0.01 0.5",
       "link 1 2 0.2 0.01 0.7", "NLlink 2 3 0.05 0.01 1.5 0.4 0 10", "inForceY 0 1 0.01", "inPosZ 1 0 0.1",
       "outPosX 0 1 1", "outSpeedZ 0 2 3", "outSpeed 1 2 1"]


def swing(steps):
    """The mass of SWING after so many steps."""
    return np.cos(TURN * (np.asarray(steps) + 0.5)) / np.cos(TURN / 2)


@pytest.mark.parametrize("oversample", [1, 3])
def test_a_mass_on_a_spring_swings_as_the_maths_says(host, oversample):
    take = render(host, SWING, seconds=0.02, oversample=oversample)
    assert not take.messages
    assert peak(take[0] - swing(oversample * np.arange(1, 961))) < 1e-4


@pytest.mark.both_servers
def test_both_hosts_give_the_same_samples(server):
    arguments = dict(later={0.02: ["setK 1 0.3", "posX 3 0.2"], 0.04: ["mass 1 0 0 1", "link 4 1 0.1 0 1", "outPosZ 1 4 1"]},
                     inputs=[noise(0.1, 1), noise(0.1, 2)], outputs=2, dimensions=3, oversample=2)
    ours, theirs = render(server, WEB, **arguments), render("pd", WEB, **arguments)
    assert not ours.messages + theirs.messages
    assert min(np.ptp(ours.signals, axis=1)) > 0.01
    assert np.array_equal(ours.signals, theirs.signals)


@pytest.mark.parametrize("speed", [0.01, 0.37, 2.5])
def test_between_steps_the_output_goes_in_a_straight_line(host, speed):
    take = render(host, SWING, seconds=0.02, options={"speed": speed})
    steps = np.arange(2500)
    assert peak(take[0] - np.interp(np.float32(speed) * np.arange(1, 961, dtype=float), steps, swing(steps))) < 1e-4


def test_a_slow_network_loses_no_short_force(host):
    take = render(host, ["mass 1 0", "inForce 0 0 1", "outSpeed 0 0 1"], inputs=[impulses(100)], options={"speed": 1 / 64})
    assert take[0][-1] == pytest.approx(1 / 64)


def test_at_control_rate_it_moves_as_at_audio_rate(server):
    take = render(server, SWING, seconds=0.02, graph="Duty.ar(SampleDur.ir / 2, 0, MassNetRun.kr(net))")
    assert peak(take[0][32::64] - swing(64 * np.arange(1, 16))) < 1e-4


EDITS = {"a mass is moved": ["pos 0 0.3", "pos 1 -0.7"], "an output is added": ["outPos 0 1 -2"],
         "it is emptied": ["reset"], "it is built anew": ["reset", *SWING], "a link is stiffened": [f"setK 0 {1.5 * K}"],
         "a mass is deleted": ["delMass 1"]}


def test_no_edit_clicks(host):
    """Each edit has a network's whole swing, 2, as its largest jump; a smooth step of 5 ms is 1.5 times as steep as a ramp."""
    later = {}
    for place, edit in enumerate(EDITS.values()):
        later[0.02 + 0.04 * place], later[0.04 + 0.04 * place] = edit, ["reset", *SWING]
    take = render(host, SWING, later, seconds=0.26)
    assert not take.messages
    assert largest_step(take[0]) < 1.3 * TURN + 1.5 * 2 / 240
    assert peak(span(take[0], 0.106, 0.12)) == 0
    assert largest_step(render(host, SWING, later, seconds=0.26, options={"glide": 0})[0]) > 0.5


def test_the_glide_leaves_the_motion_alone(host):
    later = {0.02: ["pos 1 -0.7"]}
    smooth, exact = (render(host, SWING, later, options={"glide": glide})[0] for glide in (0.005, 0))
    assert np.array_equal(span(smooth, 0.026, 1), span(exact, 0.026, 1))


def test_links_and_nonlinear_links_have_numbers_of_their_own(host):
    take = render(host, ["mass 0 0", "mass 1 1", "mass 1 1", "NLlink 0 2 0", "link 0 1 0 0", "NLlink 0 2 0", "link 0 1 0 0",
                         f"setK 1 {K}", f"setNLK 1 {4 * K} 1", "outPos 0 1 1", "outPos 1 2 1"], outputs=2, seconds=0.2)
    for signal, stiffness in zip(take.signals, (K, 4 * K)):
        assert abs(cents(strongest_frequency(signal), RATE * np.arcsin(np.sqrt(stiffness) / 2) / np.pi)) < 0.5


BAD = {"link 0 7 0.1 0": "link: there is no mass 7", "setK 1 0.5": "setK: there is no link 1",
       "setNLK 0 0.5": "setNLK: there is no NLlink 0", "outPos -1 1 1": "outPos: there is no channel -1",
       "mass 1 far": "mass: needs a number in place of 'far'", "pos -1 0": "pos: there is no mass -1",
       "setL 0 1": "setL: this link has no length, as an NLlink has", "outPosY 0 1 1": "outPosY: no such message"}


def test_a_bad_message_gets_one_line_and_changes_nothing(host):
    take = render(host, SWING, {0.01: list(BAD)}, seconds=0.02)
    assert [line.split(": ", 1)[1] for line in take.messages] == list(BAD.values())
    assert peak(take[0] - swing(np.arange(1, 961))) < 1e-4


def test_an_input_that_is_no_number_counts_as_silence(host):
    wild = np.r_[np.zeros(100), np.nan, np.inf, -np.inf, 0]
    take = render(host, [*SWING, "inForce 0 1 1"], inputs=[wild], seconds=0.02)
    assert peak(take[0] - swing(np.arange(1, 961))) < 1e-4


def test_a_second_runner_repeats_the_first_and_takes_over_without_a_seam(server):
    """As in an Ndef's crossfade."""
    events = [(0.0201, r"[\s_new, \test, 1001, 1, 0]"), (0.0401, r"[\n_free, 1000]")]
    both, alone = (render(server, SWING, seconds=0.06, events=played)[0] for played in (events, []))
    assert np.array_equal(both, alone * np.repeat([1, 2, 1], 960))


def test_a_network_that_is_freed_and_made_again_fades_out_and_in(server):
    net = r"Library.at(\net)"
    events = [(0.02, rf"[\b_free, {net}.bufnum]"), (0.03, rf"{net}.sendMsg(\mass)"), (0.04, f"{net}.allocMsg"),
              (0.04, rf"{net}.sendMsg(\mass, 0, 1)"), (0.04, rf"{net}.sendMsg(\outPos, 0, 0, 1)")]
    take = render(server, SWING, seconds=0.06, events=events)
    assert len(take.messages) == 2 and "is missing or empty" in take.messages[0] and "is not a network" in take.messages[1]
    assert largest_step(take[0]) < 1.01 * TURN and peak(span(take[0], 0.025, 0.039)) == 0 and take[0][-1] == 1


def test_a_slow_network_is_heard_again_soon_after_its_constants_are_mended(host):
    """At 375 steps a second. A fixed mass at 1 holds the other there, so that silence can be told from rest."""
    model = ["mass 0 1", "mass 1 1", "link 0 1 1000 0", "outPos 0 1 1", "force 1 0.1"]
    take = render(host, model, {0.1: ["setK 0 0.1"]}, seconds=0.25, options={"speed": 1 / 128})
    assert len(take.messages) == 1 and "speed limit" in take.messages[0]
    assert peak(span(take[0], 0.06, 0.1)) == 0 and peak(span(take[0], 0.2, 0.25) - 1) == 0


@pytest.mark.parametrize("oversample", [1, 2])
def test_a_string_is_in_tune_at_the_host_s_rate(host, oversample):
    take = render(host, ["string s 220 3", "pickup s 0 0.5", "pluck s 0.5 0.3"], seconds=0.3, rate=44100, oversample=oversample)
    assert abs(cents(strongest_frequency(take[0], 44100), 220)) < 2


def test_a_network_that_blows_up_is_held_with_one_message_and_recovers(host):
    """The second constant is too stiff as well. In the end it swings from where it was made."""
    later = {0.02: ["setK 0 1e6"], 0.04: ["setK 0 1e5"], 0.06: [f"setK 0 {K}"]}
    take = render(host, SWING, later, seconds=0.13)
    assert len(take.messages) == 1 and "is held at rest" in take.messages[0]
    assert largest_step(take[0]) < 1.01 * TURN + 1 / 256 and peak(span(take[0], 0.026, 0.1)) == 0
    assert peak(span(take[0], 0.11, 0.13) - swing(np.arange(2401, 3361))) < 1e-3


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_both_hosts_play_and_hold_a_body_alike(server, dimensions):
    model = ["string s 220 3", "pickup s 0 0.3", "drive s 0 0.7 0.01", "pluck s 0.2 0.3"]
    later = {0.02: ["bow s 0.13 0.3 0.2"], 0.04: ["tune s 330"], 0.06: ["setK s 50"], 0.08: ["tune s 220", "strike s 0.4 0.2"]}
    ours, theirs = (render(host, model, later, [noise(0.15, 3)], dimensions=dimensions, seconds=0.15, options={"speed": 0.9})
                    for host in (server, "pd"))
    assert len(ours.messages) == len(theirs.messages) == 1 and peak(span(ours[0], 0.14, 0.15)) > 1e-3
    assert np.array_equal(ours.signals, theirs.signals)


@pytest.mark.parametrize("dimensions, axis, cause", [(1, "", "force 1 1e35"), (2, "X", "setK 0 1000"), (3, "X", "forceX 1 -1e8")])
def test_a_mass_that_is_flung_to_the_far_wall_within_a_block_is_not_heard_there(host, dimensions, axis, cause):
    """It stops at the wall, where its link no longer reaches, so that its speed is 0 when the block ends."""
    link = f"NLlink 0 1 {K} 0 1 0 -10 10"
    model = ["mass 0", "mass 1" + " 1" * dimensions, f"link 0 1 {K}" if dimensions == 2 else link, f"outPos{axis} 0 1 1"]
    take = render(host, model, {0.02: [cause]}, dimensions=dimensions, seconds=0.04)
    assert peak(take[0]) < 1.01 and largest_step(take[0]) < 1.01 * TURN
    assert len(take.messages) == 1 and "speed limit" in take.messages[0]
