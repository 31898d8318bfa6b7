"""usage: python -m tools.bind_privately FILE...

Empties the table of weak bindings in Mach-O files of one processor. zig's linker lists even hidden templates there, so
macOS would swap parts of our own C++ library for the system's. Each such pointer already leads to our own copy.
"""

import struct
import sys
from pathlib import Path

FLAGS_AT, COMMANDS_AT = 24, 32
WEAK_DEFINES, BINDS_TO_WEAK = 0x8000, 0x10000
DYLD_INFO_ONLY = 0x80000022


def bind_privately(path: Path) -> None:
    content = bytearray(path.read_bytes())
    [flags] = struct.unpack_from("<I", content, FLAGS_AT)
    struct.pack_into("<I", content, FLAGS_AT, flags & ~(WEAK_DEFINES | BINDS_TO_WEAK))
    at = COMMANDS_AT
    while (command := struct.unpack_from("<8I", content, at))[0] != DYLD_INFO_ONLY:
        at += command[1]
    start, size = command[6:]
    content[start:start + size] = bytes(size)  # the opcode for "done"
    path.write_bytes(content)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        bind_privately(Path(name))
