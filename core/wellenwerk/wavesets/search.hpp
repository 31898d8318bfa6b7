// The two ways to find the best matches. Both go from new to old, and stop when their budget is spent.
// A unit of budget is about the work of scoring a page of the index.
#pragma once

#include <limits>

#include "wellenwerk/support/simd/vector.hpp"
#include "wellenwerk/wavesets/ranking.hpp"

#define WELLENWERK_KERNEL "wellenwerk/wavesets/search_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::wavesets {

/// A search under way.
struct Search {
    Query query;
    Ranking ranking;
    std::uint64_t from = 0;  ///< The groups that are still to be seen start here, and before `end`.
    std::uint64_t end = 0;

    bool isDone() const noexcept { return end <= from; }
};

/// Finds single wavesets through the store's index.
class IndexWalk {
public:
    void reset() noexcept { depth_ = 0; }

    void advance(const Store& store, Search& search, int budget) noexcept {
        const Layout layout(store.geometry().entries);
        // The writer may have merged the run away. A longer one holds the same wavesets.
        if (depth_ > 0 && (level_ > layout.top() || !layout.holds(level_, run_, store.header.next)))
            depth_ = 0;
        while (!search.isDone() && budget > 0) {
            const bool isFresh = depth_ == 0;
            if (isFresh) enter(layout, store.header.next, search);
            const float* run = store.index() + layout.runOffset(level_, run_);
            if (isFresh) visit(run, Layout::rootTier(level_), 0, store.header.next, search);
            for (--budget; depth_ > 0 && budget > 0;) budget -= step(run, store.header.next, search);
            if (depth_ == 0) search.end = run_ * Layout::length(level_);
        }
    }

private:
    using Layout = IndexLayout;
    static constexpr int kRow = Layout::kRow;
    static constexpr float kDone = std::numeric_limits<float>::infinity();

    /// A page of boxes on the way down.
    struct Node {
        std::array<float, kRow> scores;  ///< Infinite for those that are done with.
        std::array<std::uint32_t, kRow> newest;
        int tier;
        int page;
    };

    /// Takes the longest run with the newest waveset that is left, unless a shorter one has all that is left.
    void enter(const Layout& layout, std::uint64_t count, const Search& search) noexcept {
        level_ = 0;
        run_ = (search.end - 1) / kRow;
        std::uint64_t run = run_;
        for (int level = 0; level <= layout.top(); ++level, run /= Layout::kWays) {
            if (!layout.holds(level, run, count)) continue;
            level_ = level;
            run_ = run;
            if (run * Layout::length(level) <= search.from) break;
        }
    }

    std::uint64_t widen(std::uint32_t number) const noexcept {
        const std::uint64_t first = run_ * Layout::length(level_);
        return first + (number - static_cast<std::uint32_t>(first));
    }

    /// Opens the most promising box of the lowest node, or leaves that node. Returns the cost.
    int step(const float* run, std::uint64_t count, Search& search) noexcept {
        Node& node = stack_[depth_ - 1];
        unsigned least = WELLENWERK_SIMD(leastWithin)(node.scores.data(), search.ranking.bar().score);
        if (!least) {
            --depth_;
            return 0;
        }
        int lane = -1;
        Match best;
        for (; least; least &= least - 1) {
            const int tied = __builtin_ctz(least);
            const Match match{node.scores[tied], widen(node.newest[tied])};
            if (match.start < search.from || !match.beats(search.ranking.bar())) {
                node.scores[tied] = kDone;
            } else if (lane < 0 || match.start > best.start) {
                lane = tied;
                best = match;
            }
        }
        if (lane < 0) return 1;
        node.scores[lane] = kDone;
        visit(run, node.tier - 1, node.page * kRow + lane, count, search);
        return 1;
    }

    void visit(const float* run, int tier, int number, std::uint64_t count, Search& search) noexcept {
        const float* page = run + Layout::pageOffset(level_, tier, number);
        const float* highs = page + (tier ? Layout::kPageWords : kRow);
        const std::uint64_t items = level_ ? Layout::items(level_, tier) : count - run_ * kRow;
        Node& node = stack_[depth_];
        unsigned passed = WELLENWERK_SIMD(scorePage)(
            page + kRow, highs, static_cast<int>(std::min<std::uint64_t>(items, kRow)), search.query,
            search.ranking.bar().score, node.scores.data());
        if (!passed) return;
        std::memcpy(node.newest.data(), page, sizeof node.newest);
        if (tier > 0) {
            node.tier = tier;
            node.page = number;
            ++depth_;
            return;
        }
        for (; passed; passed &= passed - 1) {
            const int lane = __builtin_ctz(passed);
            const Match match{node.scores[lane], widen(node.newest[lane])};
            if (match.start >= search.from && match.start < search.end) search.ranking.offer(match);
        }
    }

    std::array<Node, Layout::kMaxTiers> stack_{};
    int depth_ = 0;
    int level_ = 0;
    std::uint64_t run_ = 0;
};

/// Measures and scores every group, a batch at a time.
class GroupScan {
public:
    explicit GroupScan(Arena& arena) noexcept
        : items_(arena.take<float>(kBatch + kMaxMeasuredGroup + 2 * simd::kMaxLanes)),
          above_(arena.take<float>(kBatch)),
          below_(arena.take<float>(kBatch)),
          scores_(arena.take<float>(kBatch)) {}

    void advance(const Store& store, Search& search, int budget) const noexcept {
        const int size = search.query.groupSize;
        while (!search.isDone() && budget > 0) {
            const auto count = static_cast<int>(std::min<std::uint64_t>(kBatch, search.end - search.from));
            search.end -= count;
            const Batch batch{store, store.slot(search.end), count, size};
            std::fill_n(scores_, kBatch, 0.0f);
            for (int i = 0; i < search.query.count; ++i) score(batch, search.query.targets[i]);
            for (int at = count;
                 (at = WELLENWERK_SIMD(lastWithin)(scores_, at, search.ranking.bar().score)) >= 0;) {
                search.ranking.offer({scores_[at], search.end + at});
            }
            budget -= 1 + search.query.count * (count + size) / 40;
        }
    }

private:
    static constexpr int kBatch = 512;
    /// Stands for the length from crossing to crossing, which has no column of its own.
    static constexpr Column kLength = Column::EndFraction;
    static constexpr Column kNone = Column::Count;

    struct Batch {
        const Store& store;
        int slot;
        int count;
        int size;
    };

    void score(const Batch& batch, const Query::Target& target) const noexcept {
        constexpr std::array<std::array<Column, 2>, kFeatureCount> kRatios{
            {{kLength, kNone},
             {Column::Energy, Column::Frames},
             {Column::Peaks, kNone},
             {Column::Peak, kNone},
             {Column::SlopeEnergy, Column::Energy},
             {Column::Cycles, kLength}}};
        const auto [above, below] = kRatios[static_cast<int>(target.feature)];
        sum(batch, above, above_);
        if (below != kNone) sum(batch, below, below_);
        WELLENWERK_SIMD(scoreGroups)
        (above_, below == kNone ? nullptr : below_, batch.count, target, batch.store.header.sampleRate,
         scores_);
    }

    void sum(const Batch& batch, Column column, float* sums) const noexcept {
        const Store& store = batch.store;
        const int total = batch.count + batch.size - 1;
        for (int done = 0, slot = batch.slot; done < total; slot = 0) {
            const int count = std::min(total - done, store.geometry().ringEntries - slot);
            if (column == kLength || column == Column::Frames) {
                const float* starts =
                    column == kLength ? store.column(Column::StartFraction) + slot : nullptr;
                WELLENWERK_SIMD(toLengths)
                (store.column(Column::Frames) + slot, starts, store.column(Column::EndFraction) + slot, count,
                 items_ + done);
            } else {
                std::copy_n(store.column(column) + slot, count, items_ + done);
            }
            done += count;
        }
        WELLENWERK_SIMD(sumWindows)(items_, batch.count, batch.size, column == Column::Peak, sums);
    }

    float* items_;
    float* above_;
    float* below_;
    float* scores_;
};

}  // namespace wellenwerk::wavesets
