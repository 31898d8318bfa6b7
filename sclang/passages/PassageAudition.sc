// Plays one marked passage and its matches, and changes between them at the same place in the music.
PassageAudition {
	var <server, <search, <mark, <passages, <current, <volume = 0, <>loops = false, <>onFailure;
	var owner, names, player, synth, from, since, loaded, wish, isLoaded = false;

	*new { |server| ^super.newCopyArgs(server ? Server.default).prInit }

	prInit { passages = []; loaded = [] }

	*prStereo { |sound| ^switch(sound.asArray.size, 1, { sound.asArray[0] ! 2 }, 2, { sound }, { Splay.ar(sound) }) }

	search_ { |result|
		search = result;
		this.select(result !? { result.marks.first });
	}

	select { |argMark|
		this.stop;
		this.prUnload;
		mark = argMark;
		passages = if(mark.isNil) { [] } { search.passages.select { |passage| passage.mark === mark } };
	}

	volume_ { |decibels|
		volume = decibels;
		synth !? { server.sendBundle(nil, [\error, -1], synth.setMsg(\amp, volume.dbamp)) };
	}

	isPlaying { ^current.notNil }
	position { ^current !? { min(from + Main.elapsedTime - since, current.duration) } }

	play { |passage, time|
		if(passage.isNumber) { passage = passages[passage.asInteger] };
		if(passage.isNil) { ^this };
		if(passage.mark !== mark) { this.select(passage.mark) };
		if(isLoaded.not) { ^this.prLoad { this.play(passage, time) } };
		time = time ?? { current !? { current.timeIn(passage, this.position) } } ? 0;
		this.stop;
		this.prSound(passage, time.clip(0, passage.duration));
	}

	stop {
		player.free;
		player = synth = current = wish = nil;
	}

	doOnCmdPeriod { this.stop; if(isLoaded.not) { this.prUnload } }

	// Copies hold the Buffers, so that those of a search's own user are left alone.
	prLoad { |then|
		var own;
		wish = then;
		if(owner.notNil) { ^this };
		owner = own = WellenwerkOwner(server, { this.stop.prUnload });
		loaded = passages.collect(_.prUnloaded);
		names = Dictionary.new;
		if(server.serverRunning) { passages.collectAs(_.numChannels, Set).do { |count| names[count] = own.define(this.prDef(count)) } };
		CmdPeriod.add(this);
		PassageMatch.prLoadAll(loaded, { own.sync { isLoaded = true; wish.value } },
			{ |text| if(own.isFreed.not) { this.prUnload; onFailure.value(text) } }, server);
	}

	prUnload {
		var old = loaded;
		owner.free;
		owner = nil;
		loaded = [];
		isLoaded = false;
		CmdPeriod.remove(this);
		old.do(_.free);
	}

	prDef { |numChannels|
		^SynthDef(\wellenwerkAudition, { |buffer, from, length|
			var sound = PlayBuf.ar(numChannels, buffer, BufRateScale.ir(buffer), 1, from * BufSampleRate.ir(buffer));
			var gate = WellenwerkOwner.gate(0.03) * (Sweep.kr < max(length - 0.04, 0.01));
			FreeSelf.kr(Sweep.kr > (length + 0.1));
			Out.ar(0, this.class.prStereo(sound) * Env.asr(0.03, 1, 0.03, \welch).ar(Done.freeSelf, gate) * \amp.kr(1, 0.05))
		})
	}

	prSound { |passage, time|
		var own = player = WellenwerkOwner(server), buffer = loaded[passages.indexOf(passage)].buffer;
		own.hold(\sound, buffer);
		synth = own.adopt(Synth(names[passage.numChannels], [buffer: buffer, from: time, length: passage.duration - time,
			amp: volume.dbamp], server), { { if(own.isFreed.not) { this.stop; if(loops) { this.prSound(passage, 0) } } }.defer });
		current = passage;
		from = time;
		since = Main.elapsedTime;
	}
}
