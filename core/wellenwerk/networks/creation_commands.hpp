// The messages that make and delete masses and links.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/removal.hpp"
#include "wellenwerk/networks/selection.hpp"
#include "wellenwerk/networks/tables.hpp"

namespace wellenwerk::networks::creation {

inline constexpr const char* kNoRoomForName = "there is no room for another name; 'reset' makes some";

/// Whether those of the `count` arguments from `first` on that are given are numbers. Otherwise it refuses.
inline bool checkNumbers(const Command& command, int first, int count) {
    for (int i = first; i < first + count; ++i) {
        if (command.isText(i)) return !command.refuse("needs a number in place of '%s'", command.text(i));
    }
    return true;
}

/// Without a name of its own, a mass or a link has that of its message.
inline int nameOf(const Command& command) noexcept {
    return command.model.names.intern(command.text(0, command.selector.data()));
}

inline bool addMass(const Command& command) {
    const Model& model = command.model;
    if (!checkNumbers(command, 1, 2 + model.dimensions())) return true;
    if (model.massRoom() == 0)
        return command.refuse("there is room for only %d masses", model.shape().masses);
    const float weight = command.number(2, 1);
    const Mass mass{nameOf(command), command.whole(1, 1) > 0, weight > 0 ? weight : 1, command.vector(3)};
    if (mass.name == Names::kNone) return command.refuse(kNoRoomForName);
    model.addMass(mass);
    return true;
}

/// The masses at end 0, 1 or 2. Unless it is given, that is the mass of the same number.
inline Selection massesAt(const Command& command, int which) noexcept {
    const Selection all(command.model, Part::Masses);
    return command.size() > 1 + which ? all.by(command, 1 + which) : all.only(which);
}

/// Whether each of so many ends has a mass. Otherwise it refuses.
inline bool checkEnds(const Command& command, int ends) {
    for (int which = 0; which < ends; ++which) {
        if (massesAt(command, which).count() > 0) continue;
        if (command.isText(1 + which))
            return !command.refuse("there is no mass '%s'", command.text(1 + which));
        return !command.refuse("there is no mass %d", command.whole(1 + which, which));
    }
    return true;
}

inline bool refuseLinks(const Command& command, std::int64_t wanted) {
    return command.refuse("there is room for only %d links, and this would make %.0f",
                          command.model.shape().links, static_cast<double>(command.model.links() + wanted));
}

/// Links each mass of one end to each other mass of the other, or none if not all of the links fit.
inline bool addLinks(const Command& command, Link link) {
    if (!checkEnds(command, 2)) return true;
    const Selection from = massesAt(command, 0), to = massesAt(command, 1);
    const bool isOneGroup =
        command.isText(1) && command.isText(2) && std::string_view(command.text(1)) == command.text(2);
    const std::int64_t others = to.count();
    std::int64_t wanted = 0;
    from.forEach([&](int a) { wanted += others - to.has(a); });
    if (isOneGroup) wanted /= 2;
    if (wanted > command.model.linkRoom()) return refuseLinks(command, wanted);
    link.name = nameOf(command);
    if (link.name == Names::kNone) return command.refuse(kNoRoomForName);
    from.forEach([&](int a) {
        to.range(isOneGroup ? a + 1 : 0).forEach([&](int b) {
            link.ends = {a, b, 0};
            if (a != b) command.model.addLink(link);
        });
    });
    return true;
}

/// Stiffness and damping stand at `first`; the power and the two bounds of its length at `rest`.
inline Link readSpring(const Command& command, int first, int rest, float shortest, float longest) noexcept {
    Link link;
    link.stiffness = command.number(first);
    link.damping = command.number(first + 1);
    link.power = command.number(rest, 1);
    link.shortest = command.number(rest + 1, shortest);
    link.longest = command.number(rest + 2, longest);
    return link;
}

inline bool addSprings(const Command& command) {
    return !checkNumbers(command, 3, 5) ||
           addLinks(command, readSpring(command, 3, 5, -Link::kFar, Link::kFar));
}

inline bool addTangents(const Command& command) {
    const int dimensions = command.model.dimensions();
    if (!checkNumbers(command, 3, 5 + dimensions)) return true;
    Link link = readSpring(command, 3, 5 + dimensions, 0, Link::kFar);
    link.kind = LinkKind::Tangent;
    link.direction = command.vector(5);
    const double size =
        std::hypot(double{std::hypot(link.direction[0], link.direction[1])}, double{link.direction[2]});
    if (size == 0) return command.refuse("needs a direction after its stiffness and damping");
    for (float& part : link.direction) part = static_cast<float>(part / size);
    return addLinks(command, link);
}

inline bool addTableLinks(const Command& command) {
    if (!checkNumbers(command, 4, 1) || !checkNumbers(command, 6, 1)) return true;
    if (!command.isText(3) || command.isNumber(5)) {
        return command.refuse("needs NAME MASS MASS ARRAY LENGTH ARRAY SPEED");
    }
    if (!checkEnds(command, 2)) return true;
    Link link;
    link.kind = LinkKind::Table;
    link.stiffness = link.damping = 1;
    for (int which = 0; which < 2; ++which) {
        link.table[which] = tableNamed(command.model, command.text(3 + 2 * which));
        if (link.table[which] < 0) return command.refuse("links can use only %d arrays", Model::kMostTables);
        if (const float span = command.number(4 + 2 * which); span > 0) link.span[which] = span;
    }
    readTables(command.model, command.host);
    return addLinks(command, link);
}

inline bool addHinge(const Command& command) {
    if (!checkNumbers(command, 1, 8) || !checkEnds(command, 3)) return true;
    constexpr float kBeyondHalfTurn = 4;
    Link link = readSpring(command, 4, 6, -kBeyondHalfTurn, kBeyondHalfTurn);
    link.kind = LinkKind::Hinge;
    link.ends = {command.whole(1, 0), command.whole(2, 1), command.whole(3, 2)};
    if (link.ends[0] == link.ends[1] || link.ends[1] == link.ends[2] || link.ends[0] == link.ends[2]) {
        return command.refuse("needs three different masses");
    }
    if (command.model.linkRoom() == 0) return refuseLinks(command, 1);
    link.name = nameOf(command);
    if (link.name == Names::kNone) return command.refuse(kNoRoomForName);
    command.model.addLink(link);
    return true;
}

inline bool remove(const Command& command, Part part) {
    if (command.size() == 0) return command.refuse("needs a number or a name");
    const Selection gone = Selection(command.model, part).by(command, 0);
    const auto isGone = [&](int i) { return gone.has(i); };
    if (part == Part::Links) {
        removeLinks(command.model, isGone);
    } else if (gone.count() > 0) {
        removeMasses(command.model, isGone);
    }
    return true;
}

inline bool obey(const Command& command) {
    const std::string_view selector = command.selector;
    const int dimensions = command.model.dimensions();
    if (selector == "mass") return addMass(command);
    if (selector == "link") return addSprings(command);
    if (selector == "tLink" && dimensions > 1) return addTangents(command);
    if (selector == "tabLink") return addTableLinks(command);
    if (selector == "hinge" && dimensions == 2) return addHinge(command);
    if (selector == "delMass") return remove(command, Part::Masses);
    if (selector == "delLink") return remove(command, Part::Links);
    return false;
}

}  // namespace wellenwerk::networks::creation
