// IWYU pragma: private
// Compiled once per instruction set; include gain_glide.hpp.

/// Replaces the oldest of `length` (below 64) targets. `from` gets the old means and `to` the new ones.
/// Returns a bit for each gain where either is above 0.
inline std::uint64_t slideMeans(const float* targets, std::int32_t* oldest, std::int32_t* sums, float* from,
                                float* to, int count, int length) {
    constexpr float kOne = 0x1p21f;  // 64 targets of kMostMicrophoneFactor fill 31 bits
    std::uint64_t heard = 0;
    for (int i = 0; i < count; i += kLanes) {
        const Ints target = toInts(load(targets + i) * kOne + 0.5f);
        const Ints before = load<Ints>(sums + i);
        const Ints after = before - load<Ints>(oldest + i) + target;
        store(oldest + i, target);
        store(sums + i, after);
        store(from + i, load(to + i));
        store(to + i, toFloats(after) / (kOne * static_cast<float>(length)));
        heard |= std::uint64_t{bits((before | after) > 0)} << i;
    }
    return heard;
}

/// `kGroup` vectors of `mixRamped` from frame `first` on, whose sums stay in registers.
template <int kGroup>
WELLENWERK_INLINE void mixVectors(const float* const* signals, std::uint64_t heard, const float* from,
                                  const float* to, int done, float perFrame, int first, float* out) {
    const Floats frames = toFloats(laneNumbers() + done);
    Floats shares[kGroup];
    Floats totals[kGroup];
#pragma GCC unroll 8
    for (int v = 0; v < kGroup; ++v) {
        shares[v] = (frames + static_cast<float>(v * kLanes)) * perFrame;
        totals[v] = Floats{};
    }
    for (std::uint64_t left = heard; left != 0; left &= left - 1) {
        const int m = __builtin_ctzll(left);
        const float* signal = signals[m] + first;
        const float change = to[m] - from[m];
#pragma GCC unroll 8
        for (int v = 0; v < kGroup; ++v)
            totals[v] += load(signal + v * kLanes) * (from[m] + change * shares[v]);
    }
#pragma GCC unroll 8
    for (int v = 0; v < kGroup; ++v) store(out + first + v * kLanes, totals[v]);
}

/// Mixes the signals that have a bit in `heard`. Their gains are `done` frames into a line of `length`.
inline void mixRamped(const float* const* signals, std::uint64_t heard, const float* from, const float* to,
                      int done, int length, int offset, int frames, float* out) {
    const float perFrame = 1 / static_cast<float>(length);
    int i = 0;
    for (; i + 8 * kLanes <= frames; i += 8 * kLanes)
        mixVectors<8>(signals, heard, from, to, done + i, perFrame, offset + i, out);
    for (; i + 2 * kLanes <= frames; i += 2 * kLanes)
        mixVectors<2>(signals, heard, from, to, done + i, perFrame, offset + i, out);
    for (; i < frames; ++i) {
        const float share = static_cast<float>(done + i) * perFrame;
        float total = 0;
        for (std::uint64_t left = heard; left != 0; left &= left - 1) {
            const int m = __builtin_ctzll(left);
            total += signals[m][offset + i] * (from[m] + (to[m] - from[m]) * share);
        }
        out[offset + i] = total;
    }
}
