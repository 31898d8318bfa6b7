// The resampler's filter: its size, the sincs of a run, and the kernels that compute them.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/simd/vector.hpp"

namespace wellenwerk::dsp {

/// Half the window at a stretch of 1. Its transition band is ±1.75 / reach cycles per frame wide, around half
/// the sample rate.
constexpr float sincReachAt(double sampleRate) noexcept {
    const double room = 0.5 - 20000 / std::clamp(sampleRate, 44100.0, 48000.0);
    return static_cast<float>(1.75 / room);
}

/// The least and the greatest of some numbers.
struct Extent {
    double low;
    double high;
};

/// The sincs of a run of output samples. Lengths are in source frames.
struct alignas(32) SincPlan {
    static constexpr int kCapacity = 64;

    std::array<int, kCapacity> frame;       ///< The last one at or before the position.
    std::array<float, kCapacity> fraction;  ///< From there to the position: 0 to 1.
    std::array<float, kCapacity> stretch;   ///< Between the sinc's zeros: at least 1.
    std::array<float, kCapacity> reach;     ///< Half the window.

    /// Every tap but the centre falls on a zero.
    bool isOnFrame(int i) const noexcept { return fraction[i] + (stretch[i] - 1) == 0; }
};

}  // namespace wellenwerk::dsp

#define WELLENWERK_KERNEL "wellenwerk/dsp/sinc_plan_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
