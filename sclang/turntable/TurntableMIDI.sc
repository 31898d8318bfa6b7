// Learns which MIDI controls are a TurntableMixer's fader and jog wheels, and plays them.
TurntableMIDI {
	const lesson = 8;
	var mixer, settings, <learning, heard, lastValues, responders;
	var holders; // for each deck, the control that has grabbed it

	*targets { ^#[\fader, \jogA, \jogB, \touchA, \touchB] }

	// A control is kept as one number: 2048 for a note, plus 128 times the channel, plus its own number.
	*specs {
		var specs = (ticksPerTurn: ControlSpec(8, 16384, \exp, 1, 128));
		this.targets.do { |target| specs[target] = ControlSpec(-1, 4095, \lin, 1, -1) };
		#[\jogACoding, \jogBCoding].do { |key| specs[key] = ControlSpec(0, 2, \lin, 1, 0) };
		^specs
	}

	*new { |mixer| ^super.newCopyArgs(mixer, mixer.settings).prInit }

	prInit {
		lastValues = IdentityDictionary.new;
		holders = [nil, nil];
		responders = [
			MIDIFunc.cc { |value, number, channel| this.prReceive(channel * 128 + number, value) },
			MIDIFunc.noteOn { |value, number, channel| this.prReceive(channel * 128 + number + 2048, value.sign * 127) },
			MIDIFunc.noteOff { |value, number, channel| this.prReceive(channel * 128 + number + 2048, 0) }
		].do(_.permanent_(true));
		if(this.class.targets.any(this.isLearnt(_))) { this.prConnect };
	}

	learn { |target|
		learning = target !? { this.prTarget(target) };
		heard = IdentityDictionary.new;
		target !? { this.prConnect };
	}

	forget { |target| settings[this.prTarget(target)] = -1; this.prLetGoOfStrays }
	isLearnt { |target| ^settings[this.prTarget(target)] >= 0 }
	ticksPerTurn { ^settings[\ticksPerTurn] }
	ticksPerTurn_ { |ticks| settings[\ticksPerTurn] = ticks }

	describe { |target|
		var control = settings[this.prTarget(target)].asInteger;
		^if(control >= 0) { "% %".format(if(control < 2048) { "CC" } { "note" }, control % 128) }
	}

	free { responders.do(_.free) }

	// A control that has lost its job could never end its touch.
	prLetGoOfStrays {
		#[\touchA, \touchB].do { |key, i|
			if(holders[i].notNil and: { holders[i] != settings[key] }) { holders[i] = nil; mixer.decks[i].letGo }
		}
	}

	prTarget { |target|
		if(this.class.targets.includes(target).not) {
			Error("TurntableMIDI: the targets are %, not %".format(this.class.targets.join(", "), target)).throw
		};
		^target
	}

	// Connections that the user has made are left as they are.
	prConnect {
		if(MIDIClient.initialized.not) { try { MIDIIn.connectAll(false) } { "TurntableMIDI: cannot open the MIDI system".warn } }
	}

	prReceive { |control, value|
		if(learning.notNil) { this.prLearn(control, value) };
		if(control == settings[\fader]) { mixer.fader = value / 127 };
		#[[\jogA, \touchA, \jogACoding], [\jogB, \touchB, \jogBCoding]].do { |keys, i|
			var deck = mixer.decks[i];
			if(control == settings[keys[1]]) {
				if(value >= 64) { holders[i] = control; deck.grab } { holders[i] = nil; deck.letGo }
			};
			if(control == settings[keys[0]]) {
				deck.move(this.prTicks(settings[keys[2]], value, lastValues[control]) * 1.8 / this.ticksPerTurn)
			};
		};
		lastValues[control] = value;
	}

	// Wheels that count forwards from 1 count backwards either from 65 up or from 127 down.
	prTicks { |coding, value, last|
		^switch(coding.asInteger,
			0, { case { value < 64 } { value } { value < 96 } { 64 - value } { value - 128 } },
			1, { value - 64 },
			{ value - (last ? value) + 64 % 128 - 64 })
	}

	prLearn { |control, value|
		var values = heard[control].add(value), isJog = #[\jogA, \jogB].includes(learning);
		var isTouch = #[\touchA, \touchB].includes(learning);
		heard[control] = values;
		// A hand on a jog wheel also turns it, and a fine fader sends its low bits on a second controller.
		if(isTouch) {
			if(value != 127 or: { control == settings[\jogA] } or: { control == settings[\jogB] }) { ^this }
		} {
			if(control >= 2048 or: { isJog and: { values.size < lesson } }) { ^this };
			if(isJog.not and: { values.size < 2 }) { ^this };
			if((control % 128).inclusivelyBetween(32, 63) and: { heard[control - 32].notNil }) { control = control - 32 };
		};
		this.class.targets.do { |target| if(settings[target] == control) { settings[target] = -1 } };
		settings[learning] = control;
		if(isJog) { settings[(learning ++ "Coding").asSymbol] = this.prCoding(values) };
		learning = nil;
		this.prLetGoOfStrays;
	}

	// The wheel turns forwards. One that sends its place counts up; one that sends steps stays near 1 or 65.
	prCoding { |values|
		var steps = values.differentiate.drop(1).collect { |step| step + 64 % 128 - 64 };
		^case
		{ steps.every(_ > 0) } { 2 }
		{ values.every { |value| (value - 64).abs < 32 } } { 1 }
		{ 0 }
	}
}
