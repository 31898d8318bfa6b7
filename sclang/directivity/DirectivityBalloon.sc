// A pattern's levels as a lit surface: far out and amber where it is loud, close in and blue where it is quiet.
DirectivityBalloon {
	const range = 30;
	classvar ramp;
	var levels, size, top = 0, corners, faces;

	*color { |height|
		ramp = ramp ?? { #["2b2f77", "2f62c4", "2fb3c2", "9fd97a", "ffd45e", "ff8a47"].collect(Color.fromHexString(_)) };
		^ramp.blendAt(height.clip(0, 1).squared * (ramp.size - 1))
	}

	// Decibels, in rows from the lowest pole to the highest. A row goes once around from -180 degrees.
	shape { |argLevels, argSize|
		var rows, columns, heights;
		if(argLevels === levels and: { argSize == size }) { ^this };
		levels = argLevels;
		size = argSize;
		corners = faces = nil;
		if(levels.isNil) { ^this };
		#rows, columns = levels.shape;
		top = (levels.flat.maxItem.max(0) - 0.05).roundUp(1).asInteger;
		heights = levels.flat.linlin(top - range, top, 0.0, 1.0);
		corners = heights.collect { |height, i|
			WellenwerkCamera.place(i % columns / columns * 360 - 180, (i div: columns) / (rows - 1) * 180 - 90,
				max(height, 0.02) * size)
		};
		faces = (rows - 1 * columns).collect { |i|
			var next = i + 1 % columns + i.trunc(columns), around = [i, next, next + columns, i + columns];
			var a = corners[around[2]] - corners[i], b = corners[around[3]] - corners[next];
			var normal = (a.rotate(-1) * b.rotate(1)) - (a.rotate(1) * b.rotate(-1));
			[around, corners[around].mean, normal / max(normal.squared.sum.sqrt, 1e-12), this.class.color(heights[around].mean)]
		};
	}

	// `inside` draws what the balloon encloses.
	paint { |camera, inside, opacity = 1|
		var points, eye, lamp, front = [];
		if(faces.isNil) { ^inside.value };
		points = corners.collect(camera.project(_));
		eye = camera.toward * camera.distance;
		lamp = WellenwerkCamera.place(camera.azimuth - 35, camera.elevation + 30);
		faces.do { |face|
			var facing = (eye - face[1] * face[2]).sum > 0;
			if(facing) { front = front.add(face) } { this.prFace(points[face[0]], face[3], 0.45, opacity * 0.5) }
		};
		inside.value;
		front.do { |face|
			this.prFace(points[face[0]], face[3], (face[2] * lamp).sum.max(0) * 0.6 + 0.45, opacity * 0.66)
		};
	}

	paintLegend { |box|
		var text = box.moveBy(0, 8).height_(16), font = WellenwerkControls.font(10), dim = WellenwerkControls.color(\dim);
		if(faces.isNil) { ^this };
		30.do { |i|
			Pen.fillColor = this.class.color(i / 29);
			Pen.fillRect(Rect(box.width * i / 30 + box.left, box.top, box.width / 30, box.height));
		};
		Pen.stringLeftJustIn((top - range).asString, text, font, dim);
		Pen.stringRightJustIn(top.asString + "dB", text, font, dim);
	}

	prFace { |points, color, light, alpha|
		if(points.includes(nil)) { ^this };
		Pen.fillColor = Color(min(color.red * light, 1), min(color.green * light, 1), min(color.blue * light, 1), alpha);
		Pen.moveTo(points[3]);
		points.do { |point| Pen.lineTo(point) };
		Pen.fill;
	}
}
