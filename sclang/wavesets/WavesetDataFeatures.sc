+ WavesetData {
	getFeatures { |action, onFailure, first = -1, count = 0|
		this.prJob(\measureWavesets, [first: first.clip(-1, 1e9), count: count.clip(0, 1e9)], onFailure, { |results|
			var found = ();
			results.keysValuesDo { |key, value| found[key.asSymbol] = value };
			#[\firstIndex, \numWavesets].do { |key| found[key] = found[key].asInteger };
			action.value(found)
		})
	}
}
