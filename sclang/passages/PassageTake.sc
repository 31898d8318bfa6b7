// One listening: it records the input or plays a file, and writes each mark to disk as it is made.
PassageTake {
	// DiskOut writes half of this at a time, which is all that a crash can cost.
	const bufferFrames = 65536, reportRate = 20, largestWav = 4.2e9;
	var <server, <path, <marksPath, <isLive, <numChannels, <duration;
	var <marks, <levels, <level = 0, <isRunning = false, <>onEnd, <problem;
	var owner, cue, file, heard = 0, heardAt, isOpenEnded = false, isClosing = false;

	*record { |path, marksPath, bus, numChannels = 2, server|
		^super.newCopyArgs(server ? Server.default, path, marksPath, true, numChannels).prInit.prRecord(bus)
	}

	*play { |path, marksPath, server|
		^super.newCopyArgs(server ? Server.default, path, marksPath, false).prInit.prPlay
	}

	prInit {
		marks = [];
		levels = [];
		if(server.serverRunning.not) { Error("The server is not running: boot it first.").throw };
	}

	position { ^heard + (if(isRunning and: { heardAt.notNil }) { min(Main.elapsedTime - heardAt, 0.2) } { 0 }) }

	mark { |label, preRoll = 5, postRoll = 2|
		var now = this.position, mark;
		if(isRunning.not or: isClosing) { ^nil };
		label = label.asString.collect { |char| if(char.ascii.inclusivelyBetween(0, 31)) { Char.space } { char } };
		mark = (label: label, time: now, start: max(now - preRoll, 0), end: min(now + postRoll, duration ? inf));
		this.prAppend("%\t%\t%\n".format(mark[\start].round(0.001), mark[\end].round(0.001), label));
		marks = marks.add(mark);
		^mark
	}

	seek { |time|
		if(isLive or: { isRunning.not } or: isClosing) { ^this };
		heard = time.clip(0, max((duration ? inf) - 0.1, 0));
		file !? { this.prCue(heard) };
	}

	stop { this.prEnd(\stopped) }

	doOnCmdPeriod { this.prEnd(\interrupted) }

	// The file is closed after each line, so no mark waits in memory.
	prAppend { |text|
		var out = File(marksPath, "ab"), size, written;
		if(out.isOpen.not) { Error("Cannot write '%'.".format(marksPath)).throw };
		size = File.fileSize(marksPath);
		try { out.putString(text) };
		try { out.close };
		written = File.fileSize(marksPath) - size;
		if(written >= text.size) { ^this };
		// Half a mark would spoil the others. sclang cannot shorten a file, so it becomes blank lines.
		try { File.use(marksPath, "r+b") { |again| again.seek(size, 0); written.do { again.putChar(Char.nl) } } };
		Error("Cannot write '%': is the disk full?".format(marksPath)).throw
	}

	prRecord { |bus|
		this.prBegin;
		this.prRun(bufferFrames, _.writeMsg(path, "wav", "int24", 0, 0, true), 0) { |buffer|
			var sound = In.ar(bus ? server.options.numOutputBusChannels, numChannels);
			DiskOut.ar(buffer, sound);
			WellenwerkOwner.gate;
			this.prReport(sound);
		}
	}

	prPlay {
		WellenwerkSoundFile.faultOf(path) !? { Error("Cannot read '%' as a sound file.".format(path)).throw };
		this.prBegin;
		WellenwerkSoundFile.open(owner, path, { |opened|
			file = opened;
			numChannels = file.numChannels;
			duration = file.duration;
			this.seek(heard)
		}, { |text| problem = text; owner.sync { this.prEnd(\unreadable) } })
	}

	prCue { |time|
		heardAt = nil;
		this.prRun(bufferFrames * 2, _.readMsg(file.path, (time * file.sampleRate).asInteger, bufferFrames * 2, 0, true), time) { |buffer|
			var sound = VDiskIn.ar(numChannels, buffer, file.sampleRate / SampleRate.ir);
			var fade = Env.asr(0.01, 1, 0.02).kr(Done.freeSelf, WellenwerkOwner.gate(0.02));
			Out.ar(0, PassageAudition.prStereo(sound) * fade * (Sweep.ar < (duration - time)));
			this.prReport(sound);
		}
	}

	prBegin {
		this.prAppend("");
		isRunning = true;
		owner = WellenwerkOwner(server, { this.prEnd(\lost) });
		CmdPeriod.add(this);
	}

	prReport { |sound|
		var tick = Impulse.ar(reportRate);
		SendReply.ar(tick, '/wellenwerk/take', [Sweep.ar, Delay1.ar(Peak.ar(sound.asArray.abs.reduce(\max), tick))]);
	}

	// The synth starts once the file is open, so its clock is the file's.
	prRun { |frames, open, offset, graph|
		var own = WellenwerkOwner(server), buffer = own.buffer(frames, numChannels), responder;
		cue.free;
		cue = own;
		[buffer.allocMsg, open.value(buffer)].do(server.listSendMsg(_));
		own.atEnd { |isThere| responder.free; if(isThere) { buffer.close } };
		own.play(SynthDef(\wellenwerkTake, { graph.value(\buffer.ir) }), [\buffer, buffer], { |synth|
			responder = OSCFunc({ |reply| { if(own.isFreed.not) { this.prHear(offset + reply[3], reply[4]) } }.defer },
				'/wellenwerk/take', server.addr, argTemplate: [synth.nodeID])
		}, { { if(own.isFreed.not) { this.prEnd(\interrupted) } }.defer }, \addAfter)
	}

	prHear { |time, peak|
		var index = (time * this.class.levelRate).asInteger;
		heard = min(time, duration ? inf);
		heardAt = Main.elapsedTime;
		level = peak;
		while { levels.size <= index } { levels = levels.add(0) };
		levels[index] = max(levels[index], peak);
		if(isLive.not) { if(time >= duration) { this.prEnd(\stopped) }; ^this };
		if(isOpenEnded.not) { this.prLeaveOpenEnded };
		if(time * server.sampleRate * numChannels * 3 > largestWav) { ^this.prEnd(\stopped) };
		if(time - this.prSecondsOnDisk > 10) { this.prEnd(\unwritten) };
	}

	*levelRate { ^10 }

	prHasSound { ^(WellenwerkSoundFile.prHeader(path) !? (_.numFrames) ? 0) > 0 }

	// sclang's file sizes are 32-bit, and wrap.
	prSecondsOnDisk {
		var bytes = if(File.exists(path)) { File.fileSize(path).asFloat } { 0 };
		^if(bytes < 0) { bytes + (2 ** 32) } { bytes } / (server.sampleRate * numChannels * 3)
	}

	// Until the server closes the file, its header says that it is empty. This makes it say "to the end of the
	// file", as a streamed WAV does. The server writes the header once more with the first sound, so wait for that.
	prLeaveOpenEnded {
		if(this.prSecondsOnDisk < 0.05) { ^this };
		isOpenEnded = true;
		File.use(path, "r+b") { |wav|
			var at = if(wav.isOpen) { WellenwerkSoundFile.prDataChunk(wav) };
			at !? { [4, at + 4].do { |place| wav.seek(place, 0); wav.putInt32LE(-1) } }
		}
	}

	prEnd { |reason|
		if(isRunning.not or: isClosing) { ^this };
		isClosing = true;
		heard = min(this.position, duration ? inf);
		heardAt = nil;
		CmdPeriod.remove(this);
		(cue ? owner).free {
			owner.free;
			isRunning = false;
			level = 0;
			onEnd.value(if(server.hasBooted) { reason } { \lost })
		}
	}
}
