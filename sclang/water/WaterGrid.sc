// An 8 x 8 MIDI grid: its buttons drop stones, and its lights show the surface.
WaterGrid {
	classvar all;
	var player, out, <srcID, <notes, <>palette, <>chan = 0, <>gain = 4, lit, responder, feed;

	*new { |player, out, srcID, layout = \launchpad| ^super.newCopyArgs(player, out, srcID).prInit(layout) }

	*prClaims { |source| ^all.asArray.any { |grid| grid.srcID == source } }

	// The top left note, the step from row to row, and velocities from dark to bright.
	*prLayouts {
		^(launchpad: [81, -10, #[0, 47, 46, 45, 41, 37, 3]], launchpadS: [0, 16, #[12, 28, 44, 60, 62, 63]],
			push: [92, -8, #[0, 47, 46, 45, 41, 37, 3]], apcMini: [56, -8, #[0, 1, 5, 3]])
	}

	prInit { |layout|
		var known = this.class.prLayouts[layout];
		notes = known !? { 64.collect { |i| known[0] + (i div: 8 * known[1]) + (i % 8) } } ?? { layout.asArray.flat };
		if(notes.size != 64 or: { notes.every(_.isInteger).not }) {
			Error("WaterGrid: the layout must be 64 notes or one of %, not %"
				.format(this.class.prLayouts.keys.asArray.sort.join(", "), layout)).throw
		};
		palette = known !? (_[2]) ?? { (0, 18..126) };
		lit = nil ! 64;
		responder = WaterMIDI.prNotes({ |note, force|
			notes.indexOf(note) !? { |i| player.drop(i % 8 + 0.5 / 8, (i div: 8) + 0.5 / 8, force) }
		}, srcID);
		// 15 full updates a second still fit through a MIDI cable.
		out !? { feed = WaterFeed(player.basin, { |heights, width, height| this.prShow(heights, width, height) }, 15) };
		all = all.add(this);
	}

	free {
		all.remove(this);
		responder.free;
		feed !? { feed.free; 64.do(this.prLight(_, palette[0])) };
	}

	prShow { |heights, width, height|
		64.do { |i|
			var column = (i % 8 + 0.5 / 8 * width).asInteger, row = ((i div: 8) + 0.5 / 8 * height).asInteger;
			var level = (heights[row * width + column] * gain).abs.min(1).sqrt;
			this.prLight(i, palette.clipAt((level * palette.size).asInteger))
		}
	}

	prLight { |i, velocity|
		if(lit[i] != velocity) { lit[i] = velocity; out.noteOn(chan, notes[i], velocity) }
	}
}
