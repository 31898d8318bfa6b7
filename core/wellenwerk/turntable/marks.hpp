// Cue points and onsets: a user's table of times.
#pragma once
// IWYU pragma: private

#include <cmath>
#include <optional>

#include "wellenwerk/support/storage.hpp"

namespace wellenwerk::turntable {

/// The table's times as frames of the sound, for one block. A time that is negative or not finite is no mark.
/// The searches expect rising order; in any other they still end, at some mark or none.
class Marks {
public:
    using Mark = std::optional<double>;

    Marks(const Storage& table, double soundRate) noexcept
        : table_(table), count_(table.empty() ? 0 : table.frames), soundRate_(soundRate) {}

    Mark at(std::int64_t index) const noexcept {
        if (index < 0 || index >= count_) return {};
        const double frame = frameAt(index);
        return std::isfinite(frame) && frame >= 0 ? Mark(frame) : Mark();
    }
    Mark first() const noexcept { return after(-1); }
    Mark last() const noexcept { return at(count_ - 1); }
    Mark after(double frame) const noexcept { return at(countUpTo(frame)); }
    Mark upTo(double frame) const noexcept { return at(countUpTo(frame) - 1); }

private:
    double frameAt(std::int64_t index) const noexcept { return std::round(table_.at(0, index) * soundRate_); }

    std::int64_t countUpTo(double frame) const noexcept {
        std::int64_t low = 0;
        for (std::int64_t high = count_; low < high;) {
            const std::int64_t middle = low + (high - low) / 2;
            if (frameAt(middle) <= frame) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    const Storage& table_;
    std::int64_t count_;
    double soundRate_;
};

}  // namespace wellenwerk::turntable
