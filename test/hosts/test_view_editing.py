"""Views are edited as Pd's own GUI boxes are, with a real pointer."""

import shutil
import time

import pytest

from rig.pd_desk import pd_desk
from tools import screen
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE
from tools.patches.panel import place

HANDLE = [0x4A, 0x7D, 0xFF]


def write(folder, box):
    patch = Canvas(600, 500)
    view = place(patch, 20, 20, box, (200, 150))
    patch.connect(patch.obj(450, 10, "r view"), view)
    patch.obj(400, 450, DECLARE)
    patch.chain(patch.obj(450, 60, "r out"), patch.obj(450, 90, "print out"))
    (folder / "view.pd").write_text(str(patch))
    return folder / "view.pd"


def saves(desk, path, box):
    """`box` is the end of the view's text."""
    def is_saved():
        desk.send("pd-view.pd menusave")
        return f" {box};" in " ".join(path.read_text().split())
    try:
        desk.until(is_saved, 15)
    except AssertionError:
        pytest.fail(f"{path.read_text()}\n{desk.log}")


def handle(desk, window):
    desk.until(lambda: (desk.pixels(window) == HANDLE).all(axis=2).any())
    rows, columns = (desk.pixels(window) == HANDLE).all(axis=2).nonzero()
    return columns.mean(), rows.mean()


def test_the_handle_resizes_in_one_step_and_the_patch_saves_the_settings(tmp_path):
    path = write(tmp_path, "water_view $0-basin -width 200 -height 150")
    with pd_desk(path, tmp_path) as desk:
        window = screen.find_window(desk.display, "view.pd")
        desk.send("pd-view.pd editmode 1")
        for zoom, size in [(1, "-width 240 -height 170"), (2, "-width 260 -height 180")]:
            desk.zoom(zoom)
            desk.until(lambda zoom=zoom: handle(desk, window)[0] > 200 * zoom)
            x, y = handle(desk, window)
            desk.move(window, [(x, y)])
            desk.do("mousedown", 1)
            desk.move(window, [(round(x) + 10 * step, round(y) + 5 * step) for step in range(1, 5)])
            desk.do("mouseup", 1)
            saves(desk, path, f"water_view \\$0-basin {size}")
        desk.send("pd-view.pd undo")
        saves(desk, path, "water_view \\$0-basin -width 240 -height 170")
        desk.send("pd-view.pd redo", "view camera 10 40", "view set other", "pd-view.pd editmode 0")
        saves(desk, path, "water_view \\$0-basin -width 260 -height 180 -camera 10 40")
        desk.until(lambda: not (desk.pixels(window) == HANDLE).all(axis=2).any())
        assert desk.errors() == []
    with pd_desk(path, tmp_path) as desk:
        desk.send("view get camera out")
        assert desk.wait("out:") == "camera 10 40" and desk.errors() == []


def test_properties_take_dollars_and_any_text(tmp_path):
    path = write(tmp_path, "turntable_view -title old")
    with pd_desk(path, tmp_path, manager=shutil.which("openbox")) as desk:
        window = screen.find_window(desk.display, "view.pd")
        for fields, setting in [({0: "200", 2: "$0-left $0-right", 7: '[exit] {a}; "b", c'}, "-width 200"),
                                ({1: "100"}, "-height 100")]:
            desk.move(window, [(100, 100)])
            desk.do("click", 3, "sleep", 0.5, "mousemove_relative", 20, 10, "sleep", 0.2, "click", 1)
            dialog = screen.find_window(desk.display, "turntable_view Properties")
            desk.do("windowfocus", "--sync", dialog, "sleep", 0.3)
            for field in range(max(fields) + 1):
                if field in fields:
                    desk.do("type", fields[field])
                desk.do("key", "Tab")
            desk.do("key", "Return")
            saves(desk, path, setting)
        edited = path.read_text()
        desk.send("view reset", "view get width out", "view get set out")
        assert desk.wait("out:") == "width 200" and desk.wait("out:").split()[1].removesuffix("-left").isdigit()
        desk.send("pd-view.pd undo", "pd-view.pd undo", "view get title out")
        assert desk.wait("out:") == "title old"
        saves(desk, path, "turntable_view -title old")
        assert desk.errors() == []
    assert "turntable_view \\$0-left \\$0-right -title" in edited
    path.write_text(edited)
    with pd_desk(path, tmp_path) as desk:
        desk.send("view get title out")
        assert desk.wait("out:").replace("\\", "") == 'title [exit] {a}; "b", c' and desk.errors() == []


@pytest.mark.skipif(not shutil.which("openbox"), reason="needs the window manager openbox")
def test_full_screen_at_start_up_lies_above_the_patch(tmp_path):
    with pd_desk(write(tmp_path, "water_view -fullscreen 1"), tmp_path, manager="openbox") as desk:
        screen.find_window(desk.display, "view.pd")
        time.sleep(1)
        desk.until(lambda: (desk.pixels("root") > 200).all(axis=2).mean() < 0.01)
        desk.do("key", "Escape")
        desk.until(lambda: (desk.pixels("root") > 200).all(axis=2).mean() > 0.1)
        assert desk.errors() == []
