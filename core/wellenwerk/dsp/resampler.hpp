// Band-limited reading of a sound, at any positions and any speed.
//
// Each output sample has a windowed sinc of its own, stretched to its speed. The filter is a continuous
// function of the speed, since a moving speed would turn any stages into sidebands. There is no state and no
// delay. Any sinc can be computed on the spot; sinc_ladder.hpp gives the same samples for less at the usual
// speeds, and steady_sinc.hpp where the speed holds still or stays within ±1.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "wellenwerk/dsp/sinc_ladder.hpp"
#include "wellenwerk/dsp/steady_sinc.hpp"
#include "wellenwerk/support/scan.hpp"

namespace wellenwerk::dsp {

/// Passes what lies below 20 kHz in both the source and the output, and keeps aliases and images out of
/// that band. Below 44.1 kHz the band shrinks with the sample rate.
class Resampler {
public:
    static constexpr int kMaxCount = SincPlan::kCapacity;
    /// The filter stops growing at this many source frames per sample, which bounds the cost.
    static constexpr int kMaxStretch = 16;
    /// Half the window at a stretch of 1, in whole frames, for 44.1 kHz and below. It is never longer.
    static constexpr int kLongReach = 38;
    static_assert(sincReachAt(44100) <= kLongReach);
    /// No frame further than this from a position has a part in its sample.
    static constexpr int kMaxReach = kLongReach * kMaxStretch;

    Resampler(double sourceRate, double outputRate) noexcept
        : sourceReach_(sincReachAt(sourceRate)), outputReach_(sincReachAt(outputRate)) {}

    /// Writes `count` samples, at most kMaxCount, for each of `channels` to `out + channel * outStride`.
    ///
    /// `positions` are in source frames, within ±2^52. `steps` are the speeds there, in frames per sample.
    /// A whole position at a step within ±1 gives that frame, bit for bit.
    /// `source.read(channel, first, count, to)` copies any range of frames, negative ones included. Frames
    /// that are not finite count as 0.
    template <class Source>
    void read(const Source& source, int channels, const double* positions, const double* steps, int count,
              float* out, int outStride) const noexcept {
        SincPlan plan;
        for (int done = 0; done < count;) {
            const Run run = planRun(positions + done, steps + done, count - done, plan);
            int channel = 0;
            for (; channel + 2 <= channels; channel += 2) {
                filter<2>(source, channel, run, plan, out + done, outStride);
            }
            if (channel < channels) filter<1>(source, channel, run, plan, out + done, outStride);
            done += run.count;
        }
    }

private:
    /// Output samples whose frames are fetched together.
    struct Run {
        int count;
        std::int64_t firstFrame;
        int frames;
        int onFrame;  ///< How many of the samples are plain copies.
        int margin;   ///< Frames before the lowest position's, and after the highest's.
        bool isSteady;
        const SincLadder* ladder;  ///< Null unless one holds all of its sincs.
    };

    /// The last vector of taps may overhang the window.
    static constexpr int kOverhang = simd::kMaxLanes + 2;
    /// How far the positions of one run may lie apart.
    static constexpr int kMaxSpread = 1024;
    static constexpr int kMaxFetch = kMaxSpread + 2 * (kMaxReach + kOverhang) + 2;
    static_assert(kLongReach * SteadySinc::kMaxStretch < SteadySinc::kMaxTaps);
    /// Frames are clipped here, so that their weighted sums stay finite.
    static constexpr float kLargestFrame = 1e20f;

    static const SincLadder* ladderFor(float reach) noexcept {
        if (reach == shortLadder.ladder.reachPerStretch()) return &shortLadder.ladder;
        return reach == longLadder.ladder.reachPerStretch() ? &longLadder.ladder : nullptr;
    }

    Run planRun(const double* positions, const double* steps, int count, SincPlan& plan) const noexcept {
        Extent span = WELLENWERK_SIMD(extentOf)(positions, count);
        if (span.high - span.low > kMaxSpread) {
            const int most = count;
            count = 1;
            while (count < most && std::abs(positions[count] - positions[0]) <= kMaxSpread / 2.0) ++count;
            span = WELLENWERK_SIMD(extentOf)(positions, count);
        }
        const auto [low, high] = span;
        const Extent stretch =
            WELLENWERK_SIMD(sizeSincs)(steps, count, kMaxStretch, sourceReach_, outputReach_, plan);
        const int reach = static_cast<int>(std::max<double>(sourceReach_, stretch.high * outputReach_));
        const bool fitsLadder =
            stretch.high < SincLadder::kMaxStretch && stretch.low * outputReach_ >= sourceReach_;
        const SincLadder* ladder = fitsLadder ? ladderFor(outputReach_) : nullptr;
        const bool isSteady = count >= SteadySinc::kLeastCount && stretch.low == stretch.high &&
                              stretch.high <= (ladder ? 1 : SteadySinc::kMaxStretch) &&
                              high - low < std::min(SteadySinc::kMaxFrames - 2, 4 * count);
        const int margin = reach + (isSteady ? SteadySinc::kOverhang : kOverhang);
        const double origin = std::floor(low) - margin;
        const int onFrame = WELLENWERK_SIMD(placeSincs)(positions, count, origin, plan);
        return {count,
                static_cast<std::int64_t>(origin),
                static_cast<int>(high - origin) + margin + 1,
                onFrame,
                margin,
                isSteady,
                ladder};
    }

    template <int Channels, class Source>
    static void filter(const Source& source, int firstChannel, const Run& run, const SincPlan& plan,
                       float* out, int outStride) noexcept {
        alignas(32) std::array<std::array<float, kMaxFetch>, Channels> frames;
        std::array<const float*, Channels> sources{};
        std::array<float*, Channels> outs{};
        for (int c = 0; c < Channels; ++c) {
            source.read(firstChannel + c, run.firstFrame, run.frames, frames[c].data());
            WELLENWERK_SIMD(copyFinite)(frames[c].data(), frames[c].data(), run.frames, kLargestFrame);
            sources[c] = frames[c].data();
            outs[c] = out + (firstChannel + c) * outStride;
        }
        if (run.onFrame < run.count && run.isSteady) {
            for (int c = 0; c < Channels; ++c) {
                WELLENWERK_SIMD(steadySincRead)
                (plan, run.count, run.margin, run.frames - run.margin - 1, sources[c], outs[c]);
            }
        } else if (run.onFrame < run.count && run.ladder) {
            WELLENWERK_SIMD(ladderRead<Channels>)(*run.ladder, plan, run.count, sources.data(), outs.data());
        } else if (run.onFrame < run.count) {
            WELLENWERK_SIMD(sincRead<Channels>)(plan, run.count, sources.data(), outs.data());
        }
        if (run.onFrame == 0) return;
        for (int i = 0; i < run.count; ++i) {
            if (!plan.isOnFrame(i)) continue;
            for (int c = 0; c < Channels; ++c) outs[c][i] = frames[c][plan.frame[i]];
        }
    }

    float sourceReach_;
    float outputReach_;
};

}  // namespace wellenwerk::dsp
