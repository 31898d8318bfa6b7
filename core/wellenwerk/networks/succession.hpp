// A body that is built again takes over the routes and the lasting gestures of the one that it replaces.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/bodies.hpp"
#include "wellenwerk/networks/gestures.hpp"
#include "wellenwerk/networks/removal.hpp"

namespace wellenwerk::networks::play {

/// The mass of `next` that lies where mass `i` of `former` does, and is fixed if that is. Both count from
/// their body's first.
inline int counterpart(const Body& former, int i, const Body& next, int dimensions) noexcept {
    const auto share = [](int place, int last) {
        return static_cast<float>(place) / static_cast<float>(last);
    };
    const float at = share(i % former.columns, former.columns - (former.form != Form::Ring));
    const float down = hasRows(former.form) ? share(i / former.columns, former.rows - 1) : kUsualRow;
    const int mobile = massAt(next, at, down, false), column = mobile % next.columns;
    if (!isFixedIn(former, i)) return mobile;
    if (next.form == Form::Ring) return next.columns + (dimensions == 1 ? 0 : column);
    const int exact = massAt(next, at, down, true);
    if (next.form == Form::Cloth) return exact % next.columns;
    // It stays in the row of its mobile neighbours, since a pickup hears one of them against it.
    if (down > 0 && down < 1) return mobile - column + (at < 0.5f ? 0 : next.columns - 1);
    return isFixedIn(next, exact) ? exact : 0;
}

/// Removes the masses of `former`. What acted on them is aimed at those of `next`, which must be added next.
inline void makeWay(const Model& model, const Body& former, const Body& next) noexcept {
    const auto isGone = [&](int i) { return model.mass.name[i] == former.name; };
    const int first = former.hasLinks() && next.hasLinks() ? firstMassOf(model, former) : -1;
    if (first < 0) return removeMasses(model, isGone);

    const int dimensions = model.dimensions(), count = former.masses(dimensions);
    const auto heirOf = [&](int i) {
        return i >= first && i - first < count ? counterpart(former, i - first, next, dimensions) : -1;
    };
    const double weight = playedWeight(next, dimensions);
    for (Route& route : model.inputs) {
        if (route.kind == Route::Force && heirOf(route.mass) >= 0)
            route.gain *= static_cast<float>(weight / playedWeight(former, dimensions));
    }
    for (Model::Record& record : model.gestures) {
        Gesture& gesture = gestureIn(record);
        const int heir = heirOf(indexBelow(gesture.mass, model.masses()));
        if (heir < 0) continue;
        if (gesture.name == former.name) gesture.weight = static_cast<float>(weight);
        if (gesture.kind == Gesture::kBow) gesture.bow.reach = static_cast<float>(reachOf(next, heir));
        if (gesture.kind == Gesture::kRattle) gesture.stop.beadPlace = gesture.stop.beadSpeed = 0;
        if (gesture.kind < Gesture::kBow) gesture.kind = Gesture::kOver;
    }
    removeMasses(model, isGone, heirOf);
}

}  // namespace wellenwerk::networks::play
