// A DirectivityStage's two Synths: one sounds, and one reports the microphones' weights to views.
DirectivityStageVoice {
	var stage, server, <synth, <weights = #[], <isRecording = false, player, watcher, meter, responder, sender, heard;

	*new { |stage| ^super.newCopyArgs(stage, stage.server).prInit }

	// A tune with overtones and breath in every band, so that a pattern has something to shape.
	*reed {
		var lengths = Dseq([3, 1, 2, 2, 4, 1, 1, 2, 3, 1, 4] * 0.16, inf), tongue = TDuty.kr(lengths);
		var note = Demand.kr(tongue, 0, Dseq([50, 53, 55, 57, 62, 60, 57, 55, 58, 57, 53, 50, 48], inf));
		var breath = EnvGen.kr(Env([0, 0.25, 1, 0.7], [0.02, 0.05, 0.4], \sin), tongue);
		var hertz = (Lag.kr(note, 0.03) + (SinOsc.kr(5.2) * Sweep.kr(tongue).min(0.5) * 0.3)).midicps;
		var tone = Pulse.ar(hertz, 0.3) + Saw.ar(hertz) + BrownNoise.ar(0.05) + WhiteNoise.ar(0.04);
		^LeakDC.ar(OnePole.ar(tone, 0.85 - (breath * 0.3))) * breath * 0.12
	}

	prInit {
		sender = WellenwerkSender(server);
		responder = OSCFunc({ |message|
			if(message[1] == meter.tryPerform(\nodeID) and: { message[3..] != weights }) {
				weights = message[3..];
				stage.prTouch
			}
		}, '/wellenwerk/directivity', server.addr).fix;
		[ServerBoot, ServerQuit].do(_.add(this, server));
		CmdPeriod.add(this);
	}

	play {
		var def, name, start, due = thisThread.seconds + (WellenwerkSender.latency(server) ? 0);
		if(server.serverRunning.not) { Error("DirectivityStage: the server '%' is not running".format(server.name)).throw };
		if(player.notNil) { ^this };
		def = this.prSoundDef;
		player = WellenwerkOwner(server).hold(\layout, stage.layout);
		stage.prPatterns.load;
		name = player.define(def);
		start = {
			if(stage.prPatterns.isLoading) { player.sync(start) } {
				synth = player.adopt(sender.play(name, stage.prControls, due), { this.stop; stage.prHalt });
				this.prHoldPattern
			}
		};
		player.sync(start)
	}

	stop { player !? { player.free(latency: WellenwerkSender.latency(server)) }; player = synth = nil }

	send {
		synth !? { sender.update(synth, stage.prControls); this.prHoldPattern };
		meter !? { server.sendBundle(nil, [\error, -1], meter.setMsg(\place, stage.listeners[stage.listener])) };
	}

	watch {
		var def;
		if(watcher.notNil or: { server.serverRunning.not }) { ^this };
		def = SynthDef(\wellenwerkDirectivityWeights, {
			var place = \place.kr([0, 0, 0]);
			var gains = DirectivityWeights.kr(stage.microphones.size, place[0], place[1], 0, stage.layout);
			SendReply.kr(Impulse.kr(30), '/wellenwerk/directivity', gains / gains.sum.max(1e-9));
			WellenwerkOwner.gate;
		});
		watcher = WellenwerkOwner(server).hold(\layout, stage.layout);
		watcher.play(def, { [\place, stage.listeners[stage.listener]] }, { |node| meter = node }, { this.prEndMeter })
	}

	rebuild {
		this.prEndMeter;
		if(stage.isPlaying) { this.stop; stage.prHalt.play };
	}

	free {
		this.stop.prEndMeter;
		responder.free;
		[ServerBoot, ServerQuit].do(_.remove(this, server));
		CmdPeriod.remove(this);
	}

	// It may have spared this server.
	doOnCmdPeriod {
		this.stop.prEndMeter;
		stage.prHalt.prPatterns.giveUp;
	}

	// A server that crashed never said that it quit.
	doOnServerBoot { this.doOnServerQuit }

	doOnServerQuit {
		this.stop.prEndMeter;
		stage.prHalt.prPatterns.forget;
	}

	// The pattern before is heard until a routine's change lands.
	prHoldPattern {
		WellenwerkSender.latency(server) !? { |wait| heard !? (_.prHoldFor(wait + 0.1)) };
		heard = stage.prPatterns.prPattern !? (_.buffer);
		player.hold(\pattern, heard)
	}

	prEndMeter { watcher.free; watcher = meter = nil }

	prSoundDef {
		^SynthDef(\wellenwerkDirectivity, {
			var place = \place.kr([0, 0, 1]), pattern = \pattern.kr(-1), method = \method.kr(0);
			var given = (stage.source ?? { { this.class.reed } }).value.asArray.flat;
			var directions = stage.microphones.collect { |at| WellenwerkCamera.place(at[0], at[1]) };
			var signals, front, ways, level;
			isRecording = given.size > 1;
			if(isRecording and: { given.size != directions.size }) {
				Error("DirectivityStage: got % signals for % microphones".format(given.size, directions.size)).throw
			};
			signals = if(isRecording) { given } { this.prRecord(given[0], directions, pattern) };
			front = given[if(isRecording) { this.prFrontMicrophone(directions) } { 0 }];
			ways = [DirectivityInterp, DirectivitySpectral].collect(_.ar(signals, place[0], place[1], place[2], stage.layout))
				.add(DirectivityFilter.ar(front, place[0], place[1], place[2], pattern));
			ways = ways.collect { |way, i| way * Lag2.ar(K2A.ar((method - i).abs < 0.5), 0.05) };
			level = Lag.kr(\amp.kr(1), 0.05) * Env.asr(0.01, 1, 0.03).ar(Done.freeSelf, WellenwerkOwner.gate(0.03));
			Out.ar(\out.kr(0), ways.sum * level ! 2);
		})
	}

	// What the microphones would hear of one channel with this pattern, a hand's breadth off their centre.
	prRecord { |sound, directions, pattern|
		^stage.microphones.collect { |at, i|
			var delay = 0.2 - (directions[i] * #[0.12, 0.05, -0.1]).sum / 343;
			DelayN.ar(DirectivityFilter.ar(sound, at[0], at[1], 0, pattern), 0.002, delay)
		}
	}

	// The first of those that are nearest to the front.
	prFrontMicrophone { |directions| ^directions.collect { |direction| direction[0].round(1e-4) }.maxIndex }
}
