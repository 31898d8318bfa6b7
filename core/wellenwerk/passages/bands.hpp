// The power of a stream in thirds of a semitone, and its tuning.
#pragma once
// IWYU pragma: private

#include <array>
#include <complex>
#include <deque>
#include <stdexcept>
#include <vector>

#include "wellenwerk/dsp/stft.hpp"
#include "wellenwerk/support/scan.hpp"

#define WELLENWERK_KERNEL "wellenwerk/passages/bands_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::passages {

inline constexpr int kLowestPitch = 29;  ///< As a MIDI note.
inline constexpr int kPitches = 80;

/// Power in one byte: the exponent and two more bits of its float, so in steps of 0.75 dB from -150 dB up.
struct PowerCode {
    static constexpr int kOffset = 4 * (127 - 50);

    static std::uint8_t of(float power) noexcept {
        std::int32_t bits = 0;
        std::memcpy(&bits, &power, sizeof bits);
        return static_cast<std::uint8_t>(std::clamp((std::max(bits, 0) >> 21) - kOffset, 0, 255));
    }
    static float power(int code) noexcept {
        const std::int32_t bits = (code + kOffset) << 21 | 1 << 20;
        float value = 0;
        std::memcpy(&value, &bits, sizeof value);
        return value;
    }
};

/// Keeps every `factor`th sample of a stream, low-passed without delay.
class Decimator {
public:
    explicit Decimator(int factor)
        : factor_(factor), taps_(std::size_t{16} * factor), waiting_(taps_.size() / 2) {
        for (int i = 0; i < 16 * factor; ++i) {
            const double x = kPi * (i - 8 * factor) / factor;
            taps_[i] =
                static_cast<float>((x == 0 ? 1 : std::sin(x) / x) * (1 + std::cos(x / 8)) / 2 / factor);
        }
    }

    /// The result lasts until the next call.
    const std::vector<float>& push(const std::vector<float>& samples) {
        if (factor_ == 1) return out_ = samples;
        waiting_.insert(waiting_.end(), samples.begin(), samples.end());
        const int length = static_cast<int>(taps_.size());
        const int count = std::max(0, (static_cast<int>(waiting_.size()) - length + factor_) / factor_);
        out_.resize(count);
        WELLENWERK_SIMD(passageDecimate)(waiting_.data(), taps_.data(), length, factor_, out_.data(), count);
        waiting_.erase(waiting_.begin(), waiting_.begin() + std::ptrdiff_t{count} * factor_);
        return out_;
    }

private:
    int factor_;
    std::vector<float> taps_, waiting_, out_;
};

/// About 50 frames a second. The tuning is known only at the end, so bands are kept finer than pitches.
class BandAnalyser {
public:
    /// Band 3 * p + 4 is centred on pitch p at 440 Hz.
    static constexpr int kBands = 3 * kPitches + 6;
    using Frame = std::array<std::uint8_t, kBands>;

    explicit BandAnalyser(double sampleRate)
        : factor_(factorFor(sampleRate)),
          rate_(sampleRate / factor_),
          hop_(4 * static_cast<int>(std::lround(rate_ / 200))),
          toTreble_(factor_),
          toBass_(4),
          treble_(rate_, 0.0928, hop_, kFirstTreble, kBands),
          bass_(rate_ / 4, 0.1856, hop_ / 4, 0, kFirstTreble) {}

    void push(const float* samples, std::size_t count) {
        for (std::size_t done = 0; done < count; done += clean_.size()) {
            clean_.resize(std::min<std::size_t>(count - done, 8192));
            WELLENWERK_SIMD(copyFinite)(samples + done, clean_.data(), static_cast<int>(clean_.size()), 16);
            const std::vector<float>& high = toTreble_.push(clean_);
            treble_.stft.push(high.data(), high.size(), [&](const dsp::Complex* bins) {
                measure(treble_, bins);
                if (treble_.done % 4 == 0) listenForTuning();
            });
            const std::vector<float>& low = toBass_.push(high);
            bass_.stft.push(low.data(), low.size(), [&](const dsp::Complex* bins) { measure(bass_, bins); });
        }
    }

    /// Ends a stream that has lasted `seconds`.
    std::deque<Frame> finish(double seconds) {
        const std::vector<float> silence(static_cast<std::size_t>(rate_ * factor_ / 4));
        push(silence.data(), silence.size());
        frames_.resize(static_cast<std::size_t>(std::ceil(seconds * frameRate())));
        return std::move(frames_);
    }

    double frameRate() const noexcept { return rate_ / hop_; }
    /// In semitones from 440 Hz, within ±0.5.
    double tuning() const noexcept { return std::arg(tuning_) / (2 * kPi); }

private:
    /// Below E4, semitones need the longer window.
    static constexpr int kFirstTreble = 3 * (64 - kLowestPitch) + 3;

    struct Register {
        Register(double rate, double seconds, int hop, int firstBand, int endBand)
            : stft(2 * static_cast<int>(std::lround(rate * seconds / 2)), hop),
              binWidth(rate / stft.size()),
              scale(static_cast<float>(binWidth * seconds)),
              first(firstBand) {
            for (int band = firstBand; band <= endBand; ++band) {
                const double hertz = 440 * std::exp2((kLowestPitch - 69 + (band - 4.5) / 3) / 12);
                edges.push_back(std::min(hertz / binWidth + 0.5, stft.bins() - 1.0));
            }
            power.resize(static_cast<std::size_t>(edges.back()) + 1);
            below.resize(power.size());
        }
        dsp::Stft stft;
        double binWidth;
        float scale;
        int first;
        std::size_t done = 0;
        std::vector<double> edges, below;
        std::vector<float> power;
    };

    static int factorFor(double sampleRate) {
        if (!(sampleRate >= 200 && sampleRate <= 1e7)) {
            throw std::runtime_error("the sample rate must lie between 200 Hz and 10 MHz");
        }
        return std::max(1, static_cast<int>(sampleRate / 10500));
    }

    void measure(Register& part, const dsp::Complex* bins) {
        double total = 0;
        for (std::size_t i = 0; i < part.power.size(); ++i) {
            part.power[i] = part.scale * (bins[i].real() * bins[i].real() + bins[i].imag() * bins[i].imag());
            part.below[i] = total;
            total += part.power[i];
        }
        if (part.done == frames_.size()) frames_.emplace_back();
        std::uint8_t* out = frames_[part.done++].data() + part.first;
        const auto upTo = [&](double edge) {
            const int bin = static_cast<int>(edge);
            return part.below[bin] + (edge - bin) * part.power[bin];
        };
        double lower = upTo(part.edges[0]);
        for (std::size_t band = 1; band < part.edges.size(); ++band) {
            const double upper = upTo(part.edges[band]);
            out[band - 1] = PowerCode::of(static_cast<float>(upper - lower));
            lower = upper;
        }
    }

    /// Each spectral peak votes, by its amplitude, for its place on the circle of one semitone.
    void listenForTuning() {
        const std::vector<float>& power = treble_.power;
        const float least = std::max(1e-12f, static_cast<float>(treble_.below.back()) / 300);
        for (auto i = static_cast<std::size_t>(200 / treble_.binWidth); i + 1 < power.size(); ++i) {
            if (power[i] < least || power[i] <= power[i - 1] || power[i] < power[i + 1]) continue;
            const float left = std::log(power[i] / (power[i - 1] + 1e-20f));
            const float right = std::log(power[i] / (power[i + 1] + 1e-20f));
            if (!(left + right > 0)) continue;
            const double bin = static_cast<double>(i) + (left - right) / (left + right) / 2;
            const auto pitch = 12 * std::log2(static_cast<float>(bin * treble_.binWidth / 440));
            tuning_ += std::polar(std::sqrt(power[i]), static_cast<float>(2 * kPi) * pitch);
        }
    }

    int factor_;
    double rate_;
    int hop_;
    Decimator toTreble_, toBass_;
    Register treble_, bass_;
    std::vector<float> clean_;
    std::deque<Frame> frames_;
    std::complex<double> tuning_;
};

}  // namespace wellenwerk::passages
