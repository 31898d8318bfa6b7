// The annotator's audition: it plays clips, and fades from one into a chosen place in the next.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <vector>

#include "wellenwerk/dsp/resampler.hpp"

namespace wellenwerk::passages {

/// Mono goes to both sides, and more channels than two go to the sides in turn.
inline std::array<float, 2> stereoOf(const float* frame, int channels) noexcept {
    const float share = 1 / std::ceil(static_cast<float>(channels) / 2);
    std::array<float, 2> sides{};
    for (int channel = 0; channel < channels; ++channel) sides[channel % 2] += share * frame[channel];
    return {sides[0], sides[channels > 1 ? 1 : 0]};
}

class ClipPlayer {
public:
    struct Clip {
        Clip(const float* interleaved, std::int64_t frames, int channels, double sampleRate)
            : rate(sampleRate) {
            samples.reserve(frames);
            for (; frames > 0; --frames, interleaved += channels)
                samples.push_back(stereoOf(interleaved, channels));
        }

        double frames() const noexcept { return static_cast<double>(samples.size()); }
        void read(int side, std::int64_t first, int count, float* to) const noexcept {
            for (auto frame = static_cast<std::size_t>(first); count-- > 0; ++frame)
                *to++ = frame < samples.size() ? samples[frame][side] : 0;
        }

        double rate;
        std::vector<std::array<float, 2>> samples;
    };

    /// It lets go of an earlier clip here, and never while it renders.
    void play(const std::shared_ptr<const Clip>& clip, double seconds) {
        lead_ = &*std::min_element(voices_.begin(), voices_.end(),
                                   [](const Voice& a, const Voice& b) { return a.fade < b.fade; });
        *lead_ = {clip, std::clamp(std::round(seconds * clip->rate), 0.0, clip->frames()), 0};
    }
    void stop() noexcept { lead_ = nullptr; }

    /// In the clip that plays, or -1.
    double seconds() const noexcept { return lead_ ? lead_->position / lead_->clip->rate : -1; }
    bool hasEnded() const noexcept { return lead_ && lead_->position >= lead_->clip->frames(); }

    template <class Sample>
    void render(const std::array<Sample*, 2>& outputs, int frames, double rate) noexcept {
        for (Sample* output : outputs) std::fill_n(output, frames, 0);
        for (Voice& voice : voices_) {
            if (&voice == lead_ || voice.fade > 0) add(voice, outputs, frames, rate);
        }
    }

private:
    static constexpr double kFadeSeconds = 0.015;

    struct Voice {
        std::shared_ptr<const Clip> clip;
        double position = 0;  // in the clip's frames
        double fade = 0;
    };

    template <class Sample>
    void add(Voice& voice, const std::array<Sample*, 2>& outputs, int frames, double rate) noexcept {
        constexpr int kMost = dsp::Resampler::kMaxCount;
        const Clip& clip = *voice.clip;
        const double step = clip.rate / rate;
        const double slope = (&voice == lead_ ? 1 : -1) / (kFadeSeconds * rate);
        const dsp::Resampler resampler(clip.rate, rate);
        std::array<double, kMost> positions{}, steps{};
        std::array<float, std::size_t{2} * kMost> sound{};
        steps.fill(step);
        for (int done = 0; done < frames; done += kMost) {
            const int count = std::min(kMost, frames - done);
            for (int i = 0; i < count; ++i) positions[i] = voice.position + i * step;
            resampler.read(clip, 2, positions.data(), steps.data(), count, sound.data(), kMost);
            for (int i = 0; i < count; ++i) {
                const double rest = (clip.frames() - positions[i]) / (kFadeSeconds * clip.rate);
                voice.fade = std::clamp(std::min(voice.fade + slope, rest), 0.0, 1.0);
                const double gain = voice.fade * (2 - voice.fade);  // nearly equal in power
                for (int side = 0; side < 2; ++side)
                    outputs[side][done + i] += static_cast<Sample>(gain * sound[side * kMost + i]);
            }
            voice.position += count * step;
        }
    }

    std::array<Voice, 4> voices_;
    Voice* lead_ = nullptr;  // the others fade out
};

}  // namespace wellenwerk::passages
