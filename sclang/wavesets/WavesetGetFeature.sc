WavesetGetFeature : WellenwerkUGen {
	*features { ^#[\dur, \rms, \peaks, \peak, \centroid, \pitch] }

	*featureNumber { |feature| ^this.prChoice(feature, this.features, \feature) }

	*ar { |wsData, feature, idx, groupSize = 1|
		^this.prMake(\audio, 1, wsData, this.featureNumber(feature), idx, groupSize)
	}

	*kr { |wsData, feature, idx, groupSize = 1|
		^this.prMake(\control, 1, wsData, this.featureNumber(feature), idx, groupSize)
	}
}
