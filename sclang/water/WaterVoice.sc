// One stone of a WaterPad, and the Synth that listens where it fell. The server ends it, whatever becomes of sclang.
WaterVoice {
	var <x, <y, <freq, <synth, <start;

	*initClass {
		StartUp.add {
			SynthDef(\wellenwerk_water_voice, { |basin, bus, x, y, strength, freq, ratio, follow, decay, amp, pan, held|
				// Later stones keep the basin moving, so a voice fades when its own waves have had their time.
				var aging = (1 - held) / decay;
				var sound = MeshFM.ar(1, x, y, strength, freq, Lag.kr(ratio, 0.05), basin: basin, follow: follow, maxDur: 1,
					aging: aging, fade: 1/3);
				var fade = Linen.kr(WellenwerkOwner.gate(0.03), 0.004, 1, 0.03, Done.freeSelf);
				FreeSelf.kr(Sweep.kr(0, aging) >= 1);
				DetectSilence.ar(sound + Impulse.ar(0), 1e-5, 0.5, Done.freeSelf);
				Out.ar(bus, Pan2.ar(sound * fade, pan, amp))
			}).add
		}
	}

	*new { |x, y, freq, output, controls, latency|
		^super.newCopyArgs(x, y, freq, Synth.basicNew(\wellenwerk_water_voice, output.server), SystemClock.seconds + (latency ? 0))
			.prInit(output, controls, latency)
	}

	prInit { |output, controls, latency|
		synth.server.sendBundle(latency, [\error, -1], synth.addBeforeMsg(output, controls ++ [\x, x, \y, y, \freq, freq]))
	}

	letGo { this.prSet(\held, 0) }
	stop { this.prSet(\gate, 0) }

	// The message must not overtake the Synth's start, and may come after its end.
	prSet { |key, value|
		var wait = start - SystemClock.seconds;
		var latency = WellenwerkSender.latency(synth.server);
		WellenwerkSender.send(synth.server, synth.setMsg(key, value), if(wait > 0) { max(wait + 0.002, latency ? 0) })
	}
}
