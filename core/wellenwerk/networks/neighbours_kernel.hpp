// IWYU pragma: private
// Compiled once per instruction set; include neighbours.hpp.

/// A counting sort. Far points, and those that are no number, share the outermost cells.
inline void sortIntoCells(const networks::Grid& grid, int dimensions, const float* const* positions) {
    constexpr double kFarthest = 1e9;
    const int count = grid.count, cells = grid.cells;
    const double scale =
        1 / static_cast<double>(grid.reach);  // a float would misplace points that are far out
    networks::Word* const key = grid.key;
    networks::Word* const start = grid.start;
    std::memset(key, 0, sizeof *key * static_cast<std::size_t>(count));
    unsigned weight = 1;
    for (int axis = 0; axis < dimensions; ++axis, weight *= static_cast<unsigned>(grid.row)) {
        const float* const position = positions[axis];
        for (int i = 0; i < count; ++i) {
            double cell = position[i] * scale + kFarthest;
            cell = cell > 0 ? cell : 0;
            cell = cell < 2 * kFarthest ? cell : 2 * kFarthest;
            const unsigned step = static_cast<unsigned>(static_cast<int>(cell)) * weight;
            key[i] =
                static_cast<int>((static_cast<unsigned>(key[i]) + step) & static_cast<unsigned>(cells - 1));
        }
    }
    std::memset(start, 0, sizeof *start * static_cast<std::size_t>(cells + 1));
    for (int i = 0; i < count; ++i) ++start[key[i]];
    for (int cell = 0, total = 0; cell <= cells; ++cell) start[cell] = total += start[cell];
    for (int i = count - 1; i >= 0; --i) {
        const int cell = key[i], place = --start[cell];
        grid.member[place] = i;
        grid.sortedKey[place] = cell;
    }
    for (int axis = 0; axis < dimensions; ++axis) {
        float* const sorted = grid.sorted[static_cast<std::size_t>(axis)];
        const float* const position = positions[axis];
        for (int i = 0; i < count; ++i) sorted[i] = position[grid.member[i]];
        store(sorted + count, Floats{});
    }
}

/// Looks at half of the cells around each point; the points in the other half look back at it.
template <int Dimensions>
struct NeighbourSearch {
    static constexpr int kBatch = 256;
    const networks::Grid grid;
    networks::NearVisitor visit;
    void* context;
    networks::NearPoints* near;
    int found = 0;

    WELLENWERK_INLINE void scan(int point, int first, int end) {
        do {
            Floats square{};
            for (std::size_t axis = 0; axis < Dimensions; ++axis) {
                const Floats apart = load(grid.sorted[axis] + first) - grid.sorted[axis][point];
                square += apart * apart;
            }
            const unsigned hits = bits((square <= grid.reach * grid.reach) & (laneNumbers() < end - first));
            near[found] = {point, first, hits};
            found += hits != 0;
            if (found == kBatch) visit(context, near, kBatch), found = 0;
            first += kLanes;
        } while (first < end);
    }

    /// From a place in the sorted order up to a cell, which may lie beyond the last.
    WELLENWERK_INLINE void scanTo(int point, int first, int endCell) {
        if (endCell > grid.cells) {
            scan(point, first, grid.count);
            first = 0, endCell -= grid.cells;
        }
        scan(point, first, grid.start[endCell]);
    }

    WELLENWERK_INLINE void run() {
        constexpr int kRows = Dimensions == 1 ? 0 : Dimensions == 2 ? 1 : 4;
        const int row = grid.row, plane = row * row;
        const int ahead[] = {row, plane - row, plane, plane + row};
        for (int point = 0; point < grid.count; ++point) {
            const int cell = grid.sortedKey[point];
            scanTo(point, point + 1, cell + 2);
            for (int i = 0; i < kRows; ++i) {
                const int left = (cell + ahead[i] - 1) & (grid.cells - 1);
                scanTo(point, grid.start[left], left + 3);
            }
        }
        visit(context, near, found);
    }
};

inline void findNeighbours(const networks::Grid& grid, int dimensions, const float* const* positions,
                           networks::NearVisitor visit, void* context) {
    sortIntoCells(grid, dimensions, positions);
    networks::NearPoints near[NeighbourSearch<1>::kBatch];
    if (dimensions == 1) NeighbourSearch<1>{grid, visit, context, near}.run();
    if (dimensions == 2) NeighbourSearch<2>{grid, visit, context, near}.run();
    if (dimensions == 3) NeighbourSearch<3>{grid, visit, context, near}.run();
}
