// Finds marked passages in other recordings. The wellenwerk program does the work.
PassageSearch {
	var <marks, <matches, <problems, <isReady = false, job;

	*find { |source, marks, targets, action, onFailure, onProgress, output, threshold, preRoll, postRoll,
		repeats = false, transpose = false, maxTempo, maxWarp, frameRate|
		var paths = if(targets.isString or: { targets.isSequenceableCollection.not }) { targets !? [targets] } { targets };
		var args = (source: this.prPath(source, \source), threshold: threshold, preRoll: preRoll, postRoll: postRoll,
			repeats: repeats.asBoolean, transpose: transpose.asBoolean, maxTempo: maxTempo, maxWarp: maxWarp, frameRate: frameRate);
		args.putPairs(this.prMarks(marks));
		if(paths.size == 0 and: { repeats.asBoolean.not }) { Error("PassageSearch: give targets, or repeats: true").throw };
		output !? { [\clips, \labels].do(args.put(_, this.prPath(output, \output))) };
		args[\targets] = paths.asArray.collect(this.prPath(_, \target));
		^super.new.prFind(args, action, onFailure, onProgress)
	}

	*prPath { |path, what| ^WellenwerkJob.prPath(path, what, \PassageSearch) }

	*prMarks { |marks|
		if(marks.isString or: { marks.isSequenceableCollection.not }) { ^[\marks, this.prPath(marks, \marks)] };
		if(marks.isEmpty) { Error("PassageSearch: marks is empty").throw };
		^[\mark, if(marks[0].isNumber) { [marks] } { marks }.collect { |mark|
			if(mark.size < 2 or: { mark.keep(2).every(_.isNumber).not }) {
				Error("PassageSearch: a mark is [start, end, label], not %".format(mark)).throw
			};
			"%:%:%".format(mark[0], mark[1], mark[2] ? "")
		}]
	}

	prFind { |args, action, onFailure, onProgress|
		marks = [];
		matches = [];
		problems = [];
		job = WellenwerkJob.run(\findPassages, args, { |found|
			found[\passages].do { |row, i|
				if(row[\mark] == i) { marks = marks.add(PassageMatch.prFromRow(row)) } {
					matches = matches.add(PassageMatch.prFromRow(row, marks.last))
				}
			};
			problems = found[\problems].do(WellenwerkJob.prPosting(\PassageSearch));
			isReady = true;
			action.value(this)
		}, WellenwerkJob.prPosting(\PassageSearch, onFailure), onProgress)
	}

	progress { ^job.progress }
	isRunning { ^job.isRunning }
	cancel { job.cancel }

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
