// The event type \scratch: each event is a scratch on a deck of its own, as long as the event.
ScratchEventType : RecordEventType {
	*initClass { this.prAdd }
	*prType { ^\scratch }

	// A length of 0 stands for "what the push covers at rate".
	*synthDef { |numChannels = 1|
		^SynthDef(this.prName(numChannels), { |out = 0, bufnum = 0, startPos = 0, technique = 0, length = 0, rate = 1,
			repeats = 1, returnSpeed = 1, cuts = 0, amp = 0.1, pan = 0, sustain = 1|
			var count = repeats.floor.max(1), period = (sustain / count).max(0.01), pull = returnSpeed.clip(0.05, 20);
			var stroke = Select.kr(length.abs > 0, [rate * period * pull / (1 + pull), length]);
			var touch, handRate, fader, sound;
			#touch, handRate, fader = ScratchPattern.ar(1, technique, stroke, 1, 60 / period, count, pull, 1, cuts);
			sound = LoopBufferScratch.ar(numChannels, bufnum, 0, touch: touch, handRate: handRate, startPos: startPos);
			WellenwerkEvent.out(out, sound * (fader * WellenwerkEvent.gate(sustain - Sweep.ar, 0.004, 0.004)), amp, pan)
		})
	}

	// Runs in the event.
	*prControls {
		^(technique: this.prTechnique(~technique ? 0), startPos: ~startPos ?? { if(~onsets.isNil) { 0 } { this.prSlice[0] } },
			sustain: WellenwerkEvent.sustain ?? { WellenwerkEvent.seconds(~dur.value * ~stretch) })
	}

	*prTechnique { |name|
		if(name.isArray and: { name.isString.not }) { ^name.collect(this.prTechnique(_)) };
		^if(name.isKindOf(Symbol) and: { name.isMap }) { name } { ScratchPattern.choice(name) }
	}
}
