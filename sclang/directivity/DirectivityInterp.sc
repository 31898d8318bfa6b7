DirectivityInterp : WellenwerkUGen {
	*ar { |in, azimuth = 0, elevation = 0, distance = 1, layout|
		^this.prMake(\audio, 1, this.prChannels(in), azimuth, elevation, distance, this.prOptional(layout, \layout))
	}
}
