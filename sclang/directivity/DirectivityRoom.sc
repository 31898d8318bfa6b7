DirectivityRoom : WellenwerkUGen {
	*ar { |x = 1, y = 0, z = 0, sourceX = 0, sourceY = 0, sourceZ = 0, yaw = 0, pitch = 0, roll = 0|
		^this.prByOutput(this.prMake(\audio, 3, x, y, z, sourceX, sourceY, sourceZ, yaw, pitch, roll))
	}

	*kr { |x = 1, y = 0, z = 0, sourceX = 0, sourceY = 0, sourceZ = 0, yaw = 0, pitch = 0, roll = 0|
		^this.prByOutput(this.prMake(\control, 3, x, y, z, sourceX, sourceY, sourceZ, yaw, pitch, roll))
	}

	// Always [azimuth, elevation, distance], each in the shape of the listeners.
	*prByOutput { |made|
		^if(made[0].isArray) { made.collect(this.prByOutput(_)).flop } { made }
	}
}
