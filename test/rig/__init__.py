"""Describes a test once, and renders it through scsynth, supernova or pd.

    rig = Rig(seconds=0.5)
    record = rig.buffer(samples)
    deck = rig.unit("LoopBufferScratch", numChannels=1, bufnum=record, rate=0.5)
    take = rig.render(host, deck[0])        # take[0] is a NumPy array; take.messages, what the host printed

An argument is a number, the name of a choice, a NumPy array (audio rate), Steps (control rate in
SuperCollider, messages in Pd), another unit's output, a buffer or a store, or a list of channels.
"""

from rig.graph import HOSTS, Rig, Steps, Take
from rig.in_supercollider import language

__all__ = ["HOSTS", "Rig", "Steps", "Take", "language"]
