import pytest

from rig import HOSTS
from tools.paths import ROOT
from tools.supercollider import SERVERS


@pytest.fixture(params=HOSTS)
def host(request):
    return request.param


@pytest.fixture(params=SERVERS)
def server(request):
    return request.param


@pytest.fixture
def outside_data():
    """The folder of reference data that is not ours to ship."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the outside data is absent")
    return folder
