// Plays a WaterPad from a MIDI keyboard. A note is a stone and needs no note-off, so none can stick.
WaterMIDI {
	var responder;

	*new { |pad, srcID, chan| ^super.new.prInit(pad, srcID, chan) }

	// Connections that the user has made are left as they are.
	*prConnect {
		if(MIDIClient.initialized.not) { try { MIDIIn.connectAll(false) } { "WaterMIDI: cannot open the MIDI system".warn } }
	}

	*prNotes { |function, srcID, chan|
		this.prConnect;
		^MIDIFunc.noteOn({ |velocity, note, channel, source|
			if(velocity > 0) { function.value(note, velocity / 100, source) }
		}, chan: chan, srcID: srcID).permanent_(true)
	}

	prInit { |pad, srcID, chan|
		responder = this.class.prNotes({ |note, force, source|
			if(WaterGrid.prClaims(source).not) { pad.note(note, force) }
		}, srcID, chan)
	}

	free { responder.free }
}
