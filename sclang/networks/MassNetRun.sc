// Its table is in catalogue/networks_run.cpp.
MassNetRun : WellenwerkUGen {
	*ar { |net, in = 0, numChannels = 1, speed = 1, glide = 0.005| ^this.prRun(\audio, net, in, numChannels, speed, glide) }
	*kr { |net, in = 0, numChannels = 1, speed = 1, glide = 0.005| ^this.prRun(\control, net, in, numChannels, speed, glide) }

	*prRun { |rate, net, in, numChannels, speed, glide|
		numChannels = this.prCount(numChannels, \numChannels, 1024);
		^this.prMake(rate, numChannels, net, this.prChannels(in ? 0), numChannels, speed, glide)
	}

	// A SynthDef sorts its UGens. This keeps the listeners that are written after the runner behind it.
	addToSynth {
		super.addToSynth;
		synthDef !? { synthDef.widthFirstUGens = synthDef.widthFirstUGens.add(this) }
	}
}
