// The demo's instruments, wired up. piece.py writes the control tracks, and in_pd.py is the same graph for Pd.
// Buffers: 0 the phrase, 1 the microphones, 2 and 3 the stepped and smooth tracks, 4 the wavesets.
SynthDef(\demo, {
	var clock = Phasor.ar(0, ~trackRate / SampleRate.ir, 0, 1e9);
	var names = ~stepped ++ ~smooth;
	var tracks = BufRd.ar(~stepped.size, 2, clock, 0, 1) ++ BufRd.ar(~smooth.size, 3, clock, 0, 4);
	var track = { |... words| tracks[names.indexOfEqual(words.join("_"))] };
	var lowpass = { |in, hertz| OnePole.ar(in, 1 - (2pi * hertz / SampleRate.ir)) };
	var deck, heard, newest, whistle, voices, microphones, walk, water, parts;

	deck = LoopBufferScratch.ar(1, 0, run: track.(\deck_run), touch: track.(\deck_touch),
		handRate: track.(\deck_hand), trig: track.(\deck_trig), startPos: track.(\deck_cue),
		startTime: 0.3, brakeTime: 0.8);

	heard = LoopBufferScratch.ar(1, 0) * track.(\listen);
	newest = WavesetAnalysis.ar(4, heard, track.(\active))[1];
	whistle = SinOsc.ar(lowpass.(WavesetGetFeature.ar(4, \dur, newest).max(0.0005).reciprocal, 8), pi / 2)
		* lowpass.(WavesetGetFeature.ar(4, \rms, newest), 12) * track.(\whistle);

	voices = #[left, right].collect { |side|
		// Depending on `newest` puts the readers after the analysis.
		var idx = track.(side, \idx).min(newest);
		var rate = WavesetGetFeature.ar(4, \dur, idx) * track.(side, \freq) + track.(side, \rate);
		var amp = 0.2 / WavesetGetFeature.ar(4, \rms, idx, track.(side, \group)).max(0.05);
		SynthTriggered.ar(4, track.(side, \trig), idx, rate, track.(side, \group), track.(side, \repeat), amp)
			* track.(side, \level)
	};
	voices = voices - lowpass.(voices, 80); // a repeated waveset has DC

	microphones = LoopBufferScratch.ar(12, 1);
	walk = DirectivityInterp.ar(microphones, track.(\azimuth) + [~ears, ~ears.neg], track.(\elevation),
		track.(\distance)) * track.(\walk_level);

	water = ~meshes.collect { |settings, i|
		var mesh = "mesh" ++ i, note, ratio, place;
		#note, ratio, place = settings;
		MeshFM.ar(track.(mesh, \trig), track.(mesh, \x), 0.4, track.(mesh, \force), ~keynote * note, ratio, 5)
			* [1 - place, place]
	}.sum * track.(\water_level);

	parts = [deck.dup, heard * [0.7, 0.3] + (whistle * [0.3, 0.9]),
		voices * 0.8 + (voices.reverse * 0.2), walk, water] * ~gains;
	Out.ar(0, parts.sum ++ parts.flatten);
})
