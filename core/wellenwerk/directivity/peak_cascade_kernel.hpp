// IWYU pragma: private
// Compiled once per instruction set; include peak_cascade.hpp.

/// 2 to the power of x, for x from -100 to 100, to 2e-7.
template <class V>
WELLENWERK_INLINE V powerOfTwo(V x) {
    using Whole = decltype(x < 0);
    const Whole biased = __builtin_convertvector(x + 127.5f, Whole);
    const V t = (x - __builtin_convertvector(biased - 127, V)) * 0.69314718f, t2 = t * t;
    const V series =
        (1 + t) + t2 * ((0.5f + t * (1.0f / 6)) + t2 * ((1.0f / 24 + t * (1.0f / 120)) + t2 * (1.0f / 720)));
    return series * as<V>(biased << 23);
}

/// For x from 0 to π / 2.
WELLENWERK_INLINE Floats4 acuteSine(Floats4 x) {
    const Floats4 s = x * x, s2 = s * s;
    return x * ((1 - s * (1.0f / 6)) +
                s2 * ((1.0f / 120 - s * (1.0f / 5040)) + s2 * (1.0f / 362880 - s * (1.0f / 39916800))));
}

/// Sets where the stages from `first` on will be after one tick. They are trapezoidal state-variable
/// filters: the Cookbook's response, from states that keep their meaning while the filter moves.
template <class V>
WELLENWERK_INLINE void aimStages(directivity::Stages& stages, int first, V tangent, V damping, V decibels,
                                 float perFrame) {
    directivity::StageGroup& group = stages[first / directivity::StageGroup::kSize];
    const int lane = first % directivity::StageGroup::kSize;
    const V root = powerOfTwo(decibels * 0.08304820f);
    const V scale = 1 / (root * (1 + tangent * tangent) + tangent * damping);
    const V mix = damping * (root * root - 1) * scale, feed = 2 * tangent * root * scale;
    const V targets[] = {-2 * tangent * damping * scale - tangent * feed, feed, tangent * feed, mix,
                         mix * tangent};
    for (int k = 0; k < directivity::StageGroup::kCoefficients; ++k) {
        const V from = load<V>(&group.targets[k][lane]);
        store(&group.coefficients[k][lane], from);
        store(&group.slopes[k][lane], (targets[k] - from) * perFrame);
        store(&group.targets[k][lane], targets[k]);
    }
}

inline void aimPeaks(directivity::Stages& stages, const float* values, float sampleRate, float perFrame) {
    const Floats4 zero{}, centre = powerOfTwo(load<Floats4>(values)) * (1 / sampleRate);
    const Floats4 half = (centre < 0.49f ? centre : zero + 0.49f) * static_cast<float>(kPi);
    const Floats4 sine = acuteSine(half), cosine = acuteSine(static_cast<float>(kPi / 2) - half);
    const Floats4 octaves = load<Floats4>(values + 4) * (1.0f / 24) * half / (sine * cosine);
    const Floats4 spread = powerOfTwo(octaves < 8 ? octaves : zero + 8);
    // A filter fades out as its centre nears half the sample rate.
    Floats4 share = (0.49f - centre) * 50;
    share = share < 0 ? zero : share < 1 ? share : zero + 1;
    aimStages(stages, 0, sine / cosine, spread - 1 / spread, load<Floats4>(values + 8) * share, perFrame);
}

inline void aimBank(directivity::Stages& stages, const directivity::BankTuning& tuning, const float* gains,
                    float perFrame) {
    for (int i = 0; i < tuning.filters; i += kLanes) {
        aimStages(stages, i, load(&tuning.tangent[i]), load(&tuning.damping[i]), load(gains + i), perFrame);
    }
}

/// Replaces the oldest `count` values (a multiple of 4) in the running sums, and gives the new means.
inline void slideSettings(const float* targets, float* oldest, double* sums, int count, double share,
                          float* means) {
    using Doubles4 [[gnu::vector_size(32)]] = double;
    for (int i = 0; i < count; i += 4) {
        const Floats4 target = load<Floats4>(targets + i);
        Doubles4 total;
        std::memcpy(&total, sums + i, sizeof total);
        total += __builtin_convertvector(target, Doubles4) -
                 __builtin_convertvector(load<Floats4>(oldest + i), Doubles4);
        std::memcpy(sums + i, &total, sizeof total);
        store(oldest + i, target);
        store(means + i, __builtin_convertvector(total * share, Floats4));
    }
}

/// The frames that each lane runs behind the one before it. With two, no step waits for the last one's
/// output.
inline constexpr int kStageLag = 2;

template <class V>
struct StageLanes {
    V leak, feed, square, fromBand, fromRest;
    V band, low;
    V passed, out;  // the outputs of the last two steps; the earlier ones have moved on by a lane
};

/// One frame in each lane. The last lane's output comes round to the first lane of `passed`.
template <class V>
WELLENWERK_INLINE void stepFilters(StageLanes<V>& s, float input) {
    V in;
    if constexpr (sizeof(V) == 16) {
        in = __builtin_shufflevector(s.passed, input - V{}, 4, 1, 2, 3);
        s.passed = __builtin_shufflevector(s.out, s.out, 3, 0, 1, 2);
    } else {
        in = __builtin_shufflevector(s.passed, input - V{}, 8, 1, 2, 3, 4, 5, 6, 7);
        s.passed = __builtin_shufflevector(s.out, s.out, 7, 0, 1, 2, 3, 4, 5, 6);
    }
    const V band = s.band, rest = in - s.low;
    s.low = (s.low + s.feed * band) + s.square * rest;
    s.band = (band + s.leak * band) + s.feed * rest;
    s.out = (in + s.fromBand * band) + s.fromRest * rest;
}

/// Moves the coefficients on by a frame, in the lanes of `isOn`.
template <class V, class Mask>
WELLENWERK_INLINE void stepCoefficients(StageLanes<V>& s, const V* slopes, Mask isOn) {
    s.leak += as<V>(as<Mask>(slopes[0]) & isOn);
    s.feed += as<V>(as<Mask>(slopes[1]) & isOn);
    s.square += as<V>(as<Mask>(slopes[2]) & isOn);
    s.fromBand += as<V>(as<Mask>(slopes[3]) & isOn);
    s.fromRest += as<V>(as<Mask>(slopes[4]) & isOn);
}

/// A step at the start or the end of a run, where only some lanes have a frame.
template <class V, class Mask>
WELLENWERK_INLINE void stepSome(StageLanes<V>& s, const V* slopes, float input, Mask isOn) {
    const V band = s.band, low = s.low;
    stepFilters(s, input);
    s.band = isOn ? s.band : band;
    s.low = isOn ? s.low : low;
    stepCoefficients(s, slopes, isOn);
}

/// Filters through one stage per lane; `out` may be `in`. All lanes catch up at the end, so there is no
/// latency.
template <class V>
WELLENWERK_INLINE void runStages(directivity::Stages& stages, int first, const float* in, float* out,
                                 int frames) {
    using Mask = decltype(V{} < 0);
    constexpr int kLast = sizeof(V) / sizeof(float) - 1;
    constexpr int kDelay = kLast * kStageLag + 1;  // steps until a frame has come round
    constexpr std::int32_t kNumbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
    const Mask lags = load<Mask>(kNumbers) * kStageLag;
    directivity::StageGroup& group = stages[first / directivity::StageGroup::kSize];
    const int lane = first % directivity::StageGroup::kSize;
    auto& c = group.coefficients;
    StageLanes<V> s{load<V>(&c[0][lane]),
                    load<V>(&c[1][lane]),
                    load<V>(&c[2][lane]),
                    load<V>(&c[3][lane]),
                    load<V>(&c[4][lane]),
                    load<V>(&group.band[lane]),
                    load<V>(&group.low[lane]),
                    V{},
                    V{}};
    V slopes[directivity::StageGroup::kCoefficients];
    for (int k = 0; k < directivity::StageGroup::kCoefficients; ++k)
        slopes[k] = load<V>(&group.slopes[k][lane]);
    int step = 0;
    for (; step < kDelay && step < frames; ++step) stepSome(s, slopes, in[step], lags <= step);
#pragma GCC unroll 2
    for (; step < frames; ++step) {
        stepFilters(s, in[step]);
        stepCoefficients(s, slopes, ~Mask{});
        out[step - kDelay] = s.passed[0];
    }
    for (; step < frames + kDelay - 1; ++step) {
        stepSome(s, slopes, 0, (lags <= step) & (lags > step - frames));
        if (step >= kDelay) out[step - kDelay] = s.passed[0];
    }
    out[frames - 1] = s.out[kLast];
    store(&c[0][lane], s.leak), store(&c[1][lane], s.feed), store(&c[2][lane], s.square);
    store(&c[3][lane], s.fromBand), store(&c[4][lane], s.fromRest);
    store(&group.band[lane], s.band), store(&group.low[lane], s.low);
}

inline void runPeaks(directivity::Stages& stages, const float* in, float* out, int frames) {
    runStages<Floats4>(stages, 0, in, out, frames);
}

inline void runBank(directivity::Stages& stages, int filters, float* samples, int frames) {
    for (int first = 0; first < filters; first += kLanes)
        runStages<Floats>(stages, first, samples, samples, frames);
}

/// Scales by a straight line, of which `elapsed` frames are over.
inline void scaleByLine(float* samples, int frames, float from, float slope, int elapsed) {
    for (int i = 0; i < frames; ++i) samples[i] *= from + slope * static_cast<float>(elapsed + i);
}
