+ SynthTriggered {
	*envelopeNumber { |envelope| ^this.prChoice(envelope, this.envelopes, \envelope) }
}
