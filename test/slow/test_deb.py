"""apt installs the .deb into a new, minimal Debian, where it plays with no setting at all. scripts/systems/linux deb
runs this, and names Debian's SUITE and MIRROR."""

import os
import re
import shutil
import subprocess

import pytest
import soundfile

from rig.drums import RATE, TIMES, drums
from rig.user import TONES, check_blend
from tools.patches.canvas import Canvas
from tools.paths import BUILD

# The program runs before the hosts are installed, since they would supply libraries that the package forgot.
VISIT = f"""set -eux
cd /visit
export HOME=/root QT_QPA_PLATFORM=offscreen QTWEBENGINE_DISABLE_SANDBOX=1
apt-get install -qq --no-install-recommends ./wellenwerk_*.deb
wellenwerk onsets drums.flac > program.log
apt-get install -qq --no-install-recommends supercollider-server supercollider-language puredata-core
timeout 300 sclang -i none blend.scd > sclang.log 2>&1 < /dev/null
scsynth -o 1 -N score.osc _ scsynth.wav {RATE} WAV float > scsynth.log 2>&1
timeout 300 pd -nogui -batch -noaudio -nomidi -stderr -r {RATE} -open blend.pd -send 'pd dsp 1' > pd.log 2>&1
apt-get purge -qq wellenwerk
find /usr /etc -iname '*wellenwerk*' > left.log
"""
SCLANG = f"""
var def = SynthDef(\\blend, {{ Out.ar(0, ScratchFader.ar(*SinOsc.ar({list(TONES)}))) }});
Score.write([[0, [\\d_recv, def.asBytes]], [0, [\\s_new, \\blend, 1000, 0, 0]], [1.1, [\\c_set, 0, 0]]], "score.osc");
OnsetData.read("/visit/drums.flac", {{ |data| "onsets %".format(data.times.size).postln; 0.exit }}, {{ 1.exit }});
"""


def patch():
    top = Canvas()
    top.declarations.append("#X declare -path wellenwerk -lib wellenwerk;")
    start, fader = top.obj(0, 0, "loadbang"), top.obj(0, 0, "scratch_fader~")
    for inlet, tone in enumerate(TONES):
        top.connect(top.obj(0, 0, f"osc~ {tone}"), (fader, inlet))
    top.obj(0, 0, f"array define heard {RATE}")
    top.connect(start, top.chain(fader, top.obj(0, 0, "tabwrite~ heard")))
    top.chain(start, top.obj(0, 0, "delay 1100"), top.msg(0, 0, "write -bytes 4 pd.wav heard; pd quit"),
              top.obj(0, 0, "soundfiler"))
    return top


@pytest.fixture(scope="module")
def visit(tmp_path_factory):
    """What the visit to that system has left in its folder."""
    folder = tmp_path_factory.mktemp("visit")
    shutil.copy(*BUILD.glob("packages/*.deb"), folder)
    soundfile.write(folder / "drums.flac", drums(), RATE)
    for name, content in {"visit.sh": VISIT, "blend.scd": SCLANG, "blend.pd": patch()}.items():
        (folder / name).write_text(str(content))
    hooks = ['mkdir "$1/visit"', "sync-in . /visit", 'chroot "$1" sh /visit/visit.sh || tail "$1"/visit/*.log',
             "sync-out /visit ."]
    subprocess.run(["mmdebstrap", "--variant=apt", "--format=null", "--dpkgopt=force-unsafe-io",
                    *(f"--customize-hook={hook}" for hook in hooks), os.environ["SUITE"], "-", os.environ["MIRROR"]],
                   cwd=folder, check=True)
    return folder


def test_the_program_needs_only_the_packages_dependencies(visit):
    assert [*map(float, (visit / "program.log").read_text().split())] == pytest.approx(TIMES, abs=0.005)


def test_sclang_finds_the_classes_and_the_program(visit):
    log = (visit / "sclang.log").read_text()
    assert f"onsets {len(TIMES)}\n" in log and not re.search("WARNING|ERROR", log), log


@pytest.mark.parametrize("host", ["scsynth", "pd"])
def test_the_host_finds_it_and_plays(visit, host):
    log = (visit / f"{host}.log").read_text()
    assert not re.search("(?i)not installed|couldn't|error", log), log
    check_blend(visit / f"{host}.wav")


def test_removing_it_leaves_nothing(visit):
    assert (visit / "left.log").read_text() == ""
