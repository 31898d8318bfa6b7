// Fingers by OSC and TUIO, for anything that answers to `touch` and `release`.
WaterTouchOSC {
	const mostLateFrames = 100, mostLateSeconds = 1, frameWait = 0.02;
	var player, <port, <>timeout = 5, fingers, frames, newest, responders, watchdog, hasWarned = false;

	*new { |player, port| ^super.newCopyArgs(player, port ? NetAddr.langPort).prInit }

	prInit {
		if(thisProcess.openUDPPort(port).not) { Error("WaterTouchOSC: cannot open the port %".format(port)).throw };
		#fingers, frames, newest = { Dictionary.new } ! 3;
		responders = [['/water/touch', \prTouch], ['/water/release', \prRelease], ['/tuio/2Dcur', \prCursor]].collect { |pair|
			OSCFunc({ |message, time, sender| this.perform(pair[1], message, sender.ip) },
				pair[0], recvPort: port).permanent_(true)
		};
		watchdog = SkipJack({ this.prLift { |finger| Main.elapsedTime - finger.heardAt > timeout } }, 0.25, name: "WaterTouchOSC");
	}

	free {
		responders.do(_.free);
		watchdog.stop;
		frames.clear;
		this.prLift(true);
	}

	// Each owner has its own IDs, so two tablets can play at once. It is a sender's address, or a tracker there.
	prID { |owner, id| ^"% %".format(owner, if(id.isNumber) { id.asFloat } { id }) }

	prTouch { |message, sender|
		if(message.size.inclusivelyBetween(4, 5).not) { ^this.prWarn(message, "ID X Y FORCE") };
		this.prPress(message, sender, message[1], message[2], message[3], message[4] ? 1)
	}

	prRelease { |message, sender|
		var gone = this.prID(sender, message[1]);
		if(message.size < 2) { ^this.prWarn(message, "an ID") };
		this.prLift { |finger| finger.id == gone }
	}

	// A TUIO frame's number comes last, so its messages wait for that. Without one they wait only a moment.
	prCursor { |message, sender|
		var frame = frames[sender] ?? { (label: "", messages: []) };
		frames[sender] = frame;
		switch(message[1],
			\source, { this.prPlay(sender, frame); frame.label = message[2] },
			\fseq, { frames.removeAt(sender); this.prClose(sender, frame, message[2]) },
			{
				if(message[1] == \alive and: { frame.messages.any { |held| held[1] == \alive } }) { this.prPlay(sender, frame) };
				frame.messages = frame.messages.add(message);
				SystemClock.sched(frameWait, { if(frames[sender] === frame) { this.prPlay(sender, frame) }; nil });
			})
	}

	prTracker { |sender, frame| ^"% tuio %".format(sender, frame.label) }

	// A redundant frame has the number -1, and the parts of a large one may share a number. Pd's rule is the same.
	prClose { |sender, frame, number|
		var tracker = this.prTracker(sender, frame), last = newest[tracker], now = Main.elapsedTime, behind;
		if(number.isNumber.not or: { number <= 0 }) { ^this.prPlay(sender, frame, number == -1) };
		behind = last !? { last.number - number } ? -1;
		if(behind > 0) {
			if(behind <= mostLateFrames and: { now - last.heardAt < mostLateSeconds }) { ^this };
			// It has restarted, and gives out its IDs anew.
			this.prLift { |finger| finger.owner == tracker }
		};
		newest[tracker] = (number: number, heardAt: now);
		this.prPlay(sender, frame, behind == 0)
	}

	prPlay { |sender, frame, isRepeat = false|
		var tracker = this.prTracker(sender, frame), messages = frame.messages, alive;
		frame.messages = [];
		messages.do { |message|
			switch(message[1],
				\set, { this.prPress(message, tracker, message[2], message[3], message[4], 1, isRepeat) },
				\alive, {
					alive = message.drop(2).collect(this.prID(tracker, _));
					alive.do { |id| fingers[id] !? { |finger| finger.heardAt = Main.elapsedTime } };
					this.prLift { |finger| finger.owner == tracker and: { alive.includesEqual(finger.id).not } }
				})
		}
	}

	prPress { |message, owner, number, x, y, force, isRepeat = false|
		var id = this.prID(owner, number), known = fingers[id];
		if([x, y, force].every { |value| value.isNumber and: { value.abs < 1e9 } }.not) {
			^this.prWarn(message, "an ID and finite numbers")
		};
		fingers[id] = (id: id, owner: owner, place: [x, y], heardAt: Main.elapsedTime);
		if(isRepeat and: { known.notNil } and: { known.place == [x, y] }) { ^this };
		player.touch(id, x.clip(0, 1), y.clip(0, 1), force);
	}

	prLift { |test|
		fingers.values.select(test).do { |finger| fingers.removeAt(finger.id); player.release(finger.id) }
	}

	// A controller would repeat its fault many times a second.
	prWarn { |message, wanted|
		if(hasWarned.not) { "WaterTouchOSC: % takes %, not %".format(message[0], wanted, message.drop(1)).warn };
		hasWarned = true;
	}
}
