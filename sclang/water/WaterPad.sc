// A basin in which every mass is a key.
WaterPad : WaterInstrument {
	const shortestSlide = 0.06, mostShownKeys = 64;
	classvar default;
	var <voices, <maxVoices, responder;

	*new { |maxSize = 48, maxVoices = 24, out = 0, server|
		WaterMesh.prCheckRange(\WaterPad, \maxVoices, maxVoices, 1, 256);
		^super.new.prInit(maxSize, out, server).prInitVoices(maxVoices)
	}

	*default {
		if(default.isNil or: { default.prIsFreed }) { default = this.new };
		^default
	}

	*prSpecs { |maxSize|
		^super.prSpecs(maxSize).putAll((lowest: ControlSpec(12, 84, \lin, 1, 36), ratio: ControlSpec(0.125, 8, \exp, default: 1),
			follow: ControlSpec(0, 1, \lin, 1, 0)))
	}

	prInitVoices { |count|
		maxVoices = count.asInteger;
		voices = [];
		responder = OSCFunc({ |message| voices = voices.reject { |voice| voice.synth.nodeID == message[1] } },
			'/n_end', server.addr).fix;
	}

	freqAt { |x, y| ^this.prFreq(this.prMass(x), this.prMass(y)) }

	// Of the keys that are about as near in pitch, that nearest the middle, since the rim hardly moves.
	placeOf { |freq|
		var size = settings[\size].asInteger;
		var keys = size.collect { |row| [(freq / this.prFreq(0, row)).abs.max(1e-9).ratiomidi.round.clip(0, size - 1), row] };
		var key = keys.minItem { |key|
			(freq / this.prFreq(*key)).abs.max(1e-9).ratiomidi.abs * 2 + ((key + 0.5 / size - 0.5).squared.sum)
		};
		^(key + 0.5 / size).asPoint
	}

	drop { |x = 0.5, y = 0.5, force = 1| this.prPlay(x, y, force) }

	note { |midinote = 60, force = 1|
		var at = this.placeOf(midinote.midicps);
		this.prPlay(at.x, at.y, force, midinote.midicps)
	}

	midi { |srcID, chan| ^this.prInput(\midi, { WaterMIDI(this, srcID, chan) }) }

	free { responder.free; super.free }

	prIsFreed { ^isFreed }
	prMass { |place| ^(place * settings[\size]).floor.clip(0, settings[\size] - 1) }
	prCentre { |place| ^this.prMass(place) + 0.5 / settings[\size] }
	prFreq { |column, row| ^(settings[\lowest] + column).midicps * (row + 1) }
	prForget { super.prForget; voices = [] }

	prPlay { |x, y, force, freq, controls, latency|
		var voice;
		if(this.prIsPlace(x, y, force, freq ? 0).not) { ^nil };
		if(voices.size >= maxVoices) { voices[0].stop; voices = voices.drop(1) };
		voice = WaterVoice(this.prCentre(x), this.prCentre(y), freq ?? { this.freqAt(x, y) }, output,
			this.prControls ++ [\strength, force * settings[\force], \amp, 0.5, \pan, x.clip(0, 1) - 0.5 * 1.4] ++ controls,
			this.prLatency(latency));
		voices = voices ++ [voice];
		^voice
	}

	// A finger that slides onto another key plays that one, more softly.
	prTouch { |voice, x, y, force|
		if(voice.isNil) { ^this.prPlay(x, y, force, nil, [\held, 1]) };
		if([voice.x, voice.y] == [this.prCentre(x), this.prCentre(y)] or: { SystemClock.seconds - voice.start < shortestSlide }) {
			^voice
		};
		voice.letGo;
		^this.prPlay(x, y, force * 0.4, nil, [\held, 1])
	}

	prRelease { |voice| voice.letGo }

	// Of more keys than a page shows, a touch still plays the one that it is on, but none has a name.
	prShowSettings {
		var size = settings[\size], side = min(size, mostShownKeys);
		super.prShowSettings;
		shown.set(\padColumns, side, \padRows, side, \padLowest, if(side == size) { settings[\lowest] } { 0 })
	}

	prTitle { ^"Water pad" }
	prHint { ^"Touch the water. Drag beside it to turn it." }
	prSliders { ^#[\lowest, \decay, \stiffness, \force, \speed, \size, \volume, \ratio] }

	// The five masses that each voice hears.
	prMarks {
		var size = settings[\size];
		^voices.collect { |voice|
			var step = if(this.prMass(voice.x) + 5 <= size) { 1 } { -1 } / size;
			5.collect { |k| [k * step + voice.x, voice.y, nil, k == 0] }
		}.flatten
	}
}
