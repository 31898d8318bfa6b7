// The messages that play a network, and listen to it, at a place along a body.
#pragma once
// IWYU pragma: private

#include <optional>

#include "wellenwerk/networks/builder_commands.hpp"

namespace wellenwerk::networks::play {

/// The mass that a message means, and the lowest mode of what it is part of.
struct Aim {
    int mass = -1;
    int name = Names::kNone;  ///< None, if it was given by its number.
    double angle = 0;
    double weight = 1;
    double reach = 0.5;  ///< On a string, the distance to the nearer end.
    bool isTuned = false;

    bool covers(const Model& model, int i) const noexcept {
        return model.hasMass(i) && (name == Names::kNone ? i == mass : model.mass.name[i] == name);
    }
    Gesture gesture(float kind) const noexcept {
        return {kind, static_cast<float>(mass),  -1,
                name, static_cast<float>(angle), static_cast<float>(weight),
                {}};
    }
};

/// Other masses are taken for a string, in the order of their numbers. Without links they get 1 Hz.
inline void aimAtMasses(Aim& aim, const Model& model, float at, bool mayBeFixed) noexcept {
    const auto counts = [&](int i) { return aim.covers(model, i) && (mayBeFixed || model.mass.mobile[i]); };
    double weight = 0, stiffness = 0;
    int count = 0;
    for (int i = 0; i < model.masses(); ++i) {
        if (!counts(i)) continue;
        weight += model.mass.weight[i];
        ++count;
    }
    if (count == 0) return;
    for (int i = 0; i < model.links(); ++i)
        stiffness += model.link.stiffness[i] * (counts(model.end(i, 0)) + counts(model.end(i, 1)));
    const int place = nearest(at, count, 0, 0);
    for (int i = 0, seen = 0; i < model.masses() && aim.name != Names::kNone; ++i) {
        if (counts(i) && seen++ == place) aim.mass = i;
    }
    const double square = stiffness / (2 * weight) * chainEigenvalue(kPi / (count + 1));
    aim.angle = square > 0 ? std::min(std::sqrt(square), 2.0) : kTwoPi / model.header().rate;
    aim.weight = weight / count * (count + 1) / 2;
    aim.reach = std::min(place + 1, count - place) / (count + 1.0);
}

/// Reads a name or a mass's number at `first`, and a place after it. It tells the user if there is none.
inline std::optional<Aim> aimOf(const Command& command, int first, float down, bool mayBeFixed = false) {
    const Model& model = command.model;
    const float at = command.number(first + 1);
    Aim aim;
    if (command.isText(first)) {
        aim.name = model.names.find(command.text(first));
        const Body* body = findBody(model, aim.name);
        if (const int start = body && body->hasLinks() ? firstMassOf(model, *body) : -1; start >= 0) {
            const int place = massAt(*body, at, down, mayBeFixed);
            aim.mass = start + place;
            aim.angle = kTwoPi * body->freq / model.header().rate;
            aim.weight = playedWeight(*body, model.dimensions());
            aim.reach = reachOf(*body, place);
            aim.isTuned = true;
        } else {
            aimAtMasses(aim, model, at, mayBeFixed);
        }
        if (aim.mass >= 0) return aim;
        command.refuse("no %smass is named %.60s", mayBeFixed ? "" : "mobile ", command.text(first));
    } else {
        aim.mass = command.whole(first);
        aimAtMasses(aim, model, at, true);
        if (model.hasMass(aim.mass)) return aim;
        command.refuse("there is no mass %d", aim.mass);
    }
    return {};
}

/// Whether the first atom is followed by from `fewest` to `most` numbers.
inline bool hasTarget(const Command& command, int fewest, int most) noexcept {
    const int numbers = command.size() - 1;
    return numbers >= fewest && numbers <= most && command.hasNumbers(1, numbers);
}

template <class Predicate>
Gesture* findGesture(const Model& model, Predicate matches) noexcept {
    for (Model::Record& record : model.gestures) {
        if (matches(gestureIn(record))) return &gestureIn(record);
    }
    return nullptr;
}

/// It takes the place of `former`, if there is one.
inline bool begin(const Command& command, const Gesture& gesture, Gesture* former) {
    if (former) {
        *former = gesture;
    } else if (!command.model.gestures.add(recordOf(gesture))) {
        command.refuse("at most %d plucks, strikes, bows, touches and rattles act at once",
                       Model::kMostGestures);
    }
    return true;
}

inline bool pushCommand(const Command& command, float kind) {
    if (!hasTarget(command, 2, 4))
        return command.refuse(
            "needs a name, a place and an amount, and may have a hardness and a row's place");
    const std::optional<Aim> aim = aimOf(command, 0, command.number(4, kUsualRow));
    if (!aim) return true;
    const double period = kTwoPi / aim->angle, impulse = command.number(2) * aim->angle * aim->weight;
    const double fall =
        std::max(2.0, std::round(period / 2 * std::pow(0.02, std::clamp(command.number(3, 0.7f), 0.f, 1.f))));
    Gesture gesture = aim->gesture(kind);
    const bool isPluck = kind == Gesture::kPluck;
    gesture.push = {static_cast<float>(isPluck ? impulse * aim->angle : 2 * impulse / fall),
                    static_cast<float>(isPluck ? period : 0), static_cast<float>(fall), 0};
    // While nothing steps the model, they do not pile up.
    return begin(command, gesture, findGesture(command.model, [&](const Gesture& other) {
                     return other.kind == kind && other.mass == gesture.mass && other.push.age == 0;
                 }));
}

inline Gesture* findBow(const Model& model, const Aim& aim) noexcept {
    return findGesture(model, [&](const Gesture& other) {
        return other.kind == Gesture::kBow && aim.covers(model, indexBelow(other.mass, model.masses()));
    });
}

/// A body has one bow, which each message moves.
inline bool bowCommand(const Command& command, bool hasInlets) {
    if (!hasTarget(command, 3, 4) || (hasInlets && std::min(command.number(2), command.number(3)) < 0)) {
        return command.refuse("needs a name, a place, %s, and may have a row's place",
                              hasInlets ? "and the inlets for speed and pressure" : "a speed and a pressure");
    }
    const std::optional<Aim> aim = aimOf(command, 0, command.number(4, kUsualRow));
    if (!aim) return true;
    Gesture* const former = findBow(command.model, *aim);
    Gesture gesture = aim->gesture(Gesture::kBow);
    Gesture::Bow& bow = gesture.bow;
    if (former) bow = former->bow;
    bow.reach = static_cast<float>(aim->reach);
    bow.guide = aim->isTuned;
    bow.speed = hasInlets ? 0 : command.number(2);
    bow.pressure = hasInlets ? 0 : command.number(3);
    bow.speedInlet = hasInlets ? command.number(2) : -1;
    bow.pressureInlet = hasInlets ? command.number(3) : -1;
    return begin(command, gesture, former);
}

inline bool stopBetween(const Command& command, Gesture gesture) {
    Gesture* const former = findGesture(command.model, [&](const Gesture& other) {
        return other.kind == gesture.kind && other.mass == gesture.mass && other.other == gesture.other;
    });
    gesture.stop.lastHold = command.model.header().guard.heldAt;
    gesture.stop.beadPlace = Spot::of(command.model, static_cast<int>(gesture.mass)).shift();
    return begin(command, gesture, former);
}

inline bool touchCommand(const Command& command) {
    if (command.size() < 5 || command.size() > 8 || !command.isNumber(1) ||
        !command.hasNumbers(3, command.size() - 3)) {
        return command.refuse(
            "needs a name and a place, another name and place, and a gap; it may have a "
            "hardness and their rows' places");
    }
    const std::optional<Aim> upper = aimOf(command, 0, command.number(6, kUsualRow), true);
    const std::optional<Aim> lower = upper ? aimOf(command, 2, command.number(7, kUsualRow), true) : upper;
    if (!lower) return true;
    if (upper->mass == lower->mass) return command.refuse("both places are the same mass");
    Gesture gesture = upper->gesture(Gesture::kTouch);
    // A loose hammer has no pitch of its own to measure its hardness by.
    if (!upper->isTuned && lower->angle > upper->angle) {
        gesture.angle = static_cast<float>(lower->angle);
        gesture.weight = static_cast<float>(lower->weight);
    }
    gesture.other = static_cast<float>(lower->mass);
    gesture.stop = {command.number(4), std::clamp(command.number(5, 0.7f), 0.f, 1.f), 0, 0, 0, 0};
    return stopBetween(command, gesture);
}

inline bool rattleCommand(const Command& command) {
    if (!hasTarget(command, 2, 4))
        return command.refuse("needs a name, a place and a gap, and may have a weight and a row's place");
    if (command.number(2) < 0) return command.refuse("the gap must not be below 0");
    if (command.number(3, 1) < 1e-6f) return command.refuse("the weight must be at least 0.000001");
    const std::optional<Aim> aim = aimOf(command, 0, command.number(4, kUsualRow));
    if (!aim) return true;
    Gesture gesture = aim->gesture(Gesture::kRattle);
    gesture.stop = {command.number(2), 1, command.number(3, 0.01f), 0, 0, 0};
    return stopBetween(command, gesture);
}

inline bool releaseCommand(const Command& command) {
    const Model& model = command.model;
    if (command.size() != 1) return command.refuse("needs a name");
    const std::optional<Aim> aim = aimOf(command, 0, 0, true);
    if (!aim) return true;
    model.gestures.removeIf([&](Model::Record& record) {
        const Gesture& gesture = gestureIn(record);
        return gesture.kind >= Gesture::kBow &&
               (aim->covers(model, indexBelow(gesture.mass, model.masses())) ||
                aim->covers(model, indexBelow(gesture.other, model.masses())));
    });
    return true;
}

/// A fixed mass of the same name that rests level with the aim's, or -1.
inline int levelWith(const Model& model, const Aim& aim) noexcept {
    const float* home = model.mass.home[model.dimensions() - 1];
    for (int i = 0; i < model.masses(); ++i) {
        if (aim.covers(model, i) && !model.mass.mobile[i] && i != aim.mass && home[i] == home[aim.mass])
            return i;
    }
    return -1;
}

/// It replaces the routes between that body and channel. A pickup hears its mass against a fixed one, so
/// that it does not matter where the body is placed.
inline bool routeCommand(const Command& command, bool isPickup) {
    const Model& model = command.model;
    if (!hasTarget(command, 2, 4) || command.number(1) < 0) {
        return command.refuse("needs a name, an %s and a place, and may have a gain and a row's place",
                              isPickup ? "outlet" : "inlet");
    }
    const std::array<Atom, 2> place{command.atoms[0], command.atoms[2]};
    const std::optional<Aim> aim =
        aimOf({model, command.host, command.selector, place}, 0, command.number(4, kUsualRow));
    if (!aim) return true;
    const List<Route>& routes = isPickup ? model.outputs : model.inputs;
    const int channel = command.whole(1), axis = model.dimensions() - 1;
    const int ground = isPickup ? levelWith(model, *aim) : -1;
    const float gain = command.number(3, 1);
    const auto isFormer = [&](const Route& route) {
        return route.channel == channel && aim->covers(model, route.mass);
    };
    if (gain != 0 &&
        routes.room() + std::count_if(routes.begin(), routes.end(), isFormer) < 1 + (ground >= 0))
        return command.refuse("the network holds at most %d such routes", routes.most());
    routes.removeIf(isFormer);
    model.changedTopology();
    if (gain == 0) return true;
    if (isPickup) {
        routes.add({Route::Position, channel, aim->mass, axis, gain});
        if (ground >= 0) routes.add({Route::Position, channel, ground, axis, -gain});
    } else {
        const auto stiffness = static_cast<float>(aim->angle * aim->angle * aim->weight);
        routes.add({Route::Force, channel, aim->mass, axis, gain * stiffness});
    }
    return true;
}

inline bool playingCommands(const Command& command) {
    const std::string_view selector = command.selector;
    if (selector == "pluck") return pushCommand(command, Gesture::kPluck);
    if (selector == "strike") return pushCommand(command, Gesture::kStrike);
    if (selector == "bow" || selector == "bowinlets") return bowCommand(command, selector != "bow");
    if (selector == "touch") return touchCommand(command);
    if (selector == "rattle") return rattleCommand(command);
    if (selector == "release") return releaseCommand(command);
    if (selector == "pickup" || selector == "drive") return routeCommand(command, selector == "pickup");
    return false;
}

}  // namespace wellenwerk::networks::play
