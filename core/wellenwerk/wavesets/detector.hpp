#pragma once
// IWYU pragma: private

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/wavesets/crossing.hpp"
#include "wellenwerk/wavesets/store.hpp"

namespace wellenwerk::wavesets {

/// Finds the upward zero crossings of one signal, and tells which of them end a cycle.
///
/// A cycle swings above the gate and then below its negative. The low-pass only decides whether that has
/// happened: the cut is always a crossing of the signal itself, so a waveset never starts with a step.
class Detector {
public:
    enum class Event {
        None,
        Crossing,  ///< One that ends no cycle.
        Cycle,
    };

    explicit Detector(double sampleRate) noexcept
        : sampleRate_(sampleRate), holdFrames_(static_cast<int>(kHoldSeconds * sampleRate) + 1) {}

    void configure(const Settings& settings) noexcept {
        gate_ = settings.noiseGate;
        if (settings.lowPass == lowPass_) return;
        lowPass_ = settings.lowPass;
        const double tangent = std::tan(kPi * std::min(0.45, lowPass_ / sampleRate_));
        tangent_ = static_cast<float>(tangent);
        scale_ = static_cast<float>(1 / (1 + tangent * (tangent + std::sqrt(2.0))));
    }

    Event step(float sample) noexcept {
        for (std::size_t i = recent_.size() - 1; i > 0; --i) recent_[i] = recent_[i - 1];
        recent_[0] = sample;
        if (seen_ < recent_.size()) ++seen_;

        Event event = Event::None;
        if (sample > 0 && recent_[1] <= 0 && seen_ > 1) {
            event = swing_ == Swing::Fallen ? Event::Cycle : Event::Crossing;
            if (event == Event::Cycle) swing_ = Swing::None;
        }
        const float level = lowPass_ > 0 ? filter(sample) : sample;
        const bool isQuiet = gate_ > 0 && std::abs(level) <= gate_;
        quietFor_ = isQuiet ? std::min(quietFor_ + 1, kClosedHolds * holdFrames_) : 0;
        if (level > gate_ && swing_ == Swing::None) swing_ = Swing::Risen;
        if (swing_ == Swing::Risen && (level <= -gate_ || quietFor_ >= holdFrames_)) swing_ = Swing::Fallen;
        return event;
    }

    /// After a crossing: how far it lies past the sample before, from 0 to 1.
    double fraction() const noexcept {
        if (seen_ == recent_.size()) return locateCrossing(recent_);
        return recent_[1] / (double{recent_[1]} - recent_[0]);
    }

    /// Whether the signal has risen above the gate since the last cycle.
    bool hasSwung() const noexcept { return swing_ != Swing::None; }
    /// Whether the sound is surely over: the last of these `frames` have long stayed within the gate.
    bool isClosed(double frames) const noexcept {
        return std::min<double>(frames, quietFor_) == kClosedHolds * holdFrames_;
    }
    /// How long a slow wave may linger within the gate.
    int holdFrames() const noexcept { return holdFrames_; }

private:
    enum class Swing { None, Risen, Fallen };

    static constexpr double kHoldSeconds = 0.01;
    static constexpr int kClosedHolds = 5;

    /// A Butterworth low-pass of two poles, from two trapezoidal integrators.
    float filter(float sample) noexcept {
        const float band = scale_ * (band_ + tangent_ * (sample - low_));
        const float low = low_ + tangent_ * band;
        band_ = 2 * band - band_;
        low_ = 2 * low - low_;
        return low;
    }

    double sampleRate_;
    int holdFrames_;
    float gate_ = 0;
    float lowPass_ = 0;
    float tangent_ = 0;
    float scale_ = 0;
    float band_ = 0;
    float low_ = 0;
    Recent recent_{};
    std::size_t seen_ = 0;
    Swing swing_ = Swing::None;
    int quietFor_ = 0;
};

}  // namespace wellenwerk::wavesets
