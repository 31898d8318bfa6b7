// Turns the record's movement into sound, and hides every jump.
#pragma once

#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/turntable/groove.hpp"

namespace wellenwerk::turntable {

/// The needle jumps at once, and the sound crossfades after it. Only one crossfade runs at a time: after a
/// jump during one, the next leads to wherever the needle has got to. So jumps can come at any pace without
/// a click, and cost at most two readings.
class Tonearm {
public:
    static constexpr double kCrossfadeSeconds = 0.004;
    /// How far a hand can pull past the ends of a sound that does not loop, and still find its way back to
    /// the same frame: a turn at 33⅓ rpm.
    static constexpr double kLeadInSeconds = 1.8;

    Tonearm(int channels, double sampleRate) noexcept
        : channels_(channels),
          sampleRate_(sampleRate),
          fadeFrames_(std::max(1, static_cast<int>(kCrossfadeSeconds * sampleRate))) {}

    /// Takes this block's view of the sound. Returns whether it is another one than before, as far as its
    /// place and size show; the needle then keeps its time.
    bool load(const Storage& sound) noexcept {
        const double rate = rateOf(sound);
        const bool isOther = sound.data != sound_.data || sound.frames != sound_.frames || rate != soundRate_;
        sound_ = sound;
        if (!isOther) return false;
        if (rate != soundRate_) needle_.position = std::round(needle_.position * rate / soundRate_);
        soundRate_ = rate;
        const double runout = Groove(sound, rate, false).runout();
        bounds_ = {static_cast<double>(sound.frames), runout, runout + kLeadInSeconds * rate};
        needle_.settle(bounds_);
        land();
        return true;
    }

    /// To the nearest frame, so that speed 1 goes on to give the buffer's own samples.
    void jump(double seconds, bool isLoop) noexcept {
        needle_ = {std::round(seconds * soundRate_), isLoop};
        needle_.settle(bounds_);
        isBehind_ = true;
    }

    /// Lets the sound follow the needle with no crossfade. For when nothing is heard.
    void land() noexcept {
        heard_ = needle_;
        isBehind_ = false;
        fadeLeft_ = 0;
    }

    /// A needle that has run off an end starts its loop there.
    void setLoop(bool isLoop) noexcept {
        if (isLoop == needle_.isLoop) return;
        needle_.isLoop = isLoop;
        const double reach = dsp::Resampler::kMaxReach;
        if (needle_.position < reach || needle_.position >= bounds_.length - reach) isBehind_ = true;
        if (needle_.position < 0 || needle_.position >= bounds_.length) needle_.position = 0;
        if (!isBehind_) heard_.isLoop = isLoop;
    }

    /// Plays `count` samples, with channels kMaxFrames apart in `out`, and notes the needle's `seconds`.
    void play(const double* speeds, const bool* isTouched, int count, float* out, float* seconds) noexcept {
        Path steps;
        const double ratio = soundRate_ / sampleRate_;
        for (int i = 0; i < count; ++i) steps[i] = speeds[i] * ratio;
        for (int done = 0; done < count;) {
            if (isBehind_ && fadeLeft_ == 0) {
                leaving_ = heard_;
                land();
                fadeLeft_ = fadeFrames_;
            }
            const int part = fadeLeft_ > 0 ? std::min(fadeLeft_, count - done) : count - done;
            playPart({&steps[done], isTouched + done, part}, out + done, seconds + done);
            done += part;
        }
    }

private:
    using Path = std::array<double, kMaxFrames>;
    static_assert(kMaxFrames <= dsp::Resampler::kMaxCount);

    /// The channels of a Groove from `first` on.
    struct Pair {
        const Groove& groove;
        int first;
        void read(int channel, std::int64_t frame, int count, float* to) const noexcept {
            groove.read(first + channel, frame, count, to);
        }
    };

    double rateOf(const Storage& sound) const noexcept {
        return sound.sampleRate >= 1 && sound.sampleRate <= 1e8 ? sound.sampleRate : sampleRate_;
    }

    void playPart(const Movement& movement, float* out, float* seconds) noexcept {
        const dsp::Resampler resampler(soundRate_, sampleRate_);
        Path path;
        heard_.travel(bounds_, movement, path.data());
        resampler.read(Groove(sound_, soundRate_, heard_.isLoop), channels_, path.data(), movement.steps,
                       movement.count, out, kMaxFrames);
        if (fadeLeft_ > 0) mixInLeaving(resampler, movement, out);
        if (isBehind_) {
            needle_.travel(bounds_, movement, path.data());
        } else {
            needle_ = heard_;
        }
        const double perFrame = 1 / soundRate_;
        const auto duration = static_cast<float>(bounds_.length * perFrame);
        for (int i = 0; i < movement.count; ++i) {
            seconds[i] = std::min(std::max(static_cast<float>(path[i] * perFrame), 0.0f), duration);
        }
    }

    void mixInLeaving(const dsp::Resampler& resampler, const Movement& movement, float* out) noexcept {
        Path path;
        leaving_.travel(bounds_, movement, path.data());
        const Groove groove(sound_, soundRate_, leaving_.isLoop);
        const float perFrame = 1 / static_cast<float>(fadeFrames_);
        std::array<float, std::size_t{2} * kMaxFrames> old;
        for (int first = 0; first < channels_; first += 2) {
            const int channels = std::min(2, channels_ - first);
            resampler.read(Pair{groove, first}, channels, path.data(), movement.steps, movement.count,
                           old.data(), kMaxFrames);
            for (int c = 0; c < channels; ++c) {
                float* to = out + (first + c) * kMaxFrames;
                for (int i = 0; i < movement.count; ++i) {
                    const float share = ease(static_cast<float>(fadeLeft_ - i) * perFrame);
                    to[i] += (old[c * kMaxFrames + i] - to[i]) * share;
                }
            }
        }
        fadeLeft_ -= movement.count;
    }

    int channels_;
    double sampleRate_;
    int fadeFrames_;
    Storage sound_;  // read only within the block that loaded it
    double soundRate_ = 1;
    Bounds bounds_;
    Needle needle_;
    Needle heard_;           // the same as `needle_`, unless the sound is behind
    Needle leaving_;         // what fades out
    bool isBehind_ = false;  // the needle has jumped, and the crossfade to it has not begun
    int fadeLeft_ = 0;
};

}  // namespace wellenwerk::turntable
