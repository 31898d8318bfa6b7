// Fingers by OSC and TUIO, for anything that answers to `touch` and `release`.
WaterTouchOSC {
	var player, <port, <>timeout = 5, seen, responders, watchdog, hasWarned = false;

	*new { |player, port| ^super.newCopyArgs(player, port ? NetAddr.langPort).prInit }

	prInit {
		if(thisProcess.openUDPPort(port).not) { Error("WaterTouchOSC: cannot open the port %".format(port)).throw };
		seen = Dictionary.new;
		responders = [['/water/touch', \prTouch], ['/water/release', \prRelease], ['/tuio/2Dcur', \prCursor]].collect { |pair|
			OSCFunc({ |message, time, sender| this.perform(pair[1], message, [pair[0] == '/tuio/2Dcur', sender.addr]) },
				pair[0], recvPort: port).permanent_(true)
		};
		watchdog = SkipJack({ this.prLift { |id, time| Main.elapsedTime - time > timeout } }, 0.25, name: "WaterTouchOSC");
	}

	free {
		responders.do(_.free);
		watchdog.stop;
		this.prLift(true);
	}

	// A finger is known by its protocol, its sender's address and its ID, so two tablets can play at once.
	prID { |source, id| ^"% %".format(source, if(id.isNumber) { id.asFloat } { id }) }

	prTouch { |message, source|
		if(message.size.inclusivelyBetween(4, 5).not) { ^this.prWarn(message, "ID X Y FORCE") };
		this.prPress(message, source, message[1], message[2], message[3], message[4] ? 1)
	}

	prRelease { |message, source|
		var gone = this.prID(source, message[1]);
		if(message.size < 2) { ^this.prWarn(message, "an ID") };
		this.prLift { |id| id == gone }
	}

	prCursor { |message, source|
		var alive;
		switch(message[1],
			\set, { this.prPress(message, source, message[2], message[3], message[4], 1) },
			\alive, {
				alive = message.drop(2).collect(this.prID(source, _));
				alive.do { |id| seen[id] !? { seen[id] = Main.elapsedTime } };
				this.prLift { |id| id.beginsWith(source.asString) and: { alive.includesEqual(id).not } }
			})
	}

	prPress { |message, source, number, x, y, force|
		var id = this.prID(source, number);
		if([x, y, force].every { |value| value.isNumber and: { value.abs < 1e9 } }.not) {
			^this.prWarn(message, "an ID and finite numbers")
		};
		seen[id] = Main.elapsedTime;
		player.touch(id, x.clip(0, 1), y.clip(0, 1), force);
	}

	prLift { |test|
		seen.keys.select { |id| test.value(id, seen[id]) }.do { |id| seen.removeAt(id); player.release(id) }
	}

	// A controller would repeat its fault many times a second.
	prWarn { |message, wanted|
		if(hasWarned.not) { "WaterTouchOSC: % takes %, not %".format(message[0], wanted, message.drop(1)).warn };
		hasWarned = true;
	}
}
