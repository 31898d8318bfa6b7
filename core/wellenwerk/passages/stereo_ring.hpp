// Stereo frames on their way from one thread to another, without a lock.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>

namespace wellenwerk::passages {

/// Frames count from the start of the stream. Each counter has one thread that moves it.
struct StereoRing {
    static constexpr std::int64_t kFrames = 1 << 20;

    StereoRing() noexcept {}  // NOLINT(modernize-use-equals-default): the samples need no clearing

    std::int64_t room() const noexcept { return kFrames - (written - taken); }
    float* at(std::int64_t frame) noexcept { return &samples[2 * (frame % kFrames)]; }

    /// For the resampler. There is silence around what has been written.
    void read(int channel, std::int64_t first, int count, float* to) const noexcept {
        const std::int64_t end = written;
        for (std::int64_t frame = first; frame < first + count; ++frame)
            *to++ = frame >= 0 && frame < end ? samples[2 * (frame % kFrames) + channel] : 0;
    }

    std::atomic<std::int64_t> written{0}, taken{0};
    std::array<float, 2 * kFrames> samples;
};

}  // namespace wellenwerk::passages
