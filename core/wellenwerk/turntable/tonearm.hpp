// Turns the record's movement into sound, and hides every jump.
#pragma once
// IWYU pragma: private

#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/turntable/key_lock.hpp"

#define WELLENWERK_KERNEL "wellenwerk/turntable/motion_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::turntable {

/// The needle jumps at once, and the sound crossfades after it. Only one crossfade runs at a time: after a
/// jump during one, the next leads to wherever the needle has got to. So jumps can come at any pace without
/// a click, and cost at most two readings. Under key lock the sound moves at its own pace, and hops.
class Tonearm {
public:
    static constexpr double kCrossfadeSeconds = 0.004;
    /// How far a hand can pull past the ends of a sound that does not loop, and still find its way back to
    /// the same frame: a turn at 33⅓ rpm.
    static constexpr double kLeadInSeconds = 1.8;

    Tonearm(int channels, double sampleRate) noexcept
        : channels_(channels),
          sampleRate_(sampleRate),
          fadeFrames_(std::max(1, static_cast<int>(kCrossfadeSeconds * sampleRate))),
          hopFrames_(std::max(1, static_cast<int>(KeyLock::kHopSeconds * sampleRate))) {}

    /// Takes this block's view of the sound. Returns whether it is another one than before, as far as its
    /// place and size show; the needle then keeps its time.
    bool load(const Storage& sound) noexcept {
        const double rate = rateOf(sound);
        const bool isOther = sound.data != sound_.data || sound.frames != sound_.frames || rate != soundRate_;
        sound_ = sound;
        if (!isOther) return false;
        if (rate != soundRate_) needle_.position = std::round(needle_.position * rate / soundRate_);
        soundRate_ = rate;
        const double runout = Groove(sound, rate, {}).runout();
        bounds_ = {static_cast<double>(sound.frames), runout, runout + kLeadInSeconds * rate};
        if (needle_.lap.isOn()) needle_.lap = whole();
        needle_.settle(bounds_);
        land();
        return true;
    }

    double soundRate() const noexcept { return soundRate_; }
    /// In frames.
    double position() const noexcept { return needle_.position; }
    Lap whole() const noexcept { return {0, sound_.frames}; }
    /// The loop that the needle is in, or heads for.
    const Lap& loop() const noexcept { return wanted_; }

    /// 1 if needle and sound have run off the end and all is silent, -1 likewise at the start, or else 0.
    int overrun() const noexcept {
        if (wanted_.isOn()) return 0;
        const int tail = Groove(sound_, soundRate_, {}).tail();
        if (std::min(needle_.position, heard_.position) >= bounds_.length + tail) return 1;
        return std::max(needle_.position, heard_.position) <= -tail ? -1 : 0;
    }

    /// To a whole frame, so that speed 1 goes on to give the buffer's own samples.
    void jump(double frame, bool isLoop) noexcept {
        needle_ = {std::round(frame), isLoop ? whole() : Lap{}};
        needle_.settle(bounds_);
        isBehind_ = true;
        isApproaching_ = false;
    }

    /// A jump that keeps the loop, and wraps in it.
    void moveTo(double frame) noexcept {
        frame = std::round(frame);
        if (frame < 0 || frame >= static_cast<double>(wanted_.start)) needle_.lap = wanted_;
        needle_.position = frame;
        needle_.settle(bounds_);
        isBehind_ = true;
        isApproaching_ = false;
    }

    /// Lets the sound follow the needle with no crossfade. For when nothing is heard.
    void land() noexcept {
        heard_ = needle_;
        isBehind_ = false;
        fadeLeft_ = 0;
    }

    /// A needle before the loop plays into it, and one past it wraps. One that has run off an end of the
    /// sound goes to the start of the loop.
    void setLoop(Lap lap) noexcept {
        wanted_ = lap;
        // Under a hand it stays free, so that a scratch from before the loop comes back to its mark.
        isApproaching_ =
            lap.isOn() && ((isApproaching_ && isHeld_) ||
                           (needle_.position >= 0 && needle_.position < static_cast<double>(lap.start)));
        if (isApproaching_) lap = {};
        if (lap == needle_.lap) return;
        const double margin = Groove(sound_, soundRate_, {}).runout();
        for (const Lap& either : {lap, needle_.lap}) {
            if (!either.isOn()) continue;
            if (!either.holds(needle_.position, margin) || !either.holds(heard_.position, margin))
                isBehind_ = true;
        }
        if (!whole().holds(needle_.position) && !lap.holds(needle_.position)) {
            needle_.position = static_cast<double>(lap.start);
        }
        needle_.lap = lap;
        needle_.settle(bounds_);
        if (!isBehind_) heard_.lap = lap;
    }

    /// For positive speeds only.
    void setKeyLock(bool isLocked) noexcept {
        if (isLocked_ && !isLocked && heard_.position != needle_.position) isBehind_ = true;
        isLocked_ = isLocked;
    }

    /// Plays `count` samples, with channels kMaxFrames apart in `out`, and notes the needle's `seconds`.
    void play(const double* speeds, const bool* isTouched, int count, float* out, float* seconds) noexcept {
        Path scaled;
        Path pitches;
        const double ratio = soundRate_ / sampleRate_;
        const double* steps = speeds;
        if (ratio != 1) {
            for (int i = 0; i < count; ++i) scaled[i] = speeds[i] * ratio;
            steps = scaled.data();
        }
        for (int i = 0; isLocked_ && i < count; ++i)
            pitches[i] = speeds[i] / KeyLock::tempoOf(speeds[i]) * ratio;
        for (int done = 0; done < count;) {
            int part = count - done;
            if (!(wanted_ == needle_.lap)) {
                isHeld_ = isTouched[done];
                setLoop(wanted_);
                if (isApproaching_)
                    part = static_cast<int>(std::find(isTouched + done, isTouched + count, !isHeld_) -
                                            isTouched) -
                           done;
                if (!isHeld_) part = untilLoop(&steps[done], part);
            }
            if (isLocked_ && untilHop_ == 0) {
                untilHop_ = hopFrames_;
                if (!isBehind_ && fadeLeft_ == 0) hop(KeyLock::tempoOf(speeds[done]));
            }
            if (isBehind_ && fadeLeft_ == 0) crossfadeTo(needle_, fadeFrames_, 1);
            if (fadeLeft_ > 0) part = std::min(part, fadeLeft_);
            if (isLocked_) {
                part = std::min(part, untilHop_);
                untilHop_ -= part;
            }
            playPart({&steps[done], isTouched + done, part}, isLocked_ ? &pitches[done] : &steps[done],
                     out + done, seconds + done);
            done += part;
        }
    }

private:
    struct alignas(32) Path : std::array<double, kMaxFrames> {};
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

    /// How many of these steps a needle before its loop takes to get there, or off the start.
    int untilLoop(const double* steps, int count) const noexcept {
        if (wanted_ == needle_.lap) return count;
        const Lap before{0, wanted_.start};
        double at = needle_.position;
        int taken = 0;
        do {
            at += steps[taken++];
        } while (taken < count && before.holds(at));
        return taken;
    }

    void crossfadeTo(const Needle& place, int frames, float likeness) noexcept {
        leaving_ = heard_;
        heard_ = place;
        isBehind_ = false;
        fadeLeft_ = fadeLength_ = frames;
        likeness_ = std::clamp(likeness, 0.0f, 1.0f);
    }

    void hop(double tempo) noexcept {
        double drift = heard_.position - needle_.position;
        if (heard_.lap.isOn()) drift = std::remainder(drift, heard_.lap.length());
        if (drift == 0 && tempo == 1) return;
        if (!heard_.lap.isOn() && heard_.position >= bounds_.length) return;
        if (std::abs(drift) > KeyLock::kLostSeconds * soundRate_) return crossfadeTo(needle_, hopFrames_, 0);
        const Groove groove(sound_, soundRate_, heard_.lap);
        const SearchRegion around(groove, channels_, soundRate_, static_cast<std::int64_t>(heard_.position));
        const double cells = drift / SearchRegion::framesPerCell(soundRate_);
        const KeyLock lock(around, cells, tempo);
        if (tempo == 1 && lock.isClear(-cells)) return crossfadeTo(needle_, hopFrames_, 1);
        if (const auto hop = lock.choose()) {
            Needle place{heard_.lap.moved(heard_.position, hop->frames), heard_.lap};
            place.settle(bounds_);
            crossfadeTo(place, hopFrames_, hop->likeness);
        }
    }

    /// The needle makes the `movement`, and the sound takes `steps`.
    void playPart(const Movement& movement, const double* steps, float* out, float* seconds) noexcept {
        const dsp::Resampler resampler(soundRate_, sampleRate_);
        const Movement reading{steps, movement.isTouched, movement.count};
        Path path;
        heard_.travel(bounds_, reading, path.data());
        const Groove groove(sound_, soundRate_, heard_.lap);
        Path room;
        resampler.read(groove, channels_, groove.places(path.data(), movement.count, room.data()), steps,
                       movement.count, out, kMaxFrames);
        if (fadeLeft_ > 0) mixInLeaving(resampler, reading, out);
        if (isBehind_ || isLocked_) {
            needle_.travel(bounds_, movement, path.data());
        } else {
            needle_ = heard_;
        }
        const double perFrame = 1 / soundRate_;
        const auto duration = static_cast<float>(bounds_.length * perFrame);
        WELLENWERK_SIMD(toSeconds)(path.data(), movement.count, perFrame, duration, seconds);
    }

    void mixInLeaving(const dsp::Resampler& resampler, const Movement& movement, float* out) noexcept {
        Path path;
        leaving_.travel(bounds_, movement, path.data());
        const Groove groove(sound_, soundRate_, leaving_.lap);
        const double* places = groove.places(path.data(), movement.count, path.data());
        const float perFrame = 1 / static_cast<float>(fadeLength_);
        std::array<float, kMaxFrames> shares;
        std::array<float, kMaxFrames> gains;  // unlike sounds would dip in the middle
        for (int i = 0; i < movement.count; ++i) {
            shares[i] = dsp::ease(static_cast<float>(fadeLeft_ - i) * perFrame);
            gains[i] = 1 / std::sqrt(1 - 2 * shares[i] * (1 - shares[i]) * (1 - likeness_));
        }
        std::array<float, std::size_t{2} * kMaxFrames> old;
        for (int first = 0; first < channels_; first += 2) {
            const int channels = std::min(2, channels_ - first);
            resampler.read(Pair{groove, first}, channels, places, movement.steps, movement.count, old.data(),
                           kMaxFrames);
            for (int c = 0; c < channels; ++c) {
                float* to = out + (first + c) * kMaxFrames;
                for (int i = 0; i < movement.count; ++i) {
                    to[i] = (to[i] + (old[c * kMaxFrames + i] - to[i]) * shares[i]) * gains[i];
                }
            }
        }
        fadeLeft_ -= movement.count;
    }

    int channels_;
    double sampleRate_;
    int fadeFrames_;
    int hopFrames_;
    Storage sound_;  // read only within the block that loaded it
    double soundRate_ = 1;
    Bounds bounds_;
    Needle needle_;
    Needle heard_;           // the same as `needle_`, unless the sound is behind or locked
    Needle leaving_;         // what fades out
    bool isBehind_ = false;  // the needle has jumped, and the crossfade to it has not begun
    Lap wanted_;             // the needle's own, unless it has yet to get there
    bool isApproaching_ = false;
    bool isHeld_ = false;
    bool isLocked_ = false;
    int untilHop_ = 0;
    int fadeLength_ = 1;
    int fadeLeft_ = 0;
    float likeness_ = 1;  // of the two sounds in the crossfade
};

}  // namespace wellenwerk::turntable
