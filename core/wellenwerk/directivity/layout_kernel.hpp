// IWYU pragma: private
// Compiled once per instruction set; include layout.hpp.

/// To 3e-7, for degrees within ±360. Both cosines and sines come from what is left beside whole quarter
/// turns.
WELLENWERK_INLINE directivity::Direction directionAt(float azimuth, float elevation) {
    using Bits [[gnu::vector_size(16)]] = std::uint32_t;
    constexpr float kRounder = 0x1.8p23f;  // a sum with it has a whole number in its lowest bits
    const Floats4 degrees{azimuth, azimuth, elevation, elevation};
    const Floats4 rounded = degrees * (1.0f / 90) + kRounder;
    const Bits quarters = as<Bits>(rounded) + Bits{1, 0, 1, 0};
    const Floats4 r = (degrees - (rounded - kRounder) * 90) * static_cast<float>(kPi / 180);
    const Floats4 s = r * r, s2 = s * s;
    const Floats4 sine =
        r + r * s * ((s * (1.0f / 120) - 1.0f / 6) + s2 * (s * (1.0f / 362880) - 1.0f / 5040));
    const Floats4 cosine = (1 - s * 0.5f) + s2 * ((1.0f / 24 - s * (1.0f / 720)) + s2 * (1.0f / 40320));
    const Floats4 size = (quarters & 1) == 0 ? sine : cosine;
    const auto v = as<Floats4>(as<Bits>(size) ^ ((quarters & 2) << 30));
    return {v[2] * v[0], v[2] * v[1], v[3]};
}

/// Radians from `to` to the microphones from `first` on. The lanes past the last one lie outside every cap.
WELLENWERK_INLINE Floats anglesTo(const directivity::Microphones& microphones, int first,
                                  directivity::Direction to) {
    constexpr float kNowhere = 100;
    const Floats x = load(&microphones.x[first]);
    const Floats y = load(&microphones.y[first]);
    const Floats z = load(&microphones.z[first]);
    // The squared chords to `to` and to its opposite: the dot product would lose small angles.
    const Floats ahead = (z - to.z) * (z - to.z) + (x - to.x) * (x - to.x) + (y - to.y) * (y - to.y);
    const Floats behind = (z + to.z) * (z + to.z) + (x + to.x) * (x + to.x) + (y + to.y) * (y + to.y);
    const Floats chord = min(ahead, behind);
    // The arc cosine to 2e-8: Abramowitz and Stegun, 4.4.46.
    const Floats c = 1 - 0.5f * chord;
    const Floats c2 = c * c;
    const Floats low = (1.5707963050f - 0.2145988016f * c) + (0.0889789874f - 0.0501743046f * c) * c2;
    const Floats high = (0.0308918810f - 0.0170881256f * c) + (0.0066700901f - 0.0012624911f * c) * c2;
    const Floats acute = sqrt(0.5f * chord) * (low + high * (c2 * c2));
    const Floats angle = select(behind < ahead, static_cast<float>(kPi) - acute, acute);
    return select(laneNumbers() + first < microphones.count, angle, splat(kNowhere));
}

inline void measureAngles(const directivity::Microphones& microphones, const directivity::Direction& to,
                          float* angles) {
    for (int i = 0; i < microphones.count; i += kLanes) store(angles + i, anglesTo(microphones, i, to));
}

WELLENWERK_INLINE float smallest(Floats v) {
    Floats4 a = __builtin_shufflevector(v, v, 0, 1, 2, 3);
    Floats4 b = __builtin_shufflevector(v, v, kLanes - 4, kLanes - 3, kLanes - 2, kLanes - 1);
    a = a < b ? a : b;
    b = __builtin_shufflevector(a, a, 2, 3, 0, 1);
    a = a < b ? a : b;
    return a[0] < a[1] ? a[0] : a[1];
}

WELLENWERK_INLINE Floats attenuation(const directivity::Microphones& microphones, int first, float distance) {
    const Floats radius = load(&microphones.radius[first]);
    return select(radius < distance, radius / distance, splat(1));
}

/// For `kMost` microphones at most: a few stay in registers. Without a distance, the weights sum to 1.
template <int kMost>
WELLENWERK_INLINE void weighSome(const directivity::Microphones& microphones, directivity::Direction listener,
                                 const float* distance, float* weights) {
    const int vectors =
        ((kMost < directivity::kMaxMicrophones ? kMost : microphones.count) + kLanes - 1) / kLanes;
    Floats values[(kMost + kLanes - 1) / kLanes];
    Floats offers = splat(2 * static_cast<float>(kPi));
    for (int v = 0; v < vectors; ++v) {
        values[v] = anglesTo(microphones, v * kLanes, listener);
        offers = min(offers, max(load(&microphones.cap[v * kLanes]), 1.5f * values[v]));
    }
    const float cap = smallest(offers);
    Floats totals = -Floats{};
    for (int v = 0; v < vectors; ++v) {
        values[v] = max(cap - values[v], Floats{});
        totals += values[v];
    }
    const float total = sum(totals);
    for (int v = 0; v < vectors; ++v) {
        const Floats weight = values[v] / total;
        store(weights + v * kLanes,
              distance ? weight * attenuation(microphones, v * kLanes, *distance) : weight);
    }
}

WELLENWERK_INLINE void weighAll(const directivity::Microphones& microphones, directivity::Direction listener,
                                const float* distance, float* weights) {
    constexpr int kFew = 12;
    if (microphones.count <= kFew) return weighSome<kFew>(microphones, listener, distance, weights);
    weighSome<directivity::kMaxMicrophones>(microphones, listener, distance, weights);
}

inline void weighByCap(const directivity::Microphones& microphones, const directivity::Direction& listener,
                       float* weights) {
    weighAll(microphones, listener, nullptr, weights);
}

inline void weighByCapAt(const directivity::Microphones& microphones, const directivity::Position& listener,
                         float* weights) {
    const float distance = listener.radius;
    weighAll(microphones, directionAt(listener.azimuth, listener.elevation), &distance, weights);
}

inline void attenuateByDistance(const directivity::Microphones& microphones, float distance, float* weights) {
    for (int i = 0; i < microphones.count; i += kLanes) {
        store(weights + i, load(weights + i) * attenuation(microphones, i, distance));
    }
}
