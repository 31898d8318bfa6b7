// A gain for each microphone, from recordings of pink noise. The wellenwerk program finds them.
DirectivityCalibration {
	var <gains, <buffer, <isReady = false, program, owner;

	*read { |takes, action, onFailure, microphones, server|
		var paths = if(takes.isString or: { takes.isSequenceableCollection.not }) { [takes] } { takes };
		var lists = microphones !? { if(paths.size == 1) { [microphones] } { microphones } };
		if(paths.isEmpty) { Error("DirectivityCalibration: takes is empty").throw };
		if(lists.notNil and: { lists.isString or: { lists.size != paths.size } }) {
			Error("DirectivityCalibration: microphones needs one entry for each of the % takes".format(paths.size)).throw
		};
		^super.new.prRead(lists.asArray.collect(this.prOption(_)) ++ ["--"] ++ paths.collect(this.prPath(_)),
			action, onFailure, server ? Server.default)
	}

	*prOption { |list|
		^"--microphones=" ++ case
			{ list.isNil } { "all" }
			{ list.isString } { list }
			{ list.asArray.flat.collect { |item| if(item.isNumber) { item.asInteger } { item } }.join(",") }
	}

	*prPath { |path|
		if(path.isKindOf(PathName)) { path = path.fullPath };
		if(path.isString.not or: { path.isEmpty }) {
			Error("DirectivityCalibration: a take must be a path, not %".format(path)).throw
		};
		^path.standardizePath.absolutePath
	}

	prRead { |arguments, action, onFailure, server|
		var finish = { isReady = true; action.value(this) };
		var send = { |to| to.alloc(to.setnMsg(0, gains)) };
		program = WellenwerkProgram.run(["directivity", "calibrate"] ++ arguments, { |lines|
			gains = lines.collect(_.asFloat);
			if(server.serverRunning) {
				buffer = WellenwerkBuffer(server, gains.size, 1).onBoot_(send);
				send.value(buffer);
				owner = WellenwerkOwner(server, finish).sync { owner.free; finish.value }
			} { finish.value }
		}, { |text| "DirectivityCalibration: %".format(text).postln; onFailure.value(text) })
	}

	progress { ^program.progress }
	cancel { program.cancel }

	free {
		this.cancel;
		[owner, buffer].do(_.free);
		buffer = nil
	}

	asUGenInput {
		^(buffer ?? { Error("DirectivityCalibration: it has no Buffer; boot the server first, and wait for the action").throw }).bufnum
	}
	asControlInput { ^this.asUGenInput }

	printOn { |stream| stream << this.class.name << "(" << gains.size << " microphones)" }
}
