// A pattern's level in each direction, for views. Nothing here allocates.
#pragma once
// IWYU pragma: private

#include "wellenwerk/directivity/pattern_sampler.hpp"

namespace wellenwerk::directivity {

/// What the filter does to a tone of one frequency. The store must be valid, and outlive this.
class Balloon {
public:
    Balloon(const PatternStore& store, double hertz) noexcept
        : store_(store),
          hertz_(PatternStore::bounded(static_cast<float>(hertz), 1, 0.499f * store.sampleRate())) {
        sampler_.adopt(store);
        if (!store.hasBank()) return;
        const BankTuning tuning(store.sampleRate());
        filters_ = tuning.filters;
        for (int i = 0; i < filters_; ++i) detunings_[i] = detuning(tuning.tangent[i], tuning.damping[i]);
    }

    /// Decibels, from kLeastGain up.
    float level(Direction to) noexcept {
        sampler_.sample(store_, to, setting_);
        double power = setting_.gain * setting_.gain;
        for (int i = 0; i < filters_; ++i) power *= peak(detunings_[i], setting_.values[i]);
        for (int i = 0; i < kPeaks && store_.kind() == PatternStore::Kind::Peaking; ++i) {
            const double angle =
                kTwoPi * std::min(std::exp2(double{setting_.values[i]}) / store_.sampleRate(), 0.45);
            const double width = std::log(2.0) / 24 * setting_.values[kPeaks + i] * angle / std::sin(angle);
            power *=
                peak(detuning(std::tan(angle / 2), 2 * std::sinh(width)), setting_.values[2 * kPeaks + i]);
        }
        return std::max(kLeastGain, static_cast<float>(10 * std::log10(power)));
    }

    /// `rows` × `columns` levels. Rows go from elevation -90 to 90, both included, and columns from azimuth
    /// -180 in steps of 360 / `columns`.
    void draw(int rows, int columns, float* levels) noexcept {
        for (int row = 0; row < rows; ++row) {
            const float elevation =
                rows > 1 ? 180 * static_cast<float>(row) / static_cast<float>(rows - 1) - 90 : 0;
            for (int column = 0; column < columns; ++column) {
                const float azimuth = 360 * static_cast<float>(column) / static_cast<float>(columns) - 180;
                *levels++ = level(Direction::fromDegrees(azimuth, elevation));
            }
        }
    }

private:
    double detuning(double tangent, double damping) const noexcept {
        const double ratio = std::tan(kPi * hertz_ / store_.sampleRate()) / tangent;
        return std::pow((ratio - 1 / ratio) / damping, 2);
    }
    static double peak(double detuning, float decibels) noexcept {
        const double gain = std::exp(decibels * kNepersPerDecibel);
        return (detuning + gain) * gain / (detuning * gain + 1);
    }

    PatternStore store_;
    double hertz_;
    int filters_ = 0;
    std::array<double, kBankSize> detunings_{};
    FilterSetting setting_;
    PatternSampler sampler_;
};

}  // namespace wellenwerk::directivity
