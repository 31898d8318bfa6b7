+ DirectivityRoom {
	// Always [azimuth, elevation, distance], each in the shape of the listeners.
	*prByOutput { |made|
		^if(made[0].isArray) { made.collect(this.prByOutput(_)).flop } { made }
	}
}
