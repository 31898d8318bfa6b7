// The sound on the record, and a place in it.
#pragma once

#include "wellenwerk/dsp/resampler.hpp"
#include "wellenwerk/support/storage.hpp"

namespace wellenwerk::turntable {

/// An S-curve from (0, 0) to (1, 1), level at both ends.
inline float ease(float x) noexcept { return x * x * (3 - 2 * x); }

/// A buffer as an endless sound, for one block. A loop repeats it. Otherwise its first and last frames
/// are held and faded out, so that all of the buffer is played unchanged and yet its ends do not click.
class Groove {
public:
    static constexpr double kTailSeconds = 0.004;

    Groove(const Storage& sound, double sampleRate, bool isLoop) noexcept
        : sound_(sound), tail_(std::max(1, static_cast<int>(kTailSeconds * sampleRate))), isLoop_(isLoop) {}

    /// The frames beyond either end after which no speed hears anything of a sound that does not loop.
    double runout() const noexcept { return tail_ + dsp::Resampler::kMaxReach + 1; }

    void read(int channel, std::int64_t first, int count, float* to) const noexcept {
        if (first >= 0 && first + count <= sound_.frames) {
            sound_.read(channel, first, count, to);
        } else if (isLoop_) {
            readRound(channel, first, count, to);
        } else {
            readWithTails(channel, first, count, to);
        }
    }

private:
    void readRound(int channel, std::int64_t first, int count, float* to) const noexcept {
        const std::int64_t start = (first % sound_.frames + sound_.frames) % sound_.frames;
        const int period = static_cast<int>(std::min<std::int64_t>(count, sound_.frames));
        const int untilEnd = static_cast<int>(std::min<std::int64_t>(period, sound_.frames - start));
        sound_.read(channel, start, untilEnd, to);
        sound_.read(channel, 0, period - untilEnd, to + untilEnd);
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
        return distance < tail_ ? value * ease(1 - static_cast<float>(distance) / static_cast<float>(tail_))
                                : 0;
    }

    const Storage& sound_;
    int tail_;
    bool isLoop_;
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
    bool isLoop = true;

    /// Notes a position for each sample, and takes a step after it.
    void travel(Bounds bounds, Movement movement, double* path) noexcept {
        double at = position;
        for (int i = 0; i < movement.count; ++i) {
            path[i] = at;
            at += movement.steps[i];
            if (at >= 0 && at < bounds.length) continue;
            const double leeway = movement.isTouched[i] ? bounds.byHand : bounds.byMotor;
            at = isLoop
                     ? wrapped(at, bounds.length)
                     : std::clamp(at, std::min(path[i], -leeway), std::max(path[i], bounds.length + leeway));
        }
        position = at;
    }

    /// Brings a position from elsewhere within bounds.
    void settle(Bounds bounds) noexcept {
        position = isLoop ? wrapped(position, bounds.length)
                          : std::clamp(position, -bounds.byMotor, bounds.length + bounds.byMotor);
    }

private:
    static double wrapped(double position, double length) noexcept {
        const double rest = position - length * std::floor(position / length);
        return rest >= 0 && rest < length ? rest : 0;
    }
};

}  // namespace wellenwerk::turntable
