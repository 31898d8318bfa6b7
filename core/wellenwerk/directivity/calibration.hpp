// Gains that make microphones equally sensitive, from recordings of pink noise. Not for the audio thread.
#pragma once

#include <numeric>
#include <stdexcept>
#include <string>

#include "wellenwerk/directivity/mean_spectrum.hpp"

namespace wellenwerk::directivity {

/// Collects takes, each of some or all microphones. Takes that share a microphone may differ in level: the
/// difference is found by least squares. Takes that share none count as equally loud. Failures throw.
class Calibration {
public:
    static constexpr double kLowest = 200, kHighest = 500;  // Hz
    static constexpr double kSilence = -120;                // dB
    static constexpr double kWidestSpread = 30;             // dB below a take's loudest channel

    static double level(const MeanSpectrum& spectrum) noexcept {
        return levelOfPower(spectrum.power(kLowest, kHighest));
    }

    /// `levels` has one `level` per channel. `microphones` names those that the take covers, from 0: one for
    /// each channel, or some channels of a recording of all. Without any, the take covers its live channels.
    void add(const std::vector<double>& levels, const std::vector<int>& microphones = {}) {
        const auto channels = static_cast<int>(levels.size());
        const bool isRenumbered = microphones.size() == levels.size();
        const double loudest = std::accumulate(levels.begin(), levels.end(), kSilence,
                                               [](double a, double b) { return std::max(a, b); });
        if (loudest <= kSilence) throw std::runtime_error("it is silent from 200 to 500 Hz");
        std::vector<Reading> take;
        for (int i = 0; microphones.empty() && i < channels; ++i) {
            if (levels[i] > std::max(kSilence, loudest - kWidestSpread)) take.push_back({i, levels[i]});
        }
        int count = isRenumbered ? 0 : channels;
        for (const int microphone : microphones) {
            const std::string name = "microphone " + std::to_string(microphone + 1);
            const int channel = isRenumbered ? static_cast<int>(take.size()) : microphone;
            if (microphone < 0 || channel >= channels) {
                throw std::runtime_error("it has " + std::to_string(channels) + " channels, and none for " +
                                         name);
            }
            if (std::count(microphones.begin(), microphones.end(), microphone) > 1)
                throw std::runtime_error(name + " is named twice");
            if (levels[channel] <= kSilence) throw std::runtime_error(name + " is silent from 200 to 500 Hz");
            take.push_back({microphone, levels[channel]});
            count = std::max(count, microphone + 1);
        }
        count_ = std::max(count_, count);
        takes_.push_back(std::move(take));
    }

    /// Each microphone's level in dB, in the mean of the takes.
    std::vector<double> levels() const {
        constexpr int kMostRounds = 200000;
        std::vector<double> offsets(takes_.size()), means = meanLevels(offsets);
        for (int round = 0; round < kMostRounds; ++round) {
            double change = 0;
            for (std::size_t t = 0; t < takes_.size(); ++t) {
                double sum = 0;
                for (const Reading& reading : takes_[t]) sum += reading.level - means[reading.microphone];
                const double offset = sum / static_cast<double>(takes_[t].size());
                change = std::max(change, std::abs(offset - offsets[t]));
                offsets[t] = offset;
            }
            if (change < 1e-9) break;
            means = meanLevels(offsets);
        }
        return means;
    }

    /// The factors that bring each microphone to the mean of all levels in dB.
    std::vector<double> gains() const {
        std::vector<double> values = levels();
        const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count_;
        for (double& value : values) value = std::pow(10.0, (mean - value) / 20);
        return values;
    }

private:
    struct Reading {
        int microphone;
        double level;
    };

    std::vector<double> meanLevels(const std::vector<double>& offsets) const {
        std::vector<double> sums(count_), counts(count_);
        for (std::size_t t = 0; t < takes_.size(); ++t) {
            for (const Reading& reading : takes_[t]) {
                sums[reading.microphone] += reading.level - offsets[t];
                ++counts[reading.microphone];
            }
        }
        for (int i = 0; i < count_; ++i) {
            if (counts[i] == 0) {
                throw std::runtime_error("no take covers microphone " + std::to_string(i + 1) +
                                         ": it is left out, silent, or 30 dB below the loudest");
            }
            sums[i] /= counts[i];
        }
        return sums;
    }

    std::vector<std::vector<Reading>> takes_;
    int count_ = 0;
};

}  // namespace wellenwerk::directivity
