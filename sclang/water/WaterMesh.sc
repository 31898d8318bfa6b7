// A basin. The server lays it out in one Buffer; see core/wellenwerk/water/snapshot.hpp and basin.hpp.
WaterMesh : WellenwerkStorage {
	const snapshotStart = 256, snapshotSerial = 4, snapshotHeader = 8, snapshotSide = 64, wordsPerReply = 1400;
	const fingersStart = 192, numFingers = 10;
	var <buffer, <maxWidth, <maxHeight, receiver, waiting, parts, askedAt = -1, <onRain, rainWatch;

	*new { |maxWidth = 32, maxHeight = 32, server|
		^this.unallocated(maxWidth, maxHeight, server).clear
	}

	*named { |name, maxWidth, maxHeight, server|
		server = server ? Server.default;
		^this.prNamed(name, server, [maxWidth, maxHeight], { |width, height| this.unallocated(width ? 32, height ? 32, server) })
	}

	// For a Score: nothing is sent. Add allocMsg to the score.
	*unallocated { |maxWidth = 32, maxHeight = 32, server|
		^super.new.prInit(maxWidth, maxHeight, server ? Server.default)
	}

	*prCheckRange { |owner, argName, value, least, most|
		if(value.isNumber.not or: { value.inclusivelyBetween(least, most).not }) {
			Error("%: % must be a number from % to %, not %".format(owner, argName, least, most, value)).throw
		}
	}

	prInit { |width, height, server|
		this.prSizes = this.prChecked(width, height);
		if(server.isKindOf(Server).not) { Error("WaterMesh: server must be a Server, not %".format(server)).throw };
		buffer = WellenwerkBuffer(server);
	}

	prChecked { |width, height| ^[this.prSize(width, \maxWidth), this.prSize(height, \maxHeight)] }
	prSizes { ^[maxWidth, maxHeight] }
	prSizes_ { |sizes| #maxWidth, maxHeight = sizes; waiting = nil }

	prSize { |value, argName|
		WaterMesh.prCheckRange(\WaterMesh, argName, value, 1, 512);
		^value.asInteger
	}

	server { ^buffer.server }
	bufnum { ^buffer.bufnum }
	asUGenInput { ^this.prLiveNumber }
	asControlInput { ^this.prLiveNumber }
	prLiveNumber { ^this.bufnum ?? { Error("WaterMesh: this basin has been freed").throw } }

	allocMsg { ^[\b_gen, this.prLiveNumber, \WaterMesh, maxWidth, maxHeight] }

	clear { this.prAllocate }

	finger { |id, x = 0.5, y = 0.5, press = 0, size = 0|
		WellenwerkSender.send(this.server, this.fingerMsg(id, x, y, press, size));
		CmdPeriod.add(this)
	}

	fingerMsg { |id, x = 0.5, y = 0.5, press = 0, size = 0|
		if(id.isNumber.not or: { id.frac != 0 } or: { id.inclusivelyBetween(0, numFingers - 1).not }) {
			Error("WaterMesh: a finger's id must be a whole number from 0 to 9, not %".format(id)).throw
		};
		if([x, y, press, size].every(_.isNumber).not) {
			Error("WaterMesh: a finger's x, y, press and size must be numbers, not %".format([x, y, press, size])).throw
		};
		^[\b_setn, this.prLiveNumber, id.asInteger * 4 + fingersStart, 4] ++ [x, y, press, size].asFloat
	}

	doOnCmdPeriod { WellenwerkSender.send(this.server, [\b_fill, this.bufnum, fingersStart, numFingers * 4, 0.0]) }

	onRain_ { |function|
		if(function.isNil) { rainWatch.free; rainWatch = nil } { rainWatch = rainWatch ?? { WaterRainWatch(this) } };
		onRain = function
	}

	show { |name, network, port, browser| ^WaterShow(this, name, network, port, browser) }

	free {
		WaterShow.prForget(this);
		this.onRain = nil;
		CmdPeriod.remove(this);
		receiver.free;
		receiver = waiting = nil;
		if(this.bufnum.notNil) { buffer.free }
	}

	// Calls action with heights, width, height and isResting. Callers share a request that is under way.
	snapshot { |action|
		var words = snapshotHeader + (min(maxWidth, snapshotSide) * min(maxHeight, snapshotSide));
		var number = this.prLiveNumber, now = Main.elapsedTime;
		if(waiting.notNil and: { now - askedAt < 0.25 }) { waiting = waiting.add(action); ^this };
		receiver = receiver ?? {
			OSCFunc({ |message| this.prReceive(message) }, '/b_setn', this.server.addr, argTemplate: [number]).fix
		};
		waiting = [action];
		askedAt = now;
		parts = Array.newClear((words / wordsPerReply).ceil.asInteger);
		// No step comes between the messages of a bundle. Each part ends in its snapshot's serial number.
		this.server.listSendBundle(nil, parts.size.collect { |part|
			var first = part * wordsPerReply;
			[\b_getn, number, snapshotStart + first, min(wordsPerReply, words - first), snapshotStart + snapshotSerial, 1]
		})
	}

	prReceive { |message|
		var part = (message[2] - snapshotStart) / wordsPerReply, words, width, height, heights, actions = waiting;
		if(actions.isNil or: { part.frac != 0 } or: { part.inclusivelyBetween(0, parts.size - 1).not }) { ^this };
		if(message.size != (message[3] + 7)) { ^this };
		parts[part.asInteger] = message.copyToEnd(4);
		// A late reply to an older request may be of another step.
		if(parts.any { |held| held.isNil or: { held.last != message.last } }) { ^this };
		waiting = nil;
		words = parts.collect(_.drop(-3)).reduce('++');
		width = words[0].asInteger.clip(1, min(maxWidth, snapshotSide));
		height = words[1].asInteger.clip(1, min(maxHeight, snapshotSide));
		heights = words.copyRange(snapshotHeader, snapshotHeader + (width * height) - 1);
		actions.do(_.value(heights, width, height, words[5] > 0))
	}
}
