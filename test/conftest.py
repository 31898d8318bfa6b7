import re

import pytest

from rig import HOSTS
from tools.paths import ROOT
from tools.supercollider import SERVERS

# A file that starts one of these spends most of its time waiting for the clock.
WAITS = re.compile(r"live\.jack\(|desk\(")
# These take so long that the other workers would be left idle if they came late.
LONGEST = ("test_examples_live.py", "test_examples_supernova_live.py", "test_demo.py", "test_ending_live.py")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """supernova computes for most of a second whenever it starts, so a test's repetition on it counts as slow."""
    for item in items:
        arguments = item.callspec.params.values() if hasattr(item, "callspec") else ()
        if "supernova" in (a for a in arguments if isinstance(a, str)) and not item.get_closest_marker("both_servers"):
            item.add_marker("slow")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_finish(session):
    """After the longest files come those that wait, to run beside each other. Of each kind, the larger lead."""
    paths = [item.path for item in session.items]
    ranks = {path: (path.name not in LONGEST, not WAITS.search(path.read_text()), -paths.count(path), path)
             for path in set(paths)}
    session.items.sort(key=lambda item: ranks[item.path])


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
