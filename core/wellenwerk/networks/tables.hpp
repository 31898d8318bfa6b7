// The curves of table links. The model keeps a copy of each of the host's arrays that a link names.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/command.hpp"

namespace wellenwerk::networks {

/// Empty if there is no such table.
inline Span<float> samplesOf(const Model& model, int table) noexcept {
    if (table < 0 || table >= model.tables.size()) return {};
    const int first = std::clamp<int>(model.tables[table].first, 0, Model::kMostSamples);
    const int size = std::clamp<int>(model.tables[table].size, 0, Model::kMostSamples - first);
    return {model.samples.begin() + first, size};
}

inline const char* tableName(const Model& model, int table) noexcept {
    return table >= 0 && table < model.tables.size() ? model.names.text(model.tables[table].name) : "";
}

/// The number of the table of that name, which is added, empty, if it is new. -1 if there is no room.
inline int tableNamed(const Model& model, const char* name) noexcept {
    const int id = model.names.intern(name);
    if (id == Names::kNone) return -1;
    const int count = model.tables.size();
    for (int table = 0; table < count; ++table) {
        if (model.tables[table].name == id) return table;
    }
    const int first =
        count > 0 ? static_cast<int>(samplesOf(model, count - 1).end() - model.samples.begin()) : 0;
    return model.tables.add({id, first, 0}) ? count : -1;
}

/// Moves the later tables along. False if there is no room.
inline bool resizeTable(const Model& model, int table, int size) noexcept {
    const Span<float> own = samplesOf(model, table);
    const int growth = size - own.size();
    if (growth == 0) return true;
    const float* last = std::max(own.end(), samplesOf(model, model.tables.size() - 1).end());
    if (growth > model.samples.end() - last) return false;
    std::memmove(own.end() + growth, own.end(), sizeof(float) * static_cast<std::size_t>(last - own.end()));
    model.tables[table].size = size;
    for (int later = table + 1; later < model.tables.size(); ++later) {
        model.tables[later].first =
            std::clamp<int>(model.tables[later].first, 0, Model::kMostSamples) + growth;
    }
    return true;
}

/// Copies the host's arrays anew. A table whose array is missing stays as it was. So does one whose array
/// does not fit, and the last such is given; otherwise -1.
inline int readTables(const Model& model, Host& host) {
    int tooLong = -1;
    for (int table = 0; table < model.tables.size(); ++table) {
        const Array array = host.array(tableName(model, table));
        if (!array) continue;
        if (!resizeTable(model, table, array.size)) {
            tooLong = table;
            continue;
        }
        const Span<float> samples = samplesOf(model, table);
        bool differs = false;
        for (int i = 0; i < samples.size(); ++i) {
            differs |= samples[i] != array[i];
            samples[i] = array[i];
        }
        if (differs) model.changedConstants();
    }
    return tooLong;
}

/// The odd function that a table describes from 0 to `span`. Beyond that it stays at the last sample.
/// Without samples it is a straight line that reaches 1 at `span`.
inline float lookUp(Span<float> samples, float span, float x) noexcept {
    if (samples.empty()) return x / span;
    const float place = std::abs(x / span) * static_cast<float>(samples.size());
    float value = samples[samples.size() - 1];
    if (place < static_cast<float>(samples.size() - 1)) {
        const int i = static_cast<int>(place);
        value = samples[i] + (place - static_cast<float>(i)) * (samples[i + 1] - samples[i]);
    }
    return x > 0 ? value : -value;
}

}  // namespace wellenwerk::networks
