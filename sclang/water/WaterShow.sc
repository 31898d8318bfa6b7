// A basin or a network as a web page. The server runs it, and no height passes through here; see sc/show.cpp.
WaterShow {
	const addressesReply = 0, lineReply = 1, warningReply = 2, failureReply = 3, missingReply = 4, stoneReply = 10, keyReply = 11;
	classvar all, <>opensBrowser = true;
	var <subject, <name, <address, <playerAddress, <watcherAddress, <>onStone, <>onKey, <>onReady, <>onFailure, <>prPlayer;
	var <isFreed = false, number, messages, keys, owner, responder, node, isMade = false, isAsked = true, hasFailed = false;

	*initClass { all = IdentityDictionary.new }

	*new { |subject, name, network, port, browser|
		var show = all[subject];
		if(subject.isKindOf(WaterMesh).not and: { subject.isKindOf(MassNet).not }) {
			Error("WaterShow: it shows a WaterMesh or a MassNet, not %".format(subject)).throw
		};
		if(name.notNil and: { name.isKindOf(Symbol).not } and: { name.isString.not }) {
			Error("WaterShow: name must be a Symbol, not %".format(name)).throw
		};
		subject.prLiveNumber;
		if(show.notNil and: { name.notNil } and: { name.asSymbol != show.name }) { show.free; show = nil };
		show = show ?? { all[subject] = super.new.prInit(subject, name); all[subject] };
		[\network, network, \port, port, \browser, browser ?? { if(opensBrowser.not) { false } }]
			.pairsDo { |key, value| value !? { show.set(key, value) } };
		^show.open
	}

	*prForget { |subject| all[subject].free }

	// Two shows of one name would ask for one port.
	*prUnusedName { |stem|
		var names = all.values.collect(_.name);
		^([stem] ++ Array.fill(names.size, { |i| "%-%".format(stem, i + 2).asSymbol })).detect { |each| names.includes(each).not }
	}

	prInit { |argSubject, argName|
		subject = argSubject;
		number = subject.bufnum;
		name = (argName ? subject.name ?? { WaterShow.prUnusedName(if(subject.isKindOf(MassNet)) { \network } { \water }) }).asSymbol;
		messages = [];
		keys = IdentityDictionary.new;
		responder = OSCFunc({ |message| if(message[1] == node) { this.prReceive(message[2], message.drop(3)) } },
			'/wellenwerk/show', this.server.addr).fix;
		[ServerBoot, ServerTree, ServerQuit].do(_.add(this, this.server));
		ShutDown.add(this);
	}

	server { ^subject.server }

	set { |... pairs|
		this.prCheckLive;
		if(pairs.size.odd) { Error("WaterShow: set takes pairs of a name and a value").throw };
		pairs.pairsDo { |key, value|
			var message = [\set, key.asSymbol] ++ this.prItems(key.asSymbol, value);
			messages = messages.reject { |old| old[1] == message[1] }.add(message);
			if(isMade) { this.prSend(message) }
		}
	}

	open {
		this.prCheckLive;
		isAsked = true;
		hasFailed = false;
		if(this.server.serverRunning.not) {
			^"WaterShow: the server '%' is not running; the show starts when it boots".format(this.server.name).warn
		};
		this.prStart;
		if(owner.isNil or: { owner.isFreed }) { this.prTap }
	}

	free {
		if(isFreed) { ^this };
		isFreed = true;
		all.removeAt(subject);
		[ServerBoot, ServerTree, ServerQuit].do(_.remove(this, this.server));
		ShutDown.remove(this);
		responder.free;
		if(isMade) { this.prSend([\end]) };
		owner.free;
		this.prEnded
	}

	doOnServerBoot { isMade = hasFailed = false }
	doOnServerQuit { isMade = false; this.prEnded }
	doOnShutDown { if(isMade) { this.prSend([\end]) } }

	doOnServerTree {
		this.prLiftKeys;
		if(subject.bufnum.isNil) { ^this.free };
		if(hasFailed.not) { this.prStart.prTap }
	}

	prCheckLive { if(isFreed) { Error("WaterShow: this show has been freed").throw } }
	prSend { |message| this.server.listSendMsg([\b_gen, number, \WaterShow, number] ++ message) }

	prItems { |key, value|
		^case
		{ value.isNil } { [] }
		{ value.isKindOf(PathName) } { this.prItems(key, value.fullPath) }
		{ value.isString or: { value.isKindOf(Symbol) } } {
			[if(key == \floor and: { value.asString.notEmpty }) { WellenwerkJob.prAbsolute(value.asString) } { value }]
		}
		{ value.isKindOf(SimpleNumber) } { [value] }
		{ value.isKindOf(Boolean) } { [value.binaryValue] }
		{ value.isKindOf(Color) } { value.asArray.keep(3) }
		{ value.isKindOf(Rect) } { [value.left, value.top, value.right, value.bottom] }
		{ value.isSequenceableCollection } { value.asArray.inject([], { |items, each| items.addAll(this.prItems(key, each)) }) }
		{ Error("WaterShow: % takes numbers or texts, not %".format(key, value)).throw }
	}

	prStart {
		if(isMade.not) { ([[\make, name]] ++ messages).do(this.prSend(_)) };
		this.prSend([\start, isAsked.binaryValue]);
		isMade = true;
		isAsked = false
	}

	prTap {
		owner.free;
		owner = WellenwerkOwner(this.server).hold(\subject, subject);
		owner.play(SynthDef(\wellenwerk_show, { |subject| WellenwerkOwner.gate; WaterShowTap.prMake(subject) }),
			[\subject, number], { |synth| node = synth.nodeID }, addAction: \addToTail)
	}

	prReceive { |kind, values|
		var text;
		if(kind == stoneReply) {
			prPlayer !? (_.prShownStone);
			^onStone.value(*values.drop(3))
		};
		if(kind == keyReply) { ^this.prKey(*values.keep(3).asInteger ++ values[3..4] ++ (values[5] > 0)) };
		text = values.collectAs({ |byte| byte.asInteger.asAscii }, String);
		switch(kind,
			addressesReply, { #address, playerAddress, watcherAddress = text.split($ ); onReady.value(this) },
			lineReply, { ("WaterShow: " ++ text).postln },
			warningReply, { ("WaterShow: " ++ text).warn },
			missingReply, { "WaterShow: % in the Buffer %".format(text, number).warn },
			failureReply, { hasFailed = true; this.prEnded; ("WaterShow: " ++ text).error; onFailure.value(text) })
	}

	prKey { |id, column, row, x, y, isDown|
		keys[id] = if(isDown) { [id, column, row, x, y, false] };
		prPlayer !? (_.prShownKey(("show" ++ id).asSymbol, x, y, isDown));
		onKey.value(id, column, row, x, y, isDown)
	}

	prLiftKeys { keys.values.do { |key| this.prKey(*key) } }
	prEnded { address = playerAddress = watcherAddress = nil; this.prLiftKeys }
}
