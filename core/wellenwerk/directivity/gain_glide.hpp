#pragma once
// IWYU pragma: private

#include "wellenwerk/directivity/layout.hpp"

#define WELLENWERK_KERNEL "wellenwerk/directivity/gain_glide_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::directivity {

/// One gain per microphone, from 0 to kMostMicrophoneFactor: the mean of its targets over the last 40 ms.
/// A step becomes a straight line that arrives exactly, and the steps of a tracker at 25 Hz join into one.
///
/// Targets come on a grid of ticks, and gains are straight between ticks. The running sums are integers,
/// so that they never drift and an unused microphone comes to exactly 0.
class GainGlide {
public:
    static constexpr double kSeconds = 0.04;

    GainGlide(int count, double sampleRate, Arena& arena) noexcept
        : count_(count),
          padded_((count + simd::kMaxLanes - 1) / simd::kMaxLanes * simd::kMaxLanes),
          tickFrames_(kMaxFrames * std::max(1, static_cast<int>(std::lround(sampleRate / 48000)))),
          length_(std::max(1, static_cast<int>(std::lround(kSeconds * sampleRate / tickFrames_)))),
          sums_(arena.take<std::int32_t>(padded_)),
          from_(arena.take<float>(padded_)),
          to_(arena.take<float>(padded_)),
          history_(arena.take<std::int32_t>(static_cast<std::size_t>(length_) * padded_)) {}

    /// The frames until `tick` is due.
    int framesLeft() const noexcept { return framesLeft_; }

    /// Takes the next targets. `areNew` may be false if they are those of the last tick.
    void tick(const PerMicrophone& targets, bool areNew) noexcept {
        framesLeft_ = tickFrames_;
        if (areNew) unsettled_ = length_ + 1;
        if (unsettled_ == 0) return;
        --unsettled_;
        std::int32_t* oldest = history_ + oldest_ * padded_;
        heard_ = WELLENWERK_SIMD(slideMeans)(targets.data(), oldest, sums_, from_, to_, count_, length_);
        if (++oldest_ == length_) oldest_ = 0;
    }

    /// Goes to these gains at once. A tick is then due, and its targets count as new.
    void jump(const PerMicrophone& gains) noexcept {
        for (int i = 0; i < length_; ++i) tick(gains, true);
        unsettled_ = length_ + 1;
        framesLeft_ = 0;
    }

    /// Sums frames `offset` onwards of the signals into `out`. `frames` is at most `framesLeft()`.
    void mix(const float* const* signals, int offset, int frames, float* out) noexcept {
        WELLENWERK_SIMD(mixRamped)
        (signals, heard_, from_, to_, tickFrames_ - framesLeft_, tickFrames_, offset, frames, out);
        framesLeft_ -= frames;
    }

    /// The gains at the end of this tick.
    const float* gains() const noexcept { return to_; }
    /// Lets frames pass without mixing them.
    void skip(int frames) noexcept { framesLeft_ -= frames; }

private:
    int count_;
    int padded_;
    int tickFrames_;
    int length_;  // in ticks: 45 at most
    std::int32_t* sums_;
    float* from_;
    float* to_;
    std::int32_t* history_;
    std::uint64_t heard_ = 0;  // a bit for each gain that is above 0 during this tick
    int oldest_ = 0;
    int unsettled_ = 0;
    int framesLeft_ = 0;
};

}  // namespace wellenwerk::directivity
