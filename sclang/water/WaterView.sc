// A basin's surface, to watch and to touch.
WaterView : SCViewHolder {
	var <basin, <painter, <>player, <>points, <>overlay, <projection, feed, anchor, finger, marks;

	*new { |basin, parent, bounds| ^super.new.prInit(basin, parent, bounds, parent.isNil) }

	// For a layout.
	*prHidden { |basin| ^super.new.prInit(basin, nil, nil, false) }

	prInit { |argBasin, parent, bounds, isWindow|
		basin = argBasin;
		painter = WaterPainter.new;
		this.view = UserView(parent, bounds ?? { Rect(60, 40, 720, 640) }).name_("Water")
			.background_(WellenwerkControls.color(\back))
			.drawFunc_ { this.prDraw }
			.mouseDownAction_ { |view, x, y, modifiers, button| this.prPress(x @ y, modifiers, button); true }
			.mouseMoveAction_ { |view, x, y| this.prMove(x @ y); true }
			.mouseUpAction_ { this.prLift; true }
			.mouseWheelAction_ { |view, x, y, modifiers, dx, dy| this.camera.zoom(dy.sign, 2.2, 12); view.refresh; true }
			.keyDownAction_ { |view, char, modifiers, unicode, keycode, key| this.prKey(char, key) };
		view.onClose = view.onClose.addFunc { this.prLift; feed.free; painter.free; projection !? (_.close) };
		feed = WaterFeed(basin, { |heights, width, height| painter.show(heights, width, height); view !? (_.refresh) }, 30);
		// A resting basin sends no news, but its marks may still change.
		WellenwerkFrameTimer(view, { var now = points.value; if(now != marks) { marks = now.deepCopy; view.refresh } }, 15);
		if(isWindow) { view.front };
	}

	camera { ^painter.camera }
	gain { ^painter.gain }
	gain_ { |value| painter.gain = value; view.refresh }
	isFromAbove { ^painter.isFromAbove }
	isFromAbove_ { |flag| painter.isFromAbove = flag; view.refresh }
	isClosed { ^view.isNil or: { view.isClosed } }
	close { if(this.isClosed.not) { view.close } }

	fullScreen { |bounds|
		projection !? (_.close);
		projection = this.class.prHidden(basin).player_(player).points_(points).gain_(this.gain)
			.isFromAbove_(this.isFromAbove).prProject(this.camera, bounds ?? { Window.screenBounds });
		^projection
	}

	prProject { |camera, bounds|
		this.camera.moveTo(camera.azimuth, camera.elevation, camera.distance);
		view.name_("Water projection").background_(Color.black).bounds_(bounds).front.fullScreen;
		view.keyDownAction = { |view, char, modifiers, unicode, keycode, key|
			if(key == 16r1000000 or: { char.toLower == $f }) { this.close; true } { this.prKey(char, key) }
		};
	}

	prKey { |char, key|
		^switch(char.toLower, $a, { this.isFromAbove = this.isFromAbove.not; true }, $f, { this.fullScreen; true })
	}

	prPress { |point, modifiers, button|
		var at = painter.locate(point);
		this.prLift;
		if(button != 0 or: { modifiers.isShift } or: at.isNil) { anchor = point; ^this };
		if(player.isNil) { ^WaterInstrument.prDropOn(basin, at.x, at.y, 1) };
		finger = this.identityHash;
		player.prPoint(finger, at.x, at.y, true);
	}

	prMove { |point|
		finger !? { painter.locate(point) !? { |at| player.prPoint(finger, at.x, at.y, false) } };
		if(anchor.notNil and: { this.isFromAbove.not }) {
			this.camera.orbit(point - anchor);
			this.camera.moveTo(this.camera.azimuth, this.camera.elevation.max(8), this.camera.distance);
			anchor = point;
			view.refresh;
		}
	}

	prLift {
		finger !? { player.release(finger) };
		finger = anchor = nil;
	}

	prDraw {
		painter.draw(view.bounds.extent);
		overlay.value(painter);
		points.value.do { |point| this.prMark(*point.asArray) };
	}

	prMark { |x, y, label, isLit = true|
		var at = painter.project(x, y) ?? { ^this }, radius = if(label.isNil) { 3.5 } { 15 };
		var back = WellenwerkControls.color(\back);
		Pen.fillColor = WellenwerkControls.color(if(isLit) { \accent } { \text });
		Pen.strokeColor = back;
		Pen.width = 1;
		Pen.addOval(Rect.aboutPoint(at, radius, radius)).fillStroke;
		label !? { Pen.stringCenteredIn(label.asString, Rect.aboutPoint(at, 30, 12), WellenwerkControls.font(10, true), back) };
	}
}
