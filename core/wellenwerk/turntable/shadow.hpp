// Slip mode: where the needle would be, had nothing held, reversed or looped the record.
#pragma once
// IWYU pragma: private

#include <optional>

namespace wellenwerk::turntable {

/// A scratch inside a loop comes back to the loop, and the loop's end to the record, so there are two
/// places. They are in frames, and not wrapped.
class Shadow {
public:
    /// Returns where the needle goes, if a hold or a loop has just ended.
    std::optional<double> update(double needle, bool isHeld, bool isLooped) noexcept {
        if (!isHeld_) unheld_ = needle;
        if (!isLooped_) unlooped_ = unheld_;
        const bool leavesLoop = isLooped_ && !isLooped;
        const bool returns = !isHeld && (isHeld_ || leavesLoop);
        if (leavesLoop) unheld_ = unlooped_;
        isHeld_ = isHeld;
        isLooped_ = isLooped;
        return returns ? std::optional(unheld_) : std::nullopt;
    }

    void advance(double frames) noexcept {
        unheld_ += frames;
        unlooped_ += frames;
    }

private:
    double unheld_ = 0;
    double unlooped_ = 0;
    bool isHeld_ = false;
    bool isLooped_ = false;
};

}  // namespace wellenwerk::turntable
