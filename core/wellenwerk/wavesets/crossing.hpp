#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>

namespace wellenwerk::wavesets {

/// The latest samples, newest first.
using Recent = std::array<float, 6>;

/// Where the signal rose through zero between `x[1]`, which is 0 or less, and `x[0]`: from 0 to 1.
///
/// A waveset is complete with `x[0]`, so no later sample can help. A straight line would be several cents
/// off for high or bright tones. So the curve is a line plus a sine, whose frequency comes from the second
/// differences. It is exact for a sine at any pitch, and becomes a cubic for slow signals.
inline double locateCrossing(const Recent& x) noexcept {
    if (x[1] == 0) return 0;
    std::array<double, 4> bend{};
    for (int i = 0; i < 4; ++i) bend[i] = double{x[i]} - 2.0 * x[i + 1] + x[i + 2];
    const double power = 2 * (bend[1] * bend[1] + bend[2] * bend[2]);
    const double likeness = bend[1] * (bend[0] + bend[2]) + bend[2] * (bend[1] + bend[3]);
    const double cosine = std::clamp(power > 0 ? likeness / power : 1.0, -0.95, 0.9999);
    const double omega = std::acos(cosine);
    const double perSine = 1 / std::sqrt(1 - cosine * cosine);
    const double before = bend[0] / (2 * cosine - 2);
    const double after = (2 * cosine * bend[0] - bend[1]) / (2 * cosine - 2);
    const auto bow = [&](double t) { return std::sin(omega * t) * perSine - t; };

    // False position. An end that stays twice counts half, which keeps it converging fast.
    std::array<double, 2> ends{0, 1};
    std::array<double, 2> values{x[1], x[0]};
    int moved = -1;
    for (int round = 0;; ++round) {
        const double t = ends[0] + (ends[1] - ends[0]) * values[0] / (values[0] - values[1]);
        if (round == 6) return t;
        const double value = x[1] + t * (double{x[0]} - x[1]) + before * bow(1 - t) + after * bow(t);
        if (std::abs(value) < 1e-5 * (double{x[0]} - x[1])) return t;
        const int side = value > 0 ? 1 : 0;
        if (side == moved) values[1 - side] /= 2;
        ends[side] = t;
        values[side] = value;
        moved = side;
    }
}

}  // namespace wellenwerk::wavesets
