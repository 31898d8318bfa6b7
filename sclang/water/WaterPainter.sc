// Draws a basin's heights in 3-D or from above. Signals do the sums, since their arithmetic is not interpreted.
WaterPainter {
	const shades = 256, mostFacets = 32, mostPixels = 64;
	classvar colors, pixels;
	var <camera, <>isFromAbove = false, <>gain = 2.5, <width = 2, <height = 2, heights, image, mesh;

	*new { ^super.new.prInit }

	prInit {
		var stops = ["03101f", "072b4d", "0b4f7c", "1683ad", "5cc8dd", "f2fdff"].collect(Color.fromHexString(_));
		colors = colors ?? {
			shades.collect { |i| var at = i / shades * (stops.size - 1); stops[at.asInteger].blend(stops[at.asInteger + 1], at.frac) }
		};
		pixels = pixels ?? { colors.collect(Image.colorToPixel(_)) };
		camera = WellenwerkCamera(-102, 42, 5.4, 1.86);
		heights = Signal.newClear(4);
	}

	show { |argHeights, argWidth, argHeight|
		heights = argHeights;
		width = argWidth;
		height = argHeight;
	}

	free { image !? (_.free); image = nil }

	draw { |extent|
		camera.extent = extent;
		if(isFromAbove) { this.prDrawAbove } { this.prDrawSolid }
	}

	// Where a place on the surface is drawn, or nil if it is behind the camera.
	project { |x, y|
		var box = this.prBox, z;
		if(isFromAbove) { ^(x @ y) * box.extent + box.origin };
		z = heights[(y * height).asInteger.clip(0, height - 1) * width + (x * width).asInteger.clip(0, width - 1)];
		^camera.project(this.prPlace(x, y, this.prRelief((z * gain).softclip)))
	}

	// The place on the surface under a point of the picture, or nil.
	locate { |point|
		var box = this.prBox, half = this.prHalf;
		var at = if(isFromAbove) { point - box.origin / box.extent } {
			camera.onLevel(point) !? { |place| (place[0] @ place[1].neg) / half + 1 / 2 }
		};
		^if(at.notNil and: { Rect(0, 0, 1, 1).containsPoint(at) }) { at }
	}

	prHalf { ^(width @ height) / max(width, height) }
	prRelief { |level| ^level * 0.24 }
	prPlace { |x, y, z| var half = this.prHalf; ^[x * 2 - 1 * half.x, 1 - (y * 2) * half.y, z] }

	prBox {
		var extent = camera.extent, half = this.prHalf, size = half * min(extent.x / half.x, extent.y / half.y) / 2;
		^Rect.aboutPoint(extent / 2, size.x, size.y)
	}

	// The heights, thinned to `most` a side and limited to ±1, inside a border that repeats the edge.
	prLevels { |most|
		var across = min(width, most), down = min(height, most), levels = Signal((across + 2) * (down + 2));
		var picks = { |count, from| (-1..count).collect { |i| (i.clip(0, count - 1) + 0.5 * from / count).asInteger } };
		var columns = picks.(across, width);
		picks.(down, height).do { |row|
			var start = row * width;
			columns.do { |column| levels = levels.add(heights[start + column]) }
		};
		^[(levels * gain).softclip, across, down]
	}

	// Crests are light, and so are slopes that face the upper left.
	prShades { |levels, stride|
		var slope = levels.rotate(-1) - levels.rotate(1) + levels.rotate(stride.neg) - levels.rotate(stride);
		^((slope * (stride / 22).clip(0.6, 3) + (levels * 0.7)).distort * 0.56 + 0.44 * shades).clip(0, shades - 1)
	}

	prDrawAbove {
		var levels, across, down, light, values, box = this.prBox;
		#levels, across, down = this.prLevels(mostPixels);
		light = this.prShades(levels, across + 2);
		values = Int32Array(light.size);
		light.do { |shade| values = values.add(pixels.clipAt(shade.asInteger)) };
		if(image.isNil or: { image.width != (across + 2) } or: { image.height != (down + 2) }) {
			this.free;
			image = Image(across + 2, down + 2).interpolation_(\smooth);
		};
		image.pixels = values;
		Pen.drawImage(box, image, Rect(1, 1, across, down));
	}

	prDrawSolid {
		var levels, across, down, light, stride, xs, ys, zs, scale, us, vs, points, half = this.prHalf;
		var toward = camera.toward, right = WellenwerkCamera.place(camera.azimuth + 90, 0);
		var up = WellenwerkCamera.place(camera.azimuth, camera.elevation + 90), extent = camera.extent;
		var order = { |count, isForward| if(isForward) { (0..count) } { (count..0) } };
		var columns, along = { |axis| (xs * axis[0]) + (ys * axis[1]) + (zs * axis[2]) };
		#levels, across, down = this.prLevels(mostFacets);
		stride = across + 2;
		light = this.prShades(levels, stride);
		light = light + light.rotate(-1) + light.rotate(stride.neg) + light.rotate(-1 - stride) / 4;
		#xs, ys = this.prMesh(across, down);
		xs = xs * half.x;
		ys = ys * half.y;
		zs = this.prRelief(levels);
		scale = Signal.newClear(zs.size).fill(camera.scale(#[0, 0, 0]) * camera.distance)
			/ (along.(toward).neg + camera.distance);
		us = along.(right) * scale + (extent.x / 2);
		vs = (along.(up) * scale).neg + (extent.y / 2);
		points = Array.fill(us.size) { |i| Point(us[i], vs[i]) };
		columns = order.(across, toward[0] > 0);
		// From far to near. Smoothed edges would leave seams between the facets.
		Pen.smoothing = false;
		order.(down, toward[1] < 0).do { |row|
			columns.do { |column|
				var at = row * stride + column;
				Pen.fillColor = colors.clipAt(light[at].asInteger);
				Pen.moveTo(points[at]).lineTo(points[at + 1]).lineTo(points[at + stride + 1]).lineTo(points[at + stride]).fill;
			}
		};
		Pen.smoothing = true;
		this.prDrawEdges(points, across, down, toward);
	}

	// The near walls hang from the surface's edge.
	prDrawEdges { |points, across, down, toward|
		var stride = across + 2, last = points.size - 1, eye = toward * camera.distance, half = this.prHalf;
		[
			[(0..stride - 1), 0 @ 0, 1 @ 0, eye[1] > half.y],
			[(last - stride + 1..last), 0 @ 1, 1 @ 1, eye[1] < half.y.neg],
			[(0, stride..last), 0 @ 0, 0 @ 1, eye[0] < half.x.neg],
			[(stride - 1, 2 * stride - 1..last), 1 @ 0, 1 @ 1, eye[0] > half.x]
		].do { |edge|
			var line = points[edge[0]], trace = { Pen.moveTo(line[0]); line.do(Pen.lineTo(_)) };
			var feet = edge[[2, 1]].collect { |at| camera.project(this.prPlace(at.x, at.y, -0.22)) };
			if(edge[3] and: { feet.every(_.notNil) }) {
				trace.value;
				feet.do(Pen.lineTo(_));
				Pen.fillColor = colors[if(edge[1].y == edge[2].y) { 56 } { 36 }];
				Pen.fill;
			};
			trace.value;
			Pen.width = 1.5;
			Pen.strokeColor = colors[if(edge[3]) { 200 } { 150 }];
			Pen.stroke;
		}
	}

	// The corners of the facets, from -1 to 1: the masses' centres, and the rim around them.
	prMesh { |across, down|
		var line = { |count| ((-1..count) + 0.5 / count).clip(0, 1) * 2 - 1 };
		if(mesh.isNil or: { mesh[2] != (across @ down) }) {
			mesh = [line.(across).dup(down + 2).flat.as(Signal), line.(down).neg.stutter(across + 2).as(Signal), across @ down]
		};
		^mesh
	}
}
