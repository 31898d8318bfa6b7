// The event type \stone: each event is a stone in a pool of its own.
StoneEventType {
	*initClass {
		Class.initClassTree(Event);
		Event.addEventType(\stone, { this.prPlay });
		StartUp.add { this.synthDef.add };
	}

	// MeshFM peaks at about a fifth of the force.
	*synthDef {
		^SynthDef(\wellenwerk_stone, { |out = 0, freq = 220, x = 0.5, y = 0.5, force = 1, ratio = 1, decay = 3, speed = 1,
			size = 32, partials = 5, follow = 0, amp = 0.1, pan = 0, sustain = 1, releaseTime = 0.05|
			var sound = MeshFM.ar(1, x, y, force, freq, ratio, decay, speed, size, nil, partials, follow, decay.max(0.01),
				Done.freeSelf, fade: 1/3);
			var release = releaseTime.max(0.002);
			WellenwerkEvent.out(out, sound * WellenwerkEvent.gate(sustain + release - Sweep.ar, 0.002, release), amp * 5, pan)
		})
	}

	// Runs in the event.
	*prPlay { WellenwerkEvent.play(this, \wellenwerk_stone, (sustain: WellenwerkEvent.sustain ? 1e6)) }
}
