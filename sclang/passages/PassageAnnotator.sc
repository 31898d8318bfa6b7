// Marks passages while a performance is heard, then fetches them from the other performances.
PassageAnnotator {
	const clipsSuffix = "-clips";
	classvar soundEndings;
	var <server, <settings, <buttons, <take, <search, <audition, <state = \idle, <hasProblem = false;
	var <>action, message = "Start, then press a button at each moment of interest.", window, stopper;

	*new { |name = \annotator, server| ^super.newCopyArgs(server ? Server.default).prInit(name) }

	*colors { ^#["ffb547", "58e0a0", "5ab0ff", "ff7a90", "c49bff", "f2e85c", "5fe0e6", "d9dde6"].collect(Color.fromHexString(_)) }

	prInit { |name|
		settings = WellenwerkSettings((
			piece: "", performer: "", file: "", library: "", output: thisProcess.platform.recordingsDir +/+ "Passages",
			live: [0, 1, \lin, 1, 1], input: [0, 1023, \lin, 1, 0], numChannels: [1, 64, \lin, 1, 2],
			preRoll: [0, 30, 2, 0.1, 5], postRoll: [0, 30, 2, 0.1, 2], volume: [-60, 12, \lin, 0.5, 0],
			buttons: "ffb547 Beautiful\n58e0a0 Timing\n5ab0ff Dynamics\nff7a90 Question", lastSource: "", lastMarks: ""));
		name !? { settings.keep("passages-" ++ name) };
		buttons = settings[\buttons].split(Char.nl).select { |line| "^[0-9a-fA-F]{6} ".matchRegexp(line) }
			.collect { |line| [line.drop(7), Color.fromHexString(line.keep(6))] };
		audition = PassageAudition(server).volume_(settings[\volume]).onFailure_(this.prSay(_, true));
		if(settings[\lastMarks].notEmpty) { message = message + "Search compares the last take again." };
	}

	get { |key| ^settings[key] }

	set { |... pairs|
		pairs.pairsDo { |key, value|
			if(settings.specs[key].isNil) { Error("PassageAnnotator: there is no setting '%'".format(key)).throw };
			settings[key] = if(value.isKindOf(PathName)) { value.fullPath } { value };
			if(key == \volume) { audition.volume = settings[key] };
		}
	}

	buttons_ { |list|
		buttons = list.collect { |button, i|
			if(button.isString or: { button.isSequenceableCollection.not }) { button = [button] };
			[button[0].asString.tr(Char.nl, Char.space), button[1] ?? { this.class.colors.wrapAt(i) }]
		};
		settings[\buttons] = buttons.collect { |button|
			button[1].asArray.keep(3).collect { |part| (part * 255).round.asInteger.asHexString(2) }.join + button[0]
		}.join("\n");
	}

	colorOf { |label| ^buttons.detect { |button| button[0] == label } !? (_[1]) ?? { this.class.colors.last } }

	isListening { ^state == \listening or: { state == \finishing } }

	status {
		^switch(state,
			\listening, { if(hasProblem) { message } { "% %".format(if(take.isLive) { "Recording" } { "Playing" }, take.path.basename) } },
			\searching, { "Searching: % \\%".format(((search !? _.progress ? 0) * 100).round.asInteger) },
			{ message })
	}

	gui {
		if(window.isNil or: { window.isClosed }) { window = PassageAnnotatorView(this) } { window.view.front };
		^window
	}

	start {
		if(this.isListening) { ^this };
		this.prTry {
			var next = if(settings[\live] > 0) { this.prRecord } { this.prPlay };
			this.prForget;
			take = next.onEnd_(this.prEnded(_));
			state = \listening;
			this.prSay("");
			this.set(\lastSource, take.path, \lastMarks, take.marksPath);
			settings.save;
		}
	}

	mark { |button = 0|
		var label = if(button.isNumber) { buttons[button.asInteger] !? (_[0]) } { button.asString };
		if(label.isNil) { ^nil };
		if(this.isListening.not) { this.prSay("Press Start first: there is nothing to mark yet."); ^nil };
		^this.prTry { take.mark(label, settings[\preRoll], settings[\postRoll]) }
	}

	// A live take runs on to the end of its last passage, unless it is stopped twice.
	stop {
		var rest = { (take.marks.collect(_[\end]).maxItem ? 0) - take.position };
		case
		{ state == \listening and: { take.isLive } and: { rest.value > 0 } } {
			state = \finishing;
			this.prSay("Recording to the end of the last passage. Stop again to cut it short.");
			stopper = SkipJack({ if(rest.value < -0.1) { take.stop } }, 0.05, name: "PassageAnnotator");
		}
		{ this.isListening } { take.stop }
		{ state == \searching } { this.prForget; this.prSay("The search was cancelled. The take and its marks are kept.") }
		{ audition.stop }
	}

	find { |source, marksPath|
		if(this.isListening) { ^this.prSay("Stop the take before searching.", true) };
		source !? {
			this.set(\lastSource, source, \lastMarks, "");
			this.prTry { this.set(\lastMarks, marksPath ?? { this.prMarksOf(this.prPath(\lastSource)) }) } ?? { ^this.prForget }
		};
		if(settings[\lastMarks].isEmpty) { ^this.prSay("There is no take to search for yet.", true) };
		this.prForget;
		this.prTry {
			var clips = this.prOutput +/+ this.prPath(\lastMarks).basename.splitext[0] ++ clipsSuffix, targets = this.prTargets;
			state = \searching;
			this.prSay("");
			CmdPeriod.add(this);
			search = PassageSearch.find(this.prPath(\lastSource), this.prPath(\lastMarks), targets, this.prFound(_, clips),
				{ |text| this.prForget; this.prSay(text, true) }, output: clips, repeats: true);
		} ?? { this.prForget }
	}

	free {
		take !? { take.onEnd = nil; take.stop };
		this.prForget;
		window !? _.close;
		settings.save;
	}

	doOnCmdPeriod { if(state == \searching) { this.stop } }

	prSay { |text, isProblem = false| message = text; hasProblem = isProblem }

	prTry { |function|
		var result;
		try { result = function.value } { |error|
			this.prSay(error.what ? error.errorString, true);
			"PassageAnnotator: %".format(message).postln
		};
		^result
	}

	prForget {
		CmdPeriod.remove(this);
		stopper !? { stopper.stop; stopper = nil };
		audition.search = nil;
		search !? _.cancel;
		search = nil;
		state = \idle;
	}

	prPath { |key|
		var path = settings[key].stripWhiteSpace;
		^if(path.isEmpty) { path } { WellenwerkJob.prAbsolute(path).withoutTrailingSlash }
	}

	prMarksOf { |source|
		^this.prAsk("findMarks", "marks", ["--source=" ++ source, "--folder", this.prPath(\output), "--beside"])
	}

	prAsk { |job, result, options| ^WellenwerkProgram.prText(WellenwerkProgram.prAsk(["job", job] ++ options)[result]) }

	prOutput {
		var folder = this.prPath(\output);
		if(folder.isEmpty) { Error("Choose an output folder.").throw };
		try { File.mkdir(folder) };
		if(File.type(folder +/+ ".") != \directory) { Error("Cannot make the output folder '%'.".format(folder)).throw };
		^File.realpath(folder)
	}

	// A path without its extension, which neither a recording nor marks have yet.
	prNewStem { |words|
		^this.prAsk("nameTake", "stem", ["--folder=" ++ this.prOutput, "--live=" ++ settings[\live].asInteger] ++ words.collect("--words=" ++ _))
	}

	prRecord {
		var words = [\piece, \performer].collect { |key| settings[key].stripWhiteSpace }.reject(_.isEmpty), stem;
		var first = settings[\input].asInteger, available = server.options.numInputBusChannels - first;
		if(available < 1) { Error("The server has no input %.".format(first + 1)).throw };
		stem = this.prNewStem(if(words.isEmpty) { ["Take"] } { words });
		^PassageTake.record(stem ++ ".wav", stem ++ ".txt", server.options.numOutputBusChannels + first,
			min(settings[\numChannels].asInteger, available), server)
	}

	prPlay {
		var path = this.prPath(\file);
		if(path.isEmpty) { Error("Choose a file to play, or listen to the live input.").throw };
		^PassageTake.play(path, this.prNewStem([path.basename.splitext[0]]) ++ ".txt", server)
	}

	prEnded { |reason|
		var cause = (interrupted: "The take was interrupted.", lost: "The server has quit.",
			unwritten: "The recording is not reaching the disk: is it full?")[reason] ? "";
		this.prForget;
		case
		{ reason == \unreadable } { this.prSay(take.problem, true) }
		{ take.isLive and: { take.prHasSound.not } } { this.prSay((cause + "Nothing was recorded.").stripWhiteSpace, cause.notEmpty) }
		{ cause.notEmpty } { this.prSay(cause + "What was written is kept: press Search.", true) }
		{ take.marks.isEmpty } { this.prSay("Nothing was marked." + if(take.isLive) { "The recording is kept." } { "" }) }
		{ this.find }
	}

	prFound { |result, clips|
		var count = result.matches.size;
		CmdPeriod.remove(this);
		state = \idle;
		audition.search = result;
		if(result.problems.notEmpty) {
			this.prSay("% found. %".format(count, result.problems.join("; ")), true)
		} {
			this.prSay("% % found%. The clips are in '%'.".format(count, if(count == 1) { "match" } { "matches" },
				if(this.prPath(\library).isEmpty) { " in the take itself: there is no library" } { "" }, clips.basename))
		};
		action.value(result);
	}

	prTargets {
		var library = this.prPath(\library);
		if(library.isEmpty) { ^[] };
		if(File.exists(library).not) { Error("The library '%' does not exist.".format(library)).throw };
		^this.prWithoutClips(File.realpath(library), this.prOutput)
	}

	// The output folder may lie in the library. Its takes are performances, but its clips are not.
	prWithoutClips { |folder, output|
		if(output.withTrailingSlash.beginsWith(folder.withTrailingSlash).not) { ^[folder] };
		soundEndings = soundEndings ?? { WellenwerkProgram.prAsk(["endings"])["endings"].split(Char.space) };
		^WellenwerkInstallation.prEntries(folder).collect { |entry|
			case
			{ entry.last.isPathSeparator } {
				if(entry.drop(-1).endsWith(clipsSuffix)) { [] } { this.prWithoutClips(entry.drop(-1), output) }
			}
			{ soundEndings.any(entry.toLower.endsWith(_)) } { [entry] }
			{ [] }
		}.flatten
	}
}
