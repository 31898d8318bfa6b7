WavesetAnalysis : WellenwerkUGen {
	*ar { |wsData, in, active = 1, minWSLen = 0.0005, noiseGate = 0, lowPass = 0, highPass = 0, maxWSLen = 0,
		cutChannel = 0|
		^this.prMake(\audio, 2, wsData, this.prChannels(in), active, minWSLen, noiseGate, lowPass, highPass,
			maxWSLen, cutChannel)
	}
}
