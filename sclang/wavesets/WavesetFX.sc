WavesetFX : WellenwerkUGen {
	*transforms {
		^#[\transpose, \reverse, \invert, \omit, \shuffle, \distort, \substitute, \harmonic, \average, \envelope,
			\transfer, \interleave, \stretch, \morph, \shrink, \multiply, \divide, \pitch, \telescope, \filter,
			\strongest, \fractal, \overload]
	}

	*transformNumber { |transform| ^this.prChoice(transform, this.transforms, \transform) }

	*ar { |in, transform, groupSize = 1, amount = 1, in2 = 0, mix = 1, count = 0, ratio = 0, maxDelay = 0.2,
		drop = 1, chance = 0, shape = \square, envelope = \decay, keep = \first, shortest = 0, longest = 0,
		table, envTable, weights, minWSLen = 0.0005, noiseGate = 0, lowPass = 0, highPass = 0, cutChannel = 0,
		seed = 0|
		var channels = this.prChannels(in);
		var second = (in2 ? 0).asUGenInput.asArray.flat;
		^this.prMake(\audio, channels.value.size, channels, this.transformNumber(transform), groupSize, amount,
			second.mean, mix, count, ratio, maxDelay, drop, chance,
			this.prChoice(shape, #[\sine, \square, \saw, \triangle, \click, \waveset], \shape),
			this.prChoice(envelope, #[\decay, \swell, \hann, \trough], \envelope),
			this.prChoice(keep, #[\first, \strongest, \allButWeakest], \keep), shortest, longest,
			this.prOptional(table, \table), this.prOptional(envTable, \envTable),
			this.prOptional(weights, \weights), minWSLen, noiseGate, lowPass, highPass, cutChannel, seed)
	}
}
