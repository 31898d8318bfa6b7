// The event type \water: each event is a stone on a WaterPad.
WaterEventType {
	*initClass {
		Class.initClassTree(Event);
		Event.addEventType(\water, { if(WellenwerkEvent.isScore) { StoneEventType.prPlay } { this.prPlay } });
	}

	// Runs in the event.
	*prPlay {
		var pad = ~pad ?? { WaterPad.default };
		var isTuned = WellenwerkEvent.states(\freq, \midinote, \note, \degree) or: { ~x.isNil and: ~y.isNil };
		var beat = WellenwerkEvent.seconds(1), latency, outs;
		if(pad.isKindOf(WaterPad).not) { Error("WaterEventType: \\pad must be a WaterPad, not %".format(pad)).throw };
		latency = (~latency ? pad.server.latency ? 0) + ~lag + (~timingOffset * beat);
		pad.settings.specs.keysDo { |key|
			if(key != \force and: { WellenwerkEvent.states(key) }) { pad.prSet(key, currentEnvironment[key].asArray.first, latency) }
		};
		outs = if(WellenwerkEvent.states(\out)) { ~out.value } { pad.out }.asControlInput;
		[if(isTuned) { ~detunedFreq.value } { 0 }, ~x ? -1, ~y ? -1, ~force ? 1, ~amp.value, ~pan, outs].flop.do { |stone, i|
			var freq, x, y, force, amp, pan, out, key, controls;
			#freq, x, y, force, amp, pan, out = stone;
			// On its way to another bus, a voice does not pass the pad's output.
			controls = if(out == pad.out.asControlInput) { [\amp, amp * 5] } { [\amp, amp * 5 * pad.get(\volume).dbamp, \bus, out] };
			key = if(isTuned) { pad.placeOf(freq) } { 0.5 @ 0.5 };
			pad.prPlay(if(~x.isNil) { key.x } { x }, if(~y.isNil) { key.y } { y }, force, if(isTuned) { freq },
				controls ++ if(WellenwerkEvent.states(\pan)) { [\pan, pan] }, latency + (i * ~strum.abs * beat))
		}
	}
}
