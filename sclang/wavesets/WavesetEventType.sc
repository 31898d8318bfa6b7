// The event type \waveset: each event is one voice, in a synth of its own.
WavesetEventType {
	*initClass {
		Class.initClassTree(Event);
		Event.addEventType(\waveset, { |server| this.prPlay(server) });
		StartUp.add { (1..8).do { |count| this.synthDef(count).add } };
	}

	*prName { |numChannels| ^("wellenwerk_waveset_" ++ numChannels).asSymbol }

	// A repeat of 0 stands for "until sustain", and a tunedTo of 0 for "at its own pitch".
	*synthDef { |numChannels = 2|
		^SynthDef(this.prName(numChannels), { |out = 0, wsData = -1, isChosen = 0, idx = 0, wsDur = -1, rms = -1,
			peaks = -1, peak = -1, centroid = -1, pitch = -1, lookBackLimit = -1, rate = 1, tunedTo = 0, groupSize = 1,
			repeat = 0, amp = 0.1, pan = 0, envelope = 0, bandLimited = 0, sustain = 1|
			var isStart = Impulse.kr(0);
			// Unset after the first block, so that the selector rests.
			var targets = Select.kr(isStart, [-1 ! 6, [wsDur, rms, peaks, peak, centroid, pitch]]);
			var found = WavesetSelector.kr(wsData, targets[0], targets[1], targets[2], lookBackLimit, targets[3],
				targets[4], targets[5], groupSize);
			var index = Select.kr(isChosen, [found, idx]);
			var group = Latch.kr(WavesetGetFeature.kr(wsData, [\dur, \pitch], index, groupSize), isStart);
			var speed = rate * Select.kr(tunedTo > 0, [1, tunedTo / group[1].max(1e-3)]);
			var pass = group[0].max(1e-6) / speed.abs.clip(0.01, 100);
			var passes = Select.kr(repeat > 0, [(sustain / pass).round.max(1), repeat.floor.max(1)]);
			var longest = Select.kr(repeat > 0, [sustain * 1.5, sustain]).max(0.001);
			Line.kr(0, 0, (passes * pass).min(longest) + 0.02, doneAction: Done.freeSelf);
			OffsetOut.ar(out, SynthTriggered.ar(wsData, 1, index, speed, groupSize, passes, amp, pan, numChannels,
				envelope, bandLimited: bandLimited, maxDur: longest, maxVoices: 1));
		})
	}

	// Runs in the event. It plays a copy, so that the same event can be played again.
	*prPlay { |server|
		var event = currentEnvironment;
		var own = event.keys; // without those of the parent
		var states = { |... keys| own.includesAny(keys) };
		var store = ~wsData ?? { Error("WavesetEventType: the event needs a WavesetData under \\wsData").throw };
		var first = store.asArray.first;
		var sources = if(first.isKindOf(WavesetData)) { first.numChannels } { 1 };
		var size = (~groupSize ? ~num ? 1).clip(1, 4096).floor;
		var repeat = ~repeat ? ~repeats;
		var index = ~idx ?? { ~start !? { ~start + (size / 2).floor } };
		var isTimed = repeat.isNil or: { states.(\sustain, \legato) };
		var note = event.copy.putAll((
			instrument: this.prName(~numChannels ?? { sources.max(2) }),
			isChosen: index.notNil.binaryValue,
			idx: index ? 0,
			groupSize: size,
			repeat: repeat !? { repeat.clip(1, 1e9) } ? 0,
			tunedTo: if(states.(\freq, \midinote, \note, \degree)) { ~detunedFreq.value } { 0 },
			envelope: SynthTriggered.envelopeNumber(~envelope ? \none),
			sustain: if(isTimed) { ~sustain.value } { ~maxDur ? 30 }
		));
		if(SynthDescLib.global.at(note[\instrument]).isNil) {
			Error("WavesetEventType: for % channels, first call WavesetEventType.synthDef(%).add"
				.format(*(~numChannels ? sources).dup)).throw
		};
		// An event that names no server has the default one, where the store's number means something else.
		if(server === Server.default and: { first.isKindOf(WavesetData) }) { note[\server] = server = first.server };
		note.use { ~eventTypes[\note].value(server) };
		store.asArray.select(_.isKindOf(WavesetData)).do { |data| data.buffer.prHoldFor(note.use { this.prLongest(server) }) };
	}

	// Runs in the event. The seconds until its last voice has surely ended.
	*prLongest { |server|
		var most = { |value| value.asArray.flat.abs.maxItem ? 0 }, beat = (thisThread.clock.tryPerform(\tempo) ? 1).reciprocal;
		var delay = (most.(~timingOffset) + (most.(~strum) * ~id.size)) * beat + most.(~lag) + (~latency ? server.latency ? 0);
		^min(most.(~sustain) * 1.5 * max(beat, 1) + delay + 0.5, 3600)
	}
}
