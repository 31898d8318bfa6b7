"""DirectivityCalibration in sclang, with a running server."""

import re

import numpy as np
import pytest
import soundfile

from rig.patterns import GAINS, RATE, SENSITIVITIES, pink
from tools import live
from tools.supercollider import quote, sclang


def test_sclang_hands_the_gains_to_the_mix(server, tmp_path):
    takes = [tmp_path / "it's $a.wav", tmp_path / "b.wav"]
    for take, levels in zip(takes, SENSITIVITIES.reshape(2, 3)):
        soundfile.write(take, pink(levels), RATE, "FLOAT")
    with live.jack() as env, sclang(env, timeout=90) as language:
        live.boot(language, server)
        log = language.evaluate(f"""
            var done = Condition.new, next = {{ done.unhang }}, bus = Bus.control(s), found;
            var ring = Buffer.alloc(s, 18, 1, _.setnMsg(0, 6.collect {{ |i| [60 * i, 0, 1] }}.flat));
            found = DirectivityCalibration.read([{", ".join(map(quote, takes))}], next, next, [(1..3), "4-6"]); done.hang;
            {{ Out.kr(bus, A2K.kr(DirectivityInterp.ar(DC.ar(1) ! 6, 60, layout: ring, gains: found))) }}.play;
            s.sync; 0.3.wait;
            bus.get {{ |mix| ("found " ++ (found.gains ++ mix).join(" ")).postln; done.unhang }}; done.hang;
            DirectivityCalibration.read("/none.wav", nil, next); done.hang;
            try {{ DirectivityCalibration.read("/none.wav", microphones: [nil]) }} {{ |error| ("thrown " ++ error.what).postln }};
            found.free; s.quit; 0.2.wait""")
    assert np.array(re.search(r"(?m)^found (.*)", log)[1].split(), float) == pytest.approx([*GAINS, GAINS[1]], rel=1e-4)
    assert "thrown DirectivityCalibration: microphones must hold their numbers" in log, log
    assert len(re.findall(r"(?m)^DirectivityCalibration: .*none.wav", log)) == 1 and "ERROR" not in log, log
