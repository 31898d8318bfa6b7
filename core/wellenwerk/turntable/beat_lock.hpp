// Keeps a record's beats on those of a beat signal.
#pragma once
// IWYU pragma: private

#include <utility>

#include "wellenwerk/turntable/tonearm.hpp"

namespace wellenwerk::turntable {

/// The signal's slope gives the motor its speed. What is left between the needle and the beat is measured
/// again and again, and made up by a trim on that speed, so no error adds up.
class BeatLock {
public:
    /// From one measurement to the next.
    static constexpr double kStrideSeconds = 0.002;
    /// For each of the two low-passes that take the floats' steps out of the slope.
    static constexpr double kSmoothSeconds = 0.001;
    static constexpr double kTrimSeconds = 0.02;
    static constexpr double kMostTrim = 0.06;  ///< A semitone.
    /// A needle that is further off than this jumps. One that has just arrived does so sooner.
    static constexpr double kFarSeconds = 0.03;
    static constexpr double kNearSeconds = 0.0002;
    /// A larger step of the signal, in beats, is a jump and no tempo.
    static constexpr double kLargestStep = 0.03;

    explicit BeatLock(double sampleRate) noexcept
        : sampleRate_(sampleRate), smooth_(std::min(1.0, 1 / (kSmoothSeconds * sampleRate))) {}

    /// Takes a frame of the signal while the deck does not follow it.
    void overhear(double beat) noexcept {
        beat_ = beat;
        rough_ = slope_ = 0;
    }

    /// Takes a frame of the signal, and returns the speed at which a record of `bpm` keeps its tempo.
    double speedFor(double beat, double bpm) noexcept {
        double step = beat - std::exchange(beat_, beat);
        if (std::abs(step) > 0.5) step -= std::round(step);
        if (std::abs(step) <= kLargestStep) {
            const double tempo = step * sampleRate_ * 60;
            if (slope_ == 0 && std::abs(tempo) < 1000) rough_ = slope_ = tempo;
            rough_ += (tempo - rough_) * smooth_;
            slope_ += (rough_ - slope_) * smooth_;
            if (tempo == 0 && std::abs(slope_) < 1e-3) rough_ = slope_ = 0;
        }
        return slope_ / bpm;
    }

    /// The needle has jumped, or is not the motor's alone.
    void lose() noexcept {
        hasArrived_ = true;
        left_ = 0;
    }

    /// Adds the trim to as many of `count` speeds as it holds for, and returns their number.
    int trim(Tonearm& tonearm, double beat, double bpm, double firstBeat, double* speeds,
             int count) noexcept {
        if (left_ == 0) {
            measure(tonearm, beat, 60 / bpm, firstBeat, std::abs(speeds[0]));
            left_ = std::max(1, static_cast<int>(kStrideSeconds * sampleRate_));
        }
        count = std::min(count, left_);
        left_ -= count;
        for (int i = 0; i < count; ++i) speeds[i] += trim_;
        return count;
    }

private:
    /// The part of a beat that a loop keeps in step with, or 0 if there is none.
    static double gridOf(const Lap& lap, double rate, double period) noexcept {
        if (!lap.isOn()) return 1;
        for (const double parts : {1, 2, 3, 4, 6, 8, 12, 16, 32}) {
            if (std::abs(std::remainder(lap.length() / rate, period / parts)) < 0.001) return 1 / parts;
        }
        return 0;
    }

    void measure(Tonearm& tonearm, double beat, double period, double firstBeat, double speed) noexcept {
        const double rate = tonearm.soundRate();
        const double grid = gridOf(tonearm.loop(), rate, period);
        trim_ = 0;
        if (grid == 0 || (!tonearm.loop().isOn() && tonearm.position() >= tonearm.whole().limit())) return;
        const double here = (tonearm.position() / rate - firstBeat) / period;
        const double behind = std::remainder(beat - here, grid) * period;
        if (std::abs(behind) > (std::exchange(hasArrived_, false) ? kNearSeconds : kFarSeconds)) {
            tonearm.moveTo(tonearm.position() + behind * rate);
        } else {
            trim_ = std::clamp(behind / kTrimSeconds, -kMostTrim * speed, kMostTrim * speed);
        }
    }

    double sampleRate_;
    double smooth_;
    double beat_ = 0;
    double rough_ = 0;
    double slope_ = 0;  // beats a minute
    double trim_ = 0;
    int left_ = 0;  // frames until the next measurement
    bool hasArrived_ = true;
};

}  // namespace wellenwerk::turntable
