"""Every example in the help, evaluated line by line and region by region, on a server in real time."""

import re

import pytest

from rig.in_supercollider import faults
from tools import live
from tools.paths import ROOT
from tools.supercollider import free_port, quote, sclang

# The guide to live coding is one piece, which test_live_coding_guide.py performs.
PAGES = {path.stem: re.findall(r"(?ms)^code::\n(.*?)^::", path.read_text())
         for path in sorted((ROOT / "HelpSource").rglob("*.schelp")) if path.stem != "Wellenwerk_Live_Coding"}
# An example that needs the reader's own files names them so, and is only compiled.
OWN_FILE = re.compile(r'"~/')
# The reader stops the sound before freeing its Buffers.
TIDIES = re.compile(r"(\S+\.free;\s*)+")
# A test machine has no MIDI.
CONNECTS = "MIDIIn.connectAll;"
# Another program may hold the port that an example listens on.
PORT = re.compile(r"(?<=\.osc\()\d+|(?<=\.listen\()\d+")
PLAYS = re.compile(r"\.play\b")
# A page's first sound may wait for a beat, or for an analysis.
UNTIL_IT_SOUNDS = """
    var level = 0, end = Main.elapsedTime + 3;
    while { level <= 0.005 and: { Main.elapsedTime < end } } { Library.at(\\meter).get { |got| level = got }; s.sync; 0.02.wait }"""


def steps(block):
    """What a reader evaluates at a time: a region in parentheses, or lines up to balanced brackets."""
    step = ""
    for line in block.splitlines():
        step += line + "\n"
        bare = re.sub(r'"(?:\\.|[^"\\])*"|//.*|\$.', "", step)
        if sum(map(bare.count, "([{")) == sum(map(bare.count, ")]}")):
            if bare.strip():
                yield step
            step = ""
    assert not step, step


@pytest.fixture(scope="module")
def language():
    with live.jack() as jack, sclang(jack, 1200) as running:
        live.boot(running)
        yield running
        running.evaluate("s.quit")


@pytest.mark.parametrize("page", [name for name, blocks in PAGES.items() if blocks])
def test_the_examples_run_and_sound(language, page):
    written = [step for block in PAGES[page] if not OWN_FILE.search(block) for step in steps(block)]
    runnable = [step for step in written if not TIDIES.fullmatch(step)]
    log = language.evaluate("""
        WaterShow.opensBrowser = false;
        Library.put(\\meter, Bus.control(s));
        { ReplaceOut.ar(NumOutputBuses.ir, Saw.ar(220, 0.2)) }.play(s.defaultGroup, addAction: \\addBefore);
        { Out.kr(Library.at(\\meter), Peak.ar(In.ar(0, 2)).sum) }.play(s.defaultGroup, addAction: \\addAfter);
        s.sync""")
    for block in PAGES[page]:
        for step in steps(block):
            log += language.evaluate(f"{quote(step)}.compile ?? {{ Error(\"does not compile\").throw }}")
    for step in runnable:
        pause = 0.3 if PLAYS.search(step) or "\n" in step.strip() else 0.02
        code = PORT.sub(lambda _: str(free_port()), step.replace(CONNECTS, "nil;"))
        log += language.evaluate(f"{quote(code)}.interpret; s.sync; {pause}.wait; s.sync")
        if PLAYS.search(step):
            log += language.evaluate(UNTIL_IT_SOUNDS)
    log += language.evaluate("""
        var done = Condition.new;
        Library.at(\\meter).get { |level| "level %".format(level).postln; done.unhang };
        done.hang;
        Window.closeAll;
        Ndef.clear;
        Pdef.clear;
        CmdPeriod.objects.copy.do(_.doOnCmdPeriod);
        TempoClock.default.clear;
        SystemClock.clear;
        (s.latency + 0.05).wait;
        s.freeAll;
        0.05.wait;
        s.sync""")
    # Instruments outlast Cmd-period, and their reports would pile up. The synths are gone, so the server complains.
    freed = dict.fromkeys(name for step in written if TIDIES.fullmatch(step) for name in re.findall(r"(\S+)\.free", step))
    language.evaluate("".join(f"{name}.free; " for name in freed) + "0.05.wait; s.sync")
    assert not re.search(r"ERROR|exception|not installed|does not compile", log) and not faults(log), log
    if any(map(PLAYS.search, runnable)):
        assert 0.005 < float(re.search(r"level (\d+\.\d+(?:e-?\d+)?)", log)[1]) < 16, log
