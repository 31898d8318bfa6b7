PassageSpotter : WellenwerkUGen {
	// [trig, score, tempo, duration, likeness, learned]
	*ar { |in, bufnum, threshold = 0.56, maxDur = 30|
		^this.prMake(\audio, 6, in, bufnum, threshold, maxDur)
	}
}
