+ DirectivityFilter {
	*prPattern { |pattern|
		if(pattern.isKindOf(Symbol) or: { pattern.isString }) {
			Error("DirectivityFilter: pattern must be a DirectivityPattern; make one with DirectivityPattern(%)"
				.format(pattern.cs)).throw
		};
		^this.prOptional(pattern, \pattern)
	}
}
