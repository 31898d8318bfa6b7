// A recording's tracks in one Buffer, and so in sample sync. The wellenwerk program joins a folder's files.
DirectivityPlayer {
	var <server, <buffer, <numChannels, <duration, <isReady = false;
	var onFailure, owner;

	*read { |path, action, onFailure, server|
		if(path.isKindOf(PathName)) { path = path.fullPath };
		if(path.isString.not or: { path.isEmpty }) {
			Error("DirectivityPlayer: path must be a file or a folder, not %".format(path)).throw
		};
		^super.new.prInit(WellenwerkJob.prAbsolute(path), action, onFailure, server ? Server.default)
	}

	ar { |rate = 1, run = 1, trig = 0, startPos = 0|
		if(isReady.not) { Error("DirectivityPlayer: it has no tracks; wait for the action of read, and read again after a reboot").throw };
		^LoopBufferScratch.ar(numChannels, buffer, rate, run, trig: trig, startPos: startPos)
	}

	free {
		owner.free;
		buffer = nil;
		isReady = false;
	}

	prInit { |path, action, argOnFailure, argServer|
		onFailure = argOnFailure;
		server = argServer;
		owner = WellenwerkOwner(server, { if(isReady) { this.free } { this.prFail("the server has quit") } });
		WellenwerkSoundFile.open(owner, path, this.prLoad(_, path, action), this.prFail(_))
	}

	prLoad { |file, path, action|
		if(server.serverRunning.not) { ^this.prFail("the server is not running") };
		if(file.numChannels > 64) { ^this.prFail("'%' has % tracks, and the most is 64".format(path, file.numChannels)) };
		if(file.numFrames.asFloat * file.numChannels >= (2 ** 31)) { ^this.prFail("'%' is too long: a Buffer holds 2147483647 samples".format(path)) };
		numChannels = file.numChannels;
		duration = file.duration;
		file.load(owner, { |tracks| buffer = tracks; isReady = true; action.value(this) }, this.prFail(_))
	}

	prFail { |text|
		this.free;
		("DirectivityPlayer: " ++ text).error;
		onFailure.value(text)
	}
}
