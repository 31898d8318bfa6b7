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
WELLENWERK_INLINE Floats4 quarterSine(Floats4 x) {
    const Floats4 s = x * x, s2 = s * s;
    return x * ((1 - s * (1.0f / 6)) +
                s2 * ((1.0f / 120 - s * (1.0f / 5040)) + s2 * (1.0f / 362880 - s * (1.0f / 39916800))));
}

/// Sets where the stages from `first` on will be after one tick. They are trapezoidal state-variable
/// filters: the Cookbook's response, from states that keep their meaning while the filter moves.
template <class V>
WELLENWERK_INLINE void aimStages(directivity::Stages& stages, int first, V tangent, V damping, V decibels,
                                 float perFrame) {
    const V root = powerOfTwo(decibels * 0.08304820f);
    const V scale = 1 / (root * (1 + tangent * tangent) + tangent * damping);
    const V mix = damping * (root * root - 1) * scale, feed = 2 * tangent * root * scale;
    const V targets[] = {-2 * tangent * damping * scale - tangent * feed, feed, tangent * feed, mix,
                         mix * tangent};
    for (int k = 0; k < directivity::Stages::kCoefficients; ++k) {
        const V from = load<V>(&stages.targets[k][first]);
        store(&stages.coefficients[k][first], from);
        store(&stages.slopes[k][first], (targets[k] - from) * perFrame);
        store(&stages.targets[k][first], targets[k]);
    }
}

inline void aimPeaks(directivity::Stages& stages, const float* values, float sampleRate, float perFrame) {
    const Floats4 zero{}, centre = powerOfTwo(load<Floats4>(values)) * (1 / sampleRate);
    const Floats4 half = (centre < 0.49f ? centre : zero + 0.49f) * static_cast<float>(kPi);
    const Floats4 sine = quarterSine(half), cosine = quarterSine(static_cast<float>(kPi / 2) - half);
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

template <class V>
struct StageLanes {
    V leak, feed, square, fromBand, fromRest;
    V slopes[directivity::Stages::kCoefficients];
    V band, low, out;
};

/// One frame in each lane. A lane's input is the last output of the lane before it.
template <class V>
WELLENWERK_INLINE StageLanes<V> stepped(StageLanes<V> s, float input) {
    V in;
    if constexpr (sizeof(V) == 16) {
        in = __builtin_shufflevector(s.out, input - V{}, 4, 0, 1, 2);
    } else {
        in = __builtin_shufflevector(s.out, input - V{}, 8, 0, 1, 2, 3, 4, 5, 6);
    }
    const V rest = in - s.low;
    s.out = (in + s.fromBand * s.band) + s.fromRest * rest;
    s.low = (s.low + s.feed * s.band) + s.square * rest;
    s.band = (s.band + s.leak * s.band) + s.feed * rest;
    s.leak += s.slopes[0], s.feed += s.slopes[1], s.square += s.slopes[2];
    s.fromBand += s.slopes[3], s.fromRest += s.slopes[4];
    return s;
}

/// A step at the start or the end of a run, where only some lanes have a frame.
template <class V>
WELLENWERK_INLINE void stepSome(StageLanes<V>& s, float* samples, int step, int frames) {
    constexpr int kLast = sizeof(V) / sizeof(float) - 1;
    constexpr float kNumbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
    const V frame = static_cast<float>(step) - load<V>(kNumbers);
    const auto isOn = (frame >= 0) & (frame < static_cast<float>(frames));
    const StageLanes<V> next = stepped(s, step < frames ? samples[step] : 0);
    s.leak = isOn ? next.leak : s.leak, s.feed = isOn ? next.feed : s.feed;
    s.square = isOn ? next.square : s.square, s.fromBand = isOn ? next.fromBand : s.fromBand;
    s.fromRest = isOn ? next.fromRest : s.fromRest;
    s.band = isOn ? next.band : s.band, s.low = isOn ? next.low : s.low, s.out = next.out;
    if (step >= kLast) samples[step - kLast] = s.out[kLast];
}

/// Filters in place through one stage per lane. Each lane runs a frame behind the one before it, and all
/// catch up at the end, so there is no latency.
template <class V>
WELLENWERK_INLINE void runStages(directivity::Stages& stages, int first, float* samples, int frames) {
    constexpr int kLast = sizeof(V) / sizeof(float) - 1;
    auto& c = stages.coefficients;
    StageLanes<V> s{load<V>(&c[0][first]),        load<V>(&c[1][first]),       load<V>(&c[2][first]),
                    load<V>(&c[3][first]),        load<V>(&c[4][first]),       {},
                    load<V>(&stages.band[first]), load<V>(&stages.low[first]), V{}};
    for (int k = 0; k < directivity::Stages::kCoefficients; ++k)
        s.slopes[k] = load<V>(&stages.slopes[k][first]);
    int step = 0;
    for (; step < kLast; ++step) stepSome(s, samples, step, frames);
    for (; step < frames; ++step) {
        s = stepped(s, samples[step]);
        samples[step - kLast] = s.out[kLast];
    }
    for (; step < frames + kLast; ++step) stepSome(s, samples, step, frames);
    store(&c[0][first], s.leak), store(&c[1][first], s.feed), store(&c[2][first], s.square);
    store(&c[3][first], s.fromBand), store(&c[4][first], s.fromRest);
    store(&stages.band[first], s.band), store(&stages.low[first], s.low);
}

inline void runPeaks(directivity::Stages& stages, float* samples, int frames) {
    runStages<Floats4>(stages, 0, samples, frames);
}

inline void runBank(directivity::Stages& stages, int filters, float* samples, int frames) {
    for (int first = 0; first < filters; first += kLanes) runStages<Floats>(stages, first, samples, frames);
}
