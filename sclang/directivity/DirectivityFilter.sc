DirectivityFilter : WellenwerkUGen {
	*ar { |in, azimuth = 0, elevation = 0, distance = 1, pattern|
		if(pattern.isKindOf(Symbol) or: { pattern.isString }) {
			Error("DirectivityFilter: pattern must be a DirectivityPattern; make one with DirectivityPattern(%)"
				.format(pattern.cs)).throw
		};
		^this.prMake(\audio, 1, in, azimuth, elevation, distance, this.prOptional(pattern, \pattern))
	}
}
