// What the pad and the wind chime share: a basin, its settings, fingers, an output, and a life through Cmd-period.
WaterInstrument {
	var <server, <basin, <settings, <out, <group, owner, runner, output, bus, touches, finger, inputs, panel;
	var isReady = false, isFreed = false, backlog = 0, sender, kept, shown;

	*initClass {
		StartUp.add {
			SynthDef(\wellenwerk_water_basin, { |basin, decay, stiffness, speed, size, rain, force, press, fingerX, fingerY|
				// In each step the waves keep the root of 1 - damping.
				var damping = 1 - (1e-6 ** (decay * speed * 120).reciprocal);
				WaterMeshRun.ar(basin, stoneSize: (size / 6).clip(2, 5), damping: damping, stiffness: stiffness, speed: speed,
					width: size, height: size, rain: rain, rainForce: force * 0.6, press: Lag.kr(press, 0.1),
					fingerX: fingerX, fingerY: fingerY)
			}).add;
			SynthDef(\wellenwerk_water_stone, { |basin, x, y, force|
				MeshFM.ar(1, x, y, force, basin: basin);
				Line.kr(0, 0, 0.01, doneAction: Done.freeSelf)
			}).add;
			SynthDef(\wellenwerk_water_out, { |in, out, volume|
				var gate = WellenwerkOwner.gate(0.05, Done.freeGroup);
				var level = Lag.kr(volume.dbamp, 0.05) * Linen.kr(gate, 0, 1, 0.05, Done.freeGroup);
				Out.ar(out, Limiter.ar(In.ar(in, 2) * level, 0.95, 0.002))
			}).add;
		}
	}

	*prDropOn { |basin, x, y, force, latency|
		basin.buffer.prHoldFor((latency ? 0) + 0.5);
		basin.server.makeBundle(latency) {
			Synth.grain(\wellenwerk_water_stone, [\basin, basin.bufnum, \x, x, \y, y, \force, force], basin.server)
		}
	}

	*prSpecs { |maxSize|
		^(decay: ControlSpec(0.2, 30, \exp, default: 4), stiffness: ControlSpec(0.01, 0.45, \exp, default: 0.125),
			force: ControlSpec(0.05, 4, \exp, default: 1), speed: ControlSpec(0.05, 8, \exp, default: 0.6),
			size: ControlSpec(8, maxSize, \lin, 1, min(24, maxSize)), volume: ControlSpec(-60, 12, default: 0),
			rain: ControlSpec(0, 20, 4, default: 0))
	}

	prInit { |maxSize, argOut, argServer|
		server = argServer ? Server.default;
		if(server.serverRunning.not) { Error("%: the server '%' is not running".format(this.class.name, server.name)).throw };
		out = argOut;
		sender = WellenwerkSender(server);
		WaterMesh.prCheckRange(this.class.name, \maxSize, maxSize, 8, 512);
		maxSize = maxSize.asInteger;
		settings = WellenwerkSettings(this.class.prSpecs(maxSize));
		basin = WaterMesh(maxSize, maxSize, server);
		touches = Dictionary.new;
		inputs = IdentityDictionary.new;
		[ServerBoot, ServerTree, ServerQuit].do(_.add(this, server));
		CmdPeriod.add(this);
		this.prStart;
	}

	get { |key| ^settings[this.prKey(key)] }

	set { |... pairs| pairs.pairsDo { |key, value| this.prSet(key, value) } }

	// Apart from `settings`, in which the rain stops whenever the server does.
	keep { |name = \default|
		var specs = settings.specs.collect { |spec, key| spec.copy.default_(settings[key]) };
		if(kept.notNil) { ^this };
		specs.putAll((port: ControlSpec(0, 65535, \lin, 1, inputs[\osc] !? (_.port) ? 0), points: ""));
		kept = WellenwerkSettings(specs).keep(name, this.class.name ++ "-");
		settings.specs.keysDo { |key| if(kept[key] != settings[key]) { this.prSet(key, kept[key]) } };
		this.prRecall;
		if(kept[\port] > 0 and: { inputs[\osc].isNil }) {
			try { this.osc(kept[\port].asInteger) } { |error| error.what.warn }
		}
	}

	touch { |id, x, y, force = 1|
		if(this.prIsPlace(x, y, force).not) { ^this };
		if(touches[id].notNil) {
			finger = id;
			sender.set(runner, [\press, force.clip(0, 2) * 0.3, \fingerX, x, \fingerY, y]);
		};
		touches[id] = this.prTouch(touches[id], x, y, force);
	}

	release { |id|
		touches.removeAt(id) !? (this.prRelease(_));
		if(finger.notNil and: { finger == id }) { finger = nil; sender.set(runner, [\press, 0]) };
	}

	numTouches { ^touches.size }

	gui { |parent, bounds|
		if(parent.notNil or: { panel.isNil } or: { panel.isClosed }) { panel = WaterPanel(this, parent, bounds) } { panel.front };
		^panel
	}

	show { |name, network, port, browser|
		if(shown.isNil or: { shown.isFreed }) { name = name ?? { WaterShow.prUnusedName(this.class.name) } };
		shown = basin.show(name, network, port, browser).prPlayer_(this);
		this.prShowSettings;
		^shown
	}

	osc { |port|
		var input = this.prInput(\osc, { if(port != 0) { WaterTouchOSC(this, port) } });
		kept !? { kept[\port] = input !? (_.port) ? 0 };
		^input
	}

	grid { |midiOut, srcID, layout = \launchpad| ^this.prInput(\grid, { WaterGrid(this, midiOut, srcID, layout) }) }

	free {
		if(isFreed) { ^this };
		panel !? (_.close);
		inputs.do(_.free);
		kept !? (_.save);
		[ServerBoot, ServerTree, ServerQuit].do(_.remove(this, server));
		CmdPeriod.remove(this);
		owner.free(latency: WellenwerkSender.latency(server));
		this.prForget;
		basin.free;
		isFreed = true;
	}

	doOnCmdPeriod { this.prForget }
	doOnServerQuit { this.prForget }
	doOnServerBoot { basin.clear }
	doOnServerTree { this.prForget.prStart }

	prKey { |key|
		if(settings.specs[key].isNil) {
			Error("%: the settings are %, not %".format(this.class.name, settings.specs.keys.asArray.sort.join(", "), key)).throw
		};
		^key
	}

	prSet { |key, value, latency|
		settings[this.prKey(key)] = value;
		kept !? { kept[key] = settings[key] };
		sender.set(group, [key, settings[key]], latency);
		this.prChanged(key);
		if(shown.notNil and: { shown.isFreed.not } and: { #[\force, \size, \lowest].includes(key) }) { this.prShowSettings };
	}

	prInput { |key, make|
		inputs.removeAt(key).free;
		inputs[key] = make.value;
		^inputs[key]
	}

	// A node may have ended while its message was on the way.
	prSend { |message, latency| server.sendBundle(latency, [\error, -1], message) }
	prControls { ^settings.specs.keys.asArray.collect { |key| [key, settings[key]] }.flatten ++ [\basin, basin.bufnum, \bus, bus.index] }
	prIsPlace { |... values| ^group.notNil and: { values.every { |value| value.isNumber and: { value.abs < 1e9 } } } }
	prChanged { }
	prRelease { }
	prRecall { }
	prShowSettings { shown.set(\force, settings[\force]) }
	prShownStone { }
	prShownKey { |id, x, y, isDown| if(isDown) { this.touch(id, x, y) } { this.release(id) } }
	prPoint { |id, x, y| this.touch(id, x, y) }

	// The basin runs first, then its listeners, then the output.
	prStart {
		owner = WellenwerkOwner(server).hold(\basin, basin);
		bus = owner.bus(2);
		group = owner.adopt(Group(server));
		runner = Synth.basicNew(\wellenwerk_water_basin, server);
		output = Synth.tail(group, \wellenwerk_water_out, [\in, bus.index, \out, out, \volume, settings[\volume]]);
		isReady = false;
		owner.sync { this.prSend(runner.addToHeadMsg(group, this.prControls)); isReady = true };
	}

	// What is played while the server still makes the basin waits for it, and nothing later overtakes that.
	prLatency { |latency|
		var now = thisThread.seconds;
		latency = latency ?? { WellenwerkSender.latency(server) };
		backlog = max(backlog, if(isReady) { 0 } { now + 0.15 }) + 1e-6;
		^if(backlog > now) { max(latency ? 0, backlog - now) } { latency }
	}

	// The rain stops too, or the sound would come back by itself.
	prForget {
		owner.free;
		group = runner = finger = nil;
		touches.clear;
		settings[\rain] = 0;
	}
}
