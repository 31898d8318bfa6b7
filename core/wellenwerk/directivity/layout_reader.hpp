#pragma once
// IWYU pragma: private

#include <cstring>

#include "wellenwerk/directivity/layout.hpp"

namespace wellenwerk::directivity {

/// Keeps a Layout equal to a table in host storage, which may change or break at any time. The table has
/// azimuth, elevation and radius for each microphone: in three channels, or one after the other in one. A
/// fourth channel holds a factor on each microphone.
class LayoutReader {
public:
    /// `id` is the table's parameter, and `signals` the number of microphones that it must describe.
    LayoutReader(int id, int signals) noexcept : id_(id), signals_(signals) {}

    /// How many microphones a table describes, for those who have no signals to count. `follow` checks it.
    static int countIn(const Storage& table) noexcept {
        if (table.empty()) return static_cast<int>(kIcosahedron.size());
        const std::int64_t count = table.channels == 1 ? table.frames / 3 : table.frames;
        return static_cast<int>(std::clamp<std::int64_t>(count, 2, kMaxMicrophones));
    }

    /// Call it in every block. An empty table stands for the icosahedron.
    Fault follow(const Storage& table) noexcept {
        if (!table.empty()) return followTable(table);
        return source_ == Source::Default ? Fault{} : followDefault();
    }

    const Layout& layout() const noexcept { return layout_; }
    /// Those of `layout()`.
    Span<const Position> positions() const noexcept { return {known_.data(), layout_.size()}; }
    /// Whether the layout has changed since this was last asked.
    bool takeChange() noexcept {
        const bool hasChanged = hasChanged_;
        hasChanged_ = false;
        return hasChanged;
    }

private:
    enum class Source { None, Default, Table };

    std::size_t bytes() const noexcept { return sizeof(Position) * static_cast<std::size_t>(signals_); }

    Fault followTable(const Storage& table) noexcept {
        if (const Fault fault = checkShape(table)) return fault;
        if (table.channels == 1) {
            std::array<float, 3 * kMaxMicrophones> values;
            table.read(0, 0, 3 * signals_, values.data());
            std::memcpy(given_.data(), values.data(), bytes());
        } else {
            for (int i = 0; i < signals_; ++i) given_[i] = {table.at(0, i), table.at(1, i), table.at(2, i)};
        }
        if (source_ == Source::Table && std::memcmp(given_.data(), known_.data(), bytes()) == 0) return {};
        if (const Fault fault = checkValues({given_.data(), signals_})) return fault;
        adopt({given_.data(), signals_}, Source::Table);
        return {};
    }

    Fault followDefault() noexcept {
        constexpr auto kCount = static_cast<int>(kIcosahedron.size());
        if (signals_ != kCount) {
            return Fault::plain("got %d signals, but the default layout has %d microphones", signals_,
                                kCount);
        }
        adopt(kIcosahedron, Source::Default);
        return {};
    }

    Fault checkShape(const Storage& table) const noexcept {
        if (table.channels == 2 || table.channels > 4) {
            return Fault::about(id_, "has %d channels, but a layout has 1, 3 or 4", table.channels);
        }
        if (table.channels > 1) {
            const auto count = static_cast<int>(std::min<std::int64_t>(table.frames, INT32_MAX));
            if (count == signals_) return {};
            return Fault::about(id_, "has %d microphones, but there are %d signals", count, signals_);
        }
        const auto values = static_cast<int>(std::min<std::int64_t>(table.frames, INT32_MAX));
        if (values == 3 * signals_) return {};
        return Fault::about(id_, "has %d values, but %d signals need 3 each: azimuth, elevation, radius",
                            values, signals_);
    }

    Fault checkValues(Span<const Position> positions) const noexcept {
        for (int i = 0; i < positions.size(); ++i) {
            const Position& p = positions[i];
            if (!std::isfinite(p.azimuth) || !std::isfinite(p.elevation) || !std::isfinite(p.radius)) {
                return Fault::about(id_, "has a value for microphone %d that is not finite", i + 1);
            }
            if (p.radius <= 0) return Fault::about(id_, "gives microphone %d a radius of 0 or less", i + 1);
        }
        return {};
    }

    void adopt(Span<const Position> positions, Source source) noexcept {
        std::copy(positions.begin(), positions.end(), known_.begin());
        layout_.assign(positions);
        source_ = source;
        hasChanged_ = true;
    }

    int id_;
    int signals_;
    Source source_ = Source::None;
    bool hasChanged_ = false;
    Layout layout_;
    std::array<Position, kMaxMicrophones> given_{};
    std::array<Position, kMaxMicrophones> known_{};
};

}  // namespace wellenwerk::directivity
