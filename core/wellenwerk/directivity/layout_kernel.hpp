// Compiled once per instruction set; include layout.hpp.

/// Radians from `to` to each microphone. The lanes past the last microphone lie outside every cap.
inline void measureAngles(const directivity::Microphones& microphones, directivity::Direction to,
                          float* angles) {
    constexpr float kNowhere = 100;
    for (int i = 0; i < microphones.count; i += kLanes) {
        const Floats x = load(&microphones.x[i]);
        const Floats y = load(&microphones.y[i]);
        const Floats z = load(&microphones.z[i]);
        const Ints isBehind = x * to.x + y * to.y + z * to.z < 0;
        const Floats side = select(isBehind, splat(-1), splat(1));
        const Floats dx = x - side * to.x;
        const Floats dy = y - side * to.y;
        const Floats dz = z - side * to.z;
        // 1 − |cos|, from the chord: the dot product would lose small angles.
        const Floats versine = 0.5f * (dx * dx + dy * dy + dz * dz);
        // The arc cosine to 2e-8: Abramowitz and Stegun, 4.4.46.
        const Floats c = 1 - versine;
        const Floats c2 = c * c;
        const Floats low = (1.5707963050f - 0.2145988016f * c) + (0.0889789874f - 0.0501743046f * c) * c2;
        const Floats high = (0.0308918810f - 0.0170881256f * c) + (0.0066700901f - 0.0012624911f * c) * c2;
        const Floats acute = sqrt(versine) * (low + high * (c2 * c2));
        const Floats angle = select(isBehind, static_cast<float>(kPi) - acute, acute);
        store(angles + i, select(laneNumbers() + i < microphones.count, angle, splat(kNowhere)));
    }
}

inline void weighByCap(const directivity::Microphones& microphones, directivity::Direction listener,
                       float* weights) {
    const int count = microphones.count;
    measureAngles(microphones, listener, weights);
    Floats offers = splat(2 * static_cast<float>(kPi));
    for (int i = 0; i < count; i += kLanes) {
        offers = min(offers, max(load(&microphones.cap[i]), 1.5f * load(weights + i)));
    }
    float cap = offers[0];
    for (int lane = 1; lane < kLanes; ++lane) cap = offers[lane] < cap ? offers[lane] : cap;
    Floats totals{};
    for (int i = 0; i < count; i += kLanes) {
        const Floats weight = max(cap - load(weights + i), Floats{});
        store(weights + i, weight);
        totals += weight;
    }
    const float total = sum(totals);
    for (int i = 0; i < count; i += kLanes) store(weights + i, load(weights + i) / total);
}

inline void attenuateByDistance(const directivity::Microphones& microphones, float distance, float* weights) {
    for (int i = 0; i < microphones.count; i += kLanes) {
        const Floats radius = load(&microphones.radius[i]);
        store(weights + i, load(weights + i) * select(radius < distance, radius / distance, splat(1)));
    }
}
