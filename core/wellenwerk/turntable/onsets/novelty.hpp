// Detection functions: how much is new in each spectrum of a recording.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "wellenwerk/dsp/fft.hpp"
#include "wellenwerk/support/simd/vector.hpp"
#include "wellenwerk/turntable/onsets/findings.hpp"

#define WELLENWERK_KERNEL "wellenwerk/turntable/onsets/novelty_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::turntable::onsets {

inline constexpr double kWindowSeconds = 2048.0 / 48000;
inline constexpr double kHighestHertz = 16000;

/// The rise of the logarithmic spectrum in semitone bands, over the most that each band held 20 to 70 ms
/// before. That memory keeps noise, beating and tremolo from counting as news.
class BandFlux {
public:
    struct Rise {
        float novelty;
        float firmNovelty;  ///< Without what may have slid in from the next band, as in vibrato.
        float partials;     ///< How far lasting peaks stand out: much in notes, and little in drums.
        float accent;       ///< The rise without the logarithm, so that loud and low sounds count most.
    };

    BandFlux(int bins, double binHertz) : powers_(bins + simd::kMaxLanes) {
        const auto above = [](double hertz) { return hertz + std::max(1 / kWindowSeconds, hertz * 0.0595); };
        const double top = std::min(kHighestHertz, (bins - 1) * binHertz);
        for (double low = 30; above(above(low)) <= top; low = above(low)) {
            const double centre = above(low), high = above(centre);
            Band band{static_cast<int>(std::ceil(low / binHertz)), {}};
            for (int bin = band.first; bin * binHertz < high; ++bin) {
                const double hertz = bin * binHertz;
                const double weight =
                    std::min((hertz - low) / (centre - low), (high - hertz) / (high - centre));
                band.weights.push_back(static_cast<float>(weight * binHertz * kWindowSeconds));
            }
            band.weights.resize(padded(band.weights.size()));
            bins_ = std::min(bins, static_cast<int>(high / binHertz) + 1);
            bands_.push_back(std::move(band));
        }
        const std::size_t size = padded(bands_.size()) + std::size_t{2} * kRim;
        for (Frame& frame : history_) frame.magnitudes = frame.logs = std::vector<float>(size);
        before_.resize(size);
    }

    /// `level` is the RMS level of the loud sounds nearby.
    Rise next(const dsp::Complex* spectrum, float level) {
        std::rotate(history_.begin(), history_.end() - 1, history_.end());
        Frame& now = history_[0];
        WELLENWERK_SIMD(squareBins)(reinterpret_cast<const float*>(spectrum), powers_.data(), bins_);
        const auto weigh = WELLENWERK_SIMD(weighBins);
        for (std::size_t i = 0; i < bands_.size(); ++i) {
            const Band& band = bands_[i];
            const int width = static_cast<int>(band.weights.size());
            now.magnitudes[kRim + i] = std::sqrt(weigh(&powers_[band.first], band.weights.data(), width));
        }
        const int count = static_cast<int>(padded(bands_.size()));
        WELLENWERK_SIMD(compressBands)(&now.magnitudes[kRim], kCompression / level, &now.logs[kRim], count);
        before_ = history_[2].logs;
        for (std::size_t age = 3; age < history_.size(); ++age) {
            const std::vector<float>& logs = history_[age].logs;
            for (std::size_t i = 0; i < logs.size(); ++i) before_[i] = std::max(before_[i], logs[i]);
        }
        const auto rise = WELLENWERK_SIMD(sumRises);
        const float share = 1 / static_cast<float>(bands_.size());
        return {share * rise(&now.logs[kRim], &before_[kRim], 0, count),
                share * rise(&now.logs[kRim], &before_[kRim], kSlide, count),
                share * WELLENWERK_SIMD(sumPeaks)(&now.logs[kRim + kBass],
                                                  &history_.back().logs[kRim + kBass], count - kBass),
                rise(&now.magnitudes[kRim], &history_[2].magnitudes[kRim], 0, count) / level};
    }

private:
    static constexpr float kCompression = 60;
    static constexpr float kSlide = 0.75f;  // of a semitone
    static constexpr int kRim = 2;          // empty bands on either side
    static constexpr int kBass = 8;         // the bands in which drums ring too

    struct Band {
        int first;
        std::vector<float> weights;
    };
    struct Frame {
        std::vector<float> magnitudes, logs;
    };

    static std::size_t padded(std::size_t count) noexcept {
        return (count + simd::kMaxLanes - 1) / simd::kMaxLanes * simd::kMaxLanes;
    }

    int bins_ = 0;
    std::vector<Band> bands_;
    std::vector<float> powers_, before_;
    std::array<Frame, 8> history_;  // the newest first
};

/// The four classic functions, as Dixon defines them in "Onset detection revisited" (2006) and Masri in his
/// thesis (1996). The high-frequency content is given as the rise of its root.
class BinNovelty {
public:
    BinNovelty(Method method, int bins, double binHertz)
        : method_(method), bins_(std::min(bins, static_cast<int>(kHighestHertz / binHertz))) {}

    float next(const dsp::Complex* spectrum) {
        float total = 0;
        for (std::size_t k = 2; k < bins_.size(); ++k) {
            Bin& bin = bins_[k];
            const float magnitude = std::sqrt(std::norm(spectrum[k]));
            if (method_ == Method::Flux) {
                total += std::max(0.0f, magnitude - bin.magnitude);
            } else if (method_ == Method::Hfc) {
                total += static_cast<float>(k) * magnitude * magnitude;
            } else {
                total += deviation(bin, spectrum[k], magnitude);
            }
            bin.magnitude = magnitude;
        }
        if (method_ != Method::Hfc) return total;
        const float before = content_;
        content_ = std::sqrt(total);
        return std::max(0.0f, content_ - before);
    }

private:
    struct Bin {
        float magnitude = 0;
        dsp::Complex phase{1}, expected{1};  // of length 1
    };

    float deviation(Bin& bin, dsp::Complex value, float magnitude) const {
        const dsp::Complex phase = magnitude > 1e-18f ? value / magnitude : 1.0f;
        const dsp::Complex expected = bin.expected;
        bin.expected = phase * phase * std::conj(bin.phase);
        bin.phase = phase;
        if (method_ == Method::Phase) return magnitude * std::abs(std::arg(phase * std::conj(expected)));
        return magnitude >= bin.magnitude ? std::sqrt(std::norm(value - bin.magnitude * expected)) : 0;
    }

    Method method_;
    std::vector<Bin> bins_;
    float content_ = 0;
};

}  // namespace wellenwerk::turntable::onsets
