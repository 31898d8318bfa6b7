// A store of wavesets. The server lays it out in one Buffer.
WavesetData : WellenwerkStorage {
	var <buffer, <audioBufSize, <wsBufSize, <numChannels;
	var file; // the path, the settings and the date of what it holds, or is about to read

	*new { |audioBufSize = 1000000, wsBufSize = 10000, server, numChannels = 1|
		^super.new.prInit(audioBufSize, wsBufSize, server ? Server.default, numChannels).clear
	}

	*named { |name, path, audioBufSize, wsBufSize, server, numChannels|
		server = server ? Server.default;
		^this.prNamed(name, server, [audioBufSize, wsBufSize, numChannels], { |frames, wavesets, channels|
			this.unallocated(frames ? 1000000, wavesets ? 10000, server, channels ? 1)
		}).prFollow(path)
	}

	// For a Score: nothing is sent. Add allocMsg to the score.
	*unallocated { |audioBufSize = 1000000, wsBufSize = 10000, server, numChannels = 1|
		^super.new.prInit(audioBufSize, wsBufSize, server ? Server.default, numChannels)
	}

	*seconds { |duration = 20, wsBufSize, server, numChannels = 1|
		var rate;
		server = server ? Server.default;
		rate = server.sampleRate ? server.options.sampleRate ? 48000;
		if(duration.isNumber.not or: { (duration * rate).inclusivelyBetween(64, 500000000).not }) {
			Error("WavesetData: duration must be from % to % seconds, not %"
				.format((64 / rate).roundUp(0.001), 500000000 div: rate, duration)).throw
		};
		^this.new((duration * rate).round, wsBufSize ?? { (duration * 2000).round.clip(1, 4194304) }, server, numChannels)
	}

	*read { |path, action, onFailure, server, numChannels = 1|
		^this.new(server: server, numChannels: numChannels).read(path, action, onFailure)
	}

	prInit { |frames, wavesets, server, channels|
		this.prSizes = this.prChecked(frames, wavesets, channels);
		if(server.isKindOf(Server).not) { Error("WavesetData: server must be a Server, not %".format(server)).throw };
		buffer = WellenwerkBuffer(server);
	}

	prChecked { |frames, wavesets, channels|
		^[this.prSize(frames, \audioBufSize, 64, 500000000), this.prSize(wavesets, \wsBufSize, 1, 4194304),
			this.prSize(channels, \numChannels, 1, 64)]
	}

	prSizes { ^[audioBufSize, wsBufSize, numChannels] }
	prSizes_ { |sizes| #audioBufSize, wsBufSize, numChannels = sizes }

	prSize { |value, argName, least, most|
		if(value.isNumber.not or: { value.inclusivelyBetween(least, most).not }) {
			Error("WavesetData: % must be a number from % to %, not %".format(argName, least, most, value)).throw
		};
		^value.asInteger
	}

	server { ^buffer.server }
	bufnum { ^buffer.bufnum }

	allocMsg { ^[\b_gen, this.prLiveNumber, \WavesetData, audioBufSize, wsBufSize, numChannels] }

	clear {
		file = nil;
		this.prAllocate
	}

	prRestore {
		this.prAllocate;
		if(file.notNil and: { this.server.hasBooted }) { this.read(file[0], nil, nil, *file[1]) }
	}

	prFollow { |path|
		if(path.isNil) { ^this };
		path = this.prPath(path);
		case
		{ this.server.hasBooted.not } { file = [path, if(file.notNil and: { file[0] == path }) { file[1] } { [] }] }
		{ file.isNil or: { file[0] != path } } { this.read(path) }
		{ file[2] != this.prDate(path) } { this.read(path, nil, nil, *file[1]) }
	}

	prDate { |path| ^if(this.server.isLocal and: { File.exists(path) }) { [File.mtime(path), File.fileSize(path)] } }

	// A file that the server would refuse or cut short goes to the job as it is, which has the program decode it.
	read { |path, action, onFailure, minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel|
		var settings = this.prSettings([minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel]), sound, source;
		this.prLiveNumber;
		path = this.prPath(path);
		if(this.server.isLocal) { WellenwerkSoundFile.faultOf(path) !? { |text| ^this.prFail(text, onFailure) } };
		if(this.server.hasBooted and: { this.server.isLocal.not or: { this.prIsPlain(path) } }) { sound = Buffer(this.server).allocRead(path) };
		source = [path, settings, this.prDate(path)];
		this.prFill(sound ? path, source, settings, action, { |text|
			this.prFail(if(text == "the Buffer is empty") { "the server cannot read '%'".format(path) } { text }, onFailure)
		});
		sound.free
	}

	fill { |source, action, onFailure, minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel|
		var settings = this.prSettings([minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel]);
		this.prCheckSource(source).prLiveNumber;
		this.prFill(source, nil, settings, action, this.prFail(_, onFailure))
	}

	// For a Score.
	fillMsg { |source, minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel|
		var settings = this.prSettings([minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel]);
		this.prCheckSource(source);
		^[\b_gen, this.prLiveNumber, \WavesetDataFill, -1, source.bufnum, source.path ? "", audioBufSize, wsBufSize, numChannels]
			++ settings.collect { |value, id| value !? { [id, value.asFloat] } ? [] }.flatten
	}

	write { |path, action, onFailure|
		this.prJob(\saveWavesets, [path: this.prPath(path)], onFailure) { |results| action.value(this, results["count"].asInteger) }
	}

	writeMsg { |path| ^[\b_gen, this.prLiveNumber, \WavesetDataWrite, -1, this.prPath(path)] }

	getPicture { |action, onFailure, first = -1, count = 0, points = 1024|
		points = this.prSize(points, \points, 2, 16384);
		this.prJob(\plotWavesets, [first: first.clip(-1, 1e9), count: count.clip(0, 1e9), points: points], onFailure, { |results|
			action.value((
				firstIndex: results["firstIndex"].asInteger, numWavesets: results["numWavesets"].asInteger,
				duration: results["duration"], boundaries: results["boundaries"], waves: results["waves"].collect(_["wave"])
			))
		}, numChannels + 1 * (points + 16) + 128)
	}

	plot { |first = -1, count = 0, bounds| ^WavesetPlot(this, first, count, bounds) }

	prJob { |name, args, onFailure, action, size = 0|
		this.prLiveNumber;
		WellenwerkServerJob(this.server, name, [wsData: buffer] ++ args, action, this.prFail(_, onFailure), size: size)
	}

	prFill { |sound, source, settings, action, onFailure|
		var former = file, saved = source !? (_.first);
		var args = [samples: buffer, sound: sound, saved: saved, audioBufSize: audioBufSize, wsBufSize: wsBufSize, numChannels: numChannels];
		args = args ++ [#[\minWSLen, \noiseGate, \lowPass, \highPass, \maxWSLen, \cutChannel], settings].lace(12);
		file = source;
		WellenwerkServerJob(this.server, \fillWavesets, args, { |results|
			this.prSizes = results["sizes"].asInteger;
			action.value(this, results["count"].asInteger);
		}, { |text|
			if(file === source) { file = former };
			onFailure.value(text)
		})
	}

	prIsPlain { |path| ^(WellenwerkSoundFile.prHeader(path) !? (_.numFrames) ? 0) > 0 and: { WellenwerkSoundFile.prStatesLength(path) } }

	prFail { |text, onFailure|
		"WavesetData: %".format(text).postln;
		onFailure.value(text);
	}

	// A job refuses what is out of range, and these methods clip it.
	prSettings { |values|
		^values.collect { |value, id|
			if(value.notNil and: { value.isNumber.not }) {
				Error("WavesetData: a setting of the analysis must be a number, not %".format(value)).throw
			};
			value !? { value.asFloat.clip(#[0, 0, 0, 0, 0, -1][id], #[3600, 1e9, 1e9, 20000, 3600, 63][id]) }
		}
	}

	prCheckSource { |source|
		if(source.isKindOf(Buffer).not or: { source.bufnum.isNil } or: { source.server != this.server }) {
			Error("WavesetData: source must be a Buffer on the server '%', not %".format(this.server.name, source)).throw
		}
	}

	prPath { |path|
		if(path.isKindOf(PathName)) { path = path.fullPath };
		if(path.isString.not or: { path.isEmpty }) { Error("WavesetData: path must name a file, not %".format(path)).throw };
		^if(this.server.isLocal) { WellenwerkJob.prAbsolute(path) } { path }
	}

	free { this.bufnum !? { buffer.free } }

	prLiveNumber { ^this.bufnum ?? { Error("WavesetData: this store has been freed").throw } }

	asUGenInput { ^this.prLiveNumber }
	asControlInput { ^this.prLiveNumber }
	isValidUGenInput { ^true }

	printOn { |stream|
		stream << this.class.name << "(" <<* [audioBufSize, wsBufSize, this.server, numChannels] << ")"
	}
}
