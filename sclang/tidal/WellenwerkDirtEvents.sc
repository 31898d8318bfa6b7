// Turns Tidal's parameters into synths. All that reads a parameter runs in SuperDirt's event.
WellenwerkDirtEvents {
	// Real-time memory in KB, rounded up. A stone needs more for each mass, and a transformation for each second of delay.
	const stoneSize = 30, scratchSize = 60, voiceSize = 16, transformSize = 80;
	var main, owner, samples, dirt, bus, clearName, panNames, transformName, booked, watcher;

	*new { |main, owner, samples| ^super.newCopyArgs(main, owner, samples, main.dirt).prInit }

	prInit {
		var channels = dirt.numChannels;
		bus = owner.bus(2);
		clearName = owner.define(SynthDef(\wellenwerk_dirt_clear, { ReplaceOut.ar(bus, Silent.ar(2)) }));
		panNames = [1, 2].collect { |count|
			owner.define(SynthDef(\wellenwerk_dirt_pan, { |out, pan = 0, level = 1|
				Out.ar(out, \DirtPan.asClass.ar(In.ar(bus, count) * level, channels, pan))
			}))
		};
		transformName = owner.define(SynthDef(\wellenwerk_dirt_wsfx, { |out, transform, groupSize = 1, amount = 1, mix = 1,
			count = 0, ratio = 0, maxDelay = 0.2, shape = 1|
			ReplaceOut.ar(out, WavesetFX.ar(In.ar(out, channels), transform, groupSize, amount, 0, mix, count, ratio, maxDelay,
				shape: shape, cutChannel: -1))
		}));
		booked = IdentityDictionary.new;
		watcher = OSCFunc({ |message| booked.removeAt(message[1]) }, '/n_end', dirt.server.addr).fix;
	}

	// A text never reaches the server, which would take "crab" for a control bus.
	prChoice { |key, names|
		var value = key.envirGet !? (_.asSymbol);
		if(value.isNil or: { value == \none }) { ^nil };
		^names.indexOf(value) ?? { main.prTell("% has no choice '%'; use one of %".format(key, value, names.join(", "))) }
	}

	prNumber { |key|
		var value = key.envirGet;
		^if(value.isNil or: { value.isNumber }) { value } { main.prTell("% must be a number, not '%'".format(key, value)) }
	}

	// `pairs` are our keys, each with Tidal's name for it.
	prNumbers { |... pairs|
		var numbers = ();
		pairs.pairsDo { |key, name| numbers[key] = this.prNumber(name) };
		^numbers
	}

	// Whether there is room for so many more KB until the event ends. The time stands in for an /n_end that is lost.
	prBook { |size, seconds = 0|
		var now = thisThread.seconds, most = dirt.server.options.memSize / 4, used = 0;
		booked.keys.do { |id| if(booked[id][1] < now) { booked.removeAt(id) } { used = used + booked[id][0] } };
		if(used + size > most) {
			main.prTell("so many overlapping events need more real-time memory, and some are left out or plain; raise s.options.memSize");
			^false
		};
		booked[~synthGroup] = [(booked[~synthGroup] !? (_.first) ? 0) + size, now + ~latency + max(seconds, ~sustain) + 1];
		^true
	}

	prForgetNodes { booked.clear }

	// An event type plays into the middle of our bus, and SuperDirt pans it from there. The bus is cleared first,
	// since a synth that is cut leaves its last samples on it.
	prPlay { |dirtEvent, event, seconds, numChannels = 1, level = (2.sqrt)|
		dirtEvent.sendSynth(clearName, [gate: 1]);
		event.putAll((server: dirt.server, group: ~synthGroup, addAction: \addToTail, out: bus.index, amp: 1, latency: ~latency,
			sustain: seconds / WellenwerkEvent.seconds(1))).play;
		dirtEvent.sendSynth(panNames[numChannels - 1], [out: ~out, pan: ~pan, level: level])
	}

	prTransform { |dirtEvent|
		var transform = this.prChoice(\wsfx, WavesetFX.transforms) ?? { ^this };
		var delay = (this.prNumber(\wsdelay) ? 0.2).clip(0.01, 60);
		var size = transformSize + (delay * (750 + (dirt.numChannels * 250)) * (dirt.server.sampleRate / 48000).max(1));
		var controls = this.prNumbers(\groupSize, \wsgroup, \amount, \wsamount, \mix, \wsmix, \count, \wscount, \ratio, \wsratio);
		controls[\shape] = this.prChoice(\wsshape, #[\sine, \square, \saw, \triangle, \click]);
		if(this.prBook(size)) { dirtEvent.sendSynth(transformName, [out: ~out, transform: transform, maxDelay: delay] ++ controls.asPairs) }
	}

	// It takes the place of SuperDirt's player, which stays away when `diversion` returns something.
	prScratch { |dirtEvent|
		var technique = this.prChoice(\scratchfx, ScratchPattern.techniques) ?? { ^this };
		var buffer = ~bufferObject, event, fades, whole, rate, seconds, pull, stroke;
		if(buffer.isNil and: { ~s == \sliced }) { ^this };
		if(buffer.isNil or: { buffer.numChannels > 2 }) { ^main.prTell("scratchfx needs a mono or stereo sample, which '%' is not".format(~s)) };
		if(~diversion.value.notNil) { ^this };
		event = this.prNumbers(\repeats, \scratches, \cuts, \scratchcuts, \returnSpeed, \scratchback);
		fades = ~fadeTime + ~fadeInTime;
		whole = buffer.duration * ~length;
		rate = ~speed * buffer.duration / ~unitDuration.value;
		// SuperDirt has ended the event with the sample, unless its `sustain` was shorter.
		seconds = if(~legato.isNil and: { (~sustain + fades) * rate.abs < (whole * 0.99) }) { ~sustain + fades } {
			~delta.value * (~legato.value ? 1)
		};
		pull = (event[\returnSpeed] ? 1).clip(0.05, 20);
		stroke = (rate * seconds / (event[\repeats] ? 1).floor.max(1) * pull / (1 + pull)).clip2(whole);
		if(seconds <= fades or: { this.prBook(scratchSize, seconds).not }) { ^this };
		~sustain = seconds - fades;
		~diversion = true;
		this.prPlay(dirtEvent, event.putAll((type: \scratch, bufnum: buffer, technique: technique, length: stroke,
			startPos: ~begin * buffer.duration)), seconds, buffer.numChannels)
	}

	prDecay { ^(this.prNumber(\stonedecay) ? 3).max(0.01) }

	// Without a note, SuperDirt's `freq` is a Symbol.
	prStone { |dirtEvent|
		var event = this.prNumbers(\x, \stonex, \y, \stoney, \force, \stoneforce, \ratio, \stoneratio, \size, \stonesize);
		var release = min(~sustain / 4, 0.05), masses = (event[\size] ? 32).clip(8, 512).squared;
		event.putAll((type: \stone, decay: this.prDecay, releaseTime: release,
			freq: if(~freq.isNumber) { ~freq } { 60.midicps } * ~speed.abs));
		if(this.prBook(stoneSize + (masses * 14 / 1024))) { this.prPlay(dirtEvent, event, ~sustain - release) }
	}

	prWaveset { |dirtEvent|
		var orbit = this.prNumber(\wsorbit) ?? { dirt.orbits.indexOf(dirtEvent.orbit) ? 0 };
		var event = this.prNumbers(\groupSize, \wsgroup, \repeat, \wsrepeat, \age, \wsage, \wsDur, \wsdur, \rms, \wsrms,
			\centroid, \wscentroid, \level, \wslevel);
		var store = if(~source.notNil) { samples.prFind(~source) !? samples.prStore(_) } {
			main.store(orbit) ?? { main.prTell("orbit % has no live store".format(orbit)) }
		};
		if(store.isNil or: { this.prBook(voiceSize).not }) { ^this };
		if(currentEnvironment.keys.includes(\begin) and: { ~length < 1 or: { ~speed > 0 } }) { event[\place] = min(~begin, ~end) };
		if(~freq.isNumber) { event[\freq] = ~freq };
		if(~endSpeed != ~speed) { event[\rate2] = ~endSpeed };
		event.putAll((type: \waveset, wsData: store, rate: ~speed, numChannels: store.numChannels,
			envelope: this.prChoice(\wsenv, SynthTriggered.envelopes) ? \trapezoid));
		this.prPlay(dirtEvent, event, ~sustain, store.numChannels, 1)
	}

	// SuperDirt asks a sound for its duration before it works out the rest. Here the event becomes that of the
	// sample, with `begin` and `end` moved into the slice, so SuperDirt's own player and the scratches both follow.
	prSlice {
		var source = ~source ?? { ^main.prTell("the sound 'sliced' needs a source, such as \"break:2\"") };
		var sample = samples.prFind(source) ?? { ^nil }, onsets = samples.prOnsets(sample) ?? { ^nil };
		var places = (if(onsets.times.isEmpty) { [0] } { onsets.times.as(Array) } / onsets.duration) ++ 1;
		var index = if(~n.isNumber) { ~n.floor.asInteger } { 0 } % (places.size - 1);
		#[\begin, \end].do { |key| key.envirPut(blend(places[index], places[index + 1], key.envirGet.clip(0, 1))) };
		~length = absdif(~begin, ~end);
		currentEnvironment.proto = sample;
		^~unitDuration.value
	}

	free { watcher.free }
}
