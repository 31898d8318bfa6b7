TimecodeRate : WellenwerkUGen {
	// [touch, handRate]
	*ar { |left, right, carrier = 1000, reverse = 0, threshold = -50|
		^this.prMake(\audio, 2, left, right, carrier, reverse, threshold)
	}
}
