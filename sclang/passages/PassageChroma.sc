PassageChroma : WellenwerkUGen {
	// Twelve pitch classes, from C upwards.
	*ar { |in, threshold = -70|
		^this.prMake(\audio, 12, in, threshold)
	}
}
