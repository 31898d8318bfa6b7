// A user's sound file, whole. What the server would refuse or cut short, the wellenwerk program decodes into a copy.
WellenwerkSoundFile : SoundFile {
	var source;

	// What can be told without waiting for the program.
	*faultOf { |path|
		var start;
		if(File.exists(path).not) { ^"cannot read '%': there is no such file".format(path) };
		if(this.prHeader(path).notNil) { ^nil };
		if(this.prIsFile(path)) { File.use(path, "rb") { |file| if(file.isOpen) { start = this.prText(file, 0, 256) } } };
		^if(start.isNil or: { start.every { |char| char.isSpace or: { char.ascii.inclusivelyBetween(0, 31).not } } }) {
			"cannot read '%': it is no sound file that the server knows".format(path)
		}
	}

	*open { |owner, path, action, onFailure, options|
		var file = this.prHeader(path), copy, program;
		var isReadable = file.notNil and: { file.numFrames > 0 };
		var remove = { if(File.exists(copy)) { File.delete(copy) } };
		if(isReadable and: { owner.server.isLocal.not or: { this.prStatesLength(path) } }) { ^action.value(file) };
		copy = PathName.tmp +/+ "wellenwerk-%-%-%.w64".format(NetAddr.langPort, Date.seed.abs, UniqueID.next);
		// The program may finish the copy before it hears that it is cancelled.
		owner.atEnd { program !? { if(program.isRunning) { program.cancel; WellenwerkOwner.after(1, remove) } }; remove.value };
		program = WellenwerkProgram.run(["decode", "--output", copy] ++ options ++ ["--", path], {
			var whole = this.prHeader(copy);
			case
			{ owner.isFreed } { }
			{ whole.isNil or: { whole.numFrames < 1 } } { onFailure.value("'%' holds no sound".format(path)) }
			{ action.value(whole.prSource_(path)) }
		}, { |text|
			case
			{ owner.isFreed } { }
			{ isReadable } { "Wellenwerk: the end of '%' may be missing: %".format(path, text).warn; action.value(file) }
			{ onFailure.value(text) }
		});
		CmdPeriod.remove(program);
	}

	*read { |owner, path, action, onFailure, first = 0, numFrames = -1, sampleRate|
		var options = sampleRate !? { ["--start", first / sampleRate, "--end", first + numFrames / sampleRate] };
		if(owner.server.isLocal.not) { ^this.new(path).load(owner, action, onFailure, first, numFrames) };
		this.open(owner, path, { |file|
			if(file.path == path) { file.load(owner, action, onFailure, first, numFrames) } { file.load(owner, action, onFailure) }
		}, onFailure, options)
	}

	// Calls the action with whether the Buffer holds anything, once the server has done what it was told before.
	*prQuery { |owner, buffer, action|
		owner.sync {
			buffer.bufnum !? { buffer.updateInfo };
			owner.sync { action.value(buffer.bufnum.notNil and: { (buffer.numFrames ? 0) > 0 }) }
		}
	}

	load { |owner, action, onFailure, first = 0, numFrames = -1|
		var buffer = owner.buffer.allocRead(path, first, numFrames).path_(source ? path);
		this.class.prQuery(owner, buffer) { |isFilled|
			source !? { File.delete(path) };
			if(isFilled) { action.value(buffer) } { onFailure.value("the server cannot read '%'".format(source ? path)) }
		}
	}

	prSource_ { |original| source = original }

	*prIsFile { |path| ^File.exists(path) and: { File.type(File.realpath(path)) == \regular } }

	*prHeader { |path|
		var file = this.new;
		^if(this.prIsFile(path) and: { file.openRead(path) }) { file.close; file }
	}

	*prText { |file, at, size|
		var text = String.newClear(size);
		file.seek(at, 0);
		^if(file.read(text).isNil) { "" } { text }
	}

	// Where a WAV's data chunk begins, or nil.
	*prDataChunk { |file|
		var at = 12, name, size;
		while { (name = this.prText(file, at, 4)).size == 4 } {
			if(name == "data") { ^at };
			size = file.getInt32LE ? -1;
			if(size.inclusivelyBetween(0, 1e9 - at).not) { ^nil };
			at = at + 8 + size.roundUp(2);
		};
		^nil
	}

	*prStatesLength { |path|
		^File.use(path, "rb") { |file|
			var start = this.prText(file, 0, 18);
			var endsAt = { |at, getter| file.seek(at, 0); file.length - (file.perform(getter) ? 0) < 256 };
			case
			{ start.beginsWith("RIFF") } { this.prEndsWithData(file) }
			{ start.beginsWith("FORM") } { endsAt.(4, \getInt32) }
			{ start.beginsWith("riff") } { endsAt.(16, \getInt32LE) }
			{ start.beginsWith("RF64") } { endsAt.(20, \getInt32LE) }
			{ start.beginsWith("OggS") } { this.prIsOneLink(file, start.drop(14)) }
			{ start.beginsWith("ID3") } {
				this.prIsTagged(file, start[6..9].inject(0, { |size, char| size * 128 + char.ascii }) + 10)
			}
			{ start[0].ascii & 255 == 255 } { this.prIsTagged(file, 0) }
			{ true }
		}
	}

	// A recorder that stopped short leaves more sound after the stated length, where a chunk's name should be.
	*prEndsWithData { |file|
		var size = this.prDataChunk(file) !? { file.getInt32LE }, rest;
		if(size.isNil or: { size.inclusivelyBetween(0, 2e9).not }) { ^true };
		rest = this.prText(file, file.pos + size.roundUp(2), 8);
		^rest.size < 8 or: { rest.keep(4).every { |char| char.ascii.inclusivelyBetween(32, 126) } }
	}

	// The server stops after the first link of a chained Ogg. A page is under 64 KB, and bears its link's serial number.
	*prIsOneLink { |file, serial|
		var from = max(file.length - 65536, 0), last = this.prText(file, from, 65536).findBackwards("OggS");
		^last.notNil and: { this.prText(file, from + last + 14, 4) == serial }
	}

	// An MP3 states its length in a tag, with its size in bytes. Without one the server guesses from the first frame.
	*prIsTagged { |file, start|
		var at = (4..40).detect { |offset| #["Xing", "Info"].includesEqual(this.prText(file, start + offset, 4)) };
		^at.notNil and: { (file.getInt32 ? 0) & 3 == 3 } and: { file.getInt32; (file.getInt32 ? 0) + start + 512 > file.length }
	}
}
