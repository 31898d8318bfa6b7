MeshProbe : WellenwerkUGen {
	*ar { |basin, x = 0.5, y = 0.5|
		^this.prMake(\audio, 1, basin, x, y)
	}

	*kr { |basin, x = 0.5, y = 0.5|
		^this.prMake(\control, 1, basin, x, y)
	}
}
