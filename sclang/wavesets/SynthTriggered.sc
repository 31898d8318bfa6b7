SynthTriggered : WellenwerkUGen {
	*envelopes { ^#[\none, \hann, \trapezoid, \decay, \swell] }

	*envelopeNumber { |envelope| ^this.prChoice(envelope, this.envelopes, \envelope) }

	*ar { |wsData, trig, idx, rate = 1, groupSize = 1, repeat = 1, amp = 1, pan = 0, numChannels = 1,
		envelope = \none, gate = 1, release = 0.02, bandLimited = 0, maxDur = 30, maxVoices = 512|
		var count = this.prCount(numChannels, \numChannels);
		^this.prMake(\audio, count, wsData, trig, idx, rate, groupSize, repeat, amp, pan, count,
			this.envelopeNumber(envelope), gate, release, bandLimited, maxDur,
			this.prCount(maxVoices, \maxVoices, 16384))
	}
}

WavesetSynthTriggered : SynthTriggered { }
