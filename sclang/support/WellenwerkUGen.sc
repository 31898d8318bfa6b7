// What Wellenwerk's UGens share: expansion over arrays, lists of channels, choices and input checks.
WellenwerkUGen : MultiOutUGen {
	var argIndices; // for each input, the argument that it came from

	// `inputs` follow the arguments of .ar. One that is wrapped in a Ref is a list of channels.
	*prMake { |rate, numOutputs ... inputs|
		^this.multiNewList([rate, numOutputs] ++ inputs)
	}

	*prChannels { |in|
		^Ref(in.asUGenInput.asArray.flat)
	}

	// A count that shapes the SynthDef, and so cannot be a signal.
	*prCount { |value, argName, most = 64|
		if(value.isSequenceableCollection) { ^value.collect(this.prCount(_, argName, most)) };
		if(value.isNumber.not or: { value.frac != 0 } or: { value.inclusivelyBetween(1, most).not }) {
			Error("%: % must be a whole number from 1 to %, not %".format(this.name, argName, most, value)).throw
		};
		^value.asInteger
	}

	// A switch that shapes the SynthDef.
	*prSwitch { |value, argName|
		if(value.isSequenceableCollection) { ^value.collect(this.prSwitch(_, argName)) };
		if(value.isNumber.not and: { value.isKindOf(Boolean).not }) {
			Error("%: % must be 0 or 1, not %".format(this.name, argName, value)).throw
		};
		^value.asInteger
	}

	// The arguments that may be demand rate.
	*prDemanded { ^#[] }

	// A Symbol becomes its number. Numbers and signals pass.
	*prChoice { |value, names, argName|
		if(value.isString) { value = value.asSymbol };
		if(value.isSequenceableCollection) { ^value.collect(this.prChoice(_, names, argName)) };
		if(value.isKindOf(Symbol).not) { ^value };
		^names.indexOf(value) ?? {
			Error("%: % has no choice '%'; use one of %".format(this.name, argName, value, names.join(", "))).throw
		}
	}

	// Storage that may be left out. It is one value, and does not expand.
	*prOptional { |storage, argName|
		if(storage.isSequenceableCollection) {
			Error("%: % must be one Buffer or buffer number, not an array".format(this.name, argName)).throw
		};
		^storage ? -1
	}

	init { |numOutputs ... args|
		inputs = [];
		args.do { |item, index|
			var items = if(item.isKindOf(Ref)) { [item.value.size] ++ item.value } { [item] };
			inputs = inputs ++ items;
			argIndices = argIndices ++ index.dup(items.size);
		};
		^this.initOutputs(numOutputs, rate)
	}

	argNameForInputAt { |i|
		^super.argNameForInputAt(argIndices[i])
	}

	checkInputs {
		^this.checkValidInputs ?? {
			inputs.detectIndex { |input, i|
				input.rate == \demand and: { this.class.prDemanded.includes(this.argNameForInputAt(i)).not }
			} !? { |i|
				"arg: '%' is demand rate; pass it through Demand or Duty first".format(this.argNameForInputAt(i))
			}
		}
	}
}
