// A Buffer that keeps its number until it is freed. A server that boots or quits hands out all others anew.
WellenwerkBuffer : Buffer {
	classvar kept;
	var <>onBoot, allocator;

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
