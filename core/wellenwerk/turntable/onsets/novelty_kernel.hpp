// IWYU pragma: private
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

/// Gives log2(1 + gain * magnitude), within 0.01. `count` is a multiple of the lanes.
inline void compressBands(const float* magnitudes, float gain, float* logs, int count) {
    for (int i = 0; i < count; i += kLanes) {
        const Ints word = as<Ints>(1.0f + gain * load(magnitudes + i));
        const Floats fraction = as<Floats>((word & 0x7fffff) | 0x3f800000) - 1.0f;
        store(logs + i, toFloats((word >> 23) - 127) + fraction * (1.3466f - 0.3466f * fraction));
    }
}

/// The sum of what exceeds `before`, after that has spread by `slide` of a band. It reads one band beyond
/// each end.
inline float sumRises(const float* now, const float* before, float slide, int count) {
    Floats total{};
    for (int i = 0; i < count; i += kLanes) {
        const Floats own = load(before + i);
        const Floats near = max(own, max(load(before + i - 1), load(before + i + 1)));
        total += max(load(now + i) - own - slide * (near - own), Floats{});
    }
    return sum(total);
}

WELLENWERK_INLINE Floats prominence(const float* bands) {
    return load(bands) - 0.5f * (load(bands - 2) + load(bands + 2));
}

/// The sum of the peaks that two spectra share. It reads two bands beyond each end.
inline float sumPeaks(const float* now, const float* before, int count) {
    Floats total{};
    for (int i = 0; i < count; i += kLanes)
        total += max(min(prominence(now + i), prominence(before + i)), Floats{});
    return sum(total);
}
