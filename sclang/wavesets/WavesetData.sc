// A store of wavesets. The server lays it out in one Buffer.
WavesetData {
	var <buffer, <audioBufSize, <wsBufSize, <numChannels, reader, giveUp, queue;

	*new { |audioBufSize = 1000000, wsBufSize = 10000, server, numChannels = 1|
		^super.new.prInit(audioBufSize, wsBufSize, server ? Server.default, numChannels).clear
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
		audioBufSize = this.prSize(frames, \audioBufSize, 64, 500000000);
		wsBufSize = this.prSize(wavesets, \wsBufSize, 1, 4194304);
		numChannels = this.prSize(channels, \numChannels, 1, 64);
		if(server.isKindOf(Server).not) { Error("WavesetData: server must be a Server, not %".format(server)).throw };
		buffer = WellenwerkBuffer(server);
	}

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
		this.prLiveNumber;
		if(this.server.hasBooted.not) {
			"WavesetData: the server '%' is not running; boot it, then call clear".format(this.server.name).warn
		};
		this.prInTurn { this.server.listSendMsg(this.allocMsg) }
	}

	read { |path, action, onFailure, minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel|
		var settings = this.prSettings([minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel]), send;
		this.prLiveNumber;
		path = this.prPath(path);
		send = { |file|
			this.prReport(4, onFailure, this.prFilled(_, action)) { |report|
				var sound = Buffer(this.server);
				[[\b_allocRead, sound.bufnum, file], this.prFillMsg(report, sound, path, settings), sound.freeMsg]
			}
		};
		if(this.server.isLocal) { WellenwerkSoundFile.faultOf(path) !? { |text| ^this.prFail(text, onFailure) } };
		this.prInTurn { if(this.server.isLocal and: { this.server.hasBooted }) { this.prOpen(path, send, onFailure) } { send.(path) } }
	}

	fill { |source, action, onFailure, minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel|
		var settings = this.prSettings([minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel]);
		this.prCheckSource(source).prLiveNumber;
		// The source may be freed straight after the call, so this cannot wait its turn.
		while { reader.notNil } { giveUp.("fill has replaced a file that was still being read") };
		this.prReport(4, onFailure, this.prFilled(_, action)) { |report| [this.prFillMsg(report, source, "", settings)] }
	}

	// For a Score.
	fillMsg { |source, minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel|
		var settings = this.prSettings([minWSLen, noiseGate, lowPass, highPass, maxWSLen, cutChannel]);
		this.prCheckSource(source);
		^this.prFillMsg(-1, source, source.path ? "", settings)
	}

	write { |path, action, onFailure|
		path = this.prPath(path);
		this.prJob(1, onFailure, { |results| action.value(this, results[0].asInteger) }) { |report|
			[[\b_gen, this.bufnum, \WavesetDataWrite, report, path]]
		}
	}

	writeMsg { |path| ^[\b_gen, this.prLiveNumber, \WavesetDataWrite, -1, this.prPath(path)] }

	getPicture { |action, onFailure, first = -1, count = 0, points = 1024|
		points = this.prSize(points, \points, 2, 16384);
		this.prJob(numChannels + 1 * points + 4, onFailure, { |results|
			var rows = results.drop(4).clump(points).select { |row| row.size == points };
			action.value((
				firstIndex: results[0].asInteger, numWavesets: results[1].asInteger, duration: results[2],
				boundaries: rows[0], waves: rows.drop(1).keep(results[3].asInteger)
			))
		}) { |report| [[\b_gen, this.bufnum, \WavesetDataPlot, report, first.asFloat, count.asFloat, points]] }
	}

	plot { |first = -1, count = 0, bounds| ^WavesetPlot(this, first, count, bounds) }

	prJob { |size, onFailure, action, messages|
		this.prLiveNumber;
		this.prInTurn { this.prReport(size, onFailure, action, messages) }
	}

	prReport { |size, onFailure, action, messages| WellenwerkReport(this.server, size, messages, action, this.prFail(_, onFailure)) }

	// Commands wait while the program decodes a file, and so reach the server in the order of the calls.
	prInTurn { |function|
		function !? { queue = queue.add(function) };
		while { reader.isNil and: { queue.size > 0 } } { queue.removeAt(0).value }
	}

	prOpen { |path, send, onFailure|
		var own = reader = WellenwerkOwner(this.server, { giveUp.("the server has quit") });
		giveUp = { |text| own.free; reader = nil; this.prFail(text, onFailure).prInTurn };
		WellenwerkSoundFile.open(own, path, { |file| send.(file.path); own.sync.free; reader = nil; this.prInTurn }, giveUp)
	}

	prFail { |text, onFailure|
		"WavesetData: %".format(text).postln;
		onFailure.value(text);
	}

	prFillMsg { |report, source, path, settings|
		^[\b_gen, this.prLiveNumber, \WavesetDataFill, report, source.bufnum, path, audioBufSize, wsBufSize, numChannels]
			++ settings
	}

	prFilled { |results, action|
		#audioBufSize, wsBufSize, numChannels = results[1..3].asInteger;
		action.value(this, results[0].asInteger);
	}

	prSettings { |values|
		^values.collect { |value, id|
			if(value.notNil and: { value.isNumber.not }) {
				Error("WavesetData: a setting of the analysis must be a number, not %".format(value)).throw
			};
			if(value.isNil) { [] } { [id, value.asFloat] }
		}.flatten
	}

	prCheckSource { |source|
		if(source.isKindOf(Buffer).not or: { source.bufnum.isNil } or: { source.server != this.server }) {
			Error("WavesetData: source must be a Buffer on the server '%', not %".format(this.server.name, source)).throw
		}
	}

	prPath { |path|
		if(path.isKindOf(PathName)) { path = path.fullPath };
		if(path.isString.not or: { path.isEmpty }) { Error("WavesetData: path must name a file, not %".format(path)).throw };
		^if(this.server.isLocal) { path.standardizePath.absolutePath } { path }
	}

	free {
		reader.free;
		reader = queue = nil;
		this.bufnum !? { buffer.free }
	}

	prLiveNumber { ^this.bufnum ?? { Error("WavesetData: this store has been freed").throw } }

	asUGenInput { ^this.prLiveNumber }
	asControlInput { ^this.prLiveNumber }
	isValidUGenInput { ^true }

	printOn { |stream|
		stream << this.class.name << "(" <<* [audioBufSize, wsBufSize, this.server, numChannels] << ")"
	}
}
