// A stretch of one recording: a marked passage, or a place where PassageSearch has found it.
PassageMatch {
	var <label, <file, <start, <end, <score, <transposition, <sampleRate, <numChannels, <clip, <timeMap, <mark, <buffer;
	var owner, waiting;

	*prFromRow { |row, mark|
		^super.newCopyArgs(row[\label], row[\file], row[\start], row[\end], row[\score], row[\transposition].asInteger,
			row[\sampleRate].asInteger, row[\numChannels].asInteger, if(row[\clip].notEmpty) { row[\clip] }, row[\timeMap]).prSetMark(mark)
	}

	prSetMark { |argMark| mark = argMark ? this }

	isMark { ^mark === this }
	duration { ^end - start }
	tempo { ^mark.duration / this.duration }
	name { ^file.basename.splitext[0] }

	// Times count from the start of the mark, and from the start of this passage.
	fromMark { |time| ^timeMap.blendAt((time / mark.duration).clip(0, 1) * (timeMap.size - 1)) }
	toMark { |time|
		var after = timeMap.detectIndex(_ > time);
		if(after.isNil) { ^mark.duration };
		if(after == 0) { ^0.0 };
		^time.linlin(timeMap[after - 1], timeMap[after], after - 1, after) / (timeMap.size - 1) * mark.duration
	}
	timeIn { |other, time| ^other.fromMark(this.toMark(time)) }

	load { |action, onFailure, server| this.class.prLoadAll([this], { action.value(buffer, this) }, onFailure, server) }

	// Sixteen are read at a time, or sclang would lose replies. If all are freed meanwhile, nothing is called.
	*prLoadAll { |passages, action, onFailure, server|
		var fail = WellenwerkJob.prPosting(\PassageSearch, onFailure);
		var left = passages.size, starts = [], fault, next = { if(starts.notEmpty) { starts.removeAt(0).value } };
		var done = { |text|
			fault = fault ? text;
			left = left - 1;
			case
			{ left > 0 } { next.value }
			{ fault.notNil } { fail.value(fault) }
			{ passages.any { |passage| passage.buffer.notNil } } { action.value }
		};
		server = server ? Server.default;
		if(server.serverRunning.not) { ^fail.value("boot the server before loading") };
		if(passages.isEmpty) { ^{ action.value }.defer(0) };
		starts = passages.collect(_.prExpect(server, done)).reject(_.isNil);
		16.do(next)
	}

	// Returns the function that starts the reading, unless one is under way.
	prExpect { |server, done|
		var own, first = (start * sampleRate).round.asInteger;
		var stretch = [first, (end * sampleRate).round.asInteger - first, sampleRate];
		if(waiting.notNil and: { owner.server === server }) { waiting = waiting.add(done); ^nil };
		this.free;
		waiting = [done];
		own = owner = WellenwerkOwner(server, { this.prEnd("the server has quit") });
		^{
			var isCut = clip.notNil and: { File.exists(clip) };
			if(own.isFreed.not) {
				WellenwerkSoundFile.read(own, if(isCut) { clip } { file }, { |sound| buffer = sound; this.prTell },
					this.prEnd(_), *if(isCut) { [] } { stretch })
			}
		}
	}

	prTell { |fault| var all = waiting; waiting = nil; all.do(_.value(fault)) }
	prEnd { |fault| owner.free; owner = buffer = nil; this.prTell(fault) }
	prUnloaded { ^this.copy.prDisown }
	prDisown { owner = buffer = waiting = nil }

	free { this.prEnd }

	asUGenInput { ^(buffer ?? { Error("PassageMatch: it has no Buffer; load it first, and wait for the action").throw }).bufnum }
	asControlInput { ^this.asUGenInput }

	printOn { |stream|
		stream << this.class.name << "(" << label << ", " << file.basename << ", " << start.round(0.01) << " to "
			<< end.round(0.01) << " s, " << score.round(0.01) << ")"
	}
}
