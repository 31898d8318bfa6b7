// A marked passage above its matches, on one time scale. A click changes performer at the same place in the music.
PassageAuditionView : SCViewHolder {
	const nameWidth = 230, rowHeight = 54;
	var <audition, colorOf, controls, rowControls, rows, shown;

	*new { |audition, colorOf, parent, bounds| ^super.new.prInit(audition, colorOf, parent, bounds) }

	prInit { |argAudition, argColorOf, parent, bounds|
		var key = { |name, label, isLit, action, width| controls.key(name, label, isLit, action).fixedSize_(width @ 40) };
		audition = argAudition;
		colorOf = argColorOf ? { WellenwerkControls.color(\accent) };
		controls = WellenwerkControls.new;
		rows = ScrollView().hasBorder_(false).hasHorizontalScroller_(false).background_(WellenwerkControls.color(\back));
		this.view = View(parent, bounds).name_("Matches").background_(WellenwerkControls.color(\back)).layout_(VLayout(
			HLayout(
				key.(\previous, "<", false, { this.prStep(-1) }, 48), key.(\next, ">", false, { this.prStep(1) }, 48), 6,
				[controls.label(\passage, { this.prTitle }, 14), stretch: 1],
				key.(\play, "Play", { audition.isPlaying },
					{ if(audition.isPlaying) { audition.stop } { audition.play(0) } }, 76),
				key.(\loop, "Loop", { audition.loops }, { audition.loops = audition.loops.not }, 76)),
			rows).margins_(0).spacing_(8));
		this.prUpdate;
		WellenwerkFrameTimer(view, { this.prUpdate }, 25);
	}

	prStep { |step|
		audition.mark !? { |mark| audition.select(audition.search.marks.wrapAt(audition.search.marks.indexOf(mark) + step)) }
	}

	prTitle {
		var mark = audition.mark ?? { ^"No passages yet" }, marks = audition.search.marks;
		^"%   (% of %)%".format(mark.label, marks.indexOf(mark) + 1, marks.size,
			if(audition.passages.size == 1) { ": found nowhere else" } { "" })
	}

	prUpdate {
		if(shown !== audition.passages) {
			shown = audition.passages;
			rowControls = WellenwerkControls.new;
			rows.canvas = View().background_(WellenwerkControls.color(\back))
				.layout_(VLayout(*shown.collect(this.prRow(_, _)) ++ [nil]).margins_(0).spacing_(4));
		};
		controls.update;
		rowControls.update;
	}

	prPeaks { |passage, count|
		var path = passage.clip ? passage.file, file = if(File.exists(path)) { SoundFile.openRead(path) }, peaks;
		if(file.isNil) { ^0 ! count };
		if(passage.clip.isNil) { file.seek((passage.start * file.sampleRate).asInteger, 0) };
		peaks = count.collect {
			var block = Signal.newClear((passage.duration * file.sampleRate / count).asInteger.max(1) * file.numChannels);
			file.readData(block);
			if(block.isEmpty) { 0 } { block.peak }
		};
		file.close;
		^peaks / max(peaks.maxItem, 0.001)
	}

	prRow { |passage, index|
		var share = passage.duration / shown.maxValue(_.duration), peaks;
		var area = { |box| Rect(nameWidth, 5, box.width - nameWidth - 12 * share, rowHeight - 10) };
		var place = { audition.current !? { |current| if(current.mark === passage.mark) { current.timeIn(passage, audition.position) } } };
		^rowControls.prView("row" ++ index, { [audition.current === passage, place.value] }, { |box, state|
			peaks = peaks ?? { this.prPeaks(passage, (120 * share).ceil.asInteger.max(1)) };
			Pen.fillColor = WellenwerkControls.color(if(state[0]) { \line } { \panel });
			Pen.addRoundedRect(box, 5, 5);
			Pen.fill;
			this.prDrawNames(passage);
			this.prDrawWave(peaks, area.(box), colorOf.value(passage.label), state[0], state[1] !? (_ / passage.duration));
		}).fixedHeight_(rowHeight).mouseDownAction_ { |view, x|
			var wave = area.(view.bounds);
			case
			{ audition.current !== passage } { audition.play(passage) }
			{ x < nameWidth } { audition.stop }
			{ audition.play(passage, x - wave.left / wave.width * passage.duration) };
			true
		}
	}

	prDrawNames { |passage|
		var font = WellenwerkControls.font(12, true), name = passage.name, cut = 0;
		var detail = if(passage.isMark) { "as marked" } {
			"score %    tempo % \\%".format(passage.score.round(0.01), (passage.tempo * 100).round.asInteger)
		};
		// Names in a library tend to differ at their ends. A cut never parts the bytes of one letter.
		while { name.bounds(font).width > (nameWidth - 24) or: { passage.name[cut].ascii < -64 } } {
			cut = cut + 1;
			name = "…" ++ passage.name.drop(cut)
		};
		Pen.stringLeftJustIn(name, Rect(12, 8, nameWidth - 16, 20), font, WellenwerkControls.color(\text));
		Pen.stringLeftJustIn(PassageAnnotatorView.prClock(passage.start) ++ "    " ++ detail, Rect(12, 28, nameWidth - 16, 18),
			WellenwerkControls.font(11), WellenwerkControls.color(\dim));
	}

	prDrawWave { |peaks, area, color, isHeard, place|
		var step = area.width / peaks.size;
		peaks.do { |peak, i|
			var height = max(peak * area.height, 1);
			Pen.addRect(Rect(i * step + area.left, area.center.y - (height / 2), step * 0.7, height))
		};
		Pen.fillColor = color.copy.alpha_(if(isHeard) { 1 } { 0.5 });
		Pen.fill;
		place !? {
			Pen.fillColor = WellenwerkControls.color(if(isHeard) { \text } { \dim });
			Pen.fillRect(Rect(place * area.width + area.left - 1, 0, 2, rowHeight))
		}
	}
}
