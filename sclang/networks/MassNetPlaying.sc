// Tuned bodies, the ways to play them, and the network's file. The core does the work: see docs/network-bodies.md.
+ MassNet {
	addString { |name, freq = 220, decay = 3, damping = 0.05, count = 0| this.prSendSingle(\string, name, freq, decay, damping, count) }
	addRing { |name, freq = 220, decay = 3, damping = 0.05, count = 0| this.prSendSingle(\ring, name, freq, decay, damping, count) }
	addBar { |name, freq = 220, decay = 3, damping = 0.05, count = 0| this.prSendSingle(\bar, name, freq, decay, damping, count) }

	addSheet { |name, freq = 220, decay = 1, damping = 0.05, columns = 0, rows = 0|
		this.prSendSingle(\sheet, name, freq, decay, damping, columns, rows)
	}

	addCloth { |name, freq = 2, decay = 10, damping = 0.05, columns = 0, rows = 0|
		this.prSendSingle(\cloth, name, freq, decay, damping, columns, rows)
	}

	addCloud { |name, freq = 4, decay = 10, damping = 0.5, count = 100, distance = 0, seed = 0|
		this.prSendSingle(\cloud, name, freq, decay, damping, count, distance, seed)
	}

	tune { |name, freq, decay, damping|
		if(decay.isNil and: { damping.notNil }) { Error("MassNet: tune needs a decay with a damping").throw };
		this.prSendSingle(\tune, name, freq, *[decay, damping].reject(_.isNil))
	}

	place { |name, position = 0, size| this.send(\place, name, position.asArray.extend(dimensions, 0) ++ size) }
	gravity { |acceleration| this.send(\gravity, acceleration) }

	pickup { |name, channel = 0, at = 0.1, gain = 1, down = 0.37| this.prSendSingle(\pickup, name, channel, at, gain, down) }
	drive { |name, channel = 0, at = 0.2, gain = 1, down = 0.37| this.prSendSingle(\drive, name, channel, at, gain, down) }

	pluck { |name, at = 0.2, amount = 0.3, hardness = 0.7, down = 0.37| this.prSendSingle(\pluck, name, at, amount, hardness, down) }
	strike { |name, at = 0.2, amount = 0.3, hardness = 0.7, down = 0.37| this.prSendSingle(\strike, name, at, amount, hardness, down) }
	bow { |name, at = 0.13, speed = 0.3, pressure = 0.5, down = 0.37| this.prSendSingle(\bow, name, at, speed, pressure, down) }

	bowInputs { |name, at = 0.13, speedChannel = 0, pressureChannel = 1, down = 0.37|
		this.prSendSingle(\bowinlets, name, at, speedChannel, pressureChannel, down)
	}

	touch { |name, at, other, otherAt, gap = 0.02, hardness = 0.7, down = 0.37, otherDown = 0.37|
		this.prSendSingle(\touch, name, at, other, otherAt, gap, hardness, down, otherDown)
	}

	rattle { |name, at = 0.7, gap = 0.03, weight = 0.01, down = 0.37| this.prSendSingle(\rattle, name, at, gap, weight, down) }
	lift { |name| this.prSendSingle(\release, name) }
	contact { |name, other, distance, freq = 4, damping = 0.5| this.prSendSingle(\contact, name, other, distance, freq, damping) }

	// What came before stays in the history, since a file that fails changes nothing.
	read { |path, action, onFailure|
		var args = [samples: buffer, net: buffer, path: this.prFilePath(path)];
		var task = { |done|
			var succeeded = action, failed = onFailure;
			action = onFailure = nil;
			this.prFileJob(\readNetwork, args, succeeded, failed, done)
		};
		history.add(task);
		built = nil;
		this.prInTurn(task)
	}

	write { |path, action, onFailure|
		var args = [net: buffer, path: this.prFilePath(path)];
		this.prInTurn { |done| this.prFileJob(\writeNetwork, args, action, onFailure, done) }
	}

	readMsg { |path| ^[\b_gen, this.prLiveNumber, \MassNetRead, -1, this.prFilePath(path)] }
	writeMsg { |path| ^[\b_gen, this.prLiveNumber, \MassNetWrite, -1, this.prFilePath(path)] }

	// An array, such as a pattern's chord, would spill into the arguments after it.
	prSendSingle { |selector ... values|
		values.do { |value|
			if(value.isSequenceableCollection and: { value.isString.not } and: { value.size != 1 }) {
				Error("MassNet: % takes one value for each argument, not %".format(selector, value)).throw
			}
		};
		this.send(selector, *values)
	}

	prFilePath { |path|
		this.prLiveNumber;
		if(collected.notNil) { Error("MassNet: a file cannot be read or written inside build").throw };
		^WellenwerkJob.prPath(path, \path, \MassNet)
	}

	prFileJob { |name, args, action, onFailure, done|
		WellenwerkServerJob(this.server, name, args, { done.value; action.value(this) }, { |text|
			done.value;
			WellenwerkJob.prPosting(\MassNet, onFailure).value(text)
		})
	}
}
