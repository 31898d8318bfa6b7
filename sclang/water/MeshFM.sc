MeshFM : WellenwerkUGen {
	*ar { |trig, x = 0.5, y = 0.5, force = 1, freq = 220, ratio = 1, decay = 3, speed = 1, size = 32, basin,
		partials = 5, follow = 0, maxDur = 0, doneAction = 0, aging = 1, fade = 0.5|
		^this.prMake(\audio, 1, trig, x, y, force, freq, ratio, decay, speed, size, basin ? -1,
			partials, follow, maxDur, doneAction, aging, fade)
	}
}
