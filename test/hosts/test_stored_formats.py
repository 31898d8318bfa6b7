"""The files that users keep. Every release must read the samples in test/formats/: add to them, and change none."""

import shutil
import subprocess

import numpy as np
import pytest
import soundfile

from rig import Rig, language
from rig.dialogue import converse
from rig.parts import Store
from rig.performances import write_library
from tools.paths import PROGRAM, ROOT
from tools.supercollider import quote

FORMATS = ROOT / "test" / "formats"


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(FORMATS, tmp_path, dirs_exist_ok=True)
    return tmp_path


def test_saved_wavesets(folder):
    """It holds 10 cycles of 441 Hz at 44.1 kHz, cut in pairs. The sound alone would give single cycles."""
    answers, faults = converse(folder, "waveset_data w", ["read wavesets-1.wav", "write again.wav"], 2)
    assert (answers, faults) == (["read 5", "write 5"], [])
    samples, rate = soundfile.read(folder / "again.wav")
    assert rate == 44100 and samples == pytest.approx(0.5 * np.sin(2 * np.pi * (np.arange(1004) - 1.5) / 100), abs=1e-6)


@pytest.mark.parametrize("name", ["pattern-bands-1.csv", "pattern-peaks-1.csv"])
def test_patterns(name):
    rig = Rig(0.5)
    store = Store(0, {"name": "DirectivityPattern"}, {}, False)
    rig.storages.append(store)
    rig.server_commands.append(f"[\\b_gen, 0, 'DirectivityPatternRead', -1, {quote(FORMATS / name)}]")
    tone = np.sin(2 * np.pi * np.arange(rig.frames) / 48)
    take = rig.render("scsynth", *(rig.unit("DirectivityFilter", in_=tone, azimuth=azimuth, distance=4, pattern=store)[0]
                                   for azimuth in (0, 90, 180, -90)))
    levels = 10 * np.log10(2 * np.mean(take.signals[:, -4800:] ** 2, axis=1))
    assert levels == pytest.approx(np.array([0, -6.5, -12, -3]) + 20 * np.log10(2 / 4), abs=0.1)


def test_a_layout(folder):
    answers, faults = converse(folder, "directivity_layout l layout.csv", ["bang"], 4)
    assert not faults and answers == ["microphones 3", "microphone 1 0 0 1.5 1", "microphone 2 120.5 30 2 0.5",
                                      "microphone 3 -120 -15 1.25 2"]


def test_marks(tmp_path):
    write_library(tmp_path)
    found = subprocess.run([PROGRAM, "passages", "find", "--source=source.wav", "--marks", FORMATS / "marks.txt",
                            "--pre-roll=2", "--post-roll=1", "--no-cache", "--repeats"],
                           cwd=tmp_path, check=True, capture_output=True, text=True).stdout
    assert "thème, 1 (0:03.50 to 0:08.00)" in found and "point (0:04.50 to 0:07.50)" in found


@pytest.mark.parametrize("separator, end, encoding", [("\t", "\n", "utf-8"), (";", "\r", "utf-16")])
def test_pd_recalls_marks_however_they_were_saved(folder, separator, end, encoding):
    text = (FORMATS / "marks.txt").read_text().replace("\t", separator)
    (folder / "wavesets-1.txt").write_text(text, encoding, newline=end)
    (answer,), faults = converse(folder, "passage_take~", ["recall out wavesets-1.wav"], 1, 2)
    assert not faults and answer.startswith("stopped ") and answer.endswith("wavesets-1.txt 2")


def pd_settings(folder, content, answers):
    (folder / "wellenwerk/pd").mkdir(parents=True)
    (folder / "wellenwerk/pd/deck.txt").write_bytes(content)
    return converse(folder, "wellenwerk_settings deck", ["bang", "more 1"], answers, env={"XDG_CONFIG_HOME": str(folder)})


@pytest.mark.parametrize("edit", [str.encode, lambda text: text.replace(".", ",").replace(" ", "\xa0").encode("utf-16")])
def test_pds_settings(tmp_path, edit):
    answers, faults = pd_settings(tmp_path, edit((FORMATS / "pd-settings-1.txt").read_text()), 3)
    assert (answers, faults) == (["colour 0.25 0.5 1", "pitch -2.5", "title Flöte\\,\\ 1"], [])


@pytest.mark.parametrize("content, cause", [(b"wellenwerk-settings 2\n", "from a newer version"),
                                            (b"wellenwerk-settings 1\n" + b"\n" * 2**20, "larger than 1 MB")],
                         ids=["newer", "large"])
def test_settings_that_pd_cannot_read_stay_as_they_are(tmp_path, content, cause):
    _, (message,) = pd_settings(tmp_path, content, 0)
    assert cause in message and (tmp_path / "wellenwerk/pd/deck.txt").read_bytes() == content


def test_pd_names_a_damaged_setting_and_reads_the_rest(tmp_path):
    answers, (message,) = pd_settings(tmp_path, b"wellenwerk-settings 1\npitch 2x\nzoom 3\n", 1)
    assert answers == ["zoom 3"] and "'pitch 2x'" in message


def test_an_annotators_session_in_sclang(tmp_path):
    shutil.copy(FORMATS / "sclang-settings-1.txt", tmp_path / "passages-old.txt")
    log = language().evaluate(f"""
        WellenwerkSettings.folder = {quote(tmp_path)};
        a = PassageAnnotator(\\old);
        WellenwerkSettings.folder = nil;
        ([\\piece, \\preRoll, \\lastSource, \\lastMarks].collect(a.get(_)) ++ a.buttons.flop[0]).join("|").postln""")
    assert log.strip().endswith("Flöte, 1|7.5|/takes/sonata.wav|/takes/sonata.txt|Schön|Timing") and "WARNING" not in log


@pytest.mark.parametrize("box, outlet, message", [
    ("turntable_loader left", 0, "read"), ("directivity_player~ -channels 1", 1, "read"), ("passage_player~", 2, "cue"),
    ("waveset_data w", 0, "read"), ("onset_data", 0, "read"), ("directivity_layout l", 0, "read"),
    ("directivity_pattern p", 0, "read")])
def test_every_loader_in_pd_answers_a_missing_file_alike(tmp_path, box, outlet, message):
    answers, (fault,) = converse(tmp_path, box, [f"{message} none.wav"], 1, outlet)
    assert answers == [f"failed {message}"] and "none.wav" in fault
