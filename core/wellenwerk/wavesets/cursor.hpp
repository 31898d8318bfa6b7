// Which group a player takes next, and when it has no more to play.
#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/timeline.hpp"

namespace wellenwerk::wavesets {

/// The parameters that both players have.
inline constexpr Param kAdvance =
    param::signal("advance", 0, -1000, 1000, "groups",
                  "how far it moves on after each group, starting at idx: 1 plays in order, and 0 is off")
        .demand();
inline constexpr Param kLoop =
    param::signal("loop", 0, 0, 1, "", "above 0 it advances from the store's end to its start");
inline constexpr Param kWithTrig =
    param::fixed("withTrig", 0, 0, 1, "", "1 adds a last output, with a trigger at each new group").whole();
inline constexpr Param kBy =
    param::choice("by", 0, kAddressNames,
                  "what idx is: an index, how many wavesets are newer, the start in seconds (negative from "
                  "the end), or the start from 0 (oldest) to 1 (newest)");

/// Whether a writer has run in this host block or the one before.
inline bool isRecording(const Store& store, const Block& block) noexcept {
    const Header& header = store.header;
    const auto lead = static_cast<std::uint32_t>(block.lead);
    const std::uint32_t since = block.time + lead - header.writerDue;
    return header.writer != 0 && std::min(since, 0 - since) <= std::max(lead, header.writerLead);
}

/// A player's place in a store. It counts wavesets from the store's start, so a ring may wrap under it.
class Cursor {
public:
    /// The next group, or an empty one. `values` are the player's, by parameter. Its demand-rate inputs are
    /// asked only if there is a group to play, and their answers are put there.
    template <class Player>
    Range next(const Block& block, int frame, const Store& store, const Range& living,
               float* values) noexcept {
        if (living.empty()) return {};
        float& idx = values[Player::Idx];
        float& advance = values[Player::Advance];
        if (block.isDemanded(Player::Idx)) idx = idx_;
        if (block.isDemanded(Player::Advance)) advance = advance_;
        const auto by = static_cast<Address>(values[Player::By]);
        if (std::exchange(by_, by) != by) isPlaced_ = false;
        state_ = State::Playing;
        if (goesOn(idx, advance) && isPast(living, advance)) {
            if (advance > 0 && isRecording(store, block)) return {};
            if (values[Player::Loops] <= 0) return stop(State::AtEnd);
            moveTo(advance > 0 ? living.first : living.last());
        }
        if (!block.demand(frame, values)) return stop(State::Exhausted);
        return take(store, living, idx, static_cast<int>(values[Player::GroupSize]), advance);
    }

    /// Whether the last call of `next` found the store's end, or that of a demand-rate input.
    bool hasEnded() const noexcept { return state_ != State::Playing; }
    bool isExhausted() const noexcept { return state_ == State::Exhausted; }

private:
    enum class State { Playing, AtEnd, Exhausted };

    bool goesOn(float idx, float advance) const noexcept { return isPlaced_ && advance != 0 && idx == idx_; }
    bool isPast(const Range& living, float advance) const noexcept {
        return advance > 0 ? offsetIn(living) >= living.count : offsetIn(living) < 0;
    }
    std::int64_t offsetIn(const Range& living) const noexcept {
        return static_cast<std::int64_t>(waveset_ - living.first);
    }

    Range stop(State why) noexcept {
        state_ = why;
        return {};
    }

    void moveTo(std::uint64_t waveset) noexcept {
        waveset_ = waveset;
        fraction_ = 0;
    }

    Range take(const Store& store, const Range& living, float idx, int size, float advance) noexcept {
        if (advance != 0 && !goesOn(idx, advance)) moveTo(groupAt(store, living, by_, idx, 1).first);
        isPlaced_ = true;
        idx_ = idx;
        advance_ = advance;
        if (advance == 0) {
            const Range group = groupAt(store, living, by_, idx, size);
            moveTo(group.last() + 1);
            return group;
        }
        const auto offset = static_cast<int>(std::clamp<std::int64_t>(offsetIn(living), 0, living.count - 1));
        const int count = std::min(size, advance > 0 ? living.count - offset : offset + 1);
        const double way = fraction_ + double{advance} * count;
        const double whole = std::trunc(way);
        waveset_ = living.first + static_cast<std::uint64_t>(offset + static_cast<std::int64_t>(whole));
        fraction_ = way - whole;
        return {living.first + (advance > 0 ? offset : offset + 1 - count), count};
    }

    std::uint64_t waveset_ = 0;  // the next group's first, or its last when going backwards
    double fraction_ = 0;
    float idx_ = 0;
    float advance_ = 0;
    Address by_ = Address::Index;
    bool isPlaced_ = false;
    State state_ = State::Playing;
};

/// Says once that a player is done. It waits until the mix has bridged the last voice's step.
class Ending {
public:
    explicit Ending(double sampleRate) noexcept : wait_(static_cast<int>(kSeconds * sampleRate) + 1) {}

    /// The player is not done, or has been asked anew.
    void postpone() noexcept { left_ = wait_; }

    /// Call it after each block that ends in silence.
    bool comesIn(int frames) noexcept {
        if (left_ < 0) return false;
        left_ -= frames;
        return left_ < 0;
    }

private:
    static constexpr double kSeconds = 0.01;

    int wait_;
    int left_ = -1;
};

}  // namespace wellenwerk::wavesets
