// What a network has been sent since its last reset, so that it can be made again on a server that has rebooted.
MassNetHistory {
	const most = 200000;
	classvar kinds;
	var steps, settings, serial = 0;

	*initClass { kinds = IdentityDictionary.new }
	*new { ^super.new.clear }

	// \passing leaves nothing behind, and \structure does. For a setting, it returns what a later one would replace.
	*roleOf { |message|
		var selector = message[0];
		^switch(kinds[selector] ?? { kinds[selector] = this.prKindOf(selector.asString); kinds[selector] },
			\last, { message.keep(max(message.size - 1, 1)) },
			\allButFirst, { message.keep(2) ++ message.size },
			\route, { message.keep(3) },
			\all, { [selector] },
			{ kinds[selector] })
	}

	// For a setting: which arguments are its values.
	*prKindOf { |selector|
		^case
		{ "^(force|i[A-Z]|(pluck|strike|test.*|hold|letgo|grabMass|bang|print|write)$)".matchRegexp(selector) } { \passing }
		{ "^set".matchRegexp(selector) } { \last }
		{ "^(pos[XYZ]?|bow|tune|place)$".matchRegexp(selector) } { \allButFirst }
		{ "^(pickup|drive)$".matchRegexp(selector) } { \route }
		{ "^((min|max)[XYZ]?|rate|gravity)$".matchRegexp(selector) } { \all }
		{ \structure }
	}

	clear {
		steps = List.new;
		settings = Dictionary.new
	}

	// A message, or a function that makes the model.
	add { |step|
		var role = if(step.isFunction) { \structure } { this.class.roleOf(step) };
		if(step.isFunction.not and: { step[0] == \reset }) { ^this.prReset };
		if(role == \passing or: { steps.isNil }) { ^this };
		if(role == \structure) { this.prSettle; steps.add(step) } { settings[role] = [serial = serial + 1, step] };
		if(steps.size + settings.size > most) { steps = nil; settings.clear }
	}

	isWhole { ^steps.notNil }

	do { |function|
		if(steps.isNil) { ^"MassNet: a network with more than % edits since its last reset starts empty".format(most).warn };
		this.prSettle;
		steps.do(function)
	}

	// The step rate outlasts it.
	prReset {
		var kept = (steps.asArray ++ settings.values.collect(_[1])).select { |step|
			step.isFunction.not and: { step[0] == \rate }
		};
		this.clear;
		kept.do(this.add(_))
	}

	// A change of the structure may give the same numbers to other masses.
	prSettle {
		if(settings.isEmpty) { ^this };
		settings.values.sort { |a, b| a[0] < b[0] }.do { |entry| steps.add(entry[1]) };
		settings = Dictionary.new
	}
}
