// Two decks and a crossfader.
TurntableMixer {
	var <server, <out, <decks, <settings, <midi, <fader = 0.5, <synth, cables, buses, player, sender, windows;

	*new { |sourceA, sourceB, server, out = 0, name = \mixer|
		^super.newCopyArgs(server ? Server.default, out).prInit([sourceA, sourceB], name)
	}

	*synthDef {
		^SynthDef(\wellenwerkTurntableMixer, {
			var mix = ScratchFader.ar(In.ar(\a.kr(0), 2), In.ar(\b.kr(0), 2), \fader.kr(0.5), \curve.kr(0), \reverse.kr(0),
				\volume.kr(0));
			Out.ar(\out.kr(0), mix * Env.asr(0.005, 1, 0.02).kr(Done.freeSelf, WellenwerkOwner.gate(0.02)))
		})
	}

	prInit { |sources, name|
		settings = WellenwerkSettings((curve: ControlSpec(0, 1, default: 0), reverse: ControlSpec(0, 1, \lin, 1, 0),
			volume: ControlSpec(-60, 6, default: 0)).putAll(TurntableMIDI.specs));
		name !? { settings.keep("mixer-" ++ name) };
		sender = WellenwerkSender(server);
		this.prConnect;
		decks = sources.collect { |source, i| Turntable(source, server, buses[i], name !? { "%-%".format(name, "ab"[i]) }) };
		midi = TurntableMIDI(this);
		[ServerBoot, ServerQuit, ServerTree].do(_.add(this, server));
		CmdPeriod.add(this);
		this.doOnServerTree;
	}

	a { ^decks[0] }
	b { ^decks[1] }

	fader_ { |position| fader = position.clip(0, 1); this.prSend }
	curve { ^settings[\curve] }
	curve_ { |value| settings[\curve] = value; this.prSend }
	reverse { ^settings[\reverse] > 0 }
	reverse_ { |isOn| settings[\reverse] = isOn; this.prSend }
	volume { ^settings[\volume] }
	volume_ { |decibels| settings[\volume] = decibels; this.prSend }

	gui { |parent, bounds|
		windows = windows.reject(_.isClosed).add(TurntableMixerView(this, parent, bounds));
		^windows.last
	}

	free {
		var latency = WellenwerkSender.latency(server);
		if(buses.isNil) { ^this };
		windows.do(_.close);
		(decks ++ [this]).collect(_.synth).reject(_.isNil).do(cables.adopt(_));
		(decks ++ [midi]).do(_.free);
		[cables, player].reject(_.isNil).do(_.free(latency: latency));
		buses = nil;
		this.prRelease;
		[ServerBoot, ServerQuit, ServerTree].do(_.remove(this, server));
		CmdPeriod.remove(this);
		settings.save;
	}

	doOnCmdPeriod { this.prRelease; this.doOnServerTree }
	doOnServerQuit { this.prRelease }

	// Booting hands out every bus anew.
	doOnServerBoot { this.prRelease.prConnect }

	doOnServerTree {
		if(player.notNil or: { server.serverRunning.not }) { ^this };
		player = WellenwerkOwner(server);
		player.play(this.class.synthDef, { sender.start(this.prControls) }, { |node| synth = node }, { this.prRelease }, \addToTail)
	}

	prConnect {
		cables.free;
		cables = WellenwerkOwner(server);
		buses = { cables.bus(2) } ! 2;
		decks.do { |deck, i| deck.out = buses[i] };
	}

	prRelease { player.free; player = synth = nil }
	prSend { synth !? { sender.update(synth, this.prControls) } }

	prControls {
		^[\out, out, \a, buses[0], \b, buses[1], \fader, fader, \curve, this.curve, \reverse, settings[\reverse],
			\volume, if(this.volume > -60) { this.volume } { -120 }]
	}
}
