// Where the microphones stand. It owns a Buffer of four channels: azimuth, elevation, radius and gain.
DirectivityLayout {
	var <server, <buffer, rows;

	*new { |positions, server|
		var rows = this.prRows(positions ?? { this.icosahedron });
		^super.new.prInit(server).set(rows)
	}

	*read { |path, action, onFailure, server|
		^super.new.prInit(server).read(path, action, onFailure)
	}

	*icosahedron {
		var azimuths = #[0, 72, 0, 144, -144, -72, 36, 108, 180, -36, 0, -108];
		^[azimuths, [90] ++ (26.565 ! 5) ++ (-26.565 ! 4) ++ [-90, -26.565], 1.4].flop
	}

	*ring { |size = 8, radius = 1.4, elevation = 0|
		^Array.fill(size, { |i| [(360 * i / size).wrap(-180.0, 180.0), elevation, radius] })
	}

	set { |positions|
		var checked = this.class.prRows(positions);
		this.prSend(checked);
		this.prAdopt(checked);
	}

	read { |path, action, onFailure|
		this.bufnum;
		if(path.isKindOf(PathName)) { path = path.fullPath };
		path = path.asString.standardizePath;
		if(server.isLocal) { path = WellenwerkJob.prAbsolute(path) };
		WellenwerkServerJob(server, \readLayout, [samples: buffer, path: path], { |results|
			if(buffer.notNil) {
				this.prAdopt(results["positions"].clump(4));
				action.value(this);
			}
		}, onFailure ? { |message| "DirectivityLayout: %".format(message).error });
	}

	size { ^rows.size }
	positions { ^rows.collect(_.keep(3)) }
	gains { ^rows.collect(_.last) }

	gains_ { |gains|
		gains = gains ?? { 1 ! this.size };
		if(gains.size != this.size) {
			Error("DirectivityLayout: got % gains for % microphones".format(gains.size, this.size)).throw
		};
		this.set(this.positions.collect { |position, i| position ++ [gains[i]] })
	}

	bufnum { ^(buffer ?? { Error("DirectivityLayout: it has been freed").throw }).bufnum }
	asUGenInput { ^this.bufnum }
	asControlInput { ^this.bufnum }

	free {
		buffer.free;
		buffer = nil;
	}

	printOn { |stream|
		stream << "DirectivityLayout(" << this.size << " microphones)"
	}

	prInit { |argServer|
		server = argServer ? Server.default;
		if(server.hasBooted.not) {
			Error("DirectivityLayout: the server '%' is not running".format(server.name)).throw
		};
		rows = [];
		buffer = WellenwerkBuffer(server, 0, 4).onBoot_ { if(rows.notEmpty) { this.prSend(rows) } };
	}

	prSend { |argRows| server.listSendMsg([\b_gen, this.bufnum, \DirectivityLayoutSet, -1] ++ argRows.flat) }

	prAdopt { |argRows|
		rows = argRows;
		buffer !? { buffer.numFrames = rows.size };
		this.changed(\positions);
	}

	// Four numbers per microphone. An Array of plain numbers is a ring of azimuths.
	*prRows { |positions|
		if(positions.isSequenceableCollection.not or: { positions.isString } or: { positions.size.inclusivelyBetween(2, 64).not }) {
			Error("DirectivityLayout: a layout is an Array of 2 to 64 positions; for a file, use DirectivityLayout.read").throw
		};
		^positions.as(Array).collect { |position, i|
			var row = position.asArray.as(Array), refuse = { |cause|
				Error("DirectivityLayout: microphone % %".format(i + 1, cause)).throw
			};
			if(row.size.inclusivelyBetween(1, 4).not or: { row.any { |x| x.isNumber.not or: { (x.abs < 1e9).not } } }) {
				refuse.("needs the numbers [azimuth, elevation, radius], not %".format(position))
			};
			row = (row ++ #[0, 0, 1.4, 1].drop(row.size)).asFloat;
			if(row[2] <= 0) { refuse.("has a radius of 0 or less") };
			if(row[3].inclusivelyBetween(0, 16).not) { refuse.("has a gain that is not from 0 to 16") };
			row
		}
	}

	// As inputs of a UGen, Arrays become LocalBufs.
	*prLocal { |values, channels|
		var buffer = LocalBuf(values.size div: channels, channels);
		SetBuf(buffer, values);
		^buffer
	}

	*prLayoutInput { |layout| ^if(layout.isSequenceableCollection) { this.prLocal(this.prRows(layout).flat, 4) } { layout ? -1 } }

	*prGainsInput { |ugenClass, gains|
		if(gains.isSequenceableCollection.not) { ^gains ? -1 };
		if(gains.every(_.isNumber).not) {
			Error("%: gains must be numbers or a Buffer; to move them, multiply the signals".format(ugenClass.name)).throw
		};
		^this.prLocal(gains.as(Array), 1)
	}
}
