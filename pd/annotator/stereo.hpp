#pragma once

#include <array>
#include <cmath>

namespace wellenwerk::pd {

/// Mono goes to both sides, and more channels than two go to the sides in turn.
inline std::array<float, 2> stereoOf(const float* frame, int channels) noexcept {
    const float share = 1 / std::ceil(static_cast<float>(channels) / 2);
    std::array<float, 2> sides{};
    for (int channel = 0; channel < channels; ++channel) sides[channel % 2] += share * frame[channel];
    return {sides[0], sides[channels > 1 ? 1 : 0]};
}

}  // namespace wellenwerk::pd
