// A DirectivityStage's pattern on the server, and its balloon.
DirectivityStagePattern {
	const rows = 19, columns = 36;
	var stage, <choice = \saxophone, <problem, <balloon, own, loads = 0, version = 0, drawn, isFetching = false;

	*new { |stage| ^super.newCopyArgs(stage) }

	bufnum { ^this.prPattern !? (_.bufnum) ? -1 }
	isLoading { ^loads > 0 }

	choose { |next|
		if(next.isKindOf(PathName)) { next = next.fullPath };
		if(next.isKindOf(DirectivityPattern) and: { next.server === stage.server }) { ^this.prAdopt(next) };
		if(next.isString.not and: { DirectivityPattern.names.includes(next).not }) {
			Error("DirectivityStage: a pattern is a path, a DirectivityPattern on its server or one of %, not %"
				.format(DirectivityPattern.names.join(", "), next)).throw
		};
		if(stage.server.serverRunning) { this.prLoad(next) } { this.prAdopt(next) }
	}

	load {
		if(this.prPattern.isNil and: { stage.server.serverRunning }) { this.prLoad(choice) }
	}

	watch {
		var wanted = [version, (stage.band.log10 * 10).round];
		this.load;
		if(wanted == drawn or: isFetching or: { this.isLoading } or: { this.bufnum < 0 }) { ^this };
		isFetching = true;
		drawn = wanted;
		this.prPattern.getBalloon({ |levels| isFetching = false; balloon = levels; stage.prTouch }, stage.band, rows, columns,
			{ isFetching = false })
	}

	// Cmd-period may have swallowed an answer.
	giveUp {
		loads = 0;
		isFetching = false;
		this.update
	}

	// The server has gone, and the choice may change before it is back.
	forget {
		own.free;
		own = nil;
	}

	free { this.prRelease.forget }

	update { version = version + 1 }

	prPattern { ^if(choice.isKindOf(DirectivityPattern)) { choice } { own } }
	prRelease { if(choice.isKindOf(DirectivityPattern)) { choice.removeDependant(this) } }

	prLoad { |next|
		var done = { loads = max(loads - 1, 0); this.prAdopt(next) }, fail = { |text| loads = max(loads - 1, 0); problem = text };
		loads = loads + 1;
		if(own.isNil) { own = DirectivityPattern(next, done, fail, stage.server) } { own.load(next, done, fail) }
	}

	prAdopt { |next|
		this.prRelease;
		choice = next;
		problem = nil;
		if(next.isKindOf(DirectivityPattern)) { next.addDependant(this) };
		this.update;
		stage.prSend
	}
}
