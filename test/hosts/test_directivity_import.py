"""`wellenwerk directivity import`. Python's netCDF4 writes the small files, from known formulas."""

import os
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
import soundfile
from netCDF4 import Dataset
from scipy import signal
from scipy.spatial.transform import Rotation

from rig.patterns import CENTRES, directivity, errors_in, read_pattern
from tools.paths import PROGRAM

PLACES = np.array([(0, 0, 2), (90, 0, 2), (180, 0, 2), (-90, 0, 2), (0, 90, 2), (30, -45, 2)], float)
LEVELS = -np.outer(np.arange(6), np.linspace(0, 4, 31))


def cartesian(places):
    around, up = np.radians(places[:, :2].T)
    return places[:, 2:] * np.c_[np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)]


def write_sofa(path, variables, conventions="SOFA"):
    """Each variable is its axes, its values, and perhaps the type of its coordinates."""
    with Dataset(path, "w") as file:
        file.Conventions = conventions
        file.setncattr_string("License", 'free,\n=1;"ü"')
        for name, (axes, values, *kind) in variables.items():
            for axis, size in zip(axes, np.shape(values)):
                if axis not in file.dimensions:
                    file.createDimension(axis, size)
            variable = file.createVariable(name, "f8", tuple(axes))
            variable[:] = values
            if kind:
                variable.Type = kind[0]
    return path


def spectra(levels=LEVELS, frequencies=CENTRES):
    values = (10 ** (levels / 20) * np.exp(1j * np.arange(len(frequencies))))[None]
    return {"N": ("N", frequencies), "Data.Real": ("MRN", values.real), "Data.Imag": ("MRN", values.imag),
            "ReceiverPosition": ("RC", PLACES, "spherical")}


@pytest.fixture
def imported(tmp_path):
    def run(source, *options):
        source = write_sofa(tmp_path / "<in> & out.sofa", source) if isinstance(source, dict) else source
        report = directivity("import", source, tmp_path / "pattern.csv", *options)
        return (*read_pattern(tmp_path / "pattern.csv"), errors_in(report))
    return run


def test_the_measured_loudspeaker_matches_its_spot_values(imported, outside_data):
    _, directions, gains, errors = imported(outside_data / "directivity" / "QSC_K8_5deg.sofa")
    assert len(gains) == 2522
    spots = [1225, 1243, 1261]
    assert np.abs(directions[spots]) == pytest.approx(np.array([(0, 0), (90, 0), (180, 0)]))
    assert gains[spots][:, [8, 17, 23, 26]] == pytest.approx(
        np.array([(1, -0.3, -1, -2.1), (0.4, -8.7, -15.9, -18.1), (0.2, -10.5, -22.6, -24.9)]), abs=0.06)
    assert errors[7:30, 5].max() < 1


@pytest.mark.parametrize("unit, row, band, value",
                         [(1, 0, 23, 0.0842504), (2, 100, 17, 0.3687458), (3, 613, 5, 0.0592026 - 0.4655393j)])
def test_the_dodecahedron_matches_its_spot_values(imported, outside_data, unit, row, band, value):
    radius, _, gains, _ = imported(outside_data / "directivity" / "ITA_Dodecahedron.sofa", "--measurement", unit)
    assert radius == pytest.approx(2) and gains.shape == (614, 31) and np.isfinite(gains).all()
    assert gains[row, band] == pytest.approx(20 * np.log10(abs(value)), abs=0.01)


TURN = Rotation.from_euler("zyx", [70, -20, 35], degrees=True)
GEOMETRIES = {
    "spherical": {},
    "cartesian": {"ReceiverPosition": ("RCI", cartesian(PLACES)[..., None], "cartesian")},
    "a source that is moved and turned": {
        "ReceiverPosition": ("RC", TURN.apply(cartesian(PLACES)) + [1, 2, 3], "Cartesian"),
        "SourcePosition": ("IC", [[1, 2, 3]], "cartesian"), "SourceView": ("IC", TURN.apply([[2, 0, 0]]), "cartesian"),
        "SourceUp": ("IC", TURN.apply([[0, 0, 1]]))},
    "a direction per measurement": {
        **{name: ("MRN", spectra()[name][1].swapaxes(0, 1)) for name in ("Data.Real", "Data.Imag")},
        "ReceiverPosition": ("RC", [[0, 0, 0]], "cartesian"), "SourcePosition": ("MC", PLACES, "spherical")},
}


@pytest.mark.parametrize("name", GEOMETRIES)
def test_every_geometry_gives_the_same_pattern(imported, name):
    radius, directions, gains, _ = imported(spectra() | GEOMETRIES[name])
    assert cartesian(np.c_[directions, [radius] * 6]) == pytest.approx(cartesian(PLACES), abs=1e-4)
    assert gains == pytest.approx(LEVELS, abs=0.006)


def test_a_source_on_a_turntable_is_heard_from_the_other_side(imported):
    _, directions, _, _ = imported(spectra() | GEOMETRIES["a direction per measurement"] | {
        "SourcePosition": ("IC", [[0, 0, 0]]), "ListenerPosition": ("IC", [[2, 0, 0]]),
        "SourceView": ("MC", [(25 * step, 0, 1) for step in range(6)], "spherical")})
    assert directions == pytest.approx(np.array([(-25 * step, 0) for step in range(6)]))


def warnings_of(tmp_path, variables, *options):
    done = subprocess.run([PROGRAM, "directivity", "import", write_sofa(tmp_path / "a.sofa", variables),
                           tmp_path / "a.csv", *options], capture_output=True, text=True, check=True)
    return done.stderr.splitlines()


def test_elevations_beyond_the_pole_are_named_and_can_be_read_as_colatitudes(tmp_path):
    variables = spectra() | {"ReceiverPosition": ("RC", PLACES * [1, -1, 1] + [0, 90, 0], "spherical")}
    warning, = warnings_of(tmp_path, variables)
    assert warning.startswith("wellenwerk: warning: ") and "ReceiverPosition has elevations from 0 to 135" in warning
    assert "--colatitude" in warning
    assert warnings_of(tmp_path, variables, "--colatitude") == warnings_of(tmp_path, spectra()) == []
    warnings_of(tmp_path, variables, "--colatitude")
    assert np.abs(read_pattern(tmp_path / "a.csv")[1][:, 0]) == pytest.approx(np.abs(PLACES[:, 0]), abs=1e-4)
    assert read_pattern(tmp_path / "a.csv")[1][:, 1] == pytest.approx(PLACES[:, 1], abs=1e-4)
    warning, = warnings_of(tmp_path, spectra() | {"ReceiverPosition": ("RC", PLACES * [0.01745, 0.01745, 1], "spherical")})
    assert "ReceiverPosition is read as degrees" in warning


@pytest.mark.parametrize("drift", [0.1, 8])
def test_a_source_that_drifts_over_many_measurements_is_read_along_its_receivers(imported, drift):
    notes = {name: ("MRN", spectra()[name][1].repeat(20, 0)) for name in ("Data.Real", "Data.Imag")}
    _, directions, gains, _ = imported(spectra() | notes | {
        "SourcePosition": ("IC", [[0, 0, 0]], "spherical"),
        "SourceView": ("MC", [(drift * np.sin(note), 0, 1) for note in range(20)], "spherical")})
    assert cartesian(np.c_[directions, [2] * 6]) == pytest.approx(cartesian(PLACES), abs=1e-4)
    assert gains == pytest.approx(LEVELS, abs=0.006)


def test_octaves_in_any_order_are_interpolated(imported):
    gains = imported(spectra(LEVELS[:, ::-3], CENTRES[::-3]))[2]
    assert gains == pytest.approx(LEVELS, abs=0.006)


def test_impulse_responses_give_their_power_in_each_band(imported):
    filters = [signal.butter(1, 400 * 2 ** i, fs=48000) for i in range(6)]
    responses = [signal.lfilter(*each, signal.unit_impulse(512, 9 * i)) for i, each in enumerate(filters)]
    gains = imported({"Data.IR": ("MRN", [responses]), "Data.SamplingRate": ("I", [48000]),
                      "ReceiverPosition": ("RC", PLACES, "spherical")})[2]
    inside = np.linspace(CENTRES / 10 ** 0.05, CENTRES * 10 ** 0.05, 500)
    powers = [abs(signal.freqz(*each, inside.ravel(), fs=48000)[1].reshape(inside.shape)) ** 2 for each in filters]
    assert gains == pytest.approx(10 * np.log10(np.mean(powers, axis=1)), abs=0.05)


def test_a_reference_becomes_flat_and_sound_pressures_become_gains(imported):
    assert imported(spectra(), "--reference", 3)[2] == pytest.approx(LEVELS - LEVELS[2], abs=0.006)
    assert imported(spectra(LEVELS + 94))[2] == pytest.approx(LEVELS, abs=0.006)
    assert imported(spectra(LEVELS[[4] * 6]), "--reference", "mean")[2] == pytest.approx(0, abs=0.006)


def test_the_report_shows_the_greater_error_of_a_jagged_pattern(imported):
    smooth, jagged = (imported(spectra(levels))[3] for levels in (LEVELS, LEVELS * 0 - np.arange(31) % 2 * 29))
    assert smooth[:, 1] == pytest.approx(LEVELS.min(axis=0), abs=0.06)
    assert smooth[7:30, 5].max() < jagged[:, 5].max() < 0.5


def test_the_plot_shows_each_level_on_its_side(imported, tmp_path):
    imported(spectra(), "--plot", tmp_path / "plot.svg", "--plot-bands", 20000)
    curves = ElementTree.parse(tmp_path / "plot.svg").findall(".//{*}polygon")
    # Right, top, left and bottom of each plane. The circle is 160 pixels for 40 dB.
    for curve, rows in zip(curves, [(3, 0, 1, 2), (0, 4, 2), (3, 4, 1)], strict=True):
        points = np.array([pair.split(",") for pair in curve.get("points").split()], float)[::90]
        for point, row, side in zip(points, rows, np.array([(1, 0), (0, -1), (-1, 0), (0, 1)])):
            assert point == pytest.approx(side * (160 + 4 * LEVELS[row, 30]), abs=0.2)


def without(name):
    return {key: value for key, value in spectra().items() if key != name}


BAD_FILES = {
    "empty, but a SOFA file": lambda path: path.touch(),
    "WAV sound file (for `directivity fit`), but a SOFA": lambda path: soundfile.write(path, [0.0], 8000, format="WAV"),
    "netCDF file, but not SOFA: SOFA's Data.Real": lambda path: write_sofa(path, {"rain": ("T", [1])}, "CF-1.8"),
    "damaged": lambda path: path.write_bytes(write_sofa(path, spectra()).read_bytes()[:3000]),
    "No such file": lambda path: None,
    "Data.Imag is needed": lambda path: write_sofa(path, without("Data.Imag")),
    "ReceiverPosition is missing": lambda path: write_sofa(path, without("ReceiverPosition")),
    "missing or not finite": lambda path: write_sofa(path, spectra(LEVELS * np.nan)),
    "has no direction": lambda path: write_sofa(path, spectra() | {"ReceiverPosition": ("RC", PLACES * 0)}),
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_is_named_with_its_cause(cause, tmp_path):
    BAD_FILES[cause](tmp_path / "bad.sofa")
    (tmp_path / "old.csv").write_text("old")
    message = directivity("import", tmp_path / "bad.sofa", tmp_path / "old.csv", status=1)
    assert "bad.sofa" in message and cause in message and message.count("\n") == 1
    assert (tmp_path / "old.csv").read_text() == "old"


def test_a_layout_is_never_written_over(imported, tmp_path):
    imported(spectra())
    imported(spectra())
    (tmp_path / "layout.csv").write_text("azimuth,elevation\n0,0\n90,0\n")
    assert "is a layout" in directivity("import", tmp_path / "<in> & out.sofa", tmp_path / "layout.csv", status=2)
    assert (tmp_path / "layout.csv").read_text() == "azimuth,elevation\n0,0\n90,0\n"


def test_only_import_needs_netcdf(tmp_path):
    assert "netcdf" not in subprocess.run(["ldd", PROGRAM], capture_output=True, text=True, check=True).stdout
    message = directivity("import", write_sofa(tmp_path / "a.sofa", spectra()), tmp_path / "a.csv", status=1,
                          env=os.environ | {"WELLENWERK_NETCDF": str(tmp_path / "absent.so")})
    assert "need the netCDF library" in message
