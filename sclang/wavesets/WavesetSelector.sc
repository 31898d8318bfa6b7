WavesetSelector : WellenwerkUGen {
	*ar { |wsData, dur = -1, rms = -1, peaks = -1, lookBackLimit = -1, peak = -1, centroid = -1, pitch = -1,
		groupSize = 1, durWeight = 1, rmsWeight = 1, peaksWeight = 1, peakWeight = 1, centroidWeight = 1,
		pitchWeight = 1, numBest = 1|
		^this.prMake(\audio, 1, wsData, dur, rms, peaks, lookBackLimit, peak, centroid, pitch, groupSize,
			durWeight, rmsWeight, peaksWeight, peakWeight, centroidWeight, pitchWeight, numBest)
	}

	*kr { |wsData, dur = -1, rms = -1, peaks = -1, lookBackLimit = -1, peak = -1, centroid = -1, pitch = -1,
		groupSize = 1, durWeight = 1, rmsWeight = 1, peaksWeight = 1, peakWeight = 1, centroidWeight = 1,
		pitchWeight = 1, numBest = 1|
		^this.prMake(\control, 1, wsData, dur, rms, peaks, lookBackLimit, peak, centroid, pitch, groupSize,
			durWeight, rmsWeight, peaksWeight, peakWeight, centroidWeight, pitchWeight, numBest)
	}
}
