"""Where the project, its build and SuperCollider's own files are."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("WELLENWERK_BUILD", ROOT / "build")).resolve()
STAGE_SC = BUILD / "stage" / "SuperCollider" / "Wellenwerk"
STAGE_PD = BUILD / "stage" / "Pd" / "wellenwerk"
PROGRAM = BUILD / "stage" / "bin" / "wellenwerk"

# A folder from `unpack_hosts` in scripts/lib/unpack.sh. The hosts that it has stand in for this machine's.
HOSTS = Path(os.environ.get("WELLENWERK_HOSTS") or "/").resolve()
LAUNCHERS = HOSTS / "launchers"
if HOSTS != Path("/") and not LAUNCHERS.is_dir():
    raise FileNotFoundError(f"WELLENWERK_HOSTS names {HOSTS}, where no hosts are unpacked")
SEARCH_PATH = os.pathsep.join([str(LAUNCHERS)] * LAUNCHERS.is_dir() + os.get_exec_path())

SC_RESOURCES = (HOSTS if (LAUNCHERS / "sclang").exists() else Path("/")) / "usr/share/SuperCollider"
SC_PLUGINS = (HOSTS if (LAUNCHERS / "scsynth").exists() else Path("/")) / "usr/lib/SuperCollider/plugins"
