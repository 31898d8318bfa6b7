// The messages in which the signal objects differ from the control objects. They select by number alone, and
// a missing number is 0. One that begins with a name is left to the other families.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/command.hpp"

namespace wellenwerk::networks::signal_dialect {

inline constexpr int kNoAxis = -1;

/// Where the link of that number is, or -1. Nonlinear links are counted apart from all others.
inline int findLink(const Model& model, int number, bool isNonlinear) noexcept {
    const LinkKind* const kinds = model.link.kind;
    int at = 0;
    for (int left = number + 1; left > 0;) {
        if (left > model.links() - at) return -1;
        const auto nonlinear =
            static_cast<int>(std::count(kinds + at, kinds + at + left, LinkKind::Nonlinear));
        at += left;
        left = isNonlinear ? left - nonlinear : nonlinear;
    }
    return at - 1;
}

/// The mass that an argument names. Otherwise -1, and the user is told.
inline int massAt(const Command& command, int place) {
    const int i = command.whole(place);
    if (command.model.hasMass(i)) return i;
    command.refuse("there is no mass %d", i);
    return -1;
}

inline int linkAt(const Command& command, bool isNonlinear) {
    const int i = findLink(command.model, command.whole(0), isNonlinear);
    if (i < 0) command.refuse("there is no %s %d", isNonlinear ? "NLlink" : "link", command.whole(0));
    return i;
}

inline void addMass(const Command& command, int) {
    const Model& model = command.model;
    Mass mass;
    mass.mobile = command.number(0) > 0;
    mass.weight = mass.mobile ? command.number(0) : 1;
    mass.position = command.vector(1);
    mass.drag = model.dimensions() > 1 ? command.number(1 + model.dimensions()) : 0;
    if (model.addMass(mass) < 0) command.refuse("the network is full, with %d masses", model.masses());
}

template <bool IsNonlinear>
void addLink(const Command& command, int) {
    const Model& model = command.model;
    if (massAt(command, 0) < 0 || massAt(command, 1) < 0) return;
    Link link;
    link.ends = {command.whole(0), command.whole(1), 0};
    link.stiffness = command.number(2);
    link.damping = command.number(3);
    if (IsNonlinear) {
        link.kind = LinkKind::Nonlinear;
        link.power = command.number(4, 1);
        link.rest = command.number(5);
        link.shortest = command.number(6, -Link::kFar);
        link.longest = command.number(7, Link::kFar);
    } else {
        const bool isLine = model.dimensions() == 1;
        link.kind = isLine ? LinkKind::Linear : LinkKind::Spring;
        link.rest = isLine ? 0 : command.number(4);
    }
    if (model.addLink(link) < 0) command.refuse("the network is full, with %d links", model.links());
}

template <List<Route> Model::*Routes, Route::Kind Kind>
void addRoute(const Command& command, int axis) {
    const List<Route>& routes = command.model.*Routes;
    if (command.whole(0) < 0) return void(command.refuse("there is no channel %d", command.whole(0)));
    const int mass = massAt(command, 1);
    if (mass < 0) return;
    if (!routes.add({Kind, command.whole(0), mass, std::max(axis, 0), command.number(2)})) {
        return void(command.refuse("the network is full, with %d such routes", routes.size()));
    }
    command.model.changedTopology();
}

inline void setPosition(const Command& command, int axis) {
    if (const int i = massAt(command, 0); i >= 0) command.model.mass.position[axis][i] = command.number(1);
}

inline void addForce(const Command& command, int axis) {
    if (const int i = massAt(command, 0); i >= 0) command.model.mass.force[axis][i] += command.number(1);
}

inline void setWeight(const Command& command, int) {
    const Model& model = command.model;
    const int i = massAt(command, 0);
    if (i < 0) return;
    model.mass.mobile[i] = command.number(1) > 0;
    if (model.mass.mobile[i]) {
        model.mass.weight[i] = command.number(1);
    } else {
        model.set(model.mass.speed, i, {});
    }
    model.changedConstants();
}

template <float* Model::Masses::*Field>
void setMass(const Command& command, int) {
    const int i = massAt(command, 0);
    if (i < 0) return;
    (command.model.mass.*Field)[i] = command.number(1);
    command.model.changedConstants();
}

template <float* Model::Links::*Field, bool IsNonlinear>
void setLink(const Command& command, int) {
    const Model::Links& link = command.model.link;
    const int i = linkAt(command, IsNonlinear);
    if (i < 0) return;
    if (Field == &Model::Links::rest && link.kind[i] == LinkKind::Linear) {
        return void(command.refuse("this link has no length, as an NLlink has"));
    }
    (link.*Field)[i] = command.number(1);
    if (IsNonlinear && Field == &Model::Links::stiffness) link.power[i] = command.number(2, link.power[i]);
    command.model.changedConstants();
}

template <bool IsNonlinear>
void takeLength(const Command& command, int) {
    const Model::Links& link = command.model.link;
    const int i = linkAt(command, IsNonlinear);
    if (i < 0) return;
    link.rest[i] += command.number(1, 1) * (link.previous[i] - link.rest[i]);
    command.model.changedConstants();
}

template <bool IsHighest>
void setWall(const Command& command, int axis) {
    Model::Header& header = command.model.header();
    float* const walls = IsHighest ? header.highest : header.lowest;
    if (axis != kNoAxis) {
        walls[axis] = command.number(0);
    } else {
        std::copy_n(command.vector(0).begin(), command.model.dimensions(), walls);
    }
    command.model.changedConstants();
}

struct Message {
    using Action = void (*)(const Command&, int axis);
    std::string_view name;
    Action plain;             ///< For the name as it stands.
    Action byAxis = nullptr;  ///< For the name with X, Y or Z. On a line it needs none.
};

inline constexpr Message kMessages[]{
    {"mass", addMass},
    {"link", addLink<false>},
    {"NLlink", addLink<true>},
    {"pos", nullptr, setPosition},
    {"force", nullptr, addForce},
    {"inPos", nullptr, addRoute<&Model::inputs, Route::Position>},
    {"inForce", nullptr, addRoute<&Model::inputs, Route::Force>},
    {"outPos", nullptr, addRoute<&Model::outputs, Route::Position>},
    {"outSpeed", addRoute<&Model::outputs, Route::SpeedNorm>, addRoute<&Model::outputs, Route::Speed>},
    {"min", setWall<false>, setWall<false>},
    {"max", setWall<true>, setWall<true>},
    {"setM", setWeight},
    {"setDEnv", setMass<&Model::Masses::drag>},
    {"setDEnvOffset", setMass<&Model::Masses::dragOffset>},
    {"setK", setLink<&Model::Links::stiffness, false>},
    {"setD", setLink<&Model::Links::damping, false>},
    {"setL", setLink<&Model::Links::rest, false>},
    {"setLCurrent", takeLength<false>},
    {"setNLK", setLink<&Model::Links::stiffness, true>},
    {"setNLD", setLink<&Model::Links::damping, true>},
    {"setNLKPow", setLink<&Model::Links::power, true>},
    {"setNLL", setLink<&Model::Links::rest, true>},
    {"setNLLMin", setLink<&Model::Links::shortest, true>},
    {"setNLLMax", setLink<&Model::Links::longest, true>},
    {"setNLLCurrent", takeLength<true>},
};

/// False if the message is none of these.
inline bool obey(const Command& command) {
    const std::string_view selector = command.selector;
    const int dimensions = command.model.dimensions();
    for (const Message& message : kMessages) {
        if (selector.substr(0, message.name.size()) != message.name) continue;
        const std::string_view ending = selector.substr(message.name.size());
        int axis = ending.size() == 1 ? ending[0] - 'X' : kNoAxis;
        if (!ending.empty() && (axis < 0 || axis >= dimensions)) continue;
        if (ending.empty() && dimensions == 1 && message.byAxis) axis = 0;
        const Message::Action action = axis == kNoAxis ? message.plain : message.byAxis;
        const bool isRoute = selector.substr(0, 2) == "in" || selector.substr(0, 3) == "out";
        if (isRoute && !action) return command.refuse("needs an axis, as in %sX", selector.data());
        const bool isOnlyHere = isRoute || selector.find("NL") != std::string_view::npos;
        if (!action || (command.isText(0) && !isOnlyHere)) continue;
        for (int i = 0; i < command.size(); ++i) {
            if (command.isText(i))
                return command.refuse("needs a number in place of '%.60s'", command.text(i));
        }
        action(command, axis);
        return true;
    }
    return false;
}

inline void printRoutes(const Model& model, Host& host) {
    constexpr const char* kKinds[]{"Pos", "Force", "Speed", "Speed"};
    constexpr const char* kAxes[]{"X", "Y", "Z"};
    for (const List<Route>* routes : {&model.inputs, &model.outputs}) {
        for (const Route& route : *routes) {
            const bool hasAxis = model.dimensions() > 1 && route.kind != Route::SpeedNorm;
            char line[100];
            std::snprintf(line, sizeof line, "%s%s%s: channel %d, mass %d, gain %g",
                          routes == &model.inputs ? "in" : "out", kKinds[std::clamp<int>(route.kind, 0, 3)],
                          hasAxis ? kAxes[std::clamp<int>(route.axis, 0, 2)] : "", int{route.channel},
                          int{route.mass}, static_cast<double>(route.gain));
            host.post(line);
        }
    }
}

}  // namespace wellenwerk::networks::signal_dialect
