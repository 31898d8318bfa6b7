+ WavesetGetFeature {
	*featureNumber { |feature| ^this.prChoice(feature, this.features, \feature) }
}
