// The record alone on black, to project onto a real platter.
TurntableProjection {
	var <deck, <window, <record, hint, hintEnd, anchor;

	*new { |deck, bounds| ^super.newCopyArgs(deck).prInit(bounds) }

	prInit { |bounds|
		var settings = deck.settings;
		window = Window("Turntable projection", bounds ?? { Window.screenBounds }, border: false).background_(Color.black);
		record = TurntableRecord(deck).background_(Color.black).hasArm_(false);
		window.layout = HLayout(record.view).margins_(0);
		hint = StaticText(record.view, Rect(16, 8, 900, 24)).stringColor_(WellenwerkControls.color(\dim))
			.font_(WellenwerkControls.font).string_(
				"Drag or arrow keys: centre     Wheel, + and -: size     R: reset     T: timecode     Space: play     Esc: leave");
		record.view
			.mouseDownAction_ { |view, x, y| anchor = record.center - (x @ y / view.bounds.extent); true }
			.mouseMoveAction_ { |view, x, y| anchor !? { this.center = x @ y / view.bounds.extent + anchor }; true }
			.mouseWheelAction_ { |view, x, y, modifiers, dx, dy| this.size = this.size * (1.02 ** dy.sign); true };
		window.view.keyDownAction = { |view, char, modifiers, unicode, keycode, key| this.prKey(char, key); true };
		hintEnd = Main.elapsedTime + 6;
		WellenwerkFrameTimer(window.view, {
			record.center = settings[\centerX] @ settings[\centerY];
			record.size = settings[\size];
			hint.visible = Main.elapsedTime < hintEnd;
		});
		window.front.fullScreen;
	}

	center { ^deck.settings[\centerX] @ deck.settings[\centerY] }
	center_ { |point| deck.settings.put(\centerX, point.x).put(\centerY, point.y) }
	size { ^deck.settings[\size] }
	size_ { |value| deck.settings[\size] = value }

	isClosed { ^window.isClosed }
	close { if(window.isClosed.not) { window.close } }

	prKey { |char, key|
		var arrow = #[[-1, 0], [0, -1], [1, 0], [0, 1]][key - 16r1000012];
		arrow !? { ^this.center = arrow.asPoint / record.view.bounds.extent + this.center };
		if(key == 16r1000000) { ^this.close };
		switch(char.toLower,
			$+, { this.size = this.size + 0.004 },
			$=, { this.size = this.size + 0.004 },
			$-, { this.size = this.size - 0.004 },
			$r, { this.center_(0.5 @ 0.5).size_(deck.settings.specs[\size].default) },
			$t, { deck.timecode = deck.timecode.not },
			Char.space, { if(deck.isPlaying) { deck.stop } { deck.play } },
			{ hintEnd = Main.elapsedTime + 6 })
	}
}
