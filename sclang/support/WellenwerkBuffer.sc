// A Buffer that keeps its number until it is freed. A server that boots or quits hands out all others anew.
// While one of our nodes can still touch it, the server keeps it after `free`, and nobody else gets the number.
WellenwerkBuffer : Buffer {
	classvar kept;
	var <>onBoot, allocator, holds = 0, busyUntil = 0, orphan;

	*initClass { kept = IdentityDictionary.new }

	*new { |server, numFrames, numChannels| ^super.new(server, numFrames, numChannels).prKeep }

	// Not with the allocator's `reserve`, which fails beyond the first free number.
	*prReserve { |server|
		var fresh = server.bufferAllocator, taken = List.new, number = -1, numbers, highest;
		kept[server].copy.do(_.prMoveTo(fresh));
		numbers = kept[server].collect(_.bufnum);
		highest = numbers.maxItem ? -1;
		while { number < highest and: { (number = fresh.alloc(1)).notNil } } { taken.add(number) };
		taken.do { |each| if(numbers.includes(each).not) { fresh.free(each) } };
	}

	prKeep {
		var own = server;
		allocator = server.bufferAllocator;
		if(kept[server].isNil) {
			kept[server] = IdentitySet.new;
			NotificationCenter.register(server, \newAllocators, WellenwerkBuffer, { WellenwerkBuffer.prReserve(own) })
		};
		kept[server].add(this);
		ServerBoot.add(this, server);
	}

	// Buffer.freeAll tells only the allocator.
	prMoveTo { |fresh|
		if(allocator.blocks.any { |block| block.address == bufnum }) { allocator = fresh } { this.prLetGo; bufnum = nil }
	}

	prLetGo {
		kept[server].remove(this);
		ServerBoot.remove(this, server);
	}

	// Returns the function that lets go.
	prHold {
		holds = holds + 1;
		^{ holds = holds - 1; if(holds == 0) { orphan.value; orphan = nil } }
	}

	// For nodes that end by themselves.
	prHoldFor { |seconds| busyUntil = max(busyUntil, Main.elapsedTime + seconds) }

	free { |completionMessage|
		var number = bufnum, rest = busyUntil - Main.elapsedTime;
		if(number.notNil and: { rest > 0 }) { WellenwerkOwner.after(rest, this.prHold) };
		if(number.isNil or: { holds == 0 }) { ^super.free(completionMessage) };
		this.prLetGo.uncache;
		bufnum = numFrames = numChannels = sampleRate = path = startFrame = nil;
		orphan = {
			if(server.hasBooted and: { allocator === server.bufferAllocator }) { Buffer(server, bufnum: number).free(completionMessage) }
		}
	}

	freeMsg { |completionMessage|
		this.prLetGo;
		^super.freeMsg(completionMessage)
	}

	doOnServerBoot {
		if(bufnum.isNil) { ^this };
		sampleRate = server.sampleRate;
		this.cache;
		onBoot.value(this);
	}
}
