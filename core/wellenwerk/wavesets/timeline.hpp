// Finds wavesets by time.
#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/features.hpp"
#include "wellenwerk/wavesets/living.hpp"

namespace wellenwerk::wavesets {

/// The times of the living wavesets, in seconds. In a store that was cut from a whole sound they are the
/// sound's own, with its pauses. In any other they count from the start of the oldest waveset.
class Timeline {
public:
    /// `living` is not empty.
    Timeline(const Store& store, const Range& living) noexcept
        : store_(store),
          living_(living),
          isSounds_(store.header.writer == 0 && store.whole(Column::Birth, store.slot(living.last())) != 0) {}

    double startOf(std::uint64_t waveset) const noexcept {
        const int slot = store_.slot(waveset);
        const double fraction = store_.whole(Column::StartFraction, slot) * kFraction;
        if (isSounds_) {
            const std::uint32_t first =
                store_.whole(Column::Birth, slot) - store_.whole(Column::Frames, slot);
            return (first + fraction - 1) / store_.header.sampleRate;
        }
        const int oldest = store_.slot(living_.first);
        return (static_cast<double>(store_.start(slot) - store_.start(oldest)) + fraction -
                store_.whole(Column::StartFraction, oldest) * kFraction) /
               store_.header.sampleRate;
    }

    double end() const noexcept {
        return startOf(living_.last()) +
               Measures::of(store_, living_.last(), 1).length / store_.header.sampleRate;
    }

    /// The first waveset that starts at this time or later, or else one past the newest. A negative time
    /// counts back from the end.
    std::uint64_t from(double time) const noexcept {
        if (time < 0) time += end();
        std::uint64_t low = living_.first;
        for (std::uint64_t high = living_.last() + 1; low < high;) {
            const std::uint64_t middle = low + (high - low) / 2;
            if (startOf(middle) < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

private:
    const Store& store_;
    Range living_;
    bool isSounds_;
};

}  // namespace wellenwerk::wavesets
