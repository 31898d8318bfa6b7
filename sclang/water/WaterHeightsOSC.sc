// Sends a basin's heights by OSC, for those who draw elsewhere.
WaterHeightsOSC {
	var <address, <maxSize, feed, hasWarned = false;

	*new { |basin, address, rate = 25, maxSize = 32|
		WaterMesh.prCheckRange(\WaterHeightsOSC, \maxSize, maxSize, 1, 64);
		^super.newCopyArgs(address, maxSize.asInteger).prInit(basin, rate)
	}

	prInit { |basin, rate|
		if(address.isKindOf(NetAddr).not) { Error("WaterHeightsOSC: the address must be a NetAddr, not %".format(address)).throw };
		feed = WaterFeed(basin, { |heights, width, height| this.prSend(heights, width, height) }, rate)
	}

	free { feed.free }

	prSend { |heights, width, height|
		var picks = { |count| var most = min(count, maxSize); most.collect { |i| (i + 0.5 * count / most).asInteger } };
		var columns = picks.(width), rows = picks.(height);
		var message = Array(rows.size * columns.size + 3).addAll(['/water/heights', columns.size, rows.size]);
		rows.do { |row| columns.do { |column| message = message.add(heights[row * width + column]) } };
		try { address.sendRaw(message.asRawOSC) } {
			if(hasWarned.not) { "WaterHeightsOSC: cannot reach %, and keeps trying".format(address).warn };
			hasWarned = true;
		}
	}
}
