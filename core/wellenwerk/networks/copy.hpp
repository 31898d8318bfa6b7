#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/tables.hpp"

namespace wellenwerk::networks {

/// Makes one settled model like another of the same shape. It touches only what is in use.
inline void copyModel(const Model& from, const Model& to) noexcept {
    const auto copyColumns = [](const Model::Columns& source, const Model::Columns& target, int count) {
        for (int i = 0; i < source.count; ++i) {
            std::memcpy(target.first + i * target.stride, source.first + i * source.stride,
                        sizeof(float) * static_cast<std::size_t>(count));
        }
    };
    copyColumns(from.massColumns, to.massColumns, from.masses());
    copyColumns(from.linkColumns, to.linkColumns, from.links());
    const auto copy = [](const auto& source, const auto& target) {
        std::copy(source.begin(), source.end(), target.begin());
    };
    copy(from.inputs, to.inputs);
    copy(from.outputs, to.outputs);
    copy(from.contacts, to.contacts);
    copy(from.tables, to.tables);
    copy(from.bodies, to.bodies);
    copy(from.gestures, to.gestures);
    for (int table = 0; table < from.tables.size(); ++table) {
        const Span<float> samples = samplesOf(from, table);
        std::copy(samples.begin(), samples.end(),
                  to.samples.begin() + (samples.begin() - from.samples.begin()));
    }
    to.names.assign(from.names);

    Model::Header header = from.header();
    header.topology = to.header().topology;
    header.constants = to.header().constants;
    to.header() = header;
    to.changedTopology();
}

}  // namespace wellenwerk::networks
