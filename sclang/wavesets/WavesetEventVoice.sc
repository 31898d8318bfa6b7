// The one UGen in a synth of WavesetEventType. `inputs` are the store, and then the values in wavesets/note.hpp.
WavesetEventVoice : MultiOutUGen {
	*prMake { |numChannels, inputs| ^this.multiNewList([\audio, numChannels] ++ inputs) }

	init { |numChannels ... args|
		inputs = args;
		^this.initOutputs(numChannels, rate)
	}
}
