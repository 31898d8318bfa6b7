// Where the needle jumps to, and what it loops.
#pragma once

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

    bool operator==(const Looping& other) const noexcept {
        return isOn == other.isOn && start == other.start && end == other.end && beats == other.beats &&
               bpm == other.bpm;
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
    }

    /// Gives the tonearm its loop.
    void steer(Tonearm& tonearm, const Looping& looping, const Marks& onsets) noexcept {
        const double rate = tonearm.soundRate();
        const std::int64_t frames = tonearm.whole().end;
        const auto frameAt = [rate](double seconds, std::int64_t most) -> std::int64_t {
            return seconds <= 0 ? 0 : std::min<std::int64_t>(std::llround(seconds * rate), most);
        };
        Lap lap;
        if (looping.beats > 0) {
            const double beat = 60 / looping.bpm;
            if (!isCounting_) {
                const double here = std::floor(tonearm.position());
                const Marks::Mark onset = onsets.upTo(here);
                firstBeat_ = (onset && here - *onset < beat * rate ? *onset : here) / rate;
            }
            const auto length = std::max<std::int64_t>(1, std::llround(looping.beats * beat * rate));
            lap.start = frameAt(firstBeat_, std::max<std::int64_t>(0, frames - length));
            lap.end = lap.start + length;
        } else if (looping.isOn) {
            lap = {frameAt(looping.start, frames), frameAt(looping.end, frames)};
            if (lap.start == frames) lap.start = 0;
            if (!lap.isOn()) lap.end = frames;
        }
        isCounting_ = looping.beats > 0;
        tonearm.setLoop(lap);
    }

private:
    bool isCounting_ = false;
    double firstBeat_ = 0;  // seconds
};

}  // namespace wellenwerk::turntable
