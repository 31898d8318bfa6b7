"""The README's commands and its five lines of sclang, as a new user runs them."""

import os
import re
import subprocess

from tools import live
from tools.paths import BUILD, ROOT
from tools.process import run
from tools.supercollider import free_port, sclang

README = (ROOT / "README.md").read_text()


def install(home):
    """Runs the README's links in a new home folder."""
    (home / "build").symlink_to(BUILD)
    commands = re.findall(r"(?m)^(?:mkdir|ln) .*", README)
    subprocess.run(["bash", "-ec", "\n".join(commands)], cwd=home, env={**os.environ, "HOME": str(home)}, check=True)
    return {"HOME": str(home), "XDG_DATA_HOME": str(home / ".local" / "share")}


def test_the_five_lines_make_a_sound(tmp_path):
    code = re.search(r"(?s)```supercollider\n(.*?)```", README)[1]
    assert len(code.splitlines()) == 5
    with live.jack() as jack, sclang({**jack, **install(tmp_path)}, timeout=60, staged=False) as language:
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


def test_pd_finds_the_linked_library(tmp_path):
    env = install(tmp_path)
    patch = tmp_path / "mine.pd"
    declaration = re.search(r"\[(declare .*?)\]", README)[1]
    objects = "".join(f"#X obj 0 0 {name} {'w' * (name not in ('directivity_interp~', 'passage_search'))};\n"
                      for name in re.findall(r"`\[(\w+~?)\]`", README))
    patch.write_text(f"#N canvas 0 0 99 99 12;\n#X {declaration};\n{objects}")
    log = run(["pd", "-noprefs", "-nogui", "-batch", "-noaudio", "-stderr", "-open", patch, "-send", "pd quit"], env).log
    assert objects and "wellenwerk " in log and not re.search("error|couldn't create", log), log
