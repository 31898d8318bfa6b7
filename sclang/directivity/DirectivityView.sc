// A DirectivityStage's picture, with its controls around it.
DirectivityView : SCViewHolder {
	var <stage, <scene, controls;

	*new { |stage, parent, bounds| ^super.new.prInit(stage, parent, bounds) }

	prInit { |argStage, parent, bounds|
		stage = argStage;
		controls = WellenwerkControls.new;
		scene = DirectivityScene(stage);
		scene.view.canReceiveDragHandler_ { View.currentDrag.isString }
			.receiveDragHandler_ { stage.pattern = View.currentDrag };
		this.view = View(parent, bounds ?? { Rect(60, 40, 820, 760) }).name_("Directivity")
			.background_(WellenwerkControls.color(\back));
		view.layout = VLayout(this.prHeader, [scene.view, stretch: 1], this.prMethods, this.prPatterns, this.prListeners,
			this.prSliders).margins_(14).spacing_(6);
		WellenwerkFrameTimer(view, { controls.update }, 15);
		if(parent.isNil) { view.front };
	}

	isClosed { ^view.isNil or: { view.isClosed } }
	close { if(this.isClosed.not) { view.close } }

	prHeader {
		var title = {
			case
			{ stage.server.serverRunning.not } { "The server is not running" }
			{ stage.problem.notNil } { stage.problem }
			{ scene.isWalking } { "Drag to walk around, scroll to come nearer" }
			{ "Drag a listener, or turn the picture" }
		};
		var figures = {
			var at = stage.listeners[stage.listener];
			"azimuth %°    elevation %°    % m".format(at[0].round.asInteger, at[1].round.asInteger, at[2].round(0.01))
		};
		^HLayout(
			controls.key(\play, { if(stage.isPlaying) { "Stop" } { "Play" } }, { stage.isPlaying },
				{ if(stage.isPlaying) { stage.stop } { stage.play } }).fixedWidth_(80),
			[controls.label(\title, title, 12), stretch: 1],
			controls.label(\place, figures, 12, \dim, \right).fixedWidth_(270))
	}

	prRow { |label, keys| ^HLayout(controls.label(label, label, 12, \dim).fixedWidth_(64), *keys) }

	prMethods {
		var labels = (interp: "Mix of microphones", spectral: "Spectral: no combs", filter: "Filter on one channel");
		^this.prRow("Method", DirectivityStage.methodNames.collect { |name|
			controls.key(name, labels[name], { stage.method == name }, { stage.method = name })
		})
	}

	prPatterns {
		var keys = DirectivityStage.patternNames.collect { |name|
			controls.key(name, name.asString, { stage.pattern == name }, { stage.pattern = name })
		};
		^this.prRow("Pattern", keys.add(controls.key(\file, "File...", { stage.pattern.isKindOf(Symbol).not }, nil,
			{ Dialog.openPanel(stage.pattern_(_)) })))
	}

	prListeners {
		var keys = DirectivityStage.maxListeners.collect { |i|
			controls.key("listener" ++ i, { if(i < stage.listeners.size) { (i + 1).asString } { "" } },
				{ stage.listener == i }, { if(i < stage.listeners.size) { stage.listener = i } })
		};
		var add = {
			var at = stage.listeners[stage.listener];
			if(stage.listeners.size < DirectivityStage.maxListeners) {
				stage.addListener(at[0] + 45, at[1], at[2]).listener = stage.listeners.size - 1
			}
		};
		^this.prRow("Listener", keys ++ [
			controls.key(\add, "Add", false, add),
			controls.key(\remove, "Remove", false, { stage.removeListener }).minWidth_(70),
			controls.key(\walk, "Walk", { scene.isWalking }, { scene.isWalking = scene.isWalking.not }).minWidth_(110)
				.toolTip_("Makes the camera the listener")])
	}

	prSliders {
		^HLayout(
			controls.slider(\band, "Band of the balloon", ControlSpec(100, 16000, \exp, default: 2000), { stage.band },
				stage.band_(_), { |hertz| hertz.round.asInteger.asString + "Hz" }),
			controls.slider(\distance, "Distance", ControlSpec(0.25, 20, \exp, default: 2),
				{ stage.listeners[stage.listener][2] }, { |metres| stage.direct(distance: metres) },
				{ |metres| metres.round(0.01).asString + "m" }),
			controls.slider(\volume, "Volume", ControlSpec(-60, 6, default: 0), { stage.volume }, stage.volume_(_),
				{ |value| if(value > -60) { value.round(0.1).asString + "dB" } { "off" } })).spacing_(14)
	}
}
