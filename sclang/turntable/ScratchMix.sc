ScratchMix : WellenwerkUGen {
	// [touch, handRate, level]
	*ar { |in, rule = \last, fader = 1, volume = 0, scrub = 0|
		^this.prMake(\audio, 3, this.prChannels(in), this.prChoice(rule, this.rules, \rule), fader, volume, scrub)
	}

	*rules { ^#[\last, \sum] }
}
