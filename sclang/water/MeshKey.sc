MeshKey : WellenwerkUGen {
	// [x, y, freq]
	*ar { |x = 0.5, y = 0.5, freq = 0, lowest = 36, size = 24, rule = \middle|
		^this.prMake(\audio, 3, x, y, freq, lowest, size, this.prChoice(rule, #[\middle, \octave], \rule))
	}

	*kr { |x = 0.5, y = 0.5, freq = 0, lowest = 36, size = 24, rule = \middle|
		^this.prMake(\control, 3, x, y, freq, lowest, size, this.prChoice(rule, #[\middle, \octave], \rule))
	}
}
