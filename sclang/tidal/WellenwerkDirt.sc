// Puts the instruments into a running SuperDirt, and keeps a live store for each orbit. It names no class of SuperDirt's.
WellenwerkDirt {
	const liveSeconds = 10;
	classvar all;
	var <dirt, owner, samples, events, told, stores, buses, recorders, recorderName, isLoaded = false, busyUntil = 0;

	*initClass { all = IdentityDictionary.new }

	*new { |dirt|
		if(dirt.respondsTo(\addModule).not) { Error("WellenwerkDirt: dirt must be a SuperDirt, not %".format(dirt)).throw };
		if(dirt.orbits.isNil or: { dirt.server.serverRunning.not }) {
			Error("WellenwerkDirt: SuperDirt has no orbits yet; call this after its start").throw
		};
		all.values.do { |each| if(each.dirt.orbits.isNil) { each.free } };
		all[dirt] ?? { all[dirt] = super.newCopyArgs(dirt).prInit };
		^all[dirt].prInstall
	}

	*bootFile { ^this.filenameSymbol.asString.dirname +/+ "BootTidal.hs" }

	prInit {
		owner = WellenwerkOwner(dirt.server, { this.free });
		samples = WellenwerkDirtSamples(dirt, this.prTell(_));
		events = WellenwerkDirtEvents(this, owner, samples);
		stores = [];
		recorderName = owner.define(SynthDef(\wellenwerk_dirt_record, { |in, wsData|
			var sound = In.ar(in, dirt.numChannels);
			WavesetAnalysis.ar(wsData, if(dirt.numChannels > 2) { sound.sum } { sound }, noiseGate: 0.001, cutChannel: -1)
		}));
		owner.sync { isLoaded = true; this.prRecord };
		ServerTree.add(this, dirt.server);
	}

	prInstall {
		told = Set.new;
		(dirt.orbits.size - stores.size).do {
			stores = stores.add(WavesetData.seconds(liveSeconds, nil, dirt.server, if(dirt.numChannels == 2) { 2 } { 1 }));
			buses = buses.add(owner.bus(dirt.numChannels));
		};
		owner.sync { this.prRecord };
		this.prUninstall;
		dirt.soundLibrary.addSynth(\stone, (unitDuration: { events.prDecay }, playInside: events.prStone(_)));
		dirt.soundLibrary.addSynth(\waveset, (playInside: events.prWaveset(_)));
		dirt.soundLibrary.addSynth(\sliced, (note: 0, unitDuration: { events.prSlice }, playInside: {}));
		this.prAddModule(\wellenwerk_scratch, 0, events.prScratch(_), { ~scratchfx.notNil });
		this.prAddModule(\wellenwerk_wsfx, 1, events.prTransform(_), { ~wsfx.notNil });
		dirt.addModule(\wellenwerk_record, this.prTap(_));
	}

	// `place` is 0 just before the module that makes the sound, and 1 just after it.
	prAddModule { |name, place, function, test|
		var module = dirt.addModule(name, function, test).modules.pop;
		dirt.modules = dirt.modules.insert((dirt.modules.detectIndex { |each| each.name == \sound } ? 0) + place, module)
	}

	prUninstall {
		#[\wellenwerk_scratch, \wellenwerk_wsfx, \wellenwerk_record].do(dirt.removeModule(_));
		dirt.soundLibrary.freeSynths(#[\stone, \waveset, \sliced]);
	}

	prRecord {
		if(isLoaded.not or: { this.prIsFreed }) { ^this };
		stores.do { |store, i|
			if(i >= recorders.size) { recorders = recorders.add(Synth.tail(dirt.server, recorderName, [in: buses[i], wsData: store])) }
		}
	}

	doOnServerTree {
		recorders = nil;
		samples.prForgetUnfinished;
		events.prForgetNodes;
		this.prRecord
	}

	// Runs in the event. Each event is tapped, and not the orbit's sum, so that voices never overwrite their own store.
	prTap { |dirtEvent|
		var index = dirt.orbits.indexOf(dirtEvent.orbit), bus = index !? { buses[index] };
		busyUntil = max(busyUntil, thisThread.seconds + ~latency + ~sustain + 0.1);
		if(bus.isNil or: { ~s == \waveset and: { ~source.isNil } and: { (~wsorbit ? index) == index } }) { ^this };
		dirtEvent.sendSynth("dirt_out" ++ dirt.numChannels, [out: ~out, to: bus.index, through: 1, sustain: ~sustain,
			fadeInTime: ~fadeInTime, fadeTime: ~fadeTime, amp: (~gain.min(2) + ~overgain) ** 4])
	}

	store { |orbit = 0| ^stores[orbit.asInteger] }

	prepare { |... sources|
		sources.do { |source| samples.prFind(source) !? { |sample| samples.prOnsets(sample); samples.prStore(sample) } }
	}

	// A pattern repeats its mistake many times a second.
	prTell { |text|
		if(told.includes(text).not) { told.add(text); "WellenwerkDirt: %".format(text).postln };
		^nil
	}

	prIsFreed { ^all[dirt] !== this }

	// Events that have begun keep the buses until they end.
	free {
		if(this.prIsFreed) { ^this };
		all.removeAt(dirt);
		ServerTree.remove(this, dirt.server);
		this.prUninstall;
		if(owner.isFreed.not) { recorders.do { |synth| owner.prSend(synth.freeMsg) } };
		[events, samples].do(_.free);
		stores.do(_.free);
		stores = [];
		if(owner.isFreed.not) { WellenwerkOwner.after(busyUntil - Main.elapsedTime, { owner.free }) }
	}
}
