// A network's masses and links, to watch and to pull at. The server fits them into a cube; see networks/sketch.hpp.
MassNetView : SCViewHolder {
	var <net, <camera, <held, framing, centre, radius, reach, isFlat = true, masses, lines, askedAt, anchor, depth;

	*new { |net, parent, bounds| ^super.new.prInit(net, parent, bounds) }

	prInit { |argNet, parent, bounds|
		if(argNet.isKindOf(MassNet).not) { Error("MassNetView: net must be a MassNet, not %".format(argNet)).throw };
		net = argNet;
		camera = WellenwerkCamera(-72, 25, 5, 1.9);
		this.view = UserView(parent, bounds ?? { Rect(60, 40, 720, 540) }).name_("Mass network")
			.background_(WellenwerkControls.color(\back))
			.drawFunc_ { this.prDraw }
			.mouseDownAction_ { |view, x, y| this.prPress(x @ y); true }
			.mouseMoveAction_ { |view, x, y| this.prMove(x @ y); true }
			.mouseUpAction_ { this.prLetGo; true }
			.mouseWheelAction_ { |view, x, y, modifiers, dx, dy| camera.zoom(dy.sign, 2, 25); view.refresh; true }
			.keyDownAction_ { |view, char| if(char == $ ) { this.fit; true } };
		view.onClose = view.onClose.addFunc { this.prLetGo };
		WellenwerkFrameTimer(this, { this.prAsk }, 25);
		if(parent.isNil) { view.front };
	}

	fit { framing = askedAt = nil }
	isClosed { ^view.isNil or: { view.isClosed } }
	close { if(this.isClosed.not) { view.close } }

	prIsLive { ^net.bufnum.notNil and: { net.server.serverRunning } }

	// One request at a time. One that gets no answer, as over a reboot, is given up after a second.
	prAsk {
		var now = Main.elapsedTime;
		if(this.prIsLive.not) { masses !? { masses = nil; view.refresh }; ^this };
		if(askedAt.notNil and: { now - askedAt < 1 }) { ^this };
		askedAt = now;
		net.ask([\sketch] ++ framing, { |answers| { if(askedAt == now) { this.prShow(*answers) } }.defer }, {})
	}

	prShow { |numbers, dots, ends|
		var vectors = numbers.drop(1).clump(3);
		askedAt = nil;
		framing = vectors[0] ++ vectors[1];
		#centre, radius, reach = vectors[2..4];
		isFlat = numbers.last > 0;
		masses = dots.drop(1).clump(5);
		lines = ends.drop(1).clump(3);
		if(this.isClosed.not) { view.refresh }
	}

	// A flat network is seen from straight above.
	prCamera {
		var extent = view.bounds.extent, fit;
		if(isFlat.not) { ^camera.extent_(extent) };
		fit = min(extent.x / max(reach[0], 0.5), extent.y / max(reach[1], 0.4)) / min(extent.x, extent.y);
		^WellenwerkCamera(-90, 90, camera.distance, 2.2 * fit).extent_(extent)
	}

	prDraw {
		var eye, size;
		if(masses.size == 0) {
			^Pen.stringCenteredIn(if(this.prIsLive) { "This network has no masses" } { "This network is not on a server" },
				view.bounds.moveTo(0, 0), WellenwerkControls.font(12), WellenwerkControls.color(\text))
		};
		eye = this.prCamera;
		size = (min(eye.extent.x, eye.extent.y) / 14 / masses.size.sqrt).clip(1.5, 6);
		Pen.strokeColor = Color.fromHexString("#4cc6dc").alpha_(if(isFlat) { 1 } { 0.7 });
		// Qt strokes many short paths faster than one that crosses itself.
		lines.pairsDo { |from, to| eye.trace([from, to]); Pen.stroke };
		[Color.fromHexString("#e0604c"), Color.fromHexString("#f0fcff")].do { |color, isMobile|
			Pen.fillColor = color;
			masses.do { |mass| if(mass[4] == isMobile) { this.prDot(eye, mass, size) } }
		};
		Pen.fillColor = WellenwerkControls.color(\accent);
		masses.do { |mass| if(mass[3] == held) { this.prDot(eye, mass, size + 2) } }
	}

	prDot { |eye, mass, size| eye.project(mass) !? { |at| Pen.fillOval(Rect.aboutPoint(at, size, size)) } }

	prPress { |point|
		var eye, closest = 20;
		this.prLetGo;
		anchor = point;
		if(masses.isNil) { ^this };
		eye = this.prCamera;
		masses.do { |mass|
			var gap = eye.project(mass) !? (_.dist(point)) ? inf;
			if(gap < closest) { closest = gap; held = mass[3].asInteger; depth = eye.depth(mass) }
		};
		this.prMove(point)
	}

	prMove { |point|
		var position;
		if(held.notNil and: { this.prIsLive }) {
			position = this.prCamera.atDepth(point, depth) * radius + centre;
			^net.send(\hold, held, if(net.dimensions == 1) { position[if(isFlat) { 1 } { 2 }] } { position.keep(net.dimensions) })
		};
		if(anchor.notNil and: { isFlat.not }) { camera.orbit(point - anchor); anchor = point; view.refresh }
	}

	prLetGo {
		if(held.notNil and: { this.prIsLive }) { net.send(\letgo) };
		held = anchor = nil
	}
}

+ MassNet {
	gui { |parent, bounds| ^MassNetView(this, parent, bounds) }
}
