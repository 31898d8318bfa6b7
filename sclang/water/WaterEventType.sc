// The event type \water: each event is a stone on a WaterPad.
WaterEventType {
	*initClass {
		Class.initClassTree(Event);
		Event.addEventType(\water, { this.prPlay });
	}

	// Runs in the event.
	*prPlay {
		var pad = ~pad ?? { WaterPad.default }, own = currentEnvironment.keys; // without those of the parent
		var isTuned = own.includesAny(#[\freq, \midinote, \note, \degree]) or: { ~x.isNil and: ~y.isNil };
		var beat = (thisThread.clock.tryPerform(\tempo) ? 1).reciprocal, latency;
		if(pad.isKindOf(WaterPad).not) { Error("WaterEventType: \\pad must be a WaterPad, not %".format(pad)).throw };
		latency = (~latency ? pad.server.latency ? 0) + ~lag + (~timingOffset * beat);
		pad.settings.specs.keysDo { |key|
			if(key != \force and: { own.includes(key) }) { pad.prSet(key, currentEnvironment[key].asArray.first, latency) }
		};
		[if(isTuned) { ~detunedFreq.value } { 0 }, ~x ? -1, ~y ? -1, ~force ? 1, ~amp.value, ~pan].flop.do { |stone, i|
			var freq, x, y, force, amp, pan, key;
			#freq, x, y, force, amp, pan = stone;
			key = if(isTuned) { pad.placeOf(freq) } { 0.5 @ 0.5 };
			pad.prPlay(if(~x.isNil) { key.x } { x }, if(~y.isNil) { key.y } { y }, force, if(isTuned) { freq },
				[\amp, amp * 5] ++ if(own.includes(\pan)) { [\pan, pan] }, latency + (i * ~strum.abs * beat))
		}
	}
}
