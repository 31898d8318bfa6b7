#pragma once

#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::dsp {

/// sin(x π/2) for x from -1 to 1, to within 1e-15, by its series. For use on every sample: the C library's
/// sine reads the floating-point mode, which can stall the processor for longer than the sum takes.
constexpr double quarterSine(double x) noexcept {
    const double angle = kPi / 2 * x;
    const double square = angle * angle;
    double sum = 1;
    for (int n = 18; n > 0; n -= 2) sum = 1 - sum * (square * (1.0 / (n * (n + 1))));
    return angle * sum;
}

}  // namespace wellenwerk::dsp
