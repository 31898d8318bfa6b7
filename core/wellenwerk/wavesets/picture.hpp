// Wavesets, reduced to as many points as a plot has.
#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/features.hpp"
#include "wellenwerk/wavesets/take.hpp"

namespace wellenwerk::wavesets {

/// The frames between a sound's edges. A plot runs over them, from the frame before the first crossing.
inline double plottedFrames(const SegmentedSound& sound) noexcept {
    return sound.cuts.empty() ? 0 : static_cast<double>(sound.frames() - 2 * SegmentedSound::kEdge + 1);
}

/// Where frames outnumber the points, each two points are the extremes of their stretch: no peak is lost.
inline std::vector<float> drawWave(const SegmentedSound& sound, int channel, int points) {
    std::vector<float> wave(static_cast<std::size_t>(points));
    if (sound.cuts.empty()) return wave;
    const double step = plottedFrames(sound) / points;
    const auto at = [&](std::int64_t frame) {
        return sound.samples[(frame + SegmentedSound::kEdge - 1) * sound.channels + channel];
    };
    for (int point = 0; point < points; ++point) {
        if (step <= 1) {
            const auto frame = static_cast<std::int64_t>(point * step);
            const auto part = static_cast<float>(point * step - static_cast<double>(frame));
            wave[point] = at(frame) + part * (at(frame + 1) - at(frame));
            continue;
        }
        const int pair = point - point % 2;
        auto low = static_cast<std::int64_t>(pair * step);
        auto high = low;
        const auto end = static_cast<std::int64_t>(std::min(pair + 2, points) * step);
        for (std::int64_t frame = low; frame < end; ++frame) {
            if (at(frame) < at(low)) low = frame;
            if (at(frame) > at(high)) high = frame;
        }
        wave[point] = at(point == pair ? std::min(low, high) : std::max(low, high));
    }
    return wave;
}

/// 1 at each point where a waveset starts or ends, and 0 elsewhere.
inline std::vector<float> drawBoundaries(const SegmentedSound& sound, int points) {
    std::vector<float> marks(static_cast<std::size_t>(points));
    if (sound.cuts.empty() || points == 0) return marks;
    double frame = 0;
    const auto mark = [&](std::uint32_t fraction) {
        const auto point = static_cast<int>((frame + fraction * kFraction) / plottedFrames(sound) * points);
        marks[std::min(point, points - 1)] = 1;
    };
    for (const Cut& cut : sound.cuts) {
        mark(cut.startFraction);
        frame += cut.frames;
    }
    mark(sound.cuts.back().endFraction);
    return marks;
}

}  // namespace wellenwerk::wavesets
