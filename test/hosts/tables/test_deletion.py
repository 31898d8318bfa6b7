"""Pd's objects are deleted, and their patches closed, while their jobs and views are at work."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from subprocess import CalledProcessError

import numpy as np
import pytest
import soundfile

from rig.measure import RATE, sine
from rig.patterns import SENSITIVITIES, pink
from rig.pd_desk import pd_desk
from tools import screen, tables
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import ROOT

# Each box, and the messages that set it to work. FILE is a tune, and NOISE is pink, both on six tracks.
JOBS = {
    "waveset_data store": "fill left, read FILE, write saved.wav, plot left right",
    "onset_data times": "fill left, read FILE, slices slices",
    "turntable_loader left right": "read FILE",
    "directivity_player~ -channels 6": "read FILE",
    "directivity_calibration times": "read NOISE",
    "directivity_layout places": "read places.csv",
    "directivity_pattern shape": "piston 0.3, cardioid",
    "passage_search": "source FILE, mark 0.2 1.5 theme, targets FILE, find",
    "passage_player~": "cue FILE",
    "passage_take~": "play takes FILE, mark theme",
    "passage_take~ ": "record takes live, mark theme",
    "wellenwerk_job findOnsets": "sound left right, into times times, bang, sound FILE, bang",
    "wellenwerk_settings kept": "bang, level 1",
}
VIEWS = {
    "turntable_view left right": "onsets times",
    "turntable_bar left right": "onsets times",
    "water_view pond": "resolution 16",
    "directivity_view": "layout places, pattern shape",
    "mass_net_view web": "fit",
    "passage_desk": "live 1",
}
SHOW = {"water_show pond": "browser 0, 1"}
IDLE = {"water_mesh", "water_mesh~", "water_heights", "water_touch", "mass_net", "mass_net2d", "mass_net3d",
        "mass_net~", "mass_net2d~", "mass_net3d~"}
SOURCES = ["array define left 96000", "array define right 96000", "array define times", "water_mesh~ pond -rain 20",
           "mass_net2d -name web"]
# The C library then spoils all memory as it is freed.
SPOILING = {"MALLOC_PERTURB_": "165", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
ENDINGS = ["pd-doomed.pd menuclose 1", "pd-doomed.pd clear; pd-doomed.pd menuclose 1"]


def test_every_object_is_listed_here():
    helped = {path.name.removesuffix("-help.pd") for path in (ROOT / "pd-patches").glob("*-help.pd")}
    abstractions = {path.stem for path in (ROOT / "pd-patches").glob("*.pd")}
    listed = {box.split()[0] for box in [*JOBS, *VIEWS, *SHOW]} | IDLE
    assert helped - abstractions - {table["pdName"] for table in tables.processors().values()} == listed


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deletion")
    tune = np.concatenate([sine(0.25, 220 * 2 ** (step / 12), 0.3) for step in (0, 4, 7, 12, 9, 5, 2, 11)])
    soundfile.write(folder / "tune.wav", np.transpose([tune] * 6), RATE, "FLOAT")
    soundfile.write(folder / "noise.wav", pink(SENSITIVITIES), RATE, "FLOAT")
    (folder / "places.csv").write_text("0, 0, 1\n120, 0, 1\n240, 0, 1\n")
    return folder


@pytest.fixture(scope="module")
def desk(folder):
    patch = Wiring()
    patch.column(DECLARE)
    patch.column("r ping", "print ping")
    (folder / "main.pd").write_text(str(patch))
    with pd_desk(folder / "main.pd", folder, SPOILING) as desk:
        answer(desk)
        yield desk


def answer(desk, *messages):
    desk.send(*messages, "ping 1")
    desk.wait("ping:")


def open_patch(desk, folder, boxes, tune="tune.wav", noise="noise.wav"):
    patch = Wiring()
    for box, messages in boxes.items():
        patch.column("r work", "!" + messages.replace("FILE", tune).replace("NOISE", noise), box)
    for source in SOURCES:
        patch.column(source)
    patch.column("loadbang", "!read tune.wav left right", "soundfiler")
    shutil.rmtree(folder / "slices", ignore_errors=True)
    (folder / "doomed.pd").write_text(str(patch))
    answer(desk, f"pd open doomed.pd {folder}")


def workers(desk):
    return len(list(Path(f"/proc/{desk.process.pid}/task").iterdir())) - 1


def programs(desk):
    found = []
    for status in Path("/proc").glob("[0-9]*/status"):
        with suppress(OSError):
            text = status.read_text()
            found += [status] * (text.startswith("Name:\twellenwerk\n") and f"PPid:\t{desk.process.pid}\n" in text)
    return found


def find(desk, title):
    """A search fails if any window closes meanwhile."""
    with suppress(CalledProcessError):
        return screen.find_window(desk.display, title)


def assert_all_is_over(desk):
    desk.until(lambda: workers(desk) == 0)
    answer(desk)
    assert programs(desk) == []
    assert [error for error in desk.errors() if "deleted before its turn to write" not in error] == []


@pytest.mark.slow
@pytest.mark.parametrize("ending", ENDINGS)
def test_jobs_end_with_their_objects_at_any_stage(desk, folder, ending):
    for stage in range(3):
        open_patch(desk, folder, JOBS)
        desk.send("work bang", *[ending] * (stage == 0))
        if stage > 0:  # the recording goes on for ever, and in the end it is alone
            desk.until(lambda: 0 < workers(desk) <= (len(JOBS) * 2 if stage == 1 else 3))
            desk.send(ending)
        answer(desk)
        assert_all_is_over(desk)


def test_programs_that_wait_for_a_file_are_ended(desk, folder):
    os.mkfifo(folder / "stuck.wav")
    held = os.open(folder / "stuck.wav", os.O_RDWR)
    readers = {box: messages for box, messages in JOBS.items() if "FILE" in messages or "NOISE" in messages}
    open_patch(desk, folder, readers, "stuck.wav", "stuck.wav")
    answer(desk, "work bang")
    desk.until(lambda: len(programs(desk)) == len(readers))
    answer(desk, ENDINGS[0])
    assert_all_is_over(desk)
    os.close(held)


@pytest.mark.parametrize("ending", ENDINGS)
def test_views_end_while_they_draw_in_boxes_and_windows(desk, folder, ending):
    shown = {"directivity_layout places": "bang", "directivity_pattern shape": "cardioid"}
    open_patch(desk, folder, {**{box: f"{text}, window 1" for box, text in VIEWS.items()}, **shown, **SHOW})
    desk.send("work bang")
    desk.until(lambda: programs(desk))
    for box in VIEWS:
        desk.until(lambda: find(desk, box.split()[0]))
    desk.until(lambda: (window := find(desk, "water_view")) and desk.pixels(window).std() > 5)
    answer(desk, ending)
    # Pd's GUI works in order, so it has dealt with the views once it shows another window.
    (folder / "next.pd").write_text(str(Wiring()))
    answer(desk, f"pd open next.pd {folder}")
    desk.until(lambda: find(desk, "next.pd"))
    answer(desk, "pd-next.pd menuclose 1")
    assert_all_is_over(desk)
