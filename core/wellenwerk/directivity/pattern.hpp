// How a source sounds in each direction, as a file or a measurement states it. Not for the audio thread.
#pragma once

#include <vector>

#include "wellenwerk/directivity/bands.hpp"
#include "wellenwerk/directivity/layout.hpp"
#include "wellenwerk/directivity/saxophone.hpp"

namespace wellenwerk::directivity {

inline constexpr int kMaxDirections = 65536;
inline constexpr int kPeaks = 4;
using Peaks = std::array<Peak, kPeaks>;

/// Degrees, as in Position.
struct Bearing {
    float azimuth = 0;
    float elevation = 0;
};

/// One of `gains` and `peaks` has an entry for each direction, and the other is empty.
struct Pattern {
    float radius = kDefaultRadius;    ///< Metres.
    std::vector<Bearing> directions;  ///< Up to kMaxDirections with gains, and kMaxMicrophones with peaks.
    std::vector<BandGains> gains;     ///< From kLeastGain to kMostGain.
    std::vector<Peaks> peaks;
};

inline Pattern saxophonePattern() {
    Pattern pattern;
    for (const Position& place : kIcosahedron) pattern.directions.push_back({place.azimuth, place.elevation});
    pattern.peaks.assign(kSaxophone.begin(), kSaxophone.end());
    return pattern;
}

/// Gives each band that is NaN a gain: straight between the known ones, and level beyond them. Then brings
/// all into the range of a pattern, so that -infinity may stand for silence.
inline BandGains completed(BandGains gains) noexcept {
    int last = -1;
    for (int band = 0; band < kBands; ++band) {
        if (std::isnan(gains[band])) continue;
        gains[band] = std::clamp(gains[band], kLeastGain, kMostGain);
        const float from = gains[last < 0 ? band : last];
        for (int gap = last + 1; gap < band; ++gap) {
            gains[gap] = from + (gains[band] - from) * static_cast<float>(gap - last) /
                                    static_cast<float>(band - last);
        }
        last = band;
    }
    std::fill(gains.begin() + (last + 1), gains.end(), last < 0 ? 0.0f : gains[last]);
    return gains;
}

}  // namespace wellenwerk::directivity
