MeshScan : WellenwerkUGen {
	*ar { |basin, freq = 110, path = \line, x1 = 0.2, y1 = 0.5, x2 = 0.8, y2 = 0.5|
		^this.prMake(\audio, 1, basin, freq, this.prChoice(path, #[\line, \circle], \path), x1, y1, x2, y2)
	}
}
