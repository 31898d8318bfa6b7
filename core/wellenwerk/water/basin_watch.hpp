#pragma once
// IWYU pragma: private

#include "wellenwerk/water/basin.hpp"

namespace wellenwerk::water {

/// A basin that loses its runner keeps its last waves for ever. Voices take it as flat, so that none sticks.
class BasinWatch {
public:
    explicit BasinWatch(double sampleRate) noexcept : patience_(static_cast<int>(kSeconds * sampleRate)) {}

    /// Call this or `isStepped`, once per block.
    bool hasWaves(const Basin& basin, const Block& block) noexcept {
        return isStepped(basin, block) && !basin.isResting();
    }

    bool isStepped(const Basin& basin, const Block& block) noexcept {
        const std::uint32_t now = basin.header().writtenTo;
        // When the host's time wraps round to where a runner stopped, the clock seems to run again.
        const bool trustsClock = !isKnown_ || framesLeft_ > 0;
        const bool hasMoved =
            (trustsClock && basin.clock(block).isRunning()) || (isKnown_ && now != writtenTo_);
        framesLeft_ = hasMoved ? patience_ : std::max(0, framesLeft_ - block.frames);
        writtenTo_ = now;
        isKnown_ = true;
        idleFrames_ = hasMoved ? 0 : idleFrames_ + block.frames;
        return framesLeft_ > 0;
    }

    bool hasRunner() const noexcept { return framesLeft_ > 0; }

    static constexpr Fault noRunner(int id) {
        return Fault::about(id, "stands still, because no WaterMeshRun (in Pd, water_mesh_run~) moves it")
            .asWarning();
    }
    /// What a listener returns. A runner may start a little late, or give way to another, without a warning.
    Fault warning(int id) const noexcept {
        return idleFrames_ > std::int64_t{3} * patience_ ? noRunner(id) : Fault{};
    }

private:
    static constexpr double kSeconds = 0.2;  // outlasts a runner's longest block

    int patience_;
    int framesLeft_ = 0;
    std::int64_t idleFrames_ = 0;
    std::uint32_t writtenTo_ = 0;
    bool isKnown_ = false;
};

}  // namespace wellenwerk::water
