MeshFilter : WellenwerkUGen {
	*ar { |basin, in, x1 = 0, y1 = 0.5, x2 = 1, y2 = 0.5, low = 100, high = 10000, depth = 4, dry = 0|
		^this.prMake(\audio, 1, basin, in, x1, y1, x2, y2, low, high, depth, dry)
	}
}
