// Hosts hand over floats. What repeats for hours needs the number that the float stands for.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cmath>
#include <initializer_list>

namespace wellenwerk::dsp {

/// `value` times `scale`, with `value` moved onto the first grid that has a point which rounds to it. A grid
/// is given in steps per unit, and is passed over where floats are too coarse to tell its points apart.
inline double meant(double value, std::initializer_list<double> grids, double scale = 1) noexcept {
    for (const double grid : grids) {
        const double steps = std::round(value * grid);
        const auto isValue = [&](double step) {
            return static_cast<float>(step / grid) == static_cast<float>(value);
        };
        if (isValue(steps) && !isValue(steps - 1) && !isValue(steps + 1)) return steps * scale / grid;
    }
    return value * scale;
}

/// Beats may be decimal, halved or tuplets. A tempo is decimal, or else may come from a length in frames.
inline double framesOfBeats(double beats, double bpm, double sampleRate) noexcept {
    const double atOneBpm = meant(beats, {1000, 3 * 5 * 7 * 64}, 60 * sampleRate);
    const double tempoOfWholeFrames = atOneBpm / std::max(1.0, std::round(atOneBpm / bpm));
    return atOneBpm / meant(bpm, {1000, 1 / tempoOfWholeFrames});
}

}  // namespace wellenwerk::dsp
