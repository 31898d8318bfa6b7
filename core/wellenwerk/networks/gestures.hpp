// Plucks, strikes, bows, touches and rattles. Each corrects the step that one or two masses have just made,
// which is the same as a force within that step, but can depend on where the step would have ended.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/command.hpp"
#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::networks::play {

/// A `Model::Record`. Time is counted in steps, and all of it is untrusted.
struct [[gnu::may_alias]] Gesture {
    static constexpr float kOver = 0, kPluck = 1, kStrike = 2, kBow = 3, kTouch = 4, kRattle = 5;

    struct Push {
        float force;
        float rise, fall;  ///< A strike has no rise.
        float age;
    };
    struct Bow {
        float reach;  ///< The part of a period in which it slips.
        float guide;  ///< 1 if `angle` is exact, and 0 if it is a guess.
        float speed, pressure;
        float speedInlet, pressureInlet;  ///< Or -1.
        float speedNow, pressureNow, phase, isSlipping;
    };
    /// For a touch and a rattle. The bead's place counts from its mass's home.
    struct Stop {
        float gap, hardness;
        float beadShare, beadPlace, beadSpeed;
        std::uint32_t lastHold;
    };

    float kind;
    float mass, other;
    std::int32_t name;  ///< Of the masses that it was aimed at.
    float angle;        ///< Their lowest mode's turn in one step.
    float weight;       ///< That mode's.
    union {
        Bow bow;
        Push push;
        Stop stop;
    };
};
static_assert(sizeof(Gesture) == sizeof(Model::Record));

inline Gesture& gestureIn(Model::Record& record) noexcept { return *reinterpret_cast<Gesture*>(&record); }

/// -1 unless `value` is at least 0 and below `count`.
inline int indexBelow(float value, int count) noexcept {
    return value >= 0 && value < static_cast<float>(count) ? static_cast<int>(value) : -1;
}

/// One mass, along the last axis.
struct Spot {
    float& position;
    float& speed;
    float home;
    float ease;  ///< The inverse of its weight; 0 if it is fixed.

    static Spot of(const Model& model, int i) noexcept {
        const Model::Masses& mass = model.mass;
        const int axis = model.dimensions() - 1;
        return {mass.position[axis][i], mass.speed[axis][i], mass.home[axis][i],
                mass.mobile[i] && mass.weight[i] > 0 ? 1 / mass.weight[i] : 0};
    }
    float shift() const noexcept { return position - home; }
    void push(float force) const noexcept {
        speed += force * ease;
        position += force * ease;
    }
};

/// From 0 up to 1 and back, while `phase` goes from 0 to 1.
inline float bump(float phase) noexcept { return 0.5f - 0.5f * std::cos(static_cast<float>(kTwoPi) * phase); }

/// A pluck pulls for one period, which leaves every harmonic still, and then lets go.
inline bool pushOn(Gesture& gesture, const Spot& spot) noexcept {
    Gesture::Push& push = gesture.push;
    const float age = push.age += 1, fallen = (age - push.rise) / push.fall;
    if (!(fallen < 1 && age < 1e7f)) return false;
    const float share = gesture.kind == Gesture::kStrike ? bump(fallen)
                        : fallen < 0                     ? age / push.rise
                                                         : 1 - bump(fallen / 2);
    spot.push(push.force * share);
    return true;
}

/// The hair sticks until the force that this takes passes the grip. Then it slips, and the friction falls
/// with the speed of slipping, along a hyperbola. Left alone, such a bow squeaks or growls unless place,
/// speed and force agree closely. So the grip follows the speed, and eases once in each period, which starts
/// Helmholtz's motion and keeps it. From a pressure of 1 to 2 that help ends.
inline bool bowOn(Gesture& gesture, const Spot& spot, float rate, const Signals& signals,
                  int frame) noexcept {
    constexpr float kSliding = 0.2f, kGlideSeconds = 0.02f, kQuarterTurn = static_cast<float>(kPi / 2);
    Gesture::Bow& bow = gesture.bow;
    bool hasInlet = false;
    const auto follow = [&](float& now, float target, float inlet, float lowest) {
        hasInlet |= inlet >= 0;
        if (const int channel = indexBelow(inlet, signals.inputs.size()); channel >= 0)
            target = signals.inputs[channel][frame];
        target = std::isfinite(target) ? std::clamp(target, lowest, 4.f) : 0;
        now += (target - now) / (1 + kGlideSeconds * rate);
    };
    follow(bow.speedNow, bow.speed, bow.speedInlet, -4);
    follow(bow.pressureNow, bow.pressure, bow.pressureInlet, 0);
    if (!hasInlet && !(bow.pressure > 0 || bow.pressureNow > 1e-4f)) return false;

    bow.phase += gesture.angle / static_cast<float>(kTwoPi);
    if (bow.phase >= 1) bow.phase -= 1;
    const float pressure = bow.pressureNow, excess = std::max(pressure - 1, 0.f);
    const float easing = bow.phase < 2 * bow.reach ? bump(bow.phase / (2 * bow.reach)) : 0;
    // The jump in speed from sticking to slipping, in a motion whose fundamental is `speedNow` wide.
    const float jump = bow.speedNow * gesture.angle * kQuarterTurn, knee = std::abs(jump);
    const float impedance = 2 * gesture.angle * gesture.weight / kQuarterTurn;
    const float grip = (0.3f * pressure + 2 * excess) * impedance * knee * spot.ease *
                       (1 - bow.guide * std::max(1 - excess, 0.f) * easing);
    if (!(grip > 0)) return true;

    const float lag = jump * bow.reach - spot.speed, need = std::abs(lag);
    // The slip solves: slip + grip * (kSliding + (1 - kSliding) * knee / (knee + slip)) = need.
    const float half = (knee + grip * kSliding - need) / 2, square = half * half - knee * (grip - need);
    const float slip = square >= 0 ? std::sqrt(square) - half : 0;
    const bool slips = need > grip || (bow.isSlipping != 0 && slip > 0);
    bow.isSlipping = slips;
    spot.push(std::copysign(slips ? need - slip : need, lag) / spot.ease);
    return true;
}

/// Parts two spots that overlap by `depth`. The spring is solved for the step's end, so no hardness upsets
/// it.
inline void part(const Gesture& gesture, const Spot& upper, const Spot& lower, float depth) noexcept {
    if (!(depth > 0)) return;
    const float stiffness =
        gesture.weight * gesture.angle * gesture.angle * std::pow(1000.f, gesture.stop.hardness);
    const float force = stiffness * depth / (1 + stiffness * (upper.ease + lower.ease));
    upper.push(force);
    lower.push(-force);
}

inline void rattleOn(Gesture& gesture, const Spot& spot, std::uint32_t lastHold) noexcept {
    Gesture::Stop& stop = gesture.stop;
    if (stop.lastHold != lastHold || !std::isfinite(stop.beadPlace + stop.beadSpeed)) {
        stop.lastHold = lastHold;
        stop.beadPlace = spot.shift();
        stop.beadSpeed = 0;
    }
    stop.beadPlace += stop.beadSpeed;
    const Spot bead{stop.beadPlace, stop.beadSpeed, 0, 1 / (stop.beadShare * gesture.weight)};
    part(gesture, spot, bead, bead.shift() - spot.shift() - stop.gap);
    part(gesture, bead, spot, spot.shift() - bead.shift() - stop.gap);
}

}  // namespace wellenwerk::networks::play

namespace wellenwerk::networks {

/// Call it in each step, after the masses have moved. It reads and writes only the positions and speeds of
/// the gestures' masses, along the last axis.
inline void applyGestures(const Model& model, const Signals& signals = {}, int frame = 0) noexcept {
    using namespace play;
    bool hasEnded = false;
    for (Model::Record& record : model.gestures) {
        Gesture& gesture = gestureIn(record);
        const int mass = indexBelow(gesture.mass, model.masses());
        const int other = indexBelow(gesture.other, model.masses());
        bool goesOn = mass >= 0;
        if (goesOn) {
            const Spot spot = Spot::of(model, mass);
            if (gesture.kind == Gesture::kBow) {
                goesOn = bowOn(gesture, spot, model.header().rate, signals, frame);
            } else if (gesture.kind == Gesture::kRattle) {
                rattleOn(gesture, spot, model.header().guard.heldAt);
            } else if (gesture.kind == Gesture::kTouch && other >= 0) {
                const Spot below = Spot::of(model, other);
                part(gesture, spot, below, below.shift() - spot.shift() - gesture.stop.gap);
            } else {
                goesOn = (gesture.kind == Gesture::kPluck || gesture.kind == Gesture::kStrike) &&
                         pushOn(gesture, spot);
            }
        }
        if (!goesOn) gesture.kind = Gesture::kOver;
        hasEnded |= !goesOn;
    }
    if (hasEnded)
        model.gestures.removeIf([](const Model::Record& record) { return record[0] == Gesture::kOver; });
}

}  // namespace wellenwerk::networks
