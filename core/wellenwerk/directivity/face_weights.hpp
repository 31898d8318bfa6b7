// The weights of the microphones around a direction, with no tie broken.
#pragma once
// IWYU pragma: private

#include <cstdint>

#include "wellenwerk/directivity/triangle.hpp"

namespace wellenwerk::directivity {

/// Adds up a direction from the microphones' unit vectors and one of any direction, which stands for a gap
/// and costs 1 / 0.3 times as much. A small charge on each weight's square makes the cheapest way unique, so
/// it is continuous and has every symmetry of the layout: barycentric weights in a triangle, and the most
/// even ones in a face with more corners, such as a cube's.
///
/// An active-set method finds it, in a step or two from a Triangle.
class FaceWeights {
public:
    using Vector = Triangle::Vector;

    std::array<double, kMaxChannels> weights;  ///< One for each point. With `gap`, they sum to 1.
    double gap = 0;

    FaceWeights(Span<const Vector> points, const Vector& direction, const Triangle& start) noexcept {
        std::fill_n(weights.begin(), points.size(), 0.0);
        for (int k = 0; k < 3; ++k) {
            if (start.corners[k] != Triangle::kGap) admit(start.corners[k], start.weights[k]);
        }
        for (int step = 0; step < kMostSteps; ++step) {
            const Vector normal = solve(points, direction);
            if (!advance(points, normal)) continue;
            const int before = count_;
            for (int i = 0; i < points.size(); ++i) {
                if (dot(normal, points[i]) > 1 + 1e-6 * kCharge) admit(i, 0);
            }
            if (count_ == before) break;
        }
        double total = gap;
        for (int k = 0; k < count_; ++k) total += weights[active_[k]];
        for (int k = 0; k < count_; ++k) weights[active_[k]] /= total;
        gap /= total;
    }

private:
    static constexpr double kCharge = 1e-4;  // also how far from flat a face may be
    static constexpr double kGapCost = 1 / 0.3;
    static constexpr int kMostSteps = 2 * kMaxChannels;

    static double dot(const Vector& a, const Vector& b) noexcept {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    void admit(int point, double weight) noexcept {
        if (isActive_ >> point & 1) return;
        isActive_ |= std::uint64_t{1} << point;
        active_[count_++] = point;
        weights[point] = weight;
    }

    /// The n for which the active points' best weights are (n·p − 1) / kCharge. It solves
    /// (Σ p pᵀ + shift) n = Σ p + kCharge × direction, with the least shift that keeps |n| within kGapCost.
    Vector solve(Span<const Vector> points, const Vector& direction) noexcept {
        constexpr double kLeastShift = 1e-11;
        double xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
        Vector sum{kCharge * direction[0], kCharge * direction[1], kCharge * direction[2]};
        for (int k = 0; k < count_; ++k) {
            const auto [x, y, z] = points[active_[k]];
            xx += x * x, xy += x * y, xz += x * z, yy += y * y, yz += y * z, zz += z * z;
            sum = {sum[0] + x, sum[1] + y, sum[2] + z};
        }
        double shift = kLeastShift;
        for (int step = 0;; ++step) {
            // L D Lᵀ, which stays exact enough when the points span less than space.
            const double d0 = 1 / (xx + shift), l10 = xy * d0, l20 = xz * d0;
            const double d1 = 1 / (yy + shift - l10 * xy), rest = yz - l20 * xy, l21 = rest * d1;
            const double d2 = 1 / (zz + shift - l20 * xz - l21 * rest);
            const auto forward = [&](const Vector& v) {
                const double second = v[1] - l10 * v[0];
                return Vector{v[0], second, v[2] - l20 * v[0] - l21 * second};
            };
            const Vector f = forward(sum);
            const double z = f[2] * d2, y = f[1] * d1 - l21 * z;
            const Vector normal{f[0] * d0 - l10 * y - l20 * z, y, z};
            const double square = dot(normal, normal);
            if (square < kGapCost * kGapCost * (1 + 1e-5) || step == 30) {
                gap = (shift - kLeastShift) / kCharge * kGapCost * kGapCost;
                return normal;
            }
            // Newton's step on 1 / |n|, which never overshoots.
            const Vector g = forward(normal);
            shift += (std::sqrt(square) / kGapCost - 1) * square /
                     (g[0] * g[0] * d0 + g[1] * g[1] * d1 + g[2] * g[2] * d2);
        }
    }

    /// Moves the weights towards the best ones. Returns false if one reaches 0 on the way, and drops out.
    bool advance(Span<const Vector> points, const Vector& normal) noexcept {
        const auto best = [&](int i) { return (dot(normal, points[i]) - 1) * (1 / kCharge); };
        double part = 1;
        int leaving = -1;
        for (int k = 0; k < count_; ++k) {
            const double from = weights[active_[k]], to = best(active_[k]);
            if (to < -1e-9 && from < part * (from - to)) part = from / (from - to), leaving = k;
        }
        for (int k = 0; k < count_; ++k) {
            double& weight = weights[active_[k]];
            weight = k == leaving ? 0 : std::max(0.0, weight + part * (best(active_[k]) - weight));
        }
        if (leaving < 0) return true;
        isActive_ &= ~(std::uint64_t{1} << active_[leaving]);
        active_[leaving] = active_[--count_];
        return false;
    }

    static_assert(kMaxChannels <= 64);
    std::uint64_t isActive_ = 0;
    std::array<int, kMaxChannels> active_;
    int count_ = 0;
};

}  // namespace wellenwerk::directivity
