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

/// Each lane's left and right neighbours, added.
WELLENWERK_INLINE Floats sumOfSides(Floats left, Floats here, Floats right) {
#if WELLENWERK_LANES == 8
    const Floats early = __builtin_shufflevector(left, here, 4, 5, 6, 7, 8, 9, 10, 11);
    const Floats late = __builtin_shufflevector(here, right, 4, 5, 6, 7, 8, 9, 10, 11);
    return __builtin_shufflevector(early, here, 3, 8, 9, 10, 7, 12, 13, 14) +
           __builtin_shufflevector(here, late, 1, 2, 3, 8, 5, 6, 7, 12);
#else
    return __builtin_shufflevector(left, here, 3, 4, 5, 6) + __builtin_shufflevector(here, right, 1, 2, 3, 4);
#endif
}

/// The same law for whole vectors of `rows` rows at once. A mass pulls on each neighbour with
/// link · z + linkDamping · v, which is worked out once and stays in registers.
template <int rows>
WELLENWERK_INLINE void stepDampedRows(const float* now, const float* before, float* next,
                                      std::ptrdiff_t stride, int left, int right,
                                      const water::Springs& springs) {
    const Floats byNow = splat(springs.link + springs.linkDamping);
    const Floats byBefore = splat(springs.linkDamping);
    const Floats keepNow = (2 - springs.damping - springs.plane) - 4 * byNow;
    const Floats keepBefore = 4 * byBefore - (1 - springs.damping);
    Floats past[rows];
    Floats here[rows];
    for (int r = 0; r < rows; ++r) {
        const std::ptrdiff_t at = r * stride + left;
        past[r] = byNow * load(now + at - kLanes) - byBefore * load(before + at - kLanes);
        here[r] = byNow * load(now + at) - byBefore * load(before + at);
    }
    for (std::ptrdiff_t x = left; x < right; x += kLanes) {
        const std::ptrdiff_t end = x + rows * stride;
        const Floats below = byNow * load(now + end) - byBefore * load(before + end);
        Floats above = byNow * load(now + x - stride) - byBefore * load(before + x - stride);
#pragma GCC unroll 2
        for (int r = 0; r < rows; ++r) {
            const std::ptrdiff_t at = r * stride + x;
            const Floats coming = byNow * load(now + at + kLanes) - byBefore * load(before + at + kLanes);
            const Floats pull =
                sumOfSides(past[r], here[r], coming) + (above + (r + 1 < rows ? here[rows - 1] : below));
            store(next + at, pull + keepBefore * load(before + at) + keepNow * load(now + at));
            above = past[r] = here[r];
            here[r] = coming;
        }
    }
}

/// Writes the next heights of `area`, widened to whole vectors. `area.left` starts a vector.
template <bool hasLinkDamping>
inline void stepSprings(const float* now, const float* before, float* next, std::ptrdiff_t stride, int width,
                        water::Area area, water::Springs springs) {
    const int whole = width - width % kLanes;
    const int end = area.right < whole ? area.right : whole;
    const Ints isMoving = laneNumbers() + whole < width;
    for (int y = area.top; hasLinkDamping && y < area.bottom; y += 2) {
        const std::ptrdiff_t row = y * stride;
        if (y + 1 < area.bottom) {
            stepDampedRows<2>(now + row, before + row, next + row, stride, area.left, end, springs);
        } else {
            stepDampedRows<1>(now + row, before + row, next + row, stride, area.left, end, springs);
        }
    }
    for (std::ptrdiff_t row = area.top * stride; row < area.bottom * stride; row += stride) {
        for (std::ptrdiff_t at = row + area.left; !hasLinkDamping && at < row + end; at += kLanes) {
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
