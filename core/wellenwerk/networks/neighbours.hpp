// Finds the pairs of masses that are near each other, in a time that grows with their number and not with its
// square.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "wellenwerk/networks/word.hpp"
#include "wellenwerk/support/simd/vector.hpp"

namespace wellenwerk::networks {

/// Points sorted into cells as wide as the reach. A cell's key is x + y * row + z * row² modulo `cells`, so
/// that the grid has no edge, and three cells along x lie side by side in memory.
struct Grid {
    int count, cells, row;
    float reach;
    Word *key, *sortedKey, *member, *start;
    std::array<float*, 3> sorted;
};

/// A point, and by a bit each, those of the points from `first` on that are near it. All count in sorted
/// order.
struct NearPoints {
    int point, first;
    unsigned bits;
};
using NearVisitor = void (*)(void* context, const NearPoints* near, int count);

}  // namespace wellenwerk::networks

#define WELLENWERK_KERNEL "wellenwerk/networks/neighbours_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::networks {

class Neighbours {
public:
    /// The scratch memory for `count` points, in floats. Nothing in it lasts from one search to the next.
    static constexpr std::size_t words(int count) noexcept {
        return 10 * static_cast<std::size_t>(count) + 192;
    }

    Neighbours(float* scratch, int dimensions, int count) noexcept : dimensions_(dimensions) {
        grid_.count = count;
        grid_.cells = 128;
        while (grid_.cells < 2 * count) grid_.cells *= 2;
        grid_.row = 3;
        while (grid_.row * grid_.row * (dimensions == 3 ? grid_.row : 1) < grid_.cells) grid_.row += 2;
        const int stride = count + simd::kMaxLanes;
        for (float*& axis : grid_.sorted) axis = scratch, scratch += stride;
        grid_.key = reinterpret_cast<Word*>(scratch);
        grid_.sortedKey = grid_.key + stride;
        grid_.member = grid_.sortedKey + stride;
        grid_.start = grid_.member + stride;
    }

    /// Calls `visit(a, b)` once for each pair of points that is nearer than `reach`, with a < b. It may also
    /// call it for a pair that misses by a rounding error. `positions` has an array for each axis.
    template <class Visit>
    void forEachPair(const float* const* positions, float reach, Visit visit) noexcept {
        if (grid_.count < 2 || !(reach > 0)) return;
        grid_.reach = reach * 1.00001f;
        struct Context {
            const Word* member;
            Visit& visit;
        } context{grid_.member, visit};
        const NearVisitor each = [](void* opaque, const NearPoints* near, int count) {
            auto& [member, call] = *static_cast<Context*>(opaque);
            for (const NearPoints* end = near + count; near != end; ++near)
                for (unsigned bits = near->bits; bits != 0; bits &= bits - 1) {
                    const int a = member[near->point], b = member[near->first + __builtin_ctz(bits)];
                    call(std::min(a, b), std::max(a, b));
                }
        };
        WELLENWERK_SIMD(findNeighbours)(grid_, dimensions_, positions, each, &context);
    }

private:
    int dimensions_;
    Grid grid_{};
};

}  // namespace wellenwerk::networks
