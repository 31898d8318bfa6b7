"""Every help patch of Pd waits for a click, has a volume control if it sounds, and leads to others."""

import re

import pytest

from rig.listener import listen
from rig.measure import peak
from tools import puredata, tables
from tools.patches.canvas import Canvas
from tools.paths import ROOT, STAGE_PD

PATCHES = ROOT / "pd-patches"
HELPS = sorted(path.name for path in PATCHES.glob("*-help.pd"))
SOUNDING = [name for name in HELPS if "dac~" in (PATCHES / name).read_text()]


@pytest.mark.parametrize("name", SOUNDING)
def test_it_is_silent_until_it_is_clicked(name):
    assert peak(listen(name, 1.5, [(0, "pd dsp 1")], click=False).signals) == 0


@pytest.mark.parametrize("name", SOUNDING)
def test_each_way_to_the_speakers_has_a_volume_control(name):
    text = (PATCHES / name).read_text()
    assert len(re.findall(r"#X obj \d+ \d+ dac~", text)) == len(re.findall(r"hsl .*-loudness volume", text))


def test_the_volume_control_follows_a_square_law():
    loud, soft, off = (peak(listen("waveset_fx~-help.pd", 1, [(0.1, f"own-loudness {volume}")]).signals[:, 9600:])
                       for volume in (1, 0.5, 0))
    assert loud > 0.01 and soft == pytest.approx(loud / 4, rel=0.01) and off == 0


@pytest.mark.parametrize("name", HELPS)
def test_its_see_also_opens_other_patches(name, tmp_path):
    """Clicks each square, with the message for Pd printed."""
    text = (PATCHES / name).read_text()
    labels = re.findall(r"bng .* \\\$0-open\d+ empty (\S+)", text[text.index("see\\ also"):])
    assert len(labels) >= 2
    (tmp_path / name).write_text(re.sub(r"(bng \d+ \d+ \d+) 0 (\\\$0-open)", r"\1 1 \2", text).replace("\\; pd open", "\\; opened"))
    watcher = Canvas()
    watcher.chain(watcher.obj(0, 0, "r opened"), watcher.obj(0, 0, "print opened"))
    watcher.chain(watcher.obj(0, 0, "loadbang"), watcher.obj(0, 0, "delay 1"), watcher.msg(0, 0, "; pd quit"))
    (tmp_path / "watcher.pd").write_text(str(watcher))
    log = puredata.run_patch(tmp_path / "watcher.pd", options=["-path", STAGE_PD, "-open", tmp_path / name]).log
    opened = re.findall(r"opened: (?:list )?(\S+) (.*)", log)
    assert opened == [(label if label.endswith(".pd") else f"{label}-help.pd", str(tmp_path)) for label in labels]
    assert all(file != name and (STAGE_PD / file).exists() for file, _ in opened)


def test_each_transformation_is_explained():
    page = (PATCHES / "waveset_fx~-help.pd").read_text().split(" transformations 0;")[1].split("#X restore")[0]
    explained = re.findall(r"#X text 12 \d+ (\w+), f \d+;\n#X text \d+ \d+ .{15}", page)
    assert explained == tables.params(tables.processors()["WavesetFX"])["transform"]["choices"]


@pytest.mark.parametrize("name", HELPS)
def test_no_markup_of_supercolliders_help_is_left(name):
    assert not re.findall(r"#X text .*(?:::|\bBuffer\b).*", (PATCHES / name).read_text())


@pytest.mark.parametrize("shore, is_heard", [(0, True), (1, True), (2, False), (3, False)])
def test_the_runners_shores_are_land(shore, is_heard, tmp_path):
    """It listens at a point that lies on the island, and on the wall beside the slit."""
    text = (PATCHES / "water_mesh_run~-help.pd").read_text().replace("-x 0.25", "-x 0.25 -pickx 0.56 -picky 0.4")
    (tmp_path / "shores.pd").write_text(re.sub(r"(vradio .*) 0;", rf"\1 {shore};", text))
    take = listen(tmp_path / "shores.pd", 1.5)
    assert not take.messages
    assert (peak(take.signals[:, 24000:]) > 1e-4) == is_heard
