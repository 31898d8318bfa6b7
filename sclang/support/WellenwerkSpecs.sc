// The UGens' choices and sliders. The rows are in sclang/Specs.sc.
WellenwerkSpecs {
	classvar specs, choices, shared;

	*initClass {
		specs = IdentityDictionary.new;
		choices = IdentityDictionary.new;
		shared = IdentityDictionary.new;
		Class.initClassTree(Spec);
		Class.initClassTree(Warp);
		this.prRows.do { |row|
			var owner, argName, isShared, args, names;
			#owner, argName, isShared, args, names = row;
			specs[owner] = (specs[owner] ?? { IdentityDictionary.new }).put(argName, ControlSpec(*args));
			if(names.notEmpty) { choices[owner] = choices[owner].add(argName -> names) };
			if(isShared) { shared[argName] = ControlSpec(*args) }
		};
		// After all other classes have added theirs.
		StartUp.add { shared.keysValuesDo { |key, spec| Spec.specs[key] ?? { Spec.add(key, spec) } } }
	}

	*prOf { |table, ugenClass| ^table[ugenClass.name] ?? { ugenClass.superclass !? { |above| this.prOf(table, above) } } }

	*at { |ugenClass, argName| ^this.prOf(specs, ugenClass) !? { |own| own[argName].copy } }

	*prNumber { |ugenClass, name, argName|
		var all = this.prOf(choices, ugenClass) ? [], lists, found;
		var fail = { |text| Error("%: %".format(ugenClass.name, text)).throw };
		if(name.isString) { name = name.asSymbol };
		if(name.isSequenceableCollection or: { name.isKindOf(Pattern) } or: { name.isKindOf(Stream) }) {
			^name.collect(this.prNumber(ugenClass, _, argName))
		};
		if(name.isKindOf(Symbol).not) { ^name };
		if(all.isEmpty) { fail.("no argument is a choice") };
		lists = all.select { |list| argName.isNil or: { list.key == argName.asSymbol } };
		if(lists.isEmpty) { fail.("'%' has no choices; use one of %".format(argName, all.collect(_.key).join(", "))) };
		found = lists.select { |list| list.value.includes(name) };
		if(found.isEmpty) {
			fail.("there is no choice '%'; %".format(name,
				lists.collect { |list| "% is one of %".format(list.key, list.value.join(", ")) }.join("; ")))
		};
		if(found.size > 1) {
			fail.("'%' is a choice of %; say which, as in choice(\\%, \\%)"
				.format(name, found.collect(_.key).join(" and of "), name, found[0].key))
		};
		^found[0].value.indexOf(name)
	}

	// A proxy's control that goes straight into an argument gets that argument's slider, unless it has one.
	*prOffer { |ugen|
		var def = ugen.synthDef;
		if(def.isKindOf(ProxySynthDef).not) { ^this };
		ugen.inputs.do { |input, i|
			var key = this.prControlName(def, input);
			if(key.notNil and: { def.specs[key].isNil } and: { Spec.specs[key] === shared[key] }) {
				def.specs[key] = this.at(ugen.class, ugen.argNameForInputAt(i))
			}
		}
	}

	*prControlName { |def, input|
		var index;
		if(input.isKindOf(Lag)) { input = input.inputs[0] };
		if(input.isKindOf(OutputProxy).not or: { input.source.class.isControlUGen.not }) { ^nil };
		index = input.source.specialIndex + input.outputIndex;
		^def.allControlNames.detect { |control| control.index == index } !? (_.name)
	}
}

+ WellenwerkUGen {
	*choice { |name, argName| ^WellenwerkSpecs.prNumber(this, name, argName) }

	// It runs when the SynthDef's function has ended, and so has named all its own specs.
	optimizeGraph { WellenwerkSpecs.prOffer(this) }
}
