// Compiled once per instruction set; include membrane.hpp.

/// The sum of the four neighbours' differences from each junction.
WELLENWERK_INLINE Floats bendAt(const float* at) {
    constexpr int kStride = water::Skin::kStride;
    return (load(at - 1) + load(at + 1)) + (load(at - kStride) + load(at + kStride)) - 4 * load(at);
}

/// An even skin is the same everywhere, which saves reading two planes.
template <bool IsEven>
inline void stepSkin(const water::Skin& shared) {
    const water::Skin skin = shared;  // which no store below can change
    const float keep = skin.keep[0];
    for (int row = 0; row < skin.rows * water::Skin::kStride; row += water::Skin::kStride) {
#pragma GCC unroll 8
        for (int x = 0; x < water::Skin::kSide; x += kLanes) {
            const int at = row + x;
            const Floats bend = bendAt(skin.strain + at), before = load(skin.speed + at);
            const Floats speed =
                IsEven ? keep * before + bend : load(skin.keep + at) * before + load(skin.give + at) * bend;
            const Floats height = load(skin.height + at) + speed;
            store(skin.speed + at, speed);
            store(skin.height + at, height);
            store(skin.nextStrain + at, skin.link * height + skin.linkDamping * speed);
        }
    }
}

/// A step takes the share `even` + `scale` · `loss` from the speed, as far as that is stable.
inline void dampSkin(const water::Skin& skin, const float* loss, float scale, float even) {
    for (int at = 0; at < skin.rows * water::Skin::kStride; at += kLanes)
        store(skin.keep + at, 1 - min(even + scale * load(loss + at), splat(0.2f)));
}

/// Multiplies the motion by `factor`, and works out the strain anew.
inline void scaleSkin(const water::Skin& skin, float factor) {
    for (int at = 0; at < skin.rows * water::Skin::kStride; at += kLanes) {
        const Floats height = load(skin.height + at) * factor, speed = load(skin.speed + at) * factor;
        store(skin.height + at, height);
        store(skin.speed + at, speed);
        store(skin.strain + at, skin.link * height + skin.linkDamping * speed);
    }
}

/// Changes `link`, and keeps the energy per unit of it. So no rhythm of changes can pump the skin up.
inline void tightenSkin(water::Skin& skin, float link) {
    float factor = 1;
    if (skin.link > 0 && link != skin.link) {
        const float ratio = std::sqrt(link / skin.link);
        Floats motion{}, bend{}, cross{};
        for (int at = 0; at < skin.rows * water::Skin::kStride; at += kLanes) {
            const Floats speed = load(skin.speed + at), bent = bendAt(skin.height + at);
            motion += speed * speed / max(load(skin.give + at), splat(1e-6f));
            bend -= load(skin.height + at) * bent;
            cross += speed * bent;
            store(skin.speed + at, speed * ratio);
        }
        const float shared = sum(motion) / skin.link + sum(bend);
        const float before = shared + sum(cross), after = shared + ratio * sum(cross);
        if (before > 0 && after > 0) factor = std::sqrt(before / after);
    }
    skin.link = link;
    scaleSkin(skin, factor);
}

/// About the greatest height that the present motion reaches.
inline float peakOfSkin(const water::Skin& skin) {
    const float reach = 1 / std::sqrt(skin.link);
    Floats peaks{};
    for (int at = 0; at < skin.rows * water::Skin::kStride; at += kLanes)
        peaks = max(peaks, max(abs(load(skin.height + at)), abs(load(skin.speed + at)) * reach));
    float peak = 0;
    for (int lane = 0; lane < kLanes; ++lane) peak = std::max(peak, peaks[lane]);
    return peak;
}
