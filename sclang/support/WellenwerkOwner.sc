// Owns nodes, SynthDefs, Buffers and Buses on one server, and may be freed at any moment.
// The nodes fade out first. The rest is given back once the server has said that they are gone.
WellenwerkOwner {
	// Seconds. The server's disk thread may outlast a node, and a node that never began reports no end.
	const linger = 0.15, patience = 1;
	var <server, onQuit, <isFreed = false, isGone = false, allocator, nodes, endings, holds, questions, watcher, onGone;

	*new { |server, onQuit| ^super.newCopyArgs(server, onQuit).prInit }

	// An envelope whose gate closes before the first block never ends, so the time since the closing counts too.
	*gate { |fadeTime = 0, doneAction = 2|
		var gate = \gate.kr(1), isOver = Sweep.kr(0, gate <= 0) > (ControlDur.ir * 4 + fadeTime);
		Linen.kr(Trig1.kr(isOver, ControlDur.ir * 2), 0, 0, 0, doneAction);
		^gate
	}

	// No clock but SkipJack's outlasts Cmd-period, which also wakes it early.
	*after { |seconds, function|
		var due = Main.elapsedTime + seconds;
		SkipJack({ |timer| if(Main.elapsedTime >= due) { function.value; timer.stop } }, { max(due - Main.elapsedTime, 0.01) },
			name: "WellenwerkOwner")
	}

	prInit {
		allocator = server.bufferAllocator;
		holds = IdentityDictionary.new;
		questions = IdentitySet.new;
		[ServerBoot, ServerQuit].do(_.add(this, server));
		ShutDown.add(this);
	}

	atEnd { |function| endings = endings.add(function) }

	buffer { |numFrames, numChannels|
		var buffer = WellenwerkBuffer(server, numFrames, numChannels);
		this.atEnd { |isThere| buffer.bufnum !? { if(isThere) { buffer.free } { buffer.freeMsg } } };
		^buffer
	}

	bus { |numChannels|
		var bus = Bus.audio(server, numChannels);
		nodes = nodes ?? { IdentityDictionary.new };
		this.atEnd { if(allocator === server.bufferAllocator) { bus.free } };
		^bus
	}

	hold { |role, storage|
		var buffer = if(storage.isKindOf(Buffer)) { storage } { storage.tryPerform(\buffer) }, old = holds[role];
		holds[role] = if(buffer.isKindOf(WellenwerkBuffer)) { buffer.prHold };
		old.value
	}

	// The name is this owner's alone, so freeing it takes nothing from another.
	define { |def|
		var name = "%_%_%".format(def.name, server.clientID, UniqueID.next);
		def.name_(name).send(server);
		this.sync;
		this.atEnd { |isThere| if(isThere) { server.sendMsg(\d_free, name) } };
		^name
	}

	adopt { |node, onEnd|
		nodes = (nodes ?? { IdentityDictionary.new }).put(node.nodeID, onEnd ? {});
		watcher = watcher ?? { OSCFunc({ |message| this.prNodeEnded(message[1]) }, '/n_end', server.addr).fix };
		^node
	}

	play { |def, args, onStart, onEnd, addAction = \addToHead|
		var name = this.define(def);
		this.sync { onStart.value(this.adopt(Synth(name, args.value, server, addAction), onEnd)) }
	}

	sync { |function| if(isFreed.not) { this.prAsk { if(isFreed.not) { function.value } } } }

	free { |action, latency|
		if(isGone) { ^action.value };
		onGone = onGone.addFunc(action);
		if(isFreed) { ^this };
		isFreed = true;
		case
		{ this.prIsThere.not } { this.prClose }
		{ nodes.isNil } { if(questions.isEmpty) { this.prRelease } { this.prAsk { this.prRelease } } }
		{ nodes.isEmpty } { this.prSettle }
		{
			nodes.keysDo { |id| this.prSend([\n_set, id, \gate, 0], latency) };
			this.prAsk { this.class.after(patience + (latency ? 0), { this.prForce }) }
		}
	}

	doOnServerQuit {
		var tell = if(isFreed.not) { onQuit };
		this.prClose;
		tell.value
	}

	// A server that crashed never said that it quit.
	doOnServerBoot { if(this.prIsThere.not) { this.doOnServerQuit } }
	doOnShutDown { onGone = nil; this.prClose }

	prIsThere { ^server.hasBooted and: { allocator === server.bufferAllocator } }
	prSend { |message, latency| server.sendBundle(latency, [\error, -1], message) }

	prNodeEnded { |id|
		nodes.removeAt(id) !? { |onEnd| if(isFreed.not) { onEnd.value } { if(nodes.isEmpty) { this.prSettle } } }
	}

	prForce { if(isGone.not) { nodes.keys.do { |id| this.prSend([\n_free, id]); this.prNodeEnded(id) } } }
	prSettle { this.prAsk { this.class.after(linger, { this.prAsk { this.prRelease } }) } }

	// It asks again, because a busy sclang loses replies, and Cmd-period what was deferred.
	prAsk { |function|
		var id = UniqueID.next, responder, timer, stop = { questions.remove(stop); responder.free; timer.stop };
		if(isGone) { ^this };
		responder = OSCFunc({ { if(questions.includes(stop)) { stop.value; function.value } }.defer(0) }, '/synced', server.addr,
			argTemplate: [id]).fix;
		timer = SkipJack({ server.sendMsg(\sync, id) }, 0.5, name: "WellenwerkOwner");
		questions.add(stop);
		server.sendMsg(\sync, id);
	}

	prGiveBack { |isThere|
		var all = endings.asArray.reverse ++ holds.values;
		endings = nil;
		holds.clear;
		all.do(_.value(isThere));
	}

	prRelease {
		this.prGiveBack(true);
		if(onGone.isNil) { this.prClose } { this.prAsk { this.prClose } }
	}

	prClose {
		if(isGone) { ^this };
		isFreed = isGone = true;
		questions.copy.do(_.value);
		watcher.free;
		[ServerBoot, ServerQuit].do(_.remove(this, server));
		ShutDown.remove(this);
		this.prGiveBack(false);
		onGone.value
	}
}
