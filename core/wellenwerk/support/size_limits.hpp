// A value that is read once, at creation, is refused outside its range: the user could not hear that it had
// been clamped.
#pragma once
// IWYU pragma: private

#include <array>
#include <cstdio>

#include "wellenwerk/support/param.hpp"

namespace wellenwerk {

inline bool isInRange(const Param& param, float value) noexcept {
    const float taken = param.isWhole ? std::floor(value) : value;
    return taken >= param.min && taken <= param.max;
}

/// "maxDelay must be from 0.01 to 60 s, not 90". `name` is the host's. It does not allocate.
inline std::array<char, 160> rangeRefusal(const char* name, const Param& param, float value) noexcept {
    const int digits = param.isWhole ? 10 : 6;
    std::array<char, 160> line{};
    std::snprintf(line.data(), line.size(), "%s must be from %.*g to %.*g%s%s, not %.*g", name, digits,
                  static_cast<double>(param.min), digits, static_cast<double>(param.max),
                  *param.unit ? " " : "", param.unit, digits, static_cast<double>(value));
    return line;
}

}  // namespace wellenwerk
