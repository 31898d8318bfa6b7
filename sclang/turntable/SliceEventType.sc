// The event type \slice: each event plays a sound from one onset to the next.
SliceEventType : RecordEventType {
	*initClass { this.prAdd }
	*prType { ^\slice }

	// Forwards it opens quickly, to keep the attack. It has closed before the next onset.
	*synthDef { |numChannels = 1|
		^SynthDef(this.prName(numChannels), { |out = 0, bufnum = 0, startPos = 0, endPos = -1, rate = 1, keyLock = 0,
			amp = 0.1, pan = 0, sustain = 1|
			var end = Select.kr(endPos < 0, [endPos, BufDur.kr(bufnum)]);
			var first = Latch.kr(rate, Impulse.kr(0)), isBack = first < 0, speed = rate.abs.clip(0.001, 100);
			var sound = LoopBufferScratch.ar(numChannels, bufnum, speed * (1 - (2 * isBack)), loop: 0, keyLock: keyLock,
				startPos: Select.kr(isBack, [startPos, end]));
			var left = min(end - startPos - Sweep.ar(0, speed) / speed, sustain * (first.abs > 0) - Sweep.ar);
			var gate = WellenwerkEvent.gate(left, isBack * 0.004 + 0.001, 0.005);
			WellenwerkEvent.out(out, sound * gate, amp, pan)
		})
	}

	// Runs in the event.
	*prControls {
		var slice = this.prSlice;
		^(startPos: slice[0], endPos: slice[1], sustain: WellenwerkEvent.sustain ? ~maxDur ? 30)
	}
}
