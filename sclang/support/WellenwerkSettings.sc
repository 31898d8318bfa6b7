// Numbers with ranges, and texts, which a small text file can keep for next time.
WellenwerkSettings {
	classvar >folder;
	var <specs, <path, values, changes, isLeftAlone = false, timer, former;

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

	keep { |name, prefix = ""|
		if(path.notNil) { ^this };
		name = if(name.isKindOf(PathName)) { name.fullPath } { name.asString };
		path = this.class.folder +/+ this.prEscape(prefix ++ name) ++ ".txt";
		if("^((\\.{0,2}|~|[A-Za-z]:)[/\\\\])".matchRegexp(name)) {
			former = path;
			if(name[0] == $.) { thisProcess.nowExecutingPath !? { |script| name = script.dirname +/+ name } };
			path = WellenwerkJob.prAbsolute(name)
		};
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
			WellenwerkProgram.prAsk(["settings"] ++ options.("set", changes) ++ options.("default", values) ++ this.prFiles);
			changes.clear
		} { |error| "Wellenwerk: cannot save the settings: %".format(error.what).warn }
	}

	doOnShutDown { this.save }

	prFiles { ^(former !? { ["--former=" ++ former] }) ++ ["--", path] }

	prEscape { |text|
		^text.as(Array).collect { |char|
			if(char.ascii > 0 and: { char.isAlphaNum or: { char == $- } }) { char } { "_" ++ char.ascii.asHexString(2) }
		}.join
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
		var found = IdentityDictionary.new, rows, isDamaged = false;
		if([path, former ? path].every { |file| File.type(file) != \regular }) { ^found };
		try { rows = WellenwerkProgram.prAsk(["settings"] ++ this.prFiles)["settings"] } { |error|
			isLeftAlone = true;
			"Wellenwerk: %; the settings are left alone".format(error.what).warn
		};
		rows.do { |row|
			var key = WellenwerkProgram.prText(row["key"]).asSymbol;
			var items = row["numbers"].collect(_.asFloat) ++ row["texts"].collect(WellenwerkProgram.prText(_));
			if(items.size > 1 or: { specs[key].notNil and: { specs[key].isString != items[0].isString } }) { isDamaged = true } { found[key] = items[0] }
		};
		if(isDamaged) { "Wellenwerk: '%' has values of the wrong kind; defaults stand in for them".format(path).warn };
		^found
	}
}
