// A Turntable's Buffer and Synth. It brings both back after Cmd-period and after a reboot.
TurntableVoice {
	const <handWrap = 64;
	var deck, <server, <buffer, <path, <synth, <speed = 0;
	var wanted, loader, record, defName, player, responder, sender;
	var place = 0, placeTime = 0, jumpTime = -inf, jumps = 0, scratches = 0, stops = 0, ticks = 0, locations = 0;

	*new { |deck, server| ^super.newCopyArgs(deck, server).prInit }

	*synthDef { |numChannels|
		^SynthDef("wellenwerkTurntable" ++ numChannels, {
			// A counter, unlike a trigger, also tells apart changes in neighbouring blocks.
			var onChange = { |count| Changed.ar(Duty.ar(SampleDur.ir, 0, count)) };
			var held = \touch.kr(0), byTimecode = \timecode.kr(0), input = \timecodeIn.kr(0);
			// The hand moves a block after it lands, so that a move sent with the grab counts.
			var hand = ScratchHand.ar(Delay1.kr(\hand.kr(0)), held max: Delay1.kr(held), wrap: handWrap);
			var jog = ScratchHand.ar(\jog.kr(0), 1, \release, wrap: handWrap);
			var pattern = ScratchPattern.ar(onChange.(\scratches.kr(0)), \technique.kr(0), \length.kr(0.25), \speed.kr(1),
				\tempo.kr(0), \repeats.kr(1), \returnSpeed.kr(1), stop: onChange.(\stops.kr(0)));
			var timecode = TimecodeRate.ar(SoundIn.ar(input), SoundIn.ar(input + 1), \carrier.kr(1000),
				\timecodeReverse.kr(0));
			// A tick lands at the start of its block: half a block early, on average.
			var tempo = \clockTempo.kr(0);
			var beat = BeatClock.ar(onChange.(\ticks.kr(0)), \beat.kr(0) - (tempo / 120 * ControlDur.ir), tempo,
				onChange.(\locations.kr(0)));
			var touch, handRate, level, sound, position, speed;
			#touch, handRate, level = ScratchMix.ar([byTimecode, timecode[1], jog, pattern.keep(2), hand], \hands.kr(0),
				pattern[2], \amp.kr(1).ampdb.max(-60), \scrub.kr(0));
			#sound, position, speed = LoopBufferScratch.arWithMotion(numChannels, \bufnum.ir(0), \rate.kr(1), \run.kr(0),
				\motor.kr(1), touch, handRate, onChange.(\jumps.kr(0)), \startPos.kr(0), \loop.kr(1),
				preset: \sl1200_33, torque: \torque.kr(1), friction: \friction.kr(1), keyLock: \keyLock.kr(0),
				wind: \wind.kr(0), bpm: \bpm.kr(120), beats: \beats.kr(0), sync: \sync.kr(0), beat: beat[0],
				firstBeat: \firstBeat.kr(0), slipMode: \slipMode.kr(0));
			SendReply.kr(Impulse.kr(60), '/wellenwerk/turntable',
				[A2K.kr(position), A2K.kr(speed), Delay2.kr(\jumps.kr(0))]);
			sound = sound * level * Env.asr(0.005, 1, 0.02).kr(Done.freeSelf, WellenwerkOwner.gate(0.02));
			Out.ar(\out.kr(0), switch(numChannels, 1, { sound ! 2 }, 2, { sound }, { Splay.ar(sound) }));
		})
	}

	prInit {
		sender = WellenwerkSender(server);
		responder = OSCFunc({ |message|
			// A hand's jump may have overtaken a routine's, whose count then stays.
			var isCurrent = message[5] == jumps or: { Main.elapsedTime - jumpTime > ((server.latency ? 0) + 1) };
			if(message[1] == synth.tryPerform(\nodeID) and: isCurrent) { this.prPlace(message[3], message[4]) }
		}, '/wellenwerk/turntable', server.addr).fix;
		[ServerBoot, ServerQuit, ServerTree].do(_.add(this, server));
		CmdPeriod.add(this);
	}

	position {
		var now = place + (speed * min(Main.elapsedTime - placeTime, 0.05));
		^if(deck.loop and: { deck.duration > 0 }) { now % deck.duration } { now.clip(0, deck.duration) }
	}

	load { |source, action, onFailure|
		wanted = (source: source, action: action, onFailure: onFailure, isNew: true);
		if(server.serverRunning.not) { "Turntable: the record loads when '%' has booted".format(server.name).postln };
		this.prBuild;
	}

	isLoading { ^wanted.notNil }
	set { |... pairs| sender.set(synth, pairs) }
	send { |latency| sender.update(synth, deck.prControls, latency) }

	// After a Cmd-period that spared this server, nothing else would bring the synth back.
	wake { if(synth.isNil and: { loader.isNil }) { this.prBuild } }

	seek { |seconds, latency|
		jumps = jumps + 1 % 65536;
		this.prPlace(seconds, 0);
		jumpTime = Main.elapsedTime;
		this.prTrigger([\startPos, seconds, \jumps, jumps], latency);
	}

	scratch { |pairs| this.prTrigger([\scratches, scratches = scratches + 1 % 65536] ++ pairs) }
	stopScratch { this.prTrigger([\stops, stops = stops + 1 % 65536]) }

	// It keeps its own time, also when the tempo is set inside a bundle.
	tick { |beat, tempo, latency, locates|
		if(synth.isNil) { ^this };
		if(locates) { locations = locations + 1 % 65536 };
		server.addr.recover.sendBundle(latency, [\error, -1],
			synth.setMsg(\beat, beat % 1, \clockTempo, tempo * 60, \ticks, ticks = ticks + 1 % 65536, \locations, locations))
	}

	free {
		player !? { player.free(latency: WellenwerkSender.latency(server)) };
		[loader, record, responder].do(_.free);
		wanted = loader = player = record = synth = buffer = nil;
		[ServerBoot, ServerQuit, ServerTree].do(_.remove(this, server));
		CmdPeriod.remove(this);
	}

	doOnCmdPeriod { this.prStopLoading.prLoseSynth }
	doOnServerTree { this.wake }

	// A server that crashed never said that it quit.
	doOnServerBoot { this.doOnServerQuit }

	doOnServerQuit {
		this.prStopLoading;
		player = record = synth = nil;
		speed = 0;
		buffer !? {
			wanted = wanted ?? { path !? { (source: path, isNew: false) } };
			buffer = nil;
			deck.prLoseServer(wanted.notNil);
		};
	}

	prTrigger { |pairs, latency| synth !? { WellenwerkSender.send(server, synth.setMsg(*pairs), latency) } }

	prPlace { |seconds, argSpeed|
		place = seconds;
		speed = argSpeed;
		placeTime = Main.elapsedTime;
	}

	prLoseSynth {
		player.free;
		player = synth = nil;
		speed = 0;
		deck.prHalt;
	}

	prStopLoading { loader.free; loader = nil }

	prBuild {
		var job = wanted, own, accept, refuse;
		this.prStopLoading;
		if(server.serverRunning.not) { ^this };
		own = loader = WellenwerkOwner(server);
		if(job.isNil) { ^own.sync { this.prResume } };
		refuse = { |cause| wanted = nil; this.prResume; deck.prFail(job[\source], job[\onFailure], cause) };
		accept = { |next|
			var name;
			if(next.numChannels > 64) { refuse.value } {
				name = own.define(this.class.synthDef(next.numChannels));
				own.sync { if(next.bufnum.isNil) { refuse.value } { this.prChange(next, name, job[\isNew]); job[\action].value(deck) } }
			}
		};
		if(job[\source].isString) { ^WellenwerkSoundFile.read(own, job[\source], accept, refuse) };
		WellenwerkSoundFile.prQuery(own, job[\source]) { |isFilled| if(isFilled) { accept.value(job[\source]) } { refuse.value } }
	}

	prResume {
		this.prStopLoading;
		if(synth.isNil and: { buffer.tryPerform(\bufnum).notNil }) { this.prStart; deck.prResumed }
	}

	prChange { |next, name, isNew|
		var old = record;
		player.free;
		if(next === buffer) { loader.atEnd { old.free } } { old.free };
		record = loader;
		wanted = loader = nil;
		buffer = next;
		path = next.path;
		defName = name;
		if(isNew) { this.prPlace(0, 0) };
		deck.prLoaded(isNew);
		this.prStart;
	}

	prStart {
		jumps = scratches = stops = ticks = locations = 0;
		player = WellenwerkOwner(server).hold(\record, buffer);
		synth = player.adopt(Synth(defName, [\bufnum, buffer, \startPos, place] ++ sender.start(deck.prControls), server),
			{ this.prLoseSynth });
	}
}
