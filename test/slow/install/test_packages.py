"""The three packages, unpacked away from the checkout."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tools.paths import BUILD, ROOT, SC_PLUGINS, SC_RESOURCES
from tools.puredata import OBJECTS

RUNTIMES = r"(libc|libm|libdl|libpthread|libgcc_s|libstdc\+\+|ld-linux[\w-]*)\.so\.\d+"


def output(*command):
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE).stdout


@pytest.fixture(scope="module")
def packages():
    """By ending."""
    folder = BUILD / "packages"
    shutil.rmtree(folder, ignore_errors=True)
    output("cmake", "--build", BUILD, "--target", "package")
    return {path.suffix: path for path in folder.iterdir()}


@pytest.fixture(scope="module")
def version():
    return re.search(r"\d+\.\d+\.\d+", output(BUILD / "stage/bin/wellenwerk", "--version"))[0]


@pytest.fixture(scope="module")
def processor():
    return output("dpkg", "--print-architecture").strip().replace("armhf", "armv7")


def test_the_trial_for_other_systems_passes_here(packages, user):
    hosts = {"SCLANG": "sclang", "SCSYNTH": "scsynth", "PD": "pd", "SC_PLUGINS": SC_PLUGINS}
    log = user.run(sys.executable, "-B", "-m", "tools.try_packages", packages[".zip"], packages[".dek"], env=hosts, cwd=ROOT)
    assert log.endswith("Both packages work.\n")


def unzip(user, package, folder):
    folder.mkdir(parents=True)
    with package.open("rb") as source, open(user.home / "download.zip", "wb") as copy:  # to unzip, [ ] is a pattern
        shutil.copyfileobj(source, copy)
    user.run("unzip", "-q", "download.zip", "-d", folder)
    return os.listdir(folder)


def check_links(modules, count):
    assert len(modules) == count
    for module in modules:
        needed = re.findall(r"\(NEEDED\).*\[(.*)\]", table := output("readelf", "-d", module))
        assert needed and all(re.fullmatch(RUNTIMES, name) for name in needed) and "PATH)" not in table, table


def test_the_archive_plays(packages, user, version, processor):
    release = re.search(r"\d+\.\d+", output("scsynth", "-v"))[0]
    assert packages[".zip"].name == f"Wellenwerk-{version}-Linux-{processor}-SuperCollider-{release}.zip"
    assert unzip(user, packages[".zip"], user.extensions) == ["Wellenwerk"]
    check_links(list(user.extensions.rglob("*.so")), 2)
    user.check_supercollider()


def test_the_deken_package_plays_and_has_its_source(packages, user, version, processor):
    package = packages[".dek"]
    assert package.name == f"wellenwerk[v{version}](Linux-{processor}-32)(Sources).dek"
    assert package.with_suffix(".dek.sha256").read_text() == hashlib.sha256(package.read_bytes()).hexdigest()
    assert unzip(user, package, user.externals) == ["wellenwerk"]
    folder = user.externals / "wellenwerk"
    assert f"VERSION {version}," in (folder / "wellenwerk-meta.pd").read_text()
    check_links(list(folder.glob("*.pd_linux")), 1 + len(OBJECTS))
    user.check_pd()
    for name in output("git", "-C", ROOT, "ls-files", "-z").split("\0")[:-1]:
        assert name.startswith(".") or (folder / "source" / name).exists(), name


def test_packaging_leaves_no_class_where_a_quark_would_compile_it(packages):
    folder = packages[".zip"].parent
    assert all("ignore" in path.relative_to(folder).parts for path in folder.rglob("*.sc"))


def test_the_quark_has_the_same_version(version):
    assert f'version: "{version}"' in (ROOT / "Wellenwerk.quark").read_text()


def test_the_deb_plays_from_the_folders_of_debians_hosts(packages, user, tmp_path):
    root = tmp_path / "root"
    user.run("dpkg-deb", "--extract", packages[".deb"], root)
    assert os.listdir(root) == ["usr"] and not list((root / "usr/share").rglob("*.so"))
    for host in ("lib/pd/extra/wellenwerk", "share/SuperCollider/Extensions/Wellenwerk"):
        assert set(os.listdir(root / "usr" / host / "unattended")) > set(os.listdir(ROOT / "unattended"))

    # Each host says where it looks, and is then pointed at the same place in the unpacked tree.
    with user.sclang() as language:
        classes = re.search(r"at (/.*)", language.evaluate('("at" + Platform.systemExtensionDir).postln'))[1]
    assert (SC_PLUGINS / "OscUGens.so").exists() and (SC_PLUGINS / "OscUGens_supernova.so").exists()
    search = user.run("pd", "-noprefs", "-nogui", "-noaudio", "-nomidi", "-verbose", "-lib", "none", "-send", "pd quit")
    assert "tried /usr/lib/pd/extra/none/none.pd_linux" in search
    plugins, externals = root / SC_PLUGINS.relative_to("/"), root / "usr/lib/pd/extra"
    configuration = tmp_path / "sclang.yaml"
    configuration.write_text(json.dumps({"includePaths": [f"{root}{classes}"]}))
    startup = user.home / ".config/SuperCollider/startup.scd"
    startup.parent.mkdir(parents=True, exist_ok=True)
    startup.write_text(f'Server.default.options.ugenPluginsPath = "{plugins}"')
    assert (SC_RESOURCES / "../../lib/SuperCollider/plugins").resolve() == SC_PLUGINS  # where the classes look

    check_links([*plugins.iterdir(), *externals.rglob("*.pd_linux")], 3 + len(OBJECTS))
    user.check_supercollider(["-l", configuration], ["-U", f"{SC_PLUGINS}:{plugins}"])
    user.check_pd("-path", externals)


def test_the_deb_depends_on_what_it_links(packages, user):
    depends = set(re.findall(r"(?:^|, )([^ ,\n]+)", output("dpkg-deb", "--field", packages[".deb"], "Depends")))
    needed = re.findall(r"\(NEEDED\).*\[(.*)\]", output("readelf", "-d", BUILD / "stage/bin/wellenwerk"))
    assert "libsndfile.so.1" in needed
    for library in needed:
        assert depends & set(re.findall(r"(?m)^([^:]+):", output("dpkg", "--search", f"*/{library}"))), library
    assert "Inst wellenwerk" in user.run("apt-get", "--simulate", "--no-install-recommends", "install", packages[".deb"])
