"""The README's commands and its five lines of sclang, as a new user runs them."""

import re

import pytest

from rig.user import User
from tools import live
from tools.paths import ROOT
from tools.process import run
from tools.supercollider import free_port, sclang

README = (ROOT / "README.md").read_text()


@pytest.fixture(scope="module")
def user(tmp_path_factory):
    """Someone who has run the README's command to install."""
    user = User(tmp_path_factory.mktemp("home"))
    user.run("bash", "-ec", re.search(r"(?s)build it yourself.*?```sh\n(.*?)```", README)[1], cwd=ROOT)
    return user


def test_the_five_lines_make_a_sound(user):
    code = re.search(r"(?s)```supercollider\n(.*?)```", README)[1]
    assert len(code.splitlines()) == 5
    with live.jack() as jack, sclang({**jack, **user.env}, timeout=60, staged=False) as language:
        log = language.evaluate(f"""
            s.addr = NetAddr("127.0.0.1", {free_port()});
            s.options.bindAddress_("127.0.0.1").zeroConf_(false);
            {code};
            while {{ s.serverRunning.not }} {{ 0.1.wait }};
            ~level = Bus.control(s);
            {{ Out.kr(~level, Peak.ar(In.ar(0, 2)).reduce(\\min)) }}.play(s.defaultGroup, addAction: \\addAfter);
            3.wait;
            ~answered = Condition.new;
            ~level.get {{ |level| "level %".format(level).postln; ~answered.unhang }};
            ~answered.hang;
            s.quit""")
    assert not re.search(r"ERROR|FAILURE|(?m:^(Waveset|Synth|LoopBuffer)\w+: )", log), log
    assert 0.01 < float(re.search(r"(?m)^level (.*)", log)[1]) < 2


def test_pd_finds_the_library(user, tmp_path):
    assert (user.home / re.search(r"`\.dek` with `Linux-amd64`, into `~/(\S+)`", README)[1] / "wellenwerk/overview.pd").is_file()
    patch = tmp_path / "mine.pd"
    declaration = re.search(r"\[(declare .*?)\]", README)[1]
    nameless = ("directivity_interp~", "passage_search", "mass_net~", "mass_net2d")
    objects = "".join(f"#X obj 0 0 {name} {'w' * (name not in nameless)};\n" for name in re.findall(r"`\[(\w+~?)\]`", README))
    patch.write_text(f"#N canvas 0 0 99 99 12;\n#X {declaration};\n{objects}")
    log = run(["pd", "-noprefs", "-nogui", "-batch", "-noaudio", "-stderr", "-open", patch, "-send", "pd quit"],
              user.env).log
    assert objects and "wellenwerk " in log and not re.search("error|couldn't create", log), log
