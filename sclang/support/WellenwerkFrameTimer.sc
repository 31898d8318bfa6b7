// Calls a function at a steady rate for as long as a view is open, through Cmd-period.
WellenwerkFrameTimer {
	var view, function, <rate, <frames = 0, <isRunning = true, due, turn = 0;

	*new { |view, function, rate = 30| ^super.newCopyArgs(view, function, rate).prInit }

	prInit {
		CmdPeriod.add(this);
		this.prSchedule;
	}

	stop {
		isRunning = false;
		CmdPeriod.remove(this);
	}

	doOnCmdPeriod { this.prSchedule }

	prSchedule {
		var own = turn = turn + 1;
		due = Main.elapsedTime;
		AppClock.sched(0, { if(own == turn) { this.prTick } });
	}

	// Returns the wait for the next frame. Late frames are dropped, and the interpreter always gets a pause.
	prTick {
		if(view.isClosed) { this.stop };
		if(isRunning.not) { ^nil };
		frames = frames + 1;
		function.value(this);
		due = max(due + rate.reciprocal, Main.elapsedTime + 0.002);
		^due - thisThread.seconds
	}
}
