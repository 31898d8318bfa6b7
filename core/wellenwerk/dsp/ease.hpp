#pragma once
// IWYU pragma: private

namespace wellenwerk::dsp {

/// An S-curve from (0, 0) to (1, 1), level at both ends.
template <class Real>
constexpr Real ease(Real x) noexcept {
    return x * x * (3 - 2 * x);
}

}  // namespace wellenwerk::dsp
