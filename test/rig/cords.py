"""Whether this Pd has multichannel cords."""

import re
from functools import lru_cache

import pytest

from tools.process import run


@lru_cache(maxsize=None)
def has_multichannel_cords():
    return int(re.search(r"Pd-0\.(\d+)", run(["pd", "-version"], {}, 60).log)[1]) >= 54


needs_multichannel_cords = pytest.mark.skipif(not has_multichannel_cords(), reason="this Pd is older than 0.54")
