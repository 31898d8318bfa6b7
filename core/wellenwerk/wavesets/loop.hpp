// Reads a group of wavesets as a loop, at any speed and in either direction.
#pragma once
// IWYU pragma: private

#include <optional>

#include "wellenwerk/dsp/resampler.hpp"
#include "wellenwerk/wavesets/living.hpp"

namespace wellenwerk::wavesets {

/// A length in frames, with 32 bits of fraction. Sums of these are exact, so no fraction is ever lost.
using Fixed = std::int64_t;
inline constexpr Fixed kOneFrame = Fixed{1} << 32;

/// A group's audio. A phase is the way travelled through one pass, from 0 to below `length`.
struct Loop {
    std::uint64_t origin;  ///< The frame before the group's first.
    Fixed begin;           ///< From there to the first crossing.
    Fixed length;          ///< From there to the last.
    int place;             ///< The origin's place in the rings.
    bool isBackwards;

    /// Nothing for an empty group, or if its entries have been overwritten with nonsense.
    static std::optional<Loop> of(const Store& store, const Range& group, bool isBackwards) noexcept {
        if (group.empty()) return std::nullopt;
        const int first = store.slot(group.first);
        const int last = store.slot(group.last());
        const std::uint64_t start = store.start(first);
        const std::uint64_t frames = store.start(last) + store.whole(Column::Frames, last) - start;
        if (frames < 2 || frames > static_cast<std::uint64_t>(store.geometry().ringFrames - 2))
            return std::nullopt;
        const Fixed begin = store.whole(Column::StartFraction, first);
        const Fixed end = static_cast<Fixed>(frames) * kOneFrame + store.whole(Column::EndFraction, last);
        return Loop{start - 1, begin, end - begin, store.place(start - 1), isBackwards};
    }

    double frames() const noexcept { return static_cast<double>(length) / kOneFrame; }

    /// From the origin. A sample that lies on a crossing belongs to the waveset before it.
    Fixed position(Fixed phase) const noexcept {
        return isBackwards ? begin + length - phase : begin + 1 + phase;
    }

    /// Where playing starts: on a frame, so that rate 1 is exact, or closer to the crossing if it is slower.
    Fixed firstPhase(Fixed step) const noexcept {
        const Fixed toFrame = isBackwards ? (begin + length) % kOneFrame : kOneFrame - 1 - begin;
        if (step >= kOneFrame) return toFrame;
        return static_cast<Fixed>(static_cast<double>(toFrame) * static_cast<double>(step) / kOneFrame);
    }

    /// A channel's value where a pass starts or stops. It is 0 in the channel that was cut.
    float edge(const Store& store, int channel, bool isStop) const noexcept {
        const Fixed at = isStop == isBackwards ? begin : begin + length;
        const float* pair = store.ring(channel) + (place + at / kOneFrame) % store.geometry().ringFrames;
        if (!(pair[0] * pair[1] > 0)) return 0;
        return pair[0] + (pair[1] - pair[0]) * static_cast<float>(at % kOneFrame) / kOneFrame;
    }
};

/// The places in the rings that a run of samples comes from.
struct Path {
    static constexpr int kRoom = kMaxFrames + 2 * simd::kMaxLanes;
    alignas(32) std::array<std::int32_t, kRoom> places;
    alignas(32) std::array<float, kRoom> fractions;
};

}  // namespace wellenwerk::wavesets

#define WELLENWERK_KERNEL "wellenwerk/wavesets/loop_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::wavesets {

/// A loop without end, at its own speed, as a source for the resampler. Frame 0 is at its first phase.
class EndlessLoop {
public:
    EndlessLoop(const Store& store, const Loop& loop, int channel) noexcept
        : store_(store),
          loop_(loop),
          channel_(channel),
          mismatch_(loop.edge(store, channel, true) - loop.edge(store, channel, false)) {}

    /// Writes `count` band-limited samples, at most kMaxFrames, from `phase` on.
    void resample(const dsp::Resampler& resampler, Fixed phase, Fixed step, int count,
                  float* to) const noexcept {
        std::array<double, kMaxFrames> positions;
        std::array<double, kMaxFrames> steps;
        steps.fill(static_cast<double>(step) / kOneFrame);
        const Fixed first = phase - loop_.firstPhase(kOneFrame);
        for (int i = 0; i < count; ++i) positions[i] = static_cast<double>(first + i * step) / kOneFrame;
        resampler.read(*this, 1, positions.data(), steps.data(), count, to, 0);
    }

    void read(int /*channel*/, std::int64_t first, int count, float* to) const noexcept {
        Fixed phase = (loop_.firstPhase(kOneFrame) + first * kOneFrame) % loop_.length;
        if (phase < 0) phase += loop_.length;
        Path path;
        std::array<float, Path::kRoom> samples;
        for (int done = 0; done < count; done += kMaxFrames) {
            const int run = std::min(kMaxFrames, count - done);
            const Fixed start = phase;
            WELLENWERK_SIMD(traceLoop)(loop_, store_.geometry().ringFrames, phase, kOneFrame, run, path);
            WELLENWERK_SIMD(readCubic)(store_.ring(channel_), path, run, samples.data());
            // A channel that was not cut is tilted, so that its ends meet.
            for (int i = 0; mismatch_ != 0 && i < run; ++i) {
                samples[i] -= mismatch_ * static_cast<float>((start + i * kOneFrame) % loop_.length) /
                              static_cast<float>(loop_.length);
            }
            std::copy_n(samples.data(), run, to + done);
        }
    }

private:
    const Store& store_;
    const Loop& loop_;
    int channel_;
    float mismatch_;
};

}  // namespace wellenwerk::wavesets
