// One run of any job. Its table, which the program prints, says what the arguments and the results are.
WellenwerkJob {
	classvar tables;
	var <name, <results, <progress = 0, <isRunning = true;
	// `inputs` has the arguments under their names in the table. `step` is whatever is at work, and knows `cancel`.
	var table, inputs, server, action, onFailure, onProgress, step;

	*names { ^this.prTables.keys.asArray.sort }

	*run { |name, args, action, onFailure, onProgress, server|
		^super.new.prInit(name, action, onFailure, onProgress, server).prRun(args)
	}

	*prTables {
		^tables ?? {
			tables = WellenwerkProgram.prAsk(["describe", "--jobs"])["jobs"].collectAs({ |job| job["name"].asSymbol -> job }, IdentityDictionary)
		}
	}

	// An absolute path, or an Error in the name of `who`.
	*prPath { |path, what, who|
		if(path.isKindOf(PathName)) { path = path.fullPath };
		if(path.isString.not or: { path.isEmpty }) {
			Error("%% must be a path, not %".format(who !? { who.asString ++ ": " } ? "", what, path)).throw
		};
		^this.prAbsolute(path)
	}

	// String's absolutePath knows no drive letters, and on Windows only one of the two separators.
	*prAbsolute { |path|
		var hasDrive;
		path = path.standardizePath;
		hasDrive = thisProcess.platform.name == \windows and: { path[1] == $: };
		^if(hasDrive or: { path.notEmpty and: { path.first.isPathSeparator } }) { path } { path.absolutePath }
	}

	// The function for a failure, which posts it in the name of `who`.
	*prPosting { |who, onFailure| ^{ |text| "%: %".format(who, text).postln; onFailure.value(text) } }

	prInit { |argName, argAction, argOnFailure, argOnProgress, argServer|
		name = argName.asSymbol;
		action = argAction;
		onFailure = argOnFailure ? { |text| "%: %".format(name, text).error };
		onProgress = argOnProgress;
		server = argServer;
		CmdPeriod.add(this)
	}

	// A wrong argument fails as the work would: later, when the caller has the job.
	prRun { |args|
		var fault;
		try { this.prTake(args) } { |error| fault = error.what };
		if(fault.notNil) { { this.prFail(fault) }.defer(0) } { this.prStart }
	}

	prTake { |args|
		table = this.class.prTables[name] ?? {
			Error("there is no job '%'; use one of %".format(name, this.class.names.join(", "))).throw
		};
		if(args.notNil and: { args.isString or: { args.isCollection.not } }) {
			Error("the arguments need their names, as in (%: %)".format(table["params"][0]["name"], args.asCompileString)).throw
		};
		inputs = ();
		(args ? []).asPairs.pairsDo { |key, value| value !? { inputs[key.asSymbol] = this.prInput(this.prParam(key), value) } };
		if(server.notNil and: { inputs[\samples].isString }) { Error("on a server, samples must be a Buffer").throw }
	}

	// A job that makes a sound or a store can put it into `samples`, a file or a Buffer.
	prParam { |key|
		var params = table["params"];
		if(table["results"].any(this.prHasSamples(_))) { params = params ++ [Dictionary["name" -> "samples", "type" -> "sound"]] };
		^params.detect { |param| param["name"] == key.asString } ?? {
			Error("% has no parameter '%'; use %".format(name, key, params.collect(_["name"]).join(", "))).throw
		}
	}

	prHasSamples { |field| ^#["sound", "store"].includesEqual(field["type"]) }

	// The range of a number is checked where the job runs.
	prInput { |param, value|
		var what = param["name"], isList = value.isSequenceableCollection and: { value.isString.not };
		var one = { |item|
			case
			{ item.isNil } { Error("% must not hold nil".format(what)).throw }
			{ this.prHasSamples(param) and: { item.isString.not } and: { item.isKindOf(PathName).not } } { this.prBuffer(item, what) }
			{ this.prHasSamples(param) or: { param["type"].endsWith("Path") } } { this.class.prPath(item, what) }
			{ param["type"] == "text" } { item.asString }
			{ item.isKindOf(Boolean) } { item.binaryValue }
			{ item }
		};
		if(param["list"] == "true") { ^if(isList) { value.as(Array) } { [value] }.collect(one) };
		if(isList) { Error("% takes one value".format(what)).throw };
		^one.value(value)
	}

	// A job that is given a Buffer runs on its server.
	prBuffer { |item, what|
		var buffer = item.tryPerform(\buffer) ? item;
		if(buffer.isKindOf(Buffer).not or: { buffer.bufnum.isNil }) { Error("% must be a path or a Buffer, not %".format(what, item)).throw };
		server = server ? buffer.server;
		if(buffer.server !== server) { Error("% must be on the server '%'".format(what, server.name)).throw };
		^buffer
	}

	prStart {
		var finish = { |found| this.prFinish(this.prTyped(table["results"], found)) };
		if(server.isNil) { ^this.prInProgram(name, inputs, finish) };
		step = WellenwerkServerJob(server, name, inputs, finish, { |text| { this.prFail(text) }.defer(0) }, this.prProgress(_))
	}

	prInProgram { |job, given, then|
		var words = ["job", job];
		given.keysValuesDo { |key, value|
			if(value.isKindOf(Array)) { value } { [value] }.do { |item|
				words = words.addAll(if(item.asString.notEmpty) { ["--%=%".format(key, item)] } { ["--" ++ key, ""] })
			}
		};
		step = WellenwerkProgram.prJson(words, then, this.prFail(_), this.prProgress(_)).prStart
	}

	prTyped { |fields, json|
		^fields.collectAs({ |field|
			var value = json[field["name"]], one = this.prValue(field, _);
			field["name"].asSymbol -> if(field["list"] == "true" or: { field["type"] == "rows" }) { value.asArray.collect(one) } { value !? one }
		}, Event)
	}

	prValue { |field, value|
		^value !? {
			switch(field["type"],
				"number", { value.asFloat },
				"flag", { value.asFloat != 0 },
				"choice", { field["choices"][value.asInteger].asSymbol },
				"rows", { this.prTyped(field["columns"], value) },
				{
					case
					{ this.prHasSamples(field) } { value.keys.collectAs({ |key| key.asSymbol -> value[key].asFloat }, Event) }
					{ WellenwerkProgram.prText(value) }
				})
		}
	}

	prProgress { |part| if(isRunning) { progress = part; onProgress.value(part) } }
	prFail { |text| if(isRunning) { this.cancel; onFailure.value(text) } }
	prFinish { |found| if(isRunning) { this.cancel; results = found; progress = 1; action.value(found, this) } }

	cancel {
		isRunning = false;
		CmdPeriod.remove(this);
		step !? { step.cancel; step = nil }
	}

	doOnCmdPeriod { this.cancel }
}
