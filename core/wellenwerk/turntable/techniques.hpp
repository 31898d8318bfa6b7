// What the two hands do in each scratch.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>

#include "wellenwerk/dsp/quarter_sine.hpp"

namespace wellenwerk::turntable {

/// One scratch: a push from the mark and a pull back to it. Time runs from 0 to 1.
class Technique {
public:
    enum Name { Baby, Forward, Chirp, Tear, Transform, Flare, Crab, Scribble };
    static constexpr std::array names{"baby",      "forward", "chirp", "tear",
                                      "transform", "flare",   "crab",  "scribble"};

    struct Pose {
        double travel;  ///< From the mark, in stroke lengths.
        bool isOpen;    ///< The fader.
    };

    Technique() = default;
    /// `cuts` 0 takes the technique's usual number.
    Technique(int name, int cuts, double returnSpeed) noexcept
        : name_(name), cuts_(cuts > 0 ? cuts : kUsualCuts[name]), turn_(returnSpeed / (1 + returnSpeed)) {}

    /// The share of the time that pushing takes.
    double pushShare() const noexcept { return turn_; }

    Pose at(double time) const noexcept {
        if (name_ == Scribble) time = time * cuts_ - std::floor(time * cuts_);
        const bool isPush = time < turn_;
        const double stroke = isPush ? time / turn_ : (time - turn_) / (1 - turn_);
        const double done = progress(stroke, isPush);
        return {(isPush ? done : 1 - done) / (name_ == Scribble ? cuts_ : 1), isOpen(stroke, isPush)};
    }

    /// From rest to rest, as a wrist swings.
    static double swing(double x) noexcept {
        const double sine = dsp::quarterSine(x);
        return sine * sine;
    }

private:
    static constexpr std::array kUsualCuts{1, 1, 1, 1, 4, 1, 4, 6};

    /// From rest to rest, at one speed but for the first and last twentieth.
    static double steady(double x) noexcept {
        constexpr double kRamp = 0.05;
        const double edge = std::min(x, 1 - x);
        const double way = (edge < kRamp ? edge * edge / (2 * kRamp) : edge - kRamp / 2) / (1 - kRamp);
        return x < 0.5 ? way : 1 - way;
    }

    double progress(double x, bool isPush) const noexcept {
        if (name_ == Transform || (name_ == Forward && isPush)) return steady(x);
        if (name_ == Tear && !isPush) return x < 1.0 / 3 ? swing(3 * x) / 2 : (1 + swing(1.5 * x - 0.5)) / 2;
        return swing(x);
    }

    /// Whether x lies in the middle `width` of one of `cuts_` equal parts of 0 to 1.
    bool isInTap(double x, double width) const noexcept {
        return x > 0 && x < 1 && std::abs(x * cuts_ - std::floor(x * cuts_) - 0.5) < width / 2;
    }

    bool isOpen(double x, bool isPush) const noexcept {
        switch (name_) {
            case Forward:
                return isPush;
            case Chirp:
                return isPush ? x < 0.6 : x > 0.4;
            case Transform:
                return isInTap(x, 0.5);
            case Flare:
                return !isInTap((x * (cuts_ + 1) - 0.5) / cuts_, 0.3);
            case Crab:
                return isInTap((x - 0.2) / 0.6, 0.5);
            default:
                return true;
        }
    }

    int name_ = Baby;
    int cuts_ = 1;
    double turn_ = 0.5;
};

}  // namespace wellenwerk::turntable
