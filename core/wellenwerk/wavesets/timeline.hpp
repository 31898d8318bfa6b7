// Finds wavesets by age, time and place.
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

/// What the number means by which a group is asked for.
enum class Address { Index, Age, Time, Place };
inline constexpr std::array<const char*, 4> kAddressNames{"index", "age", "time", "place"};

/// `size` of the living wavesets, of which there are some. An index is that of the group's centre, an age
/// counts the wavesets that are newer than it, and a time or a place from 0 to 1 is where it starts.
inline Range groupAt(const Store& store, const Range& living, Address by, float where, int size) noexcept {
    if (by == Address::Index) return living.group(where, size);
    const auto startingAt = [&](std::uint64_t first) { return living.groupAround(first + size / 2, size); };
    if (by == Address::Age) {
        const auto age = static_cast<std::int64_t>(std::max(0.0f, where));
        return startingAt(living.first + std::max<std::int64_t>(0, living.count - size - age));
    }
    const Timeline times(store, living);
    if (by == Address::Time) return startingAt(times.from(where));
    const double start = times.startOf(living.first);
    return startingAt(
        times.from(std::max(0.0, start + std::clamp(where, 0.0f, 1.0f) * (times.end() - start))));
}

}  // namespace wellenwerk::wavesets
