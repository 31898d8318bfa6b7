#pragma once

#include <cmath>

#include "this_pd.hpp"

namespace wellenwerk::pd {

/// The present logical time in whole frames at Pd's own rate, the same for all objects.
///
/// Pd reckons a block's duration in single precision, so logical time alone slips by a frame about twice an
/// hour. This count adds up short spans, each of which rounds to its true length.
inline double framesNow() noexcept {
    ThisPd& pd = thisPd();
    const double span = clock_gettimesince(pd.framesCountedAt) * sys_getsr() / 1000;
    const double whole = std::round(span);
    // A bang to [switch~] runs a block between two frames, which is no place to count on from.
    if (std::abs(span - whole) > 0.01 && span < sys_getsr()) return pd.frames + whole;
    pd.framesCountedAt = clock_getlogicaltime();
    return pd.frames += whole;
}

}  // namespace wellenwerk::pd
