// An oscillator whose waveform changes smoothly, summed from its harmonics so that none passes Nyquist.
#pragma once
// IWYU pragma: private

#include "wellenwerk/dsp/fft.hpp"
#include "wellenwerk/water/partials.hpp"

namespace wellenwerk::water {

/// What the kernel needs to know of each sample. It reads whole vectors.
struct HarmonicFrames {
    std::array<std::uint32_t, kMaxFrames> turn{};  ///< 2^32 to the cycle.
    std::array<float, kMaxFrames> rate{};          ///< Cycles per sample.
    std::array<float, kMaxFrames> phase{};         ///< From one `push` (0) to the next (1).
};

/// The harmonics follow a quadratic B-spline through the last three waveforms. The mean is left out.
class Harmonics {
public:
    static constexpr int kPoints = 128;
    static constexpr int kCount = kPoints / 2 - 1;

    struct alignas(dsp::kFftAlignment) Waveform : std::array<float, kPoints> {};
    /// a + (b + c · phase) · phase
    struct Curve {
        dsp::Complex a, b, c;
    };

    static void prepare() { fft() = dsp::RealFft::plan(kPoints); }

    /// Takes one cycle, and limits it softly.
    void push(const Waveform& waveform) noexcept {
        const bool isFlat = std::all_of(waveform.begin(), waveform.end(), [](float z) { return z == 0; });
        pushesLeft_ = isFlat ? std::max(0, pushesLeft_ - 1) : 3;
        if (isSilent()) return;
        alignas(dsp::kFftAlignment) std::array<dsp::Complex, kPoints / 2 + 1> bins;
        fft().forward(waveform.data(), bins.data());
        float total = 0;
        for (int k = 1; k <= kCount; ++k) {
            total += std::sqrt(bins[k].real() * bins[k].real() + bins[k].imag() * bins[k].imag());
        }
        constexpr float kScale = 2.0f / kPoints;
        const float gain = kScale * Partials::limit(kScale * total);
        for (int k = 0; k < kCount; ++k) {
            const dsp::Complex next = bins[k + 1] * gain;
            curves_[k] = {(before_[k] + now_[k]) * 0.5f, now_[k] - before_[k],
                          (before_[k] + next) * 0.5f - now_[k]};
            before_[k] = now_[k];
            now_[k] = next;
        }
    }

    bool isSilent() const noexcept { return pushesLeft_ == 0; }
    /// The first is the fundamental's.
    const Curve* curves() const noexcept { return curves_.data(); }

private:
    static dsp::RealFft& fft() noexcept {
        static dsp::RealFft plan;
        return plan;
    }

    std::array<Curve, kCount> curves_{};
    std::array<dsp::Complex, kCount> before_{};
    std::array<dsp::Complex, kCount> now_{};
    int pushesLeft_ = 0;
};

}  // namespace wellenwerk::water

#define WELLENWERK_KERNEL "wellenwerk/water/harmonics_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
