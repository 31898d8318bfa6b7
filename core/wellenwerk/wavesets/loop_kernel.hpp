// IWYU pragma: private
// Compiled once per instruction set; include loop.hpp.

/// Finds the places of `count` samples, at most kMaxFrames, and moves `phase` on. It is left past the end
/// if the next sample starts a pass. Returns a bit for each sample that starts a pass in this way.
inline std::uint64_t traceLoop(const wavesets::Loop& loop, int ringFrames, wavesets::Fixed& phase,
                               wavesets::Fixed step, int count, wavesets::Path& path) {
    using wavesets::Fixed;
    constexpr float kPerFraction = 0x1p-32f;
    const Fixed move = loop.isBackwards ? -step : step;
    const auto wholeStep = static_cast<std::int32_t>(move >> 32);
    const float fractionStep = static_cast<float>(static_cast<std::uint32_t>(move)) * kPerFraction;
    const Ints wholeLanes = laneNumbers() * wholeStep;
    const Floats lanes = toFloats(laneNumbers());
    std::uint64_t passes = 0;
    Fixed now = phase;
    for (int done = 0; done < count;) {
        if (now >= loop.length) {
            now -= loop.length;
            if (now >= loop.length) now %= loop.length;
            passes |= std::uint64_t{1} << done;
        }
        int run = count - done;
        if (now + (run - 1) * step >= loop.length) run = static_cast<int>((loop.length - now - 1) / step) + 1;
        const Fixed position = loop.position(now);
        const float fraction = static_cast<float>(static_cast<std::uint32_t>(position)) * kPerFraction;
        Ints wholes = wholeLanes + (loop.place - ringFrames + static_cast<std::int32_t>(position >> 32));
        Floats samples = lanes;
        for (int i = 0; i < run; i += kLanes) {
            const Floats fractions = fraction + samples * fractionStep;
            const Ints carries = toInts(fractions);
            const Ints places = wholes + carries;
            store(&path.places[done + i], places + ((places >> 31) & ringFrames));
            store(&path.fractions[done + i], fractions - toFloats(carries));
            wholes += kLanes * wholeStep;
            samples += float{kLanes};
        }
        now += run * step;
        done += run;
    }
    store(&path.places[count], Ints{});
    store(&path.fractions[count], Floats{});
    phase = now;
    return passes;
}

/// The four frames around the place of sample `i`, and on eight lanes also those of sample `i` + 4.
WELLENWERK_INLINE Floats loadAround(const float* ring, const std::int32_t* places, int i) {
#if WELLENWERK_LANES == 8
    return _mm256_loadu2_m128(ring + places[i + 4] - 1, ring + places[i] - 1);
#else
    return load(ring + places[i] - 1);
#endif
}

#if WELLENWERK_LANES == 8
#define WELLENWERK_IN_FOURS(a, b, c, d)                                                      \
    ((a) + ((a)&4)), ((b) + ((b)&4)), ((c) + ((c)&4)), ((d) + ((d)&4)), ((a) + ((a)&4) + 4), \
        ((b) + ((b)&4) + 4), ((c) + ((c)&4) + 4), ((d) + ((d)&4) + 4)
#else
#define WELLENWERK_IN_FOURS(a, b, c, d) a, b, c, d
#endif

/// Lagrange's cubic along a path, up to a whole vector. On a frame it is that frame, bit for bit.
/// Loading four frames per sample and transposing them is three times as fast as the processor's gathers.
inline void readCubic(const float* ring, const wavesets::Path& path, int count, float* to) {
    for (int i = 0; i < count; i += kLanes) {
        const Floats a = loadAround(ring, path.places.data(), i);
        const Floats b = loadAround(ring, path.places.data(), i + 1);
        const Floats c = loadAround(ring, path.places.data(), i + 2);
        const Floats d = loadAround(ring, path.places.data(), i + 3);
        const Floats earlyAb = __builtin_shufflevector(a, b, WELLENWERK_IN_FOURS(0, 4, 1, 5));
        const Floats lateAb = __builtin_shufflevector(a, b, WELLENWERK_IN_FOURS(2, 6, 3, 7));
        const Floats earlyCd = __builtin_shufflevector(c, d, WELLENWERK_IN_FOURS(0, 4, 1, 5));
        const Floats lateCd = __builtin_shufflevector(c, d, WELLENWERK_IN_FOURS(2, 6, 3, 7));
        const Floats before = __builtin_shufflevector(earlyAb, earlyCd, WELLENWERK_IN_FOURS(0, 1, 4, 5));
        const Floats at = __builtin_shufflevector(earlyAb, earlyCd, WELLENWERK_IN_FOURS(2, 3, 6, 7));
        const Floats next = __builtin_shufflevector(lateAb, lateCd, WELLENWERK_IN_FOURS(0, 1, 4, 5));
        const Floats after = __builtin_shufflevector(lateAb, lateCd, WELLENWERK_IN_FOURS(2, 3, 6, 7));

        const Floats t = load(&path.fractions[i]);
        const Floats slope = next - at;
        const Floats bend = slope - (at - before);
        const Floats twist = (after - before) - 3.0f * slope;
        store(to + i, at + t * (slope + (t - 1.0f) * (0.5f * bend + (t * (1.0f / 6) + 1.0f / 6) * twist)));
    }
}

#undef WELLENWERK_IN_FOURS
