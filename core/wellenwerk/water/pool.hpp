#pragma once
// IWYU pragma: private

#include <array>
#include <cmath>

#include "wellenwerk/support/arena.hpp"
#include "wellenwerk/water/moment.hpp"
#include "wellenwerk/water/spring_mesh.hpp"
#include "wellenwerk/water/surface.hpp"

namespace wellenwerk::water {

/// A square mesh in real time: stones fall on any sample, and waves die in seconds, not in steps.
///
/// The springs lose nothing. A true height is the mesh's times `level()`, which falls with every sample.
/// So all modes decay alike, at any speed, and also while the mesh stands still.
class Pool {
public:
    /// At speed 1 the modes lie between 2.4 and 20 Hz, and waves cross up to 40 masses a second.
    static constexpr Springs kSprings{1.0f / 8, 1.0f / 64, 0, 0};
    static_assert(kSprings.isStable());

    Pool(int size, double sampleRate, Arena& arena) noexcept
        : mesh_(arena.take<float>(SpringMesh::floatsFor(size, size)), size, size, kSprings),
          sampleRate_(sampleRate),
          stepsPerFrame_(kStepsPerSecond / sampleRate) {
        for (int y = -kReach; y <= kReach; ++y) {
            for (int x = -kReach; x <= kReach; ++x) {
                stone_[(y + kReach) * kSide + x + kReach] =
                    stoneShape(static_cast<float>(x), static_cast<float>(y), kReach);
            }
        }
    }

    int size() const noexcept { return mesh_.width(); }

    bool isResting() const noexcept { return level_ == 0; }
    float level() const noexcept { return static_cast<float>(level_); }
    /// How far the present step has got, from 0 to 1.
    float phase() const noexcept { return static_cast<float>(phase_); }

    Curve curve(int column, int row) const noexcept {
        return Curve::over(mesh_.previous(column, row), mesh_.present(column, row),
                           mesh_.upcoming(column, row));
    }

    /// The stone dents the surface at once, so that it need not wait for a step, and pushes on.
    void drop(int column, int row, float force) noexcept {
        if (force == 0) return;
        if (isResting()) level_ = 1;
        const double depth = force / level_;
        // The mesh's present step is reached at phase 0.5.
        const double lift = depth * (1 + kPush * (0.5 - phase_));
        mesh_.disturb(column, row, stone_.data(), kReach, static_cast<float>(lift),
                      static_cast<float>(depth * kPush));
        dropped_ += std::abs(depth);
        restLevel_ = kInaudible * std::min(level_, 1 / dropped_);
    }

    /// Moves on by one sample. When it returns true, `settle` is due before anything else.
    bool advance(float speed, float decay) noexcept {
        if (decay != decay_) {
            decay_ = decay;
            fall_ = std::exp(std::log(0.001) / (decay * sampleRate_));
        }
        level_ *= fall_;
        phase_ += speed * stepsPerFrame_;
        return phase_ >= 1 || level_ < std::max(restLevel_, kLowestLevel);
    }

    /// Takes the step that is due, or comes to rest. Every curve changes.
    void settle() noexcept {
        if (level_ < restLevel_) {
            calm();
        } else if (level_ < kLowestLevel) {
            mesh_.scale(level());
            dropped_ *= level_;
            restLevel_ /= level_;
            level_ = 1;
        }
        for (; phase_ >= 1; phase_ -= 1) mesh_.step();
    }

    void calm() noexcept {
        if (!isResting()) mesh_.clear();
        level_ = phase_ = dropped_ = 0;
    }

    /// Call it once per block, so that a large mesh spreads its step over the blocks that it lasts.
    void workAhead() noexcept { mesh_.workAhead(phase_); }

private:
    static constexpr int kReach = 5;  // masses from the stone's centre to its edge
    static constexpr int kSide = 2 * kReach + 1;
    static constexpr double kPush = 0.3;           // per step; it feeds the long, slow waves
    static constexpr double kInaudible = 1e-5;     // of the stones' depth, or of 1 if that is less
    static constexpr double kLowestLevel = 1e-15;  // keeps the mesh's own numbers within a float

    SpringMesh mesh_;
    double sampleRate_;
    double stepsPerFrame_;
    double phase_ = 0;
    double level_ = 0;
    double dropped_ = 0;  // the depths of all stones, in the mesh's own units
    double restLevel_ = 0;
    double fall_ = 0;
    float decay_ = 0;
    std::array<float, std::size_t{kSide} * kSide> stone_{};
};

}  // namespace wellenwerk::water
