// The 3-D picture of a DirectivityStage, and what the pointer does in it.
DirectivityScene : SCViewHolder {
	const reach = 18;
	var <stage, <>isWalking = false, <timer, orbiter, walker, painter, shown, pointer, held, isFar, isBeside, grip;

	*new { |stage, parent, bounds| ^super.new.prInit(stage, parent, bounds) }

	prInit { |argStage, parent, bounds|
		stage = argStage;
		orbiter = WellenwerkCamera(55, 22, stage.radius * 5, 1.7);
		walker = WellenwerkCamera(lens: 0.75);
		painter = DirectivityPainter(stage);
		this.view = UserView(parent, bounds).name_("scene").minSize_(300 @ 240)
			.drawFunc_ { painter.paint(this.camera, isWalking) }
			.mouseDownAction_ { |view, x, y| this.prGrab(x @ y); true }
			.mouseMoveAction_ { |view, x, y, modifiers| this.prDrag(x @ y, modifiers.isShift); true }
			.mouseUpAction_ { pointer = held = nil; true }
			.mouseWheelAction_ { |view, x, y, modifiers, dx, dy| this.prZoom(x @ y, (dy / 15).clip2(1)); true };
		timer = WellenwerkFrameTimer(view, {
			var now = [stage.version, isWalking, orbiter.azimuth, orbiter.elevation, orbiter.distance];
			stage.watch;
			if(now != shown) { shown = now; view.refresh }
		});
	}

	camera {
		var at = stage.listeners[stage.listener];
		^if(isWalking) { walker.moveTo(at[0], at[1], max(at[2], 0.2)) } { orbiter }.extent_(view.bounds.extent)
	}

	pointOf { |index| ^this.camera.project(this.prPlaceOf(index)) }

	prPlaceOf { |index| ^WellenwerkCamera.place(*stage.listeners[index]) }

	// The nearest listener within reach of the pointer. A walker does not see itself.
	prListenerAt { |point|
		var gaps = stage.listeners.collect { |at, i|
			if(isWalking and: { i == stage.listener }) { inf } { this.pointOf(i) !? (_.dist(point)) ? inf }
		};
		^if(gaps.minItem <= reach) { gaps.minIndex }
	}

	prGrab { |point|
		var place;
		pointer = point;
		held = this.prListenerAt(point);
		if(held.isNil) { ^this };
		stage.listener = held;
		if(isWalking) { held = nil; ^this };
		place = this.prPlaceOf(held);
		grip = this.pointOf(held) - point;
		isFar = (place * (orbiter.toward * orbiter.distance - place)).sum < 0;
		isBeside = false;
	}

	prDrag { |point, isLevel|
		if(pointer.isNil) { ^this };
		if(held.isNil) { this.camera.orbit(point - pointer); this.prWalk } {
			if(held < stage.listeners.size) { if(isLevel) { this.prSlide(point + grip) } { this.prCircle(point + grip) } }
		};
		pointer = point;
	}

	// A listener that is pulled over the outline of its sphere comes back on the other side.
	prCircle { |point|
		var distance = stage.listeners[held][2], place = orbiter.onSphere(point, distance, isFar), at;
		var isOutside = (orbiter.project(place) ? point).dist(point) > reach;
		if(isOutside and: isBeside.not) { isFar = isFar.not };
		isBeside = isOutside;
		at = WellenwerkCamera.direction(place);
		stage.direct(at[0], at[1], distance, held);
	}

	prSlide { |point|
		orbiter.onLevel(point, this.prPlaceOf(held)[2]) !? { |place|
			if(place.squared.sum.sqrt < (stage.radius * 15)) { stage.position(place[0], place[1], place[2], held) }
		}
	}

	prZoom { |point, steps|
		var index = if(isWalking.not) { held ?? { this.prListenerAt(point) } }, radius = stage.radius;
		case
		{ index.notNil } {
			stage.direct(distance: (stage.listeners[index][2] * (0.9 ** steps)).clip(radius / 5, radius * 15), index: index)
		}
		{ isWalking } {
			stage.direct(distance: this.camera.zoom(steps, radius / 5, radius * 15).distance)
		}
		{ orbiter.zoom(steps, radius * 1.5, radius * 40) }
	}

	prWalk { if(isWalking) { stage.direct(walker.azimuth, walker.elevation) } }
}
