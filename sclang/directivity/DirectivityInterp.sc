DirectivityInterp : WellenwerkUGen {
	*ar { |in, azimuth = 0, elevation = 0, distance = 1, layout, weighting = \cap, gains|
		^this.prMake(\audio, 1, this.prChannels(in), azimuth, elevation, distance,
			*DirectivityLayout.prInputs(this, layout, weighting, gains))
	}
}
