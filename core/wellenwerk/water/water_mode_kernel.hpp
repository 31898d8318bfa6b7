// Compiled once per instruction set; include water_mode.hpp.

WELLENWERK_INLINE Floats waterSpeed(const water::WaterRow& row, std::ptrdiff_t at) {
    return load(row.now + at) - load(row.before + at);
}

/// Writes whole vectors, with zeros past the row's end. Heights stay within ±kHighest, and NaN becomes 0.
inline void moveWater(water::WaterRow row) {
    for (int x = 0; x < row.width; x += kLanes) {
        const Ints columns = laneNumbers() + x;
        const Floats speed = waterSpeed(row, x);
        const Floats around = select(columns > 0, waterSpeed(row, x - 1), speed) +
                              select(columns < row.width - 1, waterSpeed(row, x + 1), speed) +
                              waterSpeed(row, x + row.up) + waterSpeed(row, x + row.down);
        Floats keep = splat(row.keep), pull = load(row.pull + x);
        if (row.open) {
            keep *= 1 - row.dampingScale * load(row.damping + x);
            pull *= load(row.stiffness + x);
        }
        Floats next = load(row.now + x) + keep * (speed + row.viscosity * (around - 4 * speed)) -
                      pull * (0.5f + 0.5f * keep);
        if (row.drag > 0) {
            const Floats inland = min(toFloats(columns), toFloats(row.width - 1 - columns));
            const Floats ashore = max(1 - inland / row.beach, splat(row.ashore));
            const Floats drag = row.drag * ashore * ashore;
            next = (next + drag * load(row.before + x)) / (1 + drag);
        }
        if (row.open) next *= load(row.open + x);
        const Ints isKept = (columns < row.width) & (abs(next) < 1e20f);
        store(row.next + x,
              select(isKept, min(max(next, splat(-water::kHighest)), splat(water::kHighest)), Floats{}));
    }
}
