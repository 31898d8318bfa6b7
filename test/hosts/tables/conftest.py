"""The sample files of the jobs' tests."""

import shutil

import pytest

from rig.jobs import write_samples


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    write_samples(folder)
    return folder


@pytest.fixture
def among_samples(samples, tmp_path, monkeypatch):
    """The test works in a copy of them, with an empty cache."""
    shutil.copytree(samples, tmp_path / "work")
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
