// IWYU pragma: private
// Compiled once per instruction set; include warping.hpp.

/// The dot products of one block of eight frames with `blocks` others, as eight rows `stride` apart.
inline void passageCompare(const float* rows, const float* columns, int size, int blocks, float* out,
                           std::ptrdiff_t stride) {
    for (int column = 0; column < 8 * blocks; column += kLanes) {
        const float* from = columns + static_cast<std::ptrdiff_t>(column / 8) * 8 * size + column % 8;
        Floats totals[8] = {};
        for (int i = 0; i < 8 * size; i += 8) {
            const Floats x = load(from + i);
#pragma GCC unroll 8
            for (int row = 0; row < 8; ++row) totals[row] += x * rows[i + row];
        }
#pragma GCC unroll 8
        for (int row = 0; row < 8; ++row) store(out + row * stride + column, totals[row]);
    }
}

/// One row of the warping recurrence. `likeness[k]` is the row k before this one and `totals[k]` the row
/// k + 1 before. A step k > 0 crosses k columns in one row, and a step -k, k rows in one column. Each row
/// counts once, so paths of any tempo compare. Reads `warp` columns back, and rounds `count` up to a vector.
inline void passageWarpRow(const float* const* likeness, const float* const* totals, int warp, float penalty,
                           int count, float* out, std::int32_t* steps) {
    for (int j = 0; j < count; j += kLanes) {
        Floats across = load(likeness[0] + j), down = across;
        Floats best = load(totals[0] + j - 1) + across;
        Ints step = Ints{} + 1;
        for (int k = 2; k <= warp; ++k) {
            across += load(likeness[0] + j - (k - 1));
            down += load(likeness[k - 1] + j);
            const float cost = penalty * static_cast<float>((k - 1) * (k - 1));
            const Floats slow = load(totals[0] + j - k) + across * (1.0f / static_cast<float>(k)) - cost;
            const Floats fast = load(totals[k - 1] + j - 1) + down - cost;
            step = slow > best ? Ints{} + k : step;
            best = max(best, slow);
            step = fast > best ? Ints{} - k : step;
            best = max(best, fast);
        }
        store(out + j, best);
        store(steps + j, step);
    }
}
