"""Every kind of file that sclang and its server write, through a full disk."""

import resource
from contextlib import contextmanager

import numpy as np
import pytest
import soundfile

from rig.full_disk import contents, cramped
from tools import live
from tools.supercollider import quote, sclang


@pytest.fixture(scope="module")
def language(tmp_path_factory):
    folder = tmp_path_factory.mktemp("studio")
    soundfile.write(folder / "tone.wav", 0.5 * np.sin(np.arange(480000) / 20), 48000)
    with live.jack() as env, sclang({**env, **cramped(folder, "sclang")}) as running:
        live.boot(running)
        running.evaluate(f"~tone = {quote(folder / 'tone.wav')}; b = Buffer.read(s, ~tone); s.sync")
        yield running


@contextmanager
def full_at(size, process):
    resource.prlimit(process, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
    try:
        yield
    finally:
        resource.prlimit(process, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)


def outcome(language, call):
    """What the server's job came to, with room for 9000 bytes. `call` takes the two functions."""
    with full_at(9000, int(language.evaluate("s.pid.postln").split()[-1])):
        return language.evaluate(f"""
            var result, good = {{ result = "done" }}, bad = {{ result = "failed" }};
            {call};
            while {{ result.isNil }} {{ 0.05.wait }};
            0.3.wait;
            result.postln""")


def test_the_old_settings_stay(language, tmp_path):
    language.evaluate(f'WellenwerkSettings.folder = {quote(tmp_path)}; x = WellenwerkSettings((title: "")).keep("deck");'
                      'x[\\title] = "old"; x.save')
    with open(tmp_path / "deck.txt", "a") as file:
        file.write(f'zone "{"x" * 1000}"\n')
    for room, cause in [(1000, "deck.txt': File too large"), (20, "is the disk full?")]:
        with full_at(room, language.process.pid):
            log = language.evaluate('x[\\title] = "longer than there is room"; x.save')
        assert log.count("cannot save the settings") == 1 and cause in log
        assert contents(tmp_path) == {"deck.txt": b'version 1\ntitle "old"\nzone "%s"\n' % (b"x" * 1000)}


def test_a_take_keeps_its_whole_marks(language, tmp_path):
    marks = tmp_path / "take.txt"
    language.evaluate(f'x = PassageTake.play(~tone, {quote(marks)}); x.mark("first")')
    with full_at(marks.stat().st_size + 5, language.process.pid):
        log = language.evaluate('try { x.mark("lost") } { |error| error.what.postln }')
    language.evaluate('x.mark("last"); x.stop')
    assert log.count("is the disk full?") == 1
    assert [line.split("\t")[2:] for line in marks.read_text().splitlines() if line] == [["first"], ["last"]]


def test_the_old_wavesets_stay(language, tmp_path):
    (tmp_path / "old.wav").write_bytes(b"before")
    log = outcome(language, f"w = WavesetData.new; w.fill(b, {{ w.write({quote(tmp_path / 'old.wav')}, good, bad) }})")
    assert log.split()[-1] == "failed" and log.count("old.wav': File too large") == 1
    assert contents(tmp_path) == {"old.wav": b"before"}


def test_half_a_copy_of_a_buffer_is_not_analysed(language, tmp_path):
    language.evaluate(f"PathName.tmp = {quote(f'{tmp_path}/')}")
    log = outcome(language, "OnsetData.fromBuffer(b, good, bad)")
    assert log.split()[-1] == "failed" and log.count("is the disk full?") == 1
    language.evaluate(f"while {{ {quote(tmp_path / '*')}.pathMatch.notEmpty }} {{ 0.05.wait }}")
    assert contents(tmp_path) == {}
