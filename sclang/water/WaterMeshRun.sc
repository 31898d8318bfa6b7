+ WaterMeshRun {
	// A SynthDef sorts its UGens. This keeps the listeners that are written after the runner behind it.
	addToSynth {
		super.addToSynth;
		synthDef !? { synthDef.widthFirstUGens = synthDef.widthFirstUGens.add(this) }
	}
}
