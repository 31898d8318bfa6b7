"""A program that reads SOFA through HDF5 gives the patterns of ours, which reads it through netCDF.

OTHER_PROGRAM is that program, and OTHER_RUNNER what starts it, such as Wine.
"""

import os
import shutil
import subprocess

import numpy as np
import pytest
from netCDF4 import Dataset

from rig.patterns import read_pattern
from test_directivity_import import BAD_FILES, GEOMETRIES, LEVELS, PLACES, spectra, write_sofa
from tools.paths import PROGRAM


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "Übung 音").mkdir()
    return tmp_path / "Übung 音"


def run(command, source, output, *options):
    source.with_name(output).unlink(missing_ok=True)
    # On Windows, a word that begins with a slash is an option.
    name = f"../{source.parent.name}/{source.name}"
    return subprocess.run([*command, "directivity", "import", name, output, *options], cwd=source.parent,
                          capture_output=True, encoding="utf-8", timeout=300)


def run_other(source, *options):
    return run([os.environ["OTHER_RUNNER"], os.environ["OTHER_PROGRAM"]], source, "other.csv", *options)


def agreed_gains(source, *options):
    ours, other = run([PROGRAM], source, "ours.csv", *options), run_other(source, *options)
    assert (ours.returncode, other.returncode) == (0, 0), ours.stderr + other.stderr
    assert other.stderr == ours.stderr
    paths = source.with_name("other.csv"), source.with_name("ours.csv")
    (radius, directions, gains), wanted = map(read_pattern, paths)
    assert radius == pytest.approx(wanted[0])
    assert np.exp(1j * np.radians(directions)) == pytest.approx(np.exp(1j * np.radians(wanted[1])), abs=1e-5)
    assert np.abs(gains - wanted[2]).max() < 0.011  # the last digit that is written
    credits = [[line for line in path.read_text("utf-8").splitlines() if line.startswith("#")] for path in paths]
    assert credits[0] == credits[1] and any("License" in line for line in credits[0])
    return gains


def test_every_outside_file(outside_data, folder):
    sources = sorted(outside_data.rglob("*.sofa"))
    if not sources:
        pytest.skip("the outside data has no SOFA file")
    for source in sources:
        with Dataset(source) as file:
            count = len(file.dimensions["M"])
        shutil.copyfile(source, folder / source.name)
        for measurement in {1, count}:
            agreed_gains(folder / source.name, "--measurement", str(measurement))


@pytest.mark.parametrize("name", GEOMETRIES)
def test_every_geometry(name, folder):
    assert agreed_gains(write_sofa(folder / "ä.sofa", spectra() | GEOMETRIES[name])) == pytest.approx(LEVELS, abs=0.006)


def test_impulse_responses_with_a_scalar_rate(folder):
    responses = np.random.default_rng(1).normal(size=(2, 6, 256))
    agreed_gains(write_sofa(folder / "a.sofa", {"Data.IR": ("MRN", responses), "Data.SamplingRate": ("", 48000),
                                                "ReceiverPosition": ("RC", PLACES, "spherical")}), "--measurement", "2")


def write_stored(path, kind="f8", unlimited="", **storage):
    with Dataset(path, "w") as file:
        file.License = "frei für alle"
        file.Title = ""
        file.setncatts({f"Note{i}": i for i in range(40)})  # so many that HDF5 keeps them in a heap
        file.setncattr_string("Organization", ["first", "second"])
        for axis, size in {"M": 1, "R": 6, "N": 31, "C": 3}.items():
            file.createDimension(axis, None if axis in unlimited else size)
        for name, (axes, values, *_) in spectra().items():
            chunks = [{"M": 1, "R": 4, "N": 7, "C": 2}[axis] for axis in axes]
            file.createVariable(name, kind, tuple(axes), chunksizes=chunks, **storage)[:] = values
        file["ReceiverPosition"].setncattr_string("Type", "spherical")
    return path


STORAGES = {
    "chunks": {},
    "compressed": {"zlib": True, "shuffle": True, "fletcher32": True, "complevel": 9},
    "unlimited": {"unlimited": "MR", "zlib": True},
    "big-endian floats": {"kind": ">f4", "endian": "big"},
}


@pytest.mark.parametrize("name", STORAGES)
def test_every_way_of_storing(name, folder):
    assert agreed_gains(write_stored(folder / "a.sofa", **STORAGES[name])) == pytest.approx(LEVELS, abs=0.006)


def write_uneven(path):
    with Dataset(write_stored(path, unlimited="R"), "a") as file:
        for name in "Data.Real", "Data.Imag":
            file[name][0, 6] = 1


def write_bare_dimension(path):
    write_sofa(path, {name: value for name, value in spectra().items() if name != "N"})


REFUSED = BAD_FILES | {"missing": write_uneven, "N is needed": write_bare_dimension,
                       "nccopy": lambda path: write_stored(path, compression="szip", szip_pixels_per_block=2)}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_file_is_named_with_its_cause(cause, folder):
    REFUSED[cause](folder / "bad.sofa")
    done = run_other(folder / "bad.sofa")
    assert done.returncode == 1 and "bad.sofa" in done.stderr and cause in done.stderr
    assert done.stderr.count("\n") == 1 and "Debian" not in done.stderr
    assert not (folder / "other.csv").exists()
