// How the record moves.
#pragma once

#include <algorithm>
#include <cmath>

namespace wellenwerk::turntable {

/// What acts on the record during one sample. Speeds are multiples of the recording's own.
struct Controls {
    double rate = 1;
    bool isRunning = true;
    bool isPowered = true;
    bool isTouched = false;
    double handRate = 0;
    double startTime = 0;  ///< Seconds.
    double brakeTime = 0;  ///< Seconds.
};

/// A platter and its record, as one body. It is at rest until something moves it.
class Platter {
public:
    /// Without power the speed v falls as dv/dt = -kDryFriction - kViscousFriction * v, per second.
    /// From a speed of 1 that takes 5.5 seconds.
    static constexpr double kDryFriction = 0.1;
    static constexpr double kViscousFriction = 0.2;

    explicit Platter(double sampleRate) noexcept : period_(1 / sampleRate) {}

    /// Moves on by one sample, and returns the record's speed.
    double advance(const Controls& controls) noexcept {
        if (controls.isTouched) {
            speed_ = controls.handRate;
            effort_ = 0;
        } else if (!controls.isPowered) {
            approach(0, (kDryFriction + kViscousFriction * std::abs(speed_)) * period_);
            effort_ = 0;
        } else {
            if (controls.isRunning != wasRunning_) effort_ = 0;
            wasRunning_ = controls.isRunning;
            drive(controls.isRunning ? controls.rate : 0,
                  controls.isRunning ? controls.startTime : controls.brakeTime);
        }
        return speed_;
    }

    /// Whether `advance` just returns the hand's or the motor's speed, and keeps only the last one.
    bool isRigid(const Controls& controls) const noexcept {
        return controls.isTouched ||
               (controls.isPowered && controls.isRunning && controls.startTime <= period_);
    }

private:
    /// A steady torque: enough to reach `target` from rest in `seconds`, and more if the way is longer.
    void drive(double target, double seconds) noexcept {
        if (seconds <= period_ || speed_ == target) {
            speed_ = target;
            effort_ = 0;
            return;
        }
        effort_ = std::max({effort_, std::abs(target), std::abs(target - speed_)});
        approach(target, effort_ * period_ / seconds);
    }

    void approach(double target, double most) noexcept {
        speed_ = std::clamp(target, speed_ - most, speed_ + most);
    }

    double period_;
    double speed_ = 0;
    double effort_ = 0;  // the change of speed that the present torque makes in the start or brake time
    bool wasRunning_ = false;
};

}  // namespace wellenwerk::turntable
