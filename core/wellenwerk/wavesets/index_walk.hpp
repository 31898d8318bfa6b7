// Finds the best single wavesets through a store's index.
#pragma once
// IWYU pragma: private

#include <utility>

#include "wellenwerk/support/simd/vector.hpp"
#include "wellenwerk/wavesets/ranking.hpp"

namespace wellenwerk::wavesets {

/// The way down the tree of one run, the most promising box first.
struct Descent {
    using Layout = IndexLayout;
    static constexpr int kRow = Layout::kRow;
    /// The score of what is done with.
    static constexpr std::int32_t kDone = INT32_MAX;

    /// A page that has been scored.
    struct Node {
        std::array<std::int32_t, kRow> scores;  ///< A float's bits, which sort as it does.
        /// The newest waveset's place in the run, times kRow, plus the lane.
        std::array<std::int32_t, kRow> keys;
    };

    alignas(32) std::array<Node, Layout::kMaxTiers> nodes{};  ///< By tier.
    std::array<int, Layout::kMaxTiers> pages{};               ///< Those of the nodes.
    unsigned promising = 0;  ///< A bit for each node that may have more to give.

    int level = 0;
    std::uint64_t first = 0;
    int last = 0;             ///< The last place in the run, which is also a mask for places.
    std::uint64_t end = 0;    ///< Of what it covers of the search.
    std::int64_t offset = 0;  ///< Of the run in the index.

    // The page to score next.
    int tier = 0;
    int pageOffset = 0;
    int items = 0;

    void turnTo(int nextTier, int page) noexcept {
        tier = nextTier;
        pages[tier] = page;
        pageOffset = Layout::pageOffset(level, tier, page);
        items = kRow;
    }

    /// Starts on the longest run with the waveset before `before`, unless a shorter one reaches back to
    /// `from`. The run of level `least` must be finished.
    void enter(const Layout& layout, std::uint64_t count, std::uint64_t from, std::uint64_t before,
               int least) noexcept {
        level = least;
        while (level < layout.top() &&
               Layout::isFinished(level + 1, Layout::runOf(level + 1, before - 1), count)) {
            const std::uint64_t shorter = Layout::runOf(level, before - 1);
            if (shorter * Layout::length(level) <= from && layout.holds(level, shorter, count)) break;
            ++level;
        }
        const std::uint64_t run = Layout::runOf(level, before - 1);
        first = run * Layout::length(level);
        last = Layout::length(level) - 1;
        end = before;
        offset = layout.runOffset(level, run);
        promising = 0;
        turnTo(Layout::rootTier(level), 0);
        items = static_cast<int>(std::min<std::uint64_t>(Layout::items(level, tier), count - first));
    }
};

/// Descents into neighbouring runs. They take turns, so that one's page is fetched while the others work.
struct Descents {
    static constexpr int kMost = 4;
    /// The runs below this level tend to be in the cache, and each is searched in one turn.
    static constexpr int kDistantLevel = 5;

    std::array<Descent, kMost> all;
    unsigned busy = 0;      ///< A bit for each that is under way.
    std::uint64_t end = 0;  ///< Of what none has entered.
};

}  // namespace wellenwerk::wavesets

#define WELLENWERK_KERNEL "wellenwerk/wavesets/index_walk_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::wavesets {

/// It starts with the longest runs, whose answer leaves little to do in the others: from the newest of them
/// it goes back to the oldest waveset, and then from the newest waveset back to where it started.
class IndexWalk {
public:
    void reset() noexcept {
        descents_.busy = 0;
        isFresh_ = true;
    }

    void advance(const Store& store, Search& search, int budget) noexcept {
        const Layout layout(store.geometry().entries);
        const std::uint64_t count = store.header.next;
        if (std::exchange(isFresh_, false)) {
            turn_ = endOfLongest(layout, count, search);
            descents_.end = turn_ > 0 ? turn_ : search.end;
        }
        if (!canGoOn(layout, count)) {  // a longer run holds the same wavesets
            descents_.end = endOfRest();
            descents_.busy = 0;
        }
        while (!search.isDone() && budget > 0) {
            budget = WELLENWERK_SIMD(descend)(store.index(), layout, count, descents_, search, budget);
            if (turn_ == 0) {
                search.end = endOfRest();
            } else if (endOfRest() <= search.from) {
                search.from = std::max(search.from, std::exchange(turn_, 0));
                descents_.end = search.end;
                descents_.busy = 0;
            }
        }
    }

private:
    using Layout = IndexLayout;

    /// Where the newest of the longest runs ends that lie wholly within the search; 0 if there is none.
    static std::uint64_t endOfLongest(const Layout& layout, std::uint64_t count,
                                      const Search& search) noexcept {
        for (int level = layout.top(); level > 0; --level) {
            const std::uint64_t length = Layout::length(level);
            const std::uint64_t finished = count - std::min<std::uint64_t>(count, Layout::lag(level));
            const std::uint64_t end = std::min(search.end, finished) & ~(length - 1);
            if (end >= search.from + length) return end;
        }
        return 0;
    }

    /// Whether the writer has left the runs under way where they were.
    bool canGoOn(const Layout& layout, std::uint64_t count) const noexcept {
        for (unsigned left = descents_.busy; left != 0; left &= left - 1) {
            const Descent& descent = descents_.all[__builtin_ctz(left)];
            const std::uint64_t run = Layout::runOf(descent.level, descent.first);
            if (descent.level > layout.top() || !layout.holds(descent.level, run, count) ||
                descent.offset != layout.runOffset(descent.level, run)) {
                return false;
            }
        }
        return true;
    }

    /// Where the part of the present way ends that is still to be seen.
    std::uint64_t endOfRest() const noexcept {
        std::uint64_t end = descents_.end;
        for (unsigned left = descents_.busy; left != 0; left &= left - 1)
            end = std::max(end, descents_.all[__builtin_ctz(left)].end);
        return end;
    }

    Descents descents_;
    bool isFresh_ = true;
    std::uint64_t turn_ = 0;  // where the way to the oldest started; 0 on the way from the newest
};

}  // namespace wellenwerk::wavesets
