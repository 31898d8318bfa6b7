// Sends a network's commands in order: on time from a routine, and never faster than the server takes them.
MassNetSender {
	// A burst counts a command as 1, and a packet as 3. UDP would lose what the server has no room for.
	const mostInBurst = 512, burstSeconds = 0.05, mostWords = 400, lateSeconds = 0.1;
	var server, onLoss, queue, dues, isWaiting = false, turn = 0, burst = 0, burstStart = 0, structureDue = 0, lastDue = 0;

	// `onLoss` is called when the server may have dropped a change of the structure.
	*new { |server, onLoss| ^super.newCopyArgs(server, onLoss, LinkedList.new, Dictionary.new) }

	// It clears the server's schedule. Later edits would count masses that were never made.
	doOnCmdPeriod {
		var isCleared = CmdPeriod.freeServers and: { server.isLocal or: CmdPeriod.freeRemote };
		CmdPeriod.remove(this);
		if(isCleared and: { server.hasBooted } and: { structureDue + lateSeconds > Main.elapsedTime }) { onLoss.value }
	}

	// For a network that starts anew. Only those who wait for it stay.
	restart {
		var waiting = queue.asArray.select { |item| item[\observer].notNil };
		turn = turn + 1;
		isWaiting = false;
		queue = LinkedList.new;
		structureDue = lastDue = 0;
		waiting.do { |item| { this.afterwards(item[\observer]) }.defer(0) }
	}

	// Nothing overtakes a change of the structure. A setting that overtakes itself is sent again behind, so the last wins.
	add { |command, role, isTimed = true|
		var now = thisThread.seconds, due = now, earlier;
		if(server.addr.hasBundle and: { isWaiting.not } and: { queue.isEmpty }) { ^server.listSendMsg(command) };
		if(server.hasBooted.not) { ^this };
		if(isTimed) { due = now + (WellenwerkSender.latency(server) ? 0) };
		if(structureDue > due) { due = structureDue + 1e-6 };
		if(role == \structure and: { due > now }) { structureDue = due; CmdPeriod.add(this) };
		if(lastDue < now and: { dues.notEmpty }) { dues = Dictionary.new };
		lastDue = max(lastDue, due);
		queue.add((command: command, due: if(due > now) { due }));
		if(role.isArray.not) { ^this };
		earlier = dues[role] ? due;
		if(earlier > due) { queue.add((command: command, due: earlier + 1e-6)) } { dues[role] = due }
	}

	// What follows waits until `task` has called the function that it gets.
	inTurn { |task| queue.add((task: task, due: this.prDue)) }

	// Calls a function once the commands so far have taken effect. Nothing waits for it.
	afterwards { |function|
		if(server.hasBooted.not) { ^function.value };
		queue.add((observer: function, due: this.prDue));
		this.flush
	}

	awaitServer { this.prHold({ |done| this.prSync(done) }) }

	flush {
		var item;
		while { isWaiting.not and: { queue.notEmpty } } {
			item = queue.popFirst;
			case
			{ item[\command].notNil } { this.prSend(item) }
			{ item[\task].notNil } { this.prHold(item[\task], item[\due]) }
			{ this.prAt(item[\due], item[\observer]) }
		}
	}

	prDue { ^if(WellenwerkSender.latency(server).notNil) { lastDue } { structureDue } }

	prAt { |due, function|
		var wait = (due ? 0) + 0.02 - Main.elapsedTime;
		if(wait > 0.02) { WellenwerkOwner.after(wait, { function.defer(0) }) } { function.value }
	}

	prHold { |task, due|
		var own = turn;
		isWaiting = true;
		this.prAt(due, { if(own == turn) { task.value { if(own == turn) { isWaiting = false; burst = 0; this.flush } } } })
	}

	prSync { |done|
		var owner;
		if(server.hasBooted.not) { ^this };
		owner = WellenwerkOwner(server);
		owner.sync { owner.free; done.value }
	}

	// With the commands behind it that share its time.
	prSend { |first|
		var commands = [first[\command]], words = commands[0].size, now = Main.elapsedTime, due = first[\due], next;
		while { (next = queue.first).notNil and: { next[\command].notNil } and: { next[\due] == due }
			and: { (words = words + next[\command].size) <= mostWords } } {
			commands = commands.add(queue.popFirst[\command])
		};
		server.listSendBundle(if(due.notNil and: { due > now }) { due - thisThread.seconds }, commands);
		if(now - burstStart > burstSeconds) { burst = 0; burstStart = now };
		burst = burst + 3 + commands.size;
		if(burst > mostInBurst) { this.awaitServer }
	}
}
