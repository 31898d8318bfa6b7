// One listening: it records the input or plays a file, and writes each mark to disk as it is made.
PassageTake {
	// DiskOut writes half of this at a time, which is all that a crash can cost.
	const bufferFrames = 65536, reportRate = 20, largestWav = 4.2e9;
	var <server, <path, <marksPath, <isLive, <numChannels, <duration;
	var <marks, <levels, <level = 0, <isRunning = false, <>onEnd;
	var buffer, synth, pending, responders, fileRate, heard = 0, heardAt, isOpenEnded = false, isClosing = false;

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
		this.prRelease;
		this.prCue(time.clip(0, max(duration - 0.1, 0)));
	}

	stop { this.prEnd(\stopped) }

	doOnCmdPeriod { synth = nil; this.prEnd(\interrupted) }
	doOnServerQuit { synth = nil; this.prEnd(\lost) }

	// The file is closed after each line, so no mark waits in memory.
	prAppend { |text|
		var file = File(marksPath, "ab"), size, written;
		if(file.isOpen.not) { Error("Cannot write '%'.".format(marksPath)).throw };
		size = File.fileSize(marksPath);
		try { file.putString(text) };
		try { file.close };
		written = File.fileSize(marksPath) - size;
		if(written >= text.size) { ^this };
		// Half a mark would spoil the others. sclang cannot shorten a file, so it becomes blank lines.
		try { File.use(marksPath, "r+b") { |again| again.seek(size, 0); written.do { again.putChar(Char.nl) } } };
		Error("Cannot write '%': is the disk full?".format(marksPath)).throw
	}

	prRecord { |bus|
		this.prBegin;
		buffer = Buffer(server, bufferFrames, numChannels);
		this.prRun({
			var sound = In.ar(bus ? server.options.numOutputBusChannels, numChannels);
			DiskOut.ar(buffer, sound);
			this.prReport(sound);
		}, [buffer.allocMsg, buffer.writeMsg(path, "wav", "int24", 0, 0, true)]);
	}

	prPlay {
		var file = if(File.type(path) == \regular) { SoundFile.openRead(path) };
		if(file.isNil) { Error("Cannot read '%' as a sound file.".format(path)).throw };
		numChannels = file.numChannels;
		fileRate = file.sampleRate;
		duration = file.duration;
		file.close;
		this.prBegin;
		this.prCue(0);
	}

	prCue { |time|
		heard = time;
		heardAt = nil;
		buffer = Buffer(server, bufferFrames * 2, numChannels);
		this.prRun({
			var sound = VDiskIn.ar(numChannels, buffer, fileRate / SampleRate.ir);
			var fade = Env.asr(0.01, 1, 0.02).kr(Done.freeSelf, \gate.kr(1));
			Out.ar(0, PassageAudition.prStereo(sound) * fade * (Sweep.ar < (duration - time)));
			this.prReport(sound);
		}, [buffer.allocMsg, buffer.readMsg(path, (time * fileRate).asInteger, bufferFrames * 2, 0, true)], time);
	}

	prBegin {
		this.prAppend("");
		isRunning = true;
		CmdPeriod.add(this);
		ServerQuit.add(this, server);
	}

	prReport { |sound|
		var tick = Impulse.ar(reportRate);
		SendReply.ar(tick, '/wellenwerk/take', [Sweep.ar, Delay1.ar(Peak.ar(sound.asArray.abs.reduce(\max), tick))]);
	}

	// The synth starts once the file is open, so its clock is the file's.
	prRun { |graph, messages, offset = 0|
		var def = SynthDef(SystemSynthDefs.generateTempName, graph), own = Synth.basicNew(def.name, server);
		pending = own;
		responders = [
			OSCFunc({ |reply| { if(synth === own) { this.prHear(offset + reply[3], reply[4]) } }.defer },
				'/wellenwerk/take', server.addr, argTemplate: [own.nodeID]),
			OSCFunc({ { if(synth === own) { synth = nil; this.prEnd(\interrupted) } }.defer },
				'/n_end', server.addr, argTemplate: [own.nodeID])
		];
		(messages ++ [[\d_recv, def.asBytes]]).do(server.listSendMsg(_));
		this.prAfterSync {
			if(pending === own) {
				synth = own;
				server.listSendMsg(own.newMsg(server.defaultGroup, addAction: \addAfter))
			};
			server.sendMsg(\d_free, def.name);
		};
	}

	prAfterSync { |function|
		var id = UniqueID.next;
		OSCFunc({ function.defer(0) }, '/synced', server.addr, argTemplate: [id]).permanent_(true).oneShot;
		server.sendMsg(\sync, id);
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
		File.use(path, "r+b") { |file|
			var at = 12, name = String.newClear(4);
			while { file.isOpen and: { at < 512 } and: { file.seek(at, 0); file.read(name); name != "data" } } {
				at = at + 8 + file.getInt32LE
			};
			if(name == "data") { [4, at + 4].do { |place| file.seek(place, 0); file.putInt32LE(-1) } };
		}
	}

	prRelease { |action|
		var old = buffer, timer;
		var close = {
			if(server.serverRunning) { old.close; old.free; this.prAfterSync(action ? {}) } { action.value }
		};
		responders.do(_.free);
		pending = nil;
		if(synth.notNil) { if(isLive) { synth.free } { synth.release } };
		synth = nil;
		// The server's disk thread may still be at work on the buffer. No clock but SkipJack's outlasts Cmd-period.
		timer = SkipJack({ close.value; timer.stop }, 0.15, name: "PassageTake");
	}

	prEnd { |reason|
		var finish = {
			ServerQuit.remove(this, server);
			if(isRunning) { isRunning = false; level = 0; onEnd.value(reason) }
		};
		if(reason == \lost and: isClosing) { ^finish.value };
		if(isRunning.not or: isClosing) { ^this };
		isClosing = true;
		heard = min(this.position, duration ? inf);
		heardAt = nil;
		CmdPeriod.remove(this);
		if(reason == \lost) { responders.do(_.free); finish.value } { this.prRelease(finish) };
	}
}
