"""What the packages for macOS hold, as far as it shows without a Mac. scripts/systems/macos runs this, with:

MACOS_PACKAGES   the folder with the two packages
MACOS_SYSTEM     libSystem.tbd, Apple's list of what the system exports
"""

import hashlib
import os
import re
import shutil
import struct
import subprocess
from pathlib import Path

import pytest

from tools.puredata import OBJECTS

PROCESSORS = {"arm64": (0x0100000C, "11.0"), "x86_64": (0x01000007, "10.15")}
PLUGIN = {"api_version", "load", "server_type", "unload"}
BINARIES = {
    "Wellenwerk/Wellenwerk_scsynth.scx": PLUGIN,
    "Wellenwerk/Wellenwerk_supernova.scx": PLUGIN,
    "Wellenwerk/bin/wellenwerk": None,
    "wellenwerk/wellenwerk.pd_darwin": {"wellenwerk_setup"},
    "wellenwerk/bin/wellenwerk": None,
}
ENTRY = "wellenwerk/mesh_fm~.pd_darwin"
ENTRIES = {f"wellenwerk/{name}.pd_darwin" for name in OBJECTS}
# It came with macOS 11, and Apple's FD_SET looks whether it is there.
GUARDED = "___darwin_check_fd_set_overflow"
each_binary = pytest.mark.parametrize("name", BINARIES)
each_processor = pytest.mark.parametrize("processor", PROCESSORS)


def text(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("macos")
    for pattern in "Wellenwerk-*-macOS-arm64+amd64-SuperCollider-*.zip", "*(Darwin-arm64-32)(Darwin-amd64-32)(Sources).dek":
        [package] = Path(os.environ["MACOS_PACKAGES"]).glob(pattern)
        text("unzip", "-q", shutil.copy(package, folder / "download.zip"), "-d", folder)  # to unzip, [ ] is a pattern
    return folder


@pytest.fixture
def dump(unpacked, name, processor):
    return lambda option: text("llvm-objdump", "--macho", f"--arch={processor}", option, unpacked / name).replace(
        f"{GUARDED} (weak_import)", GUARDED)


def half(path, processor):
    content = path.read_bytes()
    magic, count = struct.unpack_from(">2I", content)
    assert (magic, count) == (0xCAFEBABE, 2)
    places = {kind: (start, size) for kind, _, start, size, _ in struct.iter_unpack(">5I", content[8:48])}
    start, size = places[PROCESSORS[processor][0]]
    return content[start:start + size]


def test_they_hold_the_programs_the_classes_and_the_patches(unpacked):
    binaries = [path for path in unpacked.rglob("*") if path.is_file() and path.read_bytes()[:4] == b"\xca\xfe\xba\xbe"]
    assert {str(path.relative_to(unpacked)) for path in binaries} == set(BINARIES) | ENTRIES
    assert len({(unpacked / name).read_bytes() for name in ENTRIES}) == 1
    assert all(path.stat().st_mode & 0o555 == 0o555 for path in binaries)
    assert (unpacked / "Wellenwerk/Classes/UGens.sc").is_file() and (unpacked / "wellenwerk/overview.pd").is_file()


@pytest.mark.parametrize("name", [*BINARIES, ENTRY])
@each_processor
def test_the_signature_has_the_hash_of_every_page(unpacked, name, processor, dump):
    content = half(unpacked / name, processor)
    [(start, size)] = re.findall(r"LC_CODE_SIGNATURE\s+cmdsize 16\s+dataoff (\d+)\s+datasize (\d+)", dump("--private-headers"))
    start = int(start)
    assert start + int(size) == len(content)
    magic, _, _, kind, offset = struct.unpack_from(">5I", content, start)
    assert (magic, kind) == (0xFADE0CC0, 0)
    directory = content[start + offset:]
    magic, _, _, flags, first, _, _, count, limit, width, method, _, bits = struct.unpack_from(">9I4B", directory)
    is_ad_hoc, is_sha256 = flags & 2, (width, method) == (32, 2)
    assert magic == 0xFADE0C02 and is_ad_hoc and is_sha256 and limit == start
    pages = [content[at:min(at + (1 << bits), limit)] for at in range(0, limit, 1 << bits)]
    assert count == len(pages)
    assert directory[first:first + 32 * count] == b"".join(hashlib.sha256(page).digest() for page in pages)


@each_binary
@each_processor
def test_it_states_the_lowest_macos_and_links_only_the_system(name, processor, dump):
    headers = dump("--private-headers")
    assert re.findall(r"minos (\S+)", headers) == [PROCESSORS[processor][1]]
    assert set(re.findall(r"LC_LOAD\w*_DYLIB\s+cmdsize \d+\s+name (\S+)", headers)) == {
        "/usr/lib/libSystem.B.dylib", "/usr/lib/libiconv.2.dylib"}
    assert "LC_RPATH" not in headers


@each_binary
@each_processor
def test_its_cpp_library_does_not_mix_with_the_systems(dump):
    assert "WEAK_DEFINES" not in dump("--private-header") and "pointer" not in dump("--weak-bind")


@pytest.mark.parametrize("name", [name for name in BINARIES if BINARIES[name]])
@each_processor
def test_it_exports_what_its_host_calls(name, dump):
    exports = set(re.findall(r"(?m)^0x\w+ +_(\S+)", dump("--exports-trie")))
    assert {export for export in exports if not export.startswith("_")} == BINARIES[name]


@each_binary
@each_processor
def test_every_undefined_symbol_is_the_systems_or_the_hosts(unpacked, name, processor, dump):
    listed = text("llvm-nm", "-m", "--undefined-only", f"--arch={processor}", unpacked / name)
    bindings = re.findall(r"(?m)^__DATA.* (\S+) +(\S+)$", dump("--bind") + dump("--lazy-bind"))
    found = {(symbol, source) for source, symbol in bindings}
    assert len(found) > 20
    # zig also lists what only the code that it has dropped called. No binding names those.
    for line in listed.splitlines():
        symbol, source = re.search(r"external (\S+)(?: \((?:from (\S+)|dynamically looked up)\))?$", line).groups()
        found.add((symbol, source or "flat-namespace"))
    given = {
        "libSystem": set(re.findall(r"[\w$]+", Path(os.environ["MACOS_SYSTEM"]).read_text())),
        "libiconv": {"_iconv", "_iconv_open", "_iconv_close"},
    }
    # The servers export nothing: they hand a plugin a table.
    if name.endswith(".pd_darwin"):
        pd = text("llvm-nm", "--dynamic", "--defined-only", "--format=just-symbols", shutil.which("pd"))
        given["flat-namespace"] = {"_" + symbol for symbol in pd.split()}
        assert ("_class_new", "flat-namespace") in found
    assert [(symbol, source) for symbol, source in found if symbol not in given.get(source, ())] == []
    # Apple's headers make a function weak if it is newer than the lowest macOS.
    assert set(re.findall(r"weak external (\S+)", listed)) <= {GUARDED}


@each_binary
@each_processor
def test_dyld_leaves_no_pointer_to_a_symbol_unset(unpacked, name, processor, dump):
    """Code reaches other symbols through these pointers. Each is bound to its symbol, or leads to our own and is rebased."""
    def rows(table):
        return {(int(address, 16), last) for address, last in re.findall(r"(?m)^__DATA\S* +\S+ +(0x\w+).* (\S+)$", dump(table))}

    bound, rebased = rows("--bind") | rows("--lazy-bind"), dict(rows("--rebase"))
    listed = text("llvm-nm", "--defined-only", f"--arch={processor}", unpacked / name)
    ours = {(int(address, 16), symbol) for address, symbol in re.findall(r"(?m)^(\w{16}) . (\S+)$", listed)}
    content = half(unpacked / name, processor)
    base = int(re.search(r"segname __TEXT\s+vmaddr (\w+)", dump("--private-headers"))[1], 16)
    tables = dump("--indirect-symbols").split("Indirect symbols for ")
    pointers = [(int(address, 16), symbol) for table in tables if table.startswith("(__DATA")
                for address, symbol in re.findall(r"(?m)^(0x\w+).* (\S+)$", table)]
    assert len(pointers) > 20
    for address, symbol in pointers:
        [value] = struct.unpack_from("<Q", content, address - base)
        assert (address, symbol) in bound or address in rebased and (value, symbol) in ours, symbol
