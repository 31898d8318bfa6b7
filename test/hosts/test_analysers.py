"""At control rate, an analyser hears every sample and loses no trigger."""

import numpy as np
import pytest
from test_passage_spotter import RATE, TUNE, line, play

from rig import Rig
from rig.measure import noise
from rig.scene import outputs, sound
from tools import tables


def test_the_analysers_are_known():
    assert {"WavesetAnalysis", "PassageChroma", "PassageSpotter", "TimecodeRate"} <= {
        name for name, table in tables.processors().items() if table["analyser"]}


@pytest.mark.both_servers
@pytest.mark.parametrize("block", [64, 256])
def test_each_block_gives_its_last_values(server, block):
    rig = Rig(0.48, block=block)
    tone = 2 * np.pi * 1300 * np.arange(rig.frames) / rig.rate
    units = [[rig.unit("WavesetAnalysis", method, wsData=rig.store(wsBufSize=50), in_=sound(0)),
              rig.unit("PassageChroma", method, in_=sound(0)),
              rig.unit("TimecodeRate", method, left=np.sin(tone), right=np.cos(tone))] for method in ("ar", "kr")]
    take = rig.render(server, *(unit[i] for row in units for unit in row for i in range(len(outputs(unit.table)))))
    audio, control = np.split(take.signals[:, block - 1::block], 2)
    assert np.array_equal(audio, control) and not take.messages
    assert audio[0, -1] > 0 and audio[2:14].max() > 0.5 and abs(audio[-1, -1]) == pytest.approx(1.3, rel=0.01)


def test_a_store_gets_every_sample(server):
    rig, hiss = Rig(0.2), noise(0.2, 1).astype(np.float32)
    store = rig.store()
    rig.unit("WavesetAnalysis", "kr", wsData=store, in_=hiss)
    player = rig.unit("WavesetSynthContinuous", wsData=store, idx=0, advance=1, gate=np.r_[np.zeros(999), 1])
    first = np.flatnonzero((hiss[1:] > 0) & (hiss[:-1] <= 0))[0] + 1
    assert np.array_equal(rig.render(server, player[0])[0][999:], hiss[first:first + rig.frames - 999])


def test_a_trigger_that_is_shorter_than_a_block_arrives(server):
    rig = Rig(4.608, RATE, 4096)
    passage = rig.buffer(play(TUNE))
    heard = [line(rig, np.zeros(delay), play(TUNE)) for delay in (2000, 3300, 4600)]
    units = [rig.unit("PassageSpotter", method, bufnum=passage, in_=one) for method in ("ar", "kr") for one in heard]
    audio, control = np.split(rig.render(server, *(unit[0] for unit in units)).signals.reshape(6, -1, 4096), 2)
    assert audio.any((1, 2)).all() and not audio[:, :, -1].any(1).all()
    assert np.array_equal(control[:, :, -1], audio.max(2))
