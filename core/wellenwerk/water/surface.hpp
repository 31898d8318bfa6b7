// The heights of a basin at one step.
#pragma once
// IWYU pragma: private
#include <algorithm>
#include <cmath>
#include <cstddef>

#include "wellenwerk/support/simd/vector.hpp"

namespace wellenwerk::water {

inline constexpr int kMaxSide = 512;
inline constexpr float kHighest = 1000;

/// Within ±kHighest, and 0 for NaN.
inline float boundedHeight(float height) noexcept {
    return std::isnan(height) ? 0 : std::clamp(height, -kHighest, kHighest);
}

/// Within 0...1, and 0 for NaN.
inline float boundedShare(float share) noexcept { return share > 0 ? std::min(share, 1.0f) : 0; }

/// Rows of whole vectors, with a border of one mass all round. Places run from 0 to 1, and each mass has an
/// equal share of a side.
struct Surface {
    float* first = nullptr;
    int width = 1;
    int height = 1;

    static constexpr int strideFor(int width) { return (width / simd::kMaxLanes + 1) * simd::kMaxLanes; }
    static constexpr int floatsFor(int width, int height) { return strideFor(width) * (height + 2); }
    /// On `floatsFor(width, height)` floats.
    static Surface on(float* memory, int width, int height) noexcept {
        return {memory + strideFor(width), width, height};
    }
    /// The mass at a place, or the two on whose border it lies.
    struct Masses {
        int first = 0;
        int last = 0;
    };
    static Masses massesAt(float place, int count) noexcept {
        constexpr float kRounding = 1e-4f;  // in masses: more than a float loses on the longest side
        const float along = boundedShare(place) * static_cast<float>(count);
        return {std::min(count - 1, static_cast<int>(along - kRounding)),
                std::min(count - 1, static_cast<int>(along + kRounding))};
    }
    /// Of two, that nearer the middle, so that mirrored places get mirrored masses.
    static int massAt(float place, int count) noexcept {
        const Masses masses = massesAt(place, count);
        return 2 * masses.last > count ? masses.first : masses.last;
    }
    static float placeOf(int mass, int count) noexcept {
        return (static_cast<float>(mass) + 0.5f) / static_cast<float>(count);
    }

    std::ptrdiff_t stride() const noexcept { return strideFor(width); }
    float* row(int index) const noexcept { return first + index * stride(); }
    bool hasSizeOf(const Surface& other) const noexcept {
        return width == other.width && height == other.height;
    }

    /// Straight between the masses, and level beyond the outermost.
    float at(float x, float y) const noexcept {
        const float across = std::max(0.0f, boundedShare(x) * static_cast<float>(width) - 0.5f);
        const float down = std::max(0.0f, boundedShare(y) * static_cast<float>(height) - 0.5f);
        const auto left = static_cast<int>(across);
        const auto top = static_cast<int>(down);
        const int right = std::min(left + 1, width - 1);
        const auto along = [&](const float* line) {
            return line[left] + (across - static_cast<float>(left)) * (line[right] - line[left]);
        };
        const float upper = along(row(top));
        return upper + (down - static_cast<float>(top)) * (along(row(std::min(top + 1, height - 1))) - upper);
    }

    /// Sets the border beside these rows to zero. Springs need it so; readers never look there.
    void clearBorder(int top, int bottom) const noexcept {
        if (top == 0) std::fill_n(row(-1), stride(), 0.0f);
        for (int y = top; y < bottom; ++y) row(y)[-1] = row(y)[width] = 0;
        if (bottom == height) std::fill_n(row(height), stride(), 0.0f);
    }
};

/// A stone's size is its radius in masses. At 0 it strikes one mass.
inline constexpr float kLargestStone = 16;

/// The tip makes ripples, which set neighbours apart. The skirt makes the swell that lasts.
inline float stoneShape(float across, float down, float radius) noexcept {
    const float distance = std::sqrt(across * across + down * down);
    return std::max(0.0f, 1 - distance / (radius + 1)) / (1 + distance);
}

}  // namespace wellenwerk::water
