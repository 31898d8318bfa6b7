"""Every example in the help, on supernova."""

import pytest

from hosts.tables import test_examples_live as examples
from tools import live
from tools.supercollider import sclang

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def language():
    with live.jack() as jack, sclang(jack, 1200) as running:
        live.boot(running, "supernova")
        yield running
        running.evaluate("s.quit")


test_the_examples_run_and_sound_on_supernova = examples.test_the_examples_run_and_sound
