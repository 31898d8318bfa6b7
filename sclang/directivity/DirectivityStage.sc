// A source with listeners around it, to play from code, from a window or by OSC.
DirectivityStage {
	const <maxListeners = 6;
	var <source, <layout, <server, <out, <microphones, <listeners, <listener = 0, <method = \filter, <band = 2000;
	var <volume = 0, <isPlaying = false, <version = 0, <osc, voice, shelf, windows;

	*new { |source, layout, server, out = 0|
		^super.newCopyArgs(source, layout, server ?? { layout.tryPerform(\server) } ? Server.default, out).prInit
	}

	*methodNames { ^#[\interp, \spectral, \filter] }
	*patternNames { ^#[\saxophone, \omni, \cardioid, \supercardioid, \figure8, \piston] }

	prInit {
		if(source.notNil and: { source.isFunction.not }) {
			Error("DirectivityStage: source must be a Function that returns signals, not %".format(source)).throw
		};
		this.prSurvey;
		listeners = [[20, 15, 1.5 * this.radius], [135, 5, 1.6 * this.radius]];
		shelf = DirectivityStagePattern(this);
		voice = DirectivityStageVoice(this);
		if(layout.isKindOf(DirectivityLayout)) { layout.addDependant(this) };
	}

	play { voice.play; isPlaying = true }
	stop { voice.stop; isPlaying = false }
	synth { ^voice.synth }

	free {
		windows.do(_.close);
		this.stopListening.stop;
		voice.free;
		shelf.free;
		if(layout.isKindOf(DirectivityLayout)) { layout.removeDependant(this) };
	}

	gui { |parent, bounds|
		windows = windows.asArray.reject(_.isClosed).add(DirectivityView(this, parent, bounds));
		^windows.last
	}

	method_ { |name|
		if(this.class.methodNames.includes(name).not) {
			Error("DirectivityStage: there is no method '%'; use one of %".format(name, this.class.methodNames.join(", "))).throw
		};
		method = name;
		this.prSend
	}

	pattern { ^shelf.choice }
	pattern_ { |choice| shelf.choose(choice) }
	problem { ^shelf.problem }
	band_ { |hertz| band = this.prNumber(hertz, \band).clip(20, 20000) }
	volume_ { |decibels| volume = this.prNumber(decibels.max(-60), \volume).min(6); this.prSend }
	out_ { |bus| out = bus; this.prSend }

	listener_ { |index| listener = this.prIndex(index); this.prSend }

	addListener { |azimuth = 0, elevation = 0, distance = 2|
		if(listeners.size == maxListeners) { Error("DirectivityStage: it has room for % listeners".format(maxListeners)).throw };
		listeners = listeners ++ [this.prDirection(azimuth, elevation, distance)];
		this.prSend
	}

	removeListener { |index|
		index = this.prIndex(index);
		if(listeners.size == 1) { ^this };
		listeners = listeners.reject { |at, i| i == index };
		this.listener = if(index <= listener) { max(listener - 1, 0) } { listener }
	}

	direct { |azimuth, elevation, distance, index|
		var old = listeners[index = this.prIndex(index)];
		listeners = listeners.copy.put(index, this.prDirection(azimuth ? old[0], elevation ? old[1], distance ? old[2]));
		this.prSend
	}

	position { |x = 1, y = 0, z = 0, index|
		var at = WellenwerkCamera.direction([x, y, z].collect(this.prNumber(_, \position)).asFloat);
		if(at[2] > 0) { this.direct(at[0], at[1], at[2], index) } { this.direct(distance: 0, index: index) }
	}

	listen { |port| var next = DirectivityOSC(this, port); this.stopListening; osc = next }
	stopListening { osc.free; osc = nil }

	radius { ^microphones.collect(_[2]).mean }
	weights { ^voice.weights }
	balloon { ^shelf.balloon }
	hearsPattern { ^method == \filter or: { voice.isRecording.not } }
	watch { voice.watch; shelf.watch }

	update { |changer, what|
		var before = microphones.size;
		this.prSurvey;
		if(microphones.size != before) { voice.rebuild };
		this.prTouch
	}

	prSurvey {
		microphones = if(layout.isKindOf(DirectivityLayout)) { layout.positions } {
			DirectivityLayout.prRows(layout ?? { DirectivityLayout.icosahedron }).collect(_.keep(3))
		};
		if(microphones.isEmpty) { Error("DirectivityStage: the layout is empty; wait for the action of read").throw }
	}

	prNumber { |value, name|
		if(value.isNumber and: { value.abs < 1e9 }) { ^value };
		Error("DirectivityStage: % takes finite numbers, not %".format(name, value)).throw
	}

	prIndex { |index|
		index = index ? listener;
		if(index.isNumber and: { index.frac == 0 } and: { listeners[index.asInteger].notNil }) { ^index.asInteger };
		Error("DirectivityStage: there is no listener with the index %".format(index)).throw
	}

	// Past a pole one comes down on the other side.
	prDirection { |azimuth, elevation, distance|
		[azimuth, elevation, distance].do(this.prNumber(_, \direct));
		if(elevation.asFloat.wrap(-180.0, 180.0).abs > 90) { azimuth = azimuth + 180 };
		^[azimuth.asFloat.wrap(-180.0, 180.0), elevation.asFloat.fold(-90.0, 90.0), distance.max(0)]
	}

	prPatterns { ^shelf }
	prTouch { version = version + 1 }
	prHalt { isPlaying = false }
	prSend { voice.send; this.prTouch }

	prControls {
		^[\place, listeners[listener], \method, this.class.methodNames.indexOf(method), \pattern, shelf.bufnum, \out, out,
			\amp, if(volume > -60) { volume.dbamp } { 0 }]
	}
}
