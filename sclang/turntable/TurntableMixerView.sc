// Two decks side by side, above the crossfader.
TurntableMixerView : SCViewHolder {
	var <mixer, controls;

	*new { |mixer, parent, bounds| ^super.new.prInit(mixer, parent, bounds) }

	prInit { |argMixer, parent, bounds|
		var decks = HLayout().spacing_(0);
		mixer = argMixer;
		controls = WellenwerkControls.new;
		this.view = View(parent, bounds ?? { Rect(20, 20, 1200, min(860, Window.availableBounds.height - 40)) })
			.name_("Turntable mixer").background_(WellenwerkControls.color(\back));
		mixer.decks.do { |deck| decks.add(TurntableView(deck, view).view.name_("deck"), 1) };
		view.layout = VLayout([decks, stretch: 1], VLayout(this.prFaders, this.prLearners).margins_([14, 0, 14, 14]))
			.margins_(0).spacing_(6);
		WellenwerkFrameTimer(view, { controls.update });
		if(parent.isNil) { view.front };
	}

	isClosed { ^view.isNil or: { view.isClosed } }
	close { if(this.isClosed.not) { view.close } }

	prFaders {
		var specs = mixer.settings.specs;
		^HLayout(
			[controls.slider(\curve, "Curve", specs[\curve], { mixer.curve }, mixer.curve_(_),
				{ |value| case { value == 0 } { "blend" } { value == 1 } { "cut" } { value.round(0.01).asString } }), stretch: 2],
			controls.key(\reverse, "Reverse", { mixer.reverse }, { mixer.reverse = mixer.reverse.not }).fixedWidth_(80),
			[controls.slider(\fader, "Crossfader", ControlSpec(-1, 1, default: 0), { mixer.fader * 2 - 1 },
				{ |value| mixer.fader = value + 1 / 2 }, { if(mixer.reverse) { "B | A" } { "A | B" } }), stretch: 4],
			80,
			[controls.slider(\master, "Master", specs[\volume], { mixer.volume }, mixer.volume_(_),
				{ |value| if(value > -60) { value.round(0.1).asString + "dB" } { "off" } }), stretch: 2]
		).spacing_(20)
	}

	prLearners {
		var midi = mixer.midi;
		^HLayout(*[
			[\jogA, "Jog A", "Turn it slowly forwards"], [\touchA, "Touch A", "Touch the wheel"],
			[\fader, "Fader", "Move the fader"],
			[\touchB, "Touch B", "Touch the wheel"], [\jogB, "Jog B", "Turn it slowly forwards"]
		].collect { |row|
			var target = row[0];
			controls.key("learn-" ++ target,
				{ if(midi.learning == target) { row[2] } { "%: %".format(row[1], midi.describe(target) ? "learn MIDI") } },
				{ midi.learning == target },
				{ |modifiers, button|
					if(button == 1) { midi.forget(target) } { midi.learn(if(midi.learning != target) { target }) }
				}).toolTip_("Right-click forgets the control")
		}).spacing_(6)
	}
}
