// Points on a basin, each with a pitch, that ring as the waves pass them.
WaterChime : WaterInstrument {
	const <maxPoints = 64;
	var <points, <>selected, <>isPlacing = false, synths, carried, pointsDue = -inf;

	*initClass {
		StartUp.add {
			SynthDef(\wellenwerk_water_chime, { |basin, bus, placeX, placeY, pitch, ring, preset|
				var fade = Linen.kr(WellenwerkOwner.gate(0.1), 0.05, 1, 0.1, Done.freeSelf);
				var sound = MeshChime.ar(basin, placeX, placeY, pitch, ring, preset) * fade;
				Out.ar(bus, Pan2.ar(sound, Lag.kr(placeX, 0.05) - 0.5 * 1.6))
			}).add
		}
	}

	*new { |points, maxSize = 48, out = 0, server|
		points = points ?? {
			[72, 74, 76, 79, 81, 84, 88].collect { |note, i| Polar(0.3, i / 7 * 2pi).asPoint.asArray + 0.5 ++ note.midicps }
		};
		points.do { |point| this.prCheck(*point) };
		^super.new.prInit(maxSize, out, server).prInitPoints(points)
	}

	*prSpecs { |maxSize|
		^super.prSpecs(maxSize).putAll((ring: ControlSpec(0.1, 12, \exp, default: 2.5), preset: ControlSpec(0, 1, \lin, 1, 0)))
	}

	*prCheck { |x, y, freq|
		if([x, y, freq].every { |value| value.isNumber and: { value.abs < 1e9 } }.not) {
			Error("WaterChime: a point is x, y and a frequency, not %".format([x, y, freq])).throw
		};
		^[x.clip(0, 1), y.clip(0, 1), freq.clip(8, 20000)]
	}

	prInitPoints { |list|
		points = [];
		list.do { |point| this.add(*point) };
		selected = nil;
	}

	add { |x = 0.5, y = 0.5, freq = 880|
		if(points.size >= maxPoints) { ^"WaterChime: it holds at most % points".format(maxPoints).warn };
		points = points ++ [this.class.prCheck(x, y, freq)];
		selected = points.size - 1;
		this.prKeepPoints;
		synths !? { synths = synths.add(this.prRing(points.last)) };
	}

	move { |index, x, y| points[index] !? { |point| this.prPut(index, x, y, point[2]) } }
	tune { |index, freq| points[index] !? { |point| this.prPut(index, point[0], point[1], freq) } }

	remove { |index|
		if(points[index].isNil) { ^this };
		points = points.reject { |point, i| i == index };
		this.prKeepPoints;
		synths !? { this.prSend(synths.removeAt(index).setMsg(\gate, 0), this.prInTurn) };
		selected = nil;
	}

	drop { |x = 0.5, y = 0.5, force = 1|
		if(this.prIsPlace(x, y, force).not) { ^this };
		this.prWake;
		WaterInstrument.prDropOn(basin, x, y, force * settings[\force], this.prLatency)
	}

	// Their count leads them, so that a chime without points differs from one that was never kept.
	prKeepPoints { kept !? { kept[\points] = ([points.size] ++ points.flatten).join(" ") } }

	prRecall {
		var numbers = kept[\points].split($ ).collect(_.asFloat);
		if(kept[\points].isEmpty) { ^this };
		if(numbers[0] * 3 + 1 != numbers.size or: { numbers.every { |value| value.abs < 1e9 }.not }) {
			^"WaterChime: the points in '%' are damaged, and are left out".format(kept.path).warn
		};
		points.size.do { this.remove(0) };
		this.prInitPoints(numbers.drop(1).clump(3))
	}

	// The points start to listen with the first stone, so Cmd-period leaves silence.
	prWake { if(synths.isNil and: group.notNil) { synths = points.collect(this.prRing(_)) } }
	prForget { super.prForget; synths = nil }
	prShownStone { this.prWake }
	prShowSettings { super.prShowSettings; this.prWake }
	prChanged { |key| if(key == \rain) { this.prWake } }
	prPointControls { |point| ^[#[\placeX, \placeY, \pitch], point].lace(6) }

	// A hand's change to a point must not overtake the routine's message that makes it.
	prInTurn {
		var now = thisThread.seconds, latency = this.prLatency;
		if(pointsDue > (now + (latency ? 0))) { latency = pointsDue - now + 1e-6 };
		pointsDue = now + (latency ? 0);
		^latency
	}

	prRing { |point|
		var synth = Synth.basicNew(\wellenwerk_water_chime, server);
		this.prSend(synth.addBeforeMsg(output, this.prControls ++ this.prPointControls(point)), this.prInTurn);
		^synth
	}

	prPut { |index, x, y, freq|
		points = points.copy.put(index, this.class.prCheck(x, y, freq));
		this.prKeepPoints;
		synths !? { this.prSend(synths[index].setMsg(*this.prPointControls(points[index])), this.prInTurn) };
	}

	prTouch { |last, x, y, force|
		if(last.isNil) { this.drop(x, y, force) };
		^true
	}

	// The panel's pointer drags a point that it meets, and else places one or touches the water.
	prPoint { |id, x, y, isNew|
		if(isNew) {
			carried = points.detectIndex { |point| hypot(point[0] - x, point[1] - y) < 0.04 };
			if(carried.isNil and: isPlacing and: { points.size < maxPoints }) {
				this.add(x, y, #[72, 74, 76, 79, 81, 84, 86, 88, 91, 93].wrapAt(points.size).midicps);
				carried = selected;
			};
			selected = carried ? selected;
		} {
			carried !? { this.move(carried, x, y) }
		};
		if(carried.isNil) { this.touch(id, x, y) }
	}

	prTitle { ^"Wind chime" }
	prHint { ^if(isPlacing) { "Click on the water to place a point." } { "Touch the water, or drag a point." } }
	prSliders { ^#[\rain, \decay, \stiffness, \force, \speed, \size, \volume] }
	prMarks { ^points.collect { |point, i| [point[0], point[1], WaterPanel.prNoteName(point[2]), i == selected] } }
}
