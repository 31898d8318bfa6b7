// Compiled once per instruction set; include basin_springs.hpp. Counts are multiples of the lanes.

/// Scales what the neighbours did to each mass, damps it further, and holds the land at zero.
inline void applyTerrain(const float* now, const float* before, float* next, const float* open,
                         const float* stiffness, const float* damping, std::ptrdiff_t count,
                         water::Springs springs) {
    for (std::ptrdiff_t i = 0; i < count; i += kLanes) {
        const Floats z = load(now + i);
        const Floats alone = z + (1 - springs.damping) * (z - load(before + i)) - springs.plane * z;
        const Floats moved = alone + load(stiffness + i) * (load(next + i) - alone);
        const Floats drag = load(damping + i) * 0.5f;
        store(next + i, select(load(open + i) > 0, (moved + drag * load(before + i)) / (1 + drag), Floats{}));
    }
}

/// Keeps the heights within ±kHighest, turns NaN into 0, and returns the largest magnitude.
inline float boundHeights(float* heights, std::ptrdiff_t count) {
    Floats peaks{};
    for (std::ptrdiff_t i = 0; i < count; i += kLanes) {
        const Floats z = load(heights + i);
        const Floats bounded = max(min(z, splat(water::kHighest)), splat(-water::kHighest));
        const Floats kept = select(abs(z) >= 0, bounded, Floats{});
        store(heights + i, kept);
        peaks = max(peaks, abs(kept));
    }
    float peak = 0;
    for (int lane = 0; lane < kLanes; ++lane) peak = peaks[lane] > peak ? peaks[lane] : peak;
    return peak;
}
