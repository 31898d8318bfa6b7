#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace wellenwerk {

/// A view on a Buffer, on Pd arrays or on a named object's memory. It is good for one block only, and
/// its contents are untrusted: a user may have written anything there.
struct Storage {
    void* data = nullptr;           ///< The first sample of the first channel.
    void* const* planes = nullptr;  ///< Each channel's first sample, or null if channels are interleaved.
    std::int64_t frames = 0;
    int channels = 0;
    int stride = 1;         ///< Samples from one frame to the next.
    bool isDouble = false;  ///< Samples are `double` (arrays in Pd64), not `float`.
    double sampleRate = 0;  ///< Of the sound that it holds.
    bool isNamed = false;   ///< The user named a storage, whether or not it exists.

    static Storage interleaved(float* data, std::int64_t frames, int channels, double sampleRate) noexcept {
        return {data, nullptr, frames, channels, channels, false, sampleRate, true};
    }

    bool empty() const noexcept { return !data || frames <= 0 || channels <= 0; }

    /// All of it as plain floats, if it is one channel of adjacent floats; otherwise null.
    float* words() const noexcept {
        return channels == 1 && stride == 1 && !isDouble ? static_cast<float*>(data) : nullptr;
    }

    /// Copies `count` frames of one channel. The caller keeps the range within `frames`.
    void read(int channel, std::int64_t first, int count, float* to) const noexcept {
        if (isDouble) {
            gather(start<double>(channel) + first * stride, count, to);
        } else if (stride == 1) {
            std::memcpy(to, start<float>(channel) + first, sizeof(float) * static_cast<std::size_t>(count));
        } else {
            gather(start<float>(channel) + first * stride, count, to);
        }
    }

    float at(int channel, std::int64_t frame) const noexcept {
        float value = 0;
        read(channel, frame, 1, &value);
        return value;
    }

private:
    template <class Sample>
    const Sample* start(int channel) const noexcept {
        return planes ? static_cast<const Sample*>(planes[channel]) : static_cast<Sample*>(data) + channel;
    }
    template <class Sample>
    void gather(const Sample* from, int count, float* to) const noexcept {
        for (int i = 0; i < count; ++i) to[i] = static_cast<float>(from[std::ptrdiff_t{i} * stride]);
    }
};

}  // namespace wellenwerk
