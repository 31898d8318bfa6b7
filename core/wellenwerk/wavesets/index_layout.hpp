// Where the selector's index lies in a store.
//
// Wavesets are indexed in runs of 16, 64, 256, ... consecutive ones: a level for each length. A run is sorted
// along a Z-order curve through the features, and cut into pages of 16. Above the pages stands a tree of
// their bounding boxes, 16 to a page again. The top level has runs for the whole store; the others keep their
// latest few. What is finished, and where, follows from the count of wavesets alone, so no word of the index
// is ever used as an address.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cstdint>

namespace wellenwerk::wavesets {

inline constexpr int kFeatureCount = 6;

class IndexLayout {
public:
    static constexpr int kLeastEntries = 1024;  ///< A smaller store is scanned as quickly.
    static constexpr int kMaxLevels = 9;
    static constexpr int kMaxTiers = 5;
    static constexpr int kWays = 4;  ///< So many runs are merged into one, and so many steps taken at a time.

    /// A page is rows of this many words: the low 32 bits of wavesets' numbers, then a row per feature.
    /// In a page of boxes, those are the newest waveset and the lower bounds, and the upper bounds follow.
    static constexpr int kRow = 16;
    static constexpr int kPageWords = kRow * (1 + kFeatureCount);
    static constexpr int kBoxPageWords = kRow * (1 + 2 * kFeatureCount);

    explicit IndexLayout(int entries) noexcept {
        while (top_ + 1 < kMaxLevels && length(top_ + 1) <= entries / 12 * 5) ++top_;
        topRuns_ = entries / length(top_) + 2;
    }

    static constexpr int length(int level) noexcept { return kRow << 2 * level; }
    /// The tier of a run's one uppermost page. Tier 0 holds the wavesets.
    static constexpr int rootTier(int level) noexcept { return (level + 1) / 2; }
    /// How many wavesets or boxes a tier of a run has.
    static constexpr int items(int level, int tier) noexcept { return length(level) >> 4 * tier; }
    /// From the start of a run.
    static constexpr int pageOffset(int level, int tier, int page) noexcept {
        // Each tier has a sixteenth of the pages of the one below, so they add up as a geometric series.
        const int pages = (length(level) - items(level, tier)) / (kRow - 1) + page;
        const int boxPages = std::max(0, pages - items(level, 1));
        return pages * kPageWords + boxPages * (kBoxPageWords - kPageWords);
    }
    /// A run is finished this many wavesets after its last one.
    static constexpr int lag(int level) noexcept { return (length(level) - kRow) / 3; }
    static constexpr std::uint64_t runOf(int level, std::uint64_t waveset) noexcept {
        return waveset / kRow >> 2 * level;
    }
    static constexpr bool isFinished(int level, std::uint64_t run, std::uint64_t count) noexcept {
        return count >= (run + 1) * length(level) + lag(level);
    }

    int top() const noexcept { return top_; }
    std::int64_t words() const noexcept { return runOffset(top_, 0) + topRuns_ * runWords(top_); }

    /// How far the merge into a level has got in each of its sources.
    static int cursorsOffset(int level) noexcept { return level * kWays; }
    std::int64_t runOffset(int level, std::uint64_t run) const noexcept {
        return kCursorWords + kKeptRuns * wordsBelow(level) +
               static_cast<std::int64_t>(level == top_ ? run % topRuns_ : run % kKeptRuns) * runWords(level);
    }

    /// Whether a run can be read once `count` wavesets are stored. At level 0, so can the unfinished one.
    bool holds(int level, std::uint64_t run, std::uint64_t count) const noexcept {
        const std::uint64_t reused = (run + (level == top_ ? topRuns_ : kKeptRuns)) * length(level);
        if (level == 0) return count <= reused;
        return isFinished(level, run, count) && count <= reused + length(level) + lag(level - 1);
    }

private:
    static constexpr int kKeptRuns = 6;
    static constexpr int kCursorWords = 48;
    static_assert(kCursorWords >= kMaxLevels * kWays);

    /// The words of one run of each lower level.
    static std::int64_t wordsBelow(int level) noexcept {
        static constexpr auto kWords = [] {
            std::array<int, kMaxLevels + 1> words{};
            for (int i = 0; i < kMaxLevels; ++i) words[i + 1] = words[i] + pageOffset(i, rootTier(i), 1);
            return words;
        }();
        return kWords[level];
    }
    static std::int64_t runWords(int level) noexcept { return wordsBelow(level + 1) - wordsBelow(level); }

    int top_ = 0;
    int topRuns_ = 0;
};

}  // namespace wellenwerk::wavesets
