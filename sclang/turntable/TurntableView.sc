// A Turntable's record, with its controls around it.
TurntableView : SCViewHolder {
	var <deck, <record, controls, isScratching = false;

	*new { |deck, parent, bounds| ^super.new.prInit(deck, parent, bounds) }

	prInit { |argDeck, parent, bounds|
		deck = argDeck;
		controls = WellenwerkControls.new;
		record = TurntableRecord(deck);
		record.view.canReceiveDragHandler_ { View.currentDrag.isString or: { View.currentDrag.isKindOf(Buffer) } }
			.receiveDragHandler_ { deck.load(View.currentDrag) };
		this.view = View(parent, bounds ?? { Rect(60, 40, 560, 820) }).name_("Turntable")
			.background_(WellenwerkControls.color(\back));
		view.layout = VLayout(this.prHeader, TurntableScrubBar(deck).view, [record.view, stretch: 1],
			this.prTransport, this.prCues, this.prSliders, this.prOptions).margins_(14).spacing_(6);
		view.onClose = view.onClose.addFunc { if(deck.wind != 0) { deck.wind = 0 }; if(isScratching) { deck.stopScratch } };
		WellenwerkFrameTimer(view, { controls.update }, 15);
		if(parent.isNil) { view.front };
	}

	isClosed { ^view.isNil or: { view.isClosed } }
	close { if(this.isClosed.not) { view.close } }

	prClock { |seconds|
		var tenths = (seconds * 10).asInteger;
		^"%:%.%".format(tenths div: 600, (tenths div: 10 % 60).asStringToBase(10, 2), tenths % 10)
	}

	prHeader {
		var title = {
			case
			{ deck.problem.notNil } { deck.problem }
			{ deck.server.serverRunning.not } { "The server is not running" }
			{ deck.buffer.isNil } { "Load a sound, or drop one on the record" }
			{ deck.title }
		};
		var figures = {
			(deck.prPlayedTempo !? { |bpm| "% bpm    ".format(bpm.round(0.1)) } ? "")
			++ this.prClock(deck.position) + "/" + this.prClock(deck.duration)
		};
		^HLayout(
			controls.key(\load, "Load", false, nil, { Dialog.openPanel(deck.load(_)) }).fixedWidth_(60),
			[controls.label(\title, title, 14), stretch: 1],
			controls.label(\time, figures, 12, \dim, \right).fixedWidth_(190))
	}

	prSwitch { |name, label|
		^controls.key(name, label, { deck.perform(name) }, { deck.perform(name.asSetter, deck.perform(name).not) })
	}

	prWind { |name, label, direction|
		^controls.key(name, label, { deck.wind == direction }, { deck.wind = direction }, { deck.wind = 0 })
	}

	prTransport {
		^HLayout(
			[controls.key(\play, { if(deck.isPlaying) { "Stop" } { "Play" } }, { deck.isPlaying },
				{ if(deck.isPlaying) { deck.stop } { deck.play } }).minWidth_(110), stretch: 0],
			this.prSwitch(\motor, "Motor"),
			controls.key(\reset, "Reset", false, { deck.reset }),
			this.prWind(\backward, "<<", -1),
			this.prWind(\forward, ">>", 1),
			this.prSwitch(\loop, "Loop"),
			this.prSwitch(\keyLock, "Key lock").minWidth_(70))
	}

	prCues {
		var cues = Turntable.numCues.collect { |i|
			controls.key("cue" ++ i, "Cue" + (i + 1), { deck.cues[i].notNil }, { |modifiers, button|
				case
				{ button == 1 or: { modifiers.isShift } } { deck.clearCue(i) }
				{ deck.cues[i].isNil } { deck.setCue(i) }
				{ deck.toCue(i) }
			}).toolTip_("Sets the cue, then jumps to it. Right-click clears it.")
		};
		^HLayout(*cues ++ [
			controls.key(\prevOnset, "< Hit", false, { deck.prevOnset }),
			controls.key(\nextOnset, "Hit >", false, { deck.nextOnset }),
			controls.key(\technique, { deck.technique.asString }, false, { |modifiers, button|
				deck.technique = this.prNext(ScratchPattern.techniques, deck.technique, button)
			}).minWidth_(80).toolTip_("Chooses the technique"),
			controls.key(\scratch, "Scratch", { isScratching },
				{ isScratching = true; deck.scratch(repeats: inf) }, { isScratching = false; deck.stopScratch })
				.minWidth_(70).toolTip_("Repeats while held")
		])
	}

	prNext { |choices, now, button| ^choices.wrapAt((choices.indexOfEqual(now) ? -1) + if(button == 1) { -1 } { 1 }) }

	prSlider { |name, label, spec, format|
		^controls.slider(name, label, spec ? deck.settings.specs[name], { deck.perform(name) },
			{ |value| deck.perform(name.asSetter, value) }, format)
	}

	prSliders {
		var factor = { |value| "x" + value.round(0.01) };
		^VLayout(
			HLayout(
				[this.prSlider(\pitch, "Pitch", { ControlSpec(deck.pitchRange.neg, deck.pitchRange, default: 0) },
					{ |value| (if(value > 0) { "+" } { "" }) ++ value.round(0.01) + "%" }), stretch: 1],
				controls.key(\pitchRange, { "±" ++ deck.pitchRange.round.asInteger + "%" }, false, { |modifiers, button|
					deck.pitchRange = this.prNext(#[8, 16, 50, 100], deck.pitchRange, button)
				}).fixedWidth_(70)).spacing_(14),
			HLayout(
				this.prSlider(\volume, "Volume", nil, { |value| if(value > -60) { value.round(0.1).asString + "dB" } { "off" } }),
				this.prSlider(\torque, "Motor strength", nil, factor),
				this.prSlider(\friction, "Friction", nil, factor)).spacing_(14))
	}

	prOptions {
		^HLayout(
			controls.key(\zoom, { "Zoom: % s".format(deck.secondsPerTurn) }, false, { deck.zoom = deck.zoom + 1 % 3 }),
			controls.key(\dragsRound, { if(deck.dragsRound) { "Drag: round" } { "Drag: sideways" } }, false,
				{ deck.dragsRound = deck.dragsRound.not }),
			this.prSwitch(\slipMode, "Slip").toolTip_("After a scratch, the record goes on where it would have been"),
			this.prSwitch(\timecode, "Timecode"),
			controls.key(\fullScreen, "Full screen", false, nil, { deck.fullScreen }))
	}
}
