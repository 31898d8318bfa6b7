// Finds the best groups without an index, from new to old.
#pragma once
// IWYU pragma: private

#include "wellenwerk/support/simd/vector.hpp"
#include "wellenwerk/wavesets/ranking.hpp"

#define WELLENWERK_KERNEL "wellenwerk/wavesets/group_scan_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::wavesets {

/// Measures and scores every group, a batch at a time.
class GroupScan {
public:
    /// No less than it takes from an arena.
    static constexpr std::size_t kBytes = 26 * std::size_t{1024};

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
    static_assert(sizeof(float) * (4 * kBatch + kMaxMeasuredGroup) + 1024 <= kBytes);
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
