// A recording's tracks in one Buffer, and so in sample sync. The wellenwerk program joins a folder's files.
DirectivityPlayer {
	var <server, <buffer, <numChannels, <duration, <isReady = false;
	var action, onFailure, program, joined, isFreed = false;

	*read { |path, action, onFailure, server|
		if(path.isKindOf(PathName)) { path = path.fullPath };
		if(path.isString.not or: { path.isEmpty }) {
			Error("DirectivityPlayer: path must be a file or a folder, not %".format(path)).throw
		};
		^super.new.prInit(path.standardizePath.absolutePath, action, onFailure, server ? Server.default)
	}

	ar { |rate = 1, run = 1, trig = 0, startPos = 0|
		if(isReady.not) { Error("DirectivityPlayer: it has no tracks; wait for the action of read, and read again after a reboot").throw };
		^LoopBufferScratch.ar(numChannels, buffer, rate, run, trig: trig, startPos: startPos)
	}

	free {
		isFreed = true;
		program !? { program.cancel };
		if(isReady) { buffer.free; this.prLoseTracks };
		this.prRelease
	}

	prInit { |path, argAction, argOnFailure, argServer|
		var file = if(File.type(path) == \regular) { SoundFile.openRead(path) };
		action = argAction;
		onFailure = argOnFailure;
		server = argServer;
		if(file.notNil) { ^this.prLoad(file, path) };
		joined = PathName.tmp +/+ "wellenwerk-%-%-%.w64".format(NetAddr.langPort, Date.seed.abs, UniqueID.next);
		ShutDown.add(this);
		program = WellenwerkProgram.run(["decode", "--output", joined, "--", path],
			{ this.prLoad(SoundFile.openRead(joined), path) }, { |text| this.prFail(text) })
	}

	prLoad { |file, path|
		if(file.isNil) { ^this.prFail("cannot read '%'".format(path)) };
		file.close;
		if(server.serverRunning.not) { ^this.prFail("the server is not running") };
		if(file.numFrames < 1) { ^this.prFail("'%' holds no sound".format(path)) };
		if(file.numChannels > 64) { ^this.prFail("'%' has % tracks, and the most is 64".format(path, file.numChannels)) };
		if(file.numFrames.asFloat * file.numChannels >= (2 ** 31)) { ^this.prFail("'%' is too long: a Buffer holds 2147483647 samples".format(path)) };
		numChannels = file.numChannels;
		duration = file.duration;
		ServerQuit.add(this, server);
		buffer = Buffer.read(server, file.path, action: { { this.prLoaded(path) }.defer })
	}

	prLoaded { |path|
		if(buffer.isNil) { ^this };
		if(isFreed or: { buffer.numFrames < 1 }) {
			buffer.free;
			this.prLoseTracks;
			^this.prFail("the server could not read '%'".format(path))
		};
		this.prRelease;
		isReady = true;
		action.value(this)
	}

	prFail { |text|
		this.prRelease;
		if(isFreed) { ^this };
		("DirectivityPlayer: " ++ text).error;
		onFailure.value(text)
	}

	prRelease {
		ShutDown.remove(this);
		if(joined.notNil and: { File.exists(joined) }) { File.delete(joined) }
	}

	prLoseTracks {
		buffer = nil;
		isReady = false;
		ServerQuit.remove(this, server);
	}

	doOnServerQuit {
		var wasLoading = isReady.not;
		this.prLoseTracks;
		if(wasLoading) { this.prFail("the server has quit") }
	}

	doOnShutDown { this.prRelease }
}
