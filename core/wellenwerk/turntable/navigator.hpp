// Where the needle jumps to, and what it loops.
#pragma once
// IWYU pragma: private

#include "wellenwerk/dsp/meant.hpp"
#include "wellenwerk/turntable/marks.hpp"
#include "wellenwerk/turntable/tonearm.hpp"

namespace wellenwerk::turntable {

/// The loop that the user asks for.
struct Looping {
    bool isOn = true;
    double start = 0;  ///< Seconds.
    double end = 0;    ///< Seconds. The end of the sound, unless it is above `start`.
    double beats = 0;  ///< Above 0, they take the place of all the above.
    double bpm = 120;
    bool isSynced = false;  ///< The whole sound then loops as a whole number of beats.
    double firstBeat = 0;   ///< Seconds.

    /// Whether less than the whole sound is asked for.
    bool isPart() const noexcept { return beats > 0 || (isOn && (start > 0 || end > 0)); }

    bool operator==(const Looping& other) const noexcept {
        return isOn == other.isOn && start == other.start && end == other.end && beats == other.beats &&
               bpm == other.bpm && isSynced == other.isSynced && firstBeat == other.firstBeat;
    }
};

class Navigator {
public:
    /// An onset that was passed less than this long ago is the present one, and a step back goes beyond it.
    static constexpr double kGraceSeconds = 0.15;

    /// The next or the previous onset. With `wraps`, the first follows the last.
    static Marks::Mark onsetFrom(const Tonearm& tonearm, const Marks& onsets, bool isNext, double speed,
                                 bool wraps) noexcept {
        const double here = std::round(tonearm.position());
        const double earlier = here - speed * kGraceSeconds * tonearm.soundRate();
        if (isNext) {
            if (const Marks::Mark next = onsets.after(std::max(here, earlier))) return next;
            return wraps ? onsets.first() : onsets.after(here);
        }
        if (const Marks::Mark previous = onsets.upTo(std::min(here, earlier) - 1)) return previous;
        return wraps ? onsets.last() : onsets.upTo(here - 1);
    }

    /// A loop of beats goes along.
    void jump(Tonearm& tonearm, double frame, const Looping& looping, const Marks& onsets) noexcept {
        tonearm.jump(frame, looping.isOn);
        isCounting_ = looping.beats > 0;
        firstBeat_ = tonearm.position() / tonearm.soundRate();
        steer(tonearm, looping, onsets);
        if (looping.isSynced && !looping.isPart()) tonearm.moveTo(frame);
    }

    /// Gives the tonearm its loop. That begins on a frame, and its length is not rounded.
    void steer(Tonearm& tonearm, const Looping& looping, const Marks& onsets) noexcept {
        const double rate = tonearm.soundRate();
        const std::int64_t frames = tonearm.whole().end;
        const auto last = static_cast<double>(frames);
        Lap lap;
        if (looping.beats > 0) {
            const double beat = 60 / looping.bpm;
            if (!isCounting_) {
                const double here = std::floor(tonearm.position());
                const Marks::Mark onset = onsets.upTo(here);
                firstBeat_ = (onset && here - *onset < beat * rate ? *onset : here) / rate;
            }
            const double length = tidy(dsp::framesOfBeats(looping.beats, looping.bpm, rate));
            const double latest = last - std::max(1.0, std::round(length));
            lap = Lap::of(std::llround(std::max(0.0, std::min(firstBeat_ * rate, latest))), length);
        } else if (looping.isOn && looping.isSynced && !looping.isPart()) {
            lap = wholeBeats(tonearm, looping);
        } else if (looping.isOn) {
            const auto frameAt = [&](double seconds) {
                return seconds <= 0 ? 0 : std::min(dsp::meant(seconds, {1, 10, 100, 1000, rate}, rate), last);
            };
            double start = frameAt(looping.start);
            if (start >= last - 0.5) start = 0;
            const double end = frameAt(looping.end);
            lap = Lap::of(std::llround(start), tidy((end - start >= 0.5 ? end : last) - start));
        }
        isCounting_ = looping.beats > 0;
        tonearm.setLoop(lap);
    }

private:
    /// As many beats as the sound holds. A last one that is cut a little short is filled up with silence.
    static Lap wholeBeats(const Tonearm& tonearm, const Looping& looping) noexcept {
        const double rate = tonearm.soundRate();
        const double last = tonearm.whole().length();
        const double beat = rate * 60 / looping.bpm;
        const double length = beat * std::max(1.0, std::floor(last / beat + 0.25));
        if (std::abs(length - last) < 0.0003 * rate) return tonearm.whole();
        return Lap::of(std::llround(std::max(0.0, std::min(looping.firstBeat * rate, last - length))),
                       length);
    }

    /// A length that only arithmetic keeps from being whole is whole, so that speed 1 stays exact.
    static double tidy(double frames) noexcept {
        const double whole = std::round(frames);
        return std::abs(frames - whole) < 1e-7 ? whole : frames;
    }

    bool isCounting_ = false;
    double firstBeat_ = 0;  // seconds
};

}  // namespace wellenwerk::turntable
