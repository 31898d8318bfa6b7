// Written by scripts/patches, from the processors' tables and tools/ugens/classes.py.
WavesetAnalysis : WellenwerkUGen {
	*ar { |wsData, in, active = 1, minWSLen = 0.0005, noiseGate = 0, lowPass = 0, highPass = 0, maxWSLen = 0,
		cutChannel = 0|
		^this.prMake(\audio, 2, wsData, this.prChannels(in), active, minWSLen, noiseGate, lowPass, highPass, maxWSLen,
		cutChannel) }
	*kr { |wsData, in, active = 1, minWSLen = 0.0005, noiseGate = 0, lowPass = 0, highPass = 0, maxWSLen = 0,
		cutChannel = 0|
		^this.prMake(\control, 2, wsData, this.prChannels(in), active, minWSLen, noiseGate, lowPass, highPass, maxWSLen,
		cutChannel) }
}
WavesetGetFeature : WellenwerkUGen {
	*features { ^#[\dur, \rms, \peaks, \peak, \centroid, \pitch] }
	*ar { |wsData, feature, idx, groupSize = 1|
		^this.prMake(\audio, 1, wsData, this.prChoice(feature, this.features, \feature), idx, groupSize) }
	*kr { |wsData, feature, idx, groupSize = 1|
		^this.prMake(\control, 1, wsData, this.prChoice(feature, this.features, \feature), idx, groupSize) }
}
SynthTriggered : WellenwerkUGen {
	*envelopes { ^#[\none, \hann, \trapezoid, \decay, \swell] }
	*prDemanded { ^#[\idx, \rate, \groupSize, \repeat, \amp, \pan, \advance] }
	*ar { |wsData, trig, idx, rate = 1, groupSize = 1, repeat = 1, amp = 1, pan = 0, numChannels = 1, envelope = \none,
		gate = 1, release = 0.02, bandLimited = 0, maxDur = 30, maxVoices = 512, advance = 0, loop = 0, doneAction = 0,
		withTrig = 0, removeDC = 0, level = 0, freq = 0, glide = 1, by = \index|
		numChannels = this.prCount(numChannels, \numChannels); withTrig = this.prSwitch(withTrig,
		\withTrig); ^this.prMake(\audio, numChannels + withTrig.clip(0, 1), wsData, trig, idx, rate, groupSize, repeat, amp,
		pan, numChannels, this.prChoice(envelope, this.envelopes, \envelope), gate, release, bandLimited, maxDur,
		this.prCount(maxVoices, \maxVoices, 16384), advance, loop, doneAction, withTrig, removeDC, level, freq, glide,
		this.prChoice(by, #[\index, \age, \time, \place], \by)) }
}
WavesetSynthTriggered : SynthTriggered { }
WavesetSynthContinuous : WellenwerkUGen {
	*prDemanded { ^#[\idx, \rate, \groupSize, \repeat, \amp, \pan, \advance] }
	*ar { |wsData, idx, rate = 1, groupSize = 1, repeat = 1, amp = 1, pan = 0, numChannels = 1, envelope = \none,
		gate = 1, release = 0.02, bandLimited = 0, advance = 0, loop = 0, doneAction = 0, withTrig = 0, removeDC = 0,
		level = 0, by = \index|
		numChannels = this.prCount(numChannels, \numChannels); withTrig = this.prSwitch(withTrig,
		\withTrig); ^this.prMake(\audio, numChannels + withTrig.clip(0, 1), wsData, idx, rate, groupSize, repeat, amp, pan,
		numChannels, this.prChoice(envelope, #[\none, \hann, \trapezoid, \decay, \swell], \envelope), gate, release,
		bandLimited, advance, loop, doneAction, withTrig, removeDC, level, this.prChoice(by, #[\index, \age, \time, \place],
		\by)) }
}
WavesetSelector : WellenwerkUGen {
	*ar { |wsData, dur = -1, rms = -1, peaks = -1, lookBackLimit = -1, peak = -1, centroid = -1, pitch = -1,
		groupSize = 1, durWeight = 1, rmsWeight = 1, peaksWeight = 1, peakWeight = 1, centroidWeight = 1, pitchWeight = 1,
		numBest = 1|
		^this.prMake(\audio, 1, wsData, dur, rms, peaks, lookBackLimit, peak, centroid, pitch, groupSize, durWeight,
		rmsWeight, peaksWeight, peakWeight, centroidWeight, pitchWeight, numBest) }
	*kr { |wsData, dur = -1, rms = -1, peaks = -1, lookBackLimit = -1, peak = -1, centroid = -1, pitch = -1,
		groupSize = 1, durWeight = 1, rmsWeight = 1, peaksWeight = 1, peakWeight = 1, centroidWeight = 1, pitchWeight = 1,
		numBest = 1|
		^this.prMake(\control, 1, wsData, dur, rms, peaks, lookBackLimit, peak, centroid, pitch, groupSize, durWeight,
		rmsWeight, peaksWeight, peakWeight, centroidWeight, pitchWeight, numBest) }
}
WavesetFX : WellenwerkUGen {
	*transforms { ^#[\transpose, \reverse, \invert, \omit, \shuffle, \distort, \substitute, \harmonic, \average,
		\envelope, \transfer, \interleave, \stretch, \morph, \shrink, \multiply, \divide, \pitch, \telescope, \filter,
		\strongest, \fractal, \overload] }
	*ar { |in, transform, groupSize = 1, amount = 1, in2 = 0, mix = 1, count = 0, ratio = 0, maxDelay = 0.2, drop = 1,
		chance = 0, shape = \square, envelope = \decay, keep = \first, shortest = 0, longest = 0, table, envTable, weights,
		minWSLen = 0.0005, noiseGate = 0, lowPass = 0, highPass = 0, cutChannel = 0, seed = 0|
		in = this.prChannels(in); ^this.prMake(\audio, in.value.size, in, this.prChoice(transform, this.transforms,
		\transform), groupSize, amount, (in2 ? 0).asUGenInput.asArray.flat.mean, mix, count, ratio, maxDelay, drop, chance,
		this.prChoice(shape, #[\sine, \square, \saw, \triangle, \click, \waveset], \shape), this.prChoice(envelope,
		#[\decay, \swell, \hann, \trough], \envelope), this.prChoice(keep, #[\first, \strongest, \allButWeakest], \keep),
		shortest, longest, this.prOptional(table, \table), this.prOptional(envTable, \envTable), this.prOptional(weights,
		\weights), minWSLen, noiseGate, lowPass, highPass, cutChannel, seed) }
}
LoopBufferScratch : WellenwerkUGen {
	*presets { ^#[\none, \sl1200_33, \sl1200_45] }
	*ar { |numChannels, bufnum, rate = 1, run = 1, motor = 1, touch = 0, handRate = 0, trig = 0, startPos = 0, loop = 1,
		startTime = 0, brakeTime = 0, preset = \none, torque = 1, friction = 1, slip = 0, keyLock = 0, wind = 0,
		loopStart = 0, loopEnd = 0, doneAction = 0, cues, cue = 0, toCue = 0, onsets, nextOnset = 0, prevOnset = 0,
		bpm = 120, beats = 0, sync = 0, beat = 0, firstBeat = 0, slipMode = 0|
		numChannels = this.prCount(numChannels, \numChannels); ^this.prSplit(this.prMake(\audio, numChannels + 2,
		numChannels, bufnum, rate, run, motor, touch, handRate, trig, startPos, loop, startTime, brakeTime,
		this.prChoice(preset, this.presets, \preset), torque, friction, slip, keyLock, wind, loopStart, loopEnd, doneAction,
		this.prTimes(cues), cue, toCue, this.prTimes(onsets), nextOnset, prevOnset, bpm, beats, sync, beat, firstBeat,
		slipMode))[0] }
	*arWithMotion { |numChannels, bufnum, rate = 1, run = 1, motor = 1, touch = 0, handRate = 0, trig = 0, startPos = 0,
		loop = 1, startTime = 0, brakeTime = 0, preset = \none, torque = 1, friction = 1, slip = 0, keyLock = 0, wind = 0,
		loopStart = 0, loopEnd = 0, doneAction = 0, cues, cue = 0, toCue = 0, onsets, nextOnset = 0, prevOnset = 0,
		bpm = 120, beats = 0, sync = 0, beat = 0, firstBeat = 0, slipMode = 0|
		numChannels = this.prCount(numChannels, \numChannels); ^this.prSplit(this.prMake(\audio, numChannels + 2,
		numChannels, bufnum, rate, run, motor, touch, handRate, trig, startPos, loop, startTime, brakeTime,
		this.prChoice(preset, this.presets, \preset), torque, friction, slip, keyLock, wind, loopStart, loopEnd, doneAction,
		this.prTimes(cues), cue, toCue, this.prTimes(onsets), nextOnset, prevOnset, bpm, beats, sync, beat, firstBeat,
		slipMode)) }
}
ScratchHand : WellenwerkUGen {
	*modes { ^#[\hold, \keep, \release] }
	*ar { |position = 0, touch = 1, mode = \hold, scale = 1, wrap = 0, slack = 0|
		^this.prMake(\audio, 2, position, touch, this.prChoice(mode, this.modes, \mode), scale, wrap, slack) }
}
ScratchPattern : WellenwerkUGen {
	*techniques { ^#[\baby, \forward, \chirp, \tear, \transform, \flare, \crab, \scribble] }
	*ar { |trig = 0, technique = \baby, length = 0.25, speed = 1, tempo = 0, repeats = 1, returnSpeed = 1, beats = 1,
		cuts = 0, stop = 0|
		^this.prMake(\audio, 3, trig, this.prChoice(technique, this.techniques, \technique), length, speed, tempo,
		if(repeats == inf) { 0 } { repeats }, returnSpeed, beats, cuts, stop) }
}
TimecodeRate : WellenwerkUGen {
	*ar { |left, right, carrier = 1000, reverse = 0, threshold = -50|
		^this.prMake(\audio, 2, left, right, carrier, reverse, threshold) }
	*kr { |left, right, carrier = 1000, reverse = 0, threshold = -50|
		^this.prMake(\control, 2, left, right, carrier, reverse, threshold) }
}
ScratchFader : WellenwerkUGen {
	*ar { |a, b, position = 0.5, curve = 0, reverse = 0, volume = 0|
		^this.prMake(\audio, 1, a, b, position, curve, reverse, volume.asUGenInput.max(-120)) }
}
ScratchMix : WellenwerkUGen {
	*rules { ^#[\last, \sum] }
	*ar { |in, rule = \last, fader = 1, volume = 0, scrub = 0|
		^this.prMake(\audio, 3, this.prChannels(in), this.prChoice(rule, this.rules, \rule), fader, volume, scrub) }
}
BeatClock : WellenwerkUGen {
	*ar { |trig = 0, beat = 0, tempo = 0, locate = 0| ^this.prMake(\audio, 2, trig, beat, tempo, locate) }
}
DirectivityInterp : WellenwerkUGen {
	*ar { |in, azimuth = 0, elevation = 0, distance = 1, layout, weighting = \cap, gains|
		^this.prMake(\audio, 1, this.prChannels(in), azimuth, elevation, distance, DirectivityLayout.prLayoutInput(layout),
		this.prChoice(weighting, #[\cap, \triangle, \nearest], \weighting), DirectivityLayout.prGainsInput(this, gains)) }
}
DirectivityRoom : WellenwerkUGen {
	*ar { |x = 1, y = 0, z = 0, sourceX = 0, sourceY = 0, sourceZ = 0, yaw = 0, pitch = 0, roll = 0|
		^this.prByOutput(this.prMake(\audio, 3, x, y, z, sourceX, sourceY, sourceZ, yaw, pitch, roll)) }
	*kr { |x = 1, y = 0, z = 0, sourceX = 0, sourceY = 0, sourceZ = 0, yaw = 0, pitch = 0, roll = 0|
		^this.prByOutput(this.prMake(\control, 3, x, y, z, sourceX, sourceY, sourceZ, yaw, pitch, roll)) }
}
DirectivitySpectral : WellenwerkUGen {
	*ar { |in, azimuth = 0, elevation = 0, distance = 1, layout, weighting = \cap, gains|
		^this.prMake(\audio, 2, this.prChannels(in), azimuth, elevation, distance, DirectivityLayout.prLayoutInput(layout),
		this.prChoice(weighting, #[\cap, \triangle, \nearest], \weighting), DirectivityLayout.prGainsInput(this, gains)) }
}
DirectivityWeights : WellenwerkUGen {
	*ar { |numChannels = 12, azimuth = 0, elevation = 0, distance = 1, layout, weighting = \cap, gains|
		numChannels = this.prCount(numChannels, \numChannels); ^this.prMake(\audio, numChannels, numChannels, azimuth,
		elevation, distance, DirectivityLayout.prLayoutInput(layout), this.prChoice(weighting, #[\cap, \triangle, \nearest],
		\weighting), DirectivityLayout.prGainsInput(this, gains)) }
	*kr { |numChannels = 12, azimuth = 0, elevation = 0, distance = 1, layout, weighting = \cap, gains|
		numChannels = this.prCount(numChannels, \numChannels); ^this.prMake(\control, numChannels, numChannels, azimuth,
		elevation, distance, DirectivityLayout.prLayoutInput(layout), this.prChoice(weighting, #[\cap, \triangle, \nearest],
		\weighting), DirectivityLayout.prGainsInput(this, gains)) }
}
DirectivityFilter : WellenwerkUGen {
	*ar { |in, azimuth = 0, elevation = 0, distance = 1, pattern|
		^this.prMake(\audio, 1, in, azimuth, elevation, distance, this.prPattern(pattern)) }
}
MeshFM : WellenwerkUGen {
	*ar { |trig, x = 0.5, y = 0.5, force = 1, freq = 220, ratio = 1, decay = 3, speed = 1, size = 32, basin,
		partials = 5, follow = 0, maxDur = 0, doneAction = 0, aging = 1, fade = 0.5|
		^this.prMake(\audio, 1, trig, x, y, force, freq, ratio, decay, speed, size, basin ? -1, partials, follow, maxDur,
		doneAction, aging, fade) }
}
MeshProbe : WellenwerkUGen {
	*ar { |basin, x = 0.5, y = 0.5| ^this.prMake(\audio, 1, basin, x, y) }
	*kr { |basin, x = 0.5, y = 0.5| ^this.prMake(\control, 1, basin, x, y) }
}
MeshScan : WellenwerkUGen {
	*ar { |basin, freq = 110, path = \line, x1 = 0.2, y1 = 0.5, x2 = 0.8, y2 = 0.5|
		^this.prMake(\audio, 1, basin, freq, this.prChoice(path, #[\line, \circle, \forward], \path), x1, y1, x2, y2) }
}
MeshFilter : WellenwerkUGen {
	*ar { |basin, in, x1 = 0, y1 = 0.5, x2 = 1, y2 = 0.5, low = 100, high = 10000, depth = 4, dry = 0|
		^this.prMake(\audio, 1, basin, in, x1, y1, x2, y2, low, high, depth, dry) }
}
WaterMeshRun : WellenwerkUGen {
	*ar { |basin, trig = 0, x = 0.5, y = 0.5, force = 1, stoneSize = 5, damping = 0.02, stiffness = 0.125,
		restPull = 0.015625, speed = 1, width = 0, height = 0, rim = \fixed, mode = \springs, rain = 0, rainForce = 0.3,
		press = 0, fingerX = 0.5, fingerY = 0.5, mass = 1, linkDamping = 0, mask, stiffnessMap, dampingMap, maskWidth = 0,
		heights, pickX = 0.37, pickY = 0.41, metres = 1, depth = 1, gravity = 9.81, tension = 0.07275, density = 998.2,
		pitch = 110, in, forces, forcesWidth = 0, rainSeed = 0|
		^this.prMake(\audio, 1, basin, trig, x, y, force, stoneSize, damping, stiffness, restPull, speed, width, height,
		this.prChoice(rim, #[\fixed, \free, \absorbing], \rim), this.prChoice(mode, #[\springs, \water, \membrane], \mode),
		rain, rainForce, press, fingerX, fingerY, mass, linkDamping, this.prOptional(mask, \mask),
		this.prOptional(stiffnessMap, \stiffnessMap), this.prOptional(dampingMap, \dampingMap), maskWidth,
		this.prOptional(heights, \heights), pickX, pickY, metres, depth, gravity, tension, density, pitch, in ? 0,
		this.prOptional(forces, \forces), forcesWidth, rainSeed) }
}
MeshChime : WellenwerkUGen {
	*ar { |basin, x = 0.5, y = 0.5, freq = 880, ring = 2.5, preset = \tube|
		^this.prMake(\audio, 1, basin, x, y, freq, ring, this.prChoice(preset, #[\tube, \bar], \preset)) }
}
MeshKey : WellenwerkUGen {
	*ar { |x = 0.5, y = 0.5, freq = 0, lowest = 36, size = 24, rule = \middle|
		^this.prMake(\audio, 3, x, y, freq, lowest, size, this.prChoice(rule, #[\middle, \octave], \rule)) }
	*kr { |x = 0.5, y = 0.5, freq = 0, lowest = 36, size = 24, rule = \middle|
		^this.prMake(\control, 3, x, y, freq, lowest, size, this.prChoice(rule, #[\middle, \octave], \rule)) }
}
MeshRain : WellenwerkUGen {
	*ar { |basin, threshold = 0| ^this.prMake(\audio, 4, basin, threshold) }
}
PassageSpotter : WellenwerkUGen {
	*ar { |in, bufnum, threshold = 0.56, maxDur = 30| ^this.prMake(\audio, 6, in, bufnum, threshold, maxDur) }
	*kr { |in, bufnum, threshold = 0.56, maxDur = 30| ^this.prMake(\control, 6, in, bufnum, threshold, maxDur) }
}
PassageChroma : WellenwerkUGen {
	*ar { |in, threshold = -70| ^this.prMake(\audio, 12, in, threshold) }
	*kr { |in, threshold = -70| ^this.prMake(\control, 12, in, threshold) }
}
