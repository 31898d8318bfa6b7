// The messages that change masses and links: their motion, their constants, their names, and the walls.
#pragma once
// IWYU pragma: private

#include <optional>

#include "wellenwerk/networks/creation_commands.hpp"

namespace wellenwerk::networks::setters {

enum Trait : unsigned {
    Adds = 1,
    Stops = 2,       ///< The mass loses its speed and its force along the axes that are set.
    Positive = 4,    ///< Any other value means 1.
    Ranged = 8,      ///< It takes FIRST END VALUE.
    ForAll = 16,     ///< A value alone is for all.
    LeavesOut = 32,  ///< Arguments past the value are passed over.
};

/// Each is also a message for one axis, with X, Y or Z after its name.
struct Motion {
    std::string_view name;
    std::array<float*, 3> Model::Masses::*quantity;
    unsigned traits;
};
inline constexpr Motion kMotions[]{
    {"pos", &Model::Masses::position, Stops},   {"setPos", &Model::Masses::position, Stops},
    {"addPos", &Model::Masses::position, Adds}, {"setSpeed", &Model::Masses::speed, 0},
    {"force", &Model::Masses::force, Adds},     {"setForce", &Model::Masses::force, 0},
};

struct Constant {
    std::string_view name;
    Part part;
    float* (*of)(const Model&);
    unsigned traits;
};
inline constexpr Constant kConstants[]{
    {"setK", Part::Links, [](const Model& m) { return m.link.stiffness; }, Ranged},
    {"setD", Part::Links, [](const Model& m) { return m.link.damping; }, Ranged},
    {"setPow", Part::Links, [](const Model& m) { return m.link.power; }, Ranged},
    {"setL", Part::Links, [](const Model& m) { return m.link.rest; }, Ranged | ForAll},
    {"addL", Part::Links, [](const Model& m) { return m.link.rest; }, Ranged | Adds},
    {"setLKTab", Part::Links, [](const Model& m) { return m.link.span[0]; }, Ranged | Positive},
    {"setLDTab", Part::Links, [](const Model& m) { return m.link.span[1]; }, Ranged | Positive},
    {"setM", Part::Masses, [](const Model& m) { return m.mass.weight; }, Positive | LeavesOut},
    {"setDEnv", Part::Masses, [](const Model& m) { return m.mass.drag; }, Ranged | ForAll},
    {"setDEnvOffset", Part::Masses, [](const Model& m) { return m.mass.dragOffset; }, Ranged | ForAll},
    {"setOverdamp", Part::Masses, [](const Model& m) { return m.mass.overdamp; }, Ranged | ForAll},
};

inline float finite(float value) noexcept {
    return std::clamp(value, std::numeric_limits<float>::lowest(), std::numeric_limits<float>::max());
}

/// Those that the arguments before the last `values` select.
inline std::optional<Selection> select(const Command& command, Part part, int values, unsigned traits) {
    const Selection all(command.model, part);
    const int count = command.size() - values;
    if (count == 0 && (traits & ForAll)) return all;
    if (count == 1) return all.byNearest(command, 0);
    if (count != 2 || !(traits & Ranged) || !command.hasNumbers(0, 2)) return std::nullopt;
    return all.range(all.nearest(command.whole(0)), command.whole(1));
}

inline bool refuseForm(const Command& command, Part part, const char* values) {
    return command.refuse("needs a %s's number or name%s", part == Part::Masses ? "mass" : "link", values);
}

/// Gives `write(i, k, value)` the `width` values of each selected entry, from the message or from an array.
/// An array's values go to the entries of a name, or to those from a number on, for as long as it lasts.
template <class Writer>
bool distribute(const Command& command, Part part, int width, unsigned traits, Writer write) {
    const Selection all(command.model, part);
    const int arrayAt = (traits & ForAll) && command.size() == 1 ? 0 : 1;
    if (command.isText(arrayAt)) {
        const Array array = command.host.array(command.text(arrayAt));
        if (!array) return command.refuse("there is no array '%s'", command.text(arrayAt));
        if (!creation::checkNumbers(command, 2, 1)) return true;
        Selection chosen = all;
        if (arrayAt == 1)
            chosen = command.isText(0) ? all.by(command, 0) : all.range(all.nearest(command.whole(0)));
        const float scale = command.number(2, 1);
        int next = 0;
        chosen.forEach([&](int i) {
            if (array.size - next < width) return;
            for (int k = 0; k < width; ++k) write(i, k, finite(scale * array[next++]));
        });
        return true;
    }
    const int values = (traits & LeavesOut) ? std::max(width, command.size() - 1) : width;
    const std::optional<Selection> chosen = select(command, part, values, traits);
    const int first = command.size() - values;
    if (!chosen || !command.hasNumbers(first, width)) {
        constexpr const char* kValues[]{", then a number or an array", ", then X Y or an array",
                                        ", then X Y Z or an array"};
        return refuseForm(command, part, kValues[width - 1]);
    }
    chosen->forEach([&](int i) {
        for (int k = 0; k < width; ++k) write(i, k, command.number(first + k));
    });
    return true;
}

/// `only` is an axis, or -1 for all.
inline bool setMotion(const Command& command, const Motion& motion, int only) {
    const Model::Masses& mass = command.model.mass;
    const int dimensions = command.model.dimensions();
    const unsigned traits = motion.traits | (dimensions == 1 && (motion.traits & Stops) ? LeavesOut : 0u);
    return distribute(command, Part::Masses, only < 0 ? dimensions : 1, traits,
                      [&](int i, int k, float value) {
                          const int axis = only < 0 ? k : only;
                          float& entry = (mass.*motion.quantity)[axis][i];
                          entry = (traits & Adds) ? finite(entry + value) : value;
                          if (traits & Stops) mass.speed[axis][i] = mass.force[axis][i] = 0;
                      });
}

inline bool setConstant(const Command& command, const Constant& constant) {
    float* entries = constant.of(command.model);
    return distribute(command, constant.part, 1, constant.traits, [&](int i, int, float value) {
        if (constant.traits & Adds) value = finite(entries[i] + value);
        if ((constant.traits & Positive) && value <= 0) value = 1;
        if (entries[i] != value) command.model.changedConstants();
        entries[i] = value;
    });
}

/// Moves the rest lengths towards the lengths of the last step, by a share that is 1 unless it is given.
inline bool setRestToPresent(const Command& command) {
    const int values = command.size() > 1;
    const std::optional<Selection> chosen = select(command, Part::Links, values, Ranged | ForAll);
    if (!chosen || !command.hasNumbers(command.size() - values, values)) {
        return refuseForm(command, Part::Links, ", and may take a share from 0 to 1");
    }
    const float share = values ? command.number(command.size() - 1) : 1;
    const Model::Links& link = command.model.link;
    chosen->forEach([&](int i) {
        const double mixed = link.rest[i] * (1.0 - share) + link.previous[i] * double{share};
        link.rest[i] = static_cast<float>(std::clamp(mixed, -1e38, 1e38));
    });
    command.model.changedConstants();
    return true;
}

inline bool setMobile(const Command& command, bool isMobile) {
    std::optional<Selection> chosen = select(command, Part::Masses, 0, Ranged);
    if (!chosen) return refuseForm(command, Part::Masses, "");
    if (command.size() == 2) {  // Only these ranges have their end in them.
        const int first = chosen->nearest(command.whole(0));
        chosen = Selection(command.model, Part::Masses).range(first, std::max(first, command.whole(1)) + 1);
    }
    chosen->forEach([&](int i) { command.model.mass.mobile[i] = isMobile; });
    command.model.changedConstants();
    return true;
}

inline bool setActive(const Command& command, bool isActive) {
    const Model& model = command.model;
    const std::optional<Selection> chosen = select(command, Part::Links, 0, Ranged | ForAll);
    if (!chosen) return refuseForm(command, Part::Links, "");
    chosen->forEach([&](int i) {
        model.link.active[i] = isActive;
        if (isActive) model.link.previous[i] = model.length(i);
    });
    model.changedConstants();
    return true;
}

inline bool setName(const Command& command, Part part) {
    if (command.size() == 1 && command.isText(0))
        return true;  // An example of PMPD's sends this, to no effect.
    const std::optional<Selection> chosen = select(command, part, 1, Ranged);
    if (!chosen || !command.isText(command.size() - 1)) return refuseForm(command, part, ", then a new name");
    const int name = command.model.names.intern(command.text(command.size() - 1));
    if (name == Names::kNone) return command.refuse(creation::kNoRoomForName);
    chosen->forEach([&](int i) { chosen->names()[i] = name; });
    command.model.changedTopology();
    return true;
}

/// Sets `count` ends, from end `first` on.
inline bool setEnds(const Command& command, int first, int count) {
    const Model& model = command.model;
    const std::optional<Selection> chosen = select(command, Part::Links, count, 0);
    if (!chosen || !command.hasNumbers(1, count)) {
        return refuseForm(command, Part::Links,
                          count == 1 ? ", then a mass's number" : ", then two masses' numbers");
    }
    const Selection masses(model, Part::Masses);
    chosen->forEach([&](int i) {
        for (int k = 0; k < count; ++k) model.link.ends[first + k][i] = masses.nearest(command.whole(1 + k));
        model.link.previous[i] = model.length(i);
    });
    model.changedTopology();
    return true;
}

/// `min`, `minX` and `Xmin`, and so on.
inline bool setWalls(const Command& command) {
    const Model& model = command.model;
    std::string_view rest = command.selector;
    int only = takeAxis(rest, model);
    const bool isLowest = takeStart(rest, "min");
    if (!isLowest && !takeStart(rest, "max")) return false;
    if (only < 0) only = takeAxis(rest, model);
    if (!rest.empty()) return false;
    const int width = only < 0 ? model.dimensions() : 1;
    if (command.size() == 0) return command.refuse("needs a position");
    if (!creation::checkNumbers(command, 0, width)) return true;
    float* walls = isLowest ? model.header().lowest : model.header().highest;
    for (int k = 0; k < width; ++k) walls[only < 0 ? k : only] = command.number(k);
    model.changedConstants();
    return true;
}

inline bool obey(const Command& command) {
    const std::string_view selector = command.selector;
    for (const Motion& motion : kMotions) {
        std::string_view rest = selector;
        if (!takeStart(rest, motion.name)) continue;
        const int only = takeAxis(rest, command.model);
        if (rest.empty()) return setMotion(command, motion, only);
    }
    for (const Constant& constant : kConstants) {
        if (selector == constant.name) return setConstant(command, constant);
    }
    if (selector == "setLCurrent") return setRestToPresent(command);
    if (selector == "setMobile" || selector == "setFixed") return setMobile(command, selector == "setMobile");
    if (selector == "setActive" || selector == "setInactive")
        return setActive(command, selector == "setActive");
    if (selector == "setMassId") return setName(command, Part::Masses);
    if (selector == "setLinkId") return setName(command, Part::Links);
    if (selector == "setEnd") return setEnds(command, 0, 2);
    if (selector == "setEnd1") return setEnds(command, 0, 1);
    if (selector == "setEnd2") return setEnds(command, 1, 1);
    return setWalls(command);
}

}  // namespace wellenwerk::networks::setters
