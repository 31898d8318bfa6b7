ScratchPattern : WellenwerkUGen {
	// [touch, handRate, fader]
	*ar { |trig = 0, technique = \baby, length = 0.25, speed = 1, tempo = 0, repeats = 1, returnSpeed = 1,
		beats = 1, cuts = 0, stop = 0|
		^this.prMake(\audio, 3, trig, this.prChoice(technique, this.techniques, \technique), length, speed, tempo,
			if(repeats == inf) { 0 } { repeats }, returnSpeed, beats, cuts, stop)
	}

	*techniques { ^#[\baby, \forward, \chirp, \tear, \transform, \flare, \crab, \scribble] }
}
