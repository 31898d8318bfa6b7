// A window on a WavesetData. The server reduces the wavesets to points; this only draws them.
WavesetPlot {
	var <data, <window, <picture, view, slider, label, first, count, whole, isBusy = false, isStale = false;

	*new { |data, first = -1, count = 0, bounds|
		^super.new.prInit(data, first, count, bounds)
	}

	prInit { |argData, argFirst, argCount, bounds|
		data = argData;
		first = argFirst;
		count = argCount;
		{ this.prMakeWindow(bounds ? Rect(100, 300, 900, 340)); this.refresh }.defer
	}

	prMakeWindow { |bounds|
		window = Window("WavesetData in buffer %".format(data.bufnum), bounds);
		view = UserView().background_(Color.white).drawFunc_ { picture !? { this.prDraw } };
		label = StaticText().maxHeight_(24);
		slider = RangeSlider().orientation_(\horizontal).fixedHeight_(18).action_ { this.prZoom };
		window.layout = VLayout(
			HLayout([label, stretch: 1], Button().states_([["Refresh"]]).action_ { this.refresh }),
			[view, stretch: 1], slider
		);
		window.front;
	}

	refresh {
		if(data.bufnum.isNil) { ^this.prSay("This store has been freed.") };
		data.getPicture({ |all| whole = all; this.prFetch }, this.prSay(_), points: 2)
	}

	prSay { |text| { if(window.isClosed.not) { label.string = text } }.defer }

	prZoom {
		whole !? {
			first = whole.firstIndex + (slider.lo * whole.numWavesets).floor;
			count = (slider.range * whole.numWavesets).round.max(1);
			this.prFetch
		}
	}

	// One request at a time, however fast the slider moves.
	prFetch {
		if(window.isClosed or: { data.bufnum.isNil }) { ^this };
		isStale = isBusy;
		if(isBusy) { ^this };
		isBusy = true;
		data.getPicture({ |fetched|
			isBusy = false;
			picture = fetched;
			if(window.isClosed.not) { this.prShow };
			if(isStale) { this.prFetch }
		}, { |text| isBusy = false; this.prSay(text) }, first, count, 2048)
	}

	prShow {
		var shown = picture.numWavesets, total = max(whole.numWavesets, shown).max(1);
		var start = (picture.firstIndex - whole.firstIndex) / total;
		label.string = if(shown == 0) { "The store is empty." } {
			"Wavesets % to % (% of %), % ms, peak %".format(picture.firstIndex, picture.firstIndex + shown - 1,
				shown, total, (picture.duration * 1000).round(0.1), this.prPeak.round(0.001))
		};
		if(isStale.not) { slider.setSpan(start, start + (shown / total)) };
		view.refresh;
	}

	prPeak { ^picture.waves.collect { |wave| wave.abs.maxItem }.maxItem }

	prDraw {
		var width = view.bounds.width, height = view.bounds.height, lane = height / picture.waves.size;
		var step = width / picture.boundaries.size, scale = 0.45 * lane / this.prPeak.max(1e-6);
		Pen.strokeColor = Color(0.9, 0.4, 0.1, (width / 12 / picture.numWavesets.max(1)).clip(0.12, 0.9));
		picture.boundaries.do { |mark, i| if(mark > 0) { Pen.line((i * step) @ 0, (i * step) @ height) } };
		Pen.stroke;
		picture.waves.do { |wave, channel|
			var middle = channel + 0.5 * lane;
			Pen.strokeColor = Color.gray(0.7);
			Pen.line(0 @ middle, width @ middle);
			Pen.stroke;
			Pen.strokeColor = Color(0.1, 0.25, 0.5);
			Pen.moveTo(0 @ (middle - (wave[0] * scale)));
			wave.do { |value, i| Pen.lineTo((i * step) @ (middle - (value * scale))) };
			Pen.stroke;
		}
	}
}
