+ DirectivitySpectral {
	*latency { |sampleRate|
		sampleRate = sampleRate ?? { this.prSampleRate };
		^this.latencyFrames(sampleRate) / sampleRate
	}

	*latencyFrames { |sampleRate|
		sampleRate = sampleRate ?? { this.prSampleRate };
		^#[16384, 32768, 65536, 131072].collect { |limit| (sampleRate - limit).sign.max(0).asInteger + 1 }.product * 320
	}

	*prSampleRate {
		if(UGen.buildSynthDef.notNil) { ^SampleRate.ir };
		^Server.default.sampleRate ?? { Error("DirectivitySpectral: give a sample rate, or boot the server").throw }
	}

	// The second output carries the latency, which the class methods tell here.
	init { |... args|
		^super.init(*args).first
	}
}
