// What may have been misread in a pattern's table.
#pragma once
// IWYU pragma: private

#include "wellenwerk/directivity/columns.hpp"
#include "wellenwerk/directivity/pattern.hpp"

namespace wellenwerk::directivity::columns {

struct OfPeaks {
    int mic = -1, band = -1, centre = -1, width = -1, gain = -1;
};

inline std::vector<std::string> patternDoubts(const Row& header, Rows rows, const Pattern& pattern,
                                              int azimuth, int elevation, const OfPeaks& peaks) {
    std::vector<std::string> found;
    const auto checkUnit = [&](int column, TableText::Names spellings, const char* unit) {
        const std::string key = text::key(remark(header[column]));
        const auto isIt = [&](std::string_view name) {
            return key == name || key == "in" + std::string(name);
        };
        if (key.empty() || std::any_of(spellings.begin(), spellings.end(), isIt)) return;
        found.push_back(named(header, {column}) + " is read as plain " + unit);
    };
    for (const int angle : {azimuth, elevation}) checkUnit(angle, {"deg", "degree", "degrees"}, "degrees");
    checkUnit(peaks.centre, {"hz", "hertz"}, "Hz");
    checkUnit(peaks.width, {"semitones", "semitone", "st"}, "semitones");
    checkUnit(peaks.gain, {"db", "decibels"}, "decibels");

    std::vector<double> angles = numbersIn(rows, azimuth);
    for (const double angle : numbersIn(rows, elevation)) angles.push_back(angle);
    if (azimuth >= 0 && columns::azimuth(header).scale == 0 && lookLikeRadians(angles))
        found.push_back(named(header, {azimuth}) +
                        " is read as degrees, but all angles lie within 6.3, like radians");

    float least = kMostGain, most = kLeastGain;
    for (const BandGains& gains : pattern.gains) {
        for (const float gain : gains) least = std::min(least, gain), most = std::max(most, gain);
    }
    if (least >= 0 && least < most && most <= 1)
        found.emplace_back("the bands' columns are read as decibels, but all lie from 0 to 1, like factors");

    if (pattern.peaks.empty() || (azimuth >= 0 && elevation >= 0)) return found;
    const std::vector<int> unused = unusedNumbers(header, rows,
                                                  {peaks.mic, peaks.band, peaks.centre, peaks.width,
                                                   peaks.gain, azimuth, azimuth < 0 ? -1 : elevation});
    if (!unused.empty()) {
        found.push_back("the numbers in " + named(header, unused) +
                        " are not used, and no column gives the " +
                        (azimuth < 0 ? "azimuth in degrees (so the mics are those of the default layout)"
                                     : "elevation in degrees (so it is 0)"));
    }
    return found;
}

}  // namespace wellenwerk::directivity::columns
