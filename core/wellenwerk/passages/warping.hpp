// Subsequence dynamic time warping: a passage's frames are the rows, and a recording's the columns.
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/sequence.hpp"

#define WELLENWERK_KERNEL "wellenwerk/passages/warping_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::passages {

/// The columns that a path may visit in one row.
struct Columns {
    int first, end;
};

/// The recurrence, row by row, with only the last few rows in memory. A path may begin at any column.
class Warping {
public:
    static constexpr int kMaxWarp = 4;
    static constexpr float kBarred = -1e30f;

    /// No path's slope goes beyond `warp` or its inverse.
    Warping(const Sequence& rows, const Sequence& columns, int warp, float penalty)
        : rows_(rows),
          columns_(columns),
          warp_(warp),
          penalty_(penalty),
          stride_(columns.size() + 3 * kMargin),
          likeness_(kLikenessRows * stride_),
          totals_(kTotalRows * stride_, kBarred),
          steps_(stride_) {}

    /// Calls `onRow(row, steps)` for each of the rows from `first` on that `band` has columns for, until it
    /// returns false. `steps` begin at the row's first column, and are those of `passageWarpRow`.
    template <class OnRow>
    void run(int first, const std::vector<Columns>& band, const OnRow& onRow) {
        const int end = first + static_cast<int>(band.size());
        std::fill_n(totals(first - 1) - kMargin, stride_, 0.0f);
        std::array<Columns, kTotalRows> used{};
        used[slot(first - 1)] = {-kMargin, columns_.size() + kMargin};
        for (int row = first; row < end; ++row) {
            if (row == first || row % 8 == 0) {
                Columns all = band[row - first];
                for (int r = row; r < std::min(end, row / 8 * 8 + 8 + warp_); ++r) {
                    all = {std::min(all.first, band[r - first].first),
                           std::max(all.end, band[r - first].end)};
                }
                compare(row / 8, all);
            }
            const Columns here = band[row - first];
            std::array<const float*, kMaxWarp> like{}, before{};
            for (int k = 0; k < warp_; ++k) {
                like[k] = likeness(row - k) + here.first;
                before[k] = totals(row - k - 1) + here.first;
            }
            float* out = totals(row);
            std::fill(out + used[slot(row)].first, out + used[slot(row)].end, kBarred);
            used[slot(row)] = here;
            WELLENWERK_SIMD(passageWarpRow)
            (like.data(), before.data(), warp_, penalty_, here.end - here.first, out + here.first,
             steps_.data());
            std::fill_n(out + here.end, simd::kMaxLanes, kBarred);
            if (!onRow(row, steps_.data())) return;
        }
    }

    /// The summed likeness of the best path to each column of a recent row.
    float* totals(int row) noexcept { return totals_.data() + slot(row) * stride_ + kMargin; }

private:
    static constexpr int kMargin = 8, kLikenessRows = 16, kTotalRows = kMaxWarp + 1;

    static int slot(int row) noexcept { return (row + kTotalRows) % kTotalRows; }
    float* likeness(int row) noexcept {
        return likeness_.data() + (row + kLikenessRows) % kLikenessRows * stride_ + kMargin;
    }
    void compare(int block, Columns columns) noexcept {
        const int first = std::max(0, columns.first - warp_) / 8;
        WELLENWERK_SIMD(passageCompare)
        (rows_.block(block), columns_.block(first), rows_.dimensions(), (columns.end + 7) / 8 - first,
         likeness(8 * block) + std::ptrdiff_t{8} * first, stride_);
    }

    const Sequence &rows_, &columns_;
    int warp_;
    float penalty_;
    std::ptrdiff_t stride_;
    std::vector<float> likeness_, totals_;
    std::vector<std::int32_t> steps_;
};

/// Where the rows from `firstRow` to `lastRow` may lie.
struct Candidate {
    int firstRow, lastRow, firstColumn, lastColumn;
    float likeness;  ///< The mean along the path.
};

/// Every place where the rows fit at least as well as `least`, and better than at any end nearby, best first.
/// Gives up when `goOn()` is false.
template <class GoOn>
std::vector<Candidate> scan(const Sequence& rows, int firstRow, int lastRow, const Sequence& columns,
                            int warp, float least, const GoOn& goOn) {
    const int width = columns.size(), count = lastRow - firstRow + 1;
    constexpr int kKept = 8, kMargin = Warping::kMaxWarp;
    const std::ptrdiff_t stride = width + kMargin;
    std::vector<int> starts(kKept * stride);
    const auto startsOf = [&](int row) { return starts.data() + (row + kKept) % kKept * stride + kMargin; };
    std::iota(startsOf(firstRow - 1) - kMargin, startsOf(firstRow - 1) + width, 1 - kMargin);
    Warping warping(rows, columns, warp, 0.03f);
    float weight = 1e-3f;
    warping.run(firstRow, std::vector<Columns>(count, {0, width}), [&](int row, const std::int32_t* steps) {
        std::array<const int*, 2 * kMargin + 1> from{};
        for (int k = 1; k <= warp; ++k) {
            from[kMargin + k] = startsOf(row - 1) - k;
            from[kMargin - k] = startsOf(row - k) - 1;
        }
        int* out = startsOf(row);
        for (int j = 0; j < width; ++j) out[j] = from[kMargin + steps[j]][j];
        weight += rows.weight(row) * rows.weight(row);
        return goOn();
    });
    std::vector<Candidate> found;
    if (!goOn()) return found;
    const float* totals = warping.totals(lastRow);
    const int reach = std::clamp(count / 4, 2, 10);
    for (int j = 0; j < width; ++j) {
        if (totals[j] < least * weight) continue;
        if (std::max_element(totals + std::max(0, j - reach), totals + std::min(width, j + reach + 1)) !=
            totals + j)
            continue;
        found.push_back({firstRow, lastRow, std::max(0, startsOf(lastRow)[j]), j, totals[j] / weight});
    }
    std::stable_sort(found.begin(), found.end(), [](auto& a, auto& b) { return a.likeness > b.likeness; });
    return found;
}

/// For each row, the column of the best path within `band`; or nothing, if no path keeps to the slope.
inline std::vector<double> align(const Sequence& rows, const Sequence& columns, std::vector<Columns> band,
                                 int warp, float penalty) {
    std::vector<std::size_t> offsets{0};
    for (Columns& row : band) {
        row.first = std::clamp(row.first, 0, columns.size() - 1);
        row.end = std::clamp(row.end, row.first + 1, columns.size());
        offsets.push_back(offsets.back() + row.end - row.first);
    }
    std::vector<std::int8_t> steps(offsets.back());
    Warping warping(rows, columns, warp, penalty);
    warping.run(0, band, [&](int row, const std::int32_t* taken) {
        std::transform(taken, taken + (band[row].end - band[row].first), steps.data() + offsets[row],
                       [](std::int32_t step) { return static_cast<std::int8_t>(step); });
        return true;
    });
    int row = rows.size() - 1;
    const float* totals = warping.totals(row);
    int column =
        static_cast<int>(std::max_element(totals + band[row].first, totals + band[row].end) - totals);
    if (totals[column] < Warping::kBarred / 2) return {};
    std::vector<double> path(rows.size());
    while (row >= 0) {
        const std::int8_t step = steps[offsets[row] + column - band[row].first];
        for (int k = 0; k < std::max(1, -step); ++k)
            path[row--] = column - static_cast<double>(k) / std::abs(step);
        column -= step > 0 ? step : 1;
    }
    return path;
}

/// The dot product of two frames.
inline float likeness(const Sequence& rows, int row, const Sequence& columns, int column) noexcept {
    const float *a = rows.block(row / 8) + row % 8, *b = columns.block(column / 8) + column % 8;
    std::array<float, 4> sums{};
    for (int i = 0; i < 8 * rows.dimensions(); i += 32) {
        for (int lane = 0; lane < 4; ++lane) sums[lane] += a[i + 8 * lane] * b[i + 8 * lane];
    }
    return sums[0] + sums[1] + sums[2] + sums[3];
}

}  // namespace wellenwerk::passages
