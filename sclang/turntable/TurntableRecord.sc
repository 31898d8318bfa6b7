// The record that one sees and grabs.
TurntableRecord : SCViewHolder {
	const needle = 0.78539816339745, past = 50, ring = 0.68, swing = 0.25;
	var <deck, <>center, <>size = 0.94, <>background, <>hasArm = true, <timer, shown, pointer;

	*new { |deck, parent, bounds| ^super.new.prInit(deck, parent, bounds) }

	prInit { |argDeck, parent, bounds|
		deck = argDeck;
		center = 0.5 @ 0.5;
		background = WellenwerkControls.color(\back);
		this.view = UserView(parent, bounds).name_("record").minSize_(200 @ 200).drawFunc_ { this.prDraw }
			.mouseDownAction_ { |view, x, y| this.prGrab(x @ y); true }
			.mouseMoveAction_ { |view, x, y| this.prDrag(x @ y); true }
			.mouseUpAction_ { this.prLetGo; true }
			.mouseWheelAction_ { |view, x, y, modifiers, dx, dy| deck.zoom = deck.zoom - dy.sign; true };
		view.onClose = view.onClose.addFunc { this.prLetGo };
		timer = WellenwerkFrameTimer(view, {
			var now = [deck.position, deck.zoom, deck.loop, deck.overview, deck.overview !? (_.version), deck.onsets.size,
				deck.cues.copy, deck.isTouched, center, size];
			if(now != shown) { shown = now; view.refresh }
		});
	}

	prMiddle { ^center * view.bounds.extent }
	prRadius { ^size * min(view.bounds.width, view.bounds.height) / 2 }

	prGrab { |point|
		if(point.dist(this.prMiddle) <= this.prRadius) { pointer = point; deck.grab }
	}

	prDrag { |point|
		var middle = this.prMiddle, angle;
		if(pointer.isNil) { ^this };
		if(deck.dragsRound) {
			// At the spindle a pixel would be half a turn.
			if(point.dist(middle) < (this.prRadius * 0.08)) { ^this };
			angle = ((point - middle).theta - (pointer - middle).theta).wrap(-pi, pi)
		} {
			angle = (point.x - pointer.x) / (this.prRadius * ring)
		};
		pointer = point;
		deck.move(angle / 2pi * deck.secondsPerTurn);
	}

	prLetGo { pointer !? { pointer = nil; deck.letGo } }

	// Everything is drawn on a record of radius 1.
	prDraw {
		var position = deck.position, radius = this.prRadius, middle = this.prMiddle;
		Pen.fillColor = background;
		Pen.fillRect(view.bounds.moveTo(0, 0));
		Pen.use {
			Pen.translate(middle.x, middle.y);
			Pen.scale(radius, radius);
			this.prDrawVinyl;
			Pen.use {
				Pen.rotate(needle);
				deck.overview !? {
					this.prDrawWave(position);
					this.prDrawMarks(position, deck.onsets, \mark, 0.006, ring - swing, ring + swing);
					this.prDrawMarks(position, deck.cues.reject(_.isNil).sort, \cue, 0.018, 0.37, 0.46);
				};
				this.prDrawNeedle;
			};
			Pen.rotate(needle + (position / deck.secondsPerTurn * 2pi));
			this.prDrawLabel;
		};
	}

	prDisc { |radius, color|
		Pen.fillColor = color;
		Pen.fillOval(Rect.aboutPoint(0 @ 0, radius, radius));
	}

	prDrawVinyl {
		if(hasArm) {
			this.prDisc(0.994, Color.gray(0.025));
			Pen.width = 0.012;
			Pen.strokeColor = WellenwerkControls.color(if(deck.isTouched) { \accent } { \line });
			Pen.strokeOval(Rect.aboutPoint(0 @ 0, 0.994, 0.994));
		};
		Pen.width = 0.003;
		Pen.strokeColor = Color.gray(0.11);
		#[0.4, 0.96].do { |radius| Pen.strokeOval(Rect.aboutPoint(0 @ 0, radius, radius)) };
	}

	// 1 for what is coming; the past fades out, and the far future in.
	prOpacity { |degrees|
		^if(degrees < 0) { (degrees / past + 1).max(0).squared * 0.6 } { (360 - past - degrees / 12).clip(0, 1) }
	}

	// Calls the function for each pass of the sound through the picture, with the needle's place in that pass.
	prPasses { |position, function|
		var degree = deck.secondsPerTurn / 360, length = deck.duration, first = 0, last = 0;
		if(deck.loop) {
			first = (position - (past * degree) / length).floor.max(-32);
			last = (position + (360 - past * degree) / length).floor.min(200);
		};
		(first..last).do { |pass| function.value(position - (pass * length), degree) }
	}

	prDrawWave { |position|
		var overview = deck.overview, zoom = 1 << deck.zoom, step = overview.sliceDur * zoom;
		var count = (deck.duration / step).ceil.asInteger;
		this.prPasses(position, { |place, degree|
			var first = (place - (past * degree) / step).ceil.max(0).asInteger;
			var last = (place + (360 - past * degree) / step).min(count - 1).asInteger;
			this.prDrawColumns(overview.columns(first, last - first + 1 max: 0, zoom), first * step - place / degree,
				step / degree)
		});
		// Ask early for what is about to appear, at either end.
		[1.4, -0.6].do { |turns| overview.at((turns * deck.secondsPerTurn + position / step).asInteger % count, zoom) };
	}

	// Most of a frame's time goes here, so it turns the pen and reuses one Rect.
	prDrawColumns { |columns, degrees, step|
		var bar = Rect.new, turn = step.neg.degrad, inner, outer;
		Pen.push;
		Pen.rotate(degrees.neg.degrad);
		columns.do { |column|
			if(column.notNil) {
				inner = column[0].max(-1) * swing + ring - 0.003;
				outer = column[1].min(1) * swing + ring + 0.003;
				Pen.fillColor = column[2].alpha_(this.prOpacity(degrees));
				Pen.fillRect(bar.set(inner, outer * -0.019, outer - inner, outer * 0.019));
			};
			Pen.rotate(turn);
			degrees = degrees + step;
		};
		Pen.pop;
	}

	prDrawMarks { |position, times, name, width, inner, outer|
		var color = WellenwerkControls.color(name).copy;
		if(times.isEmpty) { ^this };
		Pen.width = width;
		this.prPasses(position, { |place, degree|
			var index = this.prFirstAfter(times, place - (past * degree)), degrees;
			while { index < times.size and: { (degrees = times[index] - place / degree) < (360 - past) } } {
				Pen.strokeColor = color.alpha_(this.prOpacity(degrees));
				Pen.line(Polar(inner, degrees.neg.degrad).asPoint, Polar(outer, degrees.neg.degrad).asPoint);
				Pen.stroke;
				index = index + 1;
			}
		})
	}

	prFirstAfter { |times, time|
		var low = 0, high = times.size, middle;
		while { low < high } {
			middle = low + high div: 2;
			if(times[middle] < time) { low = middle + 1 } { high = middle }
		};
		^low
	}

	prDrawNeedle {
		Pen.strokeColor = Color.white;
		Pen.width = 0.008;
		Pen.line(0.38 @ 0, 0.97 @ 0);
		Pen.stroke;
		Pen.fillColor = Color.white;
		Pen.moveTo(0.94 @ 0);
		Pen.lineTo(1.02 @ 0.035);
		Pen.lineTo(1.02 @ -0.035);
		Pen.fill;
		if(hasArm) {
			Pen.fillColor = WellenwerkControls.color(\dim);
			Pen.addRoundedRect(Rect(1.02, -0.045, 0.15, 0.09), 0.015, 0.015);
			Pen.addRect(Rect(1.17, -0.014, 0.12, 0.028));
			Pen.fill;
		}
	}

	prDrawLabel {
		var dark = WellenwerkControls.color(\back);
		this.prDisc(0.33, WellenwerkControls.color(if(hasArm) { \accent } { \panel }));
		Pen.strokeColor = if(hasArm) { dark } { Color.white };
		Pen.width = 0.004;
		Pen.strokeOval(Rect.aboutPoint(0 @ 0, 0.305, 0.305));
		Pen.width = 0.022;
		Pen.line(0.2 @ 0, 0.305 @ 0);
		Pen.stroke;
		this.prDisc(0.022, if(hasArm) { dark } { Color.white });
		if(hasArm) {
			Pen.rotate(0.5pi);
			Pen.scale(0.004, 0.004);
			Pen.stringCenteredIn("WELLENWERK", Rect(-70, -42, 140, 26), WellenwerkControls.font(14, true), dark);
			Pen.stringCenteredIn(deck.title, Rect(-58, 14, 116, 34), WellenwerkControls.font(11), dark);
		}
	}
}
