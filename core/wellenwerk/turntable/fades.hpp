// The fades that follow the tonearm. Both work in place, on channels that lie kMaxFrames apart.
#pragma once
// IWYU pragma: private

#include "wellenwerk/dsp/ease.hpp"
#include "wellenwerk/dsp/sinc_plan.hpp"
#include "wellenwerk/support/processor.hpp"

namespace wellenwerk::turntable {

/// Fades the sound of a record that is nearly at rest, which would otherwise be a constant offset.
class RestFade {
public:
    /// The level is full from this speed up.
    static constexpr float kSlowest = 0.01f;
    /// The shortest time from silence to full level, or back.
    static constexpr double kSeconds = 0.005;

    explicit RestFade(double sampleRate) noexcept : slew_(static_cast<float>(1 / (kSeconds * sampleRate))) {}

    /// Goes straight to the level for this speed.
    void start(double speed) noexcept { level_ = levelAt(speed); }
    bool isSilent() const noexcept { return level_ == 0; }

    void apply(const double* speeds, int count, float* out, int channels) noexcept {
        if (level_ == 1) {
            const dsp::Extent speed = WELLENWERK_SIMD(extentOf)(speeds, count);
            if (speed.low >= kSlowest || speed.high <= -kSlowest) return;
        }
        for (int i = 0; i < count; ++i) {
            level_ = std::clamp(levelAt(speeds[i]), level_ - slew_, level_ + slew_);
            const float gain = dsp::ease(level_);
            for (int c = 0; c < channels; ++c) out[c * kMaxFrames + i] *= gain;
        }
    }

private:
    static float levelAt(double speed) noexcept {
        return std::min(1.0f, static_cast<float>(std::abs(speed)) / kSlowest);
    }

    float slew_;
    float level_ = 0;
};

/// Leads from the last samples of a sound that is gone into the one that takes its place.
class Splice {
public:
    static constexpr double kSeconds = 0.004;

    Splice(int channels, double sampleRate, Arena& arena) noexcept
        : channels_(channels),
          frames_(std::max(1, static_cast<int>(kSeconds * sampleRate))),
          last_(arena.take<float>(channels)),
          from_(arena.take<float>(channels)) {}

    void fromLastSamples() noexcept {
        std::copy_n(last_, channels_, from_);
        left_ = frames_;
    }
    void fromSilence() noexcept {
        std::fill_n(from_, channels_, 0.0f);
        left_ = frames_;
    }

    void apply(int count, float* out) noexcept {
        for (int i = 0; i < count && left_ > 0; ++i, --left_) {
            const float share = dsp::ease(static_cast<float>(left_) / static_cast<float>(frames_));
            for (int c = 0; c < channels_; ++c) {
                float& sample = out[c * kMaxFrames + i];
                sample += (from_[c] - sample) * share;
            }
        }
        for (int c = 0; c < channels_; ++c) last_[c] = out[c * kMaxFrames + count - 1];
    }

private:
    int channels_;
    int frames_;
    float* last_;
    float* from_;
    int left_ = 0;
};

}  // namespace wellenwerk::turntable
