// Sets a node's controls: after the server's latency from a routine, as a pattern would, and at once from a hand.
WellenwerkSender {
	var server, values, dues;

	*new { |server| ^super.newCopyArgs(server, IdentityDictionary.new, IdentityDictionary.new) }

	// Typed code, MIDI and OSC run outside any routine, and views on the AppClock.
	*latency { |server|
		var clock = thisThread.clock;
		^if(clock.isKindOf(TempoClock) or: { clock === SystemClock and: { thisThread !== thisProcess.mainThread } }) { server.latency }
	}

	// An open bundle keeps its own time. The node may have ended while the message was on its way.
	*send { |server, message, latency| server.sendBundle(latency ?? { this.latency(server) }, [\error, -1], message) }

	// Notes what a new node starts with.
	start { |pairs|
		values.clear.putPairs(pairs);
		dues.clear;
		^pairs
	}

	// Starts a Synth at that time, or at once if it has passed.
	play { |defName, pairs, due|
		var synth = Synth.basicNew(defName, server), wait = due - thisThread.seconds;
		server.sendBundle(if(wait > 0) { wait }, synth.newMsg(server.defaultGroup, this.start(pairs)));
		pairs.pairsDo { |key| dues[key] = due };
		^synth
	}

	// Only what has changed, which leaves alone what is on its way.
	update { |node, pairs, latency|
		this.set(node, pairs.clump(2).reject { |pair| values[pair[0]] == pair[1] }.flatten, latency)
	}

	// A value that overtakes an earlier one is sent again behind it, so the last call wins.
	set { |node, pairs, latency|
		var now = thisThread.seconds, due;
		if(node.isNil or: { pairs.isEmpty }) { ^this };
		latency = latency ?? { this.class.latency(server) };
		due = now + (if(server.addr.hasBundle) { server.latency } { latency } ? 0);
		this.class.send(server, node.setMsg(*pairs), latency);
		pairs.pairsDo { |key, value|
			values[key] = value.copy;
			if((dues[key] ? due) > due) { this.class.send(server, node.setMsg(key, value), dues[key] - now + 1e-6) } { dues[key] = due };
		}
	}
}
