// The onsets and the tempo of a sound. The wellenwerk program finds them.
OnsetData {
	var <times, <tempo, <firstBeat, <duration, <isReady = false, <progress = 0;
	var source, options, program, isCancelled = false;

	*methodNames { ^#[\bands, \flux, \hfc, \phase, \complex] }

	*read { |path, action, onFailure, method = \bands, threshold = 1, minGap = 0.03|
		^super.new.prInit(this.prPath(path, \path), method, threshold, minGap).prAnalyse(action, onFailure)
	}

	*fromBuffer { |buffer, action, onFailure, method = \bands, threshold = 1, minGap = 0.03|
		if(buffer.isKindOf(Buffer).not) { Error("OnsetData: buffer must be a Buffer, not %".format(buffer)).throw };
		^super.new.prInit(buffer, method, threshold, minGap).prAnalyse(action, onFailure)
	}

	*prPath { |path, argName|
		if(path.isKindOf(PathName)) { path = path.fullPath };
		if(path.isString.not or: { path.isEmpty }) {
			Error("OnsetData: % must be a path, not %".format(argName, path)).throw
		};
		^path.standardizePath.absolutePath
	}

	prInit { |argSource, method, threshold, minGap|
		var names = this.class.methodNames;
		var name = if(method.isNumber) { names[method.asInteger] } { method.asSymbol };
		if(names.includes(name).not) { Error("OnsetData: method must be one of %, not %".format(names, method)).throw };
		source = argSource;
		times = [];
		options = ["--method", name, "--threshold", threshold, "--mingap", minGap];
	}

	prAnalyse { |action, onFailure|
		this.prRun(["--report"], onFailure) { |lines|
			var values = Dictionary.new;
			lines.do { |line|
				var words = line.split($ );
				values[words[0]] = values[words[0]].add(words[1].asFloat)
			};
			times = values["onset"] ? [];
			duration = values["duration"][0];
			if(values["tempo"][0] > 0) { tempo = values["tempo"][0]; firstBeat = values["firstbeat"][0] };
			progress = 1;
			isReady = true;
			action.value(this)
		}
	}

	beats {
		^if(tempo.isNil) { [] } { Array.series(((duration - 0.001 - firstBeat) * tempo / 60).ceil.asInteger, firstBeat, 60 / tempo) }
	}

	nextTime { |time| ^times.detect(_ > time) }
	previousTime { |time| ^times.reverse.detect(_ < time) }

	// No Buffer is empty, so a negative time stands for none.
	asBuffer { |server, action|
		if(isReady.not) { Error("OnsetData: the analysis has not ended; call asBuffer in its action").throw };
		server = server ?? { if(source.isString) { Server.default } { source.server } };
		^Buffer.sendCollection(server, if(times.isEmpty) { [-1] } { times }, 1, -1, action)
	}

	writeSlices { |folder, action, onFailure|
		var name = if(source.isString) { [] } { ["--name", source.path !? { |path| path.basename.splitext[0] } ? "slice"] };
		this.prRun(["--slices", this.class.prPath(folder, \folder)] ++ name, onFailure) { |lines|
			action.value(this, lines.size)
		}
	}

	cancel {
		isCancelled = true;
		program !? { program.cancel };
	}

	prRun { |arguments, onFailure, action|
		var fail = { |text| "OnsetData: %".format(text).postln; onFailure.value(text) };
		var run = { |path|
			program = WellenwerkProgram.run(["onsets"] ++ options ++ arguments ++ ["--", path], action, fail,
				onProgress: { |part| progress = part })
		};
		isCancelled = false;
		if(source.isString) { run.value(source) } { this.prWithCopy(run, fail) }
	}

	// The copy goes when the program has ended, however it ends.
	prWithCopy { |run, fail|
		var server = source.server, watcher, remove, lose, isCopied = false;
		var path = PathName.tmp +/+ "wellenwerk-%-%-%.caf".format(NetAddr.langPort, Date.seed.abs, UniqueID.next);
		if(server.serverRunning.not) { ^fail.value("the server '%' is not running".format(server.name)) };
		remove = {
			watcher.stop;
			CmdPeriod.remove(remove);
			ServerQuit.remove(lose, server);
			if(File.exists(path)) { File.delete(path) }
		};
		lose = { if(isCopied.not) { remove.value; if(isCancelled.not) { fail.value("the server has quit") } } };
		CmdPeriod.add(remove);
		ServerQuit.add(lose, server);
		watcher = Routine {
			protect {
				server.sync;
				if(source.bufnum.notNil) { source.updateInfo; server.sync };
				if(source.bufnum.isNil or: { (source.numFrames ? 0) == 0 }) {
					if(isCancelled.not) { fail.value("the Buffer is empty or has been freed") }
				} {
					if(server.isLocal) { source.write(path, "caf", "float"); server.sync } { this.prFetch(path) };
					isCopied = true;
					if(isCancelled.not) {
						if(this.prIsWhole(path)) { run.value(path) } { fail.value("cannot write '%': is the disk full?".format(path)) }
					};
					while { program.notNil and: { program.isRunning } } { 0.1.wait }
				}
			} { remove.defer(0) }
		}.play(AppClock)
	}

	// Neither the server nor a SoundFile tells when a write fails.
	prIsWhole { |path|
		^File.exists(path) and: { SoundFile.openRead(path) !? { |file| file.close; file.numFrames == source.numFrames } ? false }
	}

	prFetch { |path|
		var done = Condition.new;
		source.getToFloatArray(wait: -1, timeout: 60, action: { |samples|
			var file = SoundFile.new.headerFormat_("caf").sampleFormat_("float")
				.numChannels_(source.numChannels).sampleRate_(source.sampleRate);
			if(file.openWrite(path)) { file.writeData(samples); file.close };
			done.test_(true).signal
		});
		done.wait
	}

	printOn { |stream| stream << this.class.name << "(" << times.size << " onsets, tempo " << tempo << ")" }
}
