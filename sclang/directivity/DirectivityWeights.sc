DirectivityWeights : WellenwerkUGen {
	*ar { |numChannels = 12, azimuth = 0, elevation = 0, distance = 1, layout, weighting = \cap, gains|
		^this.prWeights(\audio, numChannels, azimuth, elevation, distance, layout, weighting, gains)
	}

	*kr { |numChannels = 12, azimuth = 0, elevation = 0, distance = 1, layout, weighting = \cap, gains|
		^this.prWeights(\control, numChannels, azimuth, elevation, distance, layout, weighting, gains)
	}

	*prWeights { |rate, numChannels, azimuth, elevation, distance, layout, weighting, gains|
		var count = this.prCount(numChannels, \numChannels);
		^this.prMake(rate, count, count, azimuth, elevation, distance,
			*DirectivityLayout.prInputs(this, layout, weighting, gains))
	}
}
