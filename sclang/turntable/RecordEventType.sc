// What \slice and \scratch share: a Buffer, the onsets in it, and a SynthDef for each count of channels.
RecordEventType {
	*prAdd {
		Class.initClassTree(Event);
		Event.addEventType(this.prType, { this.prPlay });
		StartUp.add { [1, 2].do { |count| this.synthDef(count).add } };
	}

	*prName { |numChannels| ^"wellenwerk_%_%".format(this.prType, numChannels).asSymbol }
	*prFail { |text| Error("%: %".format(this.name, text)).throw }

	// The rest runs in the event. It is silent while the Buffer is being read, or the onsets are being found.
	*prPlay {
		var record = this.prRecord, first = record.asArray.first, isBuffer = first.isKindOf(Buffer);
		var channels = ~bufChannels ?? { if(isBuffer) { first.numChannels } { 1 } }, controls;
		if(isBuffer and: { first.bufnum.isNil }) { this.prFail("the Buffer has been freed") };
		if(channels.isNil and: { WellenwerkEvent.isScore }) { this.prFail("the Buffer's channels are unknown: state \\bufChannels") };
		if(~onsets.isKindOf(OnsetData) and: { ~onsets.isReady.not }) {
			^~onsets.prFailure !? { |text| WellenwerkEvent.prTell(this, "there are no onsets, so it is silent: " ++ text) }
		};
		controls = this.prControls;
		if(channels.isNil) { ^this };
		WellenwerkEvent.play(this, this.prName(channels.asInteger), controls.put(\bufnum, record), first)
	}

	// A NodeProxy's `set` turns a Buffer into its number.
	*prRecord {
		var record = if(WellenwerkEvent.states(\bufnum)) { ~bufnum } { ~onsets.tryPerform(\buffer) };
		if(record.isNil) { this.prFail("the event needs a Buffer under \\bufnum") };
		^if(record.isNumber) { ~server.cachedBufferAt(record.asInteger) ? record } { record }
	}

	// [start, end] in seconds, where an end of -1 is the sound's. A sound without onsets is one slice.
	*prSlice {
		var times = if(~onsets.isKindOf(OnsetData)) { ~onsets.times } { ~onsets }, index = ~slice ? 0;
		if(times.isSequenceableCollection.not) { this.prFail("the event needs an OnsetData or an Array of times under \\onsets") };
		if(index.asArray.every(_.isNumber).not) { this.prFail("\\slice must be a number, not %".format(index)) };
		if(times.isEmpty) { times = [0]; WellenwerkEvent.prTell(this, "there are no onsets, so the whole sound is one slice") };
		times = times.as(Array);
		index = index.floor.asInteger % times.size;
		^[times[index], (times ++ -1)[index + 1]]
	}
}
