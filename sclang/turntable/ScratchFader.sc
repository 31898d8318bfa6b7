ScratchFader : WellenwerkUGen {
	// The server ignores infinite inputs, but -inf dB must be silence.
	*ar { |a, b, position = 0.5, curve = 0, reverse = 0, volume = 0|
		^this.prMake(\audio, 1, a, b, position, curve, reverse, volume.asUGenInput.max(-120))
	}
}
