// What a selector looks for, and the best that it has found.
#pragma once
// IWYU pragma: private

#include <cfloat>

#include "wellenwerk/wavesets/features.hpp"

namespace wellenwerk::wavesets {

struct Query {
    struct Target {
        Feature feature = Feature::Dur;
        float value = 0;  ///< See `scaled`.
        float weight = 0;

        bool operator==(const Target& other) const noexcept {
            return feature == other.feature && value == other.value && weight == other.weight;
        }
    };

    std::array<Target, kFeatureCount> targets{};
    int count = 0;  ///< Of the targets that are set.
    int groupSize = 1;
    int numBest = 1;

    bool operator==(const Query& other) const noexcept {
        return targets == other.targets && groupSize == other.groupSize && numBest == other.numBest;
    }
};

struct Match {
    float score = FLT_MAX;    ///< The weighted sum of the squared deviations.
    std::uint64_t start = 0;  ///< The first waveset of the group.

    bool beats(const Match& other) const noexcept {
        return score < other.score || (score == other.score && start > other.start);
    }
};

/// The best few matches, in order.
class Ranking {
public:
    static constexpr int kMost = 64;

    void reset(int room) noexcept {
        room_ = room;
        count_ = 0;
        bar_ = {};
    }

    /// What a match must beat to get in.
    const Match& bar() const noexcept { return bar_; }

    void offer(const Match& match) noexcept {
        if (!match.beats(bar_)) return;
        for (int i = 0; i < count_; ++i) {
            if (matches_[i].start == match.start) return;
        }
        count_ = std::min(count_ + 1, room_);
        int place = count_ - 1;
        for (; place > 0 && match.beats(matches_[place - 1]); --place) matches_[place] = matches_[place - 1];
        matches_[place] = match;
        if (count_ == room_) bar_ = place == count_ - 1 ? match : matches_[count_ - 1];
    }

    int count() const noexcept { return count_; }
    const Match* begin() const noexcept { return matches_.data(); }
    const Match* end() const noexcept { return begin() + count_; }

private:
    std::array<Match, kMost> matches_{};
    Match bar_;
    int room_ = 1;
    int count_ = 0;
};

/// A search under way. It goes on until its budget is spent, of which a unit is about the work of scoring a
/// page of the index.
struct Search {
    Query query;
    Ranking ranking;
    std::uint64_t from = 0;  ///< The groups that are still to be seen start here, and before `end`.
    std::uint64_t end = 0;

    bool isDone() const noexcept { return end <= from; }
};

}  // namespace wellenwerk::wavesets
