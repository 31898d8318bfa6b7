// IWYU pragma: private
// Compiled once per instruction set; include sinc_plan.hpp.

/// sin(πx), for |x| < 2^22. Its error is relative near x = 0, where the sinc divides by x.
WELLENWERK_INLINE Floats sinPi(Floats x) {
    constexpr float kRounder = 0x1.8p23f;  // a sum with it has the nearest whole number in its last bits
    const Floats shifted = x + kRounder;
    const Floats r = x - (shifted - kRounder);
    const Floats s = r * r;
    const Floats sine =
        r *
        (3.141592642f + s * (-5.167710378f + s * (2.550084881f + s * (-0.598347276f + s * 0.077786695f))));
    return as<Floats>(as<Unsigneds>(sine) ^ (as<Unsigneds>(shifted) << 31));
}

/// Of at least one number.
inline dsp::Extent extentOf(const double* numbers, int count) {
    using Doubles [[gnu::vector_size(sizeof(Floats))]] = double;
    constexpr int kWidth = kLanes / 2;
    Doubles lows = numbers[0] - Doubles{};
    Doubles highs = lows;
    int i = 0;
    for (; i + kLanes <= count; i += kLanes) {
        const auto a = load<Doubles>(numbers + i);
        const auto b = load<Doubles>(numbers + i + kWidth);
        const Doubles lesser = a < b ? a : b;
        const Doubles greater = a > b ? a : b;
        lows = lesser < lows ? lesser : lows;
        highs = greater > highs ? greater : highs;
    }
    double low = numbers[0];
    double high = low;
    for (int lane = 0; lane < kWidth; ++lane) {
        low = lows[lane] < low ? lows[lane] : low;
        high = highs[lane] > high ? highs[lane] : high;
    }
    for (; i < count; ++i) {
        low = std::min(low, numbers[i]);
        high = std::max(high, numbers[i]);
    }
    return {low, high};
}

/// Fills in each sinc's stretch and reach, up to a whole vector. Returns the extent of the stretches.
inline dsp::Extent sizeSincs(const double* steps, int count, float maxStretch, float leastReach,
                             float reachPerStretch, dsp::SincPlan& plan) {
    store(&plan.stretch[(count - 1) & -kLanes], splat(static_cast<float>(steps[0])));
    for (int i = 0; i < count; ++i) plan.stretch[i] = static_cast<float>(steps[i]);
    Floats lows = splat(maxStretch);
    Floats highs = {};
    for (int i = 0; i < count; i += kLanes) {
        const Floats stretch = min(max(abs(load(&plan.stretch[i])), splat(1)), splat(maxStretch));
        store(&plan.stretch[i], stretch);
        store(&plan.reach[i], max(stretch * reachPerStretch, splat(leastReach)));
        lows = min(lows, stretch);
        highs = max(highs, stretch);
    }
    float low = maxStretch;
    float high = 0;
    for (int lane = 0; lane < kLanes; ++lane) {
        low = lows[lane] < low ? lows[lane] : low;
        high = highs[lane] > high ? highs[lane] : high;
    }
    return {low, high};
}

/// Fills in each sinc's place, counted from the frame `origin`, up to a whole vector. Returns how many are on
/// a frame.
inline int placeSincs(const double* positions, int count, double origin, dsp::SincPlan& plan) {
    store(&plan.frame[(count - 1) & -kLanes], Ints{});
    store(&plan.fraction[(count - 1) & -kLanes], Floats{});
    int onFrame = 0;
    for (int i = 0; i < count; ++i) {
        plan.frame[i] = static_cast<int>(positions[i] - origin);
        plan.fraction[i] = static_cast<float>(positions[i] - origin - plan.frame[i]);
        onFrame += plan.isOnFrame(i) ? 1 : 0;
    }
    return onFrame;
}

/// The taps on one side of a sinc, a vector at a time, from its centre outwards.
struct SincWing {
    /// The window is the fourth power of a cubic in 1 - place². The cubic's coefficients minimise the
    /// largest error outside the transition band, to -109 dB. `weights` leaves out the leading one, kLead.
    static constexpr float kLead = 0.106424341f;
    static constexpr float kScale = kLead * kLead * kLead * kLead;

    Floats place;  ///< Each tap's distance from the centre: ±1 at the window's ends.
    Floats sine;
    Floats sineBefore;

    WELLENWERK_INLINE Floats weights() const {
        const Floats u = 1.0f - place * place;
        const Floats cubic =
            ((u + 0.209728788f / kLead) * u + 0.538951902f / kLead) * u + 0.144894969f / kLead;
        const Floats square = cubic * cubic;
        return square * square * (sine / place);
    }
    /// For a vector that may reach past the window's end.
    WELLENWERK_INLINE Floats lastWeights() const {
        return as<Floats>(as<Ints>(weights()) & (abs(place) < 1.0f));
    }
    WELLENWERK_INLINE void moveOn(float distance, float twiceCosine) {
        const Floats next = twiceCosine * sine - sineBefore;
        sineBefore = sine;
        sine = next;
        place += distance;
    }
};

/// The sums of four vectors.
WELLENWERK_INLINE Floats4 sumEach(const Floats4* v) {
    const Floats4 a =
        __builtin_shufflevector(v[0], v[1], 0, 4, 1, 5) + __builtin_shufflevector(v[0], v[1], 2, 6, 3, 7);
    const Floats4 b =
        __builtin_shufflevector(v[2], v[3], 0, 4, 1, 5) + __builtin_shufflevector(v[2], v[3], 2, 6, 3, 7);
    return __builtin_shufflevector(a, b, 0, 1, 4, 5) + __builtin_shufflevector(a, b, 2, 3, 6, 7);
}

/// Filters `Channels` runs of source frames with one sinc for each of `count` output samples.
/// It works in short passes, because one long chain of dependent steps would leave the processor waiting.
template <int Channels>
inline void sincRead(const dsp::SincPlan& plan, int count, const float* const* sources, float* const* outs) {
    constexpr int kCapacity = dsp::SincPlan::kCapacity;
    std::array<float, kCapacity> cutoffs, perReach, distances, twiceCosines;
    std::array<int, kCapacity> inner;  // the taps of each wing in vectors that lie wholly within the window
    for (int i = 0; i < count; i += kLanes) {
        const Floats cutoff = 1.0f / load(&plan.stretch[i]);
        const Floats reach = load(&plan.reach[i]);
        const Floats half = sinPi(cutoff * (kLanes / 2.0f));
        store(&cutoffs[i], cutoff);
        store(&perReach[i], 1.0f / reach);
        store(&distances[i], 1.0f / reach * float{kLanes});
        store(&twiceCosines[i], 2.0f - 4.0f * half * half);
        store(&inner[i], toInts(reach) & -kLanes);
    }

    constexpr float kTiny = 1e-12f;  // keeps the centre tap from dividing 0 by 0
    const Floats tapsAfter = toFloats(laneNumbers() + 1);
    const Floats tapsBefore = tapsAfter - float{kLanes};
    Floats seeds[kCapacity][4];
    for (int i = 0; i < count; ++i) {
        const Floats before = tapsBefore - plan.fraction[i] - kTiny;
        const Floats after = tapsAfter - plan.fraction[i] - kTiny;
        seeds[i][0] = before * perReach[i];
        seeds[i][1] = after * perReach[i];
        seeds[i][2] = sinPi(before * cutoffs[i]);
        seeds[i][3] = sinPi(after * cutoffs[i]);
    }

    Floats4 parts[Channels][kCapacity];
    for (int i = 0; i < count; ++i) {
        SincWing left{seeds[i][0], seeds[i][2], seeds[i][3]};
        SincWing right{seeds[i][1], seeds[i][3], seeds[i][2]};
        const int next = plan.frame[i] + 1;
        Floats lefts[Channels] = {};
        Floats rights[Channels] = {};
        int tap = 0;
        for (; tap < inner[i]; tap += kLanes) {
            const Floats before = left.weights();
            const Floats after = right.weights();
            for (int c = 0; c < Channels; ++c) {
                lefts[c] += before * load(sources[c] + next - kLanes - tap);
                rights[c] += after * load(sources[c] + next + tap);
            }
            left.moveOn(-distances[i], twiceCosines[i]);
            right.moveOn(distances[i], twiceCosines[i]);
        }
        const Floats before = left.lastWeights();
        const Floats after = right.lastWeights();
        for (int c = 0; c < Channels; ++c) {
            lefts[c] += before * load(sources[c] + next - kLanes - tap);
            rights[c] += after * load(sources[c] + next + tap);
            parts[c][i] = fold(lefts[c] + rights[c]);
        }
    }

    constexpr auto kScale = static_cast<float>(SincWing::kScale / kPi);
    for (int c = 0; c < Channels; ++c) {
        std::array<float, kCapacity> samples;
        for (int i = count; i % 4 != 0; ++i) parts[c][i] = Floats4{};
        for (int i = 0; i < count; i += 4) {
            store(&samples[i], sumEach(&parts[c][i]) * (load<Floats4>(&perReach[i]) * kScale));
        }
        std::copy_n(samples.data(), count, outs[c]);
    }
}
