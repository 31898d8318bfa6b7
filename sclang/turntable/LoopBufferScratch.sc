LoopBufferScratch : WellenwerkUGen {
	*presets { ^#[\none, \sl1200_33, \sl1200_45] }

	*ar { |numChannels, bufnum, rate = 1, run = 1, motor = 1, touch = 0, handRate = 0, trig = 0,
		startPos = 0, loop = 1, startTime = 0, brakeTime = 0, preset = \none, torque = 1, friction = 1, slip = 0,
		keyLock = 0, wind = 0, loopStart = 0, loopEnd = 0, doneAction = 0, cues, cue = 0, toCue = 0, onsets,
		nextOnset = 0, prevOnset = 0, bpm = 120, beats = 0|
		^this.arWithMotion(numChannels, bufnum, rate, run, motor, touch, handRate, trig, startPos, loop,
			startTime, brakeTime, preset, torque, friction, slip, keyLock, wind, loopStart, loopEnd, doneAction,
			cues, cue, toCue, onsets, nextOnset, prevOnset, bpm, beats)[0]
	}

	*arWithMotion { |numChannels, bufnum, rate = 1, run = 1, motor = 1, touch = 0, handRate = 0, trig = 0,
		startPos = 0, loop = 1, startTime = 0, brakeTime = 0, preset = \none, torque = 1, friction = 1, slip = 0,
		keyLock = 0, wind = 0, loopStart = 0, loopEnd = 0, doneAction = 0, cues, cue = 0, toCue = 0, onsets,
		nextOnset = 0, prevOnset = 0, bpm = 120, beats = 0|
		var count = this.prCount(numChannels, \numChannels);
		var decks = this.prMake(\audio, count + 2, count, bufnum, rate, run, motor, touch, handRate, trig,
			startPos, loop, startTime, brakeTime, this.prChoice(preset, this.presets, \preset), torque, friction,
			slip, keyLock, wind, loopStart, loopEnd, doneAction, this.prTimes(cues), cue, toCue,
			this.prTimes(onsets), nextOnset, prevOnset, bpm, beats);
		^this.prSplit(decks)
	}

	// An Array of numbers is one table. Buffers expand to several decks, as bufnum does.
	*prTimes { |times|
		if(times.isNumber and: { times.frac != 0 }) { times = [times] }; // it cannot be a buffer's number
		if(times.isSequenceableCollection.not) { ^times ? -1 };
		if(times.isEmpty) { ^-1 };
		^if(times.every(_.isNumber)) { LocalBuf.newFrom(times.as(Array)) } { times.as(Array).collect(this.prTimes(_)) }
	}

	// [audio, position, speed], from one deck's outputs or from any nesting of decks.
	*prSplit { |outputs|
		var audio;
		if(outputs[0].isSequenceableCollection) { ^outputs.collect(this.prSplit(_)).flop };
		audio = outputs.drop(-2);
		^[if(audio.size == 1) { audio[0] } { audio }] ++ outputs.keep(-2)
	}
}
