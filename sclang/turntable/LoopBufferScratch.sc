+ LoopBufferScratch {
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
