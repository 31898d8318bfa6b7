// Calls a function with a basin's heights at a steady rate, through Cmd-period. A resting basin is passed on once.
WaterFeed {
	var basin, function, timer, <isClosed = false, restingSize;

	*new { |basin, function, rate = 30| ^super.newCopyArgs(basin, function).prInit(rate) }

	prInit { |rate|
		if(basin.isKindOf(WaterMesh).not) { Error("WaterFeed: the basin must be a WaterMesh, not %".format(basin)).throw };
		timer = WellenwerkFrameTimer(this, { this.prAsk }, rate.clip(1, 60));
	}

	free { isClosed = true; timer.stop }

	prAsk {
		if(basin.bufnum.isNil or: { basin.server.serverRunning.not }) { ^this };
		basin.snapshot { |heights, width, height, isResting|
			var size = if(isResting) { width @ height };
			if(size.isNil or: { size != restingSize }) { { if(isClosed.not) { function.value(heights, width, height) } }.defer };
			restingSize = size;
		}
	}
}
