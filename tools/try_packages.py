"""usage: python -m tools.try_packages ARCHIVE DEKEN_PACKAGE

Tries the two packages in this machine's hosts, on any system, with no sound card and only Python's own library.
SCLANG, SCSYNTH and PD name the hosts, and SC_PLUGINS the folder of the stock plugins.
"""

import array
import json
import math
import os
import subprocess
import sys
import tempfile
import wave
import zipfile
from pathlib import Path

RATE = 48000
CLICKS = 4
WORKS = "Wellenwerk works."

PATCH = """#N canvas 0 0 400 300 12;
#X obj 0 0 loadbang;
#X msg 0 30 bang \\; pd dsp 1;
#X obj 0 60 wellenwerk_check;
#X msg 0 90 \\; pd quit;
#X connect 0 0 1 0;
#X connect 1 0 2 0;
#X connect 2 0 3 0;
"""

SCRIPT = """var folder = thisProcess.nowExecutingPath.dirname;
var def = SynthDef("blend", { Out.ar(0, ScratchFader.ar(DC.ar(0.5), DC.ar(0.25), 0.25)) });
Score.write([[0, ["/d_recv", def.asBytes]], [0, ["/s_new", "blend", 1000, 0, 0]], [0.1, ["/c_set", 0, 0]]],
    folder +/+ "score.osc");
OnsetData.read(folder +/+ "clicks.wav", { |data| "found % onsets".format(data.times.size).postln; 0.exit }, { 1.exit });
"""


def run(*command: object, expected: str = "") -> None:
    print("==", *command, flush=True)
    headless = {"QT_QPA_PLATFORM": "offscreen", "QTWEBENGINE_DISABLE_SANDBOX": "1"} if sys.platform == "linux" else {}
    with tempfile.TemporaryFile() as file:
        try:
            subprocess.run([*map(str, command)], env={**os.environ, **headless}, stdout=file, stderr=file, timeout=200,
                           check=True)
        finally:
            file.seek(0)
            log = file.read().decode(errors="replace")
            print(log, flush=True)
    if expected not in log:
        sys.exit(f"FAILED: it did not print '{expected}'")


def unpack(package: str, folder: Path) -> None:
    with zipfile.ZipFile(package) as archive:
        for member in archive.infolist():
            os.chmod(archive.extract(member, folder), member.external_attr >> 16 & 0o777)


def write_clicks(path: Path) -> None:
    """Each half second is silence, and then a fading tone."""
    click = [0] * (RATE // 4) + [round(20000 * math.exp(-i / 1000) * math.sin(0.3 * i)) for i in range(RATE // 4)]
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes(array.array("h", click * CLICKS).tobytes())


def try_supercollider(package: Path, folder: Path) -> None:
    run(package / "bin/wellenwerk", "check", expected=WORKS)
    write_clicks(folder / "clicks.wav")
    (folder / "script.scd").write_text(SCRIPT)
    (folder / "sclang.yaml").write_text(json.dumps({"includePaths": [str(package)]}, ensure_ascii=False), "utf-8")
    run(os.environ["SCLANG"], "-l", folder / "sclang.yaml", folder / "script.scd", expected=f"found {CLICKS} onsets")
    run(os.environ["SCSYNTH"], "-i", 0, "-o", 1, "-D", 0, "-V", -1, "-U", f"{os.environ['SC_PLUGINS']}{os.pathsep}{package}",
        "-N", folder / "score.osc", "_", folder / "blend.wav", RATE, "WAV", "int16")
    with wave.open(str(folder / "blend.wav")) as file:
        heard = array.array("h", file.readframes(RATE))[-1] / 32768
    wanted = 0.5 * math.cos(math.pi / 8) + 0.25 * math.sin(math.pi / 8)
    if abs(heard - wanted) > 1e-3:
        sys.exit(f"FAILED: scsynth's crossfade gave {heard} for {wanted}")


def try_pd(package: Path, folder: Path) -> None:
    (folder / "check.pd").write_text(PATCH)
    run(os.environ["PD"], "-noprefs", "-nogui", "-batch", "-noaudio", "-nomidi", "-stderr", "-path", package.parent,
        "-path", package, "-open", folder / "check.pd", expected=WORKS)


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.stdout.reconfigure(encoding="utf-8")  # type: ignore[attr-defined]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name) / "Übung 1"
        # Most Macs and Windows would take the two folders' names for one.
        unpack(sys.argv[1], folder / "sc")
        unpack(sys.argv[2], folder / "pd")
        try_supercollider(folder / "sc/Wellenwerk", folder)
        try_pd(folder / "pd/wellenwerk", folder)
    print("Both packages work.")


if __name__ == "__main__":
    main()
