// Writes the pattern file, which docs/directivity-patterns.md describes.
#pragma once

#include <string>

#include "wellenwerk/directivity/pattern.hpp"

namespace wellenwerk::directivity {

inline constexpr int kPatternFormat = 1;

inline std::string patternText(const Pattern& pattern) {
    std::string out;
    // By hand, since printf follows the host's locale.
    const auto put = [&out](double value, int decimals, char end) {
        const auto scale = std::llround(std::pow(10, decimals)), units = std::llround(value * double(scale));
        std::string fraction = std::to_string(std::abs(units) % scale + scale);
        fraction[0] = '.';
        fraction.erase(fraction.find_last_not_of("0.") + 1);
        out += (units < 0 ? "-" : "") + std::to_string(std::abs(units) / scale) + fraction + end;
    };
    out += "wellenwerk_directivity_pattern," + std::to_string(kPatternFormat) + "\nradius,";
    put(pattern.radius, 4, '\n');
    const auto putBearing = [&](std::size_t i) {
        put(pattern.directions[i].azimuth, 4, ',');
        put(pattern.directions[i].elevation, 4, ',');
    };
    if (pattern.peaks.empty()) {
        out += "azimuth,elevation,";
        for (int band = 0; band < kBands; ++band) put(kBandNames[band], 1, band + 1 < kBands ? ',' : '\n');
    } else {
        out += "mic,azimuth,elevation,band,centre_hz,width_semitones,gain_db\n";
    }
    for (std::size_t i = 0; i < pattern.gains.size(); ++i) {
        putBearing(i);
        const BandGains gains = completed(pattern.gains[i]);
        for (int band = 0; band < kBands; ++band) put(gains[band], 2, band + 1 < kBands ? ',' : '\n');
    }
    for (std::size_t i = 0; i < pattern.peaks.size(); ++i) {
        for (int filter = 0; filter < kPeaks; ++filter) {
            out += std::to_string(i + 1) + ',';
            putBearing(i);
            out += std::to_string(filter + 1) + ',';
            put(pattern.peaks[i][filter].centre, 2, ',');
            put(pattern.peaks[i][filter].width, 2, ',');
            put(pattern.peaks[i][filter].gain, 2, '\n');
        }
    }
    return out;
}

}  // namespace wellenwerk::directivity
