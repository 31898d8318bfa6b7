// The law of the springs on a basin's surfaces, with rims and terrain.
#pragma once
// IWYU pragma: private

#include "wellenwerk/water/basin.hpp"
#include "wellenwerk/water/run_table.hpp"
#include "wellenwerk/water/spring_mesh.hpp"

namespace wellenwerk::water {

/// A mass with weaker links would stay where a stone left it, so the rest plane makes up the difference.
inline constexpr float kLeastSpring = 1e-4f;

}  // namespace wellenwerk::water

#define WELLENWERK_KERNEL "wellenwerk/water/basin_springs_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::water {

/// The same springs if they are stable, and otherwise the nearest that are.
inline Springs stabilised(Springs springs) noexcept {
    constexpr float kBound = 3.99f;
    springs.damping = std::min(springs.damping, 1.0f);
    const float room = kBound - 2 * springs.damping;
    const float load = 8 * springs.link + springs.plane + 16 * springs.linkDamping;
    if (load <= room) return springs;
    const float scale = room / load;
    return {springs.link * scale, springs.plane * scale, springs.linkDamping * scale, springs.damping};
}

/// On the level as a whole. An absorbing rim drags on the level, so it needs more.
inline float leastLevelPull(const Springs& springs, Rim rim, Basin::Size size) noexcept {
    constexpr float kLeast = 0.001f, kMost = 1.0f / 64, kSteps = 30;
    if (rim != Rim::Absorbing) return rim == Rim::Free ? kLeast : 0;
    const float sides = 2 / static_cast<float>(size.width) + 2 / static_cast<float>(size.height);  // per mass
    return std::clamp((springs.damping + sides * std::sqrt(springs.link)) / kSteps, kLeast, kMost);
}

inline float meanHeight(const Surface& surface) noexcept {
    float sum = 0;
    for (int y = 0; y < surface.height; ++y)
        sum += WELLENWERK_SIMD(sumOfHeights)(surface.row(y), surface.width);
    return boundedHeight(sum / static_cast<float>(surface.width * surface.height));
}

/// Three surfaces of one size. The first two have a border of zeros.
struct Step {
    Surface previous;
    Surface present;
    Surface next;
};

/// Takes the springs to the rim away again. An absorbing rim has a dashpot in their place, which matches
/// the waves' impedance. It acts on the mean of two speeds, and so is stable at any strength.
inline void loosenRim(const Step& step, const Springs& springs, Rim rim, int top, int bottom) noexcept {
    const float dashpot = rim == Rim::Absorbing ? std::sqrt(springs.link) / 2 : 0;
    const int lastColumn = step.next.width - 1;
    const int lastRow = step.next.height - 1;
    for (int y = top; y < bottom; ++y) {
        const int ends = (y == 0) + (y == lastRow);
        for (int x = 0; x <= lastColumn; x += ends > 0 ? 1 : std::max(1, lastColumn)) {
            const auto sides = static_cast<float>(ends + (x == 0) + (x == lastColumn));
            const float z = step.present.row(y)[x];
            const float before = step.previous.row(y)[x];
            float& next = step.next.row(y)[x];
            next += sides * (springs.link * z + springs.linkDamping * (z - before) + dashpot * before);
            next /= 1 + sides * dashpot;
        }
    }
}

/// Works out some rows of `step.next`. `terrain` is the basin, if it has any. Each mass falls by `sink`.
inline void stepSpringRows(const Step& step, const Springs& springs, Rim rim, const Basin* terrain, int top,
                           int bottom, float sink = 0) noexcept {
    const Surface& next = step.next;
    const auto kernel =
        springs.linkDamping == 0 ? WELLENWERK_SIMD(stepSprings<false>) : WELLENWERK_SIMD(stepSprings<true>);
    kernel(step.present.first, step.previous.first, next.first, next.stride(), next.width,
           {0, top, next.width, bottom}, springs);
    for (int y = top; sink != 0 && y < bottom; ++y)
        WELLENWERK_SIMD(lowerHeights)(next.row(y), next.width, sink);
    if (rim != Rim::Fixed) loosenRim(step, springs, rim, top, bottom);
    if (!terrain) return;
    WELLENWERK_SIMD(applyTerrain)
    (step.present.row(top), step.previous.row(top), next.row(top), terrain->spare(Basin::Open).row(top),
     terrain->spare(Basin::Stiffness).row(top), terrain->spare(Basin::Damping).row(top),
     (bottom - top) * next.stride(), springs);
}

}  // namespace wellenwerk::water
