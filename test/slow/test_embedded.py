"""The external and the static library in a libpd with several instances. scripts/checks/newest runs this."""

import re
import shutil
import subprocess

import numpy as np
import pytest
import soundfile

from rig import Rig, in_pd
from rig.measure import RATE, peak, sine
from rig.scene import SECONDS, outputs, stage
from tools import puredata, tables
from tools.patches.canvas import Canvas
from tools.patches.help import DECLARE
from tools.patches.panel import Wiring
from tools.paths import BUILD, HOSTS, ROOT, STAGE_PD
from tools.process import run

LIBPD = next(HOSTS.glob("usr/lib/*/libpd.so"), None)
pytestmark = pytest.mark.skipif(not LIBPD, reason=f"there is no libpd under {HOSTS}, where older hosts may be kept")
# Greetings, and what Pd's [soundfiler] and [expr] say.
ROUTINE = r"verbose\(\d\)|wellenwerk [\d.]+ \(|pd [\d.]+|.*: biggest amplitude|realloc called"
VIEWS = ("turntable_view track", "turntable_bar track", "water_view", "directivity_view", "passage_desk")


@pytest.fixture(scope="module")
def apps(tmp_path_factory):
    folder = tmp_path_factory.mktemp("apps")
    for command in (["--install", BUILD, "--prefix", folder / "prefix", "--component", "headers"],
                    ["--install", BUILD, "--prefix", folder / "prefix", "--component", "embedded"],
                    ["-S", ROOT / "test/slow/app", "-B", folder, f"-DCMAKE_PREFIX_PATH={folder / 'prefix'}",
                     f"-DLIBPD={LIBPD}", f"-DLIBPD_INCLUDE={HOSTS / 'usr/include/pd'}", "-DCMAKE_SKIP_RPATH=ON"],
                    ["--build", folder, "--parallel", "2"]):
        subprocess.run(["cmake", *command], check=True, timeout=200, stdout=subprocess.DEVNULL)
    return folder


def play(app, patches, package=STAGE_PD, config=None):
    """The lines of each Pd, and then the app's own. Freed memory is overwritten, so that its use shows."""
    words = [word for patch in patches for word in (patch if isinstance(patch, tuple) else (RATE, patch))]
    env = {"MALLOC_PERTURB_": "165", **({"XDG_CONFIG_HOME": str(config)} if config else {})}
    loader = next(LIBPD.parent.glob("ld-linux*.so.?"))
    lines = [[] for _ in range(len(patches) + 1)]
    for line in run([loader, "--library-path", LIBPD.parent, app, package, *words], env).log.splitlines():
        number, text = re.fullmatch(r"(?:(-?\d+) )?(.*)", line).groups()
        if not re.match(ROUTINE, text):
            lines[int(number or -1)].append(text)
    return lines


def write(folder, *columns):
    patch = Wiring()
    for column in ([DECLARE], *columns):
        patch.column(*column)
    folder.mkdir(exist_ok=True)
    (folder / "test.pd").write_text(str(patch))
    return folder / "test.pd"


def orchestra(folder, rate, pitch, step):
    """Every processor, and rain for its random numbers. Meanwhile the program reads a file again and again."""
    rig = Rig(SECONDS, rate)
    units = [stage(rig, table) for table in list(tables.processors().values())[::step]]
    units.append(stage(rig, tables.processors()["WaterMeshRun"], {"rain": 200}))
    folder.mkdir()
    soundfile.write(folder / "tune.wav", sine(1, pitch, 0.5), RATE)
    jobs = Wiring()
    jobs.column("loadbang", "!; app meet; store read tune.wav")
    jobs.column("r store", "waveset_data tune", "route read", "s count")
    jobs.column("r count", "!; store read tune.wav")
    jobs.column("loadbang", "delay 250", "!; app outlive")
    gate = jobs.column("r count", "spigot", "print wavesets")[1]
    jobs.connect(jobs.column("r over", "!1")[1], (gate, 1))
    jobs.connect(gate, jobs.column("!; app end; pd quit")[0])
    for box in (*VIEWS, "directivity_layout room", "wellenwerk_settings x"):
        jobs.column(box)

    translation = in_pd.Translation(rig, folder)
    translation.populate()
    translation.record([unit[i] for unit in units for i in range(len(outputs(unit.table)))])
    translation.timed[-1] = translation.timed[-1][0], "over bang"
    translation.top.subpatch(0, 0, "jobs", jobs)
    text = str(translation.patch())
    (folder / "alone.pd").write_text(text)
    (folder / "test.pd").write_text(text.replace("\\; pd quit", ""))
    return rate, folder / "test.pd"


def take_samples(folder):
    files = sorted(folder.glob("out*.wav"))
    samples = np.hstack([soundfile.read(file, always_2d=True)[0] for file in files])
    for file in files:
        file.unlink()
    return samples


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    """Two patches with the same names for other things, and what each gives in a Pd of its own."""
    folder = tmp_path_factory.mktemp("pair")
    patches = [orchestra(folder / "a", 48000, 300, 1), orchestra(folder / "b", 44100, 500, -1)]
    for rate, patch in patches:
        puredata.run_patch(patch.with_name("alone.pd"), rate)
    return patches, [take_samples(patch.parent) for _, patch in patches]


def busy(folder, wish):
    """It ends in the middle of a take, of a change of settings, and of reading a file."""
    folder.mkdir()
    soundfile.write(folder / "tune.wav", sine(20, 440, 0.5), RATE)
    return write(folder, ["r store", "waveset_data tune"], ["r take", "passage_take~"], *([view] for view in VIEWS),
                 ["r kept", "wellenwerk_settings x"], ["r kept", "wellenwerk_settings y"],
                 ["loadbang", "!; app meet; pd dsp 1; kept level 1, bang; take record . take"],
                 ["loadbang", "delay 6400.5 1 samp", f"!; kept level 2; store read tune.wav; app {wish}"])


def check_that_nothing_is_lost(folder):
    assert soundfile.info(folder / "take.wav").frames >= 6400
    for name in "xy":
        assert (folder / f"wellenwerk/pd/{name}.txt").read_text() == "wellenwerk-settings 1\nlevel 2\n"


@pytest.mark.parametrize("app", ["loading", "linked"])
def test_two_instances_play_as_if_alone_while_the_first_is_freed(apps, app, pair, tmp_path):
    patches, alone = pair
    first, a, b, own = play(apps / app, [busy(tmp_path / "first", "end"), *patches], config=tmp_path / "first")
    assert (first, own) == ([], ["program 1"] * (app == "linked"))
    for (_, patch), expected, lines, pitch in zip(patches, alone, (a, b), (300, 500)):
        assert peak(expected[:, ::2]) > 0.1
        assert np.array_equal(take_samples(patch.parent), expected)
        assert len(lines) == 1 and float(lines[0].removeprefix("wavesets: ")) == pytest.approx(pitch, abs=2)
    check_that_nothing_is_lost(tmp_path / "first")


def test_an_app_that_frees_nothing_keeps_its_signals_and_its_files(apps, tmp_path):
    assert play(apps / "loading", [busy(tmp_path / "a", "leave")], config=tmp_path / "a") == [[], []]
    check_that_nothing_is_lost(tmp_path / "a")


def test_classes_keep_their_names_when_the_pd_that_loaded_them_is_gone(apps, tmp_path):
    first = write(tmp_path / "a", ["loadbang", "!; app end"])
    second = write(tmp_path / "b", ["loadbang", "!; app outlive"], ["r job", "wellenwerk_job none"],
                   ["loadbang", "delay 10", "!; job bang; app end"])
    _, (at_first, afterwards), _ = play(apps / "loading", [first, second])
    assert at_first == afterwards and afterwards.startswith("error: wellenwerk_job: ")


def test_every_patch_opens_and_every_view_is_quiet(apps, tmp_path):
    """An app that draws patches itself tells Pd that their windows are on the screen."""
    names = sorted(STAGE_PD.rglob("*.pd"))
    assert len(names) == len(list((ROOT / "pd-patches").rglob("*.pd")))
    shown = Canvas()
    for view in VIEWS:
        shown.chain(shown.obj(0, 0, "r views"), shown.obj(0, 0, view))
    (tmp_path / "views.pd").write_text(str(shown))
    patches = [write(tmp_path / str(i), ["r views"], ["loadbang", "delay 200", "!; app end"],
                     ["loadbang", f"!; pd open {path.name} {path.parent}; pd-{path.name} vis 1, map 1; pd dsp 1; "
                                  "views window 1, width 200, fullscreen 1, window 0"])
               for i, path in enumerate([*names, tmp_path / "views.pd"])]
    told = dict(zip([*names, "views", "app"], play(apps / "loading", patches)))
    assert {name: lines for name, lines in told.items() if lines} == {
        STAGE_PD / "directivity_layout-help.pd": ["layout: microphones 4"]}


def test_the_static_library_needs_no_external_and_says_that_the_program_is_absent(apps, tmp_path):
    package = tmp_path / "wellenwerk"
    patch = write(tmp_path, ["loadbang", "!read tune.wav", "waveset_data tune", "!; app end"])
    soundfile.write(tmp_path / "tune.wav", sine(1, 440, 0.5), RATE)
    assert play(apps / "linked", [patch], package) == [
        [f"error: waveset_data: cannot run '{package}/bin/wellenwerk': No such file or directory"], ["program 0"]]
    shutil.copytree(STAGE_PD / "bin", package / "bin")
    assert play(apps / "linked", [patch], package) == [[], ["program 1"]]
