// Keys, sliders and labels in Wellenwerk's look. Each asks a function for its value, so none can go stale.
WellenwerkControls {
	classvar colors;
	var watchers;

	*color { |name|
		colors = colors ?? {
			(back: "101216", panel: "1f232b", line: "39404d", text: "e6e9ef", dim: "8d96a6", accent: "ffb547",
				mark: "ff3b3b", cue: "58e0a0").collect(Color.fromHexString(_))
		};
		^colors[name]
	}

	*font { |size = 12, bold = false| ^Font(Font.defaultSansFace, size, bold) }

	// Redraws those whose value has changed.
	update { watchers.do(_.value) }

	key { |name, label, isLit, onPress, onRelease|
		var isDown = false;
		var view = this.prView(name, { [label.value, isLit.value == true, isDown] }, { |box, state|
			Pen.fillColor = this.class.color(case { state[1] } { \accent } { state[2] } { \line } { \panel });
			Pen.addRoundedRect(box, 5, 5);
			Pen.fill;
			Pen.stringCenteredIn(state[0], box, this.class.font(12, true),
				this.class.color(if(state[1]) { \back } { \text }));
		});
		^view.fixedHeight_(30).minWidth_(44)
			.mouseDownAction_ { |view, x, y, modifiers, button| isDown = true; onPress.value(modifiers, button); true }
			.mouseUpAction_ { isDown = false; onRelease.value; true }
	}

	slider { |name, label, spec, get, set, format|
		var drag = { |view, x| set.value(spec.value.map(x - 7 / (view.bounds.width - 14))); true };
		var view = this.prView(name, { [get.value, spec.value] }, { |box, state|
			var place = { |value| state[1].unmap(value) * (box.width - 14) + 7 };
			var x = place.(state[0]), y = box.height - 10;
			var from = if(state[1].minval == state[1].maxval.neg) { place.(0) } { 7 };
			var top = Rect(2, 0, box.width - 4, 18);
			Pen.stringLeftJustIn(label, top, this.class.font(11), this.class.color(\dim));
			Pen.stringRightJustIn(format.value(state[0]) ? "", top, this.class.font(11), this.class.color(\text));
			Pen.width = 4;
			Pen.capStyle = 1;
			[[7, box.width - 7, \line], [from, x, \accent]].do { |part|
				Pen.strokeColor = this.class.color(part[2]);
				Pen.line(part[0] @ y, part[1] @ y);
				Pen.stroke;
			};
			Pen.fillColor = this.class.color(\text);
			Pen.fillOval(Rect.aboutPoint(x @ y, 7, 7));
		});
		^view.fixedHeight_(38).minWidth_(90).mouseMoveAction_(drag)
			.mouseDownAction_ { |view, x, y, modifiers, button, clicks|
				if(clicks == 2) { set.value(spec.value.default); true } { drag.(view, x) }
			}
	}

	label { |name, text, size = 12, color = \text, align = \left|
		^this.prView(name, text, { |box, string|
			Pen.perform(if(align == \right) { \stringRightJustIn } { \stringLeftJustIn },
				string, box, this.class.font(size, size > 12), this.class.color(color))
		}).fixedHeight_(size + 10)
	}

	prView { |name, state, draw|
		var view = UserView().name_(name.asString).canFocus_(false), shown;
		watchers = watchers.add {
			var now = state.value;
			if(now != shown) { shown = now; view.refresh }
		};
		^view.drawFunc_ { draw.value(view.bounds.moveTo(0, 0), state.value) }
	}
}
