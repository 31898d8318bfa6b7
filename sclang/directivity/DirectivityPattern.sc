// How a source radiates. The server makes it, off its audio thread, and keeps it in one Buffer.
DirectivityPattern {
	var <buffer, <source = \saxophone, <radius = 1.4;
	var recipe; // what makes it again after a reboot

	*names { ^#[\saxophone, \omni, \subcardioid, \cardioid, \supercardioid, \hypercardioid, \figure8, \piston] }

	*new { |source = \saxophone, action, onFailure, server|
		^this.prStarted(server).load(source, action, onFailure)
	}

	*read { |path, action, onFailure, server| ^this.prStarted(server).read(path, action, onFailure) }

	*firstOrder { |shape = 0.5, radius = 1.4, action, onFailure, server|
		^this.prStarted(server).firstOrder(shape, radius, action, onFailure)
	}

	*piston { |diameter = 0.2, radius = 1.4, action, onFailure, server|
		^this.prStarted(server).piston(diameter, radius, action, onFailure)
	}

	// For a Score: nothing is sent. Add loadMsg to the score.
	*unallocated { |server| ^super.new.prInit(server ? Server.default) }

	// It holds the saxophone until its own pattern is ready.
	*prStarted { |server| ^this.unallocated(server).prStart }

	prInit { |server|
		if(server.isKindOf(Server).not) { Error("DirectivityPattern: server must be a Server, not %".format(server)).throw };
		buffer = WellenwerkBuffer(server).onBoot_ { recipe !? { this.prJob(*recipe) } };
	}

	prStart {
		recipe = [\buildPattern, [samples: buffer, source: \saxophone]];
		if(this.server.hasBooted) { this.server.listSendMsg(this.loadMsg) }
	}

	server { ^buffer.server }
	bufnum { ^buffer.bufnum }

	load { |source = \saxophone, action, onFailure, radius = 1.4, value|
		var words = this.loadMsg(source, radius, value).drop(4), job = if(source.isKindOf(Symbol)) {
			[\buildPattern, [samples: buffer, source: words[0], radius: words[1], amount: words[2]]]
		} { [\readPattern, [samples: buffer, path: words[0]]] };
		this.prJob(job[0], job[1], onFailure, this.prLoaded(source, job, _, action))
	}

	read { |path, action, onFailure| this.load(this.prPath(path), action, onFailure) }

	firstOrder { |shape = 0.5, radius = 1.4, action, onFailure| this.load(\firstOrder, action, onFailure, radius, shape) }

	piston { |diameter = 0.2, radius = 1.4, action, onFailure| this.load(\piston, action, onFailure, radius, diameter) }

	loadMsg { |source = \saxophone, radius = 1.4, value|
		if(source.isKindOf(Symbol).not) { ^[\b_gen, this.prLiveNumber, \DirectivityPatternRead, -1, this.prPath(source)] };
		^[\b_gen, this.prLiveNumber, \DirectivityPatternBuild, -1, source.asString.toLower, this.prNumber(radius, \radius)]
			++ (value !? { [this.prNumber(value, "the shape or diameter")] })
	}

	getBalloon { |action, freq = 1000, rows = 19, columns = 36, onFailure|
		freq = this.prNumber(freq, \freq);
		rows = this.prNumber(rows, \rows).clip(1, 181).asInteger;
		columns = this.prNumber(columns, \columns).clip(1, 360).asInteger;
		this.prJob(\drawBalloon, [pattern: buffer, freq: freq.clip2(1e9), rows: rows, columns: columns], onFailure, { |results|
			action.value(results["levels"].clump(columns), results["radius"])
		}, rows * columns + 32)
	}

	free { this.bufnum !? { buffer.free } }

	prLoaded { |newSource, job, results, action|
		recipe = job;
		source = newSource;
		radius = (results["radius"] * 1e4).round / 1e4;
		this.changed(\pattern);
		action.value(this);
	}

	prJob { |name, args, onFailure, action, size = 0|
		this.prLiveNumber;
		WellenwerkServerJob(this.server, name, args, action, { |text|
			"DirectivityPattern: %".format(text).postln;
			onFailure.value(text);
		}, size: size);
	}

	prNumber { |value, argName|
		if(value.isNumber.not) { Error("DirectivityPattern: % must be a number, not %".format(argName, value)).throw };
		^value.asFloat
	}

	prPath { |path|
		if(path.isKindOf(PathName)) { path = path.fullPath };
		if(path.isString.not or: { path.isEmpty }) { Error("DirectivityPattern: % names no file".format(path.cs)).throw };
		^if(this.server.isLocal) { WellenwerkJob.prAbsolute(path) } { path }
	}

	prLiveNumber { ^this.bufnum ?? { Error("DirectivityPattern: this pattern has been freed").throw } }

	asUGenInput { ^this.prLiveNumber }
	asControlInput { ^this.prLiveNumber }
	isValidUGenInput { ^true }

	printOn { |stream| stream << this.class.name << "(" <<< source << ")" }
}
