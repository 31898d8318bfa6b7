// One run of the package's `wellenwerk` program, as a child process. Arguments, answers and the cancelling all go
// through files (cli/exchange.hpp), so no shell sees a user's text.
WellenwerkProgram {
	classvar >path;
	var <pid, <lines, <progress = 0, <isRunning = false;
	var action, onFailure, onLine, onProgress, folder, offsets, message, results, warnings, status, watcher;

	*path { ^path ?? { WellenwerkInstallation.program } }

	*run { |arguments, action, onFailure, onLine, onProgress|
		^super.new.prInit(arguments, { |results, lines| action.value(lines) }, onFailure, onLine, onProgress).prStart
	}

	// The action gets the results, in which parseJSON has left every number a String.
	*prJson { |arguments, action, onFailure, onProgress|
		^super.new.prInit(arguments.copy.insert(arguments.indexOfEqual("--") ? arguments.size, "--json"), action, onFailure, nil, onProgress)
	}

	// Waits for the results of a command that takes no time. A failure throws.
	*prAsk { |arguments|
		var answer, fault;
		this.prJson(arguments, { |results| answer = results }, { |text| fault = text }).prWait;
		^answer ?? { Error(fault ? "the wellenwerk program gave no results").throw }
	}

	// A text among the results, which comes as its bytes if it is not UTF-8.
	*prText { |value| ^if(value.isString) { value } { value["bytes"].collectAs({ |byte| byte.asInteger.asAscii }, String) } }

	prInit { |arguments, argAction, argOnFailure, argOnLine, argOnProgress|
		var text = arguments.asArray.inject(String.new, { |all, word| all.addAll(word.asString).add(0.asAscii) });
		action = argAction;
		onFailure = argOnFailure ? { |text| "WellenwerkProgram: %".format(text).error };
		onLine = argOnLine;
		onProgress = argOnProgress;
		lines = [];
		warnings = Set.new;
		offsets = Dictionary["output" -> 0, "replies" -> 0];
		if(File.exists(this.class.path).not) {
			onFailure.value("the program '%' is missing; see the help page WellenwerkInstallation".format(this.class.path));
			^this
		};
		folder = PathName.tmp +/+ "wellenwerk-%-%-%".format(NetAddr.langPort, Date.seed.abs, UniqueID.next);
		try {
			File.mkdir(folder);
			File.use(folder +/+ "arguments", "wb", _.write(text));
			isRunning = File.fileSize(folder +/+ "arguments") == text.size
		};
		if(isRunning.not) { this.prRemove; onFailure.value("cannot write into '%': is the disk full?".format(folder.dirname)) }
	}

	// Before 3.14, sclang on Windows joins the words for cmd.exe, which takes the outer quotes off. It would
	// replace %NAME% even between quotes, so each % is followed by an empty part of the variable cd.
	prCommand {
		^if(thisProcess.platform.name == \windows and: { Main.versionAtMost(3, 13) }) {
			[(this.class.path.quote + "--exchange" + folder.quote).replace("%", "%%cd:~,%").quote]
		} { [this.class.path, "--exchange", folder] }
	}

	prStart {
		if(isRunning.not) { ^this };
		pid = this.prCommand.unixCmd({ |code| status = code; if(isRunning) { { this.prEnd }.defer(0) } { this.prRemove } }, false);
		watcher = SkipJack({ if(status.isNil) { this.prPoll } { { this.prEnd }.defer(0) } }, 0.05, name: "WellenwerkProgram");
		CmdPeriod.add(this);
		ShutDown.add(this);
	}

	prWait { if(isRunning) { status = Pipe.argv(this.prCommand, "r").close; this.prEnd } }

	cancel { if(isRunning) { this.prRelease } }
	doOnCmdPeriod { this.cancel }
	doOnShutDown { this.cancel }

	// Windows keeps the files that the program has open, so this is done again when it has ended.
	prRemove { try { File.delete(folder +/+ "arguments"); File.deleteAll(folder) } }

	prRelease {
		isRunning = false;
		watcher !? { watcher.stop; watcher = nil };
		CmdPeriod.remove(this);
		ShutDown.remove(this);
		this.prRemove
	}

	prEnd {
		var wasCancelled;
		protect { this.prPoll } { wasCancelled = isRunning.not; this.prRelease };
		if(wasCancelled) { ^this };
		if(status == 0) { ^action.value(results, lines) };
		onFailure.value(message ?? { "the wellenwerk program ended early, or '%' is full".format(folder.dirname) }, status)
	}

	prPoll {
		this.prNewLines("replies").do { |line| this.prHear(line.parseJSON) };
		this.prNewLines("output").do { |line|
			lines = lines.add(line);
			if(isRunning) { onLine.value(line) }
		}
	}

	prHear { |reply|
		results = reply["results"];
		message = reply["failure"];
		reply["progress"] !? { |part| progress = part.asFloat; if(isRunning) { onProgress.value(progress) } };
		reply["warning"] !? { |text| if(warnings.includes(text).not) { warnings.add(text); ("Wellenwerk: " ++ text).warn } }
	}

	prNewLines { |stream|
		var name = folder +/+ stream, from = offsets[stream], at = 0, text, parts;
		if(isRunning.not or: { File.exists(name).not } or: { File.fileSize(name) <= from }) { ^[] };
		text = String.newClear(File.fileSize(name) - from);
		File.use(name, "rb") { |file| file.seek(from, 0); file.read(text) };
		// String's split takes time by the square of a line's length.
		parts = text.findAll("\n").asArray.collect { |end| var line = text.copyRange(at, end).drop(-1); at = end + 1; line };
		offsets[stream] = from + at;
		^parts
	}
}
