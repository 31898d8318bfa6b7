// A stretch of one recording: a marked passage, or a place where PassageSearch has found it.
PassageMatch {
	var <label, <file, <start, <end, <score, <transposition, <sampleRate, <numChannels, <clip, <timeMap, <mark, <buffer;

	*prFromCells { |cells, mark|
		^super.newCopyArgs(cells[2], cells[3], cells[4].asFloat, cells[5].asFloat, cells[6].asFloat, cells[7].asInteger,
			cells[8].asInteger, cells[9].asInteger, if(cells[10].notEmpty) { cells[10] },
			cells[11].split($ ).collect(_.asFloat)).prSetMark(mark)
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

	*prLoadAll { |passages, action, onFailure, server|
		var fail = { |text| "PassageSearch: %".format(text).postln; onFailure.value(text) };
		server = server ? Server.default;
		if(server.serverRunning.not) { ^fail.value("boot the server before loading") };
		Routine {
			var lost;
			passages.clump(16).do { |some| some.do(_.prRead(server)); server.sync };
			server.sync;
			lost = passages.select { |passage| (passage.buffer !? _.numFrames ? 0) == 0 };
			lost.do(_.free);
			if(lost.isEmpty) { action.value } { fail.value("the server cannot read '%'".format(lost[0].file)) }
		}.play(AppClock)
	}

	prRead { |server|
		var first = (start * sampleRate).round.asInteger;
		this.free;
		buffer = case
			{ clip.notNil and: { File.exists(clip) } } { Buffer.read(server, clip) }
			{ File.exists(file) } { Buffer.read(server, file, first, (end * sampleRate).round.asInteger - first) };
		buffer !? { ServerQuit.add(this, server) }
	}

	free { buffer !? { buffer.free; this.doOnServerQuit(buffer.server) } }

	// Its Buffer's number will be another's.
	doOnServerQuit { |server|
		buffer = nil;
		ServerQuit.remove(this, server)
	}

	asUGenInput { ^(buffer ?? { Error("PassageMatch: it has no Buffer; load it first, and wait for the action").throw }).bufnum }
	asControlInput { ^this.asUGenInput }

	printOn { |stream|
		stream << this.class.name << "(" << label << ", " << file.basename << ", " << start.round(0.01) << " to "
			<< end.round(0.01) << " s, " << score.round(0.01) << ")"
	}
}
