// Finds the gains of the bank's filters that give each band its gain. Not for the audio thread.
#pragma once
// IWYU pragma: private

#include <vector>

#include "wellenwerk/directivity/bands.hpp"

namespace wellenwerk::directivity {

/// Decibels: a gain for each filter, and one for the whole.
struct BankSetting {
    std::array<float, kBankSize> gains{};
    float level = 0;
};

/// A band's gain counts twice: for a tone at its centre, and for pink noise that fills it. With three filters
/// in a band both can be met. The method is Levenberg and Marquardt's, from a smooth first guess.
class BandFit {
public:
    explicit BandFit(double sampleRate) : tuning_(sampleRate), bands_((tuning_.filters + 1) / 3) {
        const double highest = std::min(bandCentre((tuning_.filters - 1.5) / 3), 0.49 * sampleRate);
        for (int point = 0; point < bands_ * kPoints; ++point) {
            const double hertz = bandCentre((point + 0.5) / kPoints - 0.5);
            const double tangent = std::tan(kPi * std::min(hertz, highest) / sampleRate);
            Row& row = detunings_.emplace_back();
            row.fill(1e12f);
            for (int i = 0; i < tuning_.filters; ++i) {
                const double ratio = tangent / tuning_.tangent[i];
                const double detuning = (ratio - 1 / ratio) / tuning_.damping[i];
                row[i] = static_cast<float>(std::min(detuning * detuning, 1e12));
            }
        }
    }

    /// Those that the sample rate leaves room for.
    int bands() const noexcept { return bands_; }

    BankSetting fit(BandGains wanted) const {
        constexpr int kLowest = 7, kHighest = 29;  // 100 Hz and 16 kHz
        const float strongest = *std::max_element(&wanted[kLowest], &wanted[kHighest + 1]);
        Row targets{}, weights{};
        for (int i = 0; i < 2 * bands_; ++i) {
            const int band = i / 2;
            const float depth = strongest - wanted[band];
            targets[i] = std::max(wanted[band], strongest - 60);
            const bool isPromised = depth <= 30.5f && band >= kLowest && band <= kHighest;
            weights[i] = isPromised ? 1 : depth < 40 ? 0.2f : 0.05f;
        }
        BankSetting best = guess(targets);
        Outcome outcome = evaluate(best);
        Miss miss = compare(outcome, targets, weights);
        float caution = 0.003f;
        for (int round = 0; round < 60 && miss.worst > kGoodEnough && caution < 100; ++round) {
            const BankSetting next = improved(best, outcome, miss, weights, caution);
            const Outcome nextOutcome = evaluate(next);
            const Miss nextMiss = compare(nextOutcome, targets, weights);
            if (nextMiss.total < miss.total) {
                const bool hasStalled = nextMiss.total > 0.99f * miss.total;
                best = next, outcome = nextOutcome, miss = nextMiss;
                caution = std::max(0.3f * caution, 1e-4f);
                if (hasStalled) break;
            } else {
                caution *= 6;
            }
        }
        return best;
    }

    /// What the filter gives in each band, for pink noise, at a direction that has these gains. It is NaN
    /// above half the sample rate.
    BandGains realised(const BandGains& wanted) const {
        const Outcome outcome = evaluate(fit(wanted));
        BandGains gains;
        for (int band = 0; band < kBands; ++band)
            gains[band] = band < bands_ ? outcome.gains[2 * band + 1] : NAN;
        return gains;
    }

private:
    using Row = std::array<float, kBankSize>;
    using Matrix = std::array<Row, std::size_t{2} * kBands>;
    static constexpr int kPoints = 15;           // in each band
    static constexpr float kGoodEnough = 0.15f;  // dB
    static constexpr int kRun = 8;               // sums and products run side by side, for the vectoriser

    /// For each band its centre and then its mean, and how each changes with each filter's gain.
    struct Outcome {
        Row gains{};
        Matrix slopes{};
    };
    struct Miss {
        Row errors{};
        float total = 0;
        float worst = 0;
    };

    static float dot(const Row& a, const Row& b, int count = kBankSize) noexcept {
        std::array<float, kRun> sums{};
        for (int i = 0; i < count; i += kRun) {
            for (int j = 0; j < kRun; ++j) sums[j] += a[i + j] * b[i + j];
        }
        return ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
    }

    BankSetting guess(const Row& targets) const noexcept {
        constexpr float kOverlap = 2.4f;
        const int count = 2 * bands_;
        BankSetting setting;
        double total = 0;
        for (int i = 0; i < count; ++i) total += targets[i];
        setting.level = static_cast<float>(total / std::max(count, 1));
        for (int i = 0; i < tuning_.filters; ++i) {
            const int band = i / 3, side = std::clamp(band + i % 3 - 1, 0, bands_ - 1);
            const float smooth = (2 * targets[2 * std::min(band, bands_ - 1)] + targets[2 * side]) / 3;
            setting.gains[i] = (smooth - setting.level) / kOverlap;
        }
        return setting;
    }

    /// A peaking filter's power gain is (d + a) / (d + 1 / a), for its gain a and the squared detuning d.
    Outcome evaluate(const BankSetting& setting) const noexcept {
        Row up, down;
        for (int i = 0; i < kBankSize; ++i) {
            up[i] = std::exp(setting.gains[i] * kNepersPerDecibel);
            down[i] = 1 / up[i];
        }
        Outcome outcome;
        for (int band = 0; band < bands_; ++band) {
            std::array<Row, kPoints> slopes;
            std::array<double, kPoints> powers;
            double total = 0;
            for (int point = 0; point < kPoints; ++point) {
                const Row& detuning = detunings_[band * kPoints + point];
                Row factors;
                for (int i = 0; i < kBankSize; ++i) {
                    const float above = detuning[i] + up[i], below = detuning[i] + down[i];
                    const float scale = 1 / (above * below);
                    factors[i] = above * above * scale;
                    slopes[point][i] = 0.5f * (up[i] * below + down[i] * above) * scale;
                }
                for (int i = 0; i < 32; ++i) factors[i] *= factors[i + 32] * factors[i + 64];
                for (int i = 0; i < 16; ++i) factors[i] *= factors[i + 16];
                for (int i = 0; i < kRun; ++i) factors[i] *= factors[i + kRun];
                powers[point] = 1;
                for (int i = 0; i < kRun; ++i) powers[point] *= factors[i];
                total += powers[point];
            }
            const int row = 2 * band;
            outcome.gains[row] = setting.level + static_cast<float>(10 * std::log10(powers[kPoints / 2]));
            outcome.gains[row + 1] = setting.level + static_cast<float>(10 * std::log10(total / kPoints));
            outcome.slopes[row] = slopes[kPoints / 2];
            for (int point = 0; point < kPoints; ++point) {
                const auto share = static_cast<float>(powers[point] / total);
                for (int i = 0; i < kBankSize; ++i) outcome.slopes[row + 1][i] += share * slopes[point][i];
            }
        }
        return outcome;
    }

    static Miss compare(const Outcome& outcome, const Row& targets, const Row& weights) noexcept {
        Miss miss;
        for (int i = 0; i < kBankSize; ++i) {
            miss.errors[i] = weights[i] * (targets[i] - outcome.gains[i]);
            miss.worst = std::max(miss.worst, std::abs(miss.errors[i]));
        }
        miss.total = dot(miss.errors, miss.errors);
        return miss;
    }

    /// The smallest step that would mend the errors, by a Cholesky factor of the slopes' Gram matrix.
    BankSetting improved(BankSetting setting, const Outcome& outcome, const Miss& miss, const Row& weights,
                         float caution) const noexcept {
        const int count = 2 * bands_;
        Matrix factor{};
        Row pulls{};
        for (int i = 0; i < count; ++i) {
            for (int j = 0; j <= i; ++j) {
                const float rest = weights[i] * weights[j] * dot(outcome.slopes[i], outcome.slopes[j]) -
                                   dot(factor[i], factor[j], j);
                factor[i][j] = j < i ? rest / factor[j][j] : std::sqrt(std::max(rest, 0.0f) + caution);
            }
            pulls[i] = (miss.errors[i] - dot(factor[i], pulls, i)) / factor[i][i];
        }
        for (int i = count - 1; i >= 0; --i) {
            const float pull = pulls[i] / factor[i][i];
            for (int j = 0; j < i; ++j) pulls[j] -= factor[i][j] * pull;
            for (int j = 0; j < tuning_.filters; ++j)
                setting.gains[j] += weights[i] * pull * outcome.slopes[i][j];
        }
        for (float& gain : setting.gains) gain = std::clamp(gain, -kMostFilterGain, kMostFilterGain);
        return setting;
    }

    BankTuning tuning_;
    int bands_;
    std::vector<Row> detunings_;  // squared, by point and filter
};

}  // namespace wellenwerk::directivity
