// Ties a Turntable to a TempoClock: starts it on the grid, and tells its BeatClock the beat again and again.
TurntableLock {
	// Seconds. The ticks fall evenly over the server's blocks, whose rounding then averages out.
	const interval = 0.0618034, headStart = 0.02, fadeIn = 0.004;
	var deck, voice, <clock, quant, bpm, firstBeat, grid;
	var isWaiting = true, wantsStart = true, isFreed = false, start, <lastTick = -inf, locates = true;

	*new { |deck, voice, clock, quant, bpm, firstBeat, previous|
		^super.newCopyArgs(deck, voice, clock, quant, bpm, firstBeat).prInit(previous)
	}

	// Until it starts, the deck stays on the beat as the previous lock kept it.
	prInit { |previous|
		previous !? {
			grid = previous.controls;
			lastTick = previous.lastTick;
			locates = grid.isNil or: { previous.clock !== clock };
			previous.free
		};
		clock.addDependant(this);
		SystemClock.sched(interval, { if(isFreed.not) { this.step; interval } });
	}

	controls { ^grid }

	step {
		if(clock.isRunning.not) { ^deck.unlock };
		if(deck.isReady.not) { ^this };
		if(isWaiting.not or: { voice.isLoading }) { ^this.prTick };
		if(this.prKnowsGrid) { ^this.prSchedule };
		if(deck.onsetData.isReady) {
			deck.unlock;
			"Turntable: found no tempo in '%'; give lock its bpm".format(deck.title).error
		}
	}

	cancelStart { wantsStart = false }

	// What the user said of the last record does not hold for the next.
	changeRecord {
		grid = nil;
		if(isWaiting) { ^this };
		wantsStart = deck.isPlaying or: { start.notNil and: wantsStart };
		isWaiting = true;
		bpm = firstBeat = start = nil;
	}

	update { |changed, what|
		switch(what, \tempo, { this.prTick }, \stop, { deck.unlock })
	}

	free {
		isFreed = true;
		start = nil;
		clock.removeDependant(this);
	}

	// With a tempo of the user's own, the first beat is the record's start unless that is given too.
	prKnowsGrid {
		if(bpm.isNil and: { deck.tempo.notNil }) { bpm = deck.tempo; firstBeat = firstBeat ? deck.onsetData.firstBeat };
		bpm !? { firstBeat = firstBeat ? 0 };
		^bpm.notNil
	}

	prLatency { ^deck.server.latency ? 0 }

	// The deck puts the needle on the beat, so it can start early by as much as its sound takes to fade in.
	prSchedule {
		var mine = start = {
			if(start === mine) {
				start = nil;
				grid = [\sync, 1, \bpm, bpm, \firstBeat, firstBeat];
				if(wantsStart) { deck.prStartAt(firstBeat, max(this.prLatency - fadeIn, 0)) } { deck.prSend }
			};
			nil
		};
		isWaiting = false;
		this.prTick(min(headStart, this.prLatency));
		clock.play(start, quant)
	}

	// A tick is heard when a pattern's note of that beat would be. It is never late, however busy sclang was,
	// and never overtakes the one before.
	prTick { |early = 0|
		var now = thisThread.seconds;
		lastTick = max(max(now, Main.elapsedTime - (this.prLatency / 2)) - early, lastTick + 1e-6);
		voice.tick(clock.secs2beats(lastTick), clock.tempo, lastTick - now + this.prLatency, locates);
		if(deck.isReady) { locates = false }
	}
}
