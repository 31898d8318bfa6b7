WavesetSynthContinuous : WellenwerkUGen {
	*ar { |wsData, idx, rate = 1, groupSize = 1, repeat = 1, amp = 1, pan = 0, numChannels = 1, envelope = \none,
		gate = 1, release = 0.02, bandLimited = 0|
		var count = this.prCount(numChannels, \numChannels);
		^this.prMake(\audio, count, wsData, idx, rate, groupSize, repeat, amp, pan, count,
			this.prChoice(envelope, SynthTriggered.envelopes, \envelope), gate, release, bandLimited)
	}
}
