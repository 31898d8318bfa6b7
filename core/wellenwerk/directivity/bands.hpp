// Third-octave bands, and the bank of peaking filters that gives each its gain.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>

#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::directivity {

inline constexpr int kBands = 31;
/// Hertz, as the bands are called.
inline constexpr std::array<float, kBands> kBandNames{
    20,  25,   31.5f, 40,   50,   63,   80,   100,  125,  160,  200,  250,   315,   400,   500,  630,
    800, 1000, 1250,  1600, 2000, 2500, 3150, 4000, 5000, 6300, 8000, 10000, 12500, 16000, 20000};

/// Decibels for each band.
using BandGains = std::array<float, kBands>;
inline constexpr float kLeastGain = -120;
inline constexpr float kMostGain = 60;
inline constexpr float kNepersPerDecibel = 0.11512925f;

/// Hertz, by IEC 61260 in base ten. A band's edges are at `band` ± 0.5.
inline double bandCentre(double band) noexcept { return 1000 * std::pow(10.0, (band - 17) / 10); }
/// The inverse of `bandCentre`.
inline double bandPlace(double hertz) noexcept { return 17 + 10 * std::log10(hertz / 1000); }
inline int nearestBand(double hertz) noexcept {
    return hertz > 0 ? static_cast<int>(std::lround(std::clamp(bandPlace(hertz), 0.0, kBands - 1.0))) : 0;
}

/// The bank has three filters in each band, and is padded to whole vectors.
inline constexpr int kBankSize = 96;
inline constexpr int kBankFilters = 3 * kBands;
inline constexpr float kMostFilterGain = 72;

/// The bank's fixed part, for one sample rate.
struct BankTuning {
    alignas(32) std::array<float, kBankSize> tangent{};  ///< tan(π centre / rate)
    alignas(32) std::array<float, kBankSize> damping{};  ///< 1 / Q
    int filters = 0;  ///< Those below half the rate. The others have no damping, and so do nothing.

    BankTuning() = default;
    explicit BankTuning(double sampleRate) noexcept {
        constexpr double kHalfWidth = 0.25;  // bands
        tangent.fill(1);
        for (; filters < kBankFilters; ++filters) {
            const double place = (filters - 1) / 3.0;
            if (bandCentre(place) > 0.49 * sampleRate) break;
            const double centre = std::tan(kPi * bandCentre(place) / sampleRate);
            const double lower = std::tan(kPi * bandCentre(place - kHalfWidth) / sampleRate);
            tangent[filters] = static_cast<float>(centre);
            damping[filters] = static_cast<float>(centre / lower - lower / centre);
        }
    }
};

}  // namespace wellenwerk::directivity
