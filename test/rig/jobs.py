"""Sample inputs for every job, chosen by its table, and the program's answers to them."""

import json
import subprocess

import numpy as np
import soundfile

from rig.drums import RATE, drums
from rig.patterns import SENSITIVITIES, pink
from rig.performances import play
from tools import tables
from tools.paths import PROGRAM, ROOT

JOBS = tables.jobs()
# What a required parameter gets: by job and name, then by name, then by type.
SAMPLES = {
    "readLayout.path": "layout.csv", "readPattern.path": "pattern.csv", "buildPattern.source": "saxophone",
    "findMarks.source": "marked.wav", "takes": ["noise.wav"], "source": "source.wav", "folder": "out",
    "sound": "drums.wav", "inPath": "drums.wav", "outPath": "out.wav", "text": "word",
}
# The optional parameters without which a job would have nothing to show.
EXTRAS = {"writeSlices": {"times": [0.25, 1, 1.5]}, "findPassages": {"targets": ["target.wav"], "mark": ["2:5:theme"]}}
# The job that makes each kind of store.
MAKERS = {"wavesets": "fillWavesets", "pattern": "buildPattern", "table": "readLayout"}


def write_samples(folder):
    soundfile.write(folder / "drums.wav", drums(beats=8), RATE, "FLOAT")
    soundfile.write(folder / "noise.wav", pink(SENSITIVITIES), RATE, "FLOAT")
    soundfile.write(folder / "source.wav", play(1, range(24)), 16000)
    soundfile.write(folder / "target.wav", play(1, range(24), 1.2), 16000)
    soundfile.write(folder / "marked.wav", play(1, range(4)), 16000)
    (folder / "marked.txt").write_text("0.1\t0.5\ttheme\n")
    (folder / "layout.csv").write_bytes((ROOT / "test/formats/layout.csv").read_bytes())
    (folder / "pattern.csv").write_bytes((ROOT / "test/formats/pattern-peaks-1.csv").read_bytes())
    (folder / "junk.wav").write_bytes(np.random.default_rng(1).bytes(4000))


def sample(job, param):
    """A store stands for itself, by what it holds."""
    if param["type"] == "store":
        return param["holds"]
    keys = (f"{job}.{param['name']}", param["name"], param["type"])
    return next((SAMPLES[key] for key in keys if key in SAMPLES), param["min"])


def inputs(job):
    return {**{param["name"]: sample(job, param) for param in JOBS[job]["params"] if param["required"]},
            **EXTRAS.get(job, {})}


def needs_store(job):
    return any(param["type"] == "store" and param["required"] for param in JOBS[job]["params"])


def faults(job):
    """Each way to get one input wrong: the inputs, and words that the one message must have."""
    good = inputs(job)
    for param in JOBS[job]["params"]:
        name = param["name"]
        if param["required"]:
            yield {key: value for key, value in good.items() if key != name}, f"{name} is missing"
        if param["type"] in ("number", "choice"):
            yield {**good, name: 2 * param["max"] + 1}, f"{name} must be from"
            yield {**good, name: "junk"}, f"{name} must be"
        if param["type"] in ("sound", "inPath") and param["required"]:
            # findMarks names a damaged file, so that the search can say what is wrong with it.
            for file in ("absent.wav",) if job == "findMarks" else ("absent.wav", "junk.wav"):
                yield {**good, name: file}, file


def options(given):
    return [f"--{name}={item}" for name, value in given.items() for item in (value if isinstance(value, list) else [value])]


def answers(*words, status=0, **how):
    """The last line's value, and the warnings. All lines must have the one form."""
    done = subprocess.run([PROGRAM, *words, "--json"], capture_output=True, **how)
    assert (done.returncode, done.stderr) == (status, b""), done
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    assert all(len(line) == 1 for line in lines) and all({"progress", "warning"} & set(line) for line in lines[:-1])
    assert all(0 <= line.get("progress", 0) <= 1 for line in lines)
    return lines[-1]["failure" if done.returncode else "results"], [line["warning"] for line in lines if "warning" in line]


def in_program(job, given, *words, **how):
    return answers("job", job, *options(given), *words, **how)[0]
