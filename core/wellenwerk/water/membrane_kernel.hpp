// IWYU pragma: private
// Compiled once per instruction set; include membrane.hpp.

/// The sum of the four neighbours' differences from each junction.
WELLENWERK_INLINE Floats bendAt(const float* at) {
    constexpr int kStride = water::MembraneGrid::kStride;
    return (load(at - 1) + load(at + 1)) + (load(at - kStride) + load(at + kStride)) - 4 * load(at);
}

/// An even grid is the same everywhere, which saves reading two planes.
template <bool IsEven>
inline void stepMembrane(const water::MembraneGrid& shared) {
    const water::MembraneGrid grid = shared;  // which no store below can change
    const float keep = grid.keep[0];
    for (int row = 0; row < grid.rows * water::MembraneGrid::kStride; row += water::MembraneGrid::kStride) {
#pragma GCC unroll 8
        for (int x = 0; x < water::MembraneGrid::kSide; x += kLanes) {
            const int at = row + x;
            const Floats bend = bendAt(grid.strain + at), before = load(grid.speed + at);
            const Floats speed =
                IsEven ? keep * before + bend : load(grid.keep + at) * before + load(grid.give + at) * bend;
            const Floats height = load(grid.height + at) + speed;
            store(grid.speed + at, speed);
            store(grid.height + at, height);
            store(grid.nextStrain + at, grid.link * height + grid.linkDamping * speed);
        }
    }
}

/// A step takes the share `even` + `scale` · `loss` from the speed, as far as that is stable.
inline void dampMembrane(const water::MembraneGrid& grid, const float* loss, float scale, float even) {
    for (int at = 0; at < grid.rows * water::MembraneGrid::kStride; at += kLanes)
        store(grid.keep + at, 1 - min(even + scale * load(loss + at), splat(0.2f)));
}

/// Multiplies the motion by `factor`, and works out the strain anew.
inline void scaleMembrane(const water::MembraneGrid& grid, float factor) {
    for (int at = 0; at < grid.rows * water::MembraneGrid::kStride; at += kLanes) {
        const Floats height = load(grid.height + at) * factor, speed = load(grid.speed + at) * factor;
        store(grid.height + at, height);
        store(grid.speed + at, speed);
        store(grid.strain + at, grid.link * height + grid.linkDamping * speed);
    }
}

/// Changes `link`, and keeps the energy per unit of it. So no rhythm of changes can pump the grid up.
inline void tightenMembrane(water::MembraneGrid& grid, float link) {
    float factor = 1;
    if (grid.link > 0 && link != grid.link) {
        const float ratio = std::sqrt(link / grid.link);
        Floats motion{}, bend{}, cross{};
        for (int at = 0; at < grid.rows * water::MembraneGrid::kStride; at += kLanes) {
            const Floats speed = load(grid.speed + at), bent = bendAt(grid.height + at);
            motion += speed * speed / max(load(grid.give + at), splat(1e-6f));
            bend -= load(grid.height + at) * bent;
            cross += speed * bent;
            store(grid.speed + at, speed * ratio);
        }
        const float shared = sum(motion) / grid.link + sum(bend);
        const float before = shared + sum(cross), after = shared + ratio * sum(cross);
        if (before > 0 && after > 0) factor = std::sqrt(before / after);
    }
    grid.link = link;
    scaleMembrane(grid, factor);
}

/// About the greatest height that the present motion reaches.
inline float peakOfMembrane(const water::MembraneGrid& grid) {
    const float reach = 1 / std::sqrt(grid.link);
    Floats peaks{};
    for (int at = 0; at < grid.rows * water::MembraneGrid::kStride; at += kLanes)
        peaks = max(peaks, max(abs(load(grid.height + at)), abs(load(grid.speed + at)) * reach));
    float peak = 0;
    for (int lane = 0; lane < kLanes; ++lane) peak = std::max(peak, peaks[lane]);
    return peak;
}

// Their released names.
template <bool IsEven>
inline constexpr auto& stepSkin = stepMembrane<IsEven>;
inline constexpr auto& dampSkin = dampMembrane;
inline constexpr auto& scaleSkin = scaleMembrane;
inline constexpr auto& tightenSkin = tightenMembrane;
inline constexpr auto& peakOfSkin = peakOfMembrane;
