// Draws a DirectivityStage as a camera sees it: what lies behind the source, the source, and then the rest.
DirectivityPainter {
	var stage, camera, microphones, places, wires, balloon, circle;

	*new { |stage| ^super.newCopyArgs(stage).prInit }

	prInit {
		balloon = DirectivityBalloon.new;
		circle = (0, 5 .. 360).collect(WellenwerkCamera.place(_, 0));
	}

	paint { |argCamera, isWalking|
		var things, behind;
		camera = argCamera;
		if(microphones !== stage.microphones) { this.prSurvey };
		balloon.shape(stage.balloon, stage.radius * 0.68);
		things = wires.collect { |ends| [camera.depth(ends.mean), { this.prWire(ends) }] }
			++ places.collect { |place, i| [camera.depth(place) - 0.01, { this.prMicrophone(place, i) }] };
		stage.listeners.do { |at, i|
			var place = WellenwerkCamera.place(*at);
			if(isWalking.not or: { i != stage.listener }) {
				things = things.add([camera.depth(place) - 0.02, { this.prListener(place, i) }])
			}
		};
		things.sort { |a, b| a[0] >= b[0] };
		behind = things.count { |thing| thing[0] > camera.distance };
		this.prBackdrop;
		this.prCompass;
		things.keep(behind).do { |thing| thing[1].value };
		balloon.paint(camera, { this.prSource }, if(stage.hearsPattern) { 1 } { 0.35 });
		this.prGlow(camera.extent / 2, 12, \text, 1);
		things.drop(behind).do { |thing| thing[1].value };
		balloon.paintLegend(Rect(14, camera.extent.y - 34, 150, 6));
	}

	prColor { |name, alpha = 1| ^WellenwerkControls.color(name).copy.alpha_(alpha) }

	// Wires join near neighbours, so that the eye reads the microphones as one body.
	prSurvey {
		var gaps;
		microphones = stage.microphones;
		places = microphones.collect { |at| WellenwerkCamera.place(*at) };
		gaps = places.collect { |a| places.collect { |b| (a - b).squared.sum.sqrt } };
		wires = [];
		gaps.do { |row, i|
			i.do { |j|
				var nearest = [row, gaps[j]].collect { |each| each.select(_ > 1e-3).minItem ? 0 }.maxItem;
				if(row[j] < (nearest * 1.3)) { wires = wires.add(places[[i, j]]) }
			}
		};
	}

	prBackdrop {
		var middle = camera.extent / 2;
		Pen.addRect(Rect(0, 0, camera.extent.x, camera.extent.y));
		Pen.fillRadialGradient(middle, middle, 0, middle.y * 1.2, this.prColor(\panel), this.prColor(\back));
	}

	prLine { |path, color, width = 1|
		Pen.strokeColor = color;
		Pen.width = width;
		camera.trace(path);
		Pen.stroke;
	}

	prText { |text, point, color, size = 11, isBold = false|
		point !? { Pen.stringCenteredIn(text, Rect.aboutPoint(point, 40, 10), WellenwerkControls.font(size, isBold), color) }
	}

	prGlow { |point, radius, name, alpha|
		Pen.addOval(Rect.aboutPoint(point, radius, radius));
		Pen.fillRadialGradient(point, point, 0, radius, this.prColor(name, alpha), this.prColor(name, 0));
	}

	prCompass {
		var radius = stage.radius;
		[1, 1.5, 2].do { |ring| this.prLine(circle * (ring * radius), this.prColor(\line, 0.9 / ring)) };
		12.do { |i|
			this.prLine([1, 1.5, 2].collect { |ring| circle[i * 6] * ring * radius }, this.prColor(\line, 0.4))
		};
		#["front", "left", "back", "right"].do { |name, i|
			this.prText(name, camera.project(circle[i * 18] * radius * 1.75), this.prColor(if(i == 0) { \text } { \dim }),
				12, i == 0)
		};
	}

	prSource {
		var middle = camera.extent / 2, length = stage.radius * 0.95, white = this.prColor(\text);
		var tip = camera.project([length, 0, 0]), size = (camera.scale([0, 0, 0]) * length * 0.04).clip(3, 16);
		var rim = circle[(0, 6 .. 72)].collect { |place| camera.project([0.87, place[0] * 0.04, place[1] * 0.04] * length) };
		this.prLine((0, 0.1 .. 0.9).collect { |x| [x * length, 0, 0] }, white, 2);
		Pen.fillColor = white;
		if(tip.notNil and: { rim.every(_.notNil) }) {
			rim.doAdjacentPairs { |a, b| Pen.moveTo(tip); Pen.lineTo(a); Pen.lineTo(b); Pen.lineTo(tip); Pen.fill }
		};
		Pen.fillOval(Rect.aboutPoint(middle, size, size));
	}

	prWire { |ends|
		this.prLine(ends, this.prColor(\dim, (camera.depth(ends.mean) - camera.distance / stage.radius).linlin(-1, 1, 0.4, 0.1)))
	}

	prMicrophone { |place, index|
		var point = camera.project(place), light = (stage.weights[index] ? 0).sqrt;
		var size = (camera.scale(place) * stage.radius * 0.3 / max(places.size, 12).sqrt * 0.6).clip(4, 15);
		if(point.isNil) { ^this };
		if(light > 0) { this.prGlow(point, size * (2.5 * light + 1.5), \accent, light * 0.8) };
		Pen.fillColor = this.prColor(\line).blend(this.prColor(\accent), light);
		Pen.fillOval(Rect.aboutPoint(point, size, size));
		if(size > 6) {
			this.prText((index + 1).asString, point, this.prColor(if(light > 0.5) { \back } { \text }), 10)
		};
	}

	prListener { |place, index|
		var point = camera.project(place), isHeard = index == stage.listener, foot = place * [1, 1, 0];
		var green = this.prColor(\cue), faint = this.prColor(\cue, if(isHeard) { 0.5 } { 0.25 });
		if(point.isNil) { ^this };
		this.prLine([place, foot], faint);
		this.prLine(circle[(0, 6 .. 72)].collect { |rim| rim * 0.05 * stage.radius + foot }, faint);
		if(isHeard) {
			stage.weights.do { |weight, i|
				if(weight > 0.005 and: { i < places.size }) {
					this.prLine([place, places[i]], this.prColor(\accent, weight.sqrt * 0.7), weight * 3 + 0.7)
				}
			};
			this.prGlow(point, 32, \cue, 0.55);
		};
		Pen.fillColor = if(isHeard) { green } { this.prColor(\panel) };
		Pen.strokeColor = green;
		Pen.width = 1.5;
		Pen.addOval(Rect.aboutPoint(point, 12, 12));
		Pen.fillStroke;
		this.prText((index + 1).asString, point, if(isHeard) { this.prColor(\back) } { green }, 12, true);
	}
}
