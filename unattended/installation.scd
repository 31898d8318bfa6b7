// Sensors stir water that sounds on a ring of loudspeakers: the twin of Pd's installation.pd.
// Copy this file into a folder of your own, where it keeps its state. Then evaluate it, or run: sclang installation.scd PORT
// OSC arrives on PORT, or else on sclang's own. /installation/NAME changes a setting; "speakers" counts from the next start.
(
var folder = (thisProcess.nowExecutingPath ?? { Error("installation: save this file first").throw }).dirname;
var roomFile = folder +/+ "installation-room.wav";
var port = thisProcess.argv.first !? (_.asInteger) ? ~port ? NetAddr.langPort;
var settings = WellenwerkSettings((
	speakers: ControlSpec(1, 64, step: 1, default: 8), volume: ControlSpec(default: 0.5), chimes: ControlSpec(default: 0.5),
	drops: ControlSpec(default: 0.5), room: ControlSpec(default: 0.5), rain: ControlSpec(0, 50, default: 1),
	damping: ControlSpec(0.002, 0.3, default: 0.02), fade: ControlSpec(0, 3600, default: 30),
	save: ControlSpec(0.1, 3600, default: 60), outport: ControlSpec(0, 65535, step: 1, default: 0),
	blobs: ControlSpec(0, 1, step: 1, default: 1), show: ControlSpec(0, 2, step: 1, default: 0),
	showport: ControlSpec(0, 65535, step: 1, default: 8800), hours: "always", host: "127.0.0.1"
)).keep(folder +/+ "installation-sclang.txt");
var count = settings[\speakers].asInteger;

s.options.numOutputBusChannels_(max(count, 2)).memSize_(max(s.options.memSize, 65536)).numWireBufs_(512);
s.waitForBoot {
	var basin = WaterMesh.new, wavesets = WavesetData.seconds(10), forces = Buffer.alloc(s, 1), ring = Bus.audio(s, count);
	var main, monitor, touches, tracker, checkName, listen, update, connect, fall, watchClock, clockJob, show, project;
	var level = 0, shower = 0, voices = 0, saved = 0, isLoaded = false, isSaving = false, hasWavesets = false;
	var meters = [0, 0], heardAt = (audio: -inf, sensor: -inf, forces: -inf), silence = { |key| Main.elapsedTime - heardAt[key] };

	// The water, a chime for each loudspeaker, the recorder of the room, and last a limiter and the gain.
	SynthDef(\installation, { |rain, damping = 0.02, forcesWidth, chimes, volume, level, record|
		var input = SoundIn.ar(0), newest, sound;
		WaterMeshRun.ar(basin, \drop.tr, \x.kr, \y.kr, \force.kr, stoneSize: 3, damping: damping, speed: 0.5, rain: rain,
			rainForce: 0.7, forces: forces, forcesWidth: forcesWidth);
		newest = WavesetAnalysis.ar(wavesets, input, record, noiseGate: 0.003, highPass: 60, maxWSLen: 0.05)[1];
		sound = Array.fill(count, { |i|
			var angle = 2pi * i / count;
			MeshChime.ar(basin, 0.5 + (0.4 * sin(angle)), 0.5 - (0.4 * cos(angle)), (60 + floor(2.41 * (i * 3 % 10))).midicps, 3)
		});
		sound = Limiter.ar(sound * chimes.lag(0.05) + In.ar(ring, count), 0.9, 0.002);
		sound = sound * Slew.ar(K2A.ar(level), 1, 1).squared * volume.lag(0.05);
		Out.ar(0, sound);
		SendReply.kr(Impulse.kr(4), '/installation/meters',
			[input, sound.sum].collect { |signal| A2K.kr(signal.squared.lag(1)).sqrt } ++ A2K.kr(newest));
	}).add;

	// A drop rings, and plays some of the room: at a fixed level and a lower pitch, so that the microphone cannot howl.
	SynthDef(\installationDrop, { |place, rate, drops, room|
		var ping = Ringz.ar(Impulse.ar(0), 1500, 0.09, 0.25);
		var grain = SynthTriggered.ar(wavesets, Impulse.ar(0), place, rate, 12, 6, envelope: \hann, maxDur: 4, maxVoices: 1,
			removeDC: 1, level: 0.15, by: \place);
		DetectSilence.ar(ping.abs + grain.abs, time: 0.05, doneAction: Done.freeSelf);
		Out.ar(ring, ((ping * drops) + (grain * room)) * \gains.ir(0 ! count));
	}).add;
	s.sync;
	main = Synth(\installation);

	update = {
		main.set(\rain, settings[\rain] + shower, \level, level, \record, (isLoaded and: { level > 0 }).binaryValue,
			*[\damping, \chimes, \volume].collect { |key| [key, settings[key]] }.flatten)
	};

	// Loudspeaker 1 is at the top of the water, and the rest follow clockwise.
	// At the ring the two nearest play a drop, and in the middle all do, at the same power.
	fall = { |x, y, force|
		var turn = atan2(x - 0.5, 0.5 - y) / 2pi, radius = min(1, hypot(x - 0.5, y - 0.5) / 0.4);
		var gains = Array.fill(count, { |i|
			var away = if(count > 1) { (turn * count - i).wrap(count / -2, count / 2).abs } { 0 };
			min(1, force.abs) * sqrt((radius * max(0, 1 - away)) + ((1 - radius) / count))
		});
		monitor !? { try { monitor.sendMsg('/drop', x, y, force.asFloat) } };
		if(voices < 128) {
			voices = voices + 1;
			Synth(\installationDrop, [gains: gains, place: 1.0.rand, rate: rrand(0.5, 0.9), drops: settings[\drops],
				room: settings[\room]]).onFree { voices = voices - 1 }
		}
	};
	basin.onRain = fall;

	// The saved wavesets come back before any are recorded. A file that cannot be read is left alone, and nothing is saved.
	if(File.exists(roomFile)) {
		wavesets.read(roomFile, { |store, number| saved = number; isLoaded = isSaving = true }, { isLoaded = true })
	} { isLoaded = isSaving = true };
	fork({
		var savedAt = Main.elapsedTime, isBusy = false;
		loop {
			if(isSaving and: hasWavesets and: isBusy.not and: (level > 0) and: { Main.elapsedTime - savedAt >= settings[\save] }) {
				savedAt = Main.elapsedTime;
				isBusy = true;
				wavesets.write(roomFile, { |store, number| saved = number; isBusy = false }, { isBusy = false })
			};
			0.1.wait
		}
	}, AppClock);

	// Opening hours, once a second. Those that cannot be understood mean closed, and are reported once a minute.
	watchClock = {
		var job, answer = { |value, wait|
			level = value;
			update.value;
			AppClock.sched(wait, { if(clockJob === job) { watchClock.value }; nil })
		};
		clockJob !? (_.cancel);
		clockJob = job = WellenwerkJob.run(\openingHours, (hours: settings[\hours], fade: settings[\fade]),
			{ |found| answer.(found[\level], 1) }, { |text| "installation: %".format(text).error; answer.(0, 60) }, server: s)
	};
	watchClock.value;

	// Sensors. /water/touch and TUIO throw stones. /sensor, from 0 to 1, adds up to 20 raindrops a second.
	// /forces is a width and then a picture by rows, which pushes the water.
	touches = (touch: { |self, id, x, y, force| main.set(\x, x, \y, y, \force, force, \drop, 1); fall.(x, y, force) });
	tracker = WaterTouchOSC(touches, port).objects_(true).blobs_(settings[\blobs] > 0);
	listen = { |address, function| OSCFunc({ |message| function.(message.drop(1)) }, address, recvPort: port) };
	listen.('/sensor', { |values|
		shower = if(values[0].isNumber and: { values[0] > 0 }) { min(values[0], 1) * 20 } { 0 };
		heardAt[\sensor] = Main.elapsedTime;
		update.value
	});
	listen.('/forces', { |values|
		var fill = [\b_setn, forces.bufnum, 0, values.size - 1] ++ values.drop(1);
		if(values.size < 2 or: { values.any(_.isNumber.not) }) { "installation: /forces takes a width and numbers".warn } {
			if(forces.numFrames == (values.size - 1)) { s.listSendMsg(fill) } { forces.numFrames_(values.size - 1).alloc(fill) };
			main.set(\forcesWidth, values[0]);
			heardAt[\forces] = Main.elapsedTime
		}
	});
	// With "show" at 1 the water is a web page on this machine, and at 2 on the network too. /show/NAME changes its look.
	project = {
		if(settings[\show] > 0) {
			show = basin.show(\installation, settings[\show] > 1, settings[\showport], browser: false).onStone_(fall)
		} { show.free; show = nil }
	};
	project.value;
	connect = { monitor = if(settings[\outport] > 0) { try { NetAddr(settings[\host], settings[\outport].asInteger) } } };
	settings.specs.keysValuesDo { |key, spec|
		listen.("/installation/" ++ key, { |values|
			if(spec.isString or: { values.size == 1 and: { values[0].isNumber } and: { values[0].isNaN.not } }) {
				settings[key] = if(spec.isString) { values.join(" ") } { values[0] };
				switch(key, \hours, watchClock, \host, connect, \outport, connect, \blobs, { tracker.blobs = settings[key] > 0 },
					\show, project, \showport, project);
				update.value
			} { "installation: % needs a number".format(key).warn }
		})
	};
	checkName = { |message, time, sender, recvPort|
		var address = message[0].asString, key = address.drop("/installation/".size).asSymbol;
		if(recvPort == port and: { address.beginsWith("/installation/") } and: { key != \meters } and: { settings.specs[key].isNil }) {
			"installation: there is no setting %".format(key).warn
		};
		if(recvPort == port and: { address.beginsWith("/show/") }) { show !? { show.set(address.drop("/show/".size), message.drop(1)) } }
	};
	thisProcess.addOSCRecvFunc(checkName);
	CmdPeriod.doOnce { thisProcess.removeOSCRecvFunc(checkName) };

	// Each second: /heartbeat RUNNING LEVEL INPUT OUTPUT SAVED. RUNNING is 1 if the synth has spoken since the last one.
	// The script 'run' asks for a line at each good beat, and ends sclang when they stop.
	OSCFunc({ |message|
		heardAt[\audio] = Main.elapsedTime;
		meters = message[3..4];
		hasWavesets = message[5] >= 0
	}, '/installation/meters', s.addr);
	fork({
		inf.do { |beat|
			var isRunning = silence.(\audio) < 1;
			if(monitor.isNil and: { beat % 10 == 0 }) { connect.value };
			monitor !? { try { monitor.sendMsg('/heartbeat', isRunning.binaryValue, level.asFloat, meters[0], meters[1], saved) } };
			if(isRunning and: { "INSTALLATION_WATCHED".getenv.notNil }) { "alive: bang".postln };
			// A sensor that falls silent is forgotten.
			if(silence.(\sensor) > 5) { shower = 0 };
			if(silence.(\forces) > 1) { forces.zero };
			1.wait
		}
	}, AppClock);
};
)
