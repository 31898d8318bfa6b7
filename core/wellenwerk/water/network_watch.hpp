// What a listener needs to follow a network of masses. It sees only where they are now, so it smooths their
// steps by itself, over a time that follows the pace at which it sees them come.
#pragma once
// IWYU pragma: private

#include "wellenwerk/dsp/mass_rows.hpp"
#include "wellenwerk/support/processor.hpp"

namespace wellenwerk::water {

/// Three equal one-pole low-passes. They never overshoot, and leave no corner.
class SmoothHeight {
public:
    void hold(float height) noexcept { stages_.fill(height); }

    float follow(double height, double pull) noexcept {
        for (double& stage : stages_) {
            const double gap = height - stage;
            height = stage = std::abs(gap) < 1e-12 ? height : stage + pull * gap;
        }
        return static_cast<float>(height);
    }

private:
    std::array<double, 3> stages_{};
};

class NetworkWatch {
public:
    explicit NetworkWatch(double sampleRate) noexcept : frameSeconds_(1 / sampleRate) {}

    static constexpr Fault fault(int id) {
        return Fault::about(id, "is not a water basin or a network of masses");
    }

    /// Once per block.
    void follow(const dsp::MassRows& rows, const Block& block) noexcept {
        const dsp::MassRows::Directory& now = rows.directory();
        if (isKnown_ && now.moves != moves_) {
            // The shorter of two, so that a pause does not count as a slow pace.
            stepSeconds_ = std::clamp(std::min(gap_, sinceMove_), kShortestStep, kLongestStep);
            gap_ = sinceMove_;
            sinceMove_ = 0;
        }
        const bool hasBeaten = !now.needsRunner || (isKnown_ && now.beats != beats_);
        if (hasBeaten) sinceBeat_ = 0;
        hasRunner_ = hasBeaten || (hasRunner_ && sinceBeat_ < kPatience);
        moves_ = now.moves;
        beats_ = now.beats;
        isKnown_ = true;
        sinceMove_ += block.frames * frameSeconds_;
        sinceBeat_ += hasBeaten ? 0 : block.frames * frameSeconds_;
    }

    /// Voices take a network that has lost its runner as flat, so that none sticks.
    bool hasRunner() const noexcept { return hasRunner_; }

    /// For a SmoothHeight that moves once in so many frames. Each of its poles takes half a step.
    double pull(int frames) const noexcept { return -std::expm1(-2 * frames * frameSeconds_ / stepSeconds_); }

    Fault warning(int id) const noexcept {
        if (sinceBeat_ <= 3 * kPatience) return {};
        return Fault::about(id, "stands still, because no MassNetRun (in Pd, mass_net~) moves it")
            .asWarning();
    }

private:
    static constexpr double kShortestStep = 0.004;
    static constexpr double kLongestStep = 0.25;
    static constexpr double kPatience = 0.2;  // outlasts a runner's longest block

    double frameSeconds_;
    double stepSeconds_ = kShortestStep;
    double gap_ = kLongestStep;
    double sinceMove_ = 0;
    double sinceBeat_ = 0;
    std::uint32_t moves_ = 0;
    std::uint32_t beats_ = 0;
    bool isKnown_ = false;
    bool hasRunner_ = false;
};

}  // namespace wellenwerk::water
