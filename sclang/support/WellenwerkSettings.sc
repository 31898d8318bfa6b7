// Numbers with ranges, and texts, which a small text file can keep for next time.
WellenwerkSettings {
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
		this.prRead.keysValuesDo { |key, value|
			values[key] = values[key] ?? { if(value.isString or: { specs[key].isNil }) { value } { specs[key].constrain(value) } }
		}
	}

	// Only its changes go over what the file holds by now, since others may be kept under the same name.
	save {
		var options = { |name, all|
			all.keys.asArray.collect { |key|
				"--%=% %".format(name, key, if(all[key].isString) { this.prEscape(all[key]).quote } { all[key] })
			}
		};
		timer !? { timer.stop; timer = nil };
		ShutDown.remove(this);
		if(path.isNil or: { changes.isEmpty } or: isLeftAlone) { ^this };
		try {
			WellenwerkProgram.prAsk(["settings"] ++ options.("set", changes) ++ options.("default", values) ++ ["--", path]);
			changes.clear
		} { |error| "Wellenwerk: cannot save the settings: %".format(error.what).warn }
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

	prRead {
		var found = IdentityDictionary.new, lines, isDamaged = false;
		if(File.type(path) != \regular) { ^found };
		try { lines = WellenwerkProgram.prAsk(["settings", "--", path])["lines"] } { |error|
			isLeftAlone = true;
			"Wellenwerk: %; the settings are left alone".format(error.what).warn
		};
		lines.do { |line|
			var words = line.split(Char.space), key = words[0].asSymbol, isText = words[1].beginsWith("\"");
			case
			{ words.size > 2 or: { specs[key].notNil and: { specs[key].isString != isText } } } { isDamaged = true }
			{ isText } { found[key] = this.prUnescape(words[1].drop(1).drop(-1)) }
			{ found[key] = words[1].asFloat }
		};
		if(isDamaged) { "Wellenwerk: '%' has values of the wrong kind; defaults stand in for them".format(path).warn };
		^found
	}
}
