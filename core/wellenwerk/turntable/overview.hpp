// What the views draw of a record: its extremes and its frequency content, slice by slice.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/span.hpp"
#include "wellenwerk/support/storage.hpp"

namespace wellenwerk::turntable::overview {

inline constexpr double kSliceSeconds = 0.005;  ///< One degree of a record at 33 1/3 rpm.
inline constexpr double kBassHz = 250;
inline constexpr double kTrebleHz = 2500;
/// The turns of the real record that one turn of the picture shows, at each zoom level.
inline constexpr std::array<int, 3> kZooms{1, 2, 4};

/// Five floats, so that a run of slices is also the contents of a five-channel Buffer.
struct Slice {
    float minimum = 0;  ///< Of any channel.
    float maximum = 0;
    float bass = 0;  ///< Mean squares: those of a longer time are the mean of its slices'.
    float middle = 0;
    float treble = 0;
};

/// Slice `i` starts at frame `i * framesPerSlice`.
inline int framesPerSlice(double sampleRate) noexcept {
    return sampleRate > 0 ? static_cast<int>(std::clamp(sampleRate * kSliceSeconds + 0.5, 1.0, 65536.0)) : 1;
}

inline std::int64_t sliceCount(const Storage& sound) noexcept {
    const int size = framesPerSlice(sound.sampleRate);
    return sound.empty() ? 0 : (sound.frames + size - 1) / size;
}

/// A Butterworth state-variable filter, which splits a signal at one frequency.
class Crossover {
public:
    struct Halves {
        float low, high;
    };

    Crossover(double hz, double sampleRate) noexcept
        : g_(static_cast<float>(std::tan(kPi * (sampleRate > 0 ? std::min(hz / sampleRate, 0.45) : 0.45)))),
          scale_(1 / (1 + g_ * (g_ + kDamping))) {}

    Halves operator()(float in) noexcept {
        const float high = (in + kAgainstDenormals - (g_ + kDamping) * band_ - low_) * scale_;
        const float band = g_ * high + band_;
        const float low = g_ * band + low_;
        band_ = g_ * high + band + kAgainstDenormals;
        low_ = g_ * band + low;
        return {low, high};
    }

private:
    static constexpr float kDamping = 1.41421356F;
    static constexpr float kAgainstDenormals = 1e-10F;
    float g_, scale_;
    float band_ = 0, low_ = 0;
};

/// Fills `to` with the slices from number `first` on; those outside the sound are empty. It allocates
/// nothing and keeps no state, so a record can be summarised in pieces of any size and order. Each call
/// also reads two slices before `first`, on which its filters settle.
inline void summarise(const Storage& sound, std::int64_t first, Span<Slice> to) noexcept {
    constexpr int kRunUp = 2;
    constexpr int kChunk = 256;
    constexpr float kLargest = 1e6F;
    std::fill(to.begin(), to.end(), Slice{});
    if (sound.empty()) return;
    const int size = framesPerSlice(sound.sampleRate);
    std::array<float, kChunk> chunk{};
    for (int channel = 0; channel < sound.channels; ++channel) {
        Crossover lower(kBassHz, sound.sampleRate);
        Crossover upper(kTrebleHz, sound.sampleRate);
        for (int i = -kRunUp; i < to.size(); ++i) {
            const std::int64_t begin = (first + i) * size;
            const std::int64_t end = std::min(begin + size, sound.frames);
            if (begin < 0 || begin >= end) continue;
            Slice sum{kLargest, -kLargest};
            for (std::int64_t at = begin; at < end; at += kChunk) {
                const int count = static_cast<int>(std::min<std::int64_t>(kChunk, end - at));
                sound.read(channel, at, count, chunk.data());
                for (const float raw : Span(chunk.data(), count)) {
                    const float sample = std::abs(raw) < kLargest ? raw : 0;
                    const auto [bass, rest] = lower(sample);
                    const auto [middle, treble] = upper(rest);
                    sum = {std::min(sum.minimum, sample), std::max(sum.maximum, sample),
                           sum.bass + bass * bass, sum.middle + middle * middle,
                           sum.treble + treble * treble};
                }
            }
            if (i < 0) continue;
            Slice& slice = to[i];
            const float weight = 1 / static_cast<float>((end - begin) * sound.channels);
            slice.minimum = channel == 0 ? sum.minimum : std::min(slice.minimum, sum.minimum);
            slice.maximum = channel == 0 ? sum.maximum : std::max(slice.maximum, sum.maximum);
            slice.bass += sum.bass * weight;
            slice.middle += sum.middle * weight;
            slice.treble += sum.treble * weight;
        }
    }
}

/// Several slices as one: a degree at a wider zoom, or a pixel of the whole track.
inline Slice merged(Span<const Slice> slices) noexcept {
    if (slices.empty()) return {};
    Slice all{slices[0].minimum, slices[0].maximum};
    const float weight = 1 / static_cast<float>(slices.size());
    for (const Slice& slice : slices) {
        all = {std::min(all.minimum, slice.minimum), std::max(all.maximum, slice.maximum),
               all.bass + slice.bass * weight, all.middle + slice.middle * weight,
               all.treble + slice.treble * weight};
    }
    return all;
}

/// From 0 for bass alone over 0.5 for the middle to 1 for treble alone. The higher bands count for more,
/// since music has less power there.
inline float brightness(const Slice& slice) noexcept {
    const float middle = 3 * slice.middle;
    const float treble = 12 * slice.treble;
    const float total = slice.bass + middle + treble;
    return total > 1e-12F ? (middle / 2 + treble) / total : 0.5F;
}

struct Colour {
    float red, green, blue;  ///< From 0 to 1.
};

/// Blue for bass, over green and amber, to white for treble. Red is left to the onsets.
inline Colour colourOf(float brightness) noexcept {
    constexpr std::array<Colour, 5> kStops{
        {{0.16F, 0.42F, 1}, {0.1F, 0.75F, 0.9F}, {0.4F, 0.88F, 0.5F}, {1, 0.8F, 0.3F}, {1, 0.97F, 0.9F}}};
    const float place = brightness > 0 ? std::min(brightness, 1.0F) * 4 : 0;
    const auto index = std::min<std::size_t>(static_cast<std::size_t>(place), 3);
    const float mix = place - static_cast<float>(index);
    const Colour from = kStops[index];
    const Colour to = kStops[index + 1];
    return {from.red + mix * (to.red - from.red), from.green + mix * (to.green - from.green),
            from.blue + mix * (to.blue - from.blue)};
}

}  // namespace wellenwerk::turntable::overview
