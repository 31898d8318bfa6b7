// One run of the package's `wellenwerk` program, as a child process.
WellenwerkProgram {
	classvar >path;
	var <pid, <lines, <progress = 0, <isRunning = false;
	var action, onFailure, onLine, onProgress, names, offsets, rests, message, warnings, status, watcher;

	*path { ^path ?? { WellenwerkInstallation.program } }

	*run { |arguments, action, onFailure, onLine, onProgress|
		^super.new.prInit(arguments, action, onFailure, onLine, onProgress)
	}

	prInit { |arguments, argAction, argOnFailure, argOnLine, argOnProgress|
		// The shell only redirects. Every name reaches it as an argument, so none is ever parsed.
		var script = "set -C; exec >\"$1\" 2>\"$2\" </dev/null; shift 2; WELLENWERK_PROGRESS=1 exec \"$@\"";
		var stem = Platform.defaultTempDir +/+ "wellenwerk-%-%-%".format(NetAddr.langPort, Date.seed.abs, UniqueID.next);
		action = argAction;
		onFailure = argOnFailure ? { |text| "WellenwerkProgram: %".format(text).error };
		onLine = argOnLine;
		onProgress = argOnProgress;
		lines = [];
		warnings = Set.new;
		if(File.exists(this.class.path).not) {
			onFailure.value("the program '%' is missing; see the help page WellenwerkInstallation".format(this.class.path));
			^this
		};
		names = [stem ++ ".out", stem ++ ".err"];
		offsets = [0, 0];
		rests = ["", ""];
		isRunning = true;
		pid = (["/bin/sh", "-c", script, "sh"] ++ names ++ [this.class.path] ++ arguments.collect(_.asString))
			.unixCmd({ |code| status = code; { this.prEnd }.defer(0) }, false);
		watcher = SkipJack({ if(status.isNil) { this.prPoll } { { this.prEnd }.defer(0) } }, 0.05, name: "WellenwerkProgram");
		CmdPeriod.add(this);
		ShutDown.add(this);
	}

	cancel {
		if(isRunning.not) { ^this };
		["/bin/sh", "-c", "kill \"$1\" 2>/dev/null", "sh", pid.asString].unixCmd(nil, false);
		this.prRelease;
	}

	doOnCmdPeriod { this.cancel }
	doOnShutDown { this.cancel }

	prRelease {
		isRunning = false;
		watcher !? { watcher.stop; watcher = nil };
		CmdPeriod.remove(this);
		ShutDown.remove(this);
		names.do { |name| if(File.exists(name)) { File.delete(name) } };
	}

	prEnd {
		var wasCancelled;
		protect { this.prPoll } { wasCancelled = isRunning.not; this.prRelease };
		if(wasCancelled) { ^this };
		if(status == 0) { ^action.value(lines) };
		onFailure.value(message ?? { "the wellenwerk program ended early, or '%' is full".format(names[0].dirname) }, status)
	}

	prPoll {
		this.prNewLines(1).do { |line|
			case
			{ line.beginsWith("progress ") } {
				progress = line.drop(9).asFloat;
				if(isRunning) { onProgress.value(progress) }
			}
			{ line.beginsWith("wellenwerk: warning: ") } {
				if(warnings.includes(line).not) { warnings.add(line); ("Wellenwerk: " ++ line.drop(21)).warn }
			}
			{ message = if(line.beginsWith("wellenwerk: ")) { line.drop(12) } { line } }
		};
		this.prNewLines(0).do { |line|
			lines = lines.add(line);
			if(isRunning) { onLine.value(line) }
		};
	}

	prNewLines { |stream|
		var name = names[stream], text, parts;
		if(isRunning.not or: { File.exists(name).not } or: { File.fileSize(name) <= offsets[stream] }) { ^[] };
		text = String.newClear(File.fileSize(name) - offsets[stream]);
		File.use(name, "rb") { |file| file.seek(offsets[stream], 0); file.read(text) };
		offsets[stream] = offsets[stream] + text.size;
		parts = (rests[stream] ++ text).split(Char.nl);
		rests[stream] = parts.pop;
		^parts
	}
}
