// Keeps a network from blowing up. It changes nothing until a speed passes the model's limit, or a number is
// no longer finite. Then the mobile masses are put back at rest where they were made, and stay there until a
// constant changes. If the constants are known to be stable, a push was the cause, and it goes on at once.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/laws.hpp"
#include "wellenwerk/support/scan.hpp"

namespace wellenwerk::networks {

/// A model that has run so many steps within its limit is well again, and its next fault is news.
inline constexpr int kCalmControlSteps = 500;
inline constexpr int kCalmSignalSteps = 1 << 16;
/// After a hold the outputs stay at rest for `kTrialFrames`, so that a model that is still unstable is mostly
/// caught unheard. They leave and return over `kFadeFrames`.
inline constexpr int kTrialFrames = 2048;
inline constexpr int kFadeFrames = 256;

/// Whether each is within ±`bound`, which NaN is not.
inline bool areWithin(const float* values, int count, float bound) noexcept {
    return WELLENWERK_SIMD(allWithin)(values, count, -bound, bound);
}

inline constexpr float kLargest = std::numeric_limits<float>::max();

inline float limitOf(const Model& model) noexcept {
    const float limit = model.header().limit;
    return limit > 0 ? std::min(limit, kLargest) : 1;
}

/// A signal is looked at once in a block. By then a mass that was flung out may lie still at a far wall,
/// beyond the reach of its links. Every position is finite.
inline bool hasReachedFarWall(const Model& model, int axis) noexcept {
    const float distant = std::max(Link::kFar, limitOf(model));
    const float lowest = model.header().lowest[axis], highest = model.header().highest[axis];
    for (int i = 0; i < model.masses(); ++i) {
        const float position = model.mass.position[axis][i];
        const bool isThere = (position <= lowest || position >= highest) && std::abs(position) >= distant;
        if (isThere && model.mass.mobile[i] && std::abs(model.mass.home[axis][i]) < distant) return true;
    }
    return false;
}

inline bool isWithinLimit(const Model& model) noexcept {
    const int count = model.masses();
    for (int axis = 0; axis < model.dimensions(); ++axis) {
        if (!areWithin(model.mass.speed[axis], count, limitOf(model)) ||
            !areWithin(model.mass.force[axis], count, kLargest)) {
            return false;
        }
        if (areWithin(model.mass.position[axis], count, Link::kFar / 2)) continue;
        if (!areWithin(model.mass.position[axis], count, kLargest)) return false;
        if (model.isSignal() && hasReachedFarWall(model, axis)) return false;
    }
    return true;
}

inline int enoughSteps(const Model& model) noexcept {
    return model.isSignal() ? kCalmSignalSteps : kCalmControlSteps;
}

inline bool isMoving(const Model& model) noexcept {
    for (int axis = 0; axis < model.dimensions(); ++axis) {
        if (!areWithin(model.mass.speed[axis], model.masses(), 0)) return true;
    }
    return false;
}

/// Whether it has long moved within its limit with these constants, and none of them makes it swell slowly.
inline bool hasProvedStable(const Model& model) noexcept {
    const Model::Guard& guard = model.header().guard;
    const auto isNegative = [](float damping) { return damping < 0; };
    return guard.steadyAt == model.header().constants && guard.steadySteps >= enoughSteps(model) &&
           std::none_of(model.mass.drag, model.mass.drag + model.masses(), isNegative) &&
           std::none_of(model.link.damping, model.link.damping + model.links(), isNegative);
}

/// Whether no motion can grow, by Gershgorin's bound on the fastest mode. Some stable models fail it.
/// It overwrites the forces.
inline bool isPlainlyStable(const Model& model) noexcept {
    const Model::Masses& mass = model.mass;
    const Model::Links& link = model.link;
    float* const load = mass.force[0];
    float contacts = 0;
    for (const Contact& contact : model.contacts) contacts += 2 * contact.stiffness + 4 * contact.damping;
    for (int i = 0; i < model.masses(); ++i) {
        if (mass.drag[i] < 0 || mass.overdamp[i] != 0) return false;
        load[i] = 2 * mass.drag[i] + contacts;
    }
    for (int i = 0; i < model.links(); ++i) {
        if (!link.active[i]) continue;
        const LinkKind kind = link.kind[i];
        if (kind == LinkKind::Table || kind == LinkKind::Hinge || link.power[i] != 1) return false;
        if (link.stiffness[i] < 0 || link.damping[i] < 0) return false;
        const int a = model.end(i, 0), b = model.end(i, 1);
        const float share =
            (link.stiffness[i] + 2 * link.damping[i]) * (mass.mobile[a] && mass.mobile[b] ? 2 : 1);
        load[a] += share;
        load[b] += share;
    }
    for (int i = 0; i < model.masses(); ++i) {
        if (mass.mobile[i] && !(load[i] <= 4 * mass.weight[i])) return false;
    }
    return true;
}

/// Stops every mass, and forgets its force. The mobile ones go back to where they were made.
inline void putAtRest(const Model& model) noexcept {
    const Model::Masses& mass = model.mass;
    for (int axis = 0; axis < model.dimensions(); ++axis) {
        for (int i = 0; i < model.masses(); ++i) {
            float& position = mass.position[axis][i];
            if (mass.mobile[i] || !std::isfinite(position)) position = mass.home[axis][i];
            if (!std::isfinite(position)) position = 0;
            mass.speed[axis][i] = mass.force[axis][i] = 0;
        }
    }
    for (int i = 0; i < model.links(); ++i) {
        model.link.previous[i] = model.length(i);
        model.link.tension[i] = 0;
    }
    model.changedConstants();
}

/// Whether the model may step. A change of its constants ends a hold, and what pushed it meanwhile is
/// dropped.
inline bool mayStep(const Model& model) noexcept {
    Model::Guard& guard = model.header().guard;
    if (!guard.isHeld) return true;
    if (guard.heldAt == model.header().constants) return false;
    guard.isHeld = 0;
    for (int i = 0; i < model.masses(); ++i) {
        model.set(model.mass.force, i, {});
        model.set(model.mass.speed, i, {});
    }
    return true;
}

/// For a model that has passed its limit. Gives the message, unless the user has had it.
inline Fault hold(const Model& model) noexcept {
    Model::Guard& guard = model.header().guard;
    const bool isProved = hasProvedStable(model);
    guard.isHeld = !isProved && !isPlainlyStable(model);
    putAtRest(model);
    guard.heldAt = model.header().constants;
    if (isProved) guard.steadyAt = guard.heldAt;
    guard.calmSteps = 0;
    if (guard.isTold) return {};
    guard.isTold = 1;
    const int limit = static_cast<int>(std::min(std::ceil(limitOf(model)), 2e9f));
    return Fault::plain(guard.isHeld
                            ? "the network passed its speed limit (%d), and is held at rest until a "
                              "constant changes: try softer links, less damping or heavier masses"
                            : "the network was pushed past its speed limit (%d), and starts again from rest",
                        limit)
        .asWarning();
}

/// For a model that has made these steps within its limit.
inline void countCalm(const Model& model, int steps) noexcept {
    Model::Guard& guard = model.header().guard;
    const int enough = enoughSteps(model);
    const auto count = [&](std::int32_t& made) {
        made = std::clamp<int>(made, 0, enough) + std::min(steps, enough);
    };
    count(guard.calmSteps);
    if (guard.calmSteps >= enough) guard.isTold = 0;
    if (guard.steadyAt != model.header().constants) {
        guard.steadyAt = model.header().constants;
        guard.steadySteps = 0;
    } else if (guard.steadySteps > 0 || isMoving(model)) {
        count(guard.steadySteps);
    }
}

inline bool areFinite(const Signals& signals) noexcept {
    return std::all_of(signals.outputs.begin(), signals.outputs.end(),
                       [&](const float* output) { return areWithin(output, signals.frames, kLargest); });
}

/// Starts the outputs' way to silence, from their last good samples.
inline void muteOutputs(const Model& model) noexcept {
    Model::Guard& guard = model.header().guard;
    guard.fadeFrames = kFadeFrames;
    guard.trialFrames = kTrialFrames + kFadeFrames;
}

/// Ends each block. If the model has not run, what the outputs hold is ignored.
inline void shapeOutputs(const Model& model, const Signals& signals, bool hasRun) noexcept {
    Model::Guard& guard = model.header().guard;
    const int fade = std::clamp<int>(guard.fadeFrames, 0, kFadeFrames);
    const int trial = std::clamp<int>(guard.trialFrames, 0, kTrialFrames + kFadeFrames);
    const int frames = signals.frames;
    for (int channel = 0; channel < signals.outputs.size() && frames > 0; ++channel) {
        float* const output = signals.outputs[channel];
        float unkept = 0;
        float& last =
            channel < static_cast<int>(std::size(guard.lastOutputs)) ? guard.lastOutputs[channel] : unkept;
        if (!std::isfinite(last)) last = 0;
        for (int i = 0; i < frames && (!hasRun || trial > 0); ++i) {
            const int returned = std::min(kFadeFrames - trial + i, kFadeFrames);
            if (hasRun && returned > 0) {
                output[i] *= static_cast<float>(returned) / kFadeFrames;
            } else {
                output[i] = i < fade ? static_cast<float>(fade - 1 - i) / static_cast<float>(fade) * last : 0;
            }
        }
        last = output[frames - 1];
    }
    guard.fadeFrames = std::max(fade - frames, 0);
    if (hasRun) guard.trialFrames = std::max(trial - frames, 0);
}

}  // namespace wellenwerk::networks
