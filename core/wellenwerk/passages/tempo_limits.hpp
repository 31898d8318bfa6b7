// Holds a match's time map to the limits of tempo.
#pragma once
// IWYU pragma: private

#include <cmath>

#include "wellenwerk/passages/match.hpp"

namespace wellenwerk::passages {

/// Whether `map` keeps to `maxTempo` on the whole and to `maxSlope` between its points, as far as an
/// alignment can tell. If so, it is moved by that little to keep to them exactly. `maxTempo` is at most
/// `maxSlope`.
inline bool keepToLimits(std::vector<Match::Point>& map, double maxTempo, double maxSlope) {
    constexpr double kUncertainty = 0.06;  // seconds
    const std::size_t last = map.size() - 1;
    const double length = map[last].source - map[0].source, step = length / static_cast<double>(last);
    const double least = step / maxSlope, most = step * maxSlope;

    // The nearest maps of such slopes below and above it. Their mean has such slopes too.
    std::vector<double> low;
    low.reserve(map.size());
    for (const Match::Point& point : map) low.push_back(point.target);
    std::vector<double> high = low;
    for (std::size_t i = 1; i <= last; ++i) {
        low[i] = std::min(low[i], low[i - 1] + most);
        high[i] = std::max(high[i], high[i - 1] + least);
    }
    for (std::size_t i = last; i > 0; --i) {
        low[i - 1] = std::min(low[i - 1], low[i] - least);
        high[i - 1] = std::max(high[i - 1], high[i] - most);
    }
    const auto mean = [&](std::size_t i) { return (low[i] + high[i]) / 2; };

    const double span = mean(last) - mean(0);
    const double excess = span - std::clamp(span, length / maxTempo, length * maxTempo);
    const double start = mean(0) + excess / 2, end = mean(last) - excess / 2;
    std::vector<Match::Point> kept = map;
    for (std::size_t i = 0; i <= last; ++i) {
        const auto since = static_cast<double>(i), until = static_cast<double>(last - i);
        kept[i].target = std::max({std::min({mean(i), start + since * most, end - until * least}),
                                   start + since * least, end - until * most});
        if (std::abs(kept[i].target - map[i].target) > kUncertainty) return false;
    }
    map = std::move(kept);
    return true;
}

}  // namespace wellenwerk::passages
