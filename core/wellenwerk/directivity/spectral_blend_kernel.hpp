// IWYU pragma: private
// Compiled once per instruction set; include spectral_blend.hpp. Spectra hold real and imaginary parts in
// turn, and `count` is a number of floats that fills whole vectors.

WELLENWERK_INLINE Floats swapParts(Floats v) {
#if WELLENWERK_LANES == 8
    return __builtin_shufflevector(v, v, 1, 0, 3, 2, 5, 4, 7, 6);
#else
    return __builtin_shufflevector(v, v, 1, 0, 3, 2);
#endif
}
WELLENWERK_INLINE Floats complexOf(Floats real, Floats imaginary) {
    return select((laneNumbers() & 1) == 0, real, imaginary);
}
WELLENWERK_INLINE Floats complexOf(float real, float imaginary) {
    return complexOf(splat(real), splat(imaginary));
}
WELLENWERK_INLINE Floats complexProduct(Floats a, Floats b) {
    const Floats swapped = swapParts(b);
    return a * complexOf(b, swapped) + swapParts(a) * complexOf(-swapped, b);
}
/// In both lanes of each number.
WELLENWERK_INLINE Floats complexMagnitude(Floats v) { return sqrt(v * v + swapParts(v * v)); }
/// Scaled to a magnitude of 1. Zero becomes 1.
WELLENWERK_INLINE Floats complexPhase(Floats v) {
    const Floats magnitude = complexMagnitude(v);
    return select(magnitude > 1e-17f, v / max(magnitude, splat(1e-17f)), complexOf(1, 0));
}

inline void applyWindow(const float* samples, const float* window, float scale, int count, float* to) {
    for (int i = 0; i < count; i += kLanes) store(to + i, load(samples + i) * load(window + i) * scale);
}

inline void addWindowed(const float* samples, const float* window, float scale, int count, float* to) {
    for (int i = 0; i < count; i += kLanes) {
        store(to + i, load(to + i) + load(samples + i) * load(window + i) * scale);
    }
}

inline void addSpectrum(const float* spectrum, float gain, float share, int count, float* magnitudes,
                        float* mix) {
    for (int i = 0; i < count; i += kLanes) {
        const Floats bins = load(spectrum + i);
        store(magnitudes + i, load(magnitudes + i) + complexMagnitude(bins) * gain);
        store(mix + i, load(mix + i) + bins * share);
    }
}

/// Sets `turns` so that the phases of `next + mix` go on from those of `last + mix` with the turns so far,
/// and `steps` so that 16 of them undo the turns. It spoils `last`, which has 4 spare floats on either side.
inline void handOverPhase(float* last, const float* next, const float* mix, int count, float* turns,
                          float* steps) {
    const Floats conjugate = complexOf(1, -1);
    for (int i = 0; i < count; i += kLanes) {
        const Floats before = complexProduct(load(last + i) + load(mix + i), load(turns + i));
        store(last + i, complexProduct(before, (load(next + i) + load(mix + i)) * conjugate));
    }
    for (int i = 0; i < count; i += kLanes) {
        // The bins of one partial turn together.
        const float* at = last + i;
        const Floats turn =
            complexPhase(3 * load(at) + 2 * (load(at - 2) + load(at + 2)) + load(at - 4) + load(at + 4));
        store(turns + i, turn);
        // Halving an angle has a seam. It lies 0.4 rad off the half turn, where opposite polarities would
        // sit.
        Floats step = complexProduct(turn, complexOf(0.92106099f, -0.38941834f));
        for (int halving = 0; halving < 4; ++halving) step = complexPhase(step + complexOf(1, 0));
        store(steps + i, complexProduct(step, complexOf(0.99968752f, 0.02499740f)) * conjugate);
    }
}

inline void turnPhases(const float* steps, int count, float* turns) {
    for (int i = 0; i < count; i += kLanes)
        store(turns + i, complexProduct(load(turns + i), load(steps + i)));
}

inline void joinSpectrum(const float* magnitudes, const float* lead, const float* mix, const float* turns,
                         int count, float* to) {
    for (int i = 0; i < count; i += kLanes) {
        const Floats phase = complexPhase(complexProduct(load(lead + i) + load(mix + i), load(turns + i)));
        store(to + i, phase * load(magnitudes + i));
    }
}
