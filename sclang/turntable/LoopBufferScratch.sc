LoopBufferScratch : WellenwerkUGen {
	*ar { |numChannels, bufnum, rate = 1, run = 1, motor = 1, touch = 0, handRate = 0, trig = 0, startPos = 0,
		loop = 1, startTime = 0, brakeTime = 0|
		^this.arWithMotion(numChannels, bufnum, rate, run, motor, touch, handRate, trig, startPos, loop,
			startTime, brakeTime)[0]
	}

	*arWithMotion { |numChannels, bufnum, rate = 1, run = 1, motor = 1, touch = 0, handRate = 0, trig = 0,
		startPos = 0, loop = 1, startTime = 0, brakeTime = 0|
		var count = this.prCount(numChannels, \numChannels);
		var decks = this.prMake(\audio, count + 2, count, bufnum, rate, run, motor, touch, handRate, trig,
			startPos, loop, startTime, brakeTime);
		^this.prSplit(decks)
	}

	// [audio, position, speed], from one deck's outputs or from any nesting of decks.
	*prSplit { |outputs|
		var audio;
		if(outputs[0].isSequenceableCollection) { ^outputs.collect(this.prSplit(_)).flop };
		audio = outputs.drop(-2);
		^[if(audio.size == 1) { audio[0] } { audio }] ++ outputs.keep(-2)
	}
}
