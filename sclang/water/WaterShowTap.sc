// The one UGen in a WaterShow's synth: between two blocks it passes steps to the page, and touches back.
WaterShowTap : UGen {
	*prMake { |subject| ^this.multiNew(\control, subject) }

	numOutputs { ^0 }
	writeOutputSpecs { }
}
