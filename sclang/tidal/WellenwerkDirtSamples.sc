// The onsets and the wavesets of SuperDirt's samples. Each is found when it is first asked for, and is nil until then.
WellenwerkDirtSamples {
	var dirt, tell, onsets, stores, filled;

	*new { |dirt, tell| ^super.newCopyArgs(dirt, tell, IdentityDictionary.new, IdentityDictionary.new, IdentitySet.new) }

	// SuperDirt's event for a source such as "break:2".
	prFind { |source|
		var name, index;
		#name, index = source.asString.split($:);
		if(dirt.buffers[name.asSymbol].isNil) { ^tell.value("the source '%' is not one of SuperDirt's samples".format(name)) };
		^dirt.soundLibrary.getEvent(name.asSymbol, index ? 0)
	}

	prOnsets { |sample|
		var buffer = sample[\bufferObject], found = onsets[buffer];
		if(found.isNil) {
			this.prForgetReplaced;
			onsets[buffer] = found = if(buffer.path.isNil) { OnsetData.fromBuffer(buffer) } { OnsetData.read(buffer.path) }
		};
		^if(found.isReady) { found }
	}

	prStore { |sample|
		var buffer = sample[\bufferObject];
		if(stores[buffer].isNil) {
			this.prForgetReplaced;
			stores[buffer] = WavesetData(64, 1, dirt.server, buffer.numChannels.min(2));
			stores[buffer].fill(buffer, { |store| if(store.bufnum.notNil) { filled.add(store) } }, cutChannel: -1)
		};
		^if(filled.includes(stores[buffer])) { stores[buffer] }
	}

	prForgetReplaced { this.prForget { |buffer| dirt.soundLibrary.findBuffer(buffer).isNil } }

	// Cmd-period cancels an analysis, which must then begin again.
	prForgetUnfinished { onsets.keys.do { |buffer| if(onsets[buffer].isReady.not) { onsets.removeAt(buffer).cancel } } }

	prForget { |test|
		onsets.keys.select(test).do { |buffer| onsets.removeAt(buffer).cancel };
		stores.keys.select(test).do { |buffer| filled.remove(stores[buffer]); stores.removeAt(buffer).free }
	}

	free { this.prForget { true } }
}
