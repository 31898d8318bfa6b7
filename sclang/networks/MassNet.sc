// A network of masses and links. The server keeps it in one Buffer, and sc/mass_net.cpp applies the messages.
MassNet : WellenwerkStorage {
	var <buffer, <dimensions, <maxMasses, <maxLinks, <stepRate, sender, history, collected, built, answerSizes;

	*new { |dimensions = 1, maxMasses = 1000, maxLinks = 4000, stepRate, server|
		^this.unallocated(dimensions, maxMasses, maxLinks, stepRate, server).clear
	}

	*named { |name, dimensions, maxMasses, maxLinks, stepRate, server|
		server = server ? Server.default;
		^this.prNamed(name, server, [dimensions, maxMasses, maxLinks, stepRate], { |axes, masses, links, rate|
			this.unallocated(axes ? 1, masses ? 1000, links ? 4000, rate, server)
		})
	}

	// For a Score: nothing is sent. Add allocMsg to the score.
	*unallocated { |dimensions = 1, maxMasses = 1000, maxLinks = 4000, stepRate, server|
		^super.new.prInit([dimensions, maxMasses, maxLinks, stepRate], server ? Server.default)
	}

	prInit { |sizes, server|
		#dimensions, maxMasses, maxLinks, stepRate = this.prChecked(*sizes);
		if(server.isKindOf(Server).not) { Error("MassNet: server must be a Server, not %".format(server)).throw };
		buffer = WellenwerkBuffer(server);
		sender = MassNetSender(server, { if(history.isWhole) { this.prRestore } });
		history = MassNetHistory.new;
		answerSizes = IdentityDictionary.new;
	}

	prChecked { |axes, masses, links, rate|
		^[this.prSize(axes, \dimensions, 3).asInteger, this.prSize(masses, \maxMasses, 1048576).asInteger,
			this.prSize(links, \maxLinks, 4194304).asInteger, rate !? { this.prSize(rate, \stepRate, 3072000) }]
	}

	prSize { |value, argName, most|
		if(value.isNumber and: { value.inclusivelyBetween(1, most) }) { ^value };
		Error("MassNet: % must be a number from 1 to %, not %".format(argName, most, value)).throw
	}

	prSizes { ^[dimensions, maxMasses, maxLinks, stepRate] }

	// With more room, the model is made again.
	prSizes_ { |sizes|
		if(sizes[0] != dimensions or: { sizes[1] < maxMasses } or: { sizes[2] < maxLinks }) { history.clear; built = nil };
		#dimensions, maxMasses, maxLinks, stepRate = sizes
	}

	server { ^buffer.server }
	bufnum { ^buffer.bufnum }
	asUGenInput { ^this.prLiveNumber }
	asControlInput { ^this.prLiveNumber }
	prLiveNumber { ^this.bufnum ?? { Error("MassNet: this network has been freed").throw } }

	allocMsg { ^[\b_gen, this.prLiveNumber, \MassNet, dimensions, maxMasses, maxLinks] ++ stepRate }
	sendMsg { |selector ... args| ^this.prCommand(this.prAtoms([selector] ++ args)) }
	prCommand { |message| ^[\cmd, \massNet, this.prLiveNumber] ++ message }

	prAtoms { |message|
		var atoms = [], add = { |atom|
			case
			{ atom.isNumber or: { atom.isKindOf(Symbol) } } { atoms = atoms.add(atom) }
			{ atom.isString } { atoms = atoms.add(atom.asSymbol) }
			{ atom.isKindOf(Boolean) } { atoms = atoms.add(atom.asInteger) }
			{ atom.isKindOf(Buffer) } { atoms = atoms.add("buffer%".format(atom.bufnum).asSymbol) }
			{ atom.isSequenceableCollection } { atom.do(add) }
			{ Error("MassNet: a message holds numbers, names and Buffers, not % in %".format(atom, message)).throw }
		};
		add.value(message);
		if(atoms[0].isKindOf(Symbol).not) { Error("MassNet: a message begins with its name, not %".format(atoms[0])).throw };
		^atoms
	}

	send { |selector ... args| this.sendAll([[selector] ++ args]) }

	sendAll { |messages|
		this.prLiveNumber;
		messages = messages.asArray.collect { |message| this.prAtoms(message) };
		if(collected.notNil) { collected.addAll(messages); ^this };
		messages.do { |message|
			if(message[0] == \reset) { built = nil };
			history.add(message);
			sender.add(this.prCommand(message), MassNetHistory.roleOf(message))
		};
		sender.flush
	}

	build { |function|
		var messages = collected = List.new;
		protect { function.value(this) } { collected = nil };
		if(messages != built) { this.sendAll([[\reset]] ++ messages); built = messages }
	}

	ask { |message, action, onFailure|
		message = this.prAtoms(message);
		this.prLiveNumber;
		sender.afterwards { this.prAsk(message, action, onFailure ? { |text| "MassNet: %".format(text).error }) }
	}

	// The command waits for the report's Buffer as a completion message. An answer that does not fit tells its size.
	prAsk { |message, action, onFailure|
		var room = answerSizes[message[0]] ? 0;
		if(this.bufnum.isNil) { ^onFailure.value("this network has been freed") };
		WellenwerkReport(this.server, room + 1, { |report| [[\b_zero, report, [\cmd, \massNetAsk, this.bufnum, report] ++ message]] }, { |words|
			var size = words[0].asInteger;
			answerSizes[message[0]] = size;
			if(size < words.size) { action.value(this.prAnswers(words[1..].keep(size))) } { this.prAsk(message, action, onFailure) }
		}, onFailure)
	}

	// 0 begins an answer, n leads n numbers, and -n leads the n - 1 bytes of a name.
	prAnswers { |words|
		var answers = List.new, at = 0, lead, run;
		while { at < words.size } {
			lead = words[at].asInteger;
			run = Array.fill(if(lead < 0) { -1 - lead } { lead }, { |i| words[at + 1 + i] });
			at = at + 1 + run.size;
			if(lead < 0) { run = [run.collectAs({ |byte| byte.asInteger.asAscii }, String).asSymbol] };
			if(lead == 0) { answers.add([]) } { answers.putLast(answers.last.addAll(run)) }
		};
		^answers.asArray
	}

	positions { |action, onFailure|
		this.ask([\massPosL], { |answers| action.value(answers[0].drop(1).clump(dimensions)) }, onFailure)
	}

	linkEnds { |action, onFailure|
		this.ask([\linkEndL], { |answers| action.value(answers[0].drop(1).clump(dimensions).clump(2)) }, onFailure)
	}

	sync {
		var condition = Condition.new;
		sender.afterwards { condition.test = true; condition.signal };
		condition.wait;
		this.server.sync
	}

	clear {
		history.clear;
		built = nil;
		this.prRestore
	}

	show { |name, network, port, browser| ^WaterShow(this, name, network, port, browser) }

	free {
		WaterShow.prForget(this);
		if(this.bufnum.notNil) { buffer.free };
		history.clear;
		sender.restart.flush
	}

	prRestore {
		sender.restart;
		this.prAllocate;
		sender.awaitServer;
		history.do { |step| if(step.isFunction) { sender.inTurn(step) } { sender.add(this.prCommand(step), \structure, false) } };
		sender.flush
	}

	// For work on the server's command thread. Later messages wait until `task` has called the function that it gets.
	prInTurn { |task| sender.inTurn(task).flush }

	// `task` makes the whole model, as it will after a reboot.
	prRemember { |task|
		history.clear.add(task);
		built = nil
	}
}
