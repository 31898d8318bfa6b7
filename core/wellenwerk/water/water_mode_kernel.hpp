// IWYU pragma: private
// Compiled once per instruction set; include water_mode.hpp.

WELLENWERK_INLINE Floats waterSpeed(const water::WaterRow& row, std::ptrdiff_t at) {
    return load(row.now + at) - load(row.before + at);
}

/// The vector from column `x` on. If `isPlain`, it touches neither end of the row, and has no maps or drag.
template <bool isPlain>
WELLENWERK_INLINE void moveWaterAt(const water::WaterRow& row, int x) {
    const Ints columns = laneNumbers() + x;
    const Floats speed = waterSpeed(row, x);
    Floats left = waterSpeed(row, x - 1), right = waterSpeed(row, x + 1);
    if constexpr (!isPlain) {
        left = select(columns > 0, left, speed);
        right = select(columns < row.width - 1, right, speed);
    }
    const Floats around = (left + right) + (waterSpeed(row, x + row.up) + waterSpeed(row, x + row.down));
    Floats keep = splat(row.keep), pull = load(row.pull + x);
    if (!isPlain && row.open) {
        keep *= 1 - row.dampingScale * load(row.damping + x);
        pull *= load(row.stiffness + x);
    }
    const Floats z = load(row.now + x);
    Floats next = z + (keep * (speed + row.viscosity * (around - 4 * speed)) - row.plane * z -
                       pull * (row.gain + row.gain * keep));
    if (!isPlain && row.drag > 0) {
        const Floats inland = min(toFloats(columns), toFloats(row.width - 1 - columns));
        const Floats ashore = max(1 - inland / row.beach, splat(row.ashore));
        const Floats drag = row.drag * ashore * ashore;
        next = (next + drag * load(row.before + x)) / (1 + drag);
    }
    if (!isPlain && row.open) next *= load(row.open + x);
    Ints isKept = abs(next) < 1e20f;
    if constexpr (!isPlain) isKept &= columns < row.width;
    // As integers, magnitudes keep their order.
    const Ints magnitude = as<Ints>(abs(next)), most = as<Ints>(splat(water::kHighest));
    const Ints sign = as<Ints>(next) ^ magnitude;
    store(row.next + x, ((magnitude < most ? magnitude : most) | sign) & isKept);
}

WELLENWERK_INLINE void skipWaterRows(water::WaterRow& row, const water::WaterRows& rows, int count) {
    const std::ptrdiff_t offset = count * rows.stride;
    row.now += offset;
    row.before += offset;
    row.next += offset;
    row.pull += count * rows.pullStride;
    if (!row.open) return;
    row.open += offset;
    row.stiffness += offset;
    row.damping += offset;
}

/// Writes these rows up to their stride, with zeros past their end. `row` starts as the basin's first.
/// Heights stay within ±kHighest, and NaN becomes 0.
inline void moveWater(water::WaterRow row, water::WaterRows rows) {
    const bool isPlain = !row.open && row.drag == 0;
    skipWaterRows(row, rows, rows.top);
    for (int y = rows.top; y < rows.bottom; ++y, skipWaterRows(row, rows, 1)) {
        row.up = y > 0 ? -rows.stride : 0;
        row.down = y + 1 < rows.height ? rows.stride : 0;
        const auto inland = static_cast<float>(std::min(y, rows.height - 1 - y));
        row.ashore = std::max(0.0f, 1 - inland / rows.beach);
        moveWaterAt<false>(row, 0);
        int x = kLanes;
        for (; isPlain && x + kLanes < row.width; x += kLanes) moveWaterAt<true>(row, x);
        for (; x < row.width; x += kLanes) moveWaterAt<false>(row, x);
        // A stride exceeds the width by eight at most.
        if (x < rows.stride) store(row.next + x, Floats{});
        if (x + kLanes < rows.stride) store(row.next + x + kLanes, Floats{});
    }
}
