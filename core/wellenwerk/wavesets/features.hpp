// What is measured of a waveset or a group.
#pragma once
// IWYU pragma: private

#include <cmath>

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/wavesets/store.hpp"

namespace wellenwerk::wavesets {

/// 2^-32 frames, the unit of the crossings' fractions.
inline constexpr double kFraction = 0x1p-32;

enum class Feature { Dur, Rms, Peaks, Peak, Centroid, Pitch };
inline constexpr std::array<const char*, kFeatureCount> kFeatureNames{"dur",  "rms",      "peaks",
                                                                      "peak", "centroid", "pitch"};

/// Features are compared by their logarithms, and count as no less than this.
inline constexpr float kLeastFeature = 1e-9f;

/// Levels are compared in dB / 6, and the other features in octaves.
constexpr float unitsPerDoubling(Feature feature) noexcept {
    return feature == Feature::Rms || feature == Feature::Peak ? 6.0205999f / 6 : 1;
}

/// A feature's value on the scale on which the selector takes deviations.
inline float scaled(Feature feature, float value) noexcept {
    return unitsPerDoubling(feature) *
           std::log2(std::max(kLeastFeature, feature == Feature::Peaks ? 1 + value : value));
}

/// The largest group whose features are measured. That takes time in proportion to its size.
inline constexpr int kMaxMeasuredGroup = 4096;

/// Sums from which every feature follows. Those of a group are those of its wavesets, added up.
struct Measures {
    double length = 0;  ///< In frames, from crossing to crossing.
    double frames = 0;
    double energy = 0;       ///< The sum of the squared samples, as a mean over the channels.
    double slopeEnergy = 0;  ///< The same of the steps between samples.
    float peak = 0;
    float peaks = 0;
    float cycles = 0;  ///< Crossings that would have ended it, were it not for the shortest length.

    static Measures of(const Store& store, std::uint64_t first, int count) noexcept {
        Measures sum;
        int slot = store.slot(first);
        for (int i = 0; i < count; ++i) {
            const double frames = store.whole(Column::Frames, slot);
            const double start = store.whole(Column::StartFraction, slot);
            sum.frames += frames;
            sum.length += frames + (store.whole(Column::EndFraction, slot) - start) * kFraction;
            sum.energy += store.column(Column::Energy)[slot];
            sum.slopeEnergy += store.column(Column::SlopeEnergy)[slot];
            sum.peak = std::max(sum.peak, store.column(Column::Peak)[slot]);
            sum.peaks += store.column(Column::Peaks)[slot];
            sum.cycles += store.column(Column::Cycles)[slot];
            if (++slot == store.geometry().ringEntries) slot = 0;
        }
        return sum;
    }

    double value(Feature feature, double sampleRate) const noexcept {
        if (frames <= 0) return 0;
        switch (feature) {
            case Feature::Dur:
                return length / sampleRate;
            case Feature::Rms:
                return std::sqrt(energy / frames);
            case Feature::Peaks:
                return peaks;
            case Feature::Peak:
                return peak;
            case Feature::Centroid:
                // The frequency of the sine whose steps are as large, for its level.
                if (energy <= 0) return 0;
                return sampleRate / kPi * std::asin(std::min(1.0, std::sqrt(slopeEnergy / energy) / 2));
            case Feature::Pitch:
                return cycles * sampleRate / length;
        }
        return 0;
    }
};

}  // namespace wellenwerk::wavesets
