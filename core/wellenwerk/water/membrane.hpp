// A drum skin: an explicit finite-difference scheme for the 2-D wave equation, stepped at audio rate or a
// multiple of it, and heard directly.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "wellenwerk/support/arena.hpp"
#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/simd/vector.hpp"
#include "wellenwerk/water/surface.hpp"

namespace wellenwerk::water {

/// The planes of a membrane, each pointing at its first junction, and the constants of one step:
///
///   speed = keep · speed + give · Σ (strain_j − strain);  height += speed;
///   strain = link · height + linkDamping · speed
struct MembraneGrid {
    static constexpr int kSide = 32;
    /// The zeros at the end of a row are the rim of this row and of the next.
    static constexpr int kStride = kSide + simd::kMaxLanes;
    static constexpr int kPlane = kStride * (kSide + 3);

    float* height;
    float* speed;
    float* strain;
    float* nextStrain;
    float* give;  ///< From 0, where the skin is held, to 1.
    float* keep;
    int rows = kSide;
    float link = 0;
    float linkDamping = 0;
};
using Skin = MembraneGrid;

}  // namespace wellenwerk::water

#define WELLENWERK_KERNEL "wellenwerk/water/membrane_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::water {

/// Its longer side always has 32 junctions, so tuning and cost do not depend on the basin's size.
/// Places run from 0 to 1 along each side. The rim is fixed.
class Membrane {
public:
    static constexpr int kSide = MembraneGrid::kSide;
    static constexpr float kLowestPitch = 1;
    static constexpr float kHighestPitch = 4000;
    /// How long the pickup takes to a new place.
    static constexpr int kGlideFrames = 64;
    /// What `save` writes: the link, then each row's heights and speeds.
    static constexpr int kSavedWords = 1 + 2 * kSide * kSide;

    struct Place {
        float x = 0.5f;
        float y = 0.5f;
    };
    struct Tuning {
        float pitch = 110;  ///< Hz: the lowest mode of the whole rectangle.
        float decay = 1;    ///< Seconds in which that mode falls by 60 dB.
        float dullness =
            0.1f;  ///< The share of that loss, from 0 to 1, that grows with the square of frequency.
    };

    Membrane(double sampleRate, Arena& arena) noexcept
        : grid_{plane(arena), plane(arena), plane(arena), plane(arena), plane(arena), plane(arena)},
          loss_(plane(arena)),
          sampleRate_(sampleRate) {}

    int columns() const noexcept { return columns_; }
    int rows() const noexcept { return grid_.rows; }
    bool isResting() const noexcept { return isResting_; }

    /// Gives it the proportions of a basin. `material(place)` returns the stiffness there, from 0 (held) to
    /// 1, and the further loss, in nepers per second. Call it before anything else.
    template <class Material>
    void shape(int width, int height, Material material) noexcept {
        const auto junctions = [&](int side) {
            return std::max(
                2, static_cast<int>(std::lround((kSide + 1.0) * side / std::max(width, height))) - 1);
        };
        columns_ = junctions(width);
        grid_.rows = junctions(height);
        isEven_ = true;
        for (int y = 0; y < kSide; ++y) {
            for (int x = 0; x < kSide; ++x) {
                const int at = y * MembraneGrid::kStride + x;
                const auto [give, loss] =
                    x < columns_ && y < rows() ? material(placeOf(x, y)) : std::array{0.0f, 0.0f};
                grid_.give[at] = give > kLeastGive ? std::min(give, 1.0f) : 0;
                loss_[at] = loss > 0 ? std::min(loss, 1e6f) : 0;
                if (y < rows() && (grid_.give[at] != 1 || loss_[at] != 0)) isEven_ = false;
                if (grid_.give[at] == 0)
                    grid_.height[at] = grid_.speed[at] = grid_.strain[at] = grid_.nextStrain[at] = 0;
            }
        }
        isStale_ = true;
    }

    /// Any jump is safe: the loudness carries over.
    void tune(const Tuning& tuning) noexcept {
        if (!isStale_ && tuning.pitch == tuning_.pitch && tuning.decay == tuning_.decay &&
            tuning.dullness == tuning_.dullness)
            return;
        tuning_ = tuning;
        isStale_ = false;
        const double lowest = curvature(columns_) + curvature(rows());
        const double turn = kTwoPi * std::clamp(tuning.pitch, kLowestPitch, kHighestPitch) / sampleRate_;
        const double fastest = 2 * std::asin(std::sqrt(kMostLink * lowest) / 2);
        steps_ = std::clamp(static_cast<int>(std::ceil(turn / fastest)), 1, kMostSteps);
        const double seconds = 1 / (sampleRate_ * steps_);
        const double loss = std::min(2 * std::log(1000.0) * seconds / std::max(tuning.decay, 1e-3f), 0.5);
        const double linkDamping =
            std::min(std::clamp(tuning.dullness, 0.0f, 1.0f) * loss / lowest, kMostLinkDamping);
        const auto link =
            static_cast<float>(std::pow(2 * std::sin(std::min(turn / steps_, fastest) / 2), 2) / lowest);
        grid_.linkDamping = static_cast<float>(linkDamping);
        WELLENWERK_SIMD(dampMembrane)
        (grid_, loss_, static_cast<float>(2 * seconds), static_cast<float>(loss - linkDamping * lowest));
        WELLENWERK_SIMD(tightenMembrane)(grid_, link);
    }

    /// A blow with a round mallet, whose `radius` is a share of the longer side.
    void strike(Place place, float force, float radius) noexcept {
        if (force == 0) return;
        const float reach = std::clamp(radius * kSide, 1.5f, 1.0f * kSide);
        const float push = force * kBlow * std::sqrt(grid_.link) / reach;
        const float column = along(place.x, columns_), row = along(place.y, rows());
        const auto first = [&](float centre) { return std::max(0, static_cast<int>(centre - reach)); };
        const auto end = [&](float centre, int count) {
            return std::min(count, static_cast<int>(centre + reach) + 1);
        };
        for (int y = first(row); y < end(row, rows()); ++y) {
            for (int x = first(column); x < end(column, columns_); ++x) {
                const float dx = static_cast<float>(x) - column, dy = static_cast<float>(y) - row;
                const float dome = std::max(0.0f, 1 - (dx * dx + dy * dy) / (reach * reach));
                const int at = y * MembraneGrid::kStride + x;
                grid_.speed[at] += push * dome * dome * grid_.give[at];
            }
        }
        isResting_ = false;
    }

    /// A blow on one junction.
    void nudge(int x, int y, float force) noexcept {
        if (force == 0) return;
        const int at = y * MembraneGrid::kStride + x;
        grid_.speed[at] += force * std::sqrt(grid_.link) * grid_.give[at];
        isResting_ = false;
    }

    Place placeOf(int x, int y) const noexcept {
        return {(static_cast<float>(x) + 1) / static_cast<float>(columns_ + 1),
                (static_cast<float>(y) + 1) / static_cast<float>(rows() + 1)};
    }

    /// `in` is a force at `driven`, and `out` the height at `heard`.
    void play(const float* in, Place driven, Place heard, float* out, int frames) noexcept {
        const bool isDriven = std::any_of(in, in + frames, [](float x) { return x != 0; });
        if (heard.x != heard_.x || heard.y != heard_.y) {
            left_ = std::exchange(heard_, heard);
            glideLeft_ = kGlideFrames;
        }
        if (isResting_) glideLeft_ = 0;
        if (isResting_ && !isDriven) {
            std::fill_n(out, frames, 0.0f);
            return;
        }
        const Corners drive = cornersOf(driven), pickup = cornersOf(heard), oldPickup = cornersOf(left_);
        const auto step =
            isEven_ ? WELLENWERK_SIMD(stepMembrane<true>) : WELLENWERK_SIMD(stepMembrane<false>);
        for (int frame = 0; frame < frames; ++frame) {
            const float push = std::clamp(in[frame], -kLoudest, kLoudest) * kDrive * grid_.link;
            float total = 0;
            if (glideLeft_ > 0) --glideLeft_;
            for (int i = 0; i < steps_; ++i) {
                if (push != 0)
                    for (const auto& [at, weight] : drive) grid_.speed[at] += push * weight * grid_.give[at];
                step(grid_);
                std::swap(grid_.strain, grid_.nextStrain);
                total += read(pickup);
                if (glideLeft_ > 0)
                    total += (read(oldPickup) - read(pickup)) * static_cast<float>(glideLeft_) / kGlideFrames;
            }
            out[frame] = total / static_cast<float>(steps_);
        }
        isResting_ = false;
        const float peak = WELLENWERK_SIMD(peakOfMembrane)(grid_);
        if (peak < kInaudible && !isDriven) clear();
        if (peak > kLoudest) WELLENWERK_SIMD(scaleMembrane)(grid_, kLoudest / peak);
    }

    const float* row(int y) const noexcept {
        return grid_.height + std::ptrdiff_t{y} * MembraneGrid::kStride;
    }

    void save(float* words) const noexcept {
        *words++ = isResting_ ? 0 : grid_.link;
        for (int y = 0; y < kSide && !isResting_; ++y) {
            for (const float* values : {grid_.height, grid_.speed})
                words = std::copy_n(values + std::ptrdiff_t{y} * MembraneGrid::kStride, kSide, words);
        }
    }

    /// Goes on with a saved motion, which is not trusted. Shape and tune it before it plays.
    void restore(const float* words, Place heard) noexcept {
        const float link = *words++;
        if (!(link >= kLeastLink && link <= 2 * kMostLink)) return;
        clear();
        for (int y = 0; y < kSide; ++y, words += std::ptrdiff_t{2} * kSide) {
            const std::ptrdiff_t at = std::ptrdiff_t{y} * MembraneGrid::kStride;
            std::transform(words, words + kSide, grid_.height + at, boundedHeight);
            std::transform(words + kSide, words + kSide + kSide, grid_.speed + at, boundedHeight);
        }
        grid_.link = link;
        heard_ = heard;
        glideLeft_ = 0;
        isResting_ = false;
    }

    void clear() noexcept {
        for (float* values : {grid_.height, grid_.speed, grid_.strain, grid_.nextStrain})
            std::fill_n(values, kSide * MembraneGrid::kStride, 0.0f);
        isResting_ = true;
    }

private:
    // Stable while 8 · link + 16 · linkDamping + 2 · (1 − keep) < 4.
    static constexpr double kMostLink = 0.4;
    static constexpr double kLeastLink = 1e-12;
    static constexpr double kMostLinkDamping = 0.02;
    static constexpr int kMostSteps = 64;
    static constexpr float kLeastGive = 1e-3f;
    static constexpr float kBlow = 1.5f;
    static constexpr float kDrive = 0.25f;
    static constexpr float kInaudible = 1e-7f;
    static constexpr float kLoudest = 1e3f;

    struct Corner {
        int at;
        float weight;
    };
    using Corners = std::array<Corner, 4>;

    static float* plane(Arena& arena) noexcept {
        auto* memory = arena.take<float>(MembraneGrid::kPlane);
        return memory ? memory + std::ptrdiff_t{2} * MembraneGrid::kStride : nullptr;
    }

    /// Of the lowest mode along a side with so many junctions.
    static double curvature(int count) noexcept { return 2 - 2 * std::cos(kPi / (count + 1)); }

    /// In junctions. The outermost are at 0 and 1, so that no place is silent.
    static float along(float place, int count) noexcept {
        return (place > 0 ? std::min(place, 1.0f) : 0) * static_cast<float>(count - 1);
    }

    Corners cornersOf(Place place) const noexcept {
        const float column = along(place.x, columns_), row = along(place.y, rows());
        const int x = static_cast<int>(column), y = static_cast<int>(row), at = y * MembraneGrid::kStride + x;
        const float right = column - static_cast<float>(x), below = row - static_cast<float>(y);
        return {{{at, (1 - right) * (1 - below)},
                 {at + 1, right * (1 - below)},
                 {at + MembraneGrid::kStride, (1 - right) * below},
                 {at + MembraneGrid::kStride + 1, right * below}}};
    }

    float read(const Corners& corners) const noexcept {
        float height = 0;
        for (const auto& [at, weight] : corners) height += grid_.height[at] * weight;
        return height;
    }

    MembraneGrid grid_;
    float* loss_;
    double sampleRate_;
    Tuning tuning_;
    Place heard_;
    Place left_;  // where the pickup comes from
    int glideLeft_ = 0;
    int columns_ = kSide;
    int steps_ = 1;  // per sample
    bool isEven_ = false;
    bool isStale_ = true;
    bool isResting_ = true;
};

}  // namespace wellenwerk::water
