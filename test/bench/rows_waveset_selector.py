from bench.meter import Row


def rows(meter):
    costs = meter.core("^selector")
    for count, target in [(10_000, 5), (1_000_000, 100)]:
        yield Row(f"Selector, {count:,} wavesets while analysis adds more, per new target of three features",
                  costs[f"selectorOurs/{count}/manual_time"], "a scalar scan of ready logarithms",
                  costs[f"selectorScan/{count}/manual_time"], target)
