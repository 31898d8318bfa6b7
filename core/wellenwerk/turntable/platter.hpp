// How the record moves.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>

namespace wellenwerk::turntable {

/// How a deck is built. Times are seconds.
struct Machine {
    double startTime = 0;
    double brakeTime = 0;
    double slip = 0;         ///< How long the slipmat takes to change the record's speed by 1.
    double rpm = 100 / 3.0;  ///< At speed 1.
    /// The time holds for a change of speed by 1, as with a real motor. Otherwise it holds for any change.
    bool isStartPerUnit = false;
    bool isBrakePerUnit = false;

    /// A Technics SL-1200 reaches 33⅓ rpm in 0.7 seconds, and stops about as fast. The slipmat is an
    /// estimate.
    static constexpr Machine sl1200(double rpm) noexcept {
        const double scale = rpm * 3 / 100;
        return {0.7 * scale, 0.7 * scale, 0.15 * scale, rpm, true, true};
    }

    /// With those of these times that are above 0.
    Machine with(double start, double brake, double slipTime) const noexcept {
        return {start > 0 ? start : startTime,  brake > 0 ? brake : brakeTime,
                slipTime > 0 ? slipTime : slip, rpm,
                isStartPerUnit && start <= 0,   isBrakePerUnit && brake <= 0};
    }
};

inline constexpr std::array kPresetNames{"none", "sl1200_33", "sl1200_45"};
inline constexpr std::array kPresets{Machine{}, Machine::sl1200(100 / 3.0), Machine::sl1200(45)};

/// What acts on the record during one sample. Speeds are multiples of the recording's own.
struct Controls {
    double rate = 1;
    bool isRunning = true;
    bool isPowered = true;
    bool isTouched = false;
    double handRate = 0;
    double torque = 1;    ///< A factor.
    double friction = 1;  ///< A factor.
    Machine machine;
};

/// A platter, and a record on its slipmat. They are at rest until something moves them.
class Platter {
public:
    /// Without power the speed v falls as dv/dt = -kDryFriction - kViscousFriction * v, per second, at
    /// 33⅓ rpm. From a speed of 1 that takes 5.5 seconds.
    static constexpr double kDryFriction = 0.1;
    static constexpr double kViscousFriction = 0.2;
    /// The platter's inertia over the record's: 1.8 kg and 332 mm against 140 g and 302 mm.
    static constexpr double kInertiaRatio = 16;
    /// No greater difference of speed is left to a fixed force, which would need hours for an absurd one.
    static constexpr double kMostSlip = 32;
    static constexpr double kWildest = kMostSlip;  ///< Its released name.

    explicit Platter(double sampleRate) noexcept : period_(1 / sampleRate) {}

    /// Moves on by one sample, and returns the record's speed.
    double advance(const Controls& controls) noexcept {
        const bool hasMat = controls.machine.slip > period_;
        if (controls.isTouched) {
            record_ = controls.handRate;
            isSlipping_ = hasMat;
            isUpToSpeed_ = false;
            if (!hasMat) {
                effort_ = 0;
                return platter_ = record_;
            }
        }
        isSlipping_ = isSlipping_ && hasMat;
        if (!isSlipping_) {
            turn(controls);
            return record_ = platter_;
        }
        const double pull = period_ / controls.machine.slip;
        platter_ = towards(platter_, record_, pull / kInertiaRatio);
        turn(controls);
        if (!controls.isTouched) {
            record_ = towards(towards(platter_, record_, kMostSlip), platter_, pull);
            isSlipping_ = record_ != platter_;
        }
        return record_;
    }

    /// Whether `advance` just returns the hand's or the motor's speed, and keeps only the last one.
    bool isRigid(const Controls& controls) const noexcept {
        if (controls.isTouched) return controls.machine.slip <= period_;
        return !isSlipping_ && isDriving(controls) && controls.machine.startTime <= period_;
    }

    /// Whether the record turns as the motor wants, and so will for as long as the controls stay the same.
    bool isSettled(const Controls& controls) const noexcept {
        if (controls.isTouched || isSlipping_) return false;
        return isDriving(controls) ? platter_ == controls.rate && controls.friction <= controls.torque
                                   : platter_ == 0;
    }

    /// The record has reached the motor's speed since it was last touched, stopped or left to coast.
    bool isUpToSpeed() const noexcept { return isUpToSpeed_; }

private:
    static double towards(double from, double to, double most) noexcept {
        return std::clamp(to, from - most, from + most);
    }
    static bool isDriving(const Controls& controls) noexcept {
        return controls.isPowered && controls.isRunning && controls.torque > 0;
    }

    /// The start and brake times allow for the usual friction, so only what exceeds it drags.
    void turn(const Controls& controls) noexcept {
        const Machine& machine = controls.machine;
        if (controls.isRunning != wasRunning_) effort_ = 0;
        wasRunning_ = controls.isRunning;
        if (isDriving(controls)) {
            drag(controls.friction - controls.torque, machine);
            drive(controls.rate, machine.startTime, controls.torque, machine.isStartPerUnit);
            isUpToSpeed_ = !isSlipping_ && (isUpToSpeed_ || platter_ == controls.rate);
            return;
        }
        isUpToSpeed_ = false;
        if (controls.isPowered && !controls.isRunning) {
            drag(controls.friction - 1, machine);
            drive(0, machine.brakeTime, 1, machine.isBrakePerUnit);
        } else {
            drag(controls.friction, machine);
            effort_ = 0;
        }
    }

    void drag(double friction, const Machine& machine) noexcept {
        if (friction <= 0) return;
        const double dry = kDryFriction * Machine{}.rpm / machine.rpm;
        platter_ = towards(platter_, 0, friction * (dry + kViscousFriction * std::abs(platter_)) * period_);
    }

    /// A steady torque. Unless it is fixed, it is enough to reach `target` from rest in `seconds`, and more
    /// if the way is longer.
    void drive(double target, double seconds, double strength, bool isFixed) noexcept {
        if (seconds <= period_) {
            platter_ = target;
        } else if (isFixed) {
            platter_ = towards(0, platter_, std::abs(target) + kMostSlip);
            platter_ = towards(platter_, target, strength * period_ / seconds);
        } else {
            effort_ =
                std::max({effort_, std::abs(target), std::abs(target - platter_), isSlipping_ ? 1.0 : 0.0});
            platter_ = towards(platter_, target, strength * effort_ * period_ / seconds);
        }
        if (platter_ == target) effort_ = 0;
    }

    double period_;
    double platter_ = 0;
    double record_ = 0;
    double effort_ = 0;  // the change of speed that the present torque makes in the start or brake time
    bool wasRunning_ = false;
    bool isSlipping_ = false;
    bool isUpToSpeed_ = false;
};

}  // namespace wellenwerk::turntable
