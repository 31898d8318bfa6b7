// What stores and basins share: a name to find them by, and a new start on a server that has rebooted.
WellenwerkStorage {
	classvar all;
	var <name, asked, allocator;

	*initClass { all = Dictionary.new }

	// `sizes` has nil for each that the line leaves out. `make` gets them, and returns one that is unallocated.
	*prNamed { |key, server, sizes, make|
		var place, found;
		if(key.isKindOf(Symbol).not and: { key.isString.not }) {
			Error("%: name must be a Symbol, not %".format(this.name, key)).throw
		};
		place = [this, server, key.asSymbol];
		found = all[place];
		if(found.notNil and: { found.bufnum.notNil }) { ^found.prAskFor(sizes) };
		all[place] = found = make.value(*sizes);
		^found.prName(key.asSymbol)
	}

	*prNameAt { |address, number|
		^all.values.detect { |each| each.bufnum == number and: { each.server.addr == address } } !? (_.name)
	}

	prName { |key|
		name = key;
		asked = this.prSizes;
		this.clear
	}

	// Compared with what was asked for before, since a store grows with what it reads.
	prAskFor { |sizes|
		var wanted = this.prChecked(*sizes.collect { |size, i| size ? asked[i] });
		if(wanted == asked) { ^this };
		asked = wanted;
		"%: '%' has a new size, and starts afresh".format(this.class.name, name).postln;
		this.prSizes_(wanted).prRestore
	}

	// A server gets new allocators when it boots, but not when sclang only finds it again.
	prAllocate {
		var message = this.allocMsg, server = this.server;
		if(server.hasBooted.not) {
			"%: the server '%' is not running; this is made when it boots".format(this.class.name, server.name).warn
		};
		allocator = if(server.hasBooted) { server.bufferAllocator };
		this.buffer.onBoot = { if(allocator !== server.bufferAllocator) { this.prRestore } };
		server.listSendMsg(message)
	}

	prRestore { this.prAllocate }
}
