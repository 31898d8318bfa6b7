+ WavesetFX {
	*transformNumber { |transform| ^this.prChoice(transform, this.transforms, \transform) }
}
