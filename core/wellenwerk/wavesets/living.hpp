// What a reader sees of a store.
#pragma once
// IWYU pragma: private

#include <cmath>

#include "wellenwerk/wavesets/store.hpp"

namespace wellenwerk::wavesets {

/// Wavesets in a row, by their numbers since the store's start.
struct Range {
    std::uint64_t first = 0;
    int count = 0;

    bool empty() const noexcept { return count == 0; }
    std::uint64_t last() const noexcept { return first + count - 1; }
    bool operator==(const Range& other) const noexcept {
        return first == other.first && count == other.count;
    }

    /// The index that users see for one of its wavesets; -1 if it has none.
    float indexOf(std::uint64_t waveset) const noexcept {
        return empty() ? -1 : static_cast<float>(first % kIndexCircle + (waveset - first));
    }

    /// The waveset with this index, which is floored and read on the circle, or else the nearer end.
    std::uint64_t find(float index) const noexcept {
        const auto whole = static_cast<std::uint64_t>(static_cast<std::int64_t>(std::floor(index)));
        const auto past = static_cast<std::int64_t>((whole - first) % kIndexCircle);
        if (past < count) return first + past;
        return past - (count - 1) <= kIndexCircle - past ? last() : first;
    }

    /// `size` of its wavesets around `centre`, slid and cut to fit.
    Range groupAround(std::uint64_t centre, int size) const noexcept {
        const int kept = std::min(size, count);
        const auto offset = static_cast<std::int64_t>(centre - first) - size / 2;
        return {first + std::clamp<std::int64_t>(offset, 0, count - kept), kept};
    }
    Range group(float index, int size) const noexcept {
        return empty() ? *this : groupAround(find(index), size);
    }
};

/// The wavesets of a valid store, as its writer has left them.
inline Range livingIn(const Store& store) noexcept {
    return {store.header.first, static_cast<int>(store.header.next - store.header.first)};
}

constexpr Fault notMono(int id, const Storage& storage) noexcept {
    return Fault::about(id, "has %d channels, but a store is mono", storage.channels);
}

/// Opens the store of a processor that only reads. A blank buffer is an empty store.
inline Fault openToRead(const Block& block, int id, Store& store) noexcept {
    const Storage& storage = block.storage(id);
    if (!storage.words()) return notMono(id, storage);
    store = Store(storage.words(), storage.frames);
    if (store.state() == Store::State::Foreign) return Fault::about(id, "is not a waveset store");
    if (store.state() == Store::State::Damaged) return Fault::about(id, "is damaged; analyse into it again");
    return {};
}

/// The living wavesets at each frame of a block. The writer may have run the whole block already, so this
/// winds its births and deaths back, and replays them.
class Living {
public:
    Living(const Store& store, const Block& block) noexcept
        : store_(store), time_(block.time), lead_(static_cast<std::uint32_t>(std::max(0, block.lead))) {
        if (!store.isValid()) return;
        first_ = store.header.first;
        next_ = store.header.next;
        if (store.header.writer == 0) return;  // it was loaded, so its times are no host's
        const std::uint64_t span = std::min(store.geometry().ringEntries, 2 * Geometry::kSpareEntries);
        const std::uint64_t intact = next_ - std::min<std::uint64_t>(next_, store.geometry().ringEntries);
        while (first_ > intact && store.header.first - first_ < span &&
               isAfter(Column::Death, first_ - 1, 0)) {
            --first_;
        }
        while (next_ > first_ && store.header.next - next_ < span && isAfter(Column::Birth, next_ - 1, 0))
            --next_;
    }

    /// Frames may only grow from call to call.
    Range at(int frame) noexcept {
        if (!store_.isValid()) return {};
        while (next_ < store_.header.next && !isAfter(Column::Birth, next_, frame)) ++next_;
        while (first_ < std::min(next_, store_.header.first) && !isAfter(Column::Death, first_, frame))
            ++first_;
        return {first_, static_cast<int>(next_ - first_)};
    }

    /// Whether `at` gives the same for the rest of the block.
    bool isSettled() const noexcept {
        return !store_.isValid() || (first_ == store_.header.first && next_ == store_.header.next);
    }

    /// The writer's head at the start of the block.
    std::uint64_t head() const noexcept {
        const std::uint32_t ahead = store_.header.writerTime - time_;
        return store_.header.head - (ahead <= lead_ ? ahead : 0);
    }

private:
    bool isAfter(Column event, std::uint64_t waveset, int frame) const noexcept {
        const std::uint32_t when = store_.whole(event, store_.slot(waveset)) - time_;
        return when > static_cast<std::uint32_t>(frame) && when < lead_;
    }

    const Store& store_;
    std::uint32_t time_;
    std::uint32_t lead_;
    std::uint64_t first_ = 0;
    std::uint64_t next_ = 0;
};

}  // namespace wellenwerk::wavesets
