// The first pass over a recording: its hash, its level as time goes on, and how to mix it to one channel.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "wellenwerk/support/files.hpp"
#include "wellenwerk/support/hash.hpp"
#include "wellenwerk/support/recording.hpp"
#include "wellenwerk/support/scan.hpp"

namespace wellenwerk::turntable::onsets {

using wellenwerk::Recording;

/// The analysis takes about 100 frames a second, whatever the sample rate.
inline int hopFor(double sampleRate) noexcept { return static_cast<int>(std::lround(sampleRate / 100)); }

/// Raises each frame to the peaks around it, which fade by 2 dB a second both ways, and by 30 dB at most.
inline std::vector<float> ceilingOf(std::vector<float> curve) {
    constexpr float kFade = 0.9977f;
    constexpr float kDepth = 0.03f;
    if (curve.empty()) return curve;
    const float least = kDepth * *std::max_element(curve.begin(), curve.end());
    for (int direction = 0; direction < 2; ++direction) {
        float held = 0;
        for (float& value : curve) value = held = std::max({value, held * kFade, least});
        std::reverse(curve.begin(), curve.end());
    }
    return curve;
}

class Survey {
public:
    explicit Survey(const Recording& recording)
        : hop_(hopFor(recording.sampleRate)), channels_(recording.channels) {
        recording.play([this](const float* samples, int count) {
            const std::size_t stride = channels_.size();
            hash_.add(bytesOf(samples, count * stride));
            for (int done = 0; done < count;) {
                const int part = std::min(count - done, hop_ - static_cast<int>(frames_ % hop_));
                measure(samples + done * stride, part);
                done += part;
            }
        });
        if (frames_ % hop_ != 0) closeHop();
    }

    std::int64_t frames() const noexcept { return frames_; }
    std::string digest() const { return hash_.digest(); }

    /// For each hop, the RMS level of the loud sounds near it.
    std::vector<float> levels() const {
        std::vector<float> smooth(levels_.size() + 1);
        for (std::size_t i = 0; i < levels_.size(); ++i) {
            smooth[i] = std::hypot(levels_[i], i > 0 ? levels_[i - 1] : 0) * std::sqrt(0.5f);
        }
        return ceilingOf(std::move(smooth));
    }

    /// The mean of the channels. One that opposes the first is inverted, so that they do not cancel.
    void mix(const float* samples, int count, std::vector<float>& mono) const {
        const std::size_t stride = channels_.size();
        mono.assign(count, 0);
        for (std::size_t channel = 0; channel < stride; ++channel) {
            const float gain = (channels_[channel].agreement < 0 ? -1.0f : 1.0f) / static_cast<float>(stride);
            for (int i = 0; i < count; ++i) mono[i] += gain * samples[i * stride + channel];
        }
        WELLENWERK_SIMD(copyFinite)(mono.data(), mono.data(), count, kLimit);
    }

private:
    static constexpr float kLimit = 1e12f;  // sums of its square are still floats

    struct Channel {
        double sum = 0, squares = 0;  // of the present hop
        double agreement = 0;         // with the first channel
    };

    void measure(const float* samples, int count) {
        const std::size_t stride = channels_.size();
        for (std::size_t index = 0; index < stride; ++index) {
            Channel sums = channels_[index];
            for (int i = 0; i < count; ++i) {
                const double sample = samples[i * stride + index];
                sums.sum += sample;
                sums.squares += sample * sample;
                sums.agreement += sample * samples[i * stride];
            }
            channels_[index] = sums;
        }
        frames_ += count;
        if (frames_ % hop_ == 0) closeHop();
    }

    void closeHop() {
        double level = 0;
        for (Channel& channel : channels_) {
            level += std::sqrt(std::max(0.0, channel.squares - channel.sum * channel.sum / hop_) / hop_);
            channel.sum = channel.squares = 0;
        }
        levels_.push_back(
            static_cast<float>(std::min(level / static_cast<double>(channels_.size()), double{kLimit})));
    }

    int hop_;
    std::vector<Channel> channels_;
    std::vector<float> levels_;
    Hash hash_;
    std::int64_t frames_ = 0;
};

}  // namespace wellenwerk::turntable::onsets
