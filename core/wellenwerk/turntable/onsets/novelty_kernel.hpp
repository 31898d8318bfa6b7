// Compiled once per instruction set; include novelty.hpp.

inline void squareBins(const float* __restrict pairs, float* __restrict powers, int count) {
    for (std::ptrdiff_t i = 0; i < count; ++i) {
        powers[i] = pairs[2 * i] * pairs[2 * i] + pairs[2 * i + 1] * pairs[2 * i + 1];
    }
}

/// `count` is a multiple of the lanes.
inline float weighBins(const float* powers, const float* weights, int count) {
    Floats total{};
    for (int i = 0; i < count; i += kLanes) total += load(powers + i) * load(weights + i);
    return sum(total);
}

/// Turns powers into log2(1 + gain * magnitude), within 0.01. `count` is a multiple of the lanes.
inline void compressBands(const float* powers, float gain, float* logs, int count) {
    for (int i = 0; i < count; i += kLanes) {
        const Ints word = as<Ints>(1.0f + gain * sqrt(load(powers + i)));
        const Floats fraction = as<Floats>((word & 0x7fffff) | 0x3f800000) - 1.0f;
        store(logs + i, toFloats((word >> 23) - 127) + fraction * (1.3466f - 0.3466f * fraction));
    }
}
