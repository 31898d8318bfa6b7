// The sound on the record, and a place in it.
#pragma once
// IWYU pragma: private

#include "wellenwerk/dsp/ease.hpp"
#include "wellenwerk/dsp/resampler.hpp"
#include "wellenwerk/support/storage.hpp"

namespace wellenwerk::turntable {

/// The frames that repeat; none if `end` is not above `start`.
struct Lap {
    std::int64_t start = 0;
    std::int64_t end = 0;
    double excess = 0;  ///< By how much a pass is longer than these frames: within half a frame either way.

    /// `length` is in frames, and counts as at least one.
    static Lap of(std::int64_t start, double length) noexcept {
        length = std::max(1.0, length);
        const double frames = std::round(length);
        return {start, start + static_cast<std::int64_t>(frames), length - frames};
    }

    bool isOn() const noexcept { return end > start; }
    bool operator==(const Lap& other) const noexcept {
        return start == other.start && end == other.end && excess == other.excess;
    }
    double length() const noexcept { return static_cast<double>(end - start) + excess; }
    /// The position at which a pass is over.
    double limit() const noexcept { return static_cast<double>(end) + excess; }
    /// Whether a position lies inside, by at least `margin`.
    bool holds(double position, double margin = 0) const noexcept {
        return position >= static_cast<double>(start) + margin && position < limit() - margin;
    }
    double wrapped(double position) const noexcept {
        const auto first = static_cast<double>(start);
        const double inside = position - length() * std::floor((position - first) / length());
        return holds(inside) ? inside : first;
    }
    /// The position that is so many frames of the Groove further on, not yet wrapped.
    double moved(double position, double frames) const noexcept {
        position += frames;
        if (excess == 0) return position;
        return position + excess * std::floor((position - static_cast<double>(start)) /
                                              static_cast<double>(end - start));
    }
};

/// A buffer as an endless sound, for one block. A loop repeats all of it unchanged, or a part whose end fades
/// into what precedes its start. Otherwise the first and last frames are held and faded out, so that all of
/// the buffer is played unchanged and yet its ends do not click.
class Groove {
public:
    static constexpr double kTailSeconds = 0.004;

    Groove(const Storage& sound, double sampleRate, Lap lap) noexcept
        : sound_(sound), tail_(std::max(1, static_cast<int>(kTailSeconds * sampleRate))), lap_(lap) {}

    int tail() const noexcept { return tail_; }
    /// The frames beyond either end after which no speed hears anything of a sound that does not loop.
    double runout() const noexcept { return tail_ + dsp::Resampler::kMaxReach + 1; }

    /// Turns a needle's positions into places among the frames, with `room` for them if they differ. A lap's
    /// excess is made up in step with its fade, so all before that keeps its pitch. A lap that is all fade is
    /// stretched evenly.
    const double* places(const double* path, int count, double* room) const noexcept {
        if (lap_.excess == 0) return path;
        const double seam = std::min<double>(tail_, lap_.length());
        const double from = lap_.limit() - seam;
        if (WELLENWERK_SIMD(extentOf)(path, count).high <= from) return path;
        const double perFrame = 1 / seam;
        for (int i = 0; i < count; ++i) {
            const double way = std::max(0.0, path[i] - from) * perFrame;
            room[i] = path[i] - lap_.excess * (seam < tail_ ? way : dsp::ease(way));
        }
        return room;
    }

    void read(int channel, std::int64_t first, int count, float* to) const noexcept {
        if (!lap_.isOn()) {
            readStraight(channel, first, count, to);
        } else if (first >= lap_.start && first + count <= lap_.end) {
            readInLap(channel, first, count, to);
        } else {
            readRound(channel, first, count, to);
        }
    }

private:
    void readStraight(int channel, std::int64_t first, int count, float* to) const noexcept {
        if (first >= 0 && first + count <= sound_.frames) {
            sound_.read(channel, first, count, to);
        } else {
            readWithTails(channel, first, count, to);
        }
    }

    void readInLap(int channel, std::int64_t first, int count, float* to) const noexcept {
        readStraight(channel, first, count, to);
        if (lap_.start == 0 && lap_.end == sound_.frames) return;
        const std::int64_t length = lap_.end - lap_.start;
        const std::int64_t seam = std::min<std::int64_t>(tail_, length);
        for (std::int64_t frame = std::max(first, lap_.end - seam); frame < first + count; ++frame) {
            float early = 0;
            readStraight(channel, frame - length, 1, &early);
            const float share =
                dsp::ease(1 - static_cast<float>(lap_.end - 1 - frame) / static_cast<float>(seam));
            to[frame - first] += (early - to[frame - first]) * share;
        }
    }

    void readRound(int channel, std::int64_t first, int count, float* to) const noexcept {
        const std::int64_t length = lap_.end - lap_.start;
        const std::int64_t offset = ((first - lap_.start) % length + length) % length;
        const int period = static_cast<int>(std::min<std::int64_t>(count, length));
        const int untilEnd = static_cast<int>(std::min<std::int64_t>(period, length - offset));
        readInLap(channel, lap_.start + offset, untilEnd, to);
        readInLap(channel, lap_.start, period - untilEnd, to + untilEnd);
        for (int done = period; done < count; done *= 2)
            std::copy_n(to, std::min(done, count - done), to + done);
    }

    void readWithTails(int channel, std::int64_t first, int count, float* to) const noexcept {
        const std::int64_t last = sound_.frames - 1;
        const int begin = static_cast<int>(std::clamp<std::int64_t>(-first, 0, count));
        const int end = static_cast<int>(std::clamp<std::int64_t>(sound_.frames - first, 0, count));
        if (begin < end) sound_.read(channel, first + begin, end - begin, to + begin);
        const float opening = sound_.at(channel, 0);
        const float closing = sound_.at(channel, last);
        for (int i = 0; i < begin; ++i) to[i] = faded(opening, -(first + i));
        for (int i = end; i < count; ++i) to[i] = faded(closing, first + i - last);
    }

    float faded(float value, std::int64_t distance) const noexcept {
        return distance < tail_
                   ? value * dsp::ease(1 - static_cast<float>(distance) / static_cast<float>(tail_))
                   : 0;
    }

    const Storage& sound_;
    int tail_;
    Lap lap_;
};

/// Some samples of the record's movement.
struct Movement {
    const double* steps;  ///< In frames.
    const bool* isTouched;
    int count;
};

/// How long a sound is, and how far past its ends a needle that does not loop can go. In frames.
struct Bounds {
    double length = 0;
    double byMotor = 0;
    double byHand = 0;
};

/// A place in a Groove that moves with the record.
struct Needle {
    double position = 0;  ///< In frames.
    Lap lap;

    /// Notes a position for each sample, and takes a step after it.
    void travel(Bounds bounds, Movement movement, double* path) noexcept {
        const auto low = static_cast<double>(lap.start);
        const double high = lap.isOn() ? lap.limit() : bounds.length;
        double at = position;
#pragma GCC unroll 4
        for (int i = 0; i < movement.count; ++i) {
            path[i] = at;
            at += movement.steps[i];
        }
        const dsp::Extent way = WELLENWERK_SIMD(extentOf)(path, movement.count);
        if (std::min(way.low, at) >= low && std::max(way.high, at) < high) {
            position = at;
            return;
        }
        at = position;  // it meets an end, so again with care
        for (int i = 0; i < movement.count; ++i) {
            path[i] = at;
            at += movement.steps[i];
            if (at >= low && at < high) continue;
            const double leeway = movement.isTouched[i] ? bounds.byHand : bounds.byMotor;
            at = lap.isOn()
                     ? lap.wrapped(at)
                     : std::clamp(at, std::min(path[i], -leeway), std::max(path[i], bounds.length + leeway));
        }
        position = at;
    }

    /// Brings a position from elsewhere within bounds.
    void settle(Bounds bounds) noexcept {
        position = lap.isOn() ? lap.wrapped(position)
                              : std::clamp(position, -bounds.byMotor, bounds.length + bounds.byMotor);
    }
};

}  // namespace wellenwerk::turntable
