"""Where the project, its build and SuperCollider's own files are."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("WELLENWERK_BUILD", ROOT / "build")).resolve()
STAGE_SC = BUILD / "stage" / "SuperCollider" / "Wellenwerk"
STAGE_PD = BUILD / "stage" / "Pd" / "wellenwerk"
PROGRAM = BUILD / "stage" / "bin" / "wellenwerk"

SC_RESOURCES = Path("/usr/share/SuperCollider")
SC_PLUGINS = Path("/usr/lib/SuperCollider/plugins")
