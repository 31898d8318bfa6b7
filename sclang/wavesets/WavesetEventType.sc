// The event type \waveset: each event is one voice, in a synth of its own.
WavesetEventType {
	*initClass {
		Class.initClassTree(Event);
		Event.addEventType(\waveset, { |server| ~server = server; this.prPlay });
		StartUp.add {
			(1..8).do { |count| this.synthDef(count).add };
			OSCFunc({ |reply, time, address| this.prMiss(address, reply[3].asInteger) }, '/wellenwerk_no_store').permanent_(true)
		};
	}

	*prMiss { |address, number|
		var store = WellenwerkStorage.prNameAt(address, number) !? { |name| "the store '%'".format(name) };
		WellenwerkEvent.prTell(this, "% (wsData) is missing or empty".format(store ?? { "buffer " ++ number }))
	}

	*prName { |numChannels| ^("wellenwerk_waveset_" ++ numChannels).asSymbol }

	// A tunedTo of 0 stands for "at its own pitch", and a rate2 above 100 for "no glide".
	*synthDef { |numChannels = 2|
		^SynthDef(this.prName(numChannels), { |out = 0, wsData = -1, amp = 0.1, pan = 0, rate = 1, tunedTo = 0, rate2 = 1e9,
			wsBy = 0, wsFrom = 0, wsUntil = 0, wsTo = 1, isCounted = 0, repeat = 1, sustain = 1, envelope = 0, bandLimited = 0,
			removeDC = 1, level = 0, isPeak = 0, wsDur = -1, rms = -1, peaks = -1, lookBackLimit = -1, peak = -1,
			centroid = -1, pitch = -1|
			OffsetOut.ar(out, WavesetEventVoice.prMake(numChannels, [wsData, amp, pan, rate, tunedTo, rate2, wsBy, wsFrom,
				wsUntil, wsTo, repeat.max(1) * isCounted, sustain, envelope, bandLimited, removeDC, level, isPeak, wsDur, rms,
				peaks, lookBackLimit, peak, centroid, pitch]));
		})
	}

	// This and the others run in the event.
	*prPlay {
		var store = ~wsData ?? { Error("WavesetEventType: the event needs a WavesetData under \\wsData").throw };
		var stores = store.asArray.select(_.isKindOf(WavesetData)), first = stores.first;
		var repeat = ~repeat ? ~repeats;
		var controls = (
			isCounted: repeat.notNil.binaryValue,
			repeat: repeat !? { repeat.asControlInput.min(1e9) } ? 1,
			tunedTo: if(WellenwerkEvent.states(\freq, \midinote, \note, \degree)) { ~detunedFreq.value } { 0 },
			envelope: SynthTriggered.envelopeNumber(~envelope ? \none),
			sustain: WellenwerkEvent.sustain ?? { if(repeat.isNil) { WellenwerkEvent.seconds(~sustain.value) } { ~maxDur ? 30 } }
		).putAll(this.prGroup);
		var name = this.prName(~numChannels ?? { (first !? (_.numChannels) ? 1).max(2) }), note;
		store.asArray.detect { |each| each.isKindOf(Symbol) and: { each.isMap.not } } !? { |symbol|
			Error("WavesetEventType: \\wsData takes a store, not its name: write WavesetData.named(%)".format(symbol.cs)).throw
		};
		controls[\sustain] = controls[\sustain].min(1e6);
		~wsamp !? { controls.putAll((level: ~wsamp.asControlInput.max(1e-9), isPeak: 1, amp: 1)) };
		note = WellenwerkEvent.play(this, name, controls, first !? (_.buffer));
		if(WellenwerkEvent.isScore.not) { stores.do { |data| data.buffer.prHoldFor(note.use { this.prLongest(~server) }) } };
	}

	// Where the group starts and ends, by the numbers of `By` and `Until` in wavesets/note.hpp.
	*prGroup {
		var by = #[\idx, \startTime, \start, \age, \place].detect { |key| key.envirGet.notNil };
		var until = #[\endTime, \end].detect { |key| key.envirGet.notNil };
		^(
			wsBy: #[nil, \idx, \start, \startTime, \age, \place].indexOf(by ?? { until !? \startTime }),
			wsFrom: by !? (_.envirGet) ? 0,
			wsUntil: #[nil, \end, \endTime].indexOf(until),
			wsTo: until !? (_.envirGet) ? ~groupSize ? ~num ? 1
		)
	}

	// The seconds until its last voice has surely ended.
	*prLongest { |server|
		var most = { |value| value.asArray.flat.abs.maxItem ? 0 };
		var delay = WellenwerkEvent.seconds(most.(~timingOffset) + (most.(~strum) * ~id.size)) + most.(~lag);
		^min(most.(~sustain) * 1.5 + delay + (~latency ? server.latency ? 0) + 0.5, 3600)
	}
}
