// Runs buffer commands on a server, and fetches the outcome that they leave in a Buffer of its own.
WellenwerkReport {
	const mostRepeats = 30;
	var buffer, action, onFailure, responder, values, question, timer, repeats = 0;

	// messages is given the report's buffer number, and returns what to send.
	*new { |server, size, messages, action, onFailure|
		^super.new.prInit(server, size, messages, action, onFailure)
	}

	prInit { |server, size, messages, argAction, argOnFailure|
		var id = UniqueID.next;
		action = argAction;
		onFailure = argOnFailure;
		if(server.hasBooted.not) { ^onFailure.value("the server '%' is not running".format(server.name)) };
		buffer = Buffer(server, max(size + 1, 1024), 1);
		ServerQuit.add(this, server);
		([buffer.allocMsg] ++ messages.value(buffer.bufnum)).do(server.listSendMsg(_));
		this.prAsk([\sync, id], '/synced', [id], { this.prFetch });
		timer = SkipJack({ this.prRepeat }, 1, name: "WellenwerkReport");
	}

	prAsk { |message, path, template, function|
		responder.free;
		responder = OSCFunc(function, path, buffer.server.addr, argTemplate: template).permanent_(true);
		repeats = 0;
		buffer.server.listSendMsg(question = message);
	}

	// A busy sclang loses replies. The work itself may take any time.
	prRepeat {
		if(question[0] == \b_getn) { repeats = repeats + 1 };
		if(repeats > mostRepeats) { ^{ this.prGiveUp("the server does not answer") }.defer(0) };
		buffer.server.listSendMsg(question)
	}

	prFetch {
		var start = values.size;
		if(start == buffer.numFrames) { ^this.prFinish };
		this.prAsk([\b_getn, buffer.bufnum, start, min(512, buffer.numFrames - start)], '/b_setn', [buffer.bufnum, start],
			{ |reply| values = values ++ reply[4..]; this.prFetch });
	}

	prFinish {
		var outcome = values[0], rest = values[1..];
		this.prEnd;
		{
			case
			{ outcome > 0 } { action.value(rest) }
			{ outcome < 0 } { onFailure.value(rest.select(_ > 0).collectAs({ |byte| byte.asInteger.asAscii }, String)) }
			{ onFailure.value("the server lacks Wellenwerk's plugins") }
		}.defer(0)
	}

	prEnd {
		timer.stop;
		responder.free;
		ServerQuit.remove(this, buffer.server);
		buffer.free;
	}

	prGiveUp { |cause|
		this.prEnd;
		onFailure.value(cause);
	}

	doOnServerQuit { this.prGiveUp("the server has quit") }
}
