// What the event types share. Each plays a note of a SynthDef that ends by itself. All but `out` and `gate` run in the event.
WellenwerkEvent {
	classvar score, scoreDefs, told;

	*initClass { told = Dictionary.new }

	// Whether the event itself has one of the keys, which its parent has anyway.
	*states { |... keys| ^currentEnvironment.keys.includesAny(keys) }

	*isScore { ^~server.isKindOf(ScoreStreamPlayer) }

	// A Score's player multiplies by its tempo, where a clock divides.
	*seconds { |beats| ^beats * if(this.isScore) { ~server.tempo } { (thisThread.clock.tryPerform(\tempo) ? 1).reciprocal } }

	// In seconds, if the event states how long it is held.
	*sustain { ^if(this.states(\sustain, \legato)) { this.seconds(~sustain.value) } }

	// It plays a copy with `controls`, so that the same event can be played again, and returns that.
	// An event that names no server has the default one, where the number of another server's `buffer` means something else.
	*play { |type, name, controls, buffer|
		var note = currentEnvironment.copy.putAll(controls).put(\instrument, name);
		var desc = SynthDescLib.global.at(name) ?? {
			Error("%: for so many channels, first call %.synthDef(%).add".format(type, type, name.asString.split($_).last)).throw
		};
		if(~server === Server.default and: { buffer.isKindOf(Buffer) }) { note[\server] = buffer.server };
		if(this.isScore) { this.prAddToScore(desc.def) };
		note.use { ~eventTypes[\note].value(~server) };
		^note
	}

	// Once, however many events have the same to say, and again after ten seconds without it.
	*prTell { |type, text|
		var line = "%: %".format(type.name, text), now = Main.elapsedTime;
		told = told.select { |time| now - time < 10 };
		if(told[line].isNil) { line.postln };
		told[line] = now
	}

	*prAddToScore { |def|
		if(score !== ~server) { score = ~server; scoreDefs = IdentitySet.new };
		if(scoreDefs.includes(def)) { ^this };
		scoreDefs.add(def);
		score.bundleList = [[0, [\d_recv, def.asBytes]]] ++ score.bundleList
	}

	// In a SynthDef. It rises in `attack`, falls in `release` to reach 0 when no seconds are `left`, and then frees the synth.
	*gate { |left, attack, release|
		var isOver = SetResetFF.ar(left <= 0);
		FreeSelf.kr(A2K.kr(isOver));
		^((Sweep.ar / attack).min(left / release).clip(0, 1) * 0.5pi).sin.squared * (1 - isOver)
	}

	// In a SynthDef. One channel is panned, and more are balanced. They start on the event's exact sample.
	*out { |out, sound, amp, pan|
		sound = sound.asArray;
		if(sound.size > 2) { sound = Splay.ar(sound) };
		OffsetOut.ar(out, if(sound.size == 1) { Pan2.ar(sound[0], pan, amp) } { Balance2.ar(sound[0], sound[1], pan, amp) })
	}
}
