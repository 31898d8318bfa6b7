// Hosts hand over floats. What repeats for hours needs the number that the float stands for.
#pragma once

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

/// The seconds that so many beats last. A tempo is decimal, and beats may be halved or be tuplets, too.
inline double secondsOfBeats(double beats, double bpm) noexcept {
    return meant(beats, {1000, 3 * 5 * 7 * 64}, 60) / meant(bpm, {1000});
}

}  // namespace wellenwerk::dsp
