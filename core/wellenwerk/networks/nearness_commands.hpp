// The messages about distances: between masses, and from a place to the masses that are nearest to it.
#pragma once
// IWYU pragma: private

#include <utility>

#include "wellenwerk/networks/creation_commands.hpp"
#include "wellenwerk/networks/query_commands.hpp"

namespace wellenwerk::networks::nearness {

/// A distance and a mass, or -1 for none.
using Found = std::pair<float, int>;

/// The nearest that comes after `last`, in the order of distance and then of number.
inline Found findNext(const Model& model, const Selection& among, const Vector& place,
                      Found last = {-1.f, -1}) {
    Found best{0.f, -1};
    among.forEach([&](int i) {
        Vector offset = model.at(model.mass.position, i);
        for (int axis = 0; axis < 3; ++axis) offset[axis] -= place[axis];
        const Found one{queries::norm(offset), i};
        if (one > last && (best.second < 0 || one < best)) best = one;
    });
    return best;
}

/// `closestMass PLACE [NAME]`, or `closestMassN COUNT PLACE [NAME]`.
inline bool answerClosest(const Command& command, bool isCounted) {
    const Model& model = command.model;
    Host& host = command.host;
    const int nameAt = isCounted + model.dimensions();
    if (!creation::checkNumbers(command, 0, nameAt)) return true;
    const Selection all(model, Part::Masses);
    const Selection among = command.isText(nameAt) ? all.by(command, nameAt) : all;
    const Vector place = command.vector(isCounted);
    Found found = findNext(model, among, place);
    if (!isCounted && found.second < 0) return true;
    host.begin(command.selector.data());
    if (isCounted) {
        for (int left = std::min(command.whole(0), model.masses()); left > 0 && found.second >= 0; --left) {
            host.add(found.second);
            host.add(found.first);
            if (left > 1) found = findNext(model, among, place, found);
        }
    } else {
        host.add(found.second);
        for (int axis = 0; axis < model.dimensions(); ++axis)
            host.add(model.mass.position[axis][found.second]);
    }
    host.send();
    return true;
}

/// A mass that is given by its number comes first in each pair. Otherwise the lower number does.
inline bool answerDistances(const Command& command) {
    const Model& model = command.model;
    Host& host = command.host;
    const Selection all(model, Part::Masses);
    Selection from = all.by(command, 0), to = all.by(command, 1);
    if (command.isText(0) && command.isNumber(1)) std::swap(from, to);
    const bool hasNumber = command.isNumber(0) || command.isNumber(1);
    from.forEach([&](int a) {
        to.range(hasNumber ? 0 : a + 1).forEach([&](int b) {
            const Vector offset = model.between(b, a);
            host.begin(model.dimensions() == 2 ? "pmpd2d_distance" : "distance");
            host.add(a);
            host.add(b);
            for (int axis = 0; axis < model.dimensions(); ++axis) host.add(offset[axis]);
            if (model.dimensions() > 1) host.add(queries::norm(offset));
            host.send();
        });
    });
    return true;
}

/// The first message with the button down picks the nearest mass, and the next ones move it.
inline bool grab(const Command& command) {
    const Model& model = command.model;
    const int dimensions = model.dimensions();
    if (!command.hasNumbers(0, dimensions + 1))
        return command.refuse("needs a position, then 1 to hold or 0 to let go");
    std::int32_t& grabbed = model.header().grabbed;
    const Vector place = command.vector(0);
    if (command.number(dimensions) == 0) {
        grabbed = -1;
    } else if (!model.hasMass(grabbed)) {
        grabbed = findNext(model, Selection(model, Part::Masses), place).second;
        if (dimensions > 1) return true;  // on a line it moves at once
    }
    if (model.hasMass(grabbed)) model.set(model.mass.position, grabbed, place);
    return true;
}

inline bool obey(const Command& command) {
    if (command.selector == "closestMass") return answerClosest(command, false);
    if (command.selector == "closestMassN") return answerClosest(command, true);
    if (command.selector == "massDistance") return answerDistances(command);
    return command.selector == "grabMass" && grab(command);
}

}  // namespace wellenwerk::networks::nearness
