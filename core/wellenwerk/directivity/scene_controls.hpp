// Where on a picture the controls of a scene lie.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cmath>

#include "wellenwerk/support/point.hpp"

namespace wellenwerk::directivity {

/// They stand along the picture's edges.
struct SceneControls {
    struct Area {
        Point from, to;

        bool holds(Point at) const noexcept {
            return at.x >= from.x && at.x <= to.x && at.y >= from.y && at.y <= to.y;
        }
        Point middle() const noexcept { return {(from.x + to.x) / 2, (from.y + to.y) / 2}; }
    };
    static constexpr int kBands = 23;  ///< Third octaves from 100 Hz to 16 kHz.

    Point size;

    /// A small picture has the scene alone.
    bool fit() const noexcept { return size.x >= 260 && size.y >= 200; }
    Area listener(int index, int count) const noexcept {
        const double step = std::min(26.0, (size.x - 90) / count);
        return {{12 + step * index, 12}, {9 + step * (index + 1), 34}};
    }
    Area walk() const noexcept { return {{size.x - 66, 12}, {size.x - 12, 34}}; }
    Area zoom() const noexcept { return {{size.x - 30, size.y * 0.3}, {size.x - 6, size.y * 0.7}}; }
    Area bands() const noexcept { return {{12, size.y - 36}, {size.x - 12, size.y - 6}}; }

    static double hertzOf(double band) noexcept { return 100 * std::pow(10, band / 10); }
    static int bandOf(double hertz) noexcept {
        return std::clamp(static_cast<int>(std::lround(10 * std::log10(hertz / 100))), 0, kBands - 1);
    }
};

}  // namespace wellenwerk::directivity
