// Runs buffer commands on a server, and fetches the outcome that they leave in a Buffer of its own.
WellenwerkReport {
	var buffer, action, onFailure, responder, values;

	// messages is given the report's buffer number, and returns what to send.
	*new { |server, size, messages, action, onFailure|
		^super.new.prInit(server, size, messages, action, onFailure)
	}

	prInit { |server, size, messages, argAction, argOnFailure|
		var id = UniqueID.next;
		action = argAction;
		onFailure = argOnFailure;
		if(server.serverRunning.not) { ^onFailure.value("the server '%' is not running".format(server.name)) };
		buffer = Buffer(server, max(size + 1, 1024), 1);
		ServerQuit.add(this, server);
		this.prAwait('/synced', [id], { this.prFetch });
		([buffer.allocMsg] ++ messages.value(buffer.bufnum) ++ [[\sync, id]]).do(server.listSendMsg(_));
	}

	prAwait { |path, template, function|
		responder.free;
		responder = OSCFunc(function, path, buffer.server.addr, argTemplate: template).permanent_(true);
	}

	prFetch {
		var start = values.size;
		if(start == buffer.numFrames) { ^this.prFinish };
		this.prAwait('/b_setn', [buffer.bufnum, start], { |reply| values = values ++ reply[4..]; this.prFetch });
		buffer.server.sendMsg(\b_getn, buffer.bufnum, start, min(512, buffer.numFrames - start));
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
		responder.free;
		ServerQuit.remove(this, buffer.server);
		buffer.free;
	}

	doOnServerQuit {
		this.prEnd;
		onFailure.value("the server has quit");
	}
}
