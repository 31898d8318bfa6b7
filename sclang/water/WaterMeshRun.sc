WaterMeshRun : WellenwerkUGen {
	*ar { |basin, trig = 0, x = 0.5, y = 0.5, force = 1, stoneSize = 5, damping = 0.02, stiffness = 0.125,
		restPull = 0.015625, speed = 1, width = 0, height = 0, rim = \fixed, mode = \springs,
		rain = 0, rainForce = 0.3, press = 0, fingerX = 0.5, fingerY = 0.5, mass = 1, linkDamping = 0,
		mask, stiffnessMap, dampingMap, maskWidth = 0, heights, pickX = 0.37, pickY = 0.41,
		metres = 1, depth = 1, gravity = 9.81, tension = 0.07275, density = 998.2, pitch = 110, in|
		^this.prMake(\audio, 1, basin, trig, x, y, force, stoneSize, damping, stiffness, restPull, speed, width, height,
			this.prChoice(rim, #[\fixed, \free, \absorbing], \rim),
			this.prChoice(mode, #[\springs, \water, \membrane], \mode),
			rain, rainForce, press, fingerX, fingerY, mass, linkDamping,
			this.prOptional(mask, \mask), this.prOptional(stiffnessMap, \stiffnessMap),
			this.prOptional(dampingMap, \dampingMap), maskWidth, this.prOptional(heights, \heights), pickX, pickY,
			metres, depth, gravity, tension, density, pitch, in ? 0)
	}

	// A SynthDef sorts its UGens. This keeps the listeners that are written after the runner behind it.
	addToSynth {
		super.addToSynth;
		synthDef !? { synthDef.widthFirstUGens = synthDef.widthFirstUGens.add(this) }
	}
}
