MeshChime : WellenwerkUGen {
	*ar { |basin, x = 0.5, y = 0.5, freq = 880, ring = 2.5, preset = \tube|
		^this.prMake(\audio, 1, basin, x, y, freq, ring, this.prChoice(preset, #[\tube, \bar], \preset))
	}
}
