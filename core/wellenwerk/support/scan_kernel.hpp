// IWYU pragma: private
// Compiled once per instruction set; include scan.hpp.

/// Whether every sample lies within `low`...`high`. NaN does not.
inline bool allWithin(const float* samples, int count, float low, float high) {
    Ints inside = ~Ints{};
    int i = 0;
    for (; i + kLanes <= count; i += kLanes) {
        const Floats x = load(samples + i);
        inside &= (x >= low) & (x <= high);
    }
    bool rest = true;
    for (; i < count; ++i) rest = rest && samples[i] >= low && samples[i] <= high;
    return rest && !any(~inside);
}

/// Copies the samples, with 0 in place of those that are not finite, and the others clipped to ±`limit`.
/// `to` may be `from`.
inline void copyFinite(const float* from, float* to, int count, float limit) {
    int i = 0;
    for (; i + kLanes <= count; i += kLanes) {
        const Floats x = load(from + i);
        const Floats clipped = max(min(x, splat(limit)), splat(-limit));
        store(to + i, as<Floats>(as<Ints>(clipped) & (abs(x) <= FLT_MAX)));
    }
    for (; i < count; ++i) to[i] = std::isfinite(from[i]) ? std::clamp(from[i], -limit, limit) : 0.0f;
}
