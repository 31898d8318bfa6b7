// The annotator's window: its settings at the side, then the take, the buttons and the matches.
PassageAnnotatorView : SCViewHolder {
	var <annotator, controls, fields, pads, shownCount, editor, edited, flashed, flashedAt = -1, list, hadMatches, heldKey, liftedAt;

	*new { |annotator, parent, bounds| ^super.new.prInit(annotator, parent, bounds) }

	*prClock { |time|
		time = time.floor.asInteger;
		^"%:%".format(time div: 60, (time % 60).asString.padLeft(2, "0"))
	}

	prInit { |argAnnotator, parent, bounds|
		annotator = argAnnotator;
		controls = WellenwerkControls.new;
		list = PassageAuditionView(annotator.audition, annotator.colorOf(_));
		pads = ScrollView().hasBorder_(false).hasHorizontalScroller_(false).background_(this.prColor(\back));
		editor = this.prEditor.visible_(false);
		// This leaves room for a title bar on a screen of 1024 x 768.
		this.view = View(parent, bounds ?? { Rect(0, 0, 1016, 720) }).name_("Passage annotator")
			.background_(this.prColor(\back)).canFocus_(true);
		view.layout = HLayout(
			View().fixedWidth_(250).layout_(this.prSide.margins_(0).spacing_(5)),
			[VLayout(this.prTransport, this.prStatus, this.prTimeline, [pads, stretch: 2], editor, [list.view, stretch: 4]).spacing_(8),
				stretch: 1]).margins_(12).spacing_(18);
		view.keyDownAction = { |view, char, modifiers, unicode, code, key| this.prKeyDown(key) };
		view.keyUpAction = { liftedAt = Main.elapsedTime; nil };
		view.onClose = { annotator.audition.stop; annotator.take !? _.stop; annotator.settings.save };
		this.prUpdate;
		WellenwerkFrameTimer(view, { this.prUpdate }, 20);
		if(parent.isNil) { view.front };
		view.focus;
	}

	isClosed { ^view.isNil or: { view.isClosed } }
	close { if(this.isClosed.not) { view.close } }

	prColor { |name| ^WellenwerkControls.color(name) }

	prUpdate {
		var hasMatches = annotator.audition.mark.notNil;
		fields.do(_.value);
		if(shownCount != annotator.buttons.size) { this.prLayPads };
		if(hadMatches != hasMatches) { list.view.visible = hadMatches = hasMatches };
		controls.update;
	}

	prKeyDown { |key|
		var audition = annotator.audition, row = audition.passages.indexOf(audition.current);
		// A held key repeats, on some systems with a release just before each press.
		var isRepeat = key == heldKey and: { liftedAt.isNil or: { Main.elapsedTime - liftedAt < 0.02 } };
		heldKey = key;
		liftedAt = nil;
		if(view.hasFocus.not or: isRepeat) { ^nil };
		case
		{ key.inclusivelyBetween(49, 57) } { this.prMark(key - 49) }
		{ key == 16r1000013 or: { key == 16r1000015 } } {
			if(audition.passages.notEmpty) { audition.play(row !? { row + key - 16r1000014 % audition.passages.size } ? 0) }
		}
		{ key == 32 } { if(audition.isPlaying) { audition.stop } { audition.play(0) } }
		{ ^nil };
		^true
	}

	// What is being typed counts at once, and the keyboard returns to the buttons.
	prKey { |name, label, isLit, action|
		^controls.key(name, label, isLit, { fields.do(_.value); view.focus; action.value }).fixedHeight_(34)
	}

	prField { |name, get, set|
		var shown = get.value;
		var field = TextField().name_(name.asString).string_(shown).font_(WellenwerkControls.font(12)).fixedHeight_(30)
			.palette_(QPalette.dark.base_(this.prColor(\panel)).baseText_(this.prColor(\text)).window_(this.prColor(\back))
				.highlight_(this.prColor(\accent)).highlightText_(this.prColor(\back)))
			.action_ { view.focus };
		fields = fields.add {
			if(field.string != shown) { set.value(shown = field.string) };
			if(get.value != shown) { field.string = shown = get.value };
		};
		^field
	}

	prSetting { |key, title, fileMode|
		var set = { |text| annotator.set(key, text); if(key == \file) { annotator.set(\live, text.isEmpty) } };
		var row = HLayout(this.prField(key, { annotator.get(key) }, set)).spacing_(4);
		fileMode !? {
			row.add(this.prKey(key ++ "Dialog", "...", false, { FileDialog(set, nil, fileMode, 0, true) }).fixedSize_(36 @ 30))
		};
		^VLayout(controls.label(key ++ "Title", title, 11, \dim), row).spacing_(0)
	}

	prSlider { |key, title, unit|
		^controls.slider(key, title, annotator.settings.specs[key], { annotator.get(key) }, annotator.set(key, _),
			{ |value| value.round(0.1).asString + unit }).fixedHeight_(44)
	}

	prSide {
		^VLayout(
			controls.label(\title, "Passages", 20),
			this.prSetting(\piece, "Piece"), this.prSetting(\performer, "Performer"), 12,
			HLayout(
				this.prKey(\live, "Live input", { annotator.get(\live) > 0 }, { annotator.set(\live, true) }),
				this.prKey(\fromFile, "Play a file", { annotator.get(\live) == 0 }, { annotator.set(\live, false) })),
			this.prSetting(\file, "File to play", 1), 12,
			this.prSlider(\preRoll, "Pre-roll: before a press", "s"), this.prSlider(\postRoll, "Post-roll: after it", "s"), 8,
			this.prSetting(\library, "Library: the other performances", 2), this.prSetting(\output, "Output: takes, marks and clips", 2),
			nil, this.prSlider(\volume, "Volume of the matches", "dB"),
			HLayout(
				this.prKey(\add, "Add a button", false, { this.prAddButton }),
				this.prKey(\edit, "Edit buttons", { edited.notNil }, { this.prEdit(if(edited.isNil) { 0 }) })))
	}

	prTransport {
		var keys = [
			this.prKey(\start, "Start", { annotator.isListening }, { this.prEdit(nil); annotator.start }),
			this.prKey(\stop, "Stop", false, { annotator.stop }),
			this.prKey(\search, "Search", { annotator.state == \searching }, { annotator.find }),
			this.prKey(\open, "Open a take", false, { FileDialog(annotator.find(_), nil, 1, 0, true) })
		].collect(_.fixedSize_(108 @ 48));
		var clock = controls.label(\clock, {
			var take = annotator.take;
			this.class.prClock(take !? _.position ? 0) ++ (take !? _.duration !? { |all| " /" + this.class.prClock(all) } ? "")
		}, 26, \text, \right);
		^HLayout(*keys ++ [[clock, stretch: 1]])
	}

	prStatus {
		var text = StaticText().name_("status").font_(WellenwerkControls.font(12)).minHeight_(20), shown;
		text.setProperty(\textFormat, 0);
		fields = fields.add {
			var now = [annotator.status, annotator.hasProblem];
			if(now != shown) { shown = now; text.string_(now[0]).stringColor_(if(now[1]) { Color(1, 0.5, 0.5) } { this.prColor(\dim) }) }
		};
		^text
	}

	prSpan { |take| ^take.duration ?? { if(take.isRunning) { max(take.position + 5, 30).roundUp(30) } { max(take.position, 1) } } }

	prTimeline {
		var state = { [annotator.take, annotator.take !? { |take| [take.position.round(0.1), take.marks.size, take.isRunning] }] };
		^controls.prView(\timeline, state, { |box|
			Pen.fillColor = this.prColor(\panel);
			Pen.addRoundedRect(box, 5, 5);
			Pen.fill;
			annotator.take !? (this.prDrawTake(_, box))
		}).fixedHeight_(72).mouseDownAction_ { |view, x|
			annotator.take !? { |take| take.seek(x / view.bounds.width * this.prSpan(take)) };
			true
		}
	}

	prDrawTake { |take, box|
		var scale = box.width / this.prSpan(take), middle = box.height / 2 + 4, step = 3 / scale * PassageTake.levelRate;
		var now = take.position * scale, count = min(take.levels.size / step, box.width / 3).ceil.asInteger;
		take.marks.do { |mark|
			var color = annotator.colorOf(mark[\label]);
			var area = Rect(mark[\start] * scale, 0, max(mark[\end] - mark[\start] * scale, 2), box.height);
			Pen.fillColor = color.copy.alpha_(0.2);
			Pen.fillRect(area);
			Pen.fillColor = color;
			Pen.fillRect(area.height_(5));
			Pen.fillRect(Rect(mark[\time] * scale - 1, 0, 2, 14));
		};
		// A few readings stand for each bar, so that a long take costs no more to draw.
		count.do { |bar|
			var height = (0..2).maxValue { |part| take.levels.clipAt((part / 3 + bar * step).asInteger) }.min(1).sqrt * 28 + 0.5;
			Pen.addRect(Rect(bar * 3, middle - height, 2, height * 2))
		};
		Pen.fillColor = this.prColor(\dim);
		Pen.fill;
		if(take.isRunning) {
			Pen.fillColor = this.prColor(if(take.isLive) { \mark } { \text });
			Pen.fillRect(Rect(now - 1, 0, 2, box.height))
		}
	}

	prMark { |index| annotator.mark(index) !? { flashed = index; flashedAt = Main.elapsedTime } }

	prLayPads {
		var count = shownCount = annotator.buttons.size, columns = (count / (count / 5).ceil.max(1)).ceil.asInteger.max(1);
		var grid = GridLayout().margins_(0).spacing_(8), own = WellenwerkControls.new;
		count.do { |index| grid.add(this.prPad(own, index), index div: columns, index % columns) };
		pads.canvas = View().background_(this.prColor(\back)).layout_(grid);
		WellenwerkFrameTimer(pads.canvas, { |timer| if(pads.canvas.layout === grid) { own.update } { timer.stop } }, 20);
		this.prEdit(edited);
	}

	prPad { |own, index|
		var state = {
			annotator.buttons[index] !? { |button|
				button ++ [annotator.take !? { |take| take.marks.count { |mark| mark[\label] == button[0] } } ? 0, annotator.isListening,
					edited == index or: { flashed == index and: { Main.elapsedTime - flashedAt < 0.25 } }]
			}
		};
		^own.prView("button" ++ index, state, { |box, now| now !? { this.prDrawPad(box, index, *now) } }).minSize_(90 @ 72)
			.mouseDownAction_ { view.focus; if(edited.isNil) { this.prMark(index) } { this.prEdit(index) }; true }
	}

	prDrawPad { |box, index, name, color, count, isArmed, isLit|
		var isDark = isArmed.not or: { color.red * 0.3 + (color.green * 0.6) + (color.blue * 0.1) < 0.4 };
		var ink = this.prColor(if(isDark) { \text } { \back }), corner = Rect(12, 8, box.width - 24, 18);
		var size = [20, 16, 13].detect { |size| name.bounds(WellenwerkControls.font(size, true)).width < (box.width - 28) } ? 11;
		Pen.fillColor = if(isArmed) { color } { color.blend(this.prColor(\back), 0.75) };
		Pen.strokeColor = if(isLit) { Color.white } { color };
		Pen.width = if(isLit) { 6 } { 2 };
		Pen.addRoundedRect(box.insetBy(3, 3), 10, 10);
		Pen.fillStroke;
		Pen.stringCenteredIn(name, box, WellenwerkControls.font(size, true), ink);
		if(index < 9) { Pen.stringLeftJustIn((index + 1).asString, corner, WellenwerkControls.font(11), ink) };
		if(count > 0) { Pen.stringRightJustIn("×" + count, corner, WellenwerkControls.font(12, true), ink) };
	}

	prEdit { |index|
		fields.do(_.value);
		edited = if(annotator.buttons.notEmpty) { index !? { min(index, annotator.buttons.size - 1) } };
		editor.visible = edited.notNil;
	}

	prAddButton {
		annotator.buttons = annotator.buttons ++ ["Mark" + (annotator.buttons.size + 1)];
		this.prEdit(annotator.buttons.size - 1);
	}

	prEditor {
		var chosen = { annotator.buttons[edited ? -1] ? ["", nil] };
		var change = { |button| edited !? { annotator.buttons = annotator.buttons.copy.put(edited, button) } };
		var swatches = PassageAnnotator.colors.collect { |color, i|
			controls.prView("color" ++ i, { chosen.value[1] == color }, { |box, isChosen|
				Pen.fillColor = color;
				Pen.fillOval(Rect.aboutPoint(box.center, *(if(isChosen) { 16 } { 11 } ! 2)))
			}).fixedSize_(34 @ 34).mouseDownAction_ { change.value([chosen.value[0], color]); true }
		};
		^View().layout_(HLayout(*[this.prField(\name, { chosen.value[0] }, { |name| change.value([name, chosen.value[1]]) })] ++ swatches ++ [
			this.prKey(\remove, "Remove", false, { annotator.buttons = annotator.buttons.reject { |button, i| i == edited } }).fixedWidth_(80),
			this.prKey(\done, "Done", false, { this.prEdit(nil) }).fixedWidth_(70)]).margins_(0).spacing_(4))
	}
}
