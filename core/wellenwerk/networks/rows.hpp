// Keeps the directory by which the water's listeners read a network.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/bodies.hpp"

namespace wellenwerk::networks {

/// A body that has lost masses is one row. One that has none left has no columns.
inline dsp::MassRows::Grid gridOf(const Model& model, const play::Body& body) noexcept {
    const std::int32_t *names = model.mass.name, *end = names + model.masses();
    const std::int32_t* first = std::find(names, end, body.name);
    const auto isOther = [&](std::int32_t name) { return name != body.name; };
    const auto start = static_cast<std::int32_t>(first - names);
    const auto count = static_cast<std::int32_t>(std::find_if(first, end, isOther) - first);
    if (!body.hasLinks() || count < body.masses(model.dimensions())) return {start, count, 1, 0};
    return {start, body.columns, body.rows, body.form == play::Form::Ring};
}

/// The rows are those of the built bodies. Without any, they are all masses, in the order of their numbers.
inline void listRows(const Model& model) noexcept {
    static_assert(Model::kMostBodies <= dsp::MassRows::kMostGrids);
    dsp::MassRows::Directory& directory = model.directory();
    if (directory.edition == model.header().topology) return;
    directory.edition = model.header().topology;
    int count = 0;
    for (Model::Record& record : model.bodies) {
        const play::Body& body = play::bodyIn(record);
        if (body.form == play::Form::Contact || !body.isSound()) continue;
        if (const auto grid = gridOf(model, body); grid.columns > 0) directory.grids[count++] = grid;
    }
    if (const int masses = model.masses(); count == 0 && masses > 0) {
        const int wanted = model.header().columns, columns = wanted > 0 ? std::min(wanted, masses) : masses;
        directory.grids[count++] = {0, columns, masses / columns, 0};
    }
    directory.gridCount = count;
}

/// After each step or block of steps. What the guard keeps from the outputs, it keeps from the listeners.
inline void showSteps(const Model& model) noexcept {
    listRows(model);
    dsp::MassRows::Directory& directory = model.directory();
    ++directory.moves;
    ++directory.beats;
    directory.isMuted = model.header().guard.isHeld || model.header().guard.trialFrames > 0;
}

}  // namespace wellenwerk::networks
