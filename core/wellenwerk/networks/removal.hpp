// Takes masses and links out of a network. Those that stay keep their order, and move down.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/model.hpp"

namespace wellenwerk::networks {

inline void moveEntry(const Model::Columns& columns, int from, int to) noexcept {
    if (from == to) return;
    for (int i = 0; i < columns.count; ++i) {
        float* column = columns.first + i * columns.stride;
        std::memcpy(column + to, column + from, sizeof(float));
    }
}

/// `isGone` is asked once for each link, by its old number, and may read that link.
template <class Predicate>
void removeLinks(const Model& model, Predicate isGone) noexcept {
    const int count = model.links();
    int kept = 0;
    for (int i = 0; i < count; ++i) {
        if (!isGone(i)) moveEntry(model.linkColumns, i, kept++);
    }
    if (kept == count) return;
    model.header().links = kept;
    model.changedTopology();
}

/// Likewise. Their links go with them. So do their routes, and gestures lose them, unless `heirOf` gives
/// one's place among the masses that will be added next. It overwrites the plan's end.
template <class Predicate, class Heir>
void removeMasses(const Model& model, Predicate isGone, Heir heirOf) noexcept {
    const int count = model.masses();
    float* const numbers = model.plan.end() - count;
    model.changedTopology();
    int kept = 0;
    for (int i = 0; i < count; ++i) numbers[i] = isGone(i) ? -1.f : static_cast<float>(kept++);
    const auto renumber = [&](std::int32_t& mass) {
        mass = mass >= 0 && mass < count ? static_cast<int>(numbers[mass]) : -1;
        return mass >= 0;
    };
    for (int i = 0; i < count; ++i) {
        if (numbers[i] >= 0) moveEntry(model.massColumns, i, static_cast<int>(numbers[i]));
    }
    model.header().masses = kept;
    renumber(model.header().grabbed);
    renumber(model.header().pulled);
    removeLinks(model, [&](int i) {
        const auto& ends = model.link.ends;
        return !renumber(ends[0][i]) || !renumber(ends[1][i]) ||
               (model.link.kind[i] == LinkKind::Hinge && !renumber(ends[2][i]));
    });
    for (int i = 0; i < count; ++i) {
        if (const int heir = numbers[i] < 0 ? heirOf(i) : -1; heir >= 0)
            numbers[i] = static_cast<float>(kept + heir);
    }
    for (const List<Route>& routes : {model.inputs, model.outputs}) {
        for (Route& route : routes) renumber(route.mass);
        routes.removeIf([](const Route& route) { return route.mass < 0; });
    }
    for (Model::Record& gesture : model.gestures) {
        for (float* mass : {&gesture[1], &gesture[2]}) {
            *mass = *mass >= 0 && *mass < static_cast<float>(count) ? numbers[static_cast<int>(*mass)] : -1;
        }
    }
}

template <class Predicate>
void removeMasses(const Model& model, Predicate isGone) noexcept {
    removeMasses(model, isGone, [](int) { return -1; });
}

}  // namespace wellenwerk::networks
