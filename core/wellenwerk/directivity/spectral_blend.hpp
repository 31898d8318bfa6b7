#pragma once
// IWYU pragma: private

#include "wellenwerk/directivity/layout.hpp"
#include "wellenwerk/dsp/fft.hpp"

#define WELLENWERK_KERNEL "wellenwerk/directivity/spectral_blend_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::directivity {

/// Makes one frame of sound from a frame of each microphone: the weighted sum of their magnitudes, with the
/// phases of the one that leads.
///
/// The strongest microphone leads, and keeps the lead until another is clearly stronger. The phases then
/// glide over to the new one's in 16 frames, since a crossfade would cancel partials on its way. A little of
/// the plain mix supplies the phase wherever the lead has next to nothing.
class SpectralBlend {
public:
    SpectralBlend(int size, Arena& arena) noexcept
        : floats_(size + simd::kMaxLanes),
          spectrum_(arena.take<float>(floats_)),
          lead_(arena.take<float>(floats_)),
          lastLead_(arena.take<float>(floats_ + 2 * kMargin)),
          magnitudes_(arena.take<float>(floats_)),
          mix_(arena.take<float>(floats_)),
          turns_(arena.take<float>(floats_)),
          steps_(arena.take<float>(floats_)) {}

    /// Begins a frame. Returns a bit for each microphone that must be given to `add`.
    std::uint64_t begin(const float* gains, int count) noexcept {
        return begin(gains, count, static_cast<int>(std::max_element(gains, gains + count) - gains));
    }
    /// For a caller who chooses among equals.
    std::uint64_t begin(const float* gains, int count, int strongest) noexcept {
        std::copy_n(gains, count, gains_.begin());
        if (gains[strongest] <= 0) {
            leader_ = -1;
            return 0;
        }
        lastLeader_ = leader_;
        if (leader_ < 0 || gains[strongest] > kClearly * gains[leader_]) leader_ = strongest;
        if (lastLeader_ < 0) {
            lastLeader_ = leader_;
            stopTurning();
        }
        std::fill_n(magnitudes_, floats_, 0);
        std::fill_n(mix_, floats_, 0);
        std::uint64_t wanted = std::uint64_t{1} << lastLeader_;
        for (int i = 0; i < count; ++i) wanted |= std::uint64_t{gains[i] > 0} << i;
        return wanted;
    }

    bool isSilent() const noexcept { return leader_ < 0; }

    void add(const dsp::RealFft& fft, int microphone, const float* samples) noexcept {
        float* to = microphone == leader_       ? lead_
                    : microphone == lastLeader_ ? lastLead_ + kMargin
                                                : spectrum_;
        fft.forward(samples, reinterpret_cast<dsp::Complex*>(to));
        std::fill(to + fft.size() + 2, to + floats_, 0);
        const float gain = gains_[microphone];
        WELLENWERK_SIMD(addSpectrum)
        (to, gain, kMixShare * gain / gains_[leader_], floats_, magnitudes_, mix_);
    }

    void finish(const dsp::RealFft& fft, float* samples) noexcept {
        if (stepsLeft_ > 0) {
            WELLENWERK_SIMD(turnPhases)(steps_, floats_, turns_);
            if (--stepsLeft_ == 0) stopTurning();
        }
        if (leader_ != lastLeader_) {
            WELLENWERK_SIMD(handOverPhase)(lastLead_ + kMargin, lead_, mix_, floats_, turns_, steps_);
            stepsLeft_ = 16;
        }
        WELLENWERK_SIMD(joinSpectrum)(magnitudes_, lead_, mix_, turns_, floats_, spectrum_);
        fft.inverse(reinterpret_cast<dsp::Complex*>(spectrum_), samples);
    }

private:
    static constexpr int kMargin = dsp::kFftAlignment / sizeof(float);
    static constexpr float kClearly = 1.4f;
    static constexpr float kMixShare = 0.06f;

    void stopTurning() noexcept {
        stepsLeft_ = 0;
        std::fill_n(reinterpret_cast<dsp::Complex*>(turns_), floats_ / 2, dsp::Complex(1));
    }

    int floats_;
    float* spectrum_;
    float* lead_;
    float* lastLead_;
    float* magnitudes_;
    float* mix_;
    float* turns_;
    float* steps_;
    int leader_ = -1;
    int lastLeader_ = -1;
    int stepsLeft_ = 0;
    PerMicrophone gains_{};
};

}  // namespace wellenwerk::directivity
