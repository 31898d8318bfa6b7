// IWYU pragma: private
// Compiled once per instruction set; include dispersion.hpp.

/// Pads `to` with zeros, up to a whole strip.
inline void copyFiniteRow(const float* from, int count, float* to) {
    constexpr float kLargest = 1e20f;
    int x = 0;
    for (; x + kLanes <= count; x += kLanes) {
        const Floats z = load(from + x);
        store(to + x, select(abs(z) < kLargest, z, Floats{}));
    }
    for (; x < count; ++x) to[x] = std::abs(from[x]) < kLargest ? from[x] : 0;
    for (; x % water::kStrip != 0; ++x) to[x] = 0;
}

/// tanh, within 1e-4, for x from 0 up.
WELLENWERK_INLINE Floats shallowness(Floats x) {
    x = min(x, splat(4.97f));
    const Floats s = x * x;
    return x * (135135 + s * (17325 + s * (378 + s))) / (135135 + s * (62370 + s * (3150 + s * 28)));
}

/// Multiplies each wave by `scale` · 4 sin²(θ / 2). A lane is a row of the spectrum.
inline void weighWaves(float* strip, int count, water::WaveNumbers across, water::WaveNumbers down,
                       water::WaveLaw law, float scale) {
    constexpr float kMost = water::WaveLaw::kFastest * water::WaveLaw::kFastest;
    // The level as a whole returns like the longest wave, so that no stone sets it adrift.
    const float least = std::min(std::abs(across.spacing), std::abs(down.spacing));
    // Short passes over a few waves: in one long chain of results, the processor would mostly wait.
    constexpr int kBatch = 32;
    Floats squares[kBatch], turns[kBatch], depths[kBatch];
    for (int j = 0; j < water::kStrip; j += kLanes) {
        const Floats ky = down.first + toFloats(laneNumbers() + j) * down.spacing;
        for (int first = 0; first < count; first += kBatch) {
            const int size = std::min(kBatch, count - first);
            Floats bin = splat(static_cast<float>(first));
            Ints isShallow{};
            for (int x = 0; x < size; ++x, bin += 1) {
                const Floats kx = across.first + bin * across.spacing;
                squares[x] = max(ky * ky + kx * kx, splat(least * least));
                const Floats k = sqrt(squares[x]);
                turns[x] = k * (law.gravity + law.tension * squares[x]);
                depths[x] = k * law.depth;
                isShallow |= depths[x] < 5;
            }
            if (any(isShallow)) {
                for (int x = 0; x < size; ++x)
                    if (any(depths[x] < 5)) turns[x] *= shallowness(depths[x]);
            }
            float* at = strip + std::ptrdiff_t{water::kStrip} * first + j;
            for (int x = 0; x < size; ++x, at += water::kStrip) {
                const Floats s = min(turns[x], splat(kMost));
                const Floats high = 1 / 360.0f + s * (-1 / 20160.0f + s * (1 / 1814400.0f));
                const Floats gain = scale - scale * law.viscosity / 2 * min(squares[x], splat(4));
                store(at, load(at) * (gain * s) * (1 + s * (-1 / 12.0f + s * high)));
            }
        }
    }
}
