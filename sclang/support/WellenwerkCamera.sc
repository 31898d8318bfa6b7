// A camera that circles the origin and looks at it. Places are [x, y, z] with z upward, and angles are degrees.
WellenwerkCamera {
	const <near = 0.1;
	var <azimuth, <elevation, <distance, <>lens, <>extent, <toward, right, up;

	*new { |azimuth = 30, elevation = 20, distance = 5, lens = 1.3|
		^super.new.lens_(lens).extent_(1 @ 1).moveTo(azimuth, elevation, distance)
	}

	*place { |azimuth, elevation, distance = 1|
		var around = azimuth.degrad, height = elevation.degrad;
		^[height.cos * around.cos, height.cos * around.sin, height.sin] * distance
	}

	*direction { |place|
		var level = hypot(place[0], place[1]);
		^[atan2(place[1], place[0]).raddeg, atan2(place[2], level).raddeg, hypot(level, place[2])]
	}

	moveTo { |argAzimuth, argElevation, argDistance|
		azimuth = argAzimuth.asFloat.wrap(-180.0, 180.0);
		elevation = argElevation.asFloat.clip(-90, 90);
		distance = argDistance;
		toward = this.class.place(azimuth, elevation);
		right = this.class.place(azimuth + 90, 0);
		up = this.class.place(azimuth, elevation + 90);
	}

	orbit { |pixels| this.moveTo(azimuth - (pixels.x * 0.4), elevation + (pixels.y * 0.4), distance) }
	zoom { |steps, least = 1, most = 50| this.moveTo(azimuth, elevation, (distance * (0.9 ** steps)).clip(least, most)) }

	depth { |place| ^distance - (place[0] * toward[0]) - (place[1] * toward[1]) - (place[2] * toward[2]) }
	scale { |place| ^this.prFocus / max(this.depth(place), near) }

	project { |place|
		var depth = this.depth(place), scale;
		if(depth < near) { ^nil };
		scale = this.prFocus / depth;
		^Point(
			(place[0] * right[0]) + (place[1] * right[1]) * scale + (extent.x / 2),
			(place[0] * up[0]) + (place[1] * up[1]) + (place[2] * up[2]) * scale.neg + (extent.y / 2))
	}

	trace { |places|
		var isDown = false;
		places.do { |place|
			var point = this.project(place);
			point !? { if(isDown) { Pen.lineTo(point) } { Pen.moveTo(point) } };
			isDown = point.notNil;
		}
	}

	onSphere { |point, radius, isFar = false|
		var ray = this.prRay(point), eye = toward * distance;
		var along = (eye * ray).sum.neg, room = radius.squared - distance.squared + along.squared;
		var place = ray * (max(room, 0).sqrt * if(isFar or: { radius >= distance }) { 1 } { -1 } + along) + eye;
		^place * (radius / max(place.squared.sum.sqrt, 1e-9))
	}

	onLevel { |point, z = 0|
		var ray = this.prRay(point), eye = toward * distance, along = (z - eye[2]) / ray[2];
		^if(along > 0 and: { along < inf }) { ray * along + eye }
	}

	atDepth { |point, depth|
		var ray = this.prRay(point);
		^ray * (depth / (ray * toward).sum.neg) + (toward * distance)
	}

	prFocus { ^lens * min(extent.x, extent.y) }

	prRay { |point|
		var offset = (point - (extent / 2)) / this.prFocus;
		var ray = (right * offset.x) - (up * offset.y) - toward;
		^ray / ray.squared.sum.sqrt
	}
}
