#pragma once

#include <m_pd.h>

#include <cmath>

namespace wellenwerk::pd {

/// The present logical time in whole frames at Pd's own rate, the same for all objects.
///
/// Pd reckons a block's duration in single precision, so logical time alone slips by a frame about twice an
/// hour. This count adds up short spans, each of which rounds to its true length.
inline double framesNow() noexcept {
    static double frames = 0;
    static double countedAt = 0;  // logical time
    const double span = clock_gettimesince(countedAt) * sys_getsr() / 1000;
    const double whole = std::round(span);
    // A bang to [switch~] runs a block between two frames, which is no place to count on from.
    if (std::abs(span - whole) > 0.01 && span < sys_getsr()) return frames + whole;
    countedAt = clock_getlogicaltime();
    return frames += whole;
}

}  // namespace wellenwerk::pd
