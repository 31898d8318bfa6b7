// Calls a function with a basin's heights at a steady rate, through Cmd-period. A resting basin is passed on once.
WaterFeed {
	var basin, function, timer, <isClosed = false, restingSize, responder, exists = false;

	*new { |basin, function, rate = 30| ^super.newCopyArgs(basin, function).prInit(rate) }

	prInit { |rate|
		if(basin.isKindOf(WaterMesh).not) { Error("WaterFeed: the basin must be a WaterMesh, not %".format(basin)).throw };
		if(rate.inclusivelyBetween(1, 60).not) { "WaterFeed: the rate is held to between 1 and 60, not %".format(rate).warn };
		responder = OSCFunc({ |message| if(message[1] == basin.bufnum) { exists = message[2] > 0 } }, '/b_info', basin.server.addr).fix;
		timer = WellenwerkFrameTimer(this, { this.prAsk }, rate.clip(1, 60));
	}

	free { isClosed = true; timer.stop; responder.free }

	prAsk {
		if(basin.bufnum.isNil or: { basin.server.serverRunning.not }) { exists = false; ^this };
		// The server may still be making it.
		if(exists.not) { ^basin.server.sendMsg(\b_query, basin.bufnum) };
		basin.snapshot { |heights, width, height, isResting|
			var size = if(isResting) { width @ height };
			if(size.isNil or: { size != restingSize }) { { if(isClosed.not) { function.value(heights, width, height) } }.defer };
			restingSize = size;
		}
	}
}
