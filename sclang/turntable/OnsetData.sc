// The onsets and the tempo of a sound. The wellenwerk program finds them.
OnsetData {
	var <times, <tempo, <firstBeat, <duration, <isReady = false;
	var source, options, job, ends, <prFailure;

	*methodNames { ^#[\bands, \flux, \hfc, \phase, \complex] }

	*read { |path, action, onFailure, method = \bands, threshold = 1, minGap = 0.03|
		^super.new.prInit(WellenwerkJob.prPath(path, \path, this.name), method, threshold, minGap).prAnalyse(action, onFailure)
	}

	*fromBuffer { |buffer, action, onFailure, method = \bands, threshold = 1, minGap = 0.03|
		if(buffer.isKindOf(Buffer).not) { Error("OnsetData: buffer must be a Buffer, not %".format(buffer)).throw };
		^super.new.prInit(buffer, method, threshold, minGap).prAnalyse(action, onFailure)
	}

	prInit { |argSource, method, threshold, minGap|
		var names = this.class.methodNames;
		var name = if(method.isNumber) { names[method.asInteger] } { method.asSymbol };
		if(names.includes(name).not) { Error("OnsetData: method must be one of %, not %".format(names, method)).throw };
		source = argSource;
		times = [];
		options = (method: name, threshold: threshold, minGap: minGap);
	}

	prAnalyse { |action, onFailure|
		this.prRun(\findOnsets, options, onFailure) { |found|
			times = found[\times];
			duration = found[\duration];
			if(found[\tempo] > 0) { tempo = found[\tempo]; firstBeat = found[\firstBeat] };
			isReady = true;
			action.value(this)
		}
	}

	buffer { ^if(source.isString.not) { source } }

	progress { ^if(isReady) { 1 } { job !? (_.progress) ? 0 } }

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

	// Before the analysis has ended, it makes one of its own.
	writeSlices { |folder, action, onFailure|
		var args = (folder: WellenwerkJob.prPath(folder, \folder, this.class.name));
		var cut = { |found|
			this.prRun(\writeSlices, args.put(\times, found[\times]), onFailure) { |made| action.value(this, made[\files].size) }
		};
		if(source.isString.not) { args[\name] = source.path !? { |path| path.basename.splitext[0] } ? "slice" };
		if(isReady) { cut.value((times: times)) } { this.prRun(\findOnsets, options, onFailure, cut) }
	}

	cancel { prFailure = prFailure ? "the analysis was cancelled"; job !? (_.cancel); ends.do(_.value); ends = nil }

	prRun { |name, args, onFailure, action|
		var post = WellenwerkJob.prPosting(this.class.name, onFailure);
		var fail = { |text| prFailure = text; post.value(text) };
		var run = { |sound, onEnd|
			job = WellenwerkJob.run(name, args.copy.put(\sound, sound), { |found| onEnd.value; action.value(found) },
				{ |text| onEnd.value; fail.value(text) })
		};
		if(source.isString) { run.value(source) } { this.prWithCopy(run, fail) }
	}

	// The work is done on this machine, wherever the server is. Neither it nor a SoundFile tells when a write fails.
	prWithCopy { |run, fail|
		var path = PathName.tmp +/+ "wellenwerk-%-%-%.caf".format(NetAddr.langPort, Date.seed.abs, UniqueID.next);
		var server = source.server, own, isCopied = false, remove = { CmdPeriod.remove(end); File.delete(path) };
		var end = { own.free; if(isCopied) { remove.value } }, refuse = { |text| own.free; fail.value(text) };
		var check = {
			if((WellenwerkSoundFile.prHeader(path) !? (_.numFrames)) == source.numFrames) { isCopied = true; run.value(path, end) } {
				refuse.value("cannot write '%': is the disk full?".format(path))
			}
		};
		if(server.serverRunning.not) { ^fail.value("the server '%' is not running".format(server.name)) };
		own = WellenwerkOwner(server, { if(isCopied.not) { fail.value("the server has quit") } });
		own.atEnd { if(isCopied.not) { remove.value } };
		ends = ends.add(end);
		CmdPeriod.add(end);
		WellenwerkSoundFile.prQuery(own, source) { |isFilled|
			case
			{ isFilled.not } { refuse.value("the Buffer is empty or has been freed") }
			{ server.isLocal } { source.write(path, "caf", "float"); own.sync(check) }
			{ source.getToFloatArray(wait: -1, timeout: 60, action: { |samples| own.sync { this.prWrite(path, samples); check.value } }) }
		}
	}

	prWrite { |path, samples|
		var file = SoundFile.new.headerFormat_("caf").sampleFormat_("float").numChannels_(source.numChannels).sampleRate_(source.sampleRate);
		if(file.openWrite(path)) { file.writeData(samples); file.close }
	}

	printOn { |stream| stream << this.class.name << "(" << times.size << " onsets, tempo " << tempo << ")" }
}
