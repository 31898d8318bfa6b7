"""The self-test in the program, in Pd and in sclang: it passes here, and names what is broken."""

import os
import re
import shutil
import subprocess

import pytest

from rig.jobs import answers
from tools import live, puredata
from tools.patches.panel import Wiring
from tools.paths import PROGRAM, SC_PLUGINS, STAGE_PD, STAGE_SC
from tools.process import run
from tools.supercollider import SERVERS, quote, sclang

WORKS = "Wellenwerk works."
VERSION = subprocess.run([PROGRAM, "--version"], capture_output=True, text=True).stdout.split()[1]


def trials(log, word):
    return dict(re.findall(rf"(?m)^{word} +([^:]+): (.*)", log))


def instruction_sets():
    with open("/proc/cpuinfo") as file:
        flags = set(file.read().split())
    return {"sse2", "avx2"} if {"avx2", "fma"} <= flags else {"sse2"} if "sse2" in flags else {"neon"}


@pytest.fixture
def env(tmp_path):
    folders = {name: tmp_path / "Jürgen Müßig" / name for name in ("XDG_CONFIG_HOME", "XDG_CACHE_HOME", "TMPDIR")}
    for folder in folders.values():
        folder.mkdir(parents=True)
    yield {name: str(folder) for name, folder in folders.items()}
    assert not list(tmp_path.rglob("wellenwerk Gr*"))


def in_program(env, program=PROGRAM):
    return subprocess.run([program, "check"], env={**os.environ, **env}, capture_output=True, text=True, timeout=120)


def test_the_program_passes(env):
    done = in_program(env)
    assert (done.returncode, done.stderr, done.stdout.splitlines()[-1]) == (0, "", WORKS)
    passed = trials(done.stdout, "ok")
    assert set(passed) == {"formats", "jobs", "settings", "cache"} | instruction_sets()
    assert passed["formats"].startswith("reads WAV, AIFF, CAF, FLAC, Ogg Vorbis, Opus, MP3")
    assert f"version: {VERSION} for Linux on " in done.stdout and str(PROGRAM.parent) in done.stdout
    assert answers("check", env={**os.environ, **env})[0] == {"lines": done.stdout.splitlines(), "passed": 1}


def test_formats_that_need_more_software_are_no_failure(env):
    done = in_program({**env, "PATH": "/nowhere", "WELLENWERK_NETCDF": "/nowhere"})
    assert done.returncode == 0 and "FFmpeg" in trials(done.stdout, "ok")["formats"].split("; not ")[1]


@pytest.mark.parametrize("variable, topic", [("XDG_CONFIG_HOME", "settings"), ("XDG_CACHE_HOME", "cache")])
def test_a_folder_that_cannot_be_written_fails(env, variable, topic):
    done = in_program({**env, variable: "/dev/null"})
    assert (done.returncode, done.stderr) == (1, f"wellenwerk: Wellenwerk FAILED its check: {topic}.\n")
    assert "cannot write into '/dev/null/" in trials(done.stdout, "FAILED")[topic] and WORKS not in done.stdout


def in_pd(folder, env, dsp=1, package=STAGE_PD):
    patch = Wiring()
    order = patch.column("loadbang", f"!bang; pd dsp {dsp}", "wellenwerk_check", "t b f", "!; pd quit")
    patch.connect((order[3], 1), patch.column("print outlet")[0])
    (folder / "test.pd").write_text(str(patch))
    command = [*puredata.COMMAND[:-1], package.parent, "-path", package]
    return run([*command, "-nogui", "-batch", "-noaudio", "-r", 44100, "-open", folder / "test.pd"], env, 120).log


def test_pd_passes(tmp_path, env):
    log = in_pd(tmp_path, env)
    assert log.endswith(f"{WORKS}\noutlet: 1\n") and not puredata.errors(log), log
    assert set(trials(log, "ok")) == {"DSP", "plugin", "program", "formats", "jobs", "settings", "cache"} | instruction_sets()
    assert re.search(r"host: Pd 0\.\d+\.\d+, 44100 Hz, blocks of 64", log) and f"folder: {STAGE_PD}\n" in log


def test_pd_says_that_dsp_is_off(tmp_path, env):
    log = in_pd(tmp_path, env, dsp=0)
    assert log.endswith("FAILED its check: DSP.\noutlet: 0\n") and "switch it on" in trials(log, "FAILED")["DSP"]


@pytest.fixture
def package(tmp_path):
    return shutil.copytree(STAGE_PD, tmp_path / "Übung" / "wellenwerk")


def test_pd_says_that_the_external_is_missing(tmp_path, env, package):
    (package / "wellenwerk.pd_linux").unlink()
    log = in_pd(tmp_path, env, package=package)
    assert log.count("FAILED its check: the external is missing") == 1 and log.endswith("outlet: 0\n")


def test_pd_notices_wrong_sound(tmp_path, env, package):
    patch = package / "wellenwerk_check.pd"
    patch.write_text(patch.read_text().replace("sig~ 0.25", "sig~ 0.26"))
    assert list(trials(in_pd(tmp_path, env, package=package), "FAILED")) == ["DSP"]


BREAKS = {
    "is missing": lambda program: program.unlink(),
    "Permission denied": lambda program: program.chmod(0o644),
    # As macOS treats a program in quarantine.
    "it was killed": lambda program: program.write_text("#!/bin/sh\nkill -KILL $$\n"),
    f"but the plugin is {VERSION}": lambda program: program.write_text("#!/bin/sh\necho 'wellenwerk 0.0.1 (sse2)'\n"),
}


@pytest.mark.parametrize("words", BREAKS)
def test_a_broken_program_gets_one_message(tmp_path, env, package, words):
    BREAKS[words](package / "bin/wellenwerk")
    log = in_pd(tmp_path, env, package=package)
    assert log.endswith("FAILED its check: program.\noutlet: 0\n") and words in trials(log, "FAILED")["program"]


def in_sclang(language, before="nil"):
    return language.evaluate(f"""var passed; {before}; WellenwerkCheck.run(s, {{ |result| passed = result }});
        while {{ passed.isNil }} {{ 0.05.wait }}; ("result " ++ passed).postln""")


@pytest.mark.parametrize("server", SERVERS)
def test_sclang_passes_once_the_server_is_booted(env, server):
    del env["TMPDIR"]
    with live.jack() as jack, sclang({**jack, **env}, 200) as language:
        assert in_sclang(language).endswith("the server 'localhost' is not running; boot it, and check again\nresult false\n")
        live.boot(language, server)
        log = in_sclang(language)
        assert log.endswith(f"{WORKS}\nresult true\n") and not re.search("FAIL|ERROR", log), log
        assert {"DSP", "plugin", "program", "sclang's program", "jobs", "settings", "cache"} <= set(trials(log, "ok"))
        assert f"{server}, 48000 Hz, blocks of 64" in log and f"folder: {STAGE_SC}\n" in log
        log = in_sclang(language, 'WellenwerkProgram.path = "/nowhere"')
        assert log.endswith("FAILED its check: sclang's program.\nresult false\n") and "'/nowhere' is missing" in log
        language.evaluate("s.quit")


def test_sclang_says_that_the_server_has_not_loaded_the_plugins():
    with live.jack() as jack, sclang(jack, 200) as language:
        language.evaluate(f"""s.addr = NetAddr("127.0.0.1", {live.server_port()});
            s.options.bindAddress_("127.0.0.1").zeroConf_(false).ugenPluginsPath_({quote(SC_PLUGINS)})
                .device_("JACK_DEFAULT_SERVER".getenv ++ ":scsynth-" ++ s.addr.port);
            s.boot; while {{ s.serverRunning.not }} {{ 0.1.wait }}; 0.3.wait; s.sync""")
        log = in_sclang(language)
        assert log.count("FAILED its check: the server lacks Wellenwerk's plugins") == 1 and str(STAGE_SC) in log
        language.evaluate("s.quit")
