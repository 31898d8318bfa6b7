// The window of a WaterPad or a WaterChime: the view, with sliders large enough for fingers beside it.
WaterPanel : SCViewHolder {
	var <instrument, <surface, controls;

	*new { |instrument, parent, bounds| ^super.new.prInit(instrument, parent, bounds) }

	prInit { |argInstrument, parent, bounds|
		var side;
		instrument = argInstrument;
		controls = WellenwerkControls.new;
		surface = WaterView.prHidden(instrument.basin).player_(instrument).points_({ instrument.prMarks });
		if(instrument.isKindOf(WaterPad)) { surface.overlay = this.prDrawKeys(_) };
		side = VLayout(
			controls.label(\title, instrument.prTitle, 18),
			controls.label(\hint, { if(instrument.server.serverRunning) { instrument.prHint } { "The server is not running" } },
				11, \dim),
			*(instrument.prSliders.collect(this.prSlider(_)) ++ this.prOwnControls ++ [nil, this.prViewKeys])).spacing_(10);
		// This leaves room for a title bar on a screen of 1024 x 768.
		this.view = View(parent, bounds ?? { Rect(0, 0, 1016, 720) }).name_(instrument.prTitle)
			.background_(WellenwerkControls.color(\back));
		view.layout = HLayout([surface.view, stretch: 1], View().fixedWidth_(260).layout_(side.margins_(0))).margins_(12).spacing_(14);
		WellenwerkFrameTimer(view, { controls.update }, 15);
		if(parent.isNil) { view.front };
	}

	isClosed { ^view.isNil or: { view.isClosed } }
	close { if(this.isClosed.not) { view.close } }

	*prNoteName { |freq|
		var note = freq.cpsmidi.round.asInteger;
		^#["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"].wrapAt(note) ++ (note div: 12 - 1)
	}

	prSlider { |key|
		var number = { |unit = ""| { |value| value.round(0.01).asString ++ unit } };
		var look = (
			lowest: ["Lowest note", { |note| "%   % Hz".format(this.class.prNoteName(note.midicps), note.midicps.round(0.1)) }],
			ratio: ["Ratio", number.()], decay: ["Damping: waves last", number.(" s")], stiffness: ["Stiffness", number.()],
			force: ["Force", number.()], speed: ["Speed", number.()], rain: ["Rain", number.(" drops/s")],
			size: ["Size", { |size| "% x %".format(size.asInteger, size.asInteger) }], volume: ["Volume", number.(" dB")]
		)[key];
		^controls.slider(key, look[0], instrument.settings.specs[key], { instrument.get(key) }, instrument.set(key, _), look[1])
			.fixedHeight_(44)
	}

	prKey { |name, label, isLit, action| ^controls.key(name, label, isLit, action).fixedHeight_(44) }

	prOwnControls {
		var chosen = { instrument.points[instrument.selected ? -1] };
		if(instrument.isKindOf(WaterPad)) {
			^[this.prKey(\follow, "Ratio follows z0 / z1", { instrument.get(\follow) > 0 },
				{ instrument.set(\follow, 1 - instrument.get(\follow)) })]
		};
		^[
			controls.slider(\pitch, "Pitch of the chosen point", ControlSpec(36, 108, \lin, 1, 72),
				{ chosen.value !? { |point| point[2].cpsmidi } ? 36 },
				{ |note| chosen.value !? { instrument.tune(instrument.selected, note.midicps) } },
				{ |note| chosen.value !? { this.class.prNoteName(note.midicps) } }).fixedHeight_(44),
			HLayout(
				this.prKey(\place, "Place points", { instrument.isPlacing }, { instrument.isPlacing = instrument.isPlacing.not }),
				this.prKey(\remove, "Remove", false, { instrument.selected !? (instrument.remove(_)) }))
		]
	}

	prViewKeys {
		^HLayout(
			this.prKey(\solid, "3-D", { surface.isFromAbove.not }, { surface.isFromAbove = false }),
			this.prKey(\above, "Above", { surface.isFromAbove }, { surface.isFromAbove = true }),
			controls.key(\full, "Project", false, nil, { surface.fullScreen }).fixedHeight_(44))
	}

	// From above, faint lines part the keys, and the columns that are a C are named.
	prDrawKeys { |painter|
		var size = instrument.get(\size).asInteger, lowest = instrument.get(\lowest);
		if(painter.isFromAbove.not) { ^this };
		(0..size).do { |i|
			Pen.line(painter.project(i / size, 0), painter.project(i / size, 1));
			Pen.line(painter.project(0, i / size), painter.project(1, i / size));
		};
		Pen.width = 1;
		Pen.strokeColor = Color(1, 1, 1, 0.08);
		Pen.stroke;
		size.do { |column|
			if(lowest + column % 12 == 0) {
				Pen.stringCenteredIn(this.class.prNoteName((lowest + column).midicps),
					Rect.aboutPoint(painter.project(column + 0.5 / size, 0.5 / size), 20, 10),
					WellenwerkControls.font(10, true), WellenwerkControls.color(\text))
			}
		}
	}
}
