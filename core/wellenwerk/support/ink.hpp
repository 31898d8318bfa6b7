// The colours of a picture.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace wellenwerk {

using Ink = std::uint32_t;  ///< 0xRRGGBB

/// Channels from 0 to 1.
inline Ink inkOf(double red, double green, double blue) noexcept {
    const auto byte = [](double part) {
        return static_cast<Ink>(part > 0 ? std::lround(std::min(part, 1.0) * 255) : 0);
    };
    return byte(red) << 16 | byte(green) << 8 | byte(blue);
}

/// Without transparency, what fades is mixed with its background.
inline Ink mixed(Ink from, Ink to, double part) noexcept {
    const auto channel = [&](int shift) {
        return ((from >> shift & 255) * (1 - part) + (to >> shift & 255) * part) / 255;
    };
    return inkOf(channel(16), channel(8), channel(0));
}

}  // namespace wellenwerk
