// One run of a job on a server, which sc/job_commands.cpp answers. Like a buffer command, it outlasts Cmd-period.
WellenwerkServerJob {
	const maxBytes = 65000;
	classvar running;
	var server, action, onFailure, onProgress, size, target, subject, owner, timer, report, ticket, outcome;

	*new { |server, name, args, action, onFailure, onProgress, size = 0|
		^super.newCopyArgs(server, action, onFailure, onProgress, size).prStart(name, args.asPairs)
	}

	prStart { |name, pairs|
		var words = [name], buffers = [];
		if(server.hasBooted.not) { ^onFailure.value("the server '%' is not running".format(server.name)) };
		pairs.pairsDo { |key, value|
			var items = if(value.isString) { [value] } { value.asArray };
			if(key == \samples) { target = value };
			buffers = buffers ++ items.select(_.isKindOf(Buffer));
			value !? { words = words ++ [key, items.size] ++ items.collect { |item| item.tryPerform(\bufnum) ?? { item.asString } } }
		};
		if(words.size > 12000 or: { words.msgSize > maxBytes }) { ^onFailure.value("the arguments do not fit in one message") };
		running = running.add(this);
		owner = WellenwerkOwner(server, { this.prEnd { onFailure.value("the server has quit") } });
		buffers.do { |buffer, i| owner.hold(i, buffer) };
		subject = (target ? buffers[0] ?? { owner.buffer }).bufnum;
		// Deferred, because a timer that stops itself runs no further.
		timer = SkipJack({ { if(this.prIsRunning) { this.prPoll } }.defer(0) }, 0.1, name: "WellenwerkServerJob");
		this.prAsk(\WellenwerkJob, words)
	}

	prAsk { |command, words|
		report = WellenwerkReport(server, size + 3, { |number| [[\b_gen, subject, command, number] ++ words] }, this.prHear(_),
			{ |text| this.prSettle { onFailure.value(text) } })
	}

	prPoll {
		case
		{ outcome.notNil } { this.prSettle }
		{ target.notNil and: { target.bufnum.isNil } and: { target.isKindOf(WellenwerkBuffer).not } } {
			this.prEnd { onFailure.value("the Buffer was freed meanwhile") }
		}
		{ report.prIsOver and: ticket.notNil } { this.prAsk(\WellenwerkJobPoll, [ticket]) }
	}

	prHear { |state|
		ticket = state[0].asInteger;
		size = state[2].asInteger;
		case
		{ this.prIsRunning.not } { this.prForget }
		{ size == 0 } { onProgress.value(state[1]) }
		{ size + 3 > state.size } { this.prAsk(\WellenwerkJobPoll, [ticket]) }
		{ this.prSettle { action.value(this.prDescribe(this.prNode(CollStream(state).pos_(3)))) } }
	}

	// Tells the Buffer what it now holds.
	prDescribe { |results|
		var sound = results.detect(_.isKindOf(Dictionary));
		if(target.notNil and: sound.notNil) {
			target.numFrames_(sound["frames"].asInteger).numChannels_(sound["channels"].asInteger).sampleRate_(sound["sampleRate"])
		};
		^results
	}

	prNode { |stream|
		var kind = stream.next.asInteger, count = stream.next.asInteger, items = { |function| Array.fill(count, function) };
		var floats = { items.({ stream.next }) }, node = { this.prNode(stream) };
		^switch(kind,
			0, floats,
			1, { floats.value + floats.value },
			2, { String.fill(count, { stream.next.asInteger.asAscii }) },
			3, { items.(node) },
			4, { items.({ node.value -> node.value }).asDict(class: Dictionary) },
			5, { node.value.first })
	}

	// Outcomes are told in the order in which the Buffer was filled.
	prSettle { |function|
		outcome = outcome ? function;
		if(this.prIsRunning and: { running.keep(running.indexOf(this)).any(_.prFills(server, subject)).not }) { this.prEnd(outcome) }
	}

	prFills { |otherServer, number| ^target.notNil and: { server === otherServer } and: { subject == number } }
	prIsRunning { ^running.asArray.includes(this) }
	prForget { if(ticket.notNil and: { server.hasBooted }) { server.sendMsg(\b_gen, subject, \WellenwerkJobEnd, ticket) } }

	prEnd { |function|
		if(this.prIsRunning.not) { ^this };
		running.remove(this);
		timer.stop;
		if(owner.isFreed.not) { this.prForget };
		owner.free;
		function.value
	}

	cancel { this.prEnd }
}
