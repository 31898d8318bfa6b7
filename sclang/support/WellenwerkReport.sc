// Runs buffer commands on a server, and fetches the outcome that they leave in a Buffer of its own.
WellenwerkReport {
	const mostRepeats = 30;
	var owner, buffer, action, onFailure, responder, values, question, timer, repeats = 0, <prIsOver = false;

	// messages is given the report's buffer number, and returns what to send.
	*new { |server, size, messages, action, onFailure|
		^super.new.prInit(server, size, messages, action, onFailure)
	}

	prInit { |server, size, messages, argAction, argOnFailure|
		action = argAction;
		onFailure = argOnFailure;
		if(server.hasBooted.not) { ^onFailure.value("the server '%' is not running".format(server.name)) };
		owner = WellenwerkOwner(server, { onFailure.value("the server has quit") });
		owner.atEnd { responder.free; timer !? { timer.stop } };
		buffer = owner.buffer(max(size + 1, 1024), 1);
		([buffer.allocMsg] ++ messages.value(buffer.bufnum)).do(server.listSendMsg(_));
		owner.sync { timer = SkipJack({ this.prRepeat }, 1, name: "WellenwerkReport"); this.prFetch };
	}

	// A busy sclang loses replies.
	prRepeat {
		repeats = repeats + 1;
		if(repeats <= mostRepeats) { ^buffer.server.listSendMsg(question) };
		{ if(owner.isFreed.not) { owner.free; onFailure.value("the server does not answer") } }.defer(0)
	}

	prFetch {
		var start = values.size;
		if(start == buffer.numFrames) { ^this.prFinish };
		responder.free;
		responder = OSCFunc({ |reply| values = values ++ reply[4..]; this.prFetch }, '/b_setn', buffer.server.addr,
			argTemplate: [buffer.bufnum, start]).fix;
		repeats = 0;
		buffer.server.listSendMsg(question = [\b_getn, buffer.bufnum, start, min(512, buffer.numFrames - start)]);
	}

	// Cmd-period swallows what is deferred, so a timer says it again.
	prFinish {
		var late = SkipJack({ { this.prTell(late) }.defer(0) }, 0.1, name: "WellenwerkReport");
		owner.free;
		{ this.prTell(late) }.defer(0)
	}

	prTell { |late|
		late.stop;
		if(prIsOver) { ^this };
		prIsOver = true;
		case
		{ values[0] > 0 } { action.value(values[1..]) }
		{ values[0] < 0 } { onFailure.value(values[1..].select(_ > 0).collectAs({ |byte| byte.asInteger.asAscii }, String)) }
		{ onFailure.value("the server lacks Wellenwerk's plugins") }
	}
}
