// The audio thread's side of a take: it records into the ring, or plays from it.
#pragma once
// IWYU pragma: private

#include <cmath>
#include <utility>

#include "wellenwerk/dsp/resampler.hpp"
#include "wellenwerk/passages/stereo_ring.hpp"

namespace wellenwerk::passages {

class TakeHead {
public:
    /// The take as it is in this block. Without one, the head only measures its input.
    struct Reel {
        StereoRing* ring = nullptr;
        double rate = 0;  ///< 0 until a file's is known.
        bool isLive = true;
        bool isRunning = false;
        bool isDecoded = false;  ///< The file's last frame is in the ring.
    };

    /// In the take's frames.
    double position() const noexcept { return position_; }
    /// Whether a block of this take has found the ring full.
    bool hasGap() const noexcept { return hasGap_; }
    /// The peak since the last call.
    float takePeak() noexcept { return std::exchange(peak_, 0.0f); }

    /// For the next take.
    void rewind() noexcept {
        if (gain_ > 0) tail_ = last_;
        position_ = gain_ = 0;
        hasGap_ = false;
    }

    /// `signals` are two inputs and two outputs, which may share their memory.
    template <class Sample>
    void process(const Reel& reel, const std::array<Sample*, 4>& signals, int frames, double rate) noexcept {
        const bool isPlaying = !reel.isLive && (reel.isRunning || gain_ > 0);
        Sample* const* outputs = &signals[2];
        if (!isPlaying) listen(reel.isRunning ? reel.ring : nullptr, signals.data(), frames);
        for (int side = 0; side < 2; ++side) std::fill_n(outputs[side], frames, 0);
        if (isPlaying && reel.rate > 0) play(reel, outputs, frames, rate);
        addTail(outputs, frames, rate);
    }

private:
    static constexpr double kFadeSeconds = 0.005;

    template <class Sample>
    void listen(StereoRing* ring, Sample* const* inputs, int frames) noexcept {
        if (ring && ring->room() < frames) {
            hasGap_ = true;
            ring = nullptr;
        }
        const auto first = static_cast<std::int64_t>(position_);
        for (int side = 0; side < 2; ++side) {
            for (int i = 0; i < frames; ++i) {
                const auto raw = static_cast<float>(inputs[side][i]);
                const float sample = std::isfinite(raw) ? raw : 0;
                peak_ = std::max(peak_, std::abs(sample));
                if (ring) ring->at(first + i)[side] = sample;
            }
        }
        if (!ring) return;
        ring->written += frames;
        position_ += frames;
    }

    /// It waits in silence for frames that are late.
    template <class Sample>
    void play(const Reel& reel, Sample* const* outputs, int frames, double rate) noexcept {
        constexpr int kMost = dsp::Resampler::kMaxCount;
        constexpr int kMargin = 2 * dsp::Resampler::kMaxReach;
        StereoRing& ring = *reel.ring;
        const double step = reel.rate / rate;
        const dsp::Resampler resampler(reel.rate, rate);
        const double slope = (reel.isRunning ? 1 : -1) / (kFadeSeconds * rate);
        std::array<double, kMost> positions{}, steps{};
        std::array<float, std::size_t{2} * kMost> sound{};
        steps.fill(step);
        for (int done = 0; done < frames; done += kMost) {
            const int count = std::min(kMost, frames - done);
            const double ahead = static_cast<double>(ring.written) - position_;
            if (reel.isRunning && !reel.isDecoded &&
                ahead < (gain_ > 0 ? count * step + kMargin : 0.2 * reel.rate))
                return;
            for (int i = 0; i < count; ++i) positions[i] = position_ + i * step;
            resampler.read(ring, 2, positions.data(), steps.data(), count, sound.data(), kMost);
            for (int i = 0; i < count; ++i) {
                gain_ = std::clamp(gain_ + slope, 0.0, 1.0);
                for (int side = 0; side < 2; ++side) {
                    outputs[side][done + i] = static_cast<Sample>(gain_ * sound[side * kMost + i]);
                    peak_ = std::max(peak_, std::abs(sound[side * kMost + i]));
                }
            }
            position_ += count * step;
            ring.taken =
                std::clamp<std::int64_t>(static_cast<std::int64_t>(position_) - kMargin, 0, ring.written);
        }
    }

    /// A take that is still fading out when the next begins dies away from its last sample.
    template <class Sample>
    void addTail(Sample* const* outputs, int frames, double rate) noexcept {
        const double decay = std::exp(-5 / (kFadeSeconds * rate));
        for (int side = 0; side < 2; ++side) {
            Sample* out = outputs[side];
            for (int i = 0; i < frames && std::abs(tail_[side]) > 1e-6; ++i)
                out[i] += static_cast<Sample>(tail_[side] *= decay);
            last_[side] = out[frames - 1];
        }
    }

    double position_ = 0, gain_ = 0;
    float peak_ = 0;
    std::array<double, 2> last_{}, tail_{};
    bool hasGap_ = false;
};

}  // namespace wellenwerk::passages
