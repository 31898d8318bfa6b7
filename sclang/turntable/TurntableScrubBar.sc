// The whole track, with its cues. Dragging along it moves the needle in silence.
TurntableScrubBar : SCViewHolder {
	const width = 672;
	var <deck, shown, wave, isHeld = false;

	*new { |deck, parent, bounds| ^super.new.prInit(deck, parent, bounds) }

	prInit { |argDeck, parent, bounds|
		var scrub = { |view, x| isHeld = true; deck.scrub((x / view.bounds.width).clip(0, 0.9999) * deck.duration); true };
		var end = { if(isHeld) { isHeld = false; deck.scrub(nil) }; true };
		var front = UserView().drawFunc_ { this.prDrawMarks }.mouseDownAction_(scrub).mouseMoveAction_(scrub)
			.mouseUpAction_(end).onClose_(end);
		var picture, drawn;
		deck = argDeck;
		// The wave is costly and seldom changes, so its view keeps its pixels.
		wave = UserView().clearOnRefresh_(false).drawFunc_ {
			if(drawn != [picture, view.bounds.extent]) { drawn = [picture, view.bounds.extent]; this.prDrawWave }
		};
		this.view = View(parent, bounds).name_("scrub").fixedHeight_(56).layout_(StackLayout(front, wave).mode_(\stackAll));
		WellenwerkFrameTimer(view, {
			var now = [this.prX(deck.position).round, deck.cues.copy];
			// One column stands for each of the overview's two pages.
			var pages = deck.overview !? { |overview| [0, width - 1].collect { |i| overview.at(i, this.prZoom).identityHash } };
			if(pages != picture) { picture = pages; wave.refresh };
			if(now != shown) { shown = now; front.refresh };
		}, 15);
	}

	prX { |seconds| ^seconds / deck.duration.max(1e-9) * view.bounds.width }

	prZoom { ^(deck.duration / deck.overview.sliceDur / width).ceil.max(1).asInteger }

	prColumns { ^deck.overview !? { |overview| overview.columns(0, width, this.prZoom) } }

	prDrawWave {
		var box = view.bounds.moveTo(0, 0), middle = box.height / 2;
		Pen.fillColor = WellenwerkControls.color(\panel);
		Pen.fillRect(box);
		deck.overview !? { |overview|
			var step = this.prX(overview.sliceDur * this.prZoom);
			Pen.smoothing = false;
			this.prColumns.do { |column, i|
				column !? {
					var top = column[1].clip(-1, 1) * (middle - 3), bottom = column[0].clip(-1, 1) * (middle - 3);
					Pen.fillColor = column[2].alpha_(1);
					Pen.fillRect(Rect(i * step, middle - top, step.max(1), top - bottom + 1))
				}
			}
		}
	}

	prDrawMarks {
		var x = this.prX(deck.position), height = view.bounds.height;
		Pen.fillColor = WellenwerkControls.color(\back).copy.alpha_(0.55);
		Pen.fillRect(Rect(0, 0, x, height));
		deck.cues.do { |cue, i|
			cue !? {
				var flag = Rect(this.prX(cue), 0, 14, 14);
				Pen.fillColor = WellenwerkControls.color(\cue);
				Pen.fillRect(flag);
				Pen.fillRect(Rect(flag.left, 0, 1, height));
				Pen.stringCenteredIn((i + 1).asString, flag, WellenwerkControls.font(10, true), Color.black);
			}
		};
		Pen.fillColor = Color.white;
		Pen.fillRect(Rect(x - 1, 0, 2, height));
	}
}
