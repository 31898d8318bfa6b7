// IWYU pragma: private
// Compiled once per instruction set; include spring_mesh.hpp.

template <class Value>
WELLENWERK_INLINE Value sumOfNeighbours(const float* at, std::ptrdiff_t stride) {
    return (load<Value>(at - 1) + load<Value>(at + 1)) +
           (load<Value>(at - stride) + load<Value>(at + stride));
}

/// The law of `Springs`, for one mass or for a vector of them.
template <class Value, bool hasLinkDamping>
WELLENWERK_INLINE Value nextHeights(const float* now, const float* before, std::ptrdiff_t stride,
                                    const water::Springs& springs) {
    const auto z = load<Value>(now);
    const Value v = z - load<Value>(before);
    const auto around = sumOfNeighbours<Value>(now, stride);
    Value move = (1 - springs.damping) * v - springs.plane * z + springs.link * (around - 4 * z);
    if constexpr (hasLinkDamping) {
        move += springs.linkDamping * (around - sumOfNeighbours<Value>(before, stride) - 4 * v);
    }
    return z + move;
}

/// Writes the next heights of `area`, widened to whole vectors. `area.left` starts a vector.
template <bool hasLinkDamping>
inline void stepSprings(const float* now, const float* before, float* next, std::ptrdiff_t stride, int width,
                        water::Area area, water::Springs springs) {
    const int whole = width - width % kLanes;
    const int end = area.right < whole ? area.right : whole;
    const Ints isMoving = laneNumbers() + whole < width;
    for (std::ptrdiff_t row = area.top * stride; row < area.bottom * stride; row += stride) {
        for (std::ptrdiff_t at = row + area.left; at < row + end; at += kLanes) {
            store(next + at, nextHeights<Floats, hasLinkDamping>(now + at, before + at, stride, springs));
        }
        if (area.right > whole) {
            const std::ptrdiff_t at = row + whole;
            const auto heights = nextHeights<Floats, hasLinkDamping>(now + at, before + at, stride, springs);
            store(next + at, as<Ints>(heights) & isMoving);
        }
    }
}

/// `count` is a multiple of the lanes.
inline void scaleHeights(float* heights, std::size_t count, float factor) {
    for (std::size_t i = 0; i < count; i += kLanes) store(heights + i, load(heights + i) * factor);
}
