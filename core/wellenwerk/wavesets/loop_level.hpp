// The offset and the level of a loop.
#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/loop.hpp"

namespace wellenwerk::wavesets {

/// One channel of a loop, measured from crossing to crossing.
struct LoopLevel {
    /// A longer loop repeats too slowly to build up DC, and is only sampled for its level.
    static constexpr int kMostFrames = 1 << 16;

    double mean = 0;
    double power = 0;  ///< The mean square.
    float low = 0;
    float high = 0;

    static LoopLevel of(const Store& store, const Loop& loop, int channel) noexcept {
        const float* ring = store.ring(channel);
        const int ringFrames = store.geometry().ringFrames;
        const Fixed end = loop.begin + loop.length;
        const auto frames = static_cast<int>(end / kOneFrame);
        const int stride = (frames - 1) / kMostFrames + 1;
        LoopLevel level;
        double sum = 0;
        for (int frame = 1, place = loop.place + 1; frame <= frames; frame += stride, place += stride) {
            if (place >= ringFrames) place -= ringFrames;
            const float sample = ring[place];
            sum += sample;
            level.power += double{sample} * sample;
            level.low = std::min(level.low, sample);
            level.high = std::max(level.high, sample);
        }
        // The trapezoidal rule, with a part of a frame at either end.
        const float* first = ring + loop.place;
        const float* last = ring + (std::int64_t{loop.place} + frames) % ringFrames;
        const double before = 1 - static_cast<double>(loop.begin) / kOneFrame;
        const double after = static_cast<double>(end % kOneFrame) / kOneFrame;
        sum += before * (first[1] + (first[0] - first[1]) * before / 2) - first[1] / 2.0;
        sum += after * (last[0] + (last[1] - last[0]) * after / 2) - last[0] / 2.0;
        level.mean = stride == 1 ? sum / loop.frames() : 0;
        level.power *= stride / loop.frames();
        return std::isfinite(level.mean + level.power) ? level : LoopLevel{};
    }
};

/// The gain that brings a loop to an RMS level, or with `isPeak` to a peak. With `isCentred` its DC does not
/// count. The gain is 80 dB at most, and leaves no peak more than 20 dB above the level.
inline float gainToReach(float wanted, bool isPeak, const Store& store, const Loop& loop,
                         bool isCentred) noexcept {
    const int channels = store.geometry().channels;
    double power = 0;
    double peak = 0;
    for (int channel = 0; channel < channels; ++channel) {
        const LoopLevel level = LoopLevel::of(store, loop, channel);
        const double mean = isCentred ? level.mean : 0;
        power += std::max(0.0, level.power - mean * mean) / channels;
        peak = std::max({peak, level.high - mean, mean - level.low});
    }
    const double found = isPeak ? peak : std::max(std::sqrt(power), peak / 10);
    return static_cast<float>(wanted / std::max(found, wanted * 1e-4));
}

}  // namespace wellenwerk::wavesets
