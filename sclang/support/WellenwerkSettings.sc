// Numbers with ranges, and texts, which a small text file can keep for next time.
WellenwerkSettings {
	const formatVersion = 1, largestFile = 1048576;
	classvar >folder;
	var <specs, <path, values, changes, isLeftAlone = false, timer;

	*folder { ^folder ?? { Platform.userConfigDir +/+ "Wellenwerk" } }

	*new { |specs| ^super.newCopyArgs(specs.collect { |spec| if(spec.isString) { spec } { spec.asSpec } }).prInit }

	prInit { values = IdentityDictionary.new; changes = IdentityDictionary.new }

	at { |key| ^values[key] ?? { if(specs[key].isString) { specs[key] } { specs[key].default } } }

	put { |key, value|
		if(specs[key].isString) { ^this.prChange(key, value.asString) };
		if(value.isKindOf(Boolean)) { value = value.binaryValue };
		if(value.isKindOf(SimpleNumber).not or: { value.isNaN }) {
			Error("% must be a number, not %".format(key, value)).throw
		};
		this.prChange(key, specs[key].constrain(value));
	}

	keep { |name|
		if(path.notNil) { ^this };
		path = this.class.folder +/+ this.prEscape(name.asString) ++ ".txt";
		if(values.notEmpty) { this.prSaveSoon };
		this.prRead(_.warn).keysValuesDo { |key, value|
			values[key] = values[key] ?? { if(value.isString or: { specs[key].isNil }) { value } { specs[key].constrain(value) } }
		}
	}

	// Only its changes go over what the file holds by now, since others may be kept under the same name.
	save {
		var merged, draft, file, text = "version %\n".format(formatVersion), cause;
		timer !? { timer.stop; timer = nil };
		ShutDown.remove(this);
		if(path.isNil or: { changes.isEmpty } or: isLeftAlone) { ^this };
		merged = values.copy.putAll(this.prRead { |problem| if(isLeftAlone) { problem.warn } }, changes);
		if(isLeftAlone) { ^this };
		draft = "%.%.new".format(path, NetAddr.langPort);
		try { File.mkdir(path.dirname) };
		file = File(draft, "w");
		merged.keys.asArray.sort.do { |key|
			text = text ++ key + if(merged[key].isString) { this.prEscape(merged[key]).quote } { merged[key] } ++ "\n"
		};
		cause = case
		{ file.isOpen.not } { "its folder cannot be written to" }
		// A failed write shows as an error without a cause, or not at all.
		{ try { file.putString(text) }; try { file.close }; File.fileSize(draft) != text.size } { "the disk is full" }
		// sclang cannot rename, and only a rename never leaves half a file.
		{ "mv -f % %".format(draft.shellQuote, path.shellQuote).systemCmd != 0 } { "it cannot be replaced" };
		if(cause.isNil) { changes.clear; ^this };
		if(File.exists(draft)) { File.delete(draft) };
		"Wellenwerk: cannot save the settings in '%': %".format(path, cause).warn
	}

	doOnShutDown { this.save }

	prEscape { |text|
		^text.as(Array).collect { |char|
			if(char.ascii > 0 and: { char.isAlphaNum or: { char == $- } }) { char } { "_" ++ char.ascii.asHexString(2) }
		}.join
	}

	prUnescape { |word|
		var parts = word.split($_);
		^parts[0] ++ parts.drop(1).collect { |part| (part[0].digit * 16 + part[1].digit).asAscii.asString ++ part.drop(2) }.join
	}

	prChange { |key, value|
		[values, changes].do(_.put(key, value));
		this.prSaveSoon;
	}

	prSaveSoon {
		if(path.isNil or: { timer.notNil }) { ^this };
		ShutDown.add(this);
		// Saving stops the timer, which would end the save if it ran in the timer's own routine.
		timer = SkipJack({ { this.save }.defer(0) }, 2, name: "WellenwerkSettings");
	}

	// The file's lines, as words. Only ASCII counts, which also reads past a byte order mark and UTF-16.
	prLines {
		var bytes = Int8Array.newClear(File.fileSize(path));
		if(bytes.isEmpty) { ^[] };
		File.use(path, "rb") { |file| if(file.isOpen) { file.read(bytes) } };
		^bytes.as(Array).replace([-62, -96], [32]).select(_ > 0)
			.collectAs({ |byte| switch(byte, 13, Char.nl, 9, Char.space, { byte.asAscii }) }, String)
			.split(Char.nl).collect { |line| line.split(Char.space).reject(_.isEmpty) }.reject(_.isEmpty)
	}

	prRead { |tell|
		var found = IdentityDictionary.new, isDamaged = false, version;
		if(File.type(path) != \regular) { ^found };
		isLeftAlone = File.fileSize(path).inclusivelyBetween(0, largestFile).not;
		if(isLeftAlone) { tell.("Wellenwerk: '%' is larger than 1 MB, and is left alone".format(path)); ^found };
		this.prLines.do { |words|
			var key = words[0].asSymbol;
			var fits = { |pattern| words.size == 2 and: { pattern.matchRegexp(words[1]) } };
			case
			{ specs[key].isString.not and: { fits.("^-?[0-9]+(\\.[0-9]*)?(e[-+]?[0-9]{1,2})?$") } } {
				found[key] = words[1].asFloat
			}
			{ (specs[key] ? "").isString and: { fits.("^\"([^_\"]|_[0-9A-F]{2})*\"$") } } {
				found[key] = this.prUnescape(words[1].drop(1).drop(-1))
			}
			{ isDamaged = true }
		};
		version = found.removeAt(\version);
		isLeftAlone = (version ? 0) > formatVersion;
		case
		{ isLeftAlone } { tell.("Wellenwerk: '%' is from a newer version, and is left alone".format(path)) }
		{ isDamaged or: version.isNil } {
			tell.("Wellenwerk: '%' is damaged; defaults stand in for what cannot be read".format(path))
		};
		^if(isLeftAlone or: version.isNil) { IdentityDictionary.new } { found }
	}
}
