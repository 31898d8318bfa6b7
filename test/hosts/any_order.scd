// Calls the classes' methods in random order. It needs ~seed, ~folder with short.wav and piped.flac, and a finished ~search.
// Posts a line with FAULT: whenever a node's control names a buffer or a bus that the allocator counts as free.
var short = ~folder +/+ "short.wav", piped = ~folder +/+ "piped.flac", sound = { [short, short, piped].choose };
var made = List.new, subjects = IdentityDictionary.new, asked = List.new, isWatching = true, count = 0;
var taken = { |allocator| allocator.blocks.collect { |block| (0..block.size - 1) + block.address }.flat };
var watch = {
	if(s.serverRunning) {
		asked.add([taken.(s.bufferAllocator), taken.(s.audioBusAllocator) ++ [0]]);
		s.sendMsg(\g_queryTree, 0, 1)
	}
};
var responder = OSCFunc({ |tree|
	var buffers, buses;
	#buffers, buses = asked.removeAt(0);
	tree.doAdjacentPairs { |name, value|
		var numbers = case
		{ #[\bufnum, \buffer, \basin, \pattern, \wsData].includes(name) } { buffers }
		{ #[\bus, \in, \out, \a, \b].includes(name) } { buses };
		if(numbers.notNil and: { value >= 0 } and: { numbers.includes(value.asInteger).not }) {
			"FAULT: a node's % is %, which is free".format(name, value).postln
		}
	}
}, '/g_queryTree.reply', s.addr).fix;
var unlessFreed = { |function| { |it| if(it.buffer.tryPerform(\bufnum).notNil) { function.value(it) } } };
var water = [_.drop(1.0.rand, 1.0.rand), _.touch(2.rand, 1.0.rand, 1.0.rand), _.release(2.rand), _.set(\decay, 0.5), _.free];
// For each class, what makes one, and what may be done to it.
var classes = (
	turntable: [{ Turntable([nil, sound.value].choose) }, _.load(sound.value), _.play, _.stop, _.seek(0.1), _.refresh, _.free,
		{ |it| it.load(short, { it.free }) }, { |it| it.load(short, { it.load(short) }) },
		unlessFreed.({ |it| it.load(it.buffer) })],
	mixer: [{ TurntableMixer(short, [nil, short].choose, name: nil) }, _.fader_(1.0.rand), { |it| it.a.play }, _.free],
	pad: [{ WaterPad(8, 2) }, _.note(60), { |it| (type: \water, pad: it).play }] ++ water,
	chime: [{ WaterChime(nil, 8) }, _.add(0.3, 0.3), _.remove(0), _.move(0, 0.2, 0.6)] ++ water,
	store: [{ WavesetData(48000, 1000) }, _.free] ++ [_.read(sound.value), _.clear, { |it| it.read(short, { it.free }) },
		_.getPicture(points: 2), { |it| (type: \waveset, wsData: it, sustain: 0.2).play }].collect(unlessFreed),
	stage: [{ DirectivityStage({ SinOsc.ar }, [0, 120, 240]) }, _.play, _.play, _.stop, _.watch, _.pattern_(\omni), _.free,
		{ |it| it.pattern = made.add(DirectivityPattern(\omni)).last }, { |it| it.pattern.free }],
	tracks: [{ DirectivityPlayer.read(sound.value, { |it| if(0.5.coin) { it.free } }) }, _.free],
	take: [{ PassageTake.play(sound.value, ~folder +/+ "marks.txt") }, _.seek(1.0.rand), _.seek(0), _.mark("a"), _.stop],
	recording: [{ PassageTake.record(~folder +/+ "take%.wav".format(count = count + 1), ~folder +/+ "marks.txt") }, _.stop],
	audition: [{ PassageAudition().search_(~search) }, _.play(0), _.play(1), _.stop, _.volume_(-6), _.search_(~search)],
	search: [{ ~search }, _.load, _.free, { |it| it.load({ it.free }) }, { |it| it.marks[0].load }, { |it| it.marks[0].free }]
);
var names = classes.keys.asArray.sort;
var end = { |it| switch(it.class, PassageTake, { it.stop }, PassageAudition, { it.search = nil }, { it.free }) };
var step = { |name|
	if(subjects[name].isNil or: { 0.25.coin }) {
		end.(subjects[name]);
		subjects[name] = made.add(classes[name][0].value).last
	} {
		classes[name].drop(1).choose.value(subjects[name])
	};
	watch.value
};
var rest = { |seconds| (seconds * 50).ceil.asInteger.do { 0.02.wait; watch.value } };

thisThread.randSeed = ~seed;
names.do { |name| 15.do { step.(name) }; rest.(0.1) };
200.do { |i|
	step.(names.choose);
	if(0.3.coin) { rest.(0.1.rand) };
	if(i % 70 == 30) { CmdPeriod.run; rest.(0.02) };
	if(i == 150) {
		s.quit;
		while { s.pid.notNil } { 0.05.wait };
		asked.clear;
		s.bootSync
	}
};
made.do(end);
rest.(0.5);
while { asked.notEmpty } { 0.02.wait };
responder.free;
