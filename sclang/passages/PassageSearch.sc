// Finds marked passages in other recordings. The wellenwerk program does the work.
PassageSearch {
	var <marks, <matches, <problems, <isReady = false, program;

	*find { |source, marks, targets, action, onFailure, onProgress, output, threshold, preRoll, postRoll,
		repeats = false, transpose = false, maxTempo, maxWarp, frameRate|
		var paths = if(targets.isString or: { targets.isSequenceableCollection.not }) { targets !? [targets] } { targets };
		var words = ["--report", "--source=" ++ this.prPath(source, \source)] ++ this.prMarks(marks);
		if(paths.size == 0 and: { repeats.asBoolean.not }) { Error("PassageSearch: give targets, or repeats: true").throw };
		output !? { words = words ++ ["--clips=", "--labels="].collect(_ ++ this.prPath(output, \output)) };
		["--threshold=", threshold, "--pre-roll=", preRoll, "--post-roll=", postRoll,
			"--max-tempo=", maxTempo, "--max-warp=", maxWarp, "--frame-rate=", frameRate].pairsDo { |option, value|
			value !? { words = words.add(option ++ value) }
		};
		if(repeats.asBoolean) { words = words.add("--repeats") };
		if(transpose.asBoolean) { words = words.add("--transpose") };
		^super.new.prFind(words ++ ["--"] ++ paths.asArray.collect(this.prPath(_, \target)), action, onFailure, onProgress)
	}

	*prPath { |path, what|
		if(path.isKindOf(PathName)) { path = path.fullPath };
		if(path.isString.not or: { path.isEmpty }) { Error("PassageSearch: % must be a path, not %".format(what, path)).throw };
		^path.standardizePath.absolutePath
	}

	*prMarks { |marks|
		if(marks.isString or: { marks.isSequenceableCollection.not }) { ^["--marks=" ++ this.prPath(marks, \marks)] };
		if(marks.isEmpty) { Error("PassageSearch: marks is empty").throw };
		^if(marks[0].isNumber) { [marks] } { marks }.collect { |mark|
			if(mark.size < 2 or: { mark.keep(2).every(_.isNumber).not }) {
				Error("PassageSearch: a mark is [start, end, label], not %".format(mark)).throw
			};
			"--mark=%:%:%".format(mark[0], mark[1], mark[2] ? "")
		}
	}

	prFind { |words, action, onFailure, onProgress|
		marks = [];
		matches = [];
		problems = [];
		program = WellenwerkProgram.run(["passages", "find"] ++ words, { |lines|
			lines.do(this.prRead(_));
			problems.do { |text| "PassageSearch: %".format(text).postln };
			isReady = true;
			action.value(this)
		}, { |text| "PassageSearch: %".format(text).postln; onFailure.value(text) }, nil, onProgress)
	}

	prRead { |line|
		var cells = line.split(Char.tab).collect { |cell|
			if(cell.includes($%)) { cell.replace("%09", "\t").replace("%0A", "\n").replace("%25", "%") } { cell }
		};
		switch(cells[0],
			"mark", { marks = marks.add(PassageMatch.prFromCells(cells)) },
			"match", { matches = matches.add(PassageMatch.prFromCells(cells, marks.last)) },
			"problem", { problems = problems.add(cells[1]) })
	}

	progress { ^if(isReady) { 1 } { program.progress } }
	isRunning { ^program.isRunning }
	cancel { program.cancel }

	// Each marked passage, followed by its matches.
	passages { ^marks.collect { |mark| [mark] ++ matches.select { |match| match.mark === mark } }.flatten }
	labels { ^marks.inject([], { |list, mark| if(list.includesEqual(mark.label)) { list } { list.add(mark.label) } }) }
	at { |label| ^this.passages.select { |passage| passage.label == label.asString } }
	buffers { |label| ^if(label.isNil) { this.passages } { this.at(label) }.collect(_.buffer).reject(_.isNil) }

	load { |action, onFailure, server|
		if(isReady.not) { Error("PassageSearch: load it once the search has called its action").throw };
		PassageMatch.prLoadAll(this.passages, { action.value(this) }, onFailure, server)
	}

	free {
		this.cancel;
		this.passages.do(_.free)
	}

	printOn { |stream| stream << this.class.name << "(" << marks.size << " marks, " << matches.size << " matches)" }
}
