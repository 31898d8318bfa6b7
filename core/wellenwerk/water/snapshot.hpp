#pragma once
// IWYU pragma: private

#include "wellenwerk/water/surface.hpp"

namespace wellenwerk::water {

/// For views: the newest step, thinned to at most 64 by 64 and renewed 50 times a second.
///
/// In the Buffer it starts at `kOffset`, all in plain floats: width, height, the basin's width and height,
/// a count that changes with each renewal, 1 if the basin rests, two spare words, and the heights by rows.
struct Snapshot {
    static constexpr int kSide = 64;
    static constexpr int kOffset = 256;
    enum Word { Width, Height, BasinWidth, BasinHeight, Serial, Resting, Heights = 8 };

    const float* heights = nullptr;
    int width = 1;
    int height = 1;

    float at(int column, int row) const noexcept { return boundedHeight(heights[row * width + column]); }
};

}  // namespace wellenwerk::water
