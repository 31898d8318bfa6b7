// Finds the three microphones around a direction.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>

#include "wellenwerk/support/processor.hpp"

namespace wellenwerk::directivity {

/// The face of the microphones' convex hull through which a direction passes, and its barycentric weights.
///
/// That face is the cheapest way to add up the direction from the microphones' unit vectors, so a few steps
/// of the simplex method find it, and a new layout needs no triangulation. The corners of a small octahedron
/// take part too. They lie inside the hull of a full sphere, and close that of a ring or a half sphere.
class Triangle {
public:
    using Vector = std::array<double, 3>;
    static constexpr int kGap = -1;

    std::array<int, 3> corners{kGap, kGap, kGap};  ///< A microphone, or kGap for one of the octahedron's.
    Vector weights{};                              ///< They sum to 1.

    Triangle(const float* x, const float* y, const float* z, int count, const Vector& direction) noexcept {
        const auto point = [&](int i) {
            if (i < count) return Vector{x[i], y[i], z[i]};
            Vector corner{};
            corner[(i - count) / 2] = (i - count) % 2 == 0 ? kGapRadius : -kGapRadius;
            return corner;
        };
        std::array<int, 3> chosen{};
        for (int k = 0; k < 3; ++k) chosen[k] = count + 2 * k + (direction[k] < 0);
        for (int step = 0;; ++step) {
            const auto rows = inverse(point(chosen[0]), point(chosen[1]), point(chosen[2]));
            Vector normal{};
            for (int k = 0; k < 3; ++k) {
                weights[k] = std::max(0.0, dot(rows[k], direction));
                for (int axis = 0; axis < 3; ++axis) normal[axis] += cost(chosen[k]) * rows[k][axis];
            }
            int entering = -1;
            double farthest = 1e-12;
            const auto consider = [&](int i, double height) {
                if (height - 1 <= farthest) return;  // no cost is less than 1
                const double outside = height - cost(i);
                if (outside > farthest) farthest = outside, entering = i;
            };
            for (int i = 0; i < count; ++i) consider(i, dot(normal, {x[i], y[i], z[i]}));
            for (int k = 0; k < 3; ++k)
                consider(count + 2 * k + (normal[k] < 0), kGapRadius * std::abs(normal[k]));
            if (entering < 0 || step == kMostSteps) break;
            int leaving = -1;
            double least = HUGE_VAL;
            for (int k = 0; k < 3; ++k) {
                const double share = dot(rows[k], point(entering));
                if (share > 1e-9 && weights[k] < least * share) least = weights[k] / share, leaving = k;
            }
            if (leaving < 0 || chosen[leaving] == entering) break;
            chosen[leaving] = entering;
        }
        const double total = weights[0] + weights[1] + weights[2];
        for (int k = 0; k < 3; ++k) {
            corners[k] = chosen[k] < count ? chosen[k] : kGap;
            weights[k] /= total;
        }
    }

private:
    static constexpr double kGapRadius = 0.3;  // a tetrahedron's faces lie at a third
    static constexpr int kMostSteps = kMaxChannels;

    /// Slightly uneven, so that a flat face with more than three corners is always cut in the same way.
    static double cost(int i) noexcept { return 1 + 1e-9 * ((i * i * i * 37 + i * 11) & 255); }

    static double dot(const Vector& a, const Vector& b) noexcept {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }
    static Vector cross(const Vector& a, const Vector& b) noexcept {
        return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }
    /// The rows of the inverse of the matrix with these columns.
    static std::array<Vector, 3> inverse(const Vector& a, const Vector& b, const Vector& c) noexcept {
        std::array<Vector, 3> rows{cross(b, c), cross(c, a), cross(a, b)};
        const double scale = 1 / dot(a, rows[0]);
        for (Vector& row : rows) row = {row[0] * scale, row[1] * scale, row[2] * scale};
        return rows;
    }
};

}  // namespace wellenwerk::directivity
