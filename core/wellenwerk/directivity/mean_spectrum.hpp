// The long-term spectrum of one microphone, for work off the audio thread.
#pragma once
// IWYU pragma: private

#include "wellenwerk/dsp/stft.hpp"

namespace wellenwerk::directivity {

/// Decibels for a power. Silence is −300 dB.
inline double levelOfPower(double power) noexcept { return 10 * std::log10(std::max(power, 1e-30)); }

/// Averages the power of overlapping windows of a third of a second or more, which resolves the lowest third
/// octaves. The windows' squares sum to a constant, so a single impulse counts the same wherever it lies.
class MeanSpectrum {
public:
    explicit MeanSpectrum(double sampleRate)
        : window_(dsp::fftSizeFor(static_cast<int>(std::clamp(sampleRate / 3, 64.0, 262144.0)))),
          binWidth_(sampleRate / window_),
          stft_(window_, window_ / 4),
          sums_(stft_.bins()) {
        pad();
    }

    void push(const float* samples, std::size_t count) {
        analyse(samples, count);
        frames_ += count;
    }
    /// Call it once, after the last sample.
    void finish() {
        pad();
        pad();
    }

    /// The mean square of what lies between two frequencies: 0.5 for a sine of amplitude 1.
    double power(double low, double high) const noexcept {
        double sum = 0;
        for (std::size_t bin = 0; bin < sums_.size(); ++bin) {
            const auto centre = static_cast<double>(bin);
            const double share =
                std::min(high / binWidth_, centre + 0.5) - std::max(low / binWidth_, centre - 0.5);
            if (share > 0) sum += share * sums_[bin];
        }
        constexpr double kHannBandwidth = 1.5;  // bins
        return frames_ == 0 ? 0 : sum / kHannBandwidth / 2 * window_ / 4 / static_cast<double>(frames_);
    }

private:
    void analyse(const float* samples, std::size_t count) {
        stft_.push(samples, count, [this](const dsp::Complex* spectrum) {
            for (std::size_t bin = 0; bin < sums_.size(); ++bin) {
                const double real = spectrum[bin].real(), imaginary = spectrum[bin].imag();
                sums_[bin] += real * real + imaginary * imaginary;
            }
        });
    }
    void pad() {
        const std::vector<float> silence(window_ / 2);
        analyse(silence.data(), silence.size());
    }

    int window_;
    double binWidth_;
    dsp::Stft stft_;
    std::vector<double> sums_;
    std::size_t frames_ = 0;
};

}  // namespace wellenwerk::directivity
