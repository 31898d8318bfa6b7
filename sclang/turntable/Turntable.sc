// A deck to play from code or from a window.
Turntable {
	const <numCues = 4;
	var <server, <out, <settings, voice, <overview, <onsetData, <cues, <duration = 0, <title = "", <problem;
	var <isPlaying = false, <motor = true, <wind = 0, <timecode = false, <isTouched = false, isScrubbed = false;
	var <reverse = false, <loopBeats = 0, hand = 0, jog = 0, windows, tie;

	*new { |source, server, out = 0, name|
		^super.newCopyArgs(server ?? { if(source.isKindOf(Buffer)) { source.server } { Server.default } }, out)
			.prInit(source, name)
	}

	*specs {
		var choice = { |last, default = 0| ControlSpec(0, last, \lin, 1, default) };
		^(
			pitch: ControlSpec(-100, 100, default: 0), pitchRange: ControlSpec(1, 100, default: 8),
			volume: ControlSpec(-60, 6, default: 0), loop: choice.(1, 1), keyLock: choice.(1),
			friction: ControlSpec(0.1, 10, \exp, default: 1), torque: ControlSpec(0.1, 10, \exp, default: 1),
			zoom: choice.(2), dragsRound: choice.(1, 1), technique: choice.(ScratchPattern.techniques.size - 1),
			timecodeIn: choice.(1022), carrier: ControlSpec(100, 10000, default: 1000), timecodeReverse: choice.(1),
			centerX: ControlSpec(0, 1, default: 0.5), centerY: ControlSpec(0, 1, default: 0.5),
			size: ControlSpec(0.1, 3, default: 0.94), hands: choice.(1), slipMode: choice.(1)
		)
	}

	prInit { |source, name|
		settings = WellenwerkSettings(this.class.specs);
		name !? { this.prKeep(name) };
		cues = Array.newClear(numCues);
		voice = TurntableVoice(this, server);
		source !? { this.load(source) };
	}

	load { |source, action, onFailure|
		if(source.isKindOf(PathName)) { source = source.fullPath };
		if(source.isString.not and: { source.isKindOf(Buffer).not or: { source.server !== server } }) {
			Error("Turntable: load takes a path, or a Buffer on the server '%', not %".format(server.name, source)).throw
		};
		if(source.isString and: { server.isLocal }) {
			source = WellenwerkJob.prAbsolute(source);
			WellenwerkSoundFile.faultOf(source) !? { ^this.prFail(source, onFailure) };
		};
		voice.load(source, action, onFailure);
	}

	buffer { ^voice.buffer }
	synth { ^voice.synth }
	isReady { ^voice.synth.notNil }
	position { ^voice.position }
	speed { ^voice.speed }
	onsets { ^onsetData !? (_.times) ? #[] }
	tempo { ^onsetData !? (_.tempo) }
	secondsPerTurn { ^1.8 * (1 << this.zoom) }

	refresh {
		overview !? { overview.refresh };
		this.buffer !? { this.prAnalyse };
	}

	play { isPlaying = true; voice.wake; this.prSend }
	stop { tie !? (_.cancelStart); isPlaying = false; this.stopScratch; this.prSend }
	motor_ { |isOn| motor = isOn.asBoolean; this.prSend }
	wind_ { |direction| wind = direction.sign; this.prSend }
	timecode_ { |isOn| timecode = isOn.asBoolean; if(timecode) { this.play } { this.prSend } }
	reverse_ { |isOn| reverse = isOn.asBoolean; this.prSend }
	loopBeats_ { |beats| loopBeats = this.prNumber(beats ? 0, \loopBeats).clip(0, 1024); this.prSend }
	out_ { |bus| out = bus; this.prSend }

	lock { |clock, quant, bpm, firstBeat|
		if(clock.isNil or: { clock === TempoClock }) { clock = TempoClock.default };
		if(clock.isKindOf(TempoClock).not or: { clock.isRunning.not }) {
			Error("Turntable: lock takes a TempoClock or LinkClock that runs, not %".format(clock)).throw
		};
		if(bpm.notNil and: { this.prNumber(bpm, \bpm).inclusivelyBetween(1, 1000).not }) {
			Error("Turntable: bpm is the record's beats per minute, from 1 to 1000, not %".format(bpm)).throw
		};
		firstBeat = firstBeat !? { this.prNumber(firstBeat, \firstBeat).max(0) };
		quant = (quant ? -1).asQuant;
		tie = TurntableLock(this, voice, clock, quant, bpm, firstBeat, tie);
		voice.wake;
		tie.step
	}

	unlock { tie.free; tie = nil; this.prSend }
	clock { ^tie !? (_.clock) }

	seek { |seconds| voice.seek(this.prNumber(seconds, \seek).clip(0, duration)) }
	reset { this.seek(0) }
	scrub { |seconds| isScrubbed = seconds.notNil; this.prSend; seconds !? { this.seek(seconds) } }
	nextOnset { var now = this.position + 0.002; this.onsets.detect(_ > now) !? this.seek(_) }

	// While it plays, the onset that has only just sounded is passed over.
	prevOnset {
		var now = this.position - if(isPlaying) { 0.15 } { 0.002 };
		this.onsets.lastIndexForWhich(_ < now) !? { |i| this.seek(this.onsets[i]) }
	}

	setCue { |index = 0, seconds| cues[this.prCue(index)] = this.prNumber(seconds ? this.position, \setCue).clip(0, duration) }
	clearCue { |index = 0| cues[this.prCue(index)] = nil }
	toCue { |index = 0| cues[this.prCue(index)] !? this.seek(_) }

	grab { isTouched = true; this.prSend }
	letGo { isTouched = false; this.prSend }

	move { |seconds|
		seconds = this.prNumber(seconds, \move);
		if(isTouched) {
			voice.set(\hand, hand = hand + seconds % TurntableVoice.handWrap)
		} {
			voice.set(\jog, jog = jog + seconds % TurntableVoice.handWrap)
		}
	}

	scratch { |technique, length = 0.25, speed = 1, tempo = 0, repeats = 1, returnSpeed = 1|
		voice.scratch([\technique, this.prTechnique(technique ? this.technique), \length, length, \speed, speed,
			\tempo, tempo, \repeats, if(repeats == inf) { 0 } { repeats }, \returnSpeed, returnSpeed])
	}

	stopScratch { voice.stopScratch }

	pitch { ^settings[\pitch].clip2(this.pitchRange) }
	pitch_ { |percent|
		if(this.prNumber(percent, \pitch).abs > this.pitchRange) { settings[\pitchRange] = percent.abs };
		this.prSet(\pitch, percent)
	}
	pitchRange { ^settings[\pitchRange] }
	pitchRange_ { |percent| settings[\pitchRange] = percent; this.prSet(\pitch, this.pitch) }
	volume { ^settings[\volume] }
	volume_ { |decibels| this.prSet(\volume, decibels) }
	loop { ^settings[\loop] > 0 }
	loop_ { |isOn| this.prSet(\loop, isOn) }
	keyLock { ^settings[\keyLock] > 0 }
	keyLock_ { |isOn| this.prSet(\keyLock, isOn) }
	slipMode { ^settings[\slipMode] > 0 }
	slipMode_ { |isOn| this.prSet(\slipMode, isOn) }
	friction { ^settings[\friction] }
	friction_ { |factor| this.prSet(\friction, factor) }
	torque { ^settings[\torque] }
	torque_ { |factor| this.prSet(\torque, factor) }
	zoom { ^settings[\zoom].asInteger }
	zoom_ { |level| settings[\zoom] = level }
	dragsRound { ^settings[\dragsRound] > 0 }
	dragsRound_ { |isOn| settings[\dragsRound] = isOn }
	technique { ^ScratchPattern.techniques[settings[\technique].asInteger] }
	technique_ { |name| settings[\technique] = this.prTechnique(name) }
	hands { ^ScratchMix.rules[settings[\hands].asInteger] }
	hands_ { |rule| this.prSet(\hands, ScratchMix.prChoice(rule, ScratchMix.rules, \rule)) }
	timecodeIn { ^settings[\timecodeIn].asInteger }
	timecodeIn_ { |channel| this.prSet(\timecodeIn, channel) }
	carrier { ^settings[\carrier] }
	carrier_ { |hz| this.prSet(\carrier, hz) }
	timecodeReverse { ^settings[\timecodeReverse] > 0 }
	timecodeReverse_ { |isOn| this.prSet(\timecodeReverse, isOn) }

	gui { |parent, bounds| ^this.prShow(TurntableView(this.prKeep(\default), parent, bounds)) }
	fullScreen { |bounds| ^this.prShow(TurntableProjection(this.prKeep(\default), bounds)) }

	free {
		windows.do(_.close);
		tie.free;
		tie = nil;
		this.prForget;
		voice.free;
		settings.save;
	}

	prShow { |window| windows = windows.reject(_.isClosed).add(window); ^window }

	prKeep { |name|
		settings.keep("turntable-" ++ name);
		voice !? { this.prSend };
	}

	prSet { |key, value| settings[key] = value; this.prSend }
	prSend { voice.send }
	prStartAt { |seconds, latency| isPlaying = true; voice.seek(seconds, latency); voice.send(latency) }
	prPlayedTempo { ^this.clock !? { |clock| clock.tempo * 60 } ?? { this.tempo !? (_ * (this.pitch / 100 + 1)) } }

	prControls {
		^[\out, out, \rate, this.pitch / 100 + 1 * if(reverse) { -1 } { 1 }, \beats, loopBeats,
			\run, (isPlaying or: { wind != 0 }).binaryValue,
			\motor, motor.binaryValue, \wind, wind, \touch, isTouched.binaryValue, \hand, hand, \jog, jog,
			\scrub, isScrubbed.binaryValue, \timecode, (timecode and: isPlaying).binaryValue,
			\amp, if(this.volume > -60) { this.volume.dbamp } { 0 }]
		++ (tie !? (_.controls) ?? { [\sync, 0, \bpm, this.tempo ? 120] })
		++ #[\loop, \slipMode, \keyLock, \friction, \torque, \timecodeIn, \carrier, \timecodeReverse, \hands]
			.collect { |key| [key, settings[key]] }.flatten
	}

	prNumber { |value, name|
		if(value.isKindOf(SimpleNumber).not or: { (value.abs < inf).not }) {
			Error("Turntable: % takes a number, not %".format(name, value)).throw
		};
		^value
	}

	prCue { |index|
		if(index.isInteger.not or: { index.inclusivelyBetween(0, numCues - 1).not }) {
			Error("Turntable: the cues are 0 to %, not %".format(numCues - 1, index)).throw
		};
		^index
	}

	prTechnique { |name|
		^ScratchPattern.techniques.indexOf(name.asSymbol) ?? {
			Error("Turntable: there is no technique '%'; use one of %".format(name, ScratchPattern.techniques.join(", "))).throw
		}
	}

	prFail { |source, onFailure, cause|
		problem = case
		{ source.isString.not } { "the Buffer is empty, freed, or has more than 64 channels" }
		{ server.isLocal and: { File.exists(source).not } } { "there is no file '%'".format(source) }
		{ cause ?? { "'%' holds no sound that the server can read".format(source) } };
		if(onFailure.isNil) { "Turntable: %".format(problem).error } { onFailure.value(problem) }
	}

	prLoaded { |isNew|
		var buffer = this.buffer;
		if(isNew) { this.prForget; tie !? (_.changeRecord) };
		problem = nil;
		duration = buffer.duration;
		title = buffer.path !? { |path| path.basename.splitext[0] } ?? { "Buffer" + buffer.bufnum };
		overview = TurntableOverview(buffer);
		if(onsetData.isNil or: { onsetData.isReady.not }) { this.prAnalyse };
	}

	prAnalyse {
		onsetData !? { onsetData.cancel };
		onsetData = OnsetData.fromBuffer(this.buffer);
	}

	prForget {
		onsetData !? { onsetData.cancel };
		overview !? { overview.free };
		onsetData = overview = nil;
		cues = Array.newClear(numCues);
		duration = 0;
		title = "";
	}

	prHalt {
		tie.free;
		tie = nil;
		isPlaying = isTouched = isScrubbed = reverse = false;
		wind = loopBeats = 0
	}

	// Cmd-period also ends the search for onsets.
	prResumed { if(onsetData.notNil and: { onsetData.isReady.not }) { this.prAnalyse } }

	prLoseServer { |canReload|
		var followsTimecode = timecode and: isPlaying;
		this.prHalt;
		isPlaying = followsTimecode;
		overview !? { overview.free; overview = nil };
		if(canReload.not) { this.prForget; problem = "the Buffer went with the server" };
	}
}
