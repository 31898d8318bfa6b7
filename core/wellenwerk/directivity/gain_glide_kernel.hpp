// Compiled once per instruction set; include gain_glide.hpp.

/// Replaces the oldest of `length` (below 64) targets. `from` gets the old means and `to` the new ones.
/// Returns a bit for each gain where either is above 0.
inline std::uint64_t slideMeans(const float* targets, std::int32_t* oldest, std::int32_t* sums, float* from,
                                float* to, int count, int length) {
    constexpr float kOne = 0x1p21f;  // 64 targets of kMaxGain fill 31 bits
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

/// Mixes the signals that have a bit in `heard`. Their gains are `done` frames into a line of `length`.
inline void mixRamped(const float* const* signals, std::uint64_t heard, const float* from, const float* to,
                      int done, int length, int offset, int frames, float* out) {
    constexpr int kGroup = 4;  // vectors whose sums stay in registers
    const float perFrame = 1 / static_cast<float>(length);
    int i = 0;
    for (; i + kGroup * kLanes <= frames; i += kGroup * kLanes) {
        Floats shares[kGroup];
        Floats totals[kGroup] = {};
#pragma GCC unroll 4
        for (int v = 0; v < kGroup; ++v)
            shares[v] = toFloats(laneNumbers() + (done + i + v * kLanes)) * perFrame;
        for (std::uint64_t left = heard; left != 0; left &= left - 1) {
            const int m = __builtin_ctzll(left);
            const float* signal = signals[m] + offset + i;
            const float change = to[m] - from[m];
#pragma GCC unroll 4
            for (int v = 0; v < kGroup; ++v)
                totals[v] += load(signal + v * kLanes) * (from[m] + change * shares[v]);
        }
#pragma GCC unroll 4
        for (int v = 0; v < kGroup; ++v) store(out + offset + i + v * kLanes, totals[v]);
    }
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
