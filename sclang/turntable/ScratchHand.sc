ScratchHand : WellenwerkUGen {
	// [touch, handRate]
	*ar { |position = 0, touch = 1, mode = \hold, scale = 1, wrap = 0, slack = 0|
		^this.prMake(\audio, 2, position, touch, this.prChoice(mode, this.modes, \mode), scale, wrap, slack)
	}

	*modes { ^#[\hold, \keep, \release] }
}
