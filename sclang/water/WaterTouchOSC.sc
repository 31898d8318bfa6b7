// Fingers by OSC and TUIO, for anything that answers to `touch` and `release`, or for a basin.
WaterTouchOSC {
	const mostLateFrames = 100, mostLateSeconds = 1, frameWait = 0.02, numFingers = 10;
	var player, <port, <>timeout = 5, fingers, frames, newest, responders, watchdog, hasWarned = false;
	var <hold = false, <press = 0.3, <objects = false, <>objectSize = 0.1, <blobs = false, basin;

	*new { |player, port| ^super.newCopyArgs(player, port ? NetAddr.langPort).prInit }

	prInit {
		if(thisProcess.openUDPPort(port).not) { Error("WaterTouchOSC: cannot open the port %".format(port)).throw };
		#fingers, frames, newest = { Dictionary.new } ! 3;
		if(player.isKindOf(WaterMesh)) { basin = player; player = nil; hold = true } { basin = player.tryPerform(\basin) };
		responders = [['/water/touch', \prTouch], ['/water/release', \prRelease], ['/tuio/2Dcur', \prCursor],
			['/tuio/2Dobj', \prObject], ['/tuio/2Dblb', \prBlob]].collect { |pair|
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

	hold_ { |flag| hold = flag.asBoolean; fingers.do(this.prHold(_)) }
	press_ { |depth|
		WaterMesh.prCheckRange(\WaterTouchOSC, \press, depth, -100, 100);
		press = depth;
		fingers.do(this.prHold(_))
	}
	objects_ { |flag| objects = flag.asBoolean; this.prLift { |finger| objects.not and: { finger.profile == '/tuio/2Dobj' } } }
	blobs_ { |flag| blobs = flag.asBoolean; this.prLift { |finger| blobs.not and: { finger.profile == '/tuio/2Dblb' } } }

	prObject { |message, sender| if(objects) { this.prCursor(message, sender) } }
	prBlob { |message, sender| if(blobs) { this.prCursor(message, sender) } }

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
		var key = "% %".format(sender, message[0]), frame = frames[key] ?? { (label: "", messages: [], profile: message[0]) };
		frames[key] = frame;
		switch(message[1],
			\source, { this.prPlay(sender, frame); frame.label = message[2] },
			\fseq, { frames.removeAt(key); this.prClose(sender, frame, message[2]) },
			{
				if(message[1] == \alive and: { frame.messages.any { |held| held[1] == \alive } }) { this.prPlay(sender, frame) };
				frame.messages = frame.messages.add(message);
				SystemClock.sched(frameWait, { if(frames[key] === frame) { this.prPlay(sender, frame) }; nil });
			})
	}

	prTracker { |sender, frame| ^"% tuio % %".format(sender, frame.label, frame.profile) }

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
				\set, { this.prSet(message, sender, frame, isRepeat) },
				\alive, {
					alive = message.drop(2).collect(this.prID(tracker, _));
					alive.do { |id| fingers[id] !? { |finger| finger.heardAt = Main.elapsedTime } };
					this.prLift { |finger| finger.owner == tracker and: { alive.includesEqual(finger.id).not } }
				})
		}
	}

	// A blob's size is the diameter of a circle with its ellipse's area.
	prSet { |message, sender, frame, isRepeat|
		var at = 3, size = 0;
		if(frame.profile == '/tuio/2Dobj') { at = 4; size = objectSize };
		if(frame.profile == '/tuio/2Dblb') {
			size = if(message[6].isNumber and: message[7].isNumber) { sqrt(message[6].clip(0, 1) * message[7].clip(0, 1)) };
			if(size.notNil and: { this.prGiveSize(sender, frame, message[2], size) }) { ^this }
		};
		this.prPress(message, this.prTracker(sender, frame), message[2], message[at], message[at + 1], 1, isRepeat, size)
	}

	// A blob with the ID of an object, or of a cursor that presses, is that thing's outline.
	prGiveSize { |sender, frame, number, size|
		var idIn = { |profile| this.prID(this.prTracker(sender, (label: frame.label, profile: profile)), number) };
		var twin = fingers[idIn.('/tuio/2Dobj')] ?? { if(hold) { fingers[idIn.('/tuio/2Dcur')] } };
		if(twin.isNil) { ^false };
		twin.outline = size;
		this.prHold(twin);
		this.prLift { |finger| finger.id == idIn.(frame.profile) };
		^true
	}

	prPress { |message, owner, number, x, y, force, isRepeat = false, size = 0|
		var id = this.prID(owner, number), known = fingers[id];
		if([x, y, force, size].every { |value| value.isNumber and: { value.abs < 1e9 } }.not) {
			^this.prWarn(message, "an ID and finite numbers")
		};
		fingers[id] = (id: id, owner: owner, place: [x, y], heardAt: Main.elapsedTime, force: force, diameter: size,
			profile: message[0], slot: known !? (_.slot), outline: known !? (_.outline));
		this.prHold(fingers[id]);
		if(isRepeat and: { known.notNil } and: { known.place == [x, y] }) { ^this };
		player !? (_.touch(id, x.clip(0, 1), y.clip(0, 1), force));
	}

	// One that finds none of the basin's fingers free waits for one.
	prHold { |finger|
		if(hold.not and: { #['/tuio/2Dobj', '/tuio/2Dblb'].includes(finger.profile).not }) { ^this.prLetGo(finger) };
		finger.slot = finger.slot ?? { (0..numFingers - 1).detect { |slot| fingers.every { |other| other.slot != slot } } };
		this.prSend(finger, press * finger.force)
	}

	prLetGo { |finger| this.prSend(finger, 0); finger.slot = nil }

	prSend { |finger, depth|
		if(finger.slot.isNil or: { basin.isNil } or: { basin.bufnum.isNil }) { ^this };
		basin.finger(finger.slot, finger.place[0], finger.place[1], depth, finger.outline ? finger.diameter)
	}

	prLift { |test|
		var gone = fingers.values.select(test);
		gone.do { |finger| fingers.removeAt(finger.id); this.prLetGo(finger); player !? (_.release(finger.id)) };
		if(gone.notEmpty) { fingers.values.select { |finger| finger.slot.isNil }.do(this.prHold(_)) }
	}

	// A controller would repeat its fault many times a second.
	prWarn { |message, wanted|
		if(hasWarned.not) { "WaterTouchOSC: % takes %, not %".format(message[0], wanted, message.drop(1)).warn };
		hasWarned = true;
	}
}
