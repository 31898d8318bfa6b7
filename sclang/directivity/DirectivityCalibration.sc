// A gain for each microphone, from recordings of pink noise. The wellenwerk program finds them.
DirectivityCalibration {
	var <gains, <buffer, <isReady = false, job, owner;

	*read { |takes, action, onFailure, microphones, server|
		var paths = if(takes.isString or: { takes.isSequenceableCollection.not }) { [takes] } { takes };
		var lists = microphones !? { if(paths.size == 1) { [microphones] } { microphones } };
		if(paths.isEmpty) { Error("DirectivityCalibration: takes is empty").throw };
		if(lists.notNil and: { lists.isString or: { lists.size != paths.size } }) {
			Error("DirectivityCalibration: microphones needs one entry for each of the % takes".format(paths.size)).throw
		};
		paths = paths.collect(WellenwerkJob.prPath(_, "a take", this.name));
		^super.new.prRead((takes: paths, microphones: lists.asArray.collect(this.prList(_))), action, onFailure, server ? Server.default)
	}

	*prList { |list|
		if(list.isNil or: { list.isString }) { ^list ? "all" };
		^list.asArray.flat.collect { |item|
			item ?? { Error("DirectivityCalibration: microphones must hold their numbers, as in [1, 2, 3], not nil").throw };
			if(item.isNumber) { item.asInteger } { item }
		}.join(",")
	}

	prRead { |args, action, onFailure, server|
		var finish = { isReady = true; action.value(this) };
		var send = { |to| to.alloc(to.setnMsg(0, gains)) };
		job = WellenwerkJob.run(\calibrate, args, { |found|
			gains = found[\gains];
			if(server.serverRunning) {
				buffer = WellenwerkBuffer(server, gains.size, 1).onBoot_(send);
				send.value(buffer);
				owner = WellenwerkOwner(server, finish).sync { owner.free; finish.value }
			} { finish.value }
		}, WellenwerkJob.prPosting(this.class.name, onFailure))
	}

	progress { ^job.progress }
	cancel { job.cancel }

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
