// IWYU pragma: private
// Compiled once per instruction set; include basin_springs.hpp. A `count` is a multiple of the lanes.

/// Scales what the neighbours did to each mass, damps it further, and holds the land at zero.
inline void applyTerrain(const float* now, const float* before, float* next, const float* open,
                         const float* stiffness, const float* damping, std::ptrdiff_t count,
                         water::Springs springs) {
    for (std::ptrdiff_t i = 0; i < count; i += kLanes) {
        const Floats z = load(now + i);
        const Floats alone = z + (1 - springs.damping) * (z - load(before + i)) - springs.plane * z;
        const Floats share = load(stiffness + i);
        const Floats slack = max(water::kLeastSpring - springs.plane - springs.link * share, Floats{});
        const Floats moved = alone + share * (load(next + i) - alone) - slack * z;
        const Floats drag = load(damping + i) * 0.5f;
        store(next + i, select(load(open + i) > 0, (moved + drag * load(before + i)) / (1 + drag), Floats{}));
    }
}

inline float sumOfHeights(const float* row, int width) {
    Floats sums{};
    int x = 0;
    for (; x + kLanes <= width; x += kLanes) sums += load(row + x);
    float sum = 0;
    for (; x < width; ++x) sum += row[x];
    for (int lane = 0; lane < kLanes; ++lane) sum += sums[lane];
    return sum;
}

inline void lowerHeights(float* row, int width, float by) {
    int x = 0;
    for (; x + kLanes <= width; x += kLanes) store(row + x, load(row + x) - by);
    for (; x < width; ++x) row[x] -= by;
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
