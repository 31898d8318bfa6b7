// Plays one marked passage and its matches, and changes between them at the same place in the music.
PassageAudition {
	var <server, <search, <mark, <passages, <current, <volume = 0, <>loops = false, <>onFailure;
	var synth, from, since, loaded, wish, isLoaded = false, turn = 0;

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
		synth !? { synth.set(\amp, volume.dbamp) };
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
		synth !? { server.sendBundle(nil, [\error, -1], synth.releaseMsg) };
		synth = current = wish = nil;
	}

	doOnCmdPeriod { synth = nil; this.stop; if(isLoaded.not) { this.prUnload } }
	doOnServerQuit { synth = nil; this.stop; this.prUnload }

	// Copies hold the Buffers, so that those of a search's own user are left alone.
	prLoad { |then|
		var own = turn;
		wish = then;
		if(loaded.notEmpty) { ^this };
		loaded = passages.collect { |passage| passage.copy.instVarPut(\buffer, nil) };
		if(server.serverRunning) { passages.do(this.prSendDef(_)) };
		CmdPeriod.add(this);
		ServerQuit.add(this, server);
		PassageMatch.prLoadAll(loaded, { if(own == turn) { isLoaded = true; wish.value } },
			{ |text| if(own == turn) { this.prUnload; onFailure.value(text) } }, server);
	}

	prUnload {
		var old = loaded, timer;
		turn = turn + 1;
		loaded = [];
		isLoaded = false;
		CmdPeriod.remove(this);
		ServerQuit.remove(this, server);
		// The last sound is still fading.
		if(old.notEmpty) {
			timer = SkipJack({ if(server.serverRunning) { old.do(_.free) }; timer.stop }, 0.3, name: "PassageAudition")
		}
	}

	prDefName { |passage| ^"wellenwerkAudition" ++ passage.numChannels }

	prSendDef { |passage|
		SynthDef(this.prDefName(passage), { |buffer, from, length, gate = 1|
			var sound = PlayBuf.ar(passage.numChannels, buffer, BufRateScale.ir(buffer), 1, from * BufSampleRate.ir(buffer));
			var fade = Env.asr(0.03, 1, 0.03, \welch).ar(Done.freeSelf, gate * (Sweep.kr < max(length - 0.04, 0.01)));
			FreeSelf.kr(Sweep.kr > (length + 0.1));
			Out.ar(0, this.class.prStereo(sound) * fade * \amp.kr(1, 0.05))
		}).send(server)
	}

	prSound { |passage, time|
		var own = synth = Synth(this.prDefName(passage), [buffer: loaded[passages.indexOf(passage)].buffer, from: time,
			length: passage.duration - time, amp: volume.dbamp], server);
		current = passage;
		from = time;
		since = Main.elapsedTime;
		own.onFree { { if(synth === own) { synth = current = nil; if(loops) { this.prSound(passage, 0) } } }.defer };
	}
}
