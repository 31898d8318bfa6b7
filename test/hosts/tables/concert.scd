// Everything that owns state on a server, for test_live_concert.py. Each part plays on a bus of its own.
~await = { |what, test|
	var end = Main.elapsedTime + 60;
	while { test.value.not } { if(Main.elapsedTime > end) { Error("never true:" + what).throw }; 0.02.wait }
};
~answer = { |what, ask| var answer; ask.value({ |value| answer = value }); ~await.(what, { answer.notNil }); answer };
~buses = (wavesets: 100, pad: 102, deck: 104, stage: 106, basin: 108);

~build = { |server, tone, tracks|
	var band = (server: server, tone: tone);
	band.store = WavesetData(server: server);
	band.mesh = WaterMesh(16, 16, server);
	band.layout = DirectivityLayout(DirectivityLayout.ring(5), server);
	band.pad = WaterPad(out: ~buses.pad, server: server);
	band.deck = Turntable(tone, server, ~buses.deck);
	band.pattern = ~answer.("a pattern", DirectivityPattern.firstOrder(0, 2, _, server: server));
	band.stage = DirectivityStage(nil, band.layout, out: ~buses.stage).pattern_(band.pattern).method_(\interp);
	band.calibration = ~answer.("gains", DirectivityCalibration.read(tracks, _, server: server));
	band.player = ~answer.("tracks", DirectivityPlayer.read(tracks, _, server: server));
	~answer.("wavesets", band.store.read(tone, _));
	// It holds the basin's number.
	SynthDef(("basin" ++ server.name).asSymbol, {
		WaterMeshRun.ar(band.mesh, Impulse.ar(10));
		Out.ar(~buses.basin, MeshScan.ar(band.mesh, 200))
	}).add;
	server.sync;
	band
};

~start = { |band|
	Pbind(\type, \waveset, \wsData, band.store, \idx, 100, \dur, 0.05, \legato, 0.5, \amp, 1, \pan, -1, \out, ~buses.wavesets).play;
	Pbind(\type, \water, \pad, band.pad, \degree, Pseq((0..7), inf), \dur, 0.2).play;
	~await.("the deck is ready", { band.deck.isReady });
	band.deck.play;
	band.stage.play;
	Synth("basin" ++ band.server.name, target: band.server);
};

// Waits until every part sounds, and gives the level of the wavesets.
~listen = { |band|
	var names = ~buses.keys.asArray, meters = Bus.control(band.server, names.size).setAll(0), levels;
	var meter = { Out.kr(meters, Peak.ar(names.collect { |name| In.ar(~buses[name]) })) }
		.play(band.server.defaultGroup, addAction: \addAfter);
	names.do { |name, i|
		~await.("% sounds".format(name), { (levels = ~answer.("levels", meters.getn(names.size, _)))[i] > 0.01 })
	};
	0.1.wait;
	levels = ~answer.("levels", meters.getn(names.size, _));
	[meter, meters].do(_.free);
	levels[names.indexOf(\wavesets)]
};

~awaitSynths = { |server, count|
	~await.("% has % synths".format(server, count), {
		~answer.("status", { |tell|
			OSCFunc({ |reply| tell.(reply[3]) }, '/status.reply', server.addr).oneShot;
			server.sendStatusMsg
		}) == count
	})
};

~disband = { |band|
	#[\stage, \store, \mesh, \layout, \pad, \deck, \pattern, \calibration, \player].do { |key| band[key].free }
};
