// IWYU pragma: private
// Compiled once per instruction set; include group_scan.hpp.

/// The sum, or the largest, of `size` neighbours from each of `count` places on; `items` is used up.
/// Windows double in width, so equal groups get equal sums wherever they stand. Both arrays are padded.
inline void sumWindows(float* items, int count, int size, bool takesLargest, float* sums) {
    for (int i = 0; i < count; i += kLanes) store(sums + i, Floats{});
    for (int width = 1, taken = 0;; width *= 2) {
        if (size & width) {
            for (int i = 0; i < count; i += kLanes) {
                const Floats a = load(sums + i), b = load(items + taken + i);
                store(sums + i, takesLargest ? max(a, b) : a + b);
            }
            taken += width;
        }
        if (taken == size) return;
        for (int i = 0; i < count + size - 2 * width; i += kLanes) {
            const Floats a = load(items + i), b = load(items + i + width);
            store(items + i, takesLargest ? max(a, b) : a + b);
        }
    }
}

/// From the three columns of whole numbers that give a waveset's length.
inline void toLengths(const float* frames, const float* starts, const float* ends, int count,
                      float* lengths) {
    // It reads up to a vector past the columns, where the store goes on.
    for (int i = 0; i < count; i += kLanes) {
        Floats length = toFloats(load<Ints>(frames + i));
        if (starts) {
            const Ints fraction =
                as<Ints>((load<Unsigneds>(ends + i) >> 1) - (load<Unsigneds>(starts + i) >> 1));
            length += toFloats(fraction) * 0x1p-31f;
        }
        store(lengths + i, length);
    }
}

/// For positive numbers, to a float's precision.
WELLENWERK_INLINE Floats binaryLog(Floats x) {
    const Ints exponent = (as<Ints>(x) - 0x3f3504f3) >> 23;  // leaves a mantissa within a factor √2 of 1
    const Floats mantissa = as<Floats>(as<Ints>(x) - exponent * (1 << 23));
    const Floats z = (mantissa - 1) / (mantissa + 1);
    const Floats zz = z * z;
    return toFloats(exponent) +
           z * (2.88539008f + zz * (0.96179669f + zz * (0.57707802f + zz * (0.41219858f + zz * 0.3205989f))));
}

/// From 0 to 1. The half-angle formula keeps the series' argument below a half.
WELLENWERK_INLINE Floats arcSine(Floats x) {
    const Ints isLarge = x > 0.5f;
    const Floats y = select(isLarge, sqrt((1 - x) / 2), x);
    Floats series = splat(1);
    for (int n = 17; n > 0; n -= 2) {
        series = 1 + series * (y * y * (static_cast<float>(n * n) / static_cast<float>((n + 1) * (n + 2))));
    }
    return select(isLarge, static_cast<float>(kPi / 2) - 2 * y * series, y * series);
}

/// Adds a target's part to the scores of groups. Its feature follows from the ratio of two of their sums, as
/// in `Measures::value` and `scaled`.
inline void scoreGroups(const float* above, const float* below, int count,
                        const wavesets::Query::Target& target, float sampleRate, float* scores) {
    using wavesets::Feature;
    const float unit = wavesets::unitsPerDoubling(target.feature);
    for (int i = 0; i < count; i += kLanes) {
        Floats x = load(above + i);
        if (below) x /= max(load(below + i), splat(FLT_MIN));
        switch (target.feature) {
            case Feature::Dur:
                x /= sampleRate;
                break;
            case Feature::Rms:
                x = sqrt(x);
                break;
            case Feature::Peaks:
                x += 1;
                break;
            case Feature::Peak:
                break;
            case Feature::Centroid:
                x = arcSine(min(sqrt(x) / 2, splat(1))) * (sampleRate / static_cast<float>(kPi));
                break;
            case Feature::Pitch:
                x *= sampleRate;
                break;
        }
        const Floats gap = binaryLog(max(x, splat(wavesets::kLeastFeature))) * unit - target.value;
        store(scores + i, load(scores + i) + gap * gap * target.weight);
    }
}

/// The last place before `end` whose score is no worse than `bar`, or -1.
inline int lastWithin(const float* scores, int end, float bar) {
    while (end >= kLanes && !any(load(scores + end - kLanes) <= bar)) end -= kLanes;
    while (end > 0 && !(scores[end - 1] <= bar)) --end;
    return end - 1;
}
